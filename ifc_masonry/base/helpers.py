"""Work that a copy of this process does meanwhile, where there is a core to spare."""

import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import IO, Any, NoReturn

from ifc_masonry.base.errors import InputError
from ifc_masonry.base.pickles import Pickler, Unpickler
from ifc_masonry.base.progress import Job, Progress

Work = Generator[Any, Any, None]
"""Yields its progress and its answers, and yields None to be sent the next request."""


def answering(job: Callable[..., Job[Any]], *arguments: object) -> Work:
    """Work that has one answer, and takes no request."""
    yield (yield from job(*arguments))


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):  # a CI job may be given only some of its machine's
        return len(os.sched_getaffinity(0))
    return min(os.cpu_count() or 1, 61)  # the most that Windows can wait for


def can_fork() -> bool:
    """Windows cannot, and a copy is not safe on macOS or beside other threads."""
    return sys.platform == "linux" and threading.active_count() == 1


class Helper:
    """If there is no copy, or it dies, the work is done here instead, with the same answers and errors."""

    def __init__(self, work: Callable[[], Work], *, apart: bool, shared: Sequence[object] = ()) -> None:
        """`shared` is what its answers may refer to that this process has already, as for `Pickler`."""
        self._work, self._here = work, None if apart and can_fork() else work()
        self._requests: list[object] = []
        self._answers = self._child = 0
        self._busy = False
        if self._here is None:
            with _ctrl_c_held():
                self._fork(shared)

    def ask(self, request: object) -> None:
        self._requests.append(request)
        if self._child:
            self._busy = True
            with suppress(OSError):  # it has died, as `answer` will find
                pickle.dump(request, self._outward, pickle.HIGHEST_PROTOCOL)
                self._outward.flush()

    def answer(self) -> Job[Any]:
        """Waits for the next."""
        skipped = 0
        while self._child:
            try:
                found = self._unpickler.load()
            except (EOFError, OSError, pickle.UnpicklingError):
                self.close()
                self._here, skipped = self._work(), self._answers
                break
            if isinstance(found, Progress):
                yield found
                continue
            self._answers, self._busy = self._answers + 1, False
            if isinstance(found, InputError):
                raise found
            return found
        for _ in range(skipped):
            yield from self._answer_here()
        return (yield from self._answer_here())

    def close(self) -> None:
        """Waits only if it is at work on a request, which may be to write a file."""
        if child := self._child:
            self._child = 0
            for pipe in (self._outward, self._inward):
                with suppress(OSError):
                    pipe.close()
            with suppress(OSError):  # someone else may be collecting this process's children
                if self._busy:
                    os.waitpid(child, 0)
                else:
                    os.kill(child, signal.SIGKILL)

    def _answer_here(self) -> Job[Any]:
        assert self._here
        found = next(self._here)
        while found is None or isinstance(found, Progress):
            if found is not None:
                yield found
            found = self._here.send(self._requests.pop(0) if found is None else None)
        return found

    def _fork(self, shared: Sequence[object]) -> None:
        ends: list[int] = []
        try:
            ends += os.pipe()
            ends += os.pipe()
            _widen(ends[3])
            self._child = os.fork()
        except OSError:
            for end in ends:
                os.close(end)
            self._here = self._work()
            return
        theirs = (ends[0], ends[3]) if self._child else (ends[2], ends[1])
        for end in theirs:
            os.close(end)
        if not self._child:
            _serve(self._work, os.fdopen(ends[0], "rb"), os.fdopen(ends[3], "wb"), shared)
        self._inward, self._outward = os.fdopen(ends[2], "rb"), os.fdopen(ends[1], "wb")
        self._unpickler = Unpickler(self._inward, shared)


@contextmanager
def _ctrl_c_held() -> Iterator[None]:
    """In the hooks that run at a fork, Python would print it and carry on."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _widen(pipe: int) -> None:
    """So that the copy can run ahead while this process is busy."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 2**20)


def _serve(
    make: Callable[[], Work], inward: IO[bytes], outward: IO[bytes], shared: Sequence[object]
) -> NoReturn:
    pickled = Pickler(shared)

    def send(value: object) -> None:
        # Whole, as the other end may not be listening yet, and a full pipe would hold the pickling up.
        outward.write(pickled(value))
        outward.flush()

    try:
        # Until a request there is nothing to tidy, and an extension that is being imported aborts loudly.
        if callable(handler := signal.getsignal(signal.SIGINT)):
            signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
        work, request = make(), None
        while True:
            found, request = work.send(request), None
            if found is None:
                request = pickle.load(inward)
                signal.signal(signal.SIGINT, handler)
            else:
                send(found)
    except InputError as error:
        send(error)
    finally:
        os._exit(0)  # what is left on the stack, and in the streams' buffers, is the parent's
