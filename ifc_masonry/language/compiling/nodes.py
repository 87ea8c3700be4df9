"""Rules once they are checked: a graph in which each distinct formula stands once."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Any, NamedTuple

from ifc_masonry.language.functions import Type
from ifc_masonry.language.parsing.syntax import Note
from ifc_masonry.model.status import Status
from ifc_masonry.text.messages import Message

NodeType = Type | Mapping[str, Type] | None
"""A mapping for a function's named results; None for what never has a value, and so fits anywhere."""


class Node:
    """One operation. `op` is an operator or built-in function, or one of these, each with its `data`:

    `constant` (Constant), `input` and `given` (DeclaredInput; an input's argument is its default),
    `step` (Named), `noted` (Note), `choice` (conditions and values in turn, then the last value),
    `in` (the words), `table` (Lookup), `call` (Function), `field` (its name), `refuse` (Saying),
    `unknown` (a flag with no value).
    """

    def __init__(self, id: int, op: str, args: tuple["Node", ...], data: Any, type: NodeType) -> None:
        self.id = id
        """Its place in the graph, which is after that of each argument."""
        self.op = op
        self.args = args
        self.data = data
        self.type = type
        self.words: frozenset[str] | None = None
        """All that a word can be, where that is known."""
        self.owner = ""
        """The statement in which it was first met."""
        self.inputs: int = reduce(or_, (arg.inputs for arg in args), 0)
        """A bit for each input beneath it."""
        self.calls: bool = op == "call" or any(arg.calls for arg in args)
        """Whether Python is called beneath it, which makes it worth working out for the needed rows only."""
        self.depth: int = 1 + max((arg.depth for arg in args), default=0)


class Constant(NamedTuple):
    """A number, flag or word that is written in a rule."""

    value: float | bool | str
    """The value as it is written, in `unit`."""
    unit: str = ""


class DeclaredInput(NamedTuple):
    """An input with its type resolved. `words` are all that it can be, where they are listed."""

    name: str
    type: Type
    words: frozenset[str] | None
    unit: str | None
    quiet: bool
    note: Note


class Rival(NamedTuple):
    """A value that an input may well have where it is not given, other than its default."""

    declared: DeclaredInput
    value: Node
    when: Node


class Named(NamedTuple):
    """The name, unit and citation under which a value is a step of the calculation."""

    name: str
    suffix: str = ""
    """Its word arguments, which tell it from its fellows."""
    unit: str | None = None
    note: Note = Note()


class Saying(NamedTuple):
    """A text whose `{names}` are filled from the arguments of its node."""

    template: str
    names: tuple[str, ...]
    clause: str
    status: Status
    supply: str | None = None


@dataclass(frozen=True, eq=False)
class Variant:
    """A rule under one choice of its `each` values."""

    labels: tuple[Message, ...]
    when: Node
    body: Node
    """What a check requires, or what another rule says."""
    figure: Node | None


@dataclass(frozen=True, eq=False)
class CompiledRule:
    """A rule that is ready to run, with a variant for each choice of its `each` values."""

    name: str
    verb: str
    kinds: tuple[str, ...]
    title: Message
    note: Note
    unit: str
    variants: tuple[Variant, ...]
    inherited: bool

    @property
    def graded(self) -> bool:
        """Whether it weighs a demand against a capacity, and does not just require a condition."""
        return any(sides(variant.body) for variant in self.variants)

    @property
    def forbids(self) -> bool:
        """Whether it requires `false`, and so fails wherever it applies."""
        return all(variant.body.data == Constant(False, "flag") for variant in self.variants)


def sides(condition: Node) -> tuple[Node, Node] | None:
    """The demand and the capacity of an inequality; None for any other condition."""
    if condition.op in ("<", "<="):
        return condition.args[0], condition.args[1]
    if condition.op in (">", ">="):
        return condition.args[1], condition.args[0]
    return None


def compared(condition: Node) -> tuple[Node, Node] | None:
    """The two sides of a comparison, even if it stands under a name of its own."""
    while condition.op in ("step", "noted"):
        condition = condition.args[0]
    return sides(condition)
