"""Users' text, made fit for files and terminals."""

import re

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def encodable(text: str) -> str:
    """The text without the halves of characters that a file name in another code page brings."""
    return text if text.isascii() else text.encode(errors="replace").decode()


def printable(text: str) -> str:
    """The text without the control characters that XML forbids and that a terminal would obey."""
    return _UNPRINTABLE.sub("\ufffd", text)
