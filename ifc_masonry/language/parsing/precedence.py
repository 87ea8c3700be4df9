"""Turns a run of operands and signs into a tree. The order of operations is Python's."""

from typing import Any, NamedTuple

from ifc_masonry.language.parsing.syntax import Expr, Place
from ifc_masonry.text.messages import msg

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")

_BINDING = {
    "else": 0,
    "if": 1,
    "or": 2,
    "and": 3,
    "not": 4,
    **dict.fromkeys((*COMPARISONS, "in", "not in"), 5),
    **dict.fromkeys("+-", 6),
    **dict.fromkeys("*/", 7),
    "neg": 8,
    "^": 9,
}


class Sign(NamedTuple):
    text: str
    place: Place


def arrange(run: list[Any]) -> Expr:
    """The tree of a `run`, which holds operands and signs in lists within lists."""
    pending: list[Any] = []
    while run:
        item = run.pop()
        if type(item) is list:
            run += item
        else:
            pending.append(item)
    formula = _take(pending, _BINDING["if"])
    if pending:
        raise pending[-1].place.unexpected(pending[-1].text)
    return formula


def _take(pending: list[Any], weakest: int) -> Expr:
    """Takes from the end of `pending` for as long as the signs bind at least so tightly."""
    first = pending.pop()
    left: Expr = first
    if type(first) is Sign:
        left = Expr(first.text, (_take(pending, _BINDING[first.text]),), None, first.place)
    compared: Expr | None = None
    while pending and (binding := _BINDING[pending[-1].text]) >= weakest:
        sign, place = pending.pop()
        right = _take(pending, binding if sign == "^" else binding + 1)
        if sign == "if":
            if not pending or pending.pop().text != "else":
                raise place.error(msg("{name} needs its {part}.", name="if", part="else"))
            left = Expr("choice", (right, left, _take(pending, binding)), None, place)
        elif sign == "not in":
            left = Expr("not", (Expr("in", (left, right), None, place),), None, place)
        elif compared and sign in COMPARISONS:
            left = Expr("and", (left, Expr(sign, (compared, right), None, place)), None, place)
        else:
            left = Expr(sign, (left, right), None, place)
        compared = right if sign in COMPARISONS else None
    return left
