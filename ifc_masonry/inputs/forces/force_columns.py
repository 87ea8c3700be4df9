"""The header of a table of forces: which column holds what, and in which unit."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from ifc_masonry.errors import InputError
from ifc_masonry.inputs import catalogue
from ifc_masonry.inputs.forces.spreadsheets import Cell
from ifc_masonry.inputs.matching import matches
from ifc_masonry.inputs.settings.force_settings import ForceColumns, ForceSettings
from ifc_masonry.inputs.values import shown
from ifc_masonry.text.messages import msg
from ifc_masonry.text.spelling import closest, squeeze
from ifc_masonry.units import dimensions
from ifc_masonry.units.quantities import parse_unit

KEYS = ("global_id", "tag", "name")
AXIAL = ("axial_force", "long_term_axial_force")
_WITH_UNIT = re.compile(r"(.*?) ?(?:,? ?\[(.*)\]|,? ?\((.*)\)|, ?([^,]*))")
_FORCE_SYMBOL = re.compile(r"[nmqv][xyzk123]?|eccentricity.*")


@dataclass(frozen=True)
class ForceColumn:
    """One column of the table, and how its numbers become SI with compression positive."""

    index: int
    heading: str
    factor: float | None = None
    """The factor to SI; None where each cell must carry its own unit."""
    sign: int = 1


class Headers:
    """Recognises headers, by our names and by those that the settings give."""

    def __init__(self, settings: ForceSettings) -> None:
        self._settings = settings
        self._mapped = {key: name.strip() for key, name in settings.columns if name}
        self._keys = {squeeze(key): key for key in ForceColumns.model_fields if key not in self._mapped}
        self._keys |= {squeeze(name): key for key, name in self._mapped.items()}

    def is_header(self, cells: Sequence[Cell]) -> bool:
        keys = {self._key(cell) for cell in cells if isinstance(cell, str)}
        return "axial_force" in keys and not keys.isdisjoint(KEYS)

    def columns(self, cells: Sequence[Cell]) -> dict[str, ForceColumn]:
        """The columns of a header row by key, such as `tag` or `axial_force`."""
        found: dict[str, ForceColumn] = {}
        for index, heading in enumerate(map(shown, cells)):
            key = self._key(heading)
            if key is None:
                self._refuse_if_force(heading)
            elif key in found:
                raise InputError(msg('The column "{name}" appears twice.', name=heading))
            else:
                found[key] = self._column(key, index, heading)
        for key in sorted(self._mapped.keys() - found.keys()):
            raise InputError(
                msg('There is no column "{name}", which [forces.columns] names.', name=self._mapped[key])
            )
        return found

    def refuse_near_miss(self, cells: Sequence[Cell]) -> None:
        """Raises for a header that is nearly right: taken for a title, it would leave its sheet unread."""
        keys = {heading: self._key(heading) for heading in cells if isinstance(heading, str)}
        if not set(keys.values()).isdisjoint(KEYS):
            for heading in (heading for heading, key in keys.items() if key is None):
                self._refuse_if_force(heading)

    def rejoin(self, cells: Sequence[Cell]) -> list[Cell]:
        """The headings, with each `AxialForce, kN` that a missing quote split in two made one again."""
        joined: list[Cell] = []
        for heading in map(shown, cells):
            before = shown(joined[-1]) if joined else ""
            key = self._key(before)
            may_take_unit = before and not _split(before)[1] and (key is None or is_force(key))
            if may_take_unit and is_unit(heading) and not self._key(heading):
                joined[-1] = f"{before}, {heading}"
            else:
                joined.append(heading)
        return joined

    def _key(self, heading: str) -> str | None:
        if not heading or heading.lstrip("+-")[:1].isdigit():
            return None
        return self._keys.get(squeeze(heading)) or self._keys.get(squeeze(_split(heading)[0]))

    def _column(self, key: str, index: int, heading: str) -> ForceColumn:
        if not is_force(key):
            return ForceColumn(index, heading)
        dimension, unit = catalogue.by_key()[key].dimension, _split(heading)[1]
        if unit and (squeeze(heading) not in self._keys or is_unit(unit)):
            factor: float | None = parse_unit(unit, dimension)
        else:
            factor = (
                self._settings.force_unit if dimension == dimensions.FORCE else self._settings.moment_unit
            )
        # Both say that compression is negative, so together they reverse it once.
        negative = self._mapped.get(key, "").startswith("-") or (
            key in AXIAL and self._settings.compression == "negative"
        )
        return ForceColumn(index, heading, factor=factor, sign=-1 if negative else 1)

    def _refuse_if_force(self, heading: str) -> None:
        """Raises for an unknown column that seems to hold forces: unread, it could hide a failure."""
        name, unit = _split(heading)
        if not heading or matches(name, self._settings.ignore) or matches(heading, self._settings.ignore):
            return
        ours = [known.name for known in catalogue.sets()[catalogue.LOADS_SET] if known.unit]
        guess = closest(name, ours, likeness=0.7)
        if guess or is_unit(unit) or _FORCE_SYMBOL.fullmatch(squeeze(name)):
            raise InputError(
                msg(
                    'The column "{name}" seems to hold forces. Head it with one of {choices}, '
                    "or list it under columns or ignore in [forces].",
                    name=heading,
                    choices=guess or ", ".join(ours),
                )
            )


def is_force(key: str) -> bool:
    return (
        key in catalogue.by_key()
        and catalogue.by_key()[key].set == catalogue.LOADS_SET
        and key != "combination"
    )


def is_unit(cell: Cell) -> bool:
    for dimension in (dimensions.FORCE, dimensions.MOMENT, dimensions.LINE_LOAD):
        with suppress(InputError):
            return bool(parse_unit(shown(cell).strip("()[]"), dimension))
    return False


def with_units(columns: dict[str, ForceColumn], cells: Sequence[Cell]) -> dict[str, ForceColumn]:
    """Takes the units from a row of their own, under the header."""
    found = dict(columns)
    for key, column in columns.items():
        if is_force(key) and column.index < len(cells) and (unit := shown(cells[column.index]).strip("()[]")):
            found[key] = replace(column, factor=parse_unit(unit, catalogue.by_key()[key].dimension))
    return found


def _split(heading: str) -> tuple[str, str]:
    found = _WITH_UNIT.fullmatch(heading[:200])
    return (found[1], found[2] or found[3] or found[4] or "") if found else (heading, "")
