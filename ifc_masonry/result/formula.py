"""A calculation as it is printed, taken from the tree that was evaluated."""

from dataclasses import dataclass

from ifc_masonry.text.messages import Message


@dataclass(frozen=True, slots=True)
class Symbol:
    name: str
    """The name as the rule spells it: `phi_1`, `R_skb`."""


@dataclass(frozen=True, slots=True)
class Number:
    value: float
    """The value in `unit`, not in SI."""
    unit: str = ""


@dataclass(frozen=True, slots=True)
class Word:
    text: str


@dataclass(frozen=True, slots=True)
class Apply:
    """An operator, function or table applied to its operands."""

    operator: str
    """`+ - * / ^ neg < <= > >= == != in and or not`, or a function's or table's name."""
    operands: tuple["Formula", ...]


Formula = Symbol | Number | Word | Apply


@dataclass(frozen=True, slots=True)
class Step:
    """One line of a calculation: symbol = formula = substituted = value. An input has no formula."""

    symbol: str
    value: Number | Word
    formula: Formula | None = None
    """The formula in symbols; of a choice, only the branch that was taken."""
    substituted: Formula | None = None
    clause: str = ""
    source: Message | None = None
    caveat: Message | None = None
    """A warning that the formula or figure was restored, or borrowed from another edition."""


@dataclass(frozen=True, slots=True)
class Calculation:
    """The steps of a check, and the condition that they lead to, in symbols and in numbers."""

    steps: tuple[Step, ...]
    condition: Formula
    substituted: Formula
