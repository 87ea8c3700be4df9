"""Telling a full disk and exhausted memory from other errors, however a library has wrapped them."""

import errno
import re

from ifc_masonry.errors import InputError
from ifc_masonry.text.messages import Message, msg

DISK_FULL = msg("The disk is full. Free some space for the outputs and in the temporary folder.")
OUT_OF_MEMORY = msg(
    "The memory ran out, so there is no verdict. Close other programs, or check fewer models at once."
)

# Libraries in C and C++ give only these words.
_NO_MEMORY = re.compile("bad_alloc|bad allocation|Cannot allocate memory|failed to map segment|paging file")
_NO_SPACE = re.compile("ENOSPC|No space left on device|No usable temporary directory")


def shortage(error: BaseException | None) -> Message | None:
    """What ran out, if that is the cause of an error or of one that led to it."""
    while error is not None:
        code = error.errno if isinstance(error, OSError) else None
        words = "" if isinstance(error, InputError) else str(getattr(error, "strerror", None) or error)
        if isinstance(error, MemoryError) or code == errno.ENOMEM or _NO_MEMORY.search(words):
            return OUT_OF_MEMORY
        if code in (errno.ENOSPC, errno.EDQUOT) or _NO_SPACE.search(words):
            return DISK_FULL
        error = error.__context__
    return None
