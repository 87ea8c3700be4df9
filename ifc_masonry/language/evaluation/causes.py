"""Walks back from the rules to the inputs, to find why values are unknown and which defaults were used."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import repeat
from typing import TypeVar

import numpy as np
from numpy import count_nonzero

from ifc_masonry.geometry.arrays import Bools
from ifc_masonry.language.compiling.display import in_text
from ifc_masonry.language.compiling.nodes import DeclaredInput, Node
from ifc_masonry.language.compiling.operators import NO, UNKNOWN, YES
from ifc_masonry.language.evaluation.evaluator import Evaluator
from ifc_masonry.language.functions import WORD
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.text import terms
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.units.dimensions import Dimension

T = TypeVar("T")


def with_clause(text: Message, clause: str) -> Message:
    return msg("{text} [{clause}]", text=text, clause=terms.clause(clause)) if clause else text


def no_value(name: str) -> Reason:
    text = msg("The formula for {name} has no finite value in this case.", name=name)
    return Reason(Status.OUT_OF_SCOPE, text)


def decisive_parts(evaluator: Evaluator, node: Node, mask: Bools) -> Iterator[tuple[Node, Bools]]:
    """Each part of an `and` or an `or` that matters, with its rows. A part that settles it hides the rest."""
    decisive = NO if node.op == "and" else YES
    settled = evaluator.where(node, decisive, mask)
    rest = mask if settled is None else None if settled is mask else mask > settled
    for arg in node.args:
        settles = None if settled is None else evaluator.where(arg, decisive, settled)
        if settled is not None and settles is not None:
            settled = None if settles is settled else settled > settles
            yield arg, settles if rest is None else rest | settles
        elif rest is not None:
            yield arg, rest


class Causes:
    """Collects, for each subject, its reasons and its assumptions."""

    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator = evaluator
        self.batch = evaluator.batch
        self.reasons: dict[int, list[Reason]] = defaultdict(list)
        self.assumptions: dict[int, list[Message]] = defaultdict(list)
        self._masks: dict[int, Bools] = {}
        self._queue: list[int] = []
        self._certain: dict[Node, frozenset[DeclaredInput]] = {}

    def uses(self, node: Node, mask: Bools | None) -> None:
        """Notes that these rows use the node, for `trace_back`."""
        if mask is None or node.op == "constant":
            return
        if node.id not in self._masks:
            heappush(self._queue, -node.id)
        mask = self.evaluator.fit(mask, self.evaluator.size(node))
        self._masks[node.id] = mask | self._masks.get(node.id, mask)

    def add(self, mask: Bools, reason: Reason) -> None:
        for subject in self.batch.having(mask):
            self.reasons[subject].append(reason)

    def trace_back(self) -> None:
        """Gathers the reasons and assumptions beneath the used nodes, visiting each node once."""
        evaluator = self.evaluator
        while self._queue:
            node = evaluator.program.graph.nodes[-heappop(self._queue)]
            mask = self._masks.pop(node.id)
            if node.op in ("step", "noted"):
                self.uses(node.args[0], mask)
            elif count_nonzero(mask):
                # Whatever gives a reason leaves the value unknown, so only defaults lie beneath a known one.
                lost = evaluator.unknown(node, mask)
                if lost is not None or node.inputs & evaluator.defaulted:
                    self._visit(node, mask, lost)

    def _visit(self, node: Node, mask: Bools, lost: Bools | None) -> None:
        if node.op == "input":
            self._input(node, mask, lost)
        elif node.op == "choice":
            self._choice(node, mask, lost)
        elif node.op in ("and", "or"):
            for part, rows in decisive_parts(self.evaluator, node, mask):
                self.uses(part, rows)
        elif node.op == "refuse":
            self._refuse(node, mask)
        else:
            for arg in node.args:
                self.uses(arg, mask)
            if lost is not None:
                self._origin(node, lost)

    def texts(self, node: Node, mask: Bools, make: Callable[[Message], T]) -> Iterator[tuple[int, T]]:
        """What a `refuse` node says to each subject, from the row where its first number is greatest."""
        evaluator, saying = self.evaluator, node.data

        def fill(*values: object) -> T:
            shown = (
                in_text(evaluator.read(arg, value)) for arg, value in zip(node.args, values, strict=True)
            )
            return make(Message(saying.template, tuple(zip(saying.names, shown, strict=True))))

        return self._each(node.args, mask, fill)

    def _each(self, nodes: Sequence[Node], mask: Bools, make: Callable[..., T]) -> Iterator[tuple[int, T]]:
        """For each subject, what `make` gives for these values in one of its rows; equal values share it."""
        evaluator = self.evaluator
        mask = evaluator.fit(mask, max(evaluator.size(*nodes), len(mask)))
        values = [evaluator.value(node, mask) for node in nodes]
        if not any(found.ndim for found in values):
            subjects = self.batch.having(mask)
            return zip(subjects, repeat(make(*values))) if subjects else iter(())
        places = np.flatnonzero(mask)
        columns = [evaluator.spread(node, mask)[places] for node in nodes]
        varying = (
            column
            for node, column in zip(nodes, columns, strict=True)
            if isinstance(node.type, Dimension) and evaluator.size(node) == len(mask)
        )
        scores = np.nan_to_num(next(varying, np.zeros(len(places))))
        owners, rows = self.batch.greatest(places, scores, len(mask))
        keys = list(zip(*(column[rows].tolist() for column in columns), strict=True))
        made = {
            key: make(*(column[row] for column in columns))
            for key, row in dict(zip(keys, rows.tolist(), strict=True)).items()
        }
        return zip(owners.tolist(), map(made.__getitem__, keys), strict=True)

    def _refuse(self, node: Node, mask: Bools) -> None:
        saying = node.data
        supply = self.evaluator.program.supply.get(saying.supply)
        for subject, reason in self.texts(
            node, mask, lambda text: Reason(saying.status, with_clause(text, saying.clause), supply)
        ):
            self.reasons[subject].append(reason)

    def _choice(self, node: Node, mask: Bools, lost: Bools | None) -> None:
        for index, (condition, reached, value, taken) in enumerate(self.evaluator.branches(node, mask)):
            self.uses(condition, reached)
            self.uses(value, taken)
            if lost is None or condition is value:
                continue
            if (undecided := self.evaluator.where(condition, UNKNOWN, reached)) is not None:
                for source in self._foreseen(node.args[2 * index :]):
                    self._missing(source, undecided)

    def _foreseen(self, branches: Sequence[Node]) -> list[DeclaredInput]:
        """The inputs that users will need whichever way a choice goes, so that they learn of all at once."""
        program = self.evaluator.program
        essential = {
            source
            for source in program.essential
            if any(node.inputs & program.graph.bits[source.name] for node in branches)
        }
        return sorted(essential | self._needed_by_all(branches), key=lambda source: source.name)

    def _needed_by_all(self, branches: Sequence[Node]) -> frozenset[DeclaredInput]:
        needs = [self._needed(value) for value in (*branches[1::2], branches[-1]) if value.type is not None]
        return frozenset.intersection(*needs) if needs else frozenset()

    def _needed(self, node: Node) -> frozenset[DeclaredInput]:
        if node not in self._certain:
            if node.op == "input":
                found = frozenset([] if node.args else [node.data])
            elif node.op == "choice":
                found = self._needed(node.args[0]) | self._needed_by_all(node.args)
            else:
                certain = node.args[:1] if node.op in ("and", "or") else node.args
                found = frozenset().union(*map(self._needed, certain))
            self._certain[node] = found
        return self._certain[node]

    def _missing(self, source: DeclaredInput, mask: Bools) -> None:
        given = self.batch.supplied(source).given
        size = max(given.size, len(mask))
        supply = self.evaluator.program.supply.get(source.name)
        name = (supply or source.name).rpartition(".")[2]
        reason = Reason(Status.INCOMPLETE, msg("{name} is not given.", name=name), supply)
        self.add(self.batch.widen(mask, size) > self.batch.widen(given, size), reason)

    def _input(self, node: Node, mask: Bools, lost: Bools | None) -> None:
        source: DeclaredInput = node.data
        given = self.batch.supplied(source).given
        if lost is not None:
            self._unusable(source, lost & self.batch.widen(given, len(mask)))
            if not node.args:
                self._missing(source, lost)
        lacking = mask > self.batch.widen(given, len(mask))
        if node.args and count_nonzero(lacking):
            self.uses(node.args[0], lacking)
            if not source.quiet:
                name = self.evaluator.program.supply.get(source.name) or source.name
                self._assume(node, name, self.evaluator.known([node], lacking))

    def _unusable(self, source: DeclaredInput, mask: Bools) -> None:
        supply = self.evaluator.program.supply.get(source.name)
        for subject in self.batch.having(mask):
            raw, name = self.batch.raw(self.batch.subjects[subject], source.name), supply or source.name
            if isinstance(raw, str) and source.type is WORD:
                text = msg("This norm does not cover {name} = {value}.", name=name, value=raw)
                reason = Reason(Status.OUT_OF_SCOPE, with_clause(text, source.note.clause), supply)
            else:
                text = msg("The value of {name} cannot be used.", name=name)
                reason = Reason(Status.INCOMPLETE, text, supply)
            self.reasons[subject].append(reason)

    def _assume(self, node: Node, name: str, mask: Bools) -> None:
        def assumed(value: object) -> Message:
            shown = in_text(self.evaluator.read(node, value))
            text = msg("{name} is not given, and is taken as {value}.", name=name, value=shown)
            return with_clause(text, node.data.note.clause)

        for subject, assumption in self._each([node], mask, assumed):
            self.assumptions[subject].append(assumption)

    def _origin(self, node: Node, lost: Bools) -> None:
        """Reports the rows in which a value is first lost here, all its arguments being known."""
        evaluator = self.evaluator
        if not count_nonzero(lost := evaluator.known(node.args, lost)):
            return
        if node.op == "table":
            table, source = node.data

            def lack(*keys: float) -> Reason:
                text = table.lack([np.array([key]) for key in keys], self.batch.pool.items, source.clause)
                if table.cure:
                    text = msg("{first} {second}", first=text, second=table.cure)
                return Reason(Status.OUT_OF_SCOPE, text)

            for subject, reason in self._each(node.args, lost, lack):
                self.reasons[subject].append(reason)
            return
        for refused, status, message in evaluator.refusals.get(node, ()):
            self.add(lost & refused, Reason(status, message))
            lost = lost > refused
        self.add(lost, no_value(node.owner))
