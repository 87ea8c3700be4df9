"""Forces from an analysis program: a CSV or XLSX table with a row for each element and combination."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ifc_masonry.errors import InputError
from ifc_masonry.inputs import catalogue
from ifc_masonry.inputs.catalogue import Property
from ifc_masonry.inputs.forces.force_columns import KEYS, ForceColumn, Headers, is_force, is_unit, with_units
from ifc_masonry.inputs.forces.spreadsheets import Cell, Sheet, read_sheets
from ifc_masonry.inputs.forces.stated_forces import stated_forces
from ifc_masonry.inputs.matching import matches
from ifc_masonry.inputs.settings.force_settings import ForceSettings
from ifc_masonry.inputs.settings.project import Settings
from ifc_masonry.inputs.values import read_count, shown
from ifc_masonry.model.building import CHECKED_KINDS, Building, Element
from ifc_masonry.model.description import Forces, Value
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.spelling import fold
from ifc_masonry.units.quantities import ambiguous_number, number_readings, parse_unit, split_quantity

_THREE_DECIMALS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_DECIMAL = re.compile(r"[0-9]([.,])[0-9]+(?![0-9.,])")
_BLANK = ("", "-", "–", "—")


class ForceRow(NamedTuple):
    """One row of the table: where it stands, the element that it names, and its forces."""

    place: Message
    keys: tuple[tuple[str, str], ...]
    """The attributes and values that name the element, the surest first."""
    forces: Forces | None
    """None for a row of words alone, which is a caption unless it names an element."""


@dataclass(frozen=True)
class ForceTable:
    """The rows of a table of forces, not yet matched to a model's elements."""

    rows: tuple[ForceRow, ...]

    def by_element(self, building: Building) -> dict[int, list[Forces]]:
        index: dict[tuple[str, str], list[Element]] = defaultdict(list)
        for element in building.elements:
            if element.kind in CHECKED_KINDS:
                for key in KEYS:
                    index[key, _comparable(key, getattr(element, key))].append(element)
        found: dict[int, list[Forces]] = defaultdict(list)
        for row in self.rows:
            with _at(row.place):
                elements = _candidates(row, index)
                if row.forces is None and not elements:
                    continue
                rows = found[_only(elements, row.keys[0][1]).id]
                forces = row.forces or stated_forces("", row.place, {})
                rows.append(forces._replace(name=forces.name or str(len(rows) + 1)))
        return dict(found)


def read_forces(paths: str | os.PathLike[str] | Sequence[Path], settings: Settings) -> ForceTable:
    """The rows of one file, or of several as if they were one table."""
    files = [Path(paths)] if isinstance(paths, str | os.PathLike) else dict.fromkeys(paths)
    return ForceTable(tuple(row for file in files for row in _file_rows(file, settings)))


def _file_rows(file: Path, settings: Settings) -> list[ForceRow]:
    headers = Headers(settings.forces)
    rows = [
        row
        for sheet in read_sheets(file, headers.is_header)
        if not sheet.name or matches(sheet.name, settings.forces.sheet)
        for row in _rows(file, sheet, headers, settings.forces)
    ]
    if not any(row.forces for row in rows):
        raise InputError(
            msg(
                "{file} holds no forces under a header with AxialForce and one of GlobalId, Tag and Name. "
                "Name other headings under [forces.columns] in the settings.",
                file=str(file),
            )
        )
    return rows


def _rows(file: Path, sheet: Sheet, headers: Headers, settings: ForceSettings) -> Iterator[ForceRow]:
    columns: dict[str, ForceColumn] = {}
    width, marks = 0, set[str]()
    name = f"{file.name} [{sheet.name}]" if sheet.name else file.name
    for number, cells in sheet.rows:
        place = msg("{file}, row {row}", file=name, row=number)
        with _at(place):
            texts = {key: cells[c.index] if c.index < len(cells) else "" for key, c in columns.items()}
            if not _starts_as_number(texts.get("axial_force", "")):
                if headers.is_header(cells):  # printed tables repeat it on every page
                    heading = headers.rejoin(cells) if sheet.delimiter == "," else cells
                    before, columns, width = columns, headers.columns(heading), len(heading)
                    marks = marks if before else _decimal_marks(sheet, columns)
                    continue
                if is_unit(texts.get("axial_force", "")):
                    columns = with_units(columns, cells)
                    continue
            if not columns:
                headers.refuse_near_miss(cells)
                continue
            if sheet.delimiter and any(cells[width:]):
                raise InputError(msg("The row has more cells than the header. Put decimal commas in quotes."))
            keys = tuple((key, shown(texts[key])) for key in KEYS if texts.get(key, "") != "")
            forces = _forces(place, texts, columns, marks, settings)
            if forces and not keys:
                raise InputError(msg("The row names no element."))
            if keys:
                yield ForceRow(place, keys, forces)


def _forces(
    place: Message,
    cells: Mapping[str, Cell],
    columns: Mapping[str, ForceColumn],
    marks: set[str],
    settings: ForceSettings,
) -> Forces | None:
    values: dict[str, Value] = {}
    for key, column in columns.items():
        if is_force(key) and cells[key] not in _BLANK:
            with _at(column.heading):
                values[key] = _force(cells[key], column, catalogue.by_key()[key], marks, settings.decimal)
    if not values:
        return None
    case, combination = shown(cells.get("case", "")), shown(cells.get("combination", ""))
    try:
        values["combination"] = catalogue.by_key()["combination"].read(combination)
    except InputError:  # any other word is a name, and basic is the stricter kind
        case = case or combination
    if matches(case, settings.special) or matches(combination, settings.special):
        values["combination"] = "special"
    pier = cells.get("pier", "")
    return stated_forces(case, place, values, None if pier in _BLANK else int(read_count(pier, low=1)))


def _force(cell: Cell, column: ForceColumn, known: Property, marks: set[str], decimal: str | None) -> float:
    number, unit = split_quantity(cell) if isinstance(cell, str) else (repr(cell), "")
    factor = parse_unit(unit, known.dimension) if unit else column.factor
    if factor is None:
        raise InputError(
            msg('The column has no unit. Head it like "{name} [{unit}]".', name=known.name, unit=known.unit)
        )
    readings = number_readings(number) if isinstance(cell, str) else [cell]
    if isinstance(cell, str) and (either := _THREE_DECIMALS.fullmatch(number)):
        if decimal:
            readings = (
                readings[:1] if either[1] == {"point": ".", "comma": ","}[decimal] else [readings[0] * 1000]
            )
        elif marks == {either[1]}:
            readings = readings[:1]
        elif marks or len(readings) > 1:
            raise InputError(
                msg(
                    '{problem} Or set decimal = "comma" or "point" in [forces].',
                    problem=ambiguous_number(cell).message,
                )
            )
    if not readings:
        raise InputError(msg('"{text}" is not a number.', text=shown(cell)))
    return float(known.read(column.sign * readings[0] * factor + 0.0, known.dimension))


def _decimal_marks(sheet: Sheet, columns: Mapping[str, ForceColumn]) -> set[str]:
    """The decimal marks of the numbers that leave no doubt; failing these, the delimiter's usual one."""
    indices = [column.index for key, column in columns.items() if is_force(key)]
    texts = {cells[index] for _, cells in sheet.rows for index in indices if index < len(cells)}
    marks = set()
    for text in texts:
        with suppress(InputError):
            number = split_quantity(text)[0] if isinstance(text, str) else ""
            found = _DECIMAL.search(number)
            if found and number.count(found[1]) == 1 and not _THREE_DECIMALS.fullmatch(number):
                marks.add(found[1])
    return marks or {";": {","}, ",": {"."}}.get(sheet.delimiter, set())


def _starts_as_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or cell.lstrip("+-−")[:1].isdigit()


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


@contextmanager
def _at(place: Message | str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(msg("{place}: {problem}", place=place, problem=error.message)) from None
