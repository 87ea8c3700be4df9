"""The geometry that the rules of bearings call, for sections that are not rectangles."""

from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.language.functions import OBJECT, Objects, function
from ifc_masonry.units.dimensions import AREA, LENGTH

_STRIPS = 64
_LEVEL = 1e-6


@function(OBJECT, LENGTH, LENGTH, returns=AREA)
def area_under(outline: Objects[Polygon], length: Floats, depth: Floats) -> Floats:
    """The section's area under a seat of `length` along x, let in `depth` from the narrower of its faces."""
    sizes = zip(length.tolist(), depth.tolist(), strict=True)
    return np.array([_area_under(outline[row], *size) for row, size in enumerate(sizes)])


@function(OBJECT, returns=LENGTH)
def plain_thickness(outline: Objects[Polygon]) -> Floats:
    """The thickness beside any pilaster: what three quarters of the section's length have at least."""
    return outline.map(_plain_thickness)


@lru_cache(maxsize=1024)
def _area_under(outline: Polygon, length: float, depth: float) -> float:
    left, low, right, high = outline.bounds
    x, y = shapely.get_coordinates(outline.exterior).T
    areas = []
    for face, back in ((low, low + depth), (high, high - depth)):
        on_face = np.abs(y - face) < _LEVEL
        sides = on_face[:-1] & on_face[1:]
        middles = (x[:-1] + x[1:])[sides] / 2 if sides.any() else x[on_face]
        starts = np.maximum(np.minimum(middles - length / 2, right - length), left)
        seats = shapely.box(starts, min(face, back), starts + length, max(face, back))
        areas.append(shapely.area(shapely.intersection(outline, seats)).max())
    return float(min(areas))


def _plain_thickness(outline: Polygon) -> float:
    left, low, right, high = outline.bounds
    edges = np.linspace(left, right, _STRIPS + 1)
    strips = shapely.box(edges[:-1], [low], edges[1:], [high])
    areas = shapely.area(shapely.intersection(outline, strips))
    return float(np.sort(areas)[_STRIPS // 4] / (edges[1] - edges[0]))
