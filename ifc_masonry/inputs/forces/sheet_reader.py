"""Reads one sheet from top to bottom: its titles, its headers, and the rows of forces under them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from ifc_masonry.errors import InputError
from ifc_masonry.inputs import catalogue
from ifc_masonry.inputs.forces import programs
from ifc_masonry.inputs.forces.force_cells import decimal_marks, read_cell
from ifc_masonry.inputs.forces.force_columns import (
    KEYS,
    ForceColumn,
    Header,
    Headers,
    is_force,
    is_unit,
    starts_as_number,
    unread_forces,
)
from ifc_masonry.inputs.forces.force_rows import ForceRow, at
from ifc_masonry.inputs.forces.spreadsheets import Cell, Sheet
from ifc_masonry.inputs.forces.stated_forces import stated_forces
from ifc_masonry.inputs.forces.title_units import Unit, agreed, title_units
from ifc_masonry.inputs.matching import matches
from ifc_masonry.inputs.settings.force_settings import ForceSettings
from ifc_masonry.inputs.values import read_count, shown
from ifc_masonry.model.description import Forces, Value
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.units.dimensions import FORCE, Dimension
from ifc_masonry.units.quantities import parse_unit

_BLANK = ("", "-", "--", "–", "—")
_QUANTITY = re.compile(r"[-+−]?[0-9][0-9., ]*(\D+)")
_WHOLE = re.compile(r"^([0-9]+)[.,]0+$")
_LEAST_NUMBERS = 4
"""A row with so many numbers is taken for a row of forces, even with no header above it."""
_NO_MOMENTS = msg("The table of forces lacks a bending moment. Export it with all of a bar's forces.")
_UNNAMED = msg(
    "The table of forces does not say whether its rows are combinations or load cases. "
    "Export it with that column, or name the column under [forces.columns]."
)


class SheetReader:
    """The state of reading a sheet: what the titles, the header and the rows above have said."""

    def __init__(self, name: str, sheet: Sheet, headers: Headers, settings: ForceSettings) -> None:
        self._name, self._sheet, self._headers, self._settings = name, sheet, headers, settings
        self._header: Header | None = None
        self._marks: set[str] = set()
        self._titles = [sheet.name]
        self._units: dict[Dimension, Unit | None] = {}
        self._factors: dict[str, float | None] = {}
        self._titled_case = self._titled_combination = ""
        self._titled_combinations = self._titled_partial = False
        self._above: dict[str, str] = {}
        self.widths: set[int] = set()
        """How many columns its tables have."""
        self.headless: dict[int, Message] = {}
        """The first row of numbers of each width that has no header above it."""

    def rows(self) -> Iterator[ForceRow]:
        for number, cells in self._headers.stacked(self._sheet.rows):
            place = msg("{file}, row {row}", file=self._name, row=number)
            with at(place):
                row = self._read(place, cells)
            if row:
                yield row

    def _read(self, place: Message, cells: Sequence[Cell]) -> ForceRow | None:
        header = self._header
        columns = header.columns if header else {}
        texts = {key: cells[c.index] if c.index < len(cells) else "" for key, c in columns.items()}
        if not starts_as_number(axial := texts.get("axial_force", "")):
            if self._headers.is_header(cells):  # printed tables repeat it on every page
                self._start(self._headers.rejoin(cells) if self._sheet.delimiter == "," else cells)
                return None
            if header and is_unit(axial):
                self._header, self._factors = header.with_units(cells), {}
                return None
            self._headers.refuse_near_miss(cells)
        if not header and sum(map(starts_as_number, cells)) >= _LEAST_NUMBERS:
            self.headless.setdefault(_width(cells), place)
        keys = tuple((key, shown(texts[key])) for key in KEYS if texts.get(key, "") != "")
        if not header or all(texts[key] in _BLANK for key in columns if is_force(key)):
            self._titles.append(", ".join(shown(cell) for cell in cells if cell != "").replace(":,", ":"))
            keys = keys or ((("tag", shown(texts["number"])),) if texts.get("number") else ())
            self._above = {} if programs.named_load_case(self._titles[-1]) else self._above
            return ForceRow(place, keys, None) if keys else None
        if _numbers_the_columns(cells):
            return None
        self._refuse_unread(header, cells)
        return self._row(place, header, texts)

    def _start(self, cells: Sequence[Cell]) -> None:
        before, header = self._header, self._headers.read(cells)
        self.widths.add(_width(cells))
        if not before:
            indices = [column.index for key, column in header.columns.items() if is_force(key)]
            self._marks = decimal_marks(self._sheet, indices)
        if not before or before.headings != header.headings:
            self._header, self._factors, self._above = header, {}, {}
            self._titled_combinations &= not before

    def _refuse_unread(self, header: Header, cells: Sequence[Cell]) -> None:
        if self._sheet.delimiter and any(cells[len(header.headings) :]):
            raise InputError(msg("The row has more cells than the header. Put decimal commas in quotes."))
        for index in header.unread:
            cell = cells[index] if index < len(cells) else ""
            heading = header.headings[index]
            found = isinstance(cell, str) and _QUANTITY.fullmatch(cell)
            if found and is_unit(found[1]) and not programs.role_of(heading):
                raise unread_forces(heading)

    def _take_titles(self) -> None:
        """Applies the lines of words that have come since the last row of forces."""
        titles, self._titles = self._titles, []
        self._units, self._factors = self._units | title_units(titles), {}
        if any(map(programs.is_table_title, titles)):
            self._titled_combinations = self._titled_partial = False
            self._titled_combination = ""
        self._titled_combinations |= any(map(programs.announces_combinations, titles))
        self._titled_partial |= any(map(programs.is_partial, titles))
        for name in filter(None, map(programs.named_combination, titles)):
            self._titled_case, self._titled_combination = "", name
        for case in filter(None, map(programs.named_load_case, titles)):
            self._titled_case = case

    def _row(self, place: Message, header: Header, texts: Mapping[str, Cell]) -> ForceRow:
        if self._titles:
            self._take_titles()
        words = self._carried_down(header, texts)
        keys = tuple((key, words[key]) for key in KEYS if key in words)
        if not keys and "number" in words and header.columns.keys().isdisjoint(KEYS):
            keys = (("tag", words["number"]),)
        if not keys:
            raise InputError(msg("The row names no element."))
        load_case = self._load_case(header, words)
        partial = self._titled_partial or programs.is_partial(words.get("group", ""))
        return ForceRow(
            place=place,
            keys=keys,
            forces=self._forces(place, header, texts, words, load_case),
            section=(words.get("number", ""), words.get("section", "")),
            load_case=load_case,
            partial=header.of_bars and partial,
        )

    def _carried_down(self, header: Header, texts: Mapping[str, Cell]) -> dict[str, str]:
        """A row's filled cells. Programs write an element, section or case only where it changes."""
        words = {key: shown(text) for key, text in texts.items() if text not in _BLANK and not is_force(key)}
        if header.of_bars:
            words = {key: _WHOLE.sub(r"\1", word) if key not in KEYS else word for key, word in words.items()}
            cases = ["load_case", "case"]
            carried = cases if words.keys().isdisjoint(cases) else []
            if words.get("number") == self._above.get("number") or "number" not in words:
                carried += ["number"]
                if words.keys().isdisjoint(KEYS):
                    carried += [*KEYS, "section", "pier"]
            words = {key: self._above[key] for key in carried if key in self._above} | words
        self._above = words
        return words

    def _load_case(self, header: Header, words: Mapping[str, str]) -> str:
        """The load case of a row; empty if it is a combination."""
        case = words.get("case", "")
        if self._titled_combinations or "criterion" in header.columns or "membership" in header.columns:
            return ""
        if case and ("load_case" not in words or programs.role_of(header.columns["case"].heading)):
            return programs.named_load_case(case) or programs.numbered_load_case(case) * header.of_bars
        if "load_case" in header.columns and "load_case" not in words:
            raise InputError(msg("The row names no load case."))
        load_case = words.get("load_case", self._titled_case)
        if load_case and "component" in words:
            raise InputError(
                msg(
                    "Load case {case} is given by modes or components. "
                    "Combine the cases in the analysis program, and export its combinations.",
                    case=load_case,
                )
            )
        return load_case

    def _forces(
        self,
        place: Message,
        header: Header,
        texts: Mapping[str, Cell],
        words: Mapping[str, str],
        load_case: str,
    ) -> Forces:
        values: dict[str, Value] = {}
        for key, column in header.columns.items():
            # A program writes its zeros, so an empty cell there is a row that was cut short.
            if is_force(key) and (texts[key] not in _BLANK or (header.bar_axes and texts[key] == "")):
                with at(column.heading):
                    values[key] = self._force(key, column, texts[key])
        names = ("case", "load_case", "membership", "criterion")
        case, combination = next((words[key] for key in names if key in words), ""), ""
        with suppress(InputError):  # any other word is a name, and basic is the stricter kind
            combination = str(catalogue.by_key()["combination"].read(words.get("combination", "")))
        case = case or ("" if combination else words.get("combination", ""))
        case = case or ("" if load_case else self._titled_combination)
        special = any(matches(name, self._settings.special) for name in (case, words.get("combination", "")))
        values["combination"] = "special" if special else combination
        pier = int(read_count(words["pier"], low=1)) if "pier" in words else None
        forces = stated_forces(case, place, values, pier)
        if not header.bar_axes:
            return forces
        lacks = [_NO_MOMENTS] * _lacks_moment(header)
        lacks += [_UNNAMED] * (not (case or load_case or combination or self._titled_combinations))
        return forces._replace(bar_axes=True, gaps=tuple(lacks))

    def _force(self, key: str, column: ForceColumn, cell: Cell) -> float:
        known = catalogue.by_key()[key]
        number, unit = read_cell(cell, self._marks, self._settings.decimal)
        if key not in self._factors:
            self._factors[key] = self._factor(column, known.dimension)
        factor = parse_unit(unit, known.dimension) if unit else self._factors[key]
        if factor is None:
            raise InputError(
                msg(
                    'The column has no unit. Head it like "{name} [{unit}]".',
                    name=known.name,
                    unit=known.unit,
                )
            )
        return float(known.read(column.sign * number * factor + 0.0, known.dimension))

    def _factor(self, column: ForceColumn, dimension: Dimension) -> float | None:
        """The factor to SI of a column; None where each cell must carry its own unit."""
        setting = "force_unit" if dimension == FORCE else "moment_unit"
        fallback: float | None = getattr(self._settings, setting)
        unit = agreed(self._units.get(dimension), column.unit)
        if unit and not column.unit and fallback and abs(fallback / unit.factor - 1) > 1e-9:
            raise InputError(
                msg(
                    'The title gives the unit "{unit}", and {setting} in [forces] gives another. '
                    "Correct one of them.",
                    unit=unit.text,
                    setting=setting,
                )
            )
        return unit.factor if unit else fallback


def _width(cells: Sequence[Cell]) -> int:
    return max(index for index, cell in enumerate(cells, 1) if cell != "")


def _numbers_the_columns(cells: Sequence[Cell]) -> bool:
    """Whether a row reads 1, 2, 3 and so on, as under the header of a printed table."""
    return len(cells) > _LEAST_NUMBERS and all(shown(cell) == str(n) for n, cell in enumerate(cells, 1))


def _lacks_moment(header: Header) -> bool:
    """Whether a bar has no moment at all, or a shear force without its moment."""
    has = {plane: f"moment_{plane}" in header.columns for plane in ("out_of_plane", "in_plane")}
    return not any(has.values()) or any(f"shear_{plane}" in header.columns for plane in has if not has[plane])
