"""One row of one subject, worked out again: keeping every value of a run would take too much memory."""

from functools import cache
from typing import Any

import numpy as np

from ifc_masonry.geometry.arrays import Bools
from ifc_masonry.language.compiling.nodes import Node
from ifc_masonry.language.compiling.program import Program
from ifc_masonry.language.evaluation.causes import decisive_parts
from ifc_masonry.language.evaluation.evaluator import Evaluator
from ifc_masonry.model.subject import Subject
from ifc_masonry.result.checks import Figure
from ifc_masonry.text.messages import Message


class Row:
    """The values of nodes in one row of one subject."""

    def __init__(self, program: Program, subject: Subject, index: int) -> None:
        self.subject = subject
        self.index = index
        self.evaluator = Evaluator(program, [subject])
        self._need: Bools = np.arange(self.evaluator.batch.size) == index
        self.read = cache(lambda node: self.evaluator.read(node, self.at(node)))
        self.taken = cache(self._taken)
        self.decisive = cache(self._decisive)

    def at(self, node: Node) -> Any:
        return self._pick(self.evaluator.value(node, self._need))

    def given(self, node: Node) -> bool:
        return bool(self._pick(self.evaluator.batch.supplied(node.data).given))

    def table_caveat(self, node: Node) -> Message | None:
        keys = [np.array([self.at(arg)]) for arg in node.args]
        caveat: Message | None = node.data.table.caveat_at(keys, self.evaluator.batch.pool.items)
        return caveat

    def figure(self, node: Node | None) -> Figure | None:
        while node and node.op != "call":
            node = self.taken(node)[1] if node.op == "choice" else node.args[0] if node.type else None
        if node is None:
            return None
        evaluator, everywhere = self.evaluator, np.ones(len(self._need), bool)
        known = evaluator.known(node.args, everywhere)
        if not known[self.index]:
            return None
        rows = np.flatnonzero(known)
        pairs = zip(node.args, node.data.takes, strict=True)
        args = [evaluator.argument(arg, type, everywhere, rows) for arg, type in pairs]
        figure: Figure | None = node.data.run(*args, row=int(known[: self.index].sum()))
        return figure

    def _pick(self, values: Any) -> Any:
        return values[()] if values.ndim == 0 else values[self.index if len(values) > 1 else 0]

    def _mask(self, node: Node) -> Bools:
        return self.evaluator.fit(self._need, self.evaluator.size(node))

    def _taken(self, choice: Node) -> tuple[Node | None, Node | None]:
        """The condition that held, if it was not the last resort, and its value."""
        for condition, _, value, taken in self.evaluator.branches(choice, self._mask(choice)):
            if taken is not None:
                return None if condition is value else condition, value
        return None, None

    def _decisive(self, node: Node) -> tuple[Node, ...]:
        return tuple(part for part, _ in decisive_parts(self.evaluator, node, self._mask(node)))
