"""Long jobs are generators that yield their progress, so a caller can show it, or stop by not resuming."""

import gc
from collections.abc import Callable, Generator
from typing import NamedTuple, TypeVar

from ifc_masonry.text.messages import Message

T = TypeVar("T")


class Progress(NamedTuple):
    stage: Message
    done: int
    total: int


Job = Generator[Progress, None, T]


def uncollected(job: Job[T]) -> Job[T]:
    """With the garbage collector off during each step: it would only scan what the job is building."""
    while True:
        enabled = gc.isenabled()
        gc.disable()
        try:
            progress = next(job)
        except StopIteration as stop:
            value: T = stop.value
            return value
        finally:
            if enabled:
                gc.enable()
        yield progress


def finish(job: Job[T], watch: Callable[[Progress], object] | None = None) -> T:
    """Runs a job to its end, showing each step to `watch`."""
    while True:
        try:
            progress = next(job)
        except StopIteration as stop:
            value: T = stop.value
            return value
        if watch:
            watch(progress)
