"""A concrete section with its bars. Lengths are measured from the centroid of the concrete."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import pi

import numpy as np
from shapely import Polygon

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.sections.section import Section, section_of

Bars = tuple[tuple[float, ...], ...]
"""x, y and diameter of each bar, in the axes of the outline."""


@dataclass(frozen=True, eq=False)
class ConcreteSection:
    shape: Section
    points: Floats
    """A row of x and y for each bar."""
    diameters: Floats
    laid: "ConcreteSection | None" = None
    """The real bars, where those above only stand for steel that is spread along a face."""

    @property
    def as_laid(self) -> "ConcreteSection":
        return self.laid or self

    @cached_property
    def areas(self) -> Floats:
        return pi / 4 * self.diameters**2

    @property
    def corners(self) -> Floats:
        return self.shape.edges[:, 0]

    @cached_property
    def scaled(self) -> tuple[Floats, Floats, Floats]:
        """Edges (4, n), bars (3, n) and `ScaledSections.units`, with the concrete's area and reach as 1."""
        area, reach = self.shape.area, np.maximum(self.shape.high, -self.shape.low)
        edges = (self.shape.edges / reach).reshape(-1, 4).T
        return edges, np.vstack([(self.points / reach).T, self.areas / area]), area * np.array([1, *reach])


@lru_cache(maxsize=4096)
def with_bars(outline: Polygon, bars: Bars = ()) -> ConcreteSection:
    shape = section_of(outline)
    table = np.array(bars, dtype=float).reshape(-1, 3)
    return ConcreteSection(shape, table[:, :2] - shape.centroid, table[:, 2])
