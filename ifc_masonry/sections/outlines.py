"""A section's outline: x runs along the wall, and y through it."""

from functools import lru_cache

from shapely import Polygon, box
from shapely.geometry.polygon import orient

from ifc_masonry.result.checks import Point


@lru_cache(maxsize=4096)
def rectangle(width: float, thickness: float) -> Polygon:
    return box(-width / 2, -thickness / 2, width / 2, thickness / 2)


def depth_of(outline: Polygon) -> float:
    """An outline's size along y, in metres."""
    _, low, _, high = outline.bounds
    return float(high - low)


def one_path(polygons: list[Polygon]) -> tuple[Point, ...]:
    """One path that fills the same area: holes and further pieces are reached along a slit and left by it."""
    oriented = [orient(polygon) for polygon in polygons]
    rings = [list(ring.coords) for polygon in oriented for ring in (polygon.exterior, *polygon.interiors)]
    path = [point for k, ring in enumerate(rings) for point in (ring + rings[0][:1] if k else ring)]
    return tuple((point[0], point[1]) for point in path[:-1])
