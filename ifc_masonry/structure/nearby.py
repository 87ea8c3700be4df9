"""Finds the pieces that are near each other."""

from collections.abc import Sequence
from itertools import compress
from typing import TypeVar

import numpy as np
import shapely

from ifc_masonry.geometry.arrays import Ints
from ifc_masonry.structure.pieces import Piece

A = TypeVar("A", bound=Piece)
B = TypeVar("B", bound=Piece)


def near(
    first: Sequence[A], second: Sequence[B], distance: float, below: float, above: float
) -> list[tuple[A, B]]:
    """Pairs within `distance` in plan, the second at most `below` under the first or `above` over it."""
    places = perhaps_near(first, second, distance, below, above).tolist()
    pairs = [(first[a], second[b]) for a, b in zip(*places, strict=True)]
    others, plans = (np.array([pair[side].plan for pair in pairs], object) for side in (1, 0))
    return list(compress(pairs, shapely.dwithin(others, plans, distance).tolist()))


def perhaps_near(
    first: Sequence[Piece], second: Sequence[Piece], distance: float, below: float, above: float
) -> Ints:
    """The pairs of `near` by bounding boxes alone: a row of indices into each sequence, sorted."""
    if not first or not second:
        return np.zeros((2, 0), np.intp)
    plans, others = (np.array([piece.plan for piece in side], object) for side in (first, second))
    boxes = shapely.box(*(shapely.bounds(plans) + np.array([-distance, -distance, distance, distance])).T)
    pairs: Ints = shapely.STRtree(others).query(boxes)
    (low, high), (other_low, other_high) = (
        (np.array([piece.low for piece in side]), np.array([piece.high for piece in side]))
        for side in (first, second)
    )
    own, theirs = (np.array(list(map(id, side))) for side in (first, second))
    a, b = pairs
    level = (other_high[b] >= low[a] - below) & (other_low[b] <= high[a] + above)
    pairs = pairs[:, level & (own[a] != theirs[b])]
    return pairs[:, np.lexsort(pairs[::-1])]
