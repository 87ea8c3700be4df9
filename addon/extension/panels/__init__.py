"""The sidebar tab: the current run comes in, and panels go out, in the order imported.

Read `summary.py` first.
"""

from . import summary, questions, element, tools  # noqa: I001

__all__ = ["element", "questions", "summary", "tools"]
