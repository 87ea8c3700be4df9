"""Users' text, made fit for files and terminals."""

import re

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def encodable(text: str) -> str:
    """A file name in another code page reaches Python with halves of characters, which UTF-8 refuses."""
    return text if text.isascii() else text.encode(errors="replace").decode()


def printable(text: str) -> str:
    """Without the control characters that XML forbids and that a terminal would obey."""
    return _UNPRINTABLE.sub("\ufffd", text)
