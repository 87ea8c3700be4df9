"""A section's outline: x runs along the wall, and y through it."""

from functools import lru_cache

from shapely import Polygon, box


@lru_cache(maxsize=4096)
def rectangle(width: float, thickness: float) -> Polygon:
    return box(-width / 2, -thickness / 2, width / 2, thickness / 2)


def depth_of(outline: Polygon) -> float:
    _, low, _, high = outline.bounds
    return float(high - low)
