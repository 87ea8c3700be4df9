"""Properties of a whole section."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from shapely import Polygon

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.sections.integrals import edges_of

# A shape that fills this much of its bounding box is a rectangle, whatever its vertices.
FULL = 1 - 1e-6


@dataclass(frozen=True, eq=False)
class Section:
    """An outline's properties, in metres from its centroid. The pairs are along x and along y."""

    outline: Polygon
    centroid: Floats
    edges: Floats
    area: float
    low: Floats
    high: Floats
    gyration: Floats
    least_gyration: float
    rectangular: bool

    @property
    def extent(self) -> Floats:
        return self.high - self.low


@lru_cache(maxsize=8192)
def section_of(outline: Polygon) -> Section:
    centroid = np.array(outline.centroid.coords[0][:2])
    edges = edges_of(outline) - centroid
    start, end = edges[:, 0], edges[:, 1]
    cross = start[:, 0] * end[:, 1] - end[:, 0] * start[:, 1]
    area = float(cross.sum()) / 2
    inertia = sum((points.T * cross) @ points for points in (start, end, start + end)) / 24
    squares = np.asarray(inertia) / area
    low, high = start.min(axis=0), start.max(axis=0)
    return Section(
        outline=outline,
        centroid=centroid,
        edges=edges,
        area=area,
        low=low,
        high=high,
        gyration=np.sqrt(squares.diagonal()),
        least_gyration=float(np.sqrt(np.linalg.eigvalsh(squares)[0])),
        rectangular=bool(area >= FULL * (high - low).prod()),
    )


def web_of(section: Section) -> float:
    """The least thickness along y over the middle half of the length, where shear is greatest."""
    start, end = section.edges[:, 0], section.edges[:, 1]
    quarter = section.extent[0] / 4
    stations = np.unique(start[:, 0].clip(section.low[0] + quarter, section.high[0] - quarter))
    x = ((stations[:-1] + stations[1:]) / 2)[:, None]
    run = end - start
    crossed = (start[:, 0] < x) != (end[:, 0] < x)
    y = start[:, 1] + (x - start[:, 0]) * run[:, 1] / np.where(run[:, 0] == 0, 1, run[:, 0])
    return float((-np.sign(run[:, 0]) * y * crossed).sum(axis=1).min())
