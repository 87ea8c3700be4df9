"""From the text of a rule file to its statements."""

import re
from collections.abc import Sequence
from contextvars import ContextVar
from dataclasses import replace
from functools import cache
from math import isfinite
from pathlib import Path
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken

from ifc_masonry.language.parsing.precedence import Sign, arrange
from ifc_masonry.language.parsing.syntax import (
    TOO_DEEP,
    Each,
    Expr,
    Input,
    Let,
    Note,
    Place,
    Rule,
    Statement,
    Words,
)
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.units.dimensions import UNITS

DEEPEST_BRACKETS = 40

_FILE: ContextVar[str] = ContextVar("file")
"""The name of the file that is being parsed, which lark's tokens do not carry."""
_NUMBER = re.compile(r"([0-9.]+(?:e[+-]?[0-9]+)?) *(.*)")
_PARTS = {
    "check": {"title", "require", "when", "unit", "figure"},
    "incomplete": {"say", "when", "supply"},
    "out_of_scope": {"say", "when"},
    "drawing": {"say", "when"},
}
_NEEDED = ("title", "require", "say")


def parse(text: str, file: str) -> tuple[Statement, ...]:
    """The statements of a rule file, in their order. `file` names it in errors."""
    statements: tuple[Statement, ...] = _parse(text, file, start="file")
    return statements


def parse_formula(text: str, file: str) -> Expr:
    formula: Expr = _parse(text, file, start="expr")
    return formula


def _parse(text: str, file: str, start: str) -> Any:
    _FILE.set(file)
    parser, depth = _parser().parse_interactive(text, start), 0
    try:
        for token in parser.iter_parse():
            depth += (token == "(") - (token == ")")
            if depth > DEEPEST_BRACKETS:
                raise _place(token).error(TOO_DEEP)
        return parser.feed_token(Token("$END", ""))
    except UnexpectedCharacters as error:
        raise Place(file, error.line, error.column).unexpected(error.char) from None
    except UnexpectedToken as error:
        if error.token.type != "$END":
            raise _place(error.token).unexpected(error.token.value) from None
        lines = text.rstrip().split("\n")
        raise Place(file, len(lines), len(lines[-1]) + 1).error(msg("The text ends too soon.")) from None
    except RecursionError:
        raise Place(file, 1, 1).error(TOO_DEEP) from None


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    units = "|".join(sorted(UNITS, key=len, reverse=True)).replace("/", r"\/")
    grammar += rf"UNIT: / *({units})(?!\w)/"
    return Lark(grammar, parser="lalr", lexer="basic", start=["file", "expr"], transformer=_Builder())


def _place(token: Token) -> Place:
    return Place(_FILE.get(), token.line or 1, token.column or 1)


class _Part(NamedTuple):
    keyword: Token
    content: Any


def _merge(notes: Sequence[Note]) -> Note:
    clause = ", ".join(note.clause for note in notes if note.clause)
    caveat = " ".join(note.caveat.template for note in notes if note.caveat)
    return Note(clause, Message(caveat) if caveat else None)


def _noted(value: Expr, note: Note) -> Expr:
    return Expr("noted", (value,), note, value.place) if any(note) else value


def _field(record: Expr, field: Token | None) -> Expr:
    return Expr("field", (record,), field.value[1:], _place(field)) if field else record


def _plain(name: Token) -> str:
    if "." in name.value:
        raise _place(name).unexpected(name.value)
    return str(name.value)


class _Builder(Transformer[Any, Any]):
    """Each method gets the children of the grammar's rule of that name."""

    file = kinds = members = default = rival = binding = bindings = tuple
    parameters = body = branch = otherwise = verb = tuple

    def override(self, children: list[Statement]) -> Statement:
        return replace(children[0], override=True)

    def input(self, children: list[Any]) -> Input:
        name, members, unit, default, rival, note = children
        value, quiet = default or (None, None)
        return Input(
            name=_plain(name),
            place=_place(name),
            note=note,
            type=members,
            unit=unit,
            default=value,
            quiet=bool(quiet),
            rival=rival,
        )

    def words(self, children: list[Any]) -> Words:
        name, members, note = children
        return Words(name=_plain(name), place=_place(name), note=note, members=members)

    def let(self, children: list[Any]) -> Let:
        name, parameters, unit, before, (body, after) = children
        names = tuple(map(_plain, parameters or ()))
        note = _merge([before, after])
        return Let(name=_plain(name), place=_place(name), note=note, parameters=names, unit=unit, body=body)

    def branches(self, children: list[Any]) -> tuple[Expr, Note]:
        *branches, otherwise = children
        args = [part for condition, value, note in branches for part in (condition, _noted(value, note))]
        if otherwise:
            args.append(_noted(*otherwise))
        return Expr("choice", tuple(args), None, args[0].place), Note()

    def notes(self, children: list[Note]) -> Note:
        return children[0] if len(children) == 1 else _merge(children)

    def clause(self, children: list[Token]) -> Note:
        return Note(children[0].value[1:-1])

    def caveat(self, children: list[Token]) -> Note:
        return Note(caveat=Message(children[0].value[1:-1]))

    def unit_name(self, children: list[Token]) -> str:
        unit = "".join(child.value for child in children)
        if unit not in UNITS:
            known = " ".join(UNITS)
            raise _place(children[0]).error(
                msg("{text} is not a unit. Use one of: {known}.", text=unit, known=known)
            )
        return unit

    def rule(self, children: list[Any]) -> Rule:
        (verb,), name, kinds, *rest = children
        parts: dict[str, Any] = {}
        for keyword, content in (part for part in rest if isinstance(part, _Part)):
            if keyword.value in parts or keyword.value not in _PARTS[verb.value]:
                raise _place(keyword).unexpected(keyword.value)
            parts[keyword.value] = content
        note = _merge([part for part in rest if isinstance(part, Note)])
        lacking = [part for part in _NEEDED if part in _PARTS[verb.value] and part not in parts]
        if lacking or not note.clause:
            part = lacking[0] if lacking else '@ "…"'
            raise _place(name).error(msg("{name} needs its {part}.", name=name.value, part=part))
        text = parts.pop("title", None) or parts.pop("say")
        if text.op != "word":
            raise text.place.error(msg("A text in quotes is expected here."))
        return Rule(
            name=name.value,
            place=_place(name),
            note=note,
            verb=verb.value,
            kinds=tuple(dict.fromkeys(kind.value for kind in kinds)),
            text=text,
            each=tuple(part for part in rest if isinstance(part, Each)),
            **parts,
        )

    def part(self, children: list[Any]) -> _Part:
        return _Part(keyword=children[0], content=children[1])

    def each(self, children: list[Any]) -> Each:
        return Each(_plain(children[0]), tuple(children[1:]))

    def option(self, children: list[Any]) -> tuple[Expr, str | None]:
        return children[0], children[1].value[1:-1] if children[1] else None

    def expr(self, children: list[Any]) -> Expr:
        *run, bindings = children
        formula = arrange(run)
        if not bindings:
            return formula
        names, values = zip(*bindings, strict=True)
        return Expr("with", (formula, *values), tuple(map(_plain, names)), _place(names[0]))

    def infix(self, children: list[Any]) -> list[Any]:
        return [Sign(children[0].value, _place(children[0])), children[1]]

    def not_in(self, children: list[Any]) -> list[Any]:
        return [Sign("not in", _place(children[0])), children[2]]

    def prefix(self, children: list[Any]) -> list[Any]:
        return [Sign("neg" if children[0].value == "-" else "not", _place(children[0])), children[1]]

    def collection(self, children: list[tuple[Expr, ...]]) -> Expr:
        return Expr("collection", children[0], None, children[0][0].place)

    def named_collection(self, children: list[Token]) -> Expr:
        return self.collection([(self.name(children),)])

    def number(self, children: list[Token]) -> Expr:
        ((digits, unit),) = _NUMBER.findall(children[0].value)
        if not isfinite(float(digits)):
            raise _place(children[0]).unexpected(digits)
        return Expr("number", (), (float(digits), unit), _place(children[0]))

    def word(self, children: list[Token]) -> Expr:
        return Expr("word", (), children[0].value[1:-1], _place(children[0]))

    def flag(self, children: list[Token]) -> Expr:
        return Expr("flag", (), children[0].value == "true", _place(children[0]))

    def name(self, children: list[Token]) -> Expr:
        name, _, field = children[0].value.partition(".")
        found = Expr("name", (), name, _place(children[0]))
        return Expr("field", (found,), field, found.place) if field else found

    def call(self, children: list[Any]) -> Expr:
        name, *args, field = children
        return _field(Expr("call", tuple(args), name.value, _place(name)), field)

    def bracketed(self, children: list[Any]) -> Expr:
        return _field(record=children[0], field=children[1])

    def refuse(self, children: list[Any]) -> Expr:
        verb, text, supply = children
        args = (self.word([text]), *([self.name([supply])] if supply else []))
        return Expr("refuse", args, verb.value, _place(verb))
