"""Formulas set in two dimensions and broken into lines, as neither MathML nor LibreOffice breaks them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from ifc_masonry.reports import formulas, labels
from ifc_masonry.reports.note import words
from ifc_masonry.reports.note.drawing import text_width
from ifc_masonry.result.formula import Apply, Formula, Number, Step, Symbol, Word
from ifc_masonry.text import terms
from ifc_masonry.text.translation import Translator

_EM = 3.35
"""Millimetres that `text_width` gives a 10 pt formula; mathematical fonts are narrower than it allows."""


@dataclass(frozen=True, slots=True)
class Atom:
    kind: Literal["letter", "number", "text", "operator", "separator"]
    text: str


@dataclass(frozen=True, slots=True)
class Fraction:
    above: "Row"
    below: "Row"


@dataclass(frozen=True, slots=True)
class Script:
    base: "Row"
    script: "Row"
    raised: bool


@dataclass(frozen=True, slots=True)
class Root:
    body: "Row"
    degree: str = ""


@dataclass(frozen=True, slots=True)
class Fenced:
    body: "Row"
    left: str = "("
    right: str = ")"


Node = Atom | Fraction | Script | Root | Fenced
Row = tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Maths:
    """A typeset formula, broken into lines."""

    lines: tuple[Row, ...]


_EQUALS = Atom("operator", "=")


def step_maths(step: Step, t: Translator, width: float) -> Maths:
    """A step as symbol = formula = numbers = result, with nothing said twice, in lines of `width` mm."""
    stages = (Symbol(step.symbol), step.formula, step.substituted, step.value)
    first, *rest = dict.fromkeys(typeset(stage, t) for stage in stages if stage is not None)
    rest = [(_EQUALS, *stage) for stage in rest] or [()]
    return _broken([first + rest[0], *rest[1:]], width)


def formula_maths(formula: Formula, t: Translator, width: float) -> Maths:
    return _broken([typeset(formula, t)], width)


def numeral(value: float, t: Translator, decimals: int | None = None) -> str:
    """A number as text, with a true minus sign."""
    return t(labels.number(value, decimals)).replace("-", "−")


def typeset(formula: Formula, t: Translator) -> Row:
    match formula:
        case Symbol(name) if label := words.property_label(name):
            return (Atom("text", t(label)),)
        case Symbol(name):
            plain = name.rstrip("′")
            letter, index = formulas.symbol(plain, t)
            base: Row = (Atom("letter" if len(letter) <= 2 else "text", letter),)
            base += (Atom("text", name.removeprefix(plain)),) if plain != name else ()
            return (Script(base, (Atom("text", index),), raised=False),) if index else base
        case Number(value, unit):
            digits = Atom("number", numeral(value, t))
            return (digits, Atom("text", "\u00a0" + t(labels.unit(unit)))) if unit else (digits,)
        case Word():
            return (Atom("text", t(formulas.word(formula))),)
        case Apply("neg", (Number(value, unit),)) if value > 0:
            return typeset(Number(-value, unit), t)
        case Apply():
            return _applied(formula, t)


def _applied(formula: Apply, t: Translator) -> Row:
    parts = [typeset(operand, t) for operand in formula.operands]
    parts = [
        _fenced(part) if formulas.needs_brackets(formula, index, stacked=True) else part
        for index, part in enumerate(parts)
    ]
    sign, comma = t(formulas.sign(formula.operator)), Atom("separator", t.separator.replace(" ", "\u00a0"))
    match formula.operator:
        case "/":
            return (Fraction(_one_bar(parts[0]), _one_bar(parts[1])),)
        case "^":
            base = _fenced(parts[0]) if formulas.is_phrase(formula.operands[0], t) else parts[0]
            return (*base[:-1], Script(base[-1:], parts[1], raised=True))
        case "sqrt":
            return (Root(parts[0]),)
        case "cbrt":
            return (Root(parts[0], "3"),)
        case "abs":
            return _fenced(parts[0], "|", "|")
        case "neg":
            return (Atom("text", sign), *parts[0])
        case "not":
            return (Atom("text", f"{sign}\u00a0"), *parts[0])
        case "and" | "or":
            return _joined(parts, Atom("separator", f"\u00a0{sign}\u00a0"))
        case "in":
            return (*parts[0], Atom("operator", sign), *_fenced(_joined(parts[1:], comma)))
        case name if formulas.is_operator(name):
            return _joined(parts, Atom("operator", sign))
        case name:
            called = Atom("letter" if len(name) == 1 else "text", t(terms.function(name)))
            return (called, *_fenced(_joined(parts, comma)))


def _one_bar(part: Row) -> Row:
    """A part of a fraction, bracketed if it is a fraction itself, so that the main bar is plain."""
    return (Fenced(part),) if len(part) == 1 and isinstance(part[0], Fraction) else part


def _fenced(body: Row, left: str = "(", right: str = ")") -> Row:
    """The body in brackets, which stretch only round what is tall: LibreOffice draws those as hairs."""
    if any(isinstance(node, Fraction | Root | Fenced) for node in body):
        return (Fenced(body, left, right),)
    return (Atom("text", left), *body, Atom("text", right))


def _joined(parts: Iterable[Row], between: Atom) -> Row:
    return tuple(node for part in parts for node in (between, *part))[1:]


def row_width(row: Row) -> float:
    return sum(map(_width, row))


def _width(node: Node) -> float:
    match node:
        case Atom(kind, text):
            return _EM * (1.3 if kind == "operator" else text_width(text))
        case Fraction(above, below):
            return max(row_width(above), row_width(below)) + 0.4 * _EM
        case Script(base, script):
            return row_width(base) + 0.75 * row_width(script)
        case Root(body) | Fenced(body):
            return row_width(body) + 1.2 * _EM


def _broken(stages: list[Row], width: float) -> Maths:
    """Break between stages where that is enough, and inside one only if it is longer than a line."""
    lines: list[Row] = []
    for stage in stages:
        whole = row_width(stage) <= width
        for piece in [stage] if whole else _pieces(_unfolded(stage, 0.85 * width)):
            if lines and row_width(lines[-1] + piece) <= width:
                lines[-1] += piece
            else:
                lines.append(piece)
    return Maths(tuple(lines))


def _pieces(row: Row) -> Iterator[Row]:
    """The row cut wherever a line may end: before an operator or after a separator."""
    piece: Row = ()
    for node in row:
        if piece and isinstance(node, Atom) and node.kind == "operator":
            yield piece
            piece = ()
        piece += (node,)
        if isinstance(node, Atom) and node.kind == "separator":
            yield piece
            piece = ()
    if piece:
        yield piece


def _unfolded(row: Row, width: float) -> Row:
    """The same formula, with whatever is too wide to stay whole written along the line."""
    return tuple(part for node in row for part in (_along(node, width) if _width(node) > width else (node,)))


def _along(node: Node, width: float) -> Row:
    def bracketed(row: Row, left: str = "(", right: str = ")") -> Row:
        return (Atom("text", left), *_unfolded(row, width), Atom("text", right))

    match node:
        case Fenced(body, left, right):
            return bracketed(body, left, right)
        case Fraction(above, below):
            return (*bracketed(above), Atom("operator", "/"), *bracketed(below))
        case Root(body, degree):
            return (Atom("text", "∛" if degree else "√"), *bracketed(body))
        case Script(base, script, raised):
            *before, last = _unfolded(base, 0.7 * width)
            return (*before, Script((last,), script, raised))
        case Atom():
            return (node,)
