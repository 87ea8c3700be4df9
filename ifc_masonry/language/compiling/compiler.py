"""Resolves the names in formulas. Parameters and `with` are written out here, before any evaluation."""

import re
from collections.abc import Callable, Mapping
from math import pi
from typing import NamedTuple

from ifc_masonry.language.compiling.graph import DEEPEST, Graph
from ifc_masonry.language.compiling.nodes import Named, Node, Saying
from ifc_masonry.language.compiling.operators import BUILT_IN
from ifc_masonry.language.compiling.scope import (
    RESERVED,
    circle_of,
    declaration_of,
    input_named,
    miscounted,
    not_known,
    value_named,
    words_of,
)
from ifc_masonry.language.compiling.tables import Lookup, NormTable
from ifc_masonry.language.functions import FLAG, WORD, AnyFunction
from ifc_masonry.language.parsing.syntax import TOO_DEEP, Expr, Input, Let, Note, Place, Statement
from ifc_masonry.model.status import Status
from ifc_masonry.text.messages import msg
from ifc_masonry.units.dimensions import NUMBER, UNITS

NO_BRANCH = msg("The norm gives no value of {name} for this case.")

_PLACEHOLDER = re.compile(r"\{([^\W\d]\w*)\}")


class Scope(NamedTuple):
    """The statement in which a formula stands, and what its local names mean."""

    statement: Statement
    clause: str = ""
    parameters: Mapping[str, Node] = {}
    replaced: Mapping[str, Node] = {}
    """What `with` or `each` has replaced. Unlike parameters, these reach into the formulas that are used."""


class _Compiled(NamedTuple):
    node: Node
    reads: frozenset[str]
    """Every name beneath it: only replacing one of these makes it a different formula."""
    replaced: Mapping[str, Node]


class Compiler:
    """Turns written formulas into the nodes of one graph."""

    def __init__(
        self, definitions: Mapping[str, Statement], functions: Mapping[str, AnyFunction], graph: Graph
    ) -> None:
        self.definitions = definitions
        self.functions = functions
        self.graph = graph
        self._compiled: dict[tuple[str, tuple[Node, ...]], list[_Compiled]] = {}
        self._open: list[tuple[str, tuple[Node, ...], Mapping[str, Node]]] = []
        self.reads: set[str] = set()
        """The names used so far by the statement in hand, at any depth."""
        self._replacements: list[tuple[Let, Node, Place]] = []
        self._depth = 0

    def amended(self, statement: Statement) -> "Compiler":
        name = statement.name
        other = Compiler({**self.definitions, name: statement}, self.functions, self.graph)
        other._compiled = {
            key: [each for each in known if name not in each.reads] for key, known in self._compiled.items()
        }
        return other

    def compile(self, expr: Expr, scope: Scope) -> Node:
        self._depth += 1
        try:
            if self._depth > DEEPEST:
                raise expr.place.error(TOO_DEEP)
            if form := _FORMS.get(expr.op):
                return form(self, expr, scope)
            args = tuple(self.compile(arg, scope) for arg in expr.args)
            return self.graph.operate(expr.op, args, expr.place)
        finally:
            self._depth -= 1

    def use(
        self, found: Input | Let, args: tuple[Node, ...], replaced: Mapping[str, Node], place: Place
    ) -> Node:
        """The node of an input or a formula, under these arguments and replacements."""
        known = self._compiled.setdefault((found.name, args), [])
        for node, reads, earlier in known:
            if earlier == {k: v for k, v in replaced.items() if k in reads}:
                self.reads |= reads
                return node
        key = (found.name, args, replaced)
        if key in self._open:
            raise place.error(circle_of(name for name, *_ in [*self._open[self._open.index(key) :], key]))
        outer, owner = self.reads, self.graph.owner
        self.reads, self.graph.owner = {found.name}, found.name
        self._open.append(key)
        try:
            node = (
                self._input(found, replaced) if isinstance(found, Input) else self._let(found, args, replaced)
            )
        finally:
            self._open.pop()
            reads, self.reads, self.graph.owner = frozenset(self.reads), outer, owner
        self.reads |= reads
        known.append(_Compiled(node, reads, {k: v for k, v in replaced.items() if k in reads}))
        return node

    def replacement(self, name: str, value: Node, place: Place) -> Node:
        """Checks that `value` can stand for the input or formula `name`."""
        found = value_named(self.definitions, name)
        if found is None:
            raise place.error(not_known(name, list(self.definitions.keys() - {name})))
        if isinstance(found, Input):
            declared = declaration_of(self.definitions, found)
            value, words = self.graph.expect(value, declared.type, place), declared.words
            if value.op == "constant" and words and value.data.value not in words:
                raise place.error(not_known(value.data.value, sorted(words)))
        else:
            self._replacements.append((found, value, place))
        return value

    def check_replacements(self) -> None:
        """Checks the types of replacements: last, since a formula may use the one it is replaced in."""
        while self._replacements:
            found, value, place = self._replacements.pop()
            if (type := self.use(found, (), {}, place).type) is not None:
                self.graph.expect(value, type, place)

    def saying(self, text: Expr, status: Status, supply: Expr | None, scope: Scope) -> Node:
        names = tuple(dict.fromkeys(_PLACEHOLDER.findall(text.value)))
        if re.search("[{}]", _PLACEHOLDER.sub("", text.value)):
            raise text.place.error(msg("Only a name may stand between braces."))
        args = tuple(self._name(Expr("name", (), name, text.place), scope) for name in names)
        key = input_named(self.definitions, supply).name if supply else None
        saying = Saying(template=text.value, names=names, clause=scope.clause, status=status, supply=key)
        return self.graph.make("refuse", args, saying, None, text.place)

    def shown_in(self, unit: str | None, node: Node, place: Place) -> None:
        if unit:
            self.graph.expect(node, UNITS[unit][1], place)

    def _input(self, found: Input, replaced: Mapping[str, Node]) -> Node:
        source = declaration_of(self.definitions, found)
        args: tuple[Node, ...] = ()
        if found.default:
            default = self.compile(found.default, Scope(found, source.note.clause, replaced=replaced))
            args = (self.graph.expect(default, source.type, found.default.place),)
        node = self.graph.make("input", args, source, source.type, found.place)
        if source.words is not None:
            # A default such as "none" need not be a word that users can give.
            fallback = args[0].words if args else frozenset()
            node.words = None if fallback is None else source.words | fallback
        self.shown_in(found.unit, node, found.place)
        return node

    def _let(self, found: Let, args: tuple[Node, ...], replaced: Mapping[str, Node]) -> Node:
        note = found.cited(found.note)
        parameters = dict(zip(found.parameters, args, strict=True))
        body = self.compile(found.body, Scope(found, note.clause, parameters, replaced))
        self.shown_in(found.unit, body, found.place)
        if all(arg.op == "constant" and arg.type is WORD for arg in args):
            suffix = "".join(f"_{arg.data.value}" for arg in args)
            named = Named(name=found.name, suffix=suffix, unit=found.unit, note=note)
            return self.graph.wrap("step", body, named, found.place)
        return self.graph.wrap("noted", body, note, found.place) if any(note) else body

    def _name(self, expr: Expr, scope: Scope) -> Node:
        name = expr.value
        if name in scope.parameters:
            return scope.parameters[name]
        self.reads.add(name)
        if name in scope.replaced:
            return scope.replaced[name]
        if value := value_named(self.definitions, name):
            return self.use(value, (), scope.replaced, expr.place)
        found = self.definitions.get(name)
        if isinstance(found, Let | NormTable):
            count = len(found.parameters if isinstance(found, Let) else found.axes)
            raise miscounted(name, count, expr.place)
        if name == "pi":
            return self.graph.wrap("step", self.graph.number(pi, "", expr.place), Named(name), expr.place)
        raise expr.place.error(not_known(name, [*scope.parameters, *(self.definitions.keys() - {name})]))

    def _given(self, expr: Expr, scope: Scope) -> Node:
        if len(expr.args) != 1:
            raise miscounted("given", 1, expr.place)
        name = expr.args[0].value if expr.args[0].op == "name" else ""
        passed = scope.parameters.get(name)
        if passed is None:
            self.reads.add(input_named(self.definitions, expr.args[0]).name)
            passed = scope.replaced.get(name)
        if passed is None:
            declared = declaration_of(self.definitions, input_named(self.definitions, expr.args[0]))
            return self.graph.make("given", (), declared, FLAG, expr.place)
        # What stands for an input is given unless it is itself an input that is not.
        while passed.op == "step":
            passed = passed.args[0]
        if passed.op == "input":
            return self.graph.make("given", (), passed.data, FLAG, expr.place)
        return self.graph.flag(True, expr.place)

    def _call(self, expr: Expr, scope: Scope) -> Node:
        name, place, graph = expr.value, expr.place, self.graph
        if name == "given":
            return self._given(expr, scope)
        args = tuple(self.compile(arg, scope) for arg in expr.args)
        found = self.definitions.get(name)
        if name in BUILT_IN:
            return graph.operate(name, args, place)
        if name == "number_in":
            return graph.apply(name, name, None, args, [WORD], NUMBER, place)
        if isinstance(found, NormTable):
            takes = [axis.type for axis in found.axes]
            # A citation brings a caveat of its own only where the table is borrowed.
            source = found.cited(Note(found.note.clause))
            node = graph.apply("table", name, Lookup(found, source), args, takes, found.type, place)
            node.words = frozenset(found.words) if found.words else None
            return node
        if isinstance(found, Let) and found.parameters:
            if len(args) != len(found.parameters):
                raise miscounted(name, len(found.parameters), place)
            return self.use(found, args, scope.replaced, place)
        if function := self.functions.get(name):
            return graph.apply("call", name, function, args, function.takes, function.returns, place)
        if found:
            raise miscounted(name, 0, place)
        raise place.error(not_known(name, [*self.definitions, *self.functions, *RESERVED]))

    def _field(self, expr: Expr, scope: Scope) -> Node:
        record = self.compile(expr.args[0], scope)
        fields = record.type if isinstance(record.type, Mapping) else {}
        if expr.value not in fields:
            raise expr.place.error(not_known(f".{expr.value}", [f".{name}" for name in fields]))
        while record.op != "call":
            record = record.args[0]
        return self.graph.make("field", (record,), expr.value, fields[expr.value], expr.place)

    def _choice(self, expr: Expr, scope: Scope) -> Node:
        args: list[Node] = []
        last = expr.args[-1] if len(expr.args) % 2 else None
        for test, value in zip(expr.args[::2], expr.args[1::2], strict=False):
            condition = self.graph.expect(self.compile(test, scope), FLAG, test.place)
            if condition.op != "constant":
                args += condition, self.compile(value, scope)
            elif condition.data.value:
                last = value
                break
        if last:
            args.append(self.compile(last, scope))
        else:
            name = self.graph.word(scope.statement.name, expr.place)
            saying = Saying(
                NO_BRANCH.template, names=("name",), clause=scope.clause, status=Status.OUT_OF_SCOPE
            )
            args.append(self.graph.make("refuse", (name,), saying, None, expr.place))
        return self.graph.choice(args, expr.place) if len(args) > 1 else args[0]

    def _noted(self, expr: Expr, scope: Scope) -> Node:
        note = scope.statement.cited(expr.value)
        value = self.compile(expr.args[0], scope._replace(clause=note.clause or scope.clause))
        return self.graph.wrap("noted", value, note, expr.place)

    def _with(self, expr: Expr, scope: Scope) -> Node:
        replaced = dict(scope.replaced)
        for name, formula in zip(expr.value, expr.args[1:], strict=True):
            value = self.replacement(name, self.compile(formula, scope), formula.place)
            if value.op != "constant" or value.type is not FLAG:
                value = self.graph.wrap("step", value, Named(name), formula.place)
                value.words = None
            replaced[name] = value
        parameters = {name: node for name, node in scope.parameters.items() if name not in expr.value}
        return self.compile(expr.args[0], scope._replace(parameters=parameters, replaced=replaced))

    def _refuse(self, expr: Expr, scope: Scope) -> Node:
        text, *supply = expr.args
        return self.saying(text, Status(expr.value), supply[0] if supply else None, scope)

    def _in(self, expr: Expr, scope: Scope) -> Node:
        value, members = self.compile(expr.args[0], scope), expr.args[1].args
        if expr.args[1].op != "collection":
            raise expr.args[1].place.unexpected(expr.args[1].op)
        if members[0].op == "number":
            tests = [self.graph.operate("==", (value, self.compile(m, scope)), m.place) for m in members]
            return self.graph.logic("or", tests, expr.place)
        for member in members:
            if member.op == "word":
                self.graph.expect_words(value, frozenset([member.value]), member.place)
        return self.graph.among(value, words_of(self.definitions, members), expr.place)

    def _logic(self, expr: Expr, scope: Scope) -> Node:
        return self.graph.logic(expr.op, [self.compile(arg, scope) for arg in expr.args], expr.place)


_FORMS: dict[str, Callable[[Compiler, Expr, Scope], Node]] = {
    "number": lambda self, expr, _: self.graph.number(expr.value[0], expr.value[1], expr.place),
    "word": lambda self, expr, _: self.graph.word(expr.value, expr.place),
    "flag": lambda self, expr, _: self.graph.flag(expr.value, expr.place),
    "name": Compiler._name,
    "call": Compiler._call,
    "field": Compiler._field,
    "choice": Compiler._choice,
    "noted": Compiler._noted,
    "with": Compiler._with,
    "refuse": Compiler._refuse,
    "in": Compiler._in,
    **dict.fromkeys(("and", "or", "not"), Compiler._logic),
}
