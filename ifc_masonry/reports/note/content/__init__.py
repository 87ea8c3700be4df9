"""A `Result` comes in, and a `Document` goes out. Read `compose` here first; it lists the chapters."""

from ifc_masonry.reports.note import words
from ifc_masonry.reports.note.content import basis, front, member_pages, open_items, questions, storeys
from ifc_masonry.reports.note.content.writer import Writer
from ifc_masonry.reports.note.document import Contents, Document, Heading, NoteBlock
from ifc_masonry.reports.questions import wording
from ifc_masonry.result.elements import Result
from ifc_masonry.text.messages import msg
from ifc_masonry.text.translation import Translator

_TITLE = msg("Calculation note")
_CHAPTERS = (
    (msg("Basis"), basis.chapter),
    (wording.HEADING, questions.chapter),
    (words.NOT_CHECKED, open_items.unchecked),
    (msg("Changes needed"), open_items.schedule),
    (words.REQUIREMENTS, open_items.requirements),
    (msg("Plans and elevations"), storeys.plans),
    (msg("Calculations"), member_pages.calculations),
)


def compose(result: Result, t: Translator) -> Document:
    w = Writer(result, t)
    blocks: list[NoteBlock] = [Heading(0, t(_TITLE)), *front.first_page(w)]
    blocks += [Heading(3, t(msg("Contents")), new_page=True), Contents()]
    for title, write in _CHAPTERS:
        # An empty chapter is left out, and takes no number.
        w.chapter += 1
        if content := list(write(w)):
            blocks += [Heading(1, f"{w.chapter}\u2002{t(title)}", f"chapter_{w.chapter}"), *content]
        else:
            w.chapter -= 1
    if annex := list(storeys.annex(w)):
        blocks += [Heading(1, t(msg("Annex. All members")), "annex", new_page=True), *annex]
    name = ": ".join(filter(None, (t(_TITLE), result.model)))
    return Document(
        title=name,
        lang=t.lang,
        blocks=tuple(blocks),
        cards=tuple(member_pages.cards(w)),
        close=t(msg("Close")),
    )
