"""A norm's tables: looked up and interpolated, never extrapolated."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ifc_masonry.geometry.arrays import Bools, Floats, Ints
from ifc_masonry.language.compiling.display import factor, in_text
from ifc_masonry.language.compiling.operators import ROUNDING, at_most, places
from ifc_masonry.language.functions import Type
from ifc_masonry.language.parsing.syntax import Note, Statement
from ifc_masonry.result.formula import Number, Word
from ifc_masonry.text import terms
from ifc_masonry.text.messages import Message, msg

AXIS_KINDS = ("word", "exact", "linear", "up_to", "from")


@dataclass(frozen=True, eq=False)
class Axis:
    """One axis of a table: its keys, and how a value is found among them."""

    name: str
    kind: str
    unit: str
    type: Type
    keys: tuple[Any, ...]
    """Words, or rising numbers in SI."""
    lines: Ints
    """The line of the grid for each key."""
    open_below: bool = False
    open_above: bool = False

    def locate(self, values: Floats, pool: Sequence[object]) -> list[tuple[Ints, Floats | float]]:
        """Each value's lines in the grid, with weights; -1 is outside. A word is its place in `pool`."""
        lines = np.append(self.lines, -1)
        if self.kind == "word":
            own = {key: place for place, key in enumerate(self.keys)}
            codes, found = places(values), np.full(len(pool) + 1, -1)
            for code in np.flatnonzero(np.bincount(codes + 1)[1:]).tolist():
                found[code] = own.get(pool[code], -1)
            return [(lines[found][codes], 1.0)]
        keys = np.array(self.keys)
        if self.kind == "linear":
            return self._between(values, keys, lines)
        slack = ROUNDING * np.where(np.isinf(keys), 0, np.abs(keys))
        if self.kind == "from":
            place = np.searchsorted(keys - slack, values, side="right") - 1
        else:
            place = np.searchsorted(keys + slack, values)
        if self.kind == "exact":
            place = np.where(at_most(keys[np.minimum(place, len(keys) - 1)], values), place, -1)
        return [(lines[np.where(np.isnan(values), -1, place)], 1.0)]

    def _between(self, values: Floats, keys: Floats, lines: Ints) -> list[tuple[Ints, Floats | float]]:
        inside = (self.open_below | at_most(keys[0], values)) & (self.open_above | at_most(values, keys[-1]))
        share = np.interp(values, keys, np.arange(len(keys), dtype=np.float64))
        share[~inside | np.isnan(values)] = len(keys)  # the line that is outside
        low = (share + ROUNDING).astype(np.intp)
        share -= low
        # On a key, its neighbour plays no part, and may well be a dash.
        between = share > ROUNDING
        return [(lines[low], 1 - share), (lines[low + between], share)]

    def describe(self, value: Any) -> Message:
        shown = Word(value) if self.kind == "word" else Number(value / factor(self.unit), self.unit)
        return msg("{name} = {value}", name=terms.name(self.name), value=in_text(shown))


@dataclass(frozen=True, kw_only=True, eq=False)
class NormTable(Statement):
    """A table of a norm, with an axis of `cells` for each of `axes`."""

    axes: tuple[Axis, ...]
    type: Type
    unit: str
    cells: Floats
    """The values in SI, or places in `words`. A dash is NaN, as is an extra line at the end of each axis."""
    starred: Bools
    words: tuple[str, ...] = ()
    cure: Message | None = None
    """What users can do where it has no value."""

    def look_up(self, keys: Sequence[Floats], pool: Sequence[object]) -> Floats:
        """The value for each row of keys, or else NaN. A key of one entry holds for all."""
        return np.asarray(sum(self.cells[lines] * weight for lines, weight in self._corners(keys, pool)))

    def caveat_at(self, keys: Sequence[Floats], pool: Sequence[object]) -> Message | None:
        """The table's caveat, if it applies to the cells that one row of keys uses."""
        used = any(self.starred[lines].any() for lines, _ in self._corners(keys, pool))
        return self.note.caveat if used or not self.starred.any() else None

    def lack(self, keys: Sequence[Floats], pool: Sequence[object], source: str) -> Message:
        """Why one row has no value. It names the table's own keys, so that like cases read alike."""
        described, table = [], terms.clause(source)
        for axis, key in zip(self.axes, keys, strict=True):
            value = pool[int(key[0])] if axis.kind == "word" else float(key[0])
            inside = axis.locate(key, pool)[0][0][0] >= 0
            if not inside and axis.kind in ("word", "exact"):
                return msg("{table} has no value for {keys}.", table=table, keys=axis.describe(value))
            if not inside:
                end = axis.describe(axis.keys[0 if key[0] < axis.keys[0] else -1])
                return msg("{table} ends at {key}, and this case lies beyond it.", table=table, key=end)
            if axis.kind == "linear":
                value = min(axis.keys, key=lambda known: abs(known - value))
            described.append(axis.describe(value))
        listed = described[0]
        for other in described[1:]:
            listed = msg("{first}, {second}", first=listed, second=other)
        if any(axis.kind == "linear" for axis in self.axes):
            return msg("{table} has no value near {keys}.", table=table, keys=listed)
        return msg("{table} has no value for {keys}.", table=table, keys=listed)

    def _corners(
        self, keys: Sequence[Floats], pool: Sequence[object]
    ) -> Iterator[tuple[tuple[Ints, ...], Any]]:
        located = [axis.locate(key, pool) for axis, key in zip(self.axes, keys, strict=True)]
        for corner in product(*located):
            weight: Floats | float = 1.0
            for _, share in corner:
                weight = weight * share
            yield tuple(lines for lines, _ in corner), weight


class Lookup(NamedTuple):
    """A use of a table, with its citation in the numbering of the edition."""

    table: NormTable
    source: Note
