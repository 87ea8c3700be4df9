"""A question as lines of plain text, for the terminal and BCF."""

from collections.abc import Iterator, Sequence

from ifc_masonry.model.status import Status
from ifc_masonry.reports.explanation import TextLine
from ifc_masonry.reports.questions import answers, wording
from ifc_masonry.result.elements import Result
from ifc_masonry.result.questions import OpenQuestion, Undecided
from ifc_masonry.text.messages import msg
from ifc_masonry.text.translation import Translator

_LONGEST_ENTRY = 24
"""The most lines of an entry in a shortened summary."""


def question_lines(
    number: int, one: OpenQuestion, result: Result, t: Translator, most: int | None = None
) -> Iterator[TextLine]:
    """The question, its elements, readings and waiting members, and its answer. Lists hold `most` items."""
    yield TextLine(t(wording.numbered(number, one.question)), 1, status=Status.INCOMPLETE)
    for letter, reading in zip(wording.LETTERS, one.question.readings, strict=True):
        answer = answers.assignment(one.question, reading)
        yield TextLine(f"{letter}: {t(reading.text)}{answer and f' ({answer})'}", 3)
    yield TextLine(t(msg("Elements that it is about: {count}", count=len(one.elements))), 2)
    storeys = list(wording.by_storey(one, result).items())
    for storey, names in storeys[:most]:
        yield TextLine(storey_line(storey, names, most and 2 * most), 3)
    yield from _more(storeys, most, t)
    yield TextLine(t(msg("Members that wait for it: {count}", count=len(one.undecided))), 2)
    yield from (TextLine(member_line(member, t), 3) for member in wording.waiting(one)[:most])
    yield from _more(one.undecided, most, t)
    if instruction := answers.instruction(one):
        yield TextLine(t(instruction), 2)
    entry = list(answers.entry(one))
    if most and len(entry) > _LONGEST_ENTRY:
        entry = [t(msg("The entry is long; --all prints it."))]
    yield from (TextLine(line, 3) for line in entry)


def member_line(member: Undecided, t: Translator) -> str:
    """A waiting member, with its outcome under each reading."""
    outcomes = zip(wording.LETTERS, wording.outcomes(member), strict=False)
    figures = "; ".join(f"{letter} {t(text)}" for letter, (_, text) in outcomes)
    return ": ".join(filter(None, (wording.member_name(member), figures)))


def storey_line(storey: str, names: Sequence[str], most: int | None) -> str:
    """A storey with the first of its marks or names."""
    shown = ": ".join(filter(None, (storey, ", ".join(names[:most]))))
    return f"{shown} +{len(names) - most}" if most and len(names) > most else shown


def _more(items: Sequence[object], most: int | None, t: Translator) -> Iterator[TextLine]:
    if most and len(items) > most:
        yield TextLine(t(msg("… and {count} more; --all lists them.", count=len(items) - most)), 3)
