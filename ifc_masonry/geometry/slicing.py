"""Volumes, plane sections and plans of solids, each an array by triangle, corner and axis."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import cast

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry
from shapely.geometry.polygon import orient

from ifc_masonry.geometry.arrays import NEXT, Bools, Floats, Points, as_pairs, as_points
from ifc_masonry.geometry.mesh import Mesh
from ifc_masonry.geometry.rings import enclosed

_JOINT = 0.008
"""Half the widest mortar joint between blocks that are modelled one by one."""
_OFF_VERTEX = 1.234e-6
"""Keeps a cut off the vertices, which sit at round numbers."""


def corners(solids: Iterable[Mesh]) -> list[Floats]:
    """Each mesh as an array by triangle, corner and axis."""
    return [solid.vertices[solid.triangles] for solid in solids]


def area_vectors(triangles: Floats) -> Floats:
    """Outward normals, each as long as its triangle's area."""
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def volume(solids: Sequence[Floats]) -> float:
    return sum(abs(float(np.vdot(s[:, 0] - s[0, 0], area_vectors(s)))) / 3 for s in solids)


def section(solids: Sequence[Floats], axis: int, level: float) -> BaseGeometry:
    """The cut across `axis`, drawn in the other two axes."""
    pieces = [_cut(triangles, axis, level + _OFF_VERTEX) for triangles in solids]
    pieces = [piece for piece in pieces if not piece.is_empty]
    return pieces[0].simplify(1e-4) if len(pieces) == 1 else joined(pieces)


def joined(pieces: Sequence[BaseGeometry]) -> BaseGeometry:
    """The union of plane shapes, with the mortar joints between them closed."""
    grown = shapely.union_all(shapely.buffer(pieces, _JOINT, join_style="mitre"))
    return shapely.simplify(shapely.buffer(grown, -_JOINT, join_style="mitre"), 1e-4)


def _cut(triangles: Floats, axis: int, level: float) -> BaseGeometry:
    above = triangles[:, :, axis] > level
    following, next_above = triangles.take(NEXT, 1), above.take(NEXT, 1)
    rises, falls = next_above > above, above > next_above
    # Always from the lower end, so that both triangles of an edge find the very same point.
    low = np.concatenate([triangles[rises], following[falls]])
    high = np.concatenate([following[rises], triangles[falls]])
    if not len(low):
        return Polygon()
    share = (level - low[:, axis]) / (high[:, axis] - low[:, axis])
    others = [other for other in range(3) if other != axis]
    points = (low + share[:, None] * (high - low)).take(others, 1).round(7)
    ends = as_points(points).reshape(2, -1).tolist()
    if (found := enclosed(zip(*ends, strict=True))) is not None:
        return found
    lines = shapely.multilinestrings(shapely.linestrings(points.reshape(2, -1, 2).swapaxes(0, 1)))
    area: BaseGeometry = shapely.build_area(lines)
    if abs(area.length - lines.length) > 1e-3:
        # Faces that meet in a T leave loose ends, and pieces that touch at corners may enclose a void.
        cells = shapely.polygonize([shapely.union_all(lines, grid_size=1e-4)]).geoms
        area = shapely.union_all([cell for cell in cells if _is_enclosed(cell, np.array(ends))])
    return area if area.is_valid else shapely.make_valid(area)


def _is_enclosed(cell: BaseGeometry, sides: Points) -> bool:
    """Whether the sides, a row of starts and a row of ends, go round a cell an odd number of times."""
    starts, ends = sides - complex(*shapely.get_coordinates(cell.representative_point())[0])
    return bool(round(np.angle(ends * starts.conj()).sum() / (2 * np.pi)) % 2)


def plan(triangles: Floats) -> BaseGeometry:
    """What the triangles cover, seen from above. They all face up, or all down."""
    return _covered((triangles[:, :, :2].round(5) + 0.0).tobytes()) if len(triangles) else Polygon()


@lru_cache(maxsize=64)
def _covered(data: bytes) -> BaseGeometry:
    """The union of plan triangles. Storeys repeat, so the cache and `enclosed` save 6 % of a run."""
    points = np.frombuffer(data, np.complex128).reshape(-1, 3)
    sides = list(zip(points.ravel().tolist(), points.take(NEXT, 1).ravel().tolist(), strict=True))
    inner = {(end, start) for start, end in sides}
    # A side that two triangles share the same way round shows that they overlap.
    if len(inner) == len(sides) and (found := enclosed(side for side in sides if side not in inner)):
        return found.simplify(1e-4)
    union = shapely.union_all(shapely.polygons(as_pairs(points)), grid_size=1e-5)
    return shapely.set_precision(shapely.simplify(union, 1e-4), 0)


def hull(points: Floats) -> BaseGeometry:
    points = points.reshape(-1, 2)
    # A line is far quicker to make than as many points.
    return cast(BaseGeometry, shapely.linestrings(np.concatenate([points, points[:1]]))).convex_hull


def centred(section: BaseGeometry) -> tuple[Polygon, Floats]:
    """A section moved to its centroid, and where that was."""
    centre = shapely.get_coordinates(section.centroid)[0]
    return cast(Polygon, shapely.transform(section, lambda points: points - centre)), centre


def polygons(shape: BaseGeometry, least_area: float = 1e-4) -> list[Polygon]:
    if isinstance(shape, Polygon):
        return [shape] if shape.area >= least_area else []
    return [found for part in getattr(shape, "geoms", ()) for found in polygons(part, least_area)]


def rings(shape: BaseGeometry, least_area: float = 1e-4) -> list[Floats]:
    """A shape's outlines and holes as closed rings, with the material on their left."""
    oriented = map(orient, polygons(shape, least_area))
    return [shapely.get_coordinates(ring) for one in oriented for ring in (one.exterior, *one.interiors)]


def filled(shape: BaseGeometry) -> BaseGeometry:
    """A shape without its holes."""
    shells = [shapely.polygons(polygon.exterior) for polygon in polygons(shape, 0)]
    return shells[0] if len(shells) == 1 else shapely.union_all(shells)


def band_levels(solids: Sequence[Floats], low: float, high: float) -> list[float]:
    """A level within each stretch of height over which the section keeps its shape; at most a dozen."""
    corners = {level for triangles in solids for level in triangles[..., 2].ravel().tolist()}
    levels = sorted({low, high, *(level for level in corners if low < level < high)})
    bands = [(foot, top - foot) for foot, top in pairwise(levels)]
    tallest = sorted(bands, key=lambda band: -round(band[1], 4))[:12]
    least = min(0.03, max((height for _, height in bands), default=0.0))
    return [foot + height / 2 for foot, height in sorted(tallest) if height >= least]


def nearest_shapes(shapes: Sequence[BaseGeometry], points: Floats, slack: float) -> Bools:
    """Whether each shape is within `slack` of being the nearest to each point, by shape and point."""
    plans, spots, bounds = np.array(shapes, object), shapely.points(points), shapely.bounds(shapes)[:, None]
    outside = np.maximum(np.maximum(bounds[..., :2] - points, points - bounds[..., 2:]), 0.0)
    # No shape is nearer than its bounds. Not measuring the far ones saves 1 % of a run.
    least = np.hypot(outside[..., 0], outside[..., 1])
    shape, point = np.nonzero(least <= shapely.distance(plans[least.argmin(axis=0)], spots) + 2 * slack)
    distances = np.full(least.shape, np.inf)
    distances[shape, point] = shapely.distance(plans[shape], np.asarray(spots)[point])
    nearest: Bools = distances <= distances.min(axis=0) + slack
    return nearest
