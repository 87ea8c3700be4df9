"""What the commands print, before it is laid out."""

from collections.abc import Sequence
from typing import NamedTuple

from ifc_masonry.reports.explanation import Line


class Table(NamedTuple):
    headings: Sequence[str]
    rows: Sequence[Sequence[str | Line]]
    figures: int = 0
    """How many of the last columns hold numbers."""


Block = Line | Table


def is_set_apart(line: Line) -> bool:
    """By a blank line before it."""
    return line.heading and line.depth < 2
