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


def make_room() -> None:
    """For the next 30 MB of small arrays, which on Linux then cost far fewer page faults.

    Once the first block is freed, glibc cuts the second from its heap, and numpy asks for huge pages there.
    """
    for _ in range(2):
        np.empty(30 * 2**20, np.uint8)
