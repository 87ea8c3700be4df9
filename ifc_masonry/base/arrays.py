"""Names for the array types that the stages pass around."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]
Points = NDArray[np.complex128]
"""In a plane, as x + iy."""


def as_points(pairs: Floats) -> Points:
    """From the first two entries of the last axis."""
    return np.ascontiguousarray(pairs[..., :2], np.float64).view(np.complex128)[..., 0]


def as_pairs(points: Points) -> Floats:
    return points[..., None].view(np.float64)
