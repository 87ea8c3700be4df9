"""The header of a table of forces: which column holds what, and in which unit."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import zip_longest

from ifc_masonry.errors import InputError
from ifc_masonry.inputs import catalogue
from ifc_masonry.inputs.forces import programs
from ifc_masonry.inputs.forces.spreadsheets import Cell, Rows
from ifc_masonry.inputs.forces.title_units import Unit, agreed
from ifc_masonry.inputs.matching import matches
from ifc_masonry.inputs.settings.force_settings import ForceColumns, ForceSettings
from ifc_masonry.inputs.values import shown
from ifc_masonry.text.messages import msg
from ifc_masonry.text.spelling import closest, fold, squeeze
from ifc_masonry.units import dimensions
from ifc_masonry.units.quantities import parse_unit

KEYS = ("global_id", "tag", "name")
AXIAL = ("axial_force", "long_term_axial_force")
_WITH_UNIT = re.compile(r"(.*?) ?(?:,? ?\[(.*)\]|,? ?\((.*)\)|, ?([^,]*))")
_FORCE_SYMBOL = re.compile(r"[nmqv][xyzk123]?|eccentricity.*")
_FORCE_WORD = re.compile(
    fold(r"(?:изгибающий|згинальний|bending)?(?:момент|moment)[mxyz123]{0,2}|поперечн(?:ая|а)сила[qxyz]{0,2}")
    + fold(r"|shear(?:force)?[qvxyz123]{0,2}|[эе]ксцентриситет")
)


@dataclass(frozen=True)
class ForceColumn:
    """One column of the table, with the unit that its header gives and the sign that makes it ours."""

    index: int
    heading: str
    unit: Unit | None = None
    sign: int = 1


@dataclass(frozen=True, kw_only=True)
class Header:
    """The columns of a table."""

    headings: tuple[str, ...]
    columns: dict[str, ForceColumn]
    """Those that are read, by key, such as `tag`, `section` or `axial_force`."""
    unread: tuple[int, ...]
    """The indices of those that are neither read nor known to be needless."""
    of_bars: bool
    """Whether an analysis program wrote it, for bars and their sections, and not a person."""
    bar_axes: bool
    """Whether its moments are about the axes of an analysis model's bar, which the table does not give."""

    def with_units(self, cells: Sequence[Cell]) -> "Header":
        """The header with the units from a row of their own."""
        columns = dict(self.columns)
        for key, column in self.columns.items():
            text = shown(cells[column.index]).strip("()[]") if column.index < len(cells) else ""
            if is_force(key) and text:
                columns[key] = replace(column, unit=agreed(column.unit, _unit(text, key)))
        for index in self.unread:
            if index < len(cells) and is_unit(cells[index]):
                raise unread_forces(self.headings[index])
        return replace(self, columns=columns)


class Headers:
    """Recognises headers: by our names, by those that the settings give, and by their program's."""

    def __init__(self, settings: ForceSettings) -> None:
        self._settings = settings
        self._mapped = {key: name.strip() for key, name in settings.columns if name}
        self._keys = {squeeze(key): key for key in ForceColumns.model_fields if key not in self._mapped}
        self._keys |= {squeeze(name): key for key, name in self._mapped.items()}
        turned = any(
            programs.AS_WRITTEN.get(name) == programs.TURNED.get(key, "") for name, key in self._keys.items()
        )
        symbols = {
            name: programs.TURNED.get(key, key) if turned else key
            for name, key in programs.AS_WRITTEN.items()
        }
        self._symbols = {
            name: key
            for name, key in symbols.items()
            if settings.program and key not in self._mapped and not matches(name, settings.ignore)
        }

    def is_header(self, cells: Sequence[Cell]) -> bool:
        keys = {self._key(cell) for cell in cells if isinstance(cell, str)}
        return "axial_force" in keys and not keys.isdisjoint((*KEYS, "number"))

    def is_in(self, rows: Rows) -> bool:
        return any(self.is_header(cells) for _, cells in self.stacked(rows))

    def stacked(self, rows: Rows) -> Iterator[tuple[int, list[Cell]]]:
        """The rows, with each header that is written in two rows made one."""
        position = 0
        while position < len(rows):
            number, cells = rows[position]
            position += 1
            if position < len(rows) and is_words(cells) and is_words(lower := rows[position][1]):
                merged: list[Cell] = [self._stack(*pair) for pair in zip_longest(cells, lower, fillvalue="")]
                known = self._known(merged)
                if known > self._known(cells) and known > self._known(lower):
                    cells, position = merged, position + 1
            yield number, cells

    def read(self, cells: Sequence[Cell]) -> Header:
        headings = tuple(map(shown, cells))
        found: dict[str, ForceColumn] = {}
        unread, overruled = [], set()
        for index, heading in enumerate(headings):
            key, role = self._key(heading), programs.role_of(heading)
            if key in ("case", "combination") and role == "load_case":  # whatever the settings call them
                overruled.add(key)
                key = role
            if key in found:
                raise InputError(msg('The column "{name}" appears twice.', name=heading))
            if key:
                found[key] = self._column(key, index, heading)
            elif not self._is_needless(heading, headings):
                self._refuse_if_force(heading)
                unread.append(index)
        for key in sorted(self._mapped.keys() - found.keys() - overruled):
            raise InputError(
                msg('There is no column "{name}", which [forces.columns] names.', name=self._mapped[key])
            )
        for index in unread:
            if role := programs.role_of(headings[index]):
                found.setdefault(role, ForceColumn(index, headings[index]))
        by_program = squeeze(_split(found["axial_force"].heading)[0]) in self._symbols
        return Header(
            headings=headings,
            columns=found,
            unread=tuple(unread),
            of_bars=by_program or "axial_force" in self._mapped,
            bar_axes=by_program and self._mapped.keys().isdisjoint(programs.TURNED),
        )

    def refuse_near_miss(self, cells: Sequence[Cell]) -> None:
        """Raises for a header that is nearly right: taken for a title, it would leave its sheet unread."""
        keys = {heading: self._key(heading) for heading in cells if isinstance(heading, str)}
        if set(keys.values()).isdisjoint((*KEYS, "number")):
            return
        if any(squeeze(_split(heading)[0]) in programs.PLATE_RESULTS for heading in keys):
            raise InputError(
                msg(
                    "These are the results of plates. Sum them over each pier, "
                    "or name only the sheets of bars under sheet in [forces]."
                )
            )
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
        if not heading or starts_as_number(heading):
            return None
        name = squeeze(_split(heading)[0])
        key = self._keys.get(squeeze(heading)) or self._keys.get(name) or self._symbols.get(name)
        if not key and self._settings.program and programs.role_of(heading) == "number":
            return "number"
        return key

    def _stack(self, upper: Cell, lower: Cell) -> Cell:
        """One heading from two cells: `№` over `элем`, `N` over its unit, or `Значение` over `N`."""
        both = f"{upper} {lower}".strip()
        if self._key(both) or programs.role_of(both):
            return both
        is_symbol = self._key(shown(lower)) or _FORCE_SYMBOL.fullmatch(squeeze(shown(lower)))
        if is_symbol and (unit := _split(shown(upper))[1]) and not _split(shown(lower))[1]:
            return f"{lower} ({unit})"
        return lower if is_symbol else both if is_unit(lower) else lower or upper

    def _known(self, cells: Sequence[Cell]) -> set[str]:
        """What the headings among these cells stand for."""
        texts = list(map(shown, cells))
        meanings = {text: self._key(text) or programs.role_of(text) for text in texts}
        others = (squeeze(_split(text)[0]) for text in texts if not meanings[text])
        return {*filter(None, meanings.values()), *filter(_FORCE_SYMBOL.fullmatch, others)}

    def _column(self, key: str, index: int, heading: str) -> ForceColumn:
        if not is_force(key):
            return ForceColumn(index, heading)
        name, text = _split(heading)
        has_unit = text and (squeeze(heading) not in self._keys or is_unit(text))
        ours = squeeze(name) == squeeze(key)
        compression = self._settings.compression
        if self._settings.program and not ours and "compression" not in self._settings.model_fields_set:
            compression = "negative"
        # Both say that compression is negative, so together they reverse it once.
        negative = self._mapped.get(key, "").startswith("-") or (key in AXIAL and compression == "negative")
        return ForceColumn(index, heading, _unit(text, key) if has_unit else None, -1 if negative else 1)

    def _is_needless(self, heading: str, headings: Sequence[str]) -> bool:
        name, unit = _split(heading)
        if heading and (matches(name, self._settings.ignore) or matches(heading, self._settings.ignore)):
            return True
        if squeeze(name) in programs.SOIL_REACTIONS:
            return not unit or "/" in unit
        names = [squeeze(_split(other)[0]) for other in headings]
        return bool(self._settings.program) and programs.is_torsion(squeeze(name), names)

    def _refuse_if_force(self, heading: str) -> None:
        """Raises for an unknown column that seems to hold forces: unread, it could hide a failure."""
        name, unit = _split(heading)
        if not heading or self._is_needless(heading, ()):
            return
        guess = closest(name, _our_forces(), likeness=0.7)
        word = squeeze(name)
        if guess or is_unit(unit) or _FORCE_SYMBOL.fullmatch(word) or _FORCE_WORD.fullmatch(word):
            raise unread_forces(heading, guess)


def unread_forces(heading: str, guess: str | None = None) -> InputError:
    return InputError(
        msg(
            'The column "{name}" seems to hold forces. Head it with one of {choices}, '
            "or list it under columns or ignore in [forces].",
            name=heading,
            choices=guess or ", ".join(_our_forces()),
        )
    )


def is_force(key: str) -> bool:
    return key in AXIAL or key in programs.TURNED


@lru_cache(maxsize=1024)
def is_unit(cell: Cell) -> bool:
    for dimension in (dimensions.FORCE, dimensions.MOMENT, dimensions.LINE_LOAD):
        with suppress(InputError):
            return bool(parse_unit(shown(cell).strip("()[]"), dimension))
    return False


def starts_as_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or cell.lstrip("+-− .,")[:1].isdigit()


def is_words(cells: Sequence[Cell]) -> bool:
    return not any(map(starts_as_number, cells))


def _our_forces() -> list[str]:
    return [known.name for known in catalogue.sets()[catalogue.LOADS_SET] if known.unit]


def _unit(text: str, key: str) -> Unit:
    return Unit(text, parse_unit(text, catalogue.by_key()[key].dimension))


@lru_cache(maxsize=1024)
def _split(heading: str) -> tuple[str, str]:
    """A heading's name and its unit."""
    if found := _WITH_UNIT.fullmatch(heading[:200]):
        return found[1], found[2] or found[3] or found[4] or ""
    name, _, last = heading.rpartition(" ")
    return (name, last) if name and last not in "NН" and is_unit(last) else (heading, "")
