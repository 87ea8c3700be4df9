"""Area integrals of a polygon that is cut by two lines parallel to the axes, for many cuts at once."""

from typing import NamedTuple

import numpy as np
from shapely import Polygon
from shapely.geometry.polygon import orient

from ifc_masonry.geometry.arrays import Floats

# Two Gauss points integrate the cubics of Green's theorem exactly.
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


class Part(NamedTuple):
    """What each cut leaves: its area (m²), and its centroid, radii of gyration and sizes (m; cut, x or y)."""

    area: Floats
    centroid: Floats
    gyration: Floats
    extent: Floats


def edges_of(outline: Polygon) -> Floats:
    """An outline's edges (edge, start or end, x or y), with the material to their left."""
    polygon = orient(outline)
    rings = [np.asarray(ring.coords)[:, :2] for ring in (polygon.exterior, *polygon.interiors)]
    return np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])


def part_beyond(edges: Floats, corner: Floats, side: Floats) -> Part:
    """What lies beyond each `corner`, on the `side` (+1 or -1) given for each axis."""
    start = (edges[None, :, 0] - corner[:, None]) * side[:, None]
    run = (edges[None, :, 1] - edges[None, :, 0]) * side[:, None]
    with np.errstate(divide="ignore", invalid="ignore"):
        crossing = -start / run
    enter = np.where(run > 0, crossing, 0).max(axis=2).clip(0, 1)
    leave = np.where(run < 0, crossing, 1).min(axis=2).clip(0, 1)
    kept = (leave > enter) & ~((run == 0) & (start < 0)).any(axis=2)
    first = start + enter[..., None] * run
    step = np.where(kept, leave - enter, 0)[..., None] * run

    # Measured from the corner, the two cuts add nothing to the contour integrals.
    points = first[:, :, None] + _GAUSS[:, None] * step[:, :, None]
    u, v = points[..., 0], points[..., 1]
    weight = u * (step[..., 1] * side.prod(axis=1)[:, None])[..., None] / 2
    area = weight.sum(axis=(1, 2))
    moments = np.stack([(weight * f).sum(axis=(1, 2)) for f in (u / 2, v, u * u / 3, v * v)], axis=1)
    means = moments / np.where(area > 0, area, np.inf)[:, None]

    ends = np.concatenate([first, first + step], axis=1)
    inside = np.tile(kept, 2)[..., None]
    extent = np.where(inside, ends, 0).max(axis=1) - np.where(inside, ends, np.inf).min(axis=1)
    return Part(
        area=area.clip(0),
        centroid=corner + side * means[:, :2],
        gyration=np.sqrt((means[:, 2:] - means[:, :2] ** 2).clip(0)),
        extent=extent.clip(0),
    )
