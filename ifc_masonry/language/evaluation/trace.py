"""The calculation of one row, taken from the same nodes that gave its verdict."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ifc_masonry.language.compiling.nodes import CompiledRule, Node, Variant, sides
from ifc_masonry.language.compiling.program import Program
from ifc_masonry.language.evaluation.row import Row
from ifc_masonry.language.functions import FLAG, WORD
from ifc_masonry.language.parsing.syntax import Note
from ifc_masonry.model.subject import Subject
from ifc_masonry.result.checks import Working
from ifc_masonry.result.formula import Apply, Calculation, Formula, Number, Step, Symbol, Word
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.units.dimensions import Dimension

Pair = tuple[Formula, Formula]
"""A formula in symbols, and with the values put in."""

_UNKNOWN: Pair = Word("?"), Word("?")
_LOOK_UP = "f"
"""A table or a Python function, whose own name would mean nothing to a reader."""


def working(program: Program, rule: CompiledRule, variant: Variant, subject: Subject, index: int) -> Working:
    """The calculation and the figure of a check in one row of a subject; `index` is -1 if any will do."""
    with np.errstate(all="ignore"):
        row = Row(program, subject, max(index, 0))
        trace = _Trace(row, program.cited_as, {})
        calculation = trace.calculation(rule, variant.body)
        if names := _told_apart(list(trace.steps)):
            calculation = _Trace(row, program.cited_as, names).calculation(rule, variant.body)
        return Working(calculation, row.figure(variant.figure))


def _told_apart(steps: Sequence[Node]) -> dict[Node, str]:
    """New symbols for the steps that share one."""
    fellows: dict[str, list[Node]] = {}
    for node in steps:
        fellows.setdefault(node.data.name, []).append(node)
    names: dict[Node, str] = {}
    for name, nodes in fellows.items():
        # The lowest id is mostly the plain formula, and an input always is.
        for node in sorted(nodes, key=lambda n: (n.op != "input", n.id)) if len(nodes) > 1 else ():
            symbol = name + (node.data.suffix if node.op == "step" else "")
            while symbol in names.values():
                symbol += "′"
            names[node] = symbol
    return names


def _caveats(notes: Sequence[Note]) -> Message | None:
    joined = None
    for caveat in dict.fromkeys(note.caveat for note in notes if note.caveat):
        joined = msg("{first} {second}", first=joined, second=caveat) if joined else caveat
    return joined


def _all_ones(formula: Formula) -> bool:
    if isinstance(formula, Apply):
        return formula.operator == "*" and all(map(_all_ones, formula.operands))
    return formula == Number(1.0)


def _opaque(node: Node) -> bool:
    return not isinstance(node.type, Dimension) and node.type not in (FLAG, WORD)


class _Trace:
    def __init__(self, row: Row, cited_as: str, names: dict[Node, str]) -> None:
        self.row = row
        self.cited_as = cited_as
        self.names = names
        self.steps: dict[Node, Step] = {}
        self._explained: set[Node] = set()
        self._unlisted: dict[Node, Pair] = {}

    def calculation(self, rule: CompiledRule, condition: Node) -> Calculation:
        notes = [Note(caveat=rule.note.caveat)]
        formula, substituted = self._write(condition, notes)
        steps = list(self.steps.values())
        if caveat := _caveats(notes):
            # A calculation has no caveat of its own, so one more step carries it.
            capacity = (sides(condition) or (condition, condition))[1]
            clause = self._clauses([rule.note, *notes])
            value, (symbols, numbers) = self.row.read(capacity), self._write(capacity, [])
            steps.append(Step("limit", value, symbols, numbers, clause=clause, caveat=caveat))
        return Calculation(tuple(steps), formula, substituted)

    def _cited(self, step: Step, notes: Sequence[Note]) -> Step:
        return replace(step, clause=self._clauses(notes), caveat=_caveats(notes))

    def _clauses(self, notes: Sequence[Note]) -> str:
        """The cited clauses without the norm's name, and without any that another spells out more fully."""
        cited = list(dict.fromkeys(note.clause.removeprefix(self.cited_as) for note in notes if note.clause))
        if len(cited) > 1:
            padded = [f" {clause.replace(',', '')} " for clause in cited]
            cited = [
                c for c, own in zip(cited, padded, strict=True) if sum(own in other for other in padded) == 1
            ]
        return ", ".join(cited)

    def _reduced(self, node: Node, notes: list[Note]) -> Node | None:
        """What is left of a node once its choices are made."""
        while node.op in ("noted", "choice"):
            if node.op == "noted":
                notes.append(node.data)
                node = node.args[0]
                continue
            condition, value = self.row.taken(node)
            self._explain(condition, notes)
            if value is None:
                return None
            node = value
        return node

    def _write(self, whole: Node, notes: list[Note]) -> Pair:
        """Lists the steps that a node needs, and adds to `notes` what it cites."""
        node = self._reduced(whole, notes)
        if node is None or node.op in ("refuse", "unknown"):
            return _UNKNOWN
        if node.op in ("step", "input"):
            return self._symbol(node)
        if node.op == "constant":
            literal = self.row.read(node) if node.type in (WORD, FLAG) else Number(*node.data)
            return literal, literal
        if node.op == "given":
            return Apply("given", (Symbol(node.data.name),)), self.row.read(node)
        if node.op == "number_in":
            return self._write(node.args[0], notes)[0], self.row.read(node)
        if node.op == "table":
            return self._table(node, notes)[0], self.row.read(node)
        if node.op in ("call", "field"):
            return self._call(node, notes), self.row.read(node)
        args = self.row.decisive(node) if node.op in ("and", "or") else node.args
        pairs = [self._write(arg, notes) for arg in args]
        if node.op == "in":
            pairs += [(Word(word), Word(word)) for word in sorted(node.data)]
            return _applied("in" if len(node.data) > 1 else "==", pairs)
        return pairs[0] if node.op in ("and", "or") and len(pairs) == 1 else _applied(node.op, pairs)

    def _table(self, node: Node, notes: list[Note]) -> Pair:
        notes += node.data.source, Note(caveat=self.row.table_caveat(node))
        return _applied(_LOOK_UP, [self._write(arg, notes) for arg in node.args])

    def _call(self, node: Node, notes: list[Note]) -> Formula:
        shown = []
        for arg in (node.args[0] if node.op == "field" else node).args:
            if arg.type is FLAG:
                self._explain(arg, notes)
            elif (formula := self._write(arg, notes)[0]) and not _opaque(arg):
                shown.append(formula)
        return Apply(_LOOK_UP, tuple(shown)) if shown else self.row.read(node)

    def _explain(self, condition: Node | None, notes: list[Note]) -> None:
        """Lists the values on which a choice turned, but not the logic between them."""
        if condition is None or condition in self._explained:
            return
        self._explained.add(condition)
        cited: list[Note] = []
        parts: Sequence[Node | None] = condition.args
        if condition.type is not FLAG or condition.op == "input":
            parts = ()
            if not self._goes_without_saying(condition):
                self._write(condition, cited)
        elif condition.op in ("and", "or"):
            parts = self.row.decisive(condition)
        elif condition.op == "choice":
            parts = self.row.taken(condition)
        elif condition.op in ("step", "noted"):
            cited.append(condition.data.note if condition.op == "step" else condition.data)
        notes += (Note(caveat=note.caveat) for note in cited)
        for part in parts:
            self._explain(part, notes)

    def _goes_without_saying(self, node: Node) -> bool:
        if node.op != "input" or not node.data.quiet:
            return False
        default = node.args[0]
        return not self.row.given(node) or (
            default.op == "constant" and self.row.at(node) == self.row.at(default)
        )

    def _symbol(self, node: Node) -> Pair:
        symbol = Symbol(self.names.get(node, node.data.name))
        if node.op == "step" and node.data.name == "pi":
            return symbol, symbol
        if node not in self.steps and node not in self._unlisted:
            step = self._step(node, symbol.name) if node.op == "step" else self._input(node, symbol.name)
            cites = step.clause or step.caveat or step.source
            # A step is left out if it has nothing to show, or only gives a name to a symbol or a condition.
            if _opaque(node) and not step.caveat:
                self._unlisted[node] = symbol, symbol
            elif isinstance(step.formula, Symbol) and not cites:
                self._unlisted[node] = step.formula, step.value
            elif node.type is FLAG and step.formula and step.substituted and not cites:
                self._unlisted[node] = step.formula, step.substituted
            else:
                self.steps[node] = replace(step, substituted=None) if node.type is FLAG else step
        return self._unlisted.get(node) or (symbol, self.steps[node].value)

    def _step(self, node: Node, symbol: str) -> Step:
        notes, value = [node.data.note], self.row.read(node)
        before = (
            (dict(self.steps), set(self._explained), dict(self._unlisted)) if value == Number(1.0) else None
        )
        body = self._reduced(node.args[0], notes)
        if body and body.op in ("call", "field"):
            self._call(body, notes)
            return self._cited(Step(symbol, value, source=msg("computed")), notes)
        formula, substituted = _UNKNOWN
        if body:
            formula, substituted = (self._table if body.op == "table" else self._write)(body, notes)
        if before and isinstance(formula, Apply) and _all_ones(substituted):
            # Factors that do not apply would fill the page. One that has a caveat stays in sight.
            added = list(self.steps.values())[len(before[0]) :]
            if not any(step.caveat for step in added):
                self.steps, self._explained, self._unlisted = before
                formula = substituted = value
        return self._cited(Step(symbol, value, formula=formula, substituted=substituted), notes)

    def _input(self, node: Node, symbol: str) -> Step:
        name, subject, value = node.data.name, self.row.subject, self.row.read(node)
        if node.args and not self.row.given(node):
            notes = [node.data.note]
            formula, substituted = self._write(node.args[0], notes)
            step = self._cited(Step(symbol, value, source=msg("default")), notes)
            plain = isinstance(formula, Number | Word)
            return step if plain else replace(step, formula=formula, substituted=substituted)
        if name in subject.rows:
            return Step(symbol, value, source=msg("governing combination"))
        if name in subject.values and subject.facts.get(name) in (None, subject.values[name].value):
            return Step(symbol, value, source=subject.values[name].source)
        return Step(symbol, value, source=msg("from the model"))


def _applied(operator: str, pairs: Sequence[Pair]) -> Pair:
    formulas, values = zip(*pairs, strict=True)
    return Apply(operator, formulas), Apply(operator, values)
