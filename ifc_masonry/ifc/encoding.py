"""Letters outside ASCII, which STEP wants escaped and IfcOpenShell drops when they are not."""

import codecs
import re

from ifc_masonry.storage.files import code_page
from ifc_masonry.text.messages import Message, msg

_UNESCAPED = re.compile(r"[^\x00-\x7f]+")
# \X\CA and \S\J both stand for the byte 0xCA.
_ESCAPED_BYTE = re.compile(r"\\X\\([89A-Fa-f][0-9A-Fa-f])|\\S\\(''|[ -&(-~])")
_ESCAPED_BYTES = re.compile(f"(?:{_ESCAPED_BYTE.pattern})+")
# Alone, these are signs, as in 4Ø18, though their bytes are also Cyrillic letters.
_SIGNS = tuple(sign.encode("latin-1") for sign in "Øø×²³")
# No Western word has four accented letters in a row; nearly every Cyrillic word has.
_RUN = 4
_LETTER = r"\\(?:X\\[C-Fc-f][0-9A-Fa-f]|S\\[@-~])"
_ESCAPED_WORD = re.compile(_LETTER * _RUN)


def to_ascii(data: bytes) -> tuple[str, tuple[Message, ...]]:
    """The STEP text with every letter properly escaped, and a note on each encoding that was assumed."""
    assumed = []
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", errors="replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    if data.isascii():
        step = data.decode("ascii")
    else:
        encoding = _encoding(data)
        step = _UNESCAPED.sub(lambda found: _escape(found[0]), data.decode(encoding, errors="replace"))
        assumed.append(encoding)
    # \P switches the code page of \S, and then the file means what it says.
    if _ESCAPED_WORD.search(step) and "\\PE\\" not in step:
        step = _ESCAPED_BYTES.sub(_as_cyrillic, step)
        assumed.append("Windows-1251")
    return step, tuple(
        msg("The file's text is not encoded as IFC requires; it was read as {encoding}.", encoding=encoding)
        for encoding in dict.fromkeys(assumed)
    )


def _encoding(data: bytes) -> str:
    try:
        data.decode()
    except UnicodeDecodeError:
        return code_page(data)
    return "UTF-8"


def _escape(letters: str) -> str:
    if max(letters) > "\uffff":
        return f"\\X4\\{letters.encode('utf-32-be').hex().upper()}\\X0\\"
    return f"\\X2\\{letters.encode('utf-16-be').hex().upper()}\\X0\\"


def _as_cyrillic(found: re.Match[str]) -> str:
    escapes = _ESCAPED_BYTE.findall(found[0])
    data = bytes(int(digits, 16) if digits else ord(letter[0]) + 128 for digits, letter in escapes)
    return found[0] if data in _SIGNS else _escape(data.decode("cp1251", errors="replace"))
