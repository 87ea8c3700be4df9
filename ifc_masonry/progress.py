"""Long jobs are generators that yield their progress, so a caller can show it, or stop by not resuming."""

import gc
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from ifc_masonry.text.messages import Message

T = TypeVar("T")


class Progress(NamedTuple):
    """How far a stage has come: `done` of `total` steps."""

    stage: Message
    done: int
    total: int


Job = Generator[Progress, None, T]


@contextmanager
def collector_paused(*, until_exit: bool = False) -> Iterator[None]:
    """Turns the garbage collector off, as it would only scan objects that a check still needs.

    This is a speed-up, worth 10 % of a whole run. `until_exit` is for a process that ends with the block:
    it also spares the scans that Python makes as it exits, which are another 7 %.
    """
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if until_exit:
            gc.freeze()
        if enabled:
            gc.enable()


def finish(job: Job[T], watch: Callable[[Progress], object] | None = None) -> T:
    """Runs a job to its end, showing each step to `watch`, and returns its value."""
    with collector_paused():
        while True:
            try:
                progress = next(job)
            except StopIteration as stop:
                value: T = stop.value
                return value
            if watch:
                watch(progress)
