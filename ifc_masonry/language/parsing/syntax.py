"""Rule files as they are written, before names and dimensions are looked at."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ifc_masonry.errors import InputError
from ifc_masonry.text.messages import Message, msg

TOO_DEEP = msg("This is nested too deeply. Split it into simpler formulas.")


class Place(NamedTuple):
    """A position in a rule file. Lines and columns count from 1."""

    file: str
    line: int
    column: int

    def error(self, problem: Message) -> InputError:
        return InputError(
            msg(
                "{file}, line {line}, column {column}: {problem}",
                file=self.file,
                line=self.line,
                column=self.column,
                problem=problem,
            )
        )

    def unexpected(self, text: str) -> InputError:
        return self.error(msg("{text} is not expected here.", text=text))


class Expr(NamedTuple):
    """A formula as it is written: an operation on the formulas in `args`."""

    op: str
    """An operator, or one of: number, word, flag, name, call, field, choice, noted, with, refuse."""
    args: tuple["Expr", ...]
    value: Any
    place: Place


class Note(NamedTuple):
    """The clause that a statement or branch cites, and its caveat."""

    clause: str = ""
    caveat: Message | None = None


Cite = Callable[[Note, Place], Note]
"""Puts a citation into the numbering of the edition that is being loaded."""


def as_written(note: Note, place: Place) -> Note:
    return note


@dataclass(frozen=True, kw_only=True, eq=False)
class Statement:
    """A named entry of a rule or table file."""

    name: str
    place: Place
    note: Note = field(default_factory=Note)
    override: bool = False
    inherited: bool = False
    cite: Cite = as_written

    def cited(self, note: Note) -> Note:
        return self.cite(note, self.place) if note.clause else note


@dataclass(frozen=True, kw_only=True, eq=False)
class Input(Statement):
    """An `input` statement: a value that subjects supply."""

    type: tuple[Expr, ...]
    """A type's name, or words and sets of words."""
    unit: str | None
    default: Expr | None
    quiet: bool
    rival: tuple[Expr, Expr] | None
    """Another value that is plausible if none is given, and the condition under which it is."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Words(Statement):
    """A `words` statement: a named set of words."""

    members: tuple[Expr, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class Let(Statement):
    """A `let` statement: a named formula."""

    parameters: tuple[str, ...]
    unit: str | None
    body: Expr


class Each(NamedTuple):
    """An `each` line: the values of a name for which a rule is repeated."""

    name: str
    options: tuple[tuple[Expr, str | None], ...]
    """Each value, with its label."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Rule(Statement):
    """A check, or a statement that says something of a subject."""

    verb: str
    """`check`, `out_of_scope`, `incomplete` or `drawing`."""
    kinds: tuple[str, ...]
    text: Expr
    """The title, or what it says."""
    each: tuple[Each, ...] = ()
    when: Expr | None = None
    require: Expr | None = None
    unit: str | None = None
    figure: Expr | None = None
    supply: Expr | None = None
