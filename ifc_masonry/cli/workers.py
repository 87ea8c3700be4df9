"""Several models at once, each in a process."""

import os
import signal
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import chdir, suppress
from multiprocessing import get_context
from sysconfig import get_path

from ifc_masonry.cli.exits import Exit
from ifc_masonry.cli.input_files import Watch
from ifc_masonry.cli.task import Task, TaskOutcome, abandoned, perform
from ifc_masonry.progress import Progress
from ifc_masonry.text.messages import msg


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):  # a CI job may be given only some of its machine's
        return len(os.sched_getaffinity(0))
    return min(os.cpu_count() or 1, 61)  # the most that Windows can wait for


def _start_worker(folder: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os.chdir(folder)


def perform_all(tasks: Sequence[Task], jobs: int | None, watch: Watch) -> list[TaskOutcome]:
    """The outcomes of the tasks in their given order, from up to `jobs` processes."""
    done: dict[Task, TaskOutcome] = {}
    folder = os.getcwd()

    def attempt(some: Sequence[Task], workers: int) -> None:
        # Forking would copy the geometry kernel's threads in whatever state they are.
        pool = ProcessPoolExecutor(workers, get_context("spawn"), _start_worker, (folder,))
        try:
            with suppress(BrokenProcessPool):
                for future in as_completed([pool.submit(perform, task) for task in some]):
                    one = future.result()
                    done[one.task] = one
                    if watch:
                        watch(Progress(msg("Checking the models"), len(done), len(tasks)))
        finally:
            pool.shutdown(cancel_futures=True)

    # A new Python imports from the folder it starts in, and under -E no variable can stop that.
    with chdir(get_path("stdlib")):
        attempt(tasks, min(jobs or _cores(), len(tasks)))
        # A process that dies takes the pool with it, so each model that is left gets a pool of its own.
        for task in tasks:
            if task not in done:
                attempt([task], 1)
    crash = msg("The process that was checking this model stopped. It may have run out of memory.")
    return [done.get(task) or abandoned(task, Exit.INTERNAL, crash) for task in tasks]
