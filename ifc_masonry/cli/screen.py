"""Colours and wrapping for a terminal. Everything reaches rich as `Text`, so nothing is read as markup."""

from collections.abc import Iterable
from io import StringIO
from typing import TextIO

from rich.console import Console, JustifyMethod
from rich.padding import Padding
from rich.table import Table as Grid
from rich.text import Text

from ifc_masonry.cli.blocks import Block, Table, is_set_apart
from ifc_masonry.cli.streams import fit
from ifc_masonry.model.status import Status
from ifc_masonry.reports.explanation import Line, bracketed

# A status is always spelt out too, so nothing rests on telling these apart.
_STYLES = {
    Status.FAIL: "bold red",
    Status.INCOMPLETE: "yellow",
    Status.OUT_OF_SCOPE: "magenta",
    Status.PASS: "cyan",
    Status.SKIPPED: "dim",
}
_LOG_WIDTH = 200


def styled(blocks: Iterable[Block], stream: TextIO) -> str:
    screen, page = Console(file=stream), StringIO()
    colours = screen.color_system is not None and not screen.legacy_windows
    console = Console(
        file=page,
        width=screen.width if stream.isatty() else _LOG_WIDTH,
        height=screen.height,
        force_terminal=colours,
        color_system="standard" if colours else None,
        legacy_windows=False,
    )
    for index, block in enumerate(blocks):
        if isinstance(block, Table):
            console.print(Padding(_grid(block, stream), (0, 0, 0, 2), expand=False))
            continue
        if index and is_set_apart(block):
            console.print()
        if stream.isatty():
            console.print(Padding(_text(block, stream), (0, 0, 0, 2 * block.depth), expand=False))
        else:
            console.print(Text("  " * block.depth) + _text(block, stream), soft_wrap=True)
    return page.getvalue()


def _text(line: str | Line, stream: TextIO) -> Text:
    if isinstance(line, str):
        line = Line(line)
    text = Text(overflow="fold")
    style = _STYLES[line.status] if line.status else ""
    text.append(fit(line.text, stream), f"bold {style}" if line.heading else style)
    if line.aside:
        text.append(fit(bracketed(line.aside), stream), "dim")
    return text


def _grid(table: Table, stream: TextIO) -> Grid:
    grid = Grid(box=None, pad_edge=False, header_style="dim")
    for index, heading in enumerate(table.headings):
        justify: JustifyMethod = "right" if index >= len(table.headings) - table.figures else "left"
        grid.add_column(_text(heading, stream), overflow="fold", justify=justify)
    for row in table.rows:
        grid.add_row(*(_text(cell, stream) for cell in row))
    return grid
