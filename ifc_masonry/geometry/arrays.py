"""The array types that the stages pass around, and the arithmetic that several stages share."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]
Points = NDArray[np.complex128]
"""In a plane, as x + iy."""

NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])
"""Of three axes or corners, the one after each and the one before."""


def as_points(pairs: Floats) -> Points:
    """From the first two entries of the last axis."""
    return np.ascontiguousarray(pairs[..., :2], np.float64).view(np.complex128)[..., 0]


def as_pairs(points: Points) -> Floats:
    return points[..., None].view(np.float64)


def cross(a: Floats, b: Floats) -> Floats:
    """Several times as fast as numpy's on small arrays."""
    return a.take(NEXT, -1) * b.take(_LAST, -1) - a.take(_LAST, -1) * b.take(NEXT, -1)


def signed_area(ring: Sequence[complex]) -> float:
    """Positive if it runs anticlockwise."""
    spokes = [point - ring[0] for point in ring]
    return sum([(a.conjugate() * b).imag for a, b in pairwise(spokes)]) / 2


def ranges(firsts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """The numbers of many ranges end to end, and for each number which range it is from."""
    which = np.arange(len(counts)).repeat(counts)
    return np.arange(len(which)) + (firsts - counts.cumsum() + counts)[which], which


def distinct(numbers: Ints) -> tuple[Ints, Ints]:
    """As `np.unique` with its inverse, but with no sort. They must be small, and none negative."""
    used = np.bincount(numbers) > 0
    return np.flatnonzero(used), (used.cumsum() - 1)[numbers]
