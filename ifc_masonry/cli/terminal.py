"""Lines, tables and the progress bar. Only a terminal needs rich, which is slow to load."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import zip_longest
from time import monotonic
from typing import TextIO

from ifc_masonry.cli.blocks import Block, Table, is_set_apart
from ifc_masonry.cli.streams import fit, write
from ifc_masonry.progress import Progress
from ifc_masonry.reports.explanation import Line, bracketed
from ifc_masonry.text.translation import Translator

_PATIENCE_S = 0.5
_REDRAW_S = 0.1


def show(blocks: Iterable[Block], stream: TextIO | None = None) -> None:
    """Wrapped to a terminal; in a pipe or a log, a sentence stays on one line so that it can be searched."""
    stream = stream or sys.stdout
    if stream.isatty() or os.environ.get("FORCE_COLOR"):
        from ifc_masonry.cli.screen import styled

        lines: Iterable[str] = styled(blocks, stream).splitlines()
    else:
        lines = _plain(blocks, stream)
    write("".join(f"{line.rstrip()}\n" for line in lines), stream)


def _plain(blocks: Iterable[Block], stream: TextIO) -> Iterator[str]:
    def text(line: str | Line) -> str:
        return fit(line if isinstance(line, str) else line.text + bracketed(line.aside), stream)

    for index, block in enumerate(blocks):
        if isinstance(block, Table):
            rows = [[text(cell) for cell in row] for row in (block.headings, *block.rows)]
            widths = [max(map(len, column)) for column in zip_longest(*rows, fillvalue="")]
            pads = [str.ljust] * (len(widths) - block.figures) + [str.rjust] * block.figures
            for row in rows:
                cells = zip(pads, row, widths, strict=False)
                yield "".join(f"  {pad(cell, width)}" for pad, cell, width in cells)
        else:
            if index and is_set_apart(block):
                yield ""
            yield "  " * block.depth + text(block)


@contextmanager
def progress_bar(t: Translator) -> Iterator[Callable[[Progress], None] | None]:
    """On a terminal only, and only once a run has proved long."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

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
