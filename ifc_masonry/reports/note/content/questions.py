"""The questions that need an answer, each with its readings and the members that wait for it."""

from collections.abc import Iterator

from ifc_masonry.reports import labels, summary
from ifc_masonry.reports.note import words
from ifc_masonry.reports.note.content.writer import Cell, Head, Writer
from ifc_masonry.reports.note.document import NoteBlock, Run
from ifc_masonry.reports.questions import answers, wording
from ifc_masonry.result.elements import ElementResult, MemberResult
from ifc_masonry.result.questions import OpenQuestion, Undecided
from ifc_masonry.text.messages import Message, msg

_MOST_RUNS = 24


def chapter(w: Writer) -> Iterator[NoteBlock]:
    asked = wording.pressing(w.result)
    if asked:
        yield w.paragraph(
            msg("The model can be read in two ways. These members have no verdict until it says which."),
            lead=True,
        )
    for number, one in asked.items():
        yield w.paragraph(Run(w.t(wording.numbered(number, one.question)), bold=True), lead=True)
        yield w.table((("", 28), ("", 147)), _facts(one, w))
        yield _waiting(one, w)


def subjects(one: OpenQuestion, w: Writer, most: int = _MOST_RUNS) -> str:
    """The elements that a question is about, storey by storey."""
    storeys = wording.by_storey(one, w.result)
    most = max(most // (len(storeys) or 1), 3)
    return "; ".join(": ".join(filter(None, (name, w.names(own, most)))) for name, own in storeys.items())


def reasons(element: ElementResult, member: MemberResult, w: Writer) -> Iterator[Message]:
    """A member's reasons. A question that needs an answer goes by its number."""
    for reason in words.reasons(element, member):
        yield wording.reference(reason, w.result) or summary.reason_text(reason)


def _facts(one: OpenQuestion, w: Writer) -> Iterator[tuple[Cell, Cell]]:
    yield words.ELEMENTS, subjects(one, w)
    for letter, reading in zip(wording.LETTERS, one.question.readings, strict=True):
        answer = answers.assignment(one.question, reading)
        yield words.reading(letter), ": ".join(filter(None, (w.capitalised(reading.text), answer)))
    if setting := one.question.setting:
        yield words.ANSWERED_BY, setting


def _waiting(one: OpenQuestion, w: Writer) -> NoteBlock:
    if not any(member.statuses for member in one.undecided):
        storeys: dict[str, list[str]] = {storey: [] for storey in w.result.storeys}
        for member in one.undecided:
            storeys.setdefault(member.storey, []).append(member.mark or wording.element_name(member.element))
        rows = [(storey or labels.DASH, w.names(marks)) for storey, marks in storeys.items() if marks]
        return w.table(((words.STOREY, 28), (msg("Members that wait"), 147)), rows)
    heads: list[Head] = [(words.MARK, 16), (words.STOREY, 32), (words.ELEMENT, 57)]
    heads += [(words.reading(letter), 35) for letter in wording.LETTERS]
    return w.table(heads, [_row(member, w) for member in wording.waiting(one)])


def _row(member: Undecided, w: Writer) -> tuple[Cell, ...]:
    outcomes: list[Cell] = [w.status(status, text) for status, text in wording.outcomes(member)]
    return (
        Run(member.mark, link=w.anchors[member.mark]) if member.mark in w.anchors else labels.DASH,
        member.storey,
        wording.element_name(member.element),
        *(outcomes or [labels.DASH] * len(wording.LETTERS)),
    )
