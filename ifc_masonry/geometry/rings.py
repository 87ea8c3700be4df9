"""Joins loose sides into a polygon."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from shapely import Polygon

from ifc_masonry.geometry.arrays import as_pairs, signed_area

_STRAIGHT = 1e-6
"""A point this near the line between its neighbours is no corner."""


def enclosed(sides: Iterable[tuple[complex, complex]]) -> Polygon | None:
    """The polygon within sides that follow each other head to tail; None unless there is one valid one.

    Shapely's overlay is slower, and starts its rings at other corners, which changes results.
    """
    following: dict[complex, complex] = {}
    for start, end in sides:
        if start in following and start != end:
            return None
        if start != end:
            following[start] = end
    rings = []
    while following:
        first, point = following.popitem()
        ring = [first]
        while point != first:
            if point not in following:
                return None
            ring.append(point)
            point = following.pop(point)
        rings.append(_corners(ring))
    if not rings or min(map(len, rings)) < 3:
        return None
    if len(rings) > 1:
        rings.sort(key=lambda ring: -abs(signed_area(ring)))
        if any(signed_area(ring) * signed_area(rings[0]) > 0 for ring in rings[1:]):
            return None
    outline, *holes = (as_pairs(np.array(ring, complex)) for ring in rings)
    found = Polygon(outline, holes)
    return found if found.is_valid else None


def _corners(ring: list[complex]) -> list[complex]:
    # The point furthest west is a corner, or as good as one, so the walk starts there.
    first = min(range(len(ring)), key=lambda place: (ring[place].real, ring[place].imag))
    ring = ring[first:] + ring[: first + 1]
    kept = [ring[0]]
    for point, after in pairwise(ring[1:]):
        chord = after - kept[-1]
        if abs(((point - kept[-1]) * chord.conjugate()).imag) > _STRAIGHT * abs(chord):
            kept.append(point)
    return kept
