"""Long jobs are generators that yield their progress, so a caller can show it, or stop by not resuming."""

import gc
from collections.abc import Callable, Generator, Sequence
from typing import Any, NamedTuple, TypeVar

from ifc_masonry.base.messages import Message

T = TypeVar("T")


class Progress(NamedTuple):
    stage: Message
    done: int
    total: int
    fresh: Sequence[Any] = ()
    """What has been finished since the last report, for whoever can make a start on it."""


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


def meanwhile(job: Job[T], use: Callable[[Any], object]) -> Job[T]:
    """Hands on each thing as soon as the job has finished it."""
    results: list[T] = []
    for progress in _steps(job, results):
        for thing in progress.fresh:
            use(thing)
        yield progress
    return results[0]


def finish(job: Job[T], watch: Callable[[Progress], object] | None = None) -> T:
    results: list[T] = []
    for progress in _steps(job, results):
        if watch:
            watch(progress)
    return results[0]


def _steps(job: Job[T], results: list[T]) -> Job[None]:
    """A `for` loop over the job itself would drop what it returns."""
    results.append((yield from job))
