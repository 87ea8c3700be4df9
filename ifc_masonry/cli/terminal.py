"""Prints lines, tables and the progress bar. Text reaches rich as `Text`, so none is read as markup."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import zip_longest
from time import monotonic
from typing import NamedTuple, TextIO

from rich import progress
from rich.console import Console
from rich.text import Text

from ifc_masonry.cli.streams import fit, write
from ifc_masonry.model.status import Status
from ifc_masonry.progress import Progress
from ifc_masonry.reports.explanation import TextLine, bracketed
from ifc_masonry.text.translation import Translator

_PATIENCE_S = 0.5
_REDRAW_S = 0.1
_INDENT = 2
# A status is always spelt out too, so nothing rests on telling these apart.
_STYLES = {
    Status.FAIL: "bold red",
    Status.INCOMPLETE: "yellow",
    Status.OUT_OF_SCOPE: "magenta",
    Status.PASS: "cyan",
    Status.SKIPPED: "dim",
}


class TextTable(NamedTuple):
    """A table to print, whose last `figures` columns hold numbers and are set flush right."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str | TextLine]]
    figures: int = 0


Block = TextLine | TextTable


def show(blocks: Iterable[Block], stream: TextIO | None = None) -> None:
    """Prints to fit a terminal. In a pipe or a log nothing is wrapped, so that a sentence can be found."""
    stream = stream or sys.stdout
    screen = Console(file=stream)
    width = screen.width if stream.isatty() else sys.maxsize
    lines: list[Text] = []
    for block in blocks:
        if isinstance(block, TextTable):
            lines += _table(block, width, screen, stream)
            continue
        if lines and block.heading and block.depth < 2:
            lines.append(Text())
        indent = Text(" " * _INDENT * block.depth)
        lines += [indent + part for part in _wrapped(_text(block, stream), width - len(indent), screen)]
    for line in lines:
        line.rstrip()
    page = Text().join(line + "\n" for line in lines)
    write(_coloured(page) if screen.color_system and not screen.legacy_windows else page.plain, stream)


def _table(table: TextTable, width: int, screen: Console, stream: TextIO) -> Iterator[Text]:
    """The lines of a table, whose widest columns are narrowed until it fits in `width` characters."""
    rows = [[Text.styled(fit(heading, stream), "dim") for heading in table.headings]]
    rows += [[_text(cell, stream) for cell in row] for row in table.rows]
    widths = [max(map(len, column)) for column in zip_longest(*rows, fillvalue=Text())]
    while sum(widths) + _INDENT * len(widths) > width and max(widths) > 1:
        widths[widths.index(max(widths))] -= 1
    for row in rows:
        cells = [_wrapped(cell, room, screen) for cell, room in zip(row, widths, strict=False)]
        for parts in zip_longest(*cells, fillvalue=Text()):
            line = Text()
            for column, part in enumerate(parts):
                gap = Text(" " * (widths[column] - len(part)))
                line += " " * _INDENT
                line += gap + part if column >= len(widths) - table.figures else part + gap
            yield line


def _text(line: str | TextLine, stream: TextIO) -> Text:
    line = TextLine(line) if isinstance(line, str) else line
    style = _STYLES[line.status] if line.status else ""
    return Text.assemble(
        (fit(line.text, stream), f"bold {style}" if line.heading else style),
        (fit(bracketed(line.aside), stream), "dim"),
    )


def _wrapped(text: Text, width: int, screen: Console) -> list[Text]:
    return [text] if len(text) <= width else list(text.wrap(screen, max(width, 1), overflow="fold"))


def _coloured(page: Text) -> str:
    console = Console(force_terminal=True, color_system="standard", legacy_windows=False)
    with console.capture() as capture:
        console.print(page, soft_wrap=True, end="")
    return capture.get()


@contextmanager
def progress_bar(t: Translator) -> Iterator[Callable[[Progress], None] | None]:
    """Gives a watcher that draws a bar once a run has proved long, or None where there is no terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    task, due = bar.add_task(""), monotonic() + _PATIENCE_S

    def watch(step: Progress) -> None:
        nonlocal due
        if monotonic() > due:
            stage, due = fit(t(step.stage), sys.stderr), monotonic() + _REDRAW_S
            bar.update(task, description=stage, completed=step.done, total=step.total, refresh=True)
            bar.start()

    try:
        yield watch
    finally:
        if bar.live.is_started:
            bar.stop()
