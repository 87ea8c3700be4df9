"""The first page, which a reader may take for the whole."""

from collections.abc import Iterator

from ifc_masonry.model.status import Status
from ifc_masonry.reports import labels, summary
from ifc_masonry.reports.note import words
from ifc_masonry.reports.note.content.writer import NUMERIC, Writer
from ifc_masonry.reports.note.document import NoteBlock, Paragraph, Run
from ifc_masonry.reports.questions.wording import pressing
from ifc_masonry.text.messages import Message, msg

_WORST = 6


def first_page(w: Writer) -> Iterator[NoteBlock]:
    result = w.result
    yield w.table((("", 1), ("", 6)), words.provenance(result))
    yield Paragraph((w.status(summary.verdict(result), summary.verdict_sentence(result)),), "verdict")
    yield from _counts(w)
    yield from _worst(w)
    yield from w.listed(words.NOT_CHECKED, [*_gaps(w), *result.limits])
    yield w.heading(msg("Signatures"))
    yield w.table(
        (("", 2), (msg("Full name"), 4), (msg("Signature"), 3), (msg("Date"), 2)),
        [(role, "", "", "") for role in (msg("Calculated by"), msg("Checked by"))],
    )


def _counts(w: Writer) -> Iterator[NoteBlock]:
    counts = w.result.counts
    heads = [(labels.status(status), 1, NUMERIC) for status in counts]
    cells = [w.status(status, labels.number(n)) if n else "0" for status, n in counts.items()]
    total = Run(str(len(w.result.elements)), bold=True)
    yield w.table((("", 1.4), *heads, (words.TOTAL, 1, NUMERIC)), [(msg("Walls and columns"), *cells, total)])


def _worst(w: Writer) -> Iterator[NoteBlock]:
    ranked = summary.ranked_members(w.result)[:_WORST]
    if not ranked:
        return
    yield w.heading(msg("Members with the highest utilisation"))
    yield w.table(
        (
            (words.MARK, 16),
            (words.ELEMENT, 34),
            (words.STOREY, 23),
            (words.GOVERNING, 52),
            (words.UTILISATION, 25, NUMERIC),
            (words.STATUS, 25),
        ),
        [
            (
                w.mark(member),
                summary.title(element),
                member.storey,
                f"{w.t(words.cited(member.checks[0]))}; {w.t(member.checks[0].place)}",
                labels.utilisation(member.utilisation),
                w.status(member.status),
            )
            for element, member in ranked
        ],
    )


def _gaps(w: Writer) -> Iterator[Message]:
    counts = w.result.counts
    if asked := pressing(w.result):
        yield msg(
            "Questions that need an answer: {count}. Elements that wait for them: {elements}.",
            count=len(asked),
            elements=len({member.element.id for one in asked.values() for member in one.undecided}),
        )
    incomplete = [element for element in w.result.elements if element.status is Status.INCOMPLETE]
    if count := sum(not (e.reasons and all(reason.question for reason in e.reasons)) for e in incomplete):
        yield msg("Elements with a missing or unusable input: {count}.", count=count)
    if count := counts[Status.OUT_OF_SCOPE]:
        yield msg("Elements with a case that the norm does not cover: {count}.", count=count)
    if count := counts[Status.SKIPPED]:
        yield msg("Elements that were skipped: {count}.", count=count)
    failing = [element for element in w.result.elements if element.status is Status.FAIL]
    if count := sum(any(reason.status is not Status.FAIL for reason in e.reasons) for e in failing):
        yield msg("Failing elements that could not be checked in full: {count}.", count=count)
