"""What a program's names stand for."""

from collections.abc import Iterable, Mapping, Sequence

from ifc_masonry.errors import InputError
from ifc_masonry.language.compiling.display import TYPES
from ifc_masonry.language.compiling.nodes import DeclaredInput
from ifc_masonry.language.compiling.operators import BUILT_IN
from ifc_masonry.language.functions import WORD, AnyFunction, Type
from ifc_masonry.language.parsing.syntax import Expr, Input, Let, Note, Place, Statement, Words
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.spelling import closest

RESERVED = frozenset([*BUILT_IN, "given", "number_in", "pi"])

Definitions = Mapping[str, Statement]


def not_known(name: str, known: Iterable[str]) -> Message:
    """The message for an unknown name, with the likeliest of the known ones."""
    if guess := closest(name, sorted(known)):
        return msg('"{name}" is not known. Did you mean "{guess}"?', name=name, guess=guess)
    return msg('"{name}" is not known.', name=name)


def circle_of(names: Iterable[str]) -> Message:
    return msg("These depend on each other in a circle: {names}.", names=" → ".join(names))


def miscounted(name: str, count: int, place: Place) -> InputError:
    return place.error(msg("The number of arguments of {name} is {count}.", name=name, count=count))


def value_named(definitions: Definitions, name: str) -> Input | Let | None:
    """The input, or the formula with no parameters, that has this name."""
    found = definitions.get(name)
    return found if isinstance(found, Input) or (isinstance(found, Let) and not found.parameters) else None


def input_named(definitions: Definitions, expr: Expr) -> Input:
    found = definitions.get(expr.value) if expr.op == "name" else None
    if not isinstance(found, Input):
        raise expr.place.error(msg("The name of an input is expected here."))
    return found


def words_of(
    definitions: Definitions, members: Sequence[Expr], within: tuple[str, ...] = ()
) -> frozenset[str]:
    """All the words among `members`, with named sets written out."""
    words: set[str] = set()
    for member in members:
        found = definitions.get(member.value) if member.op == "name" else None
        if member.op == "word":
            words.add(member.value)
        elif not isinstance(found, Words):
            sets = [name for name, other in definitions.items() if isinstance(other, Words)]
            raise member.place.error(not_known(str(member.value), [*sets, *TYPES]))
        elif found.name in within:
            raise member.place.error(circle_of([*within, found.name]))
        else:
            words |= words_of(definitions, found.members, (*within, found.name))
    return frozenset(words)


def declaration_of(definitions: Definitions, found: Input) -> DeclaredInput:
    first = found.type[0]
    named: Type | None = TYPES.get(first.value) if len(found.type) == 1 and first.op == "name" else None
    words = None if named else words_of(definitions, found.type)
    # An inherited input shows its clause only with its default, so the others need no renumbering.
    note = found.cited(found.note) if not found.inherited or found.default else Note()
    return DeclaredInput(
        name=found.name, type=named or WORD, words=words, unit=found.unit, quiet=found.quiet, note=note
    )


def check_names(definitions: Definitions, functions: Mapping[str, AnyFunction], found: Let) -> None:
    """Refuses an unknown name in a formula with parameters, even if nothing calls it."""
    known = (found.parameters, definitions, functions, RESERVED)
    pending = [found.body]
    while pending:
        expr = pending.pop()
        pending += expr.args
        if expr.op in ("name", "call") and not any(expr.value in names for names in known):
            raise expr.place.error(not_known(expr.value, [name for names in known for name in names]))
