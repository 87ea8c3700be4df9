"""The overall sizes of solids, whichever way they are turned in plan."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.axes import Axes, long_direction
from ifc_masonry.geometry.mesh import Mesh


class Bulk(NamedTuple):
    """The least upright box round some solids, and how much of it they are. Sizes are in metres."""

    axes: Axes
    """The axes along its long side, from a corner."""
    length: float
    width: float
    low: float
    high: float
    volume: float
    thickness: float
    """Twice the volume over the surface: the thickness of a sheet, however it is folded."""

    @property
    def height(self) -> float:
        return self.high - self.low


def bulk_of(solids: Sequence[Mesh]) -> Bulk:
    points, triangles = np.concatenate([solid.vertices for solid in solids]), slicing.corners(solids)
    axes = Axes(complex(*points[0, :2]), long_direction(points[:, :2]))
    local = axes.unrolled(points)
    (start, right, low), (end, left, high) = local.min(axis=0).tolist(), local.max(axis=0).tolist()
    volume = slicing.volume(triangles)
    surface = float(np.linalg.norm(slicing.area_vectors(np.concatenate(triangles)), axis=1).sum())
    return Bulk(
        axes=Axes(axes.point(start, right), axes.heading),
        length=end - start,
        width=left - right,
        low=low,
        high=high,
        volume=volume,
        thickness=2 * volume / surface,
    )
