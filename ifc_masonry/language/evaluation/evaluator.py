"""Works out nodes for a whole batch at once."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy import count_nonzero

from ifc_masonry.geometry.arrays import Bools, Ints
from ifc_masonry.language.compiling.display import factor, shown
from ifc_masonry.language.compiling.nodes import Node, NodeType
from ifc_masonry.language.compiling.operators import (
    NO,
    OPERATORS,
    UNKNOWN,
    YES,
    Array,
    flags,
    places,
    unknown,
)
from ifc_masonry.language.compiling.program import Program
from ifc_masonry.language.evaluation.batch import Batch, collapsed
from ifc_masonry.language.functions import FIGURE, FLAG, OBJECT, WORD, Objects, Partial, Type
from ifc_masonry.model.status import Status
from ifc_masonry.model.subject import Fact, Subject
from ifc_masonry.result.formula import Number, Word
from ifc_masonry.text.messages import Message
from ifc_masonry.units.dimensions import Dimension

Refusal = tuple[Bools, Status, Message]
_NUMBER_IN = re.compile(r"[0-9]+(?:\.[0-9]+)?")


class FunctionError(Exception):
    """A Python function broke on some row."""


class Branch(NamedTuple):
    """One branch of a choice, with the rows that reach it and those that take it, if any do."""

    condition: Node
    reached: Bools
    value: Node
    taken: Bools | None


_NO_FLAG, _NO_NUMBER = np.array(UNKNOWN), np.array(np.nan)


def _blank(type: NodeType) -> Array:
    return _NO_FLAG if type is FLAG else _NO_NUMBER


class Evaluator:
    """The values of a program's nodes for one batch. Unknown ones are NaN, so turn numpy's warnings off."""

    def __init__(self, program: Program, subjects: Sequence[Subject]) -> None:
        self.program = program
        self.batch = batch = Batch(subjects)
        self.refusals: dict[Node, list[Refusal]] = {}
        """What each Python function said of the rows that it would not answer."""
        self._row_bits = sum(program.graph.bits.get(name, 0) for name in batch.row_names)
        self._wide_bits = self._row_bits - sum(program.graph.bits.get(name, 0) for name in batch.steady_names)
        self.defaulted = 0
        """A bit for each input whose default has been used, and is worth a mention."""
        self._all = {size: np.ones(size, bool) for size in (len(subjects), batch.size)}
        self._values: dict[Node, Array] = {}
        self._done: dict[Node, Bools] = {}
        self._answers: dict[Node, list[tuple[Ints, Ints, dict[str, Any]]]] = {}

    def varies(self, *nodes: Node) -> bool:
        """Whether any of these depends on the row."""
        return any(node.inputs & self._row_bits for node in nodes)

    def size(self, *nodes: Node) -> int:
        """How many entries it takes to hold the values of these nodes."""
        for node in nodes:
            if node.inputs & self._wide_bits:
                return self.batch.size
        return len(self.batch.subjects)

    def everywhere(self, *nodes: Node) -> Bools:
        return self._all[self.size(*nodes)]

    def fit(self, mask: Bools, size: int) -> Bools:
        """A mask of subjects as one of their rows, or the reverse, so that it has `size` entries."""
        if mask is self._all[len(mask)]:
            return self._all[size]
        return self.batch.narrow(mask) if len(mask) > size else self.batch.widen(mask, size)

    def value(self, node: Node, need: Bools) -> Array:
        """A node's values, in any of a batch's three shapes. They are sure to be right only in `need`."""
        found = self._values.get(node)
        if found is not None and (not node.calls or need is self._done[node]):
            return found
        need = self.fit(need, self.size(node)) if node.calls else self.everywhere(node)
        if found is not None:
            if not count_nonzero(need > self._done[node]):
                return found
            need = need | self._done[node]
        if form := _FORMS.get(node.op):
            found = np.asarray(form(self, node, need))
        else:
            found = np.asarray(OPERATORS[node.op].apply(*self._aligned(node.args, need)))
            found = collapsed(found) if node.type is FLAG else found
        self._values[node], self._done[node] = found, need
        return found

    def spread(self, node: Node, need: Bools) -> Array:
        """A node's values, with as many entries as `need`."""
        return self.batch.widen(self.value(node, need), len(need))

    def read(self, node: Node, value: Any, unit: str | None = None) -> Number | Word:
        """One entry of the node's values, as it is shown: in `unit`, unless the node names its own."""
        if unknown(np.asarray(value)):
            return Word("?")
        if isinstance(node.type, Dimension):
            unit = node.data.unit if node.op in ("step", "input") else unit
            return shown(float(value), node.type, unit)
        if node.type is FLAG:
            return Word("true" if value == YES else "false")
        return Word(self.batch.pool.items[int(value)] if node.type is WORD else "…")

    def fact(self, node: Node, value: Any) -> Fact | None:
        """One entry of the node's values, as a subject would hold it."""
        if unknown(np.asarray(value)):
            return None
        if isinstance(node.type, Dimension):
            return float(value)
        found: Fact = bool(value == YES) if node.type is FLAG else self.batch.pool.items[int(value)]
        return found

    def argument(self, node: Node, type: Type, need: Bools, rows: Ints) -> Any:
        """A node's values in these rows, in the form that a Python function takes."""
        values = self.spread(node, need)[rows]
        if type in (WORD, OBJECT):
            codes, index = np.unique(values.astype(np.intp), return_inverse=True)
            return Objects([self.batch.pool.items[code] for code in codes.tolist()], index)
        return values == YES if type is FLAG else values

    def unknown(self, node: Node, need: Bools) -> Bools | None:
        """The part of `need` in which the node has no value; None if there is none."""
        lost = unknown(self.value(node, need))
        if not lost.ndim:
            return need if lost else None
        found: Bools = need & self.batch.widen(lost, len(need))
        return found if count_nonzero(found) else None

    def known(self, nodes: Sequence[Node], need: Bools) -> Bools:
        found = need
        for node in nodes:
            if (lost := self.unknown(node, need)) is not None:
                found = found > lost
        return found

    def where(self, node: Node, flag: np.int8, need: Bools) -> Bools | None:
        """The part of `need` in which a flag has this value: `need` itself if all of it, None if none."""
        holds = self.value(node, need)
        if not holds.ndim:
            return need if holds.item() == flag else None
        found: Bools = need & (self.spread(node, need) == flag)
        count = count_nonzero(found)
        return None if not count else need if count == count_nonzero(need) else found

    def _aligned(self, nodes: Sequence[Node], need: Bools) -> list[Array]:
        return self.batch.aligned([self.value(node, need) for node in nodes])

    def _constant(self, node: Node, need: Bools) -> Any:
        value, unit = node.data
        if node.type is FLAG:
            return YES if value else NO
        return float(self.batch.pool.place(value)) if node.type is WORD else value * factor(unit)

    def _input(self, node: Node, need: Bools) -> Array:
        values, given = self.batch.supplied(node.data)
        if node.type is FLAG:
            values = flags(values != 0, np.isnan(values))
        if not node.args or count_nonzero(given) == given.size:
            return values
        if not node.data.quiet:
            self.defaulted |= self.program.graph.bits[node.data.name]
        if not given.ndim:
            return self.value(node.args[0], need)
        default = self.value(node.args[0], need > self.batch.widen(given, len(need)))
        given, values, default = self.batch.aligned([given, values, default])
        return np.where(given, values, default)

    def _junction(self, node: Node, need: Bools) -> Array:
        decisive, join = (NO, np.minimum) if node.op == "and" else (YES, np.maximum)
        found = self.value(node.args[0], need)
        for arg in node.args[1:]:
            if found.ndim:
                need = need & self.batch.widen(found != decisive, len(need))
            if not count_nonzero(need) if found.ndim else found.item() == decisive:
                break
            found = np.asarray(join(*self.batch.aligned([found, self.value(arg, need)])))
        return collapsed(found)

    def branches(self, node: Node, need: Bools) -> list[Branch]:
        """The branches of a choice that any row reaches. The last value stands as its own condition."""
        found = []
        for condition, value in zip(node.args[::2], node.args[1::2], strict=False):
            taken = self.where(condition, YES, need)
            found.append(Branch(condition, need, value, taken))
            if taken is need or (left := self.where(condition, NO, need)) is None:
                return found
            need = left
        return [*found, Branch(node.args[-1], need, node.args[-1], need)]

    def _choice(self, node: Node, need: Bools) -> Array:
        branches, blank = self.branches(node, need), _blank(node.type)
        if branches[-1].taken is need:
            return self.value(branches[-1].value, need)
        layers: list[tuple[Array, Array]] = []
        for index, (condition, reached, value, taken) in enumerate(branches):
            holds = np.array(YES) if index == len(node.args) // 2 else self.value(condition, reached)
            if taken is not None:
                layers.append((holds == YES, self.value(value, taken)))
            if count_nonzero(undecided := holds == UNKNOWN):
                layers.append((undecided, blank))
        found = blank
        # From the last to the first, so that the first condition that holds has the last word.
        for chosen, values in reversed(layers):
            chosen, values, found = self.batch.aligned([np.asarray(chosen), values, found])
            found = np.where(chosen, values, found)
        return collapsed(found) if node.type is FLAG else found

    def _by_word(self, node: Node, need: Bools, measure: Callable[[str], Any], blank: Array) -> Array:
        words, items = self.value(node, need), self.batch.pool.items
        if not words.ndim:
            return blank if words != words else np.array(measure(items[int(words)]), blank.dtype)
        codes = places(words) + 1
        measured = np.full(len(items) + 1, blank)
        for code in np.flatnonzero(np.bincount(codes)[1:]).tolist():
            measured[code + 1] = measure(items[code])
        return collapsed(measured[codes])

    def _in(self, node: Node, need: Bools) -> Array:
        return self._by_word(node.args[0], need, lambda word: YES if word in node.data else NO, _NO_FLAG)

    def _number_in(self, node: Node, need: Bools) -> Array:
        return self._by_word(
            node.args[0], need, lambda word: float([*_NUMBER_IN.findall(word), "nan"][0]), _NO_NUMBER
        )

    def _table(self, node: Node, need: Bools) -> Array:
        table, pool = node.data.table, self.batch.pool
        keys = self._aligned(node.args, need)
        found: Array = table.look_up([np.atleast_1d(key) for key in keys], pool.items)
        if table.words:
            found = np.array([*map(pool.place, table.words), np.nan])[places(found)]
        return found if any(key.ndim for key in keys) else found.reshape(())

    def _field(self, node: Node, need: Bools) -> Array:
        self.value(node.args[0], need)
        return self._answered(node.args[0], node.data, node.type, len(need))

    def _call(self, node: Node, need: Bools) -> Array:
        """The result of a Python function. Of one with fields, it only tells where that is known."""
        function = node.data
        fresh = need > self._done[node] if node in self._done else need
        rows = np.flatnonzero(self.known(node.args, fresh))
        if len(rows) and node.type is not FIGURE:
            pairs = zip(node.args, function.takes, strict=True)
            args = [self.argument(arg, type, fresh, rows) for arg, type in pairs]
            try:
                answer = function.run(*args)
            except Exception as error:
                raise FunctionError(f"{function.name}: {error!r}") from error
            refused = rows[:0]
            if isinstance(answer, Partial):
                refused, mask = rows[answer.refused], np.zeros(len(need), bool)
                mask[refused] = True
                self.refusals.setdefault(node, []).append((mask, answer.status, answer.message))
                answer = answer.value
            fields = {**answer, "": 0.0} if isinstance(function.returns, Mapping) else {"": answer}
            self._answers.setdefault(node, []).append((rows, refused, fields))
        return self._answered(node, "", node.type, len(need))

    def _answered(self, call: Node, field: str, type: NodeType, size: int) -> Array:
        """One field of all that a function has answered so far."""
        if call not in self._answers:
            return _blank(type)
        found = np.full(size, _blank(type))
        for rows, refused, fields in self._answers[call]:
            column = fields[field]
            if isinstance(column, Objects):
                column = column.map(lambda item: np.nan if item is None else self.batch.pool.place(item))
            found[rows] = np.where(column, YES, NO) if type is FLAG else column
            found[refused] = _blank(type)
        return collapsed(found) if type is FLAG else found


# Not bound methods: their cycle would keep a finished batch's arrays until the collector came.
_FORMS: dict[str, Callable[[Evaluator, Node, Bools], Any]] = {
    "constant": Evaluator._constant,
    "input": Evaluator._input,
    "given": lambda self, node, _: self.batch.supplied(node.data).given.astype(np.int8) * YES,
    **dict.fromkeys(("step", "noted"), lambda self, node, need: self.value(node.args[0], need)),
    **dict.fromkeys(("refuse", "unknown"), lambda self, node, _: _blank(node.type)),
    **dict.fromkeys(("and", "or"), Evaluator._junction),
    "not": lambda self, node, need: YES - self.value(node.args[0], need),
    "choice": Evaluator._choice,
    "in": Evaluator._in,
    "number_in": Evaluator._number_in,
    "table": Evaluator._table,
    "call": Evaluator._call,
    "field": Evaluator._field,
}
