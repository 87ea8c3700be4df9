"""What level rays meet in plan, and which points have open sky over them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.arrays import Bools, Floats, Ints, Points, as_pairs, as_points, ranges
from ifc_masonry.structure.pieces import GAP, Slab

_BAND = 3.0
"""Rays are cast a storey's height at a time, so that none is tried against other storeys."""
_ROOFLIGHT = 12.0
"""A hole of up to this area, in m², is a rooflight, a hatch or a shaft, and lets no wind in."""


class Hits(NamedTuple):
    """The places where rays cross the sides of screens, in no order."""

    ray: Ints
    screen: Ints
    distance: Floats
    entering: Bools


class Screens:
    """Upright prisms that a ray can meet. `levels` are by screen, and then bottom and top."""

    def __init__(self, plans: Sequence[BaseGeometry], levels: Floats) -> None:
        self.levels = levels
        self._rings = np.asarray(shapely.get_exterior_ring(shapely.get_geometry(np.array(plans, object), 0)))
        self._corners = as_points(shapely.get_coordinates(self._rings))
        self._counts = shapely.get_num_coordinates(self._rings).astype(np.intp)
        self._anticlockwise = shapely.is_ccw(self._rings)

    def cast(self, origins: Points, directions: Points, levels: Floats, reach: float) -> Hits:
        """The hits of rays with unit directions, each on the screens that stand between its two levels."""
        rays, screens = self._pairs(origins, origins + reach * directions, levels)
        side, pair = ranges((self._counts.cumsum() - self._counts)[screens], self._counts[screens] - 1)
        ray, screen = rays[pair], screens[pair]
        along, spoke = self._corners[side + 1] - self._corners[side], self._corners[side] - origins[ray]
        turn = (directions[ray].conj() * along).imag
        turn[np.abs(turn) < 1e-9] = np.nan
        distance, share = (spoke.conj() * along).imag / turn, (spoke.conj() * directions[ray]).imag / turn
        met = (distance >= 0) & (distance <= reach) & (np.abs(share - 0.5) <= 0.5 + 1e-6)
        return Hits(
            ray=ray[met],
            screen=screen[met],
            distance=distance[met],
            entering=((turn < 0) == self._anticlockwise[screen])[met],
        )

    def _pairs(self, starts: Points, ends: Points, levels: Floats) -> Ints:
        """The rays and the screens whose boxes meet: a row of indices for each."""
        lines = np.asarray(shapely.linestrings(as_pairs(np.stack([starts, ends], axis=1))))
        bands, (low, high) = levels[:, 0] // _BAND, self.levels.T
        found = [np.zeros((2, 0), np.intp)]
        for band in np.unique(bands):
            rays = np.flatnonzero(bands == band)
            screens = np.flatnonzero((low < levels[rays, 1].max()) & (high > levels[rays, 0].min()))
            ray, screen = shapely.STRtree(self._rings[screens]).query(lines[rays])
            found.append(np.array([rays[ray], screens[screen]]))
        pairs = np.concatenate(found, axis=1)
        return pairs[:, (low[pairs[1]] < levels[pairs[0], 1]) & (high[pairs[1]] > levels[pairs[0], 0])]


def nearest(hits: Hits, chosen: Bools, rays: int) -> Floats:
    """For each ray, the distance to the first of the chosen hits; infinite where it has none."""
    distances = np.full(rays, np.inf)
    np.minimum.at(distances, hits.ray[chosen], hits.distance[chosen])
    return distances


class Sky:
    """Tells whether any slab is over a point."""

    def __init__(self, slabs: list[Slab]) -> None:
        self._slabs = sorted(slabs, key=lambda slab: -slab.high)
        self._boxes = shapely.bounds(np.array([slab.plan for slab in self._slabs], object)).tolist()

    def is_open(self, points: Points, levels: Floats) -> Bools:
        # The second look is a little aside, since a point may lie in the joint between two planks.
        found = self._uncovered(points, levels)
        found[found] = self._uncovered(points[found] + GAP * (1 + 0.7j), levels[found])
        return found

    def _uncovered(self, points: Points, levels: Floats) -> Bools:
        found, left = np.ones(len(points), bool), np.arange(len(points))
        # From the top down, so that the roof settles most points.
        for slab, (west, south, east, north) in zip(self._slabs, self._boxes, strict=True):
            left = left[found[left] & (levels[left] < slab.high)]
            if not len(left):
                break
            x, y = points.real[left], points.imag[left]
            if (under := (x >= west) & (y >= south) & (x <= east) & (y <= north)).any():
                plan = _without_rooflights(slab.plan)
                found[left[under]] = ~shapely.intersects_xy(plan, x[under], y[under])
        return found


def _without_rooflights(plan: BaseGeometry) -> BaseGeometry:
    if isinstance(plan, Polygon) and not plan.interiors:
        return plan
    return shapely.MultiPolygon(
        [
            Polygon(part.exterior, [ring for ring in part.interiors if Polygon(ring).area > _ROOFLIGHT])
            for part in slicing.polygons(plan)
        ]
    )
