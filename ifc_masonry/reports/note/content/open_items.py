"""What is left for the designer: gaps to close, changes to make, and what the drawings must show."""

import re
from collections.abc import Iterator

from ifc_masonry.model.status import Status
from ifc_masonry.reports import labels, summary
from ifc_masonry.reports.note import words
from ifc_masonry.reports.note.content.writer import NUMERIC, Writer
from ifc_masonry.reports.note.document import NoteBlock
from ifc_masonry.result.checks import Requirement
from ifc_masonry.result.elements import ElementResult
from ifc_masonry.text import terms
from ifc_masonry.text.messages import msg


def unchecked(w: Writer) -> Iterator[NoteBlock]:
    causes = [c for c in summary.plain_causes(w.result) if c.reason.status is not Status.FAIL]
    if causes:
        yield w.table(
            ((words.STATUS, 24), (words.REASON, 88), (words.ELEMENTS, 18, NUMERIC), (words.MEMBERS, 45)),
            [
                (
                    w.status(cause.reason.status),
                    summary.reason_text(cause.reason),
                    str(len(cause.elements)),
                    w.names(_held_back(cause), 12),
                )
                for cause in causes
            ],
        )


def _held_back(cause: summary.Cause) -> Iterator[str]:
    for element in cause.elements:
        marks = [m.mark for m in element.members if cause.reason in words.reasons(element, m)]
        yield from marks or [summary.title(element)]


def schedule(w: Writer) -> Iterator[NoteBlock]:
    rows = summary.schedule(w.result)
    if not rows:
        return
    if any(row.fix for row in rows):
        yield w.paragraph(msg("Each change was proved by checking its members again."), lead=True)
    yield w.table(
        ((words.STOREY, 25), (words.MATERIAL, 35), (msg("Change"), 65), (words.MEMBERS, 50)),
        [
            (
                row.storey or labels.DASH,
                row.material,
                w.capitalised(row.fix.message) if row.fix else w.status(Status.FAIL, words.NO_FIX),
                w.names(row.marks),
            )
            for row in rows
        ],
    )


def requirements(w: Writer) -> Iterator[NoteBlock]:
    asked: dict[Requirement, list[ElementResult]] = {}
    for element in w.result.elements:
        for requirement in element.requirements:
            asked.setdefault(requirement, []).append(element)
    if not asked:
        return
    ordered = sorted(asked.items(), key=lambda item: re.sub(r"\d+", lambda n: n[0].zfill(4), item[0].clause))
    yield w.paragraph(msg("The model does not show these. The results hold only if they are met."), lead=True)
    yield w.table(
        ((words.CLAUSE, 28), (msg("Requirement"), 97), (words.MEMBERS, 50)),
        [(terms.clause(one.clause), one.message, w.marks_of(elements)) for one, elements in ordered],
    )
