"""Comparing words as people type them: any case, stray spaces, Latin and Cyrillic look-alikes."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches
from functools import lru_cache

_LOOK_ALIKES = str.maketrans("авсеёнкмортхуі", "abceehkmoptxyi")


def tidy(text: str) -> str:
    """The text without invisible characters, and with every run of white space as one space."""
    visible = "".join(c for c in unicodedata.normalize("NFC", text) if unicodedata.category(c) != "Cf")
    return " ".join(visible.split())


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """The text in a form for comparing, in which `М100` in Cyrillic and `m100` in Latin are alike."""
    return tidy(text).casefold().translate(_LOOK_ALIKES)


def squeeze(text: str) -> str:
    """The folded text without separators, so that `Unit Grade`, `UnitGrade` and `unit_grade` are alike."""
    return re.sub(r"[\s_\-‐-―]", "", fold(text))


def closest(word: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    """The known word that `word` is most likely a misspelling of, if any is like enough."""
    by_spelling = {squeeze(name): name for name in known}
    matches = get_close_matches(squeeze(word), by_spelling, n=1, cutoff=likeness)
    return by_spelling[matches[0]] if matches else None
