"""What every chapter needs: the result, the language, and where each member can be found."""

from collections.abc import Iterable, Iterator, Sequence
from string import digits

from ifc_masonry.model.status import Status
from ifc_masonry.reports import labels
from ifc_masonry.reports.note.content.groups import groups
from ifc_masonry.reports.note.document import (
    Bullets,
    Heading,
    Inline,
    NoteBlock,
    NoteTable,
    Paragraph,
    Run,
    TableColumn,
)
from ifc_masonry.reports.summary import title
from ifc_masonry.result.elements import ElementResult, MemberResult, Result
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.translation import Translator

Cell = Inline | Message
Head = tuple[Message | str, float] | tuple[Message | str, float, bool]
"""A column's title, its share of the width, and whether it holds numbers."""

NUMERIC = True
_MOST_RUNS = 90
"""The most runs of marks in a list; more would make a table's row taller than a page."""
# The palette's colours are for areas; as letters on white, its yellow could not be read.
_INKS = {Status.FAIL: "#b33000", Status.INCOMPLETE: "#7a5c00", Status.OUT_OF_SCOPE: "#404040"}


def _numbered(mark: str) -> tuple[int, str, int]:
    """A mark as a key that sorts 2-9 before 2-10, and that before 10-1."""
    prefix = mark.rstrip(digits)
    return len(prefix), prefix, int(mark[len(prefix) :] or 0)


class Writer:
    """The result indexed for the chapters, with the means to make translated tables and paragraphs."""

    def __init__(self, result: Result, t: Translator) -> None:
        self.result, self.t = result, t
        self.chapter = 0
        self.members = [(element, member) for element in result.elements for member in element.members]
        self.element_of = {member.mark: element for element, member in self.members}
        self.groups = groups(result)
        self.group_of = {member.mark: group for group in self.groups for member in group.members}
        self.worked = {member.mark for group in self.groups for member, _ in group.worked}
        self.anchors = {member.mark: f"member_{n}" for n, (_, member) in enumerate(self.members, 1)}
        self.anchors |= {group.members[0].mark: group.anchor for group in self.groups}
        self.numbers = {mark: _numbered(mark) for mark in self.anchors}

    def table(self, heads: Sequence[Head], rows: Iterable[Sequence[Cell]]) -> NoteTable:
        columns = tuple(TableColumn(self.text(head[0]), *head[1:]) for head in heads)
        return NoteTable(columns, tuple(tuple(map(self._inline, row)) for row in rows))

    def paragraph(self, *parts: Cell, lead: bool = False) -> Paragraph:
        return Paragraph(tuple(map(self._inline, parts)), "lead" if lead else "body")

    def heading(self, title: Message | str) -> Heading:
        return Heading(3, self.text(title))

    def listed(self, title: Message, items: Iterable[Message]) -> Iterator[NoteBlock]:
        """A headed list, or nothing if it is empty."""
        if texts := tuple(dict.fromkeys(map(self.t, items))):
            yield from (self.heading(title), Bullets(texts))

    def text(self, text: Message | str) -> str:
        return self.t(text) if isinstance(text, Message) else text

    def capitalised(self, phrase: Message) -> str:
        text = self.t(phrase)
        return text[:1].upper() + text[1:]

    def status(self, status: Status, text: Message | None = None) -> Run:
        """A status as text. Anything short of a pass stands out, also on a black and white printer."""
        return Run(self.t(text or labels.status(status)), bold=status in _INKS, colour=_INKS.get(status, ""))

    def mark(self, member: MemberResult) -> Run:
        return Run(member.mark, link=self.anchors[member.mark])

    def names(self, names: Iterable[str], most: int = _MOST_RUNS) -> str:
        """Marks in order with their runs joined, as in 2-1…2-24, and then other names."""
        runs = self._runs(names)
        listed = ", ".join(", ".join(run) if len(run) < 3 else f"{run[0]}…{run[-1]}" for run in runs[:most])
        rest = sum(map(len, runs[most:]))
        return self.t(msg("{names} and {count} more", names=listed, count=rest)) if rest else listed

    def marks_of(self, elements: Iterable[ElementResult], most: int = 16) -> str:
        """The marks of their members; an element with none goes by its name."""
        return self.names(
            (name for e in elements for name in [m.mark for m in e.members] or [title(e)]), most
        )

    def kilonewtons(self, newtons: float) -> Message:
        return labels.number(newtons / 1e3, 1)

    def _inline(self, cell: Cell) -> Inline:
        return self.t(cell) if isinstance(cell, Message) else cell

    def _runs(self, names: Iterable[str]) -> list[list[str]]:
        unique = dict.fromkeys(names)
        numbered = sorted(filter(self.numbers.__contains__, unique), key=self.numbers.__getitem__)
        runs: list[list[str]] = []
        for mark in numbered:
            *storey, number = self.numbers[mark]
            if runs and self.numbers[runs[-1][-1]] == (*storey, number - 1):
                runs[-1].append(mark)
            else:
                runs.append([mark])
        return runs + [[name] for name in unique if name not in self.numbers]
