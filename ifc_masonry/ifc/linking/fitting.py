"""Chooses how a linked file lines up with the building, by how well their elements meet."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.ifc.solids.placements import IDENTITY, apply
from ifc_masonry.model.building import Element
from ifc_masonry.model.links import Alignment

NEAR = 2.0
"""The gap in metres beyond which a file is no part of the building."""
_TOUCH = 0.35
_SAMPLE = 2000
_CLEARLY = 0.2
"""How much more of the corners must meet for a less well founded alignment to win."""
_GOOD = 0.5
GUESSES: tuple[Alignment, ...] = ("site", "north")
"""These hold only if both files are known to be of one building, and most corners then meet."""


class Fit(NamedTuple):
    alignment: Alignment
    matrix: Floats
    gap: float
    """The distance in metres between the boxes round the two models."""


class Outlines:
    """The elements of a model as upright convex prisms. There must be at least one with a solid."""

    def __init__(self, elements: Sequence[Element]) -> None:
        self._corners = [np.concatenate([s.vertices for s in one.solids]) for one in elements if one.solids]
        self._points = np.concatenate(self._corners)

    def gap_to(self, other: "Outlines", matrix: Floats) -> float:
        own, others = self._points, apply(matrix, other._points)
        apart = np.maximum(own.min(axis=0) - others.max(axis=0), others.min(axis=0) - own.max(axis=0))
        return float(np.linalg.norm(apart.clip(0)))

    def share_met(self, other: "Outlines", matrix: Floats) -> float:
        """The share of the other's corners that come to lie at an element of this model."""
        points = apply(matrix, other._points[:: len(other._points) // _SAMPLE + 1])
        tree, levels = self._prisms
        point, prism = tree.query(shapely.points(points[:, :2]), predicate="dwithin", distance=_TOUCH)
        level = points[point, 2]
        met = (levels[prism, 0] - _TOUCH <= level) & (level <= levels[prism, 1] + _TOUCH)
        return len(np.unique(point[met])) / len(points)

    @cached_property
    def _prisms(self) -> tuple[shapely.STRtree, Floats]:
        levels = np.array([(own[:, 2].min(), own[:, 2].max()) for own in self._corners])
        return shapely.STRtree([slicing.hull(own[:, :2]) for own in self._corners]), levels


def best_fit(main: Outlines, link: Outlines, ways: Iterable[tuple[Alignment, Floats]]) -> Fit:
    """The first of the ways, unless a later one brings the link to the building or fits clearly better."""
    fits: list[Fit] = []
    for alignment, matrix in ways:
        if _same(matrix, IDENTITY):
            alignment, matrix = "as_drawn", IDENTITY
        if not any(_same(matrix, fit.matrix) for fit in fits):
            fits.append(Fit(alignment, matrix, main.gap_to(link, matrix)))
    near = [fit for fit in fits if fit.gap <= NEAR]
    if not near or (len(near) == 1 and near[0].alignment not in GUESSES):
        return (near or fits)[0]
    chosen, to_beat = fits[0], 0.0
    for fit in near:
        back = np.linalg.inv(fit.matrix).astype(np.float64)
        shares = main.share_met(link, fit.matrix), link.share_met(main, back)
        if sum(shares) >= to_beat and (fit.alignment not in GUESSES or max(shares) >= _GOOD):
            chosen, to_beat = fit, sum(shares) + _CLEARLY
    return chosen


def _same(matrix: Floats, other: Floats) -> bool:
    apart = np.abs(matrix - other)
    return bool(apart[:3, :3].max() < 1e-9 and apart[:3, 3].max() < 1e-4)
