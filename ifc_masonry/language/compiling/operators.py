"""What each operator and built-in function does to dimensions and to arrays.

An unknown value is NaN. A flag has three values, ordered so that `and` is a minimum and `or` a maximum.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ifc_masonry.units.dimensions import NUMBER, Dimension

Array = NDArray[Any]
NO, UNKNOWN, YES = np.int8(0), np.int8(1), np.int8(2)
ROUNDING = 1e-9
"""Values closer than this share are equal, so that 0.1 + 0.2 m is not more than 300 mm."""


class Operator(NamedTuple):
    arity: int | None
    """How many arguments; None for two or more."""
    dimension: Callable[[Sequence[Dimension]], Dimension | None]
    """Gives the dimension of the result, or None if the arguments do not fit."""
    apply: Callable[..., Array]


def product(left: Dimension, right: Dimension, power: float) -> Dimension:
    """The dimension of left × right^power."""
    # Snapping makes three cube roots add up to one.
    return Dimension(*(round((a + b * power) * 55440) / 55440 for a, b in zip(left, right, strict=True)))


def at_most(left: Array, right: Array) -> Array:
    """Whether left ≤ right, allowing for `ROUNDING`."""
    return np.asarray(left <= right + np.abs(right) * ROUNDING)


def unknown(values: Array) -> Array:
    return np.asarray(values == UNKNOWN if values.dtype == np.int8 else np.isnan(values))


def places(words: Array) -> Array:
    """The places of words in their pool, as integers, with -1 for unknown ones."""
    return np.asarray(np.fmax(words, -1).astype(np.intp))


def flags(holds: Array, undecided: Array) -> Array:
    return np.where(undecided, UNKNOWN, holds * YES)


def _same(dimensions: Sequence[Dimension]) -> Dimension | None:
    return dimensions[0] if all(other == dimensions[0] for other in dimensions[1:]) else None


def _pure(dimensions: Sequence[Dimension]) -> Dimension | None:
    return _same([NUMBER, *dimensions])


def _comparison(holds: Callable[[Array, Array], Array]) -> Operator:
    return Operator(2, _same, lambda a, b: flags(holds(a, b), np.isnan(a) | np.isnan(b)))


def _power(base: Array, exponent: Array) -> Array:
    return np.where(np.isnan(base) | np.isnan(exponent), np.nan, base**exponent)  # else NaN^0 would be 1


def _ramp(x: Array, x_1: Array, y_1: Array, x_2: Array, y_2: Array) -> Array:
    return np.asarray(y_1 + (y_2 - y_1) * np.clip((x - x_1) / (x_2 - x_1), 0, 1))


COMPARISONS = {
    "<=": _comparison(at_most),
    ">=": _comparison(lambda a, b: at_most(b, a)),
    "<": _comparison(lambda a, b: ~at_most(b, a)),
    ">": _comparison(lambda a, b: ~at_most(a, b)),
    "==": _comparison(lambda a, b: at_most(a, b) & at_most(b, a)),
    "!=": _comparison(lambda a, b: ~(at_most(a, b) & at_most(b, a))),
}

BUILT_IN = {
    "min": Operator(None, _same, lambda *values: reduce(np.minimum, values)),
    "max": Operator(None, _same, lambda *values: reduce(np.maximum, values)),
    "abs": Operator(1, _same, np.abs),
    "sqrt": Operator(1, lambda d: product(NUMBER, d[0], 1 / 2), np.sqrt),
    "cbrt": Operator(1, lambda d: product(NUMBER, d[0], 1 / 3), np.cbrt),
    "exp": Operator(1, _pure, np.exp),
    "ln": Operator(1, _pure, np.log),
    "sin": Operator(1, _pure, np.sin),
    "cos": Operator(1, _pure, np.cos),
    "tan": Operator(1, _pure, np.tan),
    "atan": Operator(1, _pure, np.arctan),
    "floor": Operator(1, _pure, lambda x: np.floor(x + ROUNDING * np.abs(x))),
    "ceil": Operator(1, _pure, lambda x: np.ceil(x - ROUNDING * np.abs(x))),
    "ramp": Operator(5, lambda d: _same([d[0], d[1], d[3]]) and _same([d[2], d[4]]), _ramp),
}

OPERATORS = {
    "+": Operator(2, _same, np.add),
    "-": Operator(2, _same, np.subtract),
    "*": Operator(2, lambda d: product(d[0], d[1], 1), np.multiply),
    # Adding zero turns -0 into 0, whose sign would otherwise pick the sign of an infinity.
    "/": Operator(2, lambda d: product(d[0], d[1], -1), lambda a, b: np.divide(a, b + 0.0)),
    "^": Operator(2, _pure, _power),
    "neg": Operator(1, _same, np.negative),
    **COMPARISONS,
    **BUILT_IN,
}
