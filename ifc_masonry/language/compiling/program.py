"""A set of statements, checked and ready to run."""

import pickle
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import product
from math import prod

from ifc_masonry.errors import InputError
from ifc_masonry.language.compiling.compiler import Compiler, Scope
from ifc_masonry.language.compiling.display import usual_unit
from ifc_masonry.language.compiling.graph import Graph
from ifc_masonry.language.compiling.nodes import CompiledRule, DeclaredInput, Node, Rival, Variant, compared
from ifc_masonry.language.compiling.scope import (
    RESERVED,
    check_names,
    declaration_of,
    not_known,
    value_named,
    words_of,
)
from ifc_masonry.language.functions import FIGURE, FLAG, AnyFunction
from ifc_masonry.language.parsing.parser import parse_formula
from ifc_masonry.language.parsing.syntax import TOO_DEEP, Expr, Input, Let, Place, Rule, Statement, Words
from ifc_masonry.model.status import Status
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.units.dimensions import Dimension

MOST_VARIANTS = 256

Statements = dict[tuple[bool, str], Statement]
"""Statements by whether they are rules, and by name: a rule and a formula may share a name."""


def lay_over(base: Statements, statements: Iterable[Statement]) -> Statements:
    """`base` with these statements added. Only one that is marked `override` may replace another."""
    merged, added = dict(base), set()
    for statement in statements:
        name, place = statement.name, statement.place
        key = (isinstance(statement, Rule), name)
        if name in RESERVED or key in added or (key in merged and not statement.override):
            earlier = merged[key].place.file if key in merged else "ifc-masonry"
            problem = msg(
                "{name} is already defined in {file}. Rename it, or override it.", name=name, file=earlier
            )
            raise place.error(problem)
        if statement.override and key not in base:
            raise place.error(not_known(name, [known for _, known in base]))
        merged[key] = statement
        added.add(key)
    return merged


class Program:
    """The compiled rules and formulas of one edition."""

    def __init__(
        self,
        statements: Statements,
        functions: Iterable[AnyFunction] = (),
        supply: Mapping[str, str] | None = None,
        essential: Collection[str] = (),
        cited_as: str = "",
    ) -> None:
        self.cited_as = cited_as
        """What every citation starts with, where the program runs beside another."""
        self.supply = supply or {}
        """Where users give each input, for those that they can give."""
        self.graph = Graph()
        self.statements = statements
        self._functions = {each.name: each for each in functions}
        self._reads: dict[str, set[str]] = {}
        self.rules = {
            found.name: self._rule(found) for found in statements.values() if isinstance(found, Rule)
        }
        own = {name: self._define(found) for name, found in self.definitions.items() if not found.inherited}
        self.rivals = [self._rival(found, *found.rival) for found in self.inputs.values() if found.rival]
        self._compiler.check_replacements()
        self.names = frozenset(self.definitions)
        self._named = {name: node for name, node in own.items() if node}
        self.kinds = tuple(dict.fromkeys(kind for rule in self.rules.values() for kind in rule.kinds))
        inputs = (node for node in self.graph.nodes if node.op == "input" and not node.args)
        self.essential = {node.data for node in inputs if node.data.name in essential}
        """Inputs that hardly any case can do without."""
        self.quiet_defaults = {
            node.data.name: node.args[0].data
            for node in self.graph.nodes
            if node.op == "input" and node.data.quiet and node.args[0].op == "constant"
        }
        """The constant that each input takes quietly if it is not given."""

    def __getstate__(self) -> dict[str, object]:
        """Packs the statements apart. Checking needs only the nodes, and so a run is 6 % shorter."""
        state = {name: value for name, value in vars(self).items() if name not in ("statements", "_compiler")}
        return state | {"_packed": pickle.dumps(self.statements)}

    @cached_property
    def statements(self) -> Statements:
        return dict(pickle.loads(vars(self)["_packed"]))

    @cached_property
    def _compiler(self) -> Compiler:
        definitions = {name: found for (is_rule, name), found in self.statements.items() if not is_rule}
        return Compiler(definitions, self._functions, self.graph)

    @property
    def definitions(self) -> Mapping[str, Statement]:
        return self._compiler.definitions

    @property
    def inputs(self) -> dict[str, Input]:
        return {name: found for name, found in self.definitions.items() if isinstance(found, Input)}

    def rules_for(self, kind: str) -> list[CompiledRule]:
        return [rule for rule in self.rules.values() if kind in rule.kinds]

    def formula(self, text: str, file: str = "formula") -> Node:
        """The node of a name, or of a whole formula in this program's names."""
        if text in self._named:
            return self._named[text]
        named = Expr("name", (), text, Place(file, 1, 1))
        expr = named if text in self.names else parse_formula(text, file)
        return self._compiler.compile(expr, Scope(Statement(name=text, place=expr.place)))

    def source(self, name: str) -> DeclaredInput:
        if not isinstance(found := self.definitions.get(name), Input):
            raise InputError(not_known(name, list(self.inputs)))
        return declaration_of(self.definitions, found)

    def amended(self, statement: Statement) -> "Program":
        """A copy with one statement replaced. The two share every node that it does not affect."""
        compiler, program = self._compiler, object.__new__(Program)
        if isinstance(statement, Rule):
            affected = [statement]
        else:
            compiler = compiler.amended(statement)
            rules = (found for found in self.statements.values() if isinstance(found, Rule))
            affected = [rule for rule in rules if statement.name in self._reads.get(rule.name, ())]
        vars(program).update(vars(self), _compiler=compiler, _reads={}, _named={})
        program.rules = self.rules | {rule.name: program._rule(rule) for rule in affected}
        return program

    def reachable(self, rules: Iterable[CompiledRule] | None = None) -> Iterator[Node]:
        """The nodes that these rules, or any, can use."""
        variants = [v for rule in (self.rules.values() if rules is None else rules) for v in rule.variants]
        pending = [node for v in variants for node in (v.when, v.body, v.figure) if node]
        seen = set()
        while pending:
            node = pending.pop()
            if node not in seen:
                seen.add(node)
                pending += node.args
                yield node

    def _define(self, found: Statement) -> Node | None:
        if isinstance(found, Words):
            words_of(self.definitions, found.members, (found.name,))
        elif value := value_named(self.definitions, found.name):
            return self._compiler.use(value, (), {}, found.place)
        elif isinstance(found, Let):
            check_names(self.definitions, self._functions, found)
        return None

    def _rival(self, found: Input, value: Expr, when: Expr) -> Rival:
        compiler, scope = self._compiler, Scope(found, "", {}, {})
        return Rival(
            declaration_of(self.definitions, found),
            compiler.replacement(found.name, compiler.compile(value, scope), value.place),
            self.graph.expect(compiler.compile(when, scope), FLAG, when.place),
        )

    def _rule(self, rule: Rule) -> CompiledRule:
        compiler = self._compiler
        self.graph.owner = rule.name
        note = rule.cited(rule.note)
        if prod(len(each.options) for each in rule.each) > MOST_VARIANTS:
            raise rule.place.error(TOO_DEEP)
        compiler.reads = self._reads[rule.name] = set()
        variants = []
        for options in product(*(each.options for each in rule.each)):
            scope = Scope(rule, note.clause)
            for each, (expr, _) in zip(rule.each, options, strict=True):
                scope = self._bind(each.name, expr, scope)
            labels = tuple(Message(label) for _, label in options if label)
            variants.append(self._variant(rule, scope, labels))
        compiler.reads = set()
        unit = rule.unit
        for demand, capacity in filter(None, (compared(variant.body) for variant in variants)):
            if isinstance(type := demand.type or capacity.type, Dimension):
                if unit is None:
                    unit = usual_unit(type)
                elif unit != usual_unit(type):
                    compiler.shown_in(unit or "%", demand, rule.place)
        return CompiledRule(
            name=rule.name,
            verb=rule.verb,
            kinds=rule.kinds,
            title=Message(rule.text.value),
            note=note,
            unit=unit or "",
            variants=tuple(variants),
            inherited=rule.inherited,
        )

    def _bind(self, name: str, expr: Expr, scope: Scope) -> Scope:
        value = self._compiler.compile(expr, scope)
        if value_named(self.definitions, name):
            value = self._compiler.replacement(name, value, expr.place)
            return scope._replace(replaced={**scope.replaced, name: value})
        return scope._replace(parameters={**scope.parameters, name: value})

    def _variant(self, rule: Rule, scope: Scope, labels: tuple[Message, ...]) -> Variant:
        compiler, graph = self._compiler, self.graph
        when = graph.flag(True, rule.place)
        if rule.when:
            when = graph.expect(compiler.compile(rule.when, scope), FLAG, rule.when.place)
        if rule.require:
            body = graph.expect(compiler.compile(rule.require, scope), FLAG, rule.require.place)
        else:
            status = Status.PASS if rule.verb == "drawing" else Status(rule.verb)
            body = compiler.saying(rule.text, status, rule.supply, scope)
        figure = None
        if rule.figure:
            figure = graph.expect(compiler.compile(rule.figure, scope), FIGURE, rule.figure.place)
        return Variant(labels=labels, when=when, body=body, figure=figure)
