"""Exit statuses."""

from collections.abc import Iterable
from enum import IntEnum
from pathlib import Path
from traceback import extract_tb

from ifc_masonry.errors import InputError
from ifc_masonry.model.status import Status
from ifc_masonry.storage.shortages import DISK_FULL, OUT_OF_MEMORY, shortage
from ifc_masonry.text.messages import Message, msg


class Exit(IntEnum):
    """The program's exit statuses, the gravest first."""

    INTERRUPTED = 130
    INTERNAL = 4
    UNUSABLE = 2
    FAIL = 1
    UNCHECKED = 3
    PASS = 0


def exit_for(status: Status) -> Exit:
    return {Status.PASS: Exit.PASS, Status.FAIL: Exit.FAIL}.get(status, Exit.UNCHECKED)


def gravest(exits: Iterable[Exit]) -> Exit:
    return min(exits, key=list(Exit).index, default=Exit.PASS)


def stopped_by(error: Exception) -> tuple[Exit, Message]:
    """The exit status and the message for an error that ended a command, or the check of one model."""
    lack = shortage(error)
    if lack is OUT_OF_MEMORY:  # even where a reader has blamed its file
        return Exit.INTERNAL, OUT_OF_MEMORY
    if isinstance(error, InputError):
        return Exit.UNUSABLE, error.message
    return (Exit.UNUSABLE, DISK_FULL) if lack else (Exit.INTERNAL, _internal_error(error))


def _internal_error(error: BaseException) -> Message:
    frames = extract_tb(error.__traceback__)[-3:]
    places = " < ".join(f"{Path(frame.filename).name}:{frame.lineno}" for frame in reversed(frames))
    cause = f"{type(error).__name__}: {error} [{places}]"
    return msg("Internal error, so there is no verdict. Please report it: {cause}", cause=cause)
