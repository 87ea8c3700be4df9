"""The array types that the stages pass around, and the arithmetic that several stages share."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]
Points = NDArray[np.complex128]
"""Points in a plane, each as the complex number x + iy."""

NEXT = np.array([1, 2, 0])
"""The index of the corner that follows each of a triangle's three."""


def as_points(pairs: Floats) -> Points:
    """The first two entries of the last axis, as complex numbers."""
    return np.ascontiguousarray(pairs[..., :2], np.float64).view(np.complex128)[..., 0]


def as_pairs(points: Points) -> Floats:
    return points[..., None].view(np.float64)


def signed_area(ring: Sequence[complex]) -> float:
    """The area within an open ring, positive if the ring runs anticlockwise."""
    spokes = [point - ring[0] for point in ring]
    return sum((a.conjugate() * b).imag for a, b in pairwise(spokes)) / 2


def ranges(firsts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """The numbers of many ranges end to end, and for each number which range it is from."""
    which = np.arange(len(counts)).repeat(counts)
    return np.arange(len(which)) + (firsts - counts.cumsum() + counts)[which], which
