"""Forces from an analysis program: CSV or XLSX tables with a row for each element and combination."""

import os
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from ifc_masonry.errors import InputError
from ifc_masonry.inputs.forces.force_columns import KEYS, Headers
from ifc_masonry.inputs.forces.force_rows import ForceRow, at
from ifc_masonry.inputs.forces.load_cases import combined
from ifc_masonry.inputs.forces.programs import names_dead_load, names_imposed_load
from ifc_masonry.inputs.forces.sheet_reader import SheetReader
from ifc_masonry.inputs.forces.spreadsheets import read_sheets
from ifc_masonry.inputs.forces.stated_forces import stated_forces
from ifc_masonry.inputs.matching import matches
from ifc_masonry.inputs.settings.force_settings import ForceSettings
from ifc_masonry.inputs.settings.project import Settings
from ifc_masonry.model.building import CHECKED_KINDS, Building, Element
from ifc_masonry.model.description import Forces
from ifc_masonry.text.messages import msg
from ifc_masonry.text.spelling import fold

_PARTIAL = msg("The table gives only its normative or long-term forces. Export the full design ones.")
_UNCOMBINED = msg(
    "Its rows in the table of forces look like load cases, not combinations. Head their column LoadCase."
)


@dataclass(frozen=True)
class ForceTable:
    """The combinations of a table of forces, not yet matched to a model's elements."""

    rows: tuple[ForceRow, ...]

    def by_element(self, building: Building) -> dict[int, list[Forces]]:
        index: dict[tuple[str, str], list[Element]] = defaultdict(list)
        for element in building.elements:
            if element.kind in CHECKED_KINDS:
                for key in KEYS:
                    index[key, _comparable(key, getattr(element, key))].append(element)
        found: dict[int, list[Forces]] = defaultdict(list)
        in_full = set()
        for row in self.rows:
            with at(row.place):
                elements = _candidates(row, index)
                if row.forces is None and not elements:
                    continue
                element_id = _only(elements, row.keys[0][1]).id
                forces = row.forces or stated_forces("", row.place, {})
            rows = found[element_id]
            rows += _either_sign(forces._replace(name=forces.name or str(len(rows) + 1)))
            if not row.partial:
                in_full.add(element_id)
        for element_id in found.keys() - in_full:
            found[element_id] = [one._replace(gaps=(*one.gaps, _PARTIAL)) for one in found[element_id]]
        for element_id in [key for key, rows in found.items() if _are_load_cases(rows)]:
            found[element_id] = [one._replace(gaps=(*one.gaps, _UNCOMBINED)) for one in found[element_id]]
        return dict(found)


def read_forces(paths: str | os.PathLike[str] | Sequence[Path], settings: Settings) -> ForceTable:
    """The rows of one file, or of several as if they were one table, with their load cases combined."""
    files = [Path(paths)] if isinstance(paths, str | os.PathLike) else dict.fromkeys(paths)
    rows = [row for file in files for row in _file_rows(file, settings.forces)]
    if cases := [row for row in rows if row.load_case]:
        rows = [row for row in rows if not row.load_case]
        rows += combined(cases, settings.forces, settings.load_norm)
    return ForceTable(tuple(rows))


def _file_rows(file: Path, settings: ForceSettings) -> list[ForceRow]:
    headers = Headers(settings)
    readers = [
        SheetReader(f"{file.name} [{sheet.name}]" if sheet.name else file.name, sheet, headers, settings)
        for sheet in read_sheets(file, headers.is_in)
        if not sheet.name or matches(sheet.name, settings.sheet)
    ]
    rows = [row for reader in readers for row in reader.rows()]
    if not any(row.forces for row in rows):
        raise InputError(
            msg(
                "{file} holds no forces under a header with AxialForce and one of GlobalId, Tag and Name. "
                'In the settings, put program = "lira" or "scad" under [forces], '
                "or name other headings under [forces.columns].",
                file=str(file),
            )
        )
    widths = {width for reader in readers for width in reader.widths}
    for place in (reader.headless[width] for reader in readers for width in widths & reader.headless.keys()):
        with at(place):
            raise InputError(
                msg(
                    "This looks like a row of forces with no header. "
                    "Repeat the header, or set sheet in [forces]."
                )
            )
    return rows


def _are_load_cases(rows: Sequence[Forces]) -> bool:
    """Whether a row named for live load or snow presses less than one named for the dead load."""
    names = {one.name: one.name.partition(",")[0] for one in rows}
    dead = {name for name, own in names.items() if names_dead_load(own)}
    if not dead:
        return False
    least_dead = min(one.axial for one in rows if one.name in dead)
    return any(one.axial < least_dead and names_imposed_load(names[one.name]) for one in rows)


def _either_sign(forces: Forces) -> Iterator[Forces]:
    """A row with each sign of its moments, where the table does not tell which way the bar's axes point."""
    moments = (forces.moment_out_of_plane, forces.moment_in_plane)
    for out, along in product(*((1, -1) if moment and forces.bar_axes else (1,) for moment in moments)):
        reversed_ = [name for name, sign in (("−My", out), ("−Mz", along)) if sign < 0]
        yield forces._replace(
            name=", ".join((forces.name, *reversed_)),
            moment_out_of_plane=out * forces.moment_out_of_plane,
            shear_out_of_plane=out * forces.shear_out_of_plane,
            moment_in_plane=along * forces.moment_in_plane,
            shear_in_plane=along * forces.shear_in_plane,
        )


def _comparable(key: str, text: str) -> str:
    return text if key == "global_id" else fold(text)


def _candidates(row: ForceRow, index: Mapping[tuple[str, str], list[Element]]) -> list[Element]:
    """The elements that a row's surest key finds. Its other keys only tell apart those that share it."""
    first, *others = (index.get((key, _comparable(key, text)), []) for key, text in row.keys)
    for narrower in others:
        if len(first) > 1:
            first = [element for element in first if element in narrower] or first
    return first


def _only(elements: Sequence[Element], key: str) -> Element:
    if not elements:
        raise InputError(msg('No wall or column matches "{key}".', key=key))
    if len(elements) > 1:
        ids = ", ".join(element.global_id for element in elements[:3])
        raise InputError(
            msg(
                '"{key}" matches {count} elements ({ids}). Tell them apart by GlobalId.',
                key=key,
                count=len(elements),
                ids=ids,
            )
        )
    return elements[0]
