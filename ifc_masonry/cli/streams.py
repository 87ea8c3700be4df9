"""Writing to a console that may lack our letters, or to a pipe that has been closed."""

import os
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from errno import EINVAL
from functools import cache
from io import StringIO
from typing import TextIO

from ifc_masonry.errors import InputError
from ifc_masonry.reports.safe_text import printable
from ifc_masonry.text.messages import msg

_SIGNS = '×x ·* −- –- —- ≤<= ≥>= ≠!= ∈in √sqrt ′\' ∞inf …... ØD °deg «" »" “" ”" ’\' →-> ±+/- №No'
_CYRILLIC = (
    "аa бb вv гg ґg дd еe ёe єye жzh зz иi іi їyi йy кk лl мm нn ңng оo өo пp рr сs тt уu үu ўo фf хkh ҳh "
    "цts чch шsh щshch ъ' ыy ь' эe юyu яya қq ғg"
)
_SPELLINGS = {pair[0]: pair[1:] for pair in f"{_SIGNS} {_CYRILLIC}".split()}


def open_streams() -> None:
    """Supplies the standard streams that a program started with no console lacks."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, StringIO())


def fit(text: str, stream: TextIO) -> str:
    """The text in the characters that the stream can encode: φ ≤ 1 may become phi <= 1."""
    text = printable(text)
    encoding = getattr(stream, "encoding", None) or "utf-8"
    return text if _has(encoding, text) else "".join(_respelt(letter, encoding) for letter in text)


def write(text: str, stream: TextIO) -> None:
    with _guarded(stream):
        stream.write(text)


def write_bytes(data: bytes) -> None:
    """A file's content goes to standard output as it is, whatever the console's code page."""
    with _guarded(sys.stdout):
        if hasattr(sys.stdout, "buffer"):
            sys.stdout.flush()
            sys.stdout.buffer.write(data)
        else:
            sys.stdout.write(data.decode())


def complain(text: str) -> None:
    with suppress(InputError):  # there is nowhere left to say it
        write(fit(f"ifc-masonry: {text}\n", sys.stderr), sys.stderr)


@contextmanager
def _guarded(stream: TextIO) -> Iterator[None]:
    """Flushes a write. A reader that has left, as `head` does, changes neither files nor exit status."""
    try:
        yield
        stream.flush()
    except OSError as error:
        with suppress(OSError), open(os.devnull, "wb") as nowhere:  # or Python fails again as it exits
            os.dup2(nowhere.fileno(), stream.fileno())
        if not isinstance(error, BrokenPipeError) and not (os.name == "nt" and error.errno == EINVAL):
            cause = error.strerror or str(error)
            raise InputError(msg("Cannot write {file}: {cause}.", file="stdout", cause=cause)) from None


def _has(encoding: str, text: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


@cache
def _respelt(letter: str, encoding: str) -> str:
    if _has(encoding, letter):
        return letter
    spelling = _SPELLINGS.get(letter) or _SPELLINGS.get(letter.lower())
    name = unicodedata.name(letter, "")
    if not spelling and name.startswith("GREEK"):
        spelling = name.split()[-1].lower().replace("lamda", "lambda")
    spelling = spelling or unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode() or "?"
    return spelling.capitalize() if letter.isupper() else spelling
