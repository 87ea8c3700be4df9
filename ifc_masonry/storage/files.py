"""Reading files as users save them, and writing so that nothing is lost halfway."""

import codecs
import os
import re
import shutil
import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any

from ifc_masonry.errors import InputError
from ifc_masonry.text.messages import msg

LARGEST_FILE_MB = 100

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: str | Path) -> bytes:
    limit = LARGEST_FILE_MB * 2**20
    try:
        with open(path, "rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(msg("Cannot read {file}: {cause}.", file=str(path), cause=_cause(error))) from None
    if len(data) > limit:
        raise InputError(
            msg("{file} is larger than the limit of {size} MB.", file=str(path), size=LARGEST_FILE_MB)
        )
    return data


def read_text(path: str | Path) -> str:
    """The text of a file in UTF-8, UTF-16 or a Windows code page, with its line ends made alike."""
    data = read_bytes(path)
    text = data.decode(_encoding(data), errors="replace")
    if damage := re.search("[\0\ufffd]", text):
        line = text.count("\n", 0, damage.start()) + 1
        raise InputError(
            msg("{file}, line {line}: this is not text. Save it as UTF-8.", file=str(path), line=line)
        )
    return re.sub(r"\r+\n|\r", "\n", text).lstrip("\ufeff").rstrip("\x1a")


def read_toml(path: str | Path) -> dict[str, Any]:
    return parse_toml(read_text(path), str(path))


def parse_toml(text: str, file: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text.replace("\xa0", " "))  # web pages put no-break spaces in what is copied
    except tomllib.TOMLDecodeError as error:
        lines = text.rstrip().split("\n")
        place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", str(error))
        line = min(int(place[1]), len(lines)) if place and place[1] else len(lines)
        raise InputError(
            msg(
                "{file}, line {line}: {text} is not valid TOML ({cause}). "
                'Words and quantities go in straight quotes, like live = "1.5 kPa".',
                file=file,
                line=line,
                text=lines[line - 1].strip()[:80],
                cause=str(error)[: place.start() if place else None],
            )
        ) from None
    except (RecursionError, ValueError):
        raise InputError(msg("{file} is not valid TOML.", file=file)) from None


def write_atomically(path: str | Path, data: bytes) -> None:
    """Writes a file so that a full disk or Ctrl+C leaves the earlier one whole, and no scrap beside it."""
    try:
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(data)  # a pipe or device must not be replaced by a file
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise InputError(msg("Cannot write {file}: {cause}.", file=str(path), cause=_cause(error))) from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # there may be no earlier file, or no modes on this disk
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _cause(error: OSError) -> str:
    return error.strerror or str(error)


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if data.count(0) > len(data) // 20:  # digits, spaces and line ends leave every other byte zero
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    # Text in a code page is hardly ever valid UTF-8, so a few bad bytes among good ones are damage.
    sound = data.decode(errors="ignore")
    if len(data) - len(sound.encode()) <= len(sound.encode()) - len(sound):
        return "utf-8"
    return code_page(data)


def code_page(data: bytes) -> str:
    """The likelier Windows code page: Cyrillic letters come in runs, while Western accents stand alone."""
    accents = len(re.findall(rb"[A-Za-z][\xb2\xb3\xc0-\xff]|[\xc0-\xff][A-Za-z]", data))
    return "Windows-1252" if accents > len(re.findall(rb"[\xc0-\xff](?![A-Za-z])", data)) else "Windows-1251"
