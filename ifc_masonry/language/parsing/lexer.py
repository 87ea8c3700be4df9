"""Splits a rule file into tokens. One regular expression does it several times as fast as lark's lexer."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from lark import Token
from lark.lexer import Lexer

from ifc_masonry.language.parsing.syntax import TOO_DEEP, Place
from ifc_masonry.units.dimensions import UNITS

DEEPEST_BRACKETS = 40

_NAME = r"[^\W\d]\w*"
_UNIT = "|".join(re.escape(unit) for unit in sorted(UNITS, key=len, reverse=True))
_TOKEN = re.compile(
    rf"""\s*(?:
      (?P<NAME>{_NAME}(?:\.\w+)*)
    | (?P<NUMBER>[0-9]+(?:\.[0-9]+)?(?:e[+-]?[0-9]+)?(?:[ ]*(?:{_UNIT})(?!\w))?)
    | (?P<TEXT>"[^"]*")
    | (?P<FIELD>\.{_NAME})
    | (?P<COMMENT>\#.*)
    | (?P<SIGN>->|[<>=!]=|\S)
    )""",
    re.VERBOSE,
)


class RuleText(NamedTuple):
    file: str
    text: str
    is_formula: bool


class RuleLexer(Lexer):
    def __init__(self, configuration: Any) -> None:
        self.fixed = {terminal.pattern.value: terminal.name for terminal in configuration.terminals}

    def lex(self, source: RuleText) -> Iterator[Token]:  # type: ignore[override]
        file, text, is_formula = source
        if is_formula:
            yield Token("FORMULA", "")
        depth = 0
        for line, content in enumerate(text.split("\n"), 1):
            for found in _TOKEN.finditer(content.rstrip()):
                group = found.lastgroup or ""
                if group == "COMMENT":
                    break
                written, place = found[group], Place(file, line, found.start(group) + 1)
                kind = self.fixed.get(written, group)
                if group == "SIGN":
                    depth += (written == "(") - (written == ")")
                    if depth > DEEPEST_BRACKETS:
                        raise place.error(TOO_DEEP)
                yield Lexeme(kind, written, place)  # type: ignore[misc]


class Lexeme:
    """What lark's parser needs of a token, at a fraction of the cost of making one."""

    __slots__ = ("place", "type", "value")
    start_pos = line = column = end_line = end_column = end_pos = 0

    def __init__(self, kind: str, value: str, place: Place) -> None:
        self.type = kind
        self.value = value
        self.place = place
