"""Formulas as plain text, and the rules for brackets and symbols that every typesetter shares."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby

from ifc_masonry.inputs import catalogue
from ifc_masonry.reports import labels
from ifc_masonry.result.formula import Apply, Formula, Number, Step, Symbol, Word
from ifc_masonry.text import terms
from ifc_masonry.text.messages import Message, Term, msg
from ifc_masonry.text.translation import Translator

_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=", "in")
_LEVELS = (("or",), ("and",), ("not",), _COMPARISONS, ("+", "-"), ("*", "/"), ("neg",), ("^",))
_PRECEDENCE = {operator: level for level, operators in enumerate(_LEVELS) for operator in operators}
_ATOM = len(_LEVELS)
_SIGNS = {"*": "·", "-": "−", "neg": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "in": "∈"}
_WORDS = {"and": msg("and"), "or": msg("or"), "not": msg("not")}
_TRUTH = {"true": msg("yes"), "false": msg("no")}
_WORDY = re.compile("in|[a-z]{3,}")
"""A subscript that is translated. A shorter one is the norm's own in every language."""


def _greek() -> dict[str, str]:
    names = {
        unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
        for letter in "αβγδεζηθικλμνξπρστυφχψω"
    }
    names["eps"] = "ε"
    return names | {name.capitalize(): letter.upper() for name, letter in names.items()}


GREEK = _greek()
"""The Greek letters by name: `phi` is `φ`, and `Delta` is `Δ`."""


def is_operator(name: str) -> bool:
    """Whether a name is an operator's, and not a function's or a table's."""
    return name in _PRECEDENCE


def sign(operator: str) -> Message:
    return _WORDS.get(operator) or labels.verbatim(_SIGNS.get(operator, operator))


def symbol_parts(name: str) -> tuple[str, str]:
    """The letter and its subscript: `phi_1` is φ and 1. A name in words, `unit_grade`, has no subscript."""
    head, *tail = name.split("_")
    letter = GREEK.get(head, head)
    if len(letter) > 2 or not letter:
        return name, ""
    return letter, ",".join(GREEK.get(part, part) for part in tail)


def symbol(name: str, t: Translator) -> tuple[str, str]:
    """The letter and subscript in the reader's language. A property goes by its translated label."""
    if (known := catalogue.by_key().get(name)) and (label := t.catalogue.get(known.label)):
        return label, ""
    parts = name.split("_")
    # What follows a name in words tells it from its fellows: `kern_share_out`.
    for end in range(len(parts), 0, -1):
        if text := t.known(terms.name("_".join(parts[:end]))):
            base, *own = text.split("_")
            return base, ",".join((*own, *_subscripts(parts[end:], t)))
    base, index = symbol_parts(name)
    return base, index and ",".join(_subscripts(parts[1:], t))


def _subscripts(parts: list[str], t: Translator) -> Iterator[str]:
    """Words that the catalogue has as one, such as `off_centre`, are not taken apart."""
    while parts:
        runs = ((end, t.known(terms.subscript("_".join(parts[:end])))) for end in range(len(parts), 0, -1))
        end, text = next((run for run in runs if run[1]), (1, None))
        yield text or GREEK.get(parts[0], parts[0])
        parts = parts[end:]


def symbol_terms(name: str) -> Iterator[Term]:
    """What a catalogue needs to translate a symbol, or a suffix such as `_out`."""
    head, *tail = name.split("_")
    if name in catalogue.by_key():
        return
    if head not in GREEK and (len(head) > 2 or re.fullmatch("[a-z]{2}", head)):
        yield terms.name(name)
        return
    for wordy, run in groupby(tail, lambda part: bool(_WORDY.fullmatch(part)) and part not in GREEK):
        if wordy:
            yield terms.subscript("_".join(run))


def word(value: Word) -> Message:
    """A word as it is printed. A choice, in lower case, is translated; a grade is not."""
    if value.text.islower():
        return _TRUTH.get(value.text) or Term(value.text.replace("_", " "), keys=terms.word(value.text).keys)
    return labels.verbatim(value.text)


def needs_brackets(parent: Apply, index: int, *, stacked: bool = False) -> bool:
    """Whether an operand must be bracketed. With `stacked`, a fraction has a bar and a power is raised."""
    operator, child = parent.operator, parent.operands[index]
    if not is_operator(operator) or (stacked and (operator == "/" or (operator == "^" and index > 0))):
        return False
    outer, inner = _PRECEDENCE[operator], _precedence(child)
    follows = index > 0 or operator == "neg"
    if operator == "^":
        return inner < _ATOM or (isinstance(child, Number) and bool(child.unit))
    if follows and outer > _PRECEDENCE["<"] and _starts_with_minus(child):
        return True
    if isinstance(child, Apply) and child.operator == "/" and operator == "*":
        # a / b · c is read by some as a / (b · c).
        return not stacked and index < len(parent.operands) - 1
    if inner != outer:
        return inner < outer
    return operator in _COMPARISONS or (follows and operator in ("-", "/"))


def is_phrase(formula: Formula, t: Translator) -> bool:
    """Whether a symbol prints as several words, which need brackets under a power."""
    return isinstance(formula, Symbol) and " " in plain(formula, t)


def _precedence(formula: Formula) -> int:
    if isinstance(formula, Apply):
        return _PRECEDENCE.get(formula.operator, _ATOM)
    return _PRECEDENCE["neg"] if _starts_with_minus(formula) else _ATOM


def _starts_with_minus(formula: Formula) -> bool:
    if isinstance(formula, Apply):
        leads = formula.operator in ("+", "-", "*", "/") and _starts_with_minus(formula.operands[0])
        return leads or formula.operator == "neg"
    return isinstance(formula, Number) and formula.value < 0


def plain(formula: Formula, t: Translator) -> str:
    match formula:
        case Symbol(name):
            bare = name.rstrip("′")
            return "_".join(filter(None, symbol(bare, t))) + name.removeprefix(bare)
        case Number(value, unit):
            return re.sub("^-", "−", t(labels.amount(value, unit)))
        case Word():
            return t(word(formula))
        case Apply():
            return _applied(formula, t)


def _applied(formula: Apply, t: Translator) -> str:
    parts = [
        f"({plain(operand, t)})" if needs_brackets(formula, index) else plain(operand, t)
        for index, operand in enumerate(formula.operands)
    ]
    operator = t(sign(formula.operator))
    match formula.operator:
        case "neg":
            return operator + parts[0]
        case "not":
            return f"{operator} {parts[0]}"
        case "abs":
            return f"|{parts[0]}|"
        case "sqrt":
            return f"√({parts[0]})"
        case "^":
            return operator.join([f"({parts[0]})", parts[1]] if is_phrase(formula.operands[0], t) else parts)
        case "in":
            return f"{parts[0]} {operator} {{{t.separator.join(parts[1:])}}}"
        case name if is_operator(name):
            return f" {operator} ".join(parts)
        case name:
            return f"{t(terms.function(name))}({t.separator.join(parts)})"


def plain_step(step: Step, t: Translator) -> str:
    """A step as symbol = formula = numbers = result, without saying anything twice."""
    stages = (Symbol(step.symbol), step.formula, step.substituted, step.value)
    return " = ".join(dict.fromkeys(plain(stage, t) for stage in stages if stage is not None))
