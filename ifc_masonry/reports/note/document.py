"""The note as every format receives it: translated, laid out for A4, and free of markup."""

from dataclasses import dataclass
from typing import Literal

from ifc_masonry.reports.note.drawing import Drawing
from ifc_masonry.reports.note.maths import Maths

PAGE_WIDTH = 175.0
"""Millimetres between the margins of A4."""


@dataclass(frozen=True, slots=True)
class Run:
    """A stretch of text in one style."""

    text: str
    bold: bool = False
    link: str = ""
    """The anchor that it leads to. Where that is a card's and the format has no cards, the text is plain."""
    colour: str = ""


Inline = str | Run | Maths


@dataclass(frozen=True, slots=True)
class Heading:
    level: int
    """0 is the title, 1 a chapter."""
    text: str
    anchor: str = ""
    """The name that links use. A heading that has one is listed in the contents."""
    new_page: bool = False


@dataclass(frozen=True, slots=True)
class Paragraph:
    parts: tuple[Inline, ...]
    style: Literal["body", "lead", "verdict"] = "body"
    """A `lead` stays on the page of what follows it."""


@dataclass(frozen=True, slots=True)
class Bullets:
    items: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class TableColumn:
    title: str
    share: float
    numeric: bool = False


@dataclass(frozen=True, slots=True)
class NoteTable:
    columns: tuple[TableColumn, ...]
    """The columns. If none has a title, there is no header row."""
    rows: tuple[tuple[Inline, ...], ...]
    style: Literal["grid", "steps"] = "grid"
    """Columns of `steps` come in pairs: a statement, and in small type its reference."""

    @property
    def headed(self) -> bool:
        return any(column.title for column in self.columns)

    @property
    def whole(self) -> bool:
        """Whether it is short enough to be kept on one page."""
        if self.style != "grid" or len(self.rows) > 8:
            return False
        return all(len(cell) < 200 for row in self.rows for cell in row if isinstance(cell, str))

    @property
    def widths(self) -> list[float]:
        total = sum(column.share for column in self.columns)
        return [PAGE_WIDTH * column.share / total for column in self.columns]


@dataclass(frozen=True, slots=True)
class Picture:
    drawing: Drawing
    caption: str = ""


@dataclass(frozen=True, slots=True)
class Contents:
    pass


NoteBlock = Heading | Paragraph | Bullets | NoteTable | Picture | Contents


@dataclass(frozen=True, slots=True)
class Card:
    """A member's results, opened on the screen by a link and never printed."""

    anchor: str
    title: str
    blocks: tuple[NoteBlock, ...]


@dataclass(frozen=True, slots=True)
class Document:
    """The whole note: the printed blocks in order, and the cards that only a screen shows."""

    title: str
    lang: str
    blocks: tuple[NoteBlock, ...]
    cards: tuple[Card, ...]
    close: str
    """The word on a card's button."""

    @property
    def outline(self) -> list[Heading]:
        return [block for block in self.blocks if isinstance(block, Heading) and block.anchor]
