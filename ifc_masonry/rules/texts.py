"""An edition's texts, for the translators' catalogues."""

from collections.abc import Iterator

from ifc_masonry.inputs.catalogue import by_key
from ifc_masonry.language.compiling.nodes import Node
from ifc_masonry.language.compiling.operators import BUILT_IN
from ifc_masonry.language.functions import FLAG, WORD
from ifc_masonry.rules.coverage import coverage
from ifc_masonry.rules.edition import Edition
from ifc_masonry.text import terms
from ifc_masonry.text.messages import Message, Term


def texts(edition: Edition) -> list[str]:
    """Every template that its rules, limits and coverage can show to a user, each once."""
    program = edition.program
    messages: list[Message | None] = [edition.title, *edition.limits]
    for rule in program.rules.values():
        messages += rule.title, rule.note.caveat
        messages += (label for variant in rule.variants for label in variant.labels)
    for node in sorted(program.reachable(), key=lambda node: node.id):
        messages += _messages(node)
    messages += (clause.reason for clause in coverage(edition))
    templates = (template for message in messages if message for template in _templates(message))
    return list(dict.fromkeys(templates))


def symbols(edition: Edition) -> list[tuple[str, str]]:
    """Each name that a calculation can print, with the suffix that may be added to it."""
    program = edition.program
    nodes = program.reachable(rule for rule in program.rules.values() if rule.verb == "check")
    named = (node for node in nodes if node.op in ("step", "input", "given") and not _written_out(node))
    found = {(node.data.name, node.data.suffix if node.op == "step" else "") for node in named}
    return sorted({*found, ("limit", "")})  # the step that carries a check's own caveat


def _written_out(node: Node) -> bool:
    """A condition that cites nothing is printed in place of its name."""
    if node.op != "step" or node.type is not FLAG or node.data.note.clause or node.data.note.caveat:
        return False
    pending = list(node.args)
    while pending:
        part = pending.pop()
        if part.op in ("noted", "choice", "table", "call", "field"):
            return False
        pending += () if part.op in ("step", "input") else part.args
    return True


def vocabulary(edition: Edition) -> list[Term]:
    """Its functions, the axes of its tables, and its own words. A property's choices have their texts."""
    found: set[Term] = set()
    words: set[str] = set()
    for node in edition.program.reachable():
        if node.op == "given" or node.op in BUILT_IN.keys() - {"abs", "sqrt"}:  # those two are signs
            found.add(terms.function(node.op))
        elif node.op == "table":
            found.update(terms.name(axis.name) for axis in node.data.table.axes)
        if node.type is WORD:
            words.update(node.words or ())
        words.update(node.data if node.op == "in" else ())
    properties = by_key()
    words -= {word for key in properties.keys() & edition.program.inputs for word in properties[key].choices}
    found.update(terms.word(word) for word in words if word.islower() and word[0].isalpha())
    return sorted(found, key=lambda term: term.keys)


def _messages(node: Node) -> list[Message | None]:
    if node.op in ("step", "input"):
        return [node.data.note.caveat]
    if node.op == "table":
        table = node.data.table
        return [table.note.caveat, table.cure, node.data.source.caveat]
    if node.op == "refuse":
        return [Message(node.data.template)]
    return [node.data.caveat] if node.op == "noted" else []


def _templates(message: Message) -> Iterator[str]:
    yield message.template
    for _, value in message.values:
        if isinstance(value, Message):
            yield from _templates(value)
