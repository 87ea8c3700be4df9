"""The contour on which a slab is checked for punching."""

from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon, affinity
from shapely.geometry.base import BaseGeometry

_SLACK = 1e-6
# How far, as a share of its radius, a polygon that stands for a circle may stray from it.
_ROUND = 0.01


class Contour(NamedTuple):
    """A punching contour: its length and offsets in m, and its section moduli in m²."""

    length: float
    modulus_x: float
    """The modulus for a moment that acts along x, of a line of unit width."""
    modulus_y: float
    offset_x: float
    """The distance from its centroid to the column's."""
    offset_y: float
    circle: bool
    """Whether it is a whole circle, and so the same in every direction."""


@lru_cache(maxsize=1024)
def contour(column: Polygon, slab: Polygon, offset: float, reach: float, to_edges: bool) -> Contour:
    """The contour closed round the column, or the shortest one that runs out to the edges of the slab.

    Openings nearer than `reach` hide the part of the contour that lies in their direction from the column.
    """
    loop = column.convex_hull.buffer(offset, join_style="mitre")
    far = slab.length
    # Drawn in a little, so that a contour along an edge of the slab does not count.
    plan: BaseGeometry = Polygon(slab.exterior).buffer(-_SLACK, join_style="mitre")
    for ring in slab.interiors:
        opening = Polygon(ring)
        # A slab is often cut to let its column through.
        if opening.distance(column) < reach and not column.buffer(offset / 2).contains(opening):
            plan = plan.difference(_shadow(opening, column, far))
    loops: list[BaseGeometry] = [loop]
    if to_edges:
        moves = [move for move in product((-far, 0, far), repeat=2) if any(move)]
        loops = [_swept(_swept(loop, x, 0), 0, y) for x, y in moves]
    found = [_measured(shape.boundary.intersection(plan), column) for shape in loops]
    # A loop that takes in the whole slab cuts nothing.
    return min(found, key=lambda each: each.length or np.inf)


def _swept(shape: BaseGeometry, x: float, y: float) -> BaseGeometry:
    return shapely.GeometryCollection([shape, affinity.translate(shape, x, y)]).convex_hull


def _shadow(opening: Polygon, column: Polygon, far: float) -> BaseGeometry:
    centre = np.array(column.centroid.coords[0])
    rays = shapely.get_coordinates(opening) - centre
    rays *= 100 * far / np.hypot(*rays.T).clip(_SLACK)[:, None]
    return shapely.MultiPoint([centre, *(centre + rays)]).convex_hull


def _measured(lines: BaseGeometry, column: Polygon) -> Contour:
    if lines.length < _SLACK:
        return Contour(length=0, modulus_x=0, modulus_y=0, offset_x=0, offset_y=0, circle=False)
    centroid = np.array(lines.centroid.coords[0])
    runs = [shapely.get_coordinates(part) - centroid for part in shapely.get_parts(lines)]
    start, end = np.vstack([run[:-1] for run in runs]), np.vstack([run[1:] for run in runs])
    inertia = np.hypot(*(end - start).T) @ (start**2 + start * end + end**2) / 3
    w_x, w_y = (inertia / np.abs(np.vstack(runs)).max(axis=0).clip(_SLACK)).tolist()
    x, y = np.abs(centroid - column.centroid.coords[0]).tolist()
    radii = np.hypot(*np.vstack([start, (start + end) / 2]).T)
    circle = bool(np.ptp(radii) < _ROUND * radii.max() and lines.length > lines.convex_hull.length - _SLACK)
    return Contour(length=lines.length, modulus_x=w_x, modulus_y=w_y, offset_x=x, offset_y=y, circle=circle)
