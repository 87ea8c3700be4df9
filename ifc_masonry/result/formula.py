"""A calculation as it is printed, taken from the tree that was evaluated."""

from dataclasses import dataclass

from ifc_masonry.text.messages import Message


@dataclass(frozen=True, slots=True)
class Symbol:
    name: str
    """As in the rule: `phi_1`, `R_skb`."""


@dataclass(frozen=True, slots=True)
class Number:
    value: float
    """In `unit`."""
    unit: str = ""


@dataclass(frozen=True, slots=True)
class Word:
    text: str


@dataclass(frozen=True, slots=True)
class Apply:
    operator: str
    """`+ - * / ^ neg < <= > >= == != in and or not`, or a function's or table's name."""
    operands: tuple["Formula", ...]


Formula = Symbol | Number | Word | Apply


@dataclass(frozen=True, slots=True)
class Step:
    """symbol = formula = substituted = value. An input has a source and no formula."""

    symbol: str
    value: Number | Word
    formula: Formula | None = None
    """Of a choice, only the branch that was taken."""
    substituted: Formula | None = None
    clause: str = ""
    source: Message | None = None
    caveat: Message | None = None
    """Set where the formula or figure was restored, or borrowed from another edition."""


@dataclass(frozen=True, slots=True)
class Calculation:
    steps: tuple[Step, ...]
    condition: Formula
    substituted: Formula
