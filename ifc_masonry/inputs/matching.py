"""The glob patterns with which the settings pick out materials, elements and columns."""

import fnmatch
import glob
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Annotated, Literal

from ifc_masonry.errors import InputError
from ifc_masonry.inputs.settings.fields import reading
from ifc_masonry.inputs.values import shown
from ifc_masonry.text.messages import msg
from ifc_masonry.text.spelling import fold, tidy

Specificity = Literal["named", "pattern", "everything"]
"""How surely a value was meant for the very thing that it lands on."""


def matches(name: str, patterns: Iterable[str]) -> bool:
    return any(_compiled(pattern).fullmatch(fold(name)) for pattern in patterns)


def specificity_of(patterns: Iterable[str]) -> Specificity:
    telling = [pattern for pattern in patterns if pattern.strip("* ")]
    if not telling:
        return "everything"
    return "pattern" if all(re.search(r"[*?](?!\])", pattern) for pattern in telling) else "named"


def exactly(name: str) -> str:
    """The pattern that matches this name alone."""
    return glob.escape(tidy(name))


@lru_cache(maxsize=4096)
def _compiled(pattern: str) -> re.Pattern[str]:
    # A name pasted with its brackets, such as `Brick [250]`, still matches itself.
    return re.compile(f"{fnmatch.translate(fold(pattern))}|{re.escape(fold(pattern))}")


def _read_patterns(value: object) -> tuple[str, ...]:
    items = value if isinstance(value, list | tuple) else [value]
    if not items or any(isinstance(item, bool) or not isinstance(item, str | int) for item in items):
        raise InputError(msg('"{text}" is not a name or a list of names in quotes.', text=shown(value)))
    return tuple(map(str, items))


Patterns = Annotated[
    tuple[str, ...],
    reading(
        _read_patterns, {"type": ["string", "integer", "array"], "items": {"type": ["string", "integer"]}}
    ),
]
