"""Users' text, made fit for a document without changing what it says."""

import re
from html import escape

from ifc_masonry.reports.safe_text import printable

HYPHENATED_NUMBERS = re.compile(r"\b\w{1,3}-\d{1,4}(?:…\w{1,3}-\d{1,4})?\b")
"""A mark such as 2-31, or a run of them, which must not be broken at the end of a line."""

_BREAKS = re.compile("[\t\r\n\u2028\u2029]+")


def one_line(text: str) -> str:
    return printable(_BREAKS.sub(" ", text))


def markup(text: str) -> str:
    """The text on one line, escaped for the content or an attribute of an HTML or XML element."""
    return escape(one_line(text))
