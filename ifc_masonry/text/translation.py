"""Messages in the reader's language. The `.po` files are read as they are, so nothing has to be compiled."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from string import Formatter

from ifc_masonry.errors import InputError
from ifc_masonry.text.messages import Message, Term, msg

LOCALE = Path(__file__).resolve().parent.parent / "locale"
SOURCE_LANGUAGE = "en"

_STRINGS = r'((?:"(?:[^"\\\n]|\\.)*"\s*)+)'
_ENTRY = re.compile(rf"(^#,.*\bfuzzy\b.*\n(?:#.*\n)*)?^msgid\s+{_STRINGS}^msgstr\s+{_STRINGS}", re.MULTILINE)


class _Numbers(Formatter):
    """Changes the decimal mark of numbers only: a clause or a user's name keeps its dots."""

    def __init__(self, mark: str) -> None:
        self.mark = mark

    def format_field(self, value: object, format_spec: str) -> str:
        text = format(value, format_spec)
        return text.replace(".", self.mark) if isinstance(value, float) else text


@dataclass(frozen=True, eq=False)
class Translator:
    """Turns messages into text in one language. What its catalogue lacks stays in English."""

    lang: str = SOURCE_LANGUAGE
    name: str = "English"
    decimal_mark: str = "."
    catalogue: Mapping[str, str] = field(default_factory=dict, repr=False)

    def __call__(self, message: Message) -> str:
        if isinstance(message, Term):
            return self.known(message) or message.template
        template = self.catalogue.get(message.template, message.template)
        if not message.values:
            return template
        values = {key: self(value) if isinstance(value, Message) else value for key, value in message.values}
        return _Numbers(self.decimal_mark).vformat(template, (), values)

    def known(self, term: Term) -> str | None:
        return next(filter(None, map(self.catalogue.get, term.keys)), None)

    @property
    def separator(self) -> str:
        """The mark between numbers in a list: a semicolon where the comma is the decimal mark."""
        return "; " if self.decimal_mark == "," else ", "


def languages() -> tuple[str, ...]:
    """English, then the code of each catalogue that is present."""
    return (SOURCE_LANGUAGE, *sorted(path.stem for path in LOCALE.glob("*.po")))


@cache
def translator(lang: str = SOURCE_LANGUAGE) -> Translator:
    if lang == SOURCE_LANGUAGE:
        return Translator()
    if lang not in languages():
        known = ", ".join(languages())
        raise InputError(msg("There is no language {lang}. Choose from: {known}.", lang=lang, known=known))
    catalogue = _read_po((LOCALE / f"{lang}.po").read_text(encoding="utf-8-sig"))
    header = dict(re.findall(r"^([\w-]+): *(.*)$", catalogue.pop("", ""), re.MULTILINE))
    name, mark = header.get("X-Language-Name", lang), header.get("X-Decimal-Mark", ".")
    return Translator(lang=lang, name=name, decimal_mark=mark, catalogue=catalogue)


def _read_po(text: str) -> dict[str, str]:
    """The finished entries and the header; one that is marked fuzzy is a guess, and is left out."""
    entries = ((fuzzy, _join(source), _join(target)) for fuzzy, source, target in _ENTRY.findall(text))
    return {source: target for fuzzy, source, target in entries if target and not (fuzzy and source)}


def _join(lines: str) -> str:
    return "".join(json.loads(line, strict=False) for line in lines.split("\n") if line.strip())
