"""The forces that a plane of strain causes in a section, for many sections and planes at once.

Compression is positive. A plane is (strain at the centroid, slope along x, slope along y), and its forces are
(N, N·e_x, N·e_y). The last axis of every array counts the rows. Diagrams are made of straight lines, so the
concrete is integrated exactly, with no mesh.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ifc_masonry.concrete.diagrams import Concrete, Points, Steel
from ifc_masonry.concrete.reinforced_section import ConcreteSection
from ifc_masonry.geometry.arrays import Floats, Ints
from ifc_masonry.language.functions import Objects


class ScaledSections(NamedTuple):
    """A section and its materials for each row, scaled so that the concrete has unit area and reach."""

    edges: Floats
    bars: Floats
    units: Floats
    """What a stress of 1 Pa is worth in N, N·e_x and N·e_y."""
    concrete: Floats
    """Strain, stress and the slope that follows, for each point of the diagram."""
    steel: Floats
    limits: Floats
    """The ultimate strains of evenly compressed concrete, of concrete at an edge, and of steel."""

    def take(self, rows: Ints) -> "ScaledSections":
        return ScaledSections(*(field.take(rows, axis=-1) for field in self))

    def corner_strains(self, plane: Floats) -> Floats:
        return np.asarray(plane[0] + plane[1] * self.edges[0] + plane[2] * self.edges[1])

    def bar_strains(self, plane: Floats) -> Floats:
        return np.asarray(plane[0] + plane[1] * self.bars[0] + plane[2] * self.bars[1])

    def respond(self, plane: Floats) -> tuple[Floats, Floats]:
        """The forces (3, rows) in `units`, and their derivatives by the plane (3, 3, rows)."""
        forces, stiffness = self._concrete(plane)
        if self.bars.shape[1]:
            strain = self.bar_strains(plane)
            stress, modulus = self.steel[1, 0], np.zeros(1)
            knots, _, slopes = self.steel
            for low, high, slope in zip(knots, knots[1:], slopes, strict=False):
                held = np.minimum(np.maximum(strain, low), high)
                stress = stress + slope * (held - low)
                modulus = modulus + slope * (held == strain)
            x, y, area = self.bars
            force, spring = stress * area, modulus * area
            forces += [force.sum(0), dot(force, x), dot(force, y)]
            along_x, along_y = spring * x, spring * y
            xx, xy, yy = dot(along_x, x), dot(along_x, y), dot(along_y, y)
            stiffness += _symmetric(spring.sum(0), along_x.sum(0), along_y.sum(0), xx, xy, yy)
        return forces, stiffness

    def _concrete(self, plane: Floats) -> tuple[Floats, Floats]:
        # The diagram is a sum of ramps, each starting at one of its points.
        knots, _, slopes = self.concrete
        ramps = np.diff(slopes, axis=0, prepend=0) * (self.units[1] * self.units[2] / self.units[0] ** 3)
        excess = plane[0] - knots
        moments = moments_beyond(self.edges, excess, plane[1], plane[2]) * ramps
        stiffness = moments.sum(axis=2)
        forces = (moments[0] * excess).sum(axis=1) + stiffness[1] * plane[1] + stiffness[2] * plane[2]
        return forces, stiffness


def scaled_sections(
    sections: Objects[ConcreteSection], concrete: Objects[Concrete], steel: Objects[Steel]
) -> ScaledSections:
    used, index = np.unique(sections.index, return_inverse=True)
    edges, bars, units = zip(*(sections.items[i].scaled for i in used), strict=True)
    # Padding is an edge of no length, or a bar of no area.
    limits = np.array([(c.uniform_limit, c.edge_limit) for c in concrete.items]).T[:, concrete.index]
    return ScaledSections(
        edges=_stack(edges, lambda last: last[[2, 3, 2, 3]]).take(index, axis=-1),
        bars=_stack(bars, lambda last: last * [1, 1, 0]).take(index, axis=-1),
        units=np.array(units).T.take(index, axis=-1),
        concrete=_diagrams([c.points for c in concrete.items]).take(concrete.index, axis=-1),
        steel=_diagrams([s.points for s in steel.items]).take(steel.index, axis=-1),
        limits=np.vstack([limits, steel.map(lambda s: s.limit)]),
    )


def _stack(tables: Sequence[Floats], padding: Callable[[Floats], Floats]) -> Floats:
    stacked = np.zeros((len(tables[0]), max(table.shape[1] for table in tables), len(tables)))
    for i, table in enumerate(tables):
        count = table.shape[1]
        stacked[:, :count, i] = table
        if 0 < count < stacked.shape[1]:
            stacked[:, count:, i] = padding(table[:, -1])[:, None]
    return stacked


def _diagrams(diagrams: Sequence[Points]) -> Floats:
    count = max(map(len, diagrams))
    strains, stresses = np.array([points + points[-1:] * (count - len(points)) for points in diagrams]).T
    run, rise = (np.diff(values, axis=0, append=values[-1:]) for values in (strains, stresses))
    return np.array([strains, stresses, rise / np.where(run > 0, run, np.inf)])


def dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("i...,i...->...", a, b))


def _symmetric(a: Floats, x: Floats, y: Floats, xx: Floats, xy: Floats, yy: Floats) -> Floats:
    return np.array([[a, x, y], [x, xx, xy], [y, xy, yy]])


def moments_beyond(edges: Floats, level: Floats, slope_x: Floats, slope_y: Floats) -> Floats:
    """Area and moments, (3, 3, levels, rows), of the part where level + slope_x·x + slope_y·y is positive."""
    x0, y0, x1, y1 = edges[:, :, None]
    start, end = level + (slope_x * x0 + slope_y * y0), level + (slope_x * x1 + slope_y * y1)
    crosses = (start > 0) != (end > 0)
    share = start * crosses / np.where(crosses, start - end, 1)
    enters, leaves = share * (start <= 0), np.where(end > 0, 1, share)
    # Triangles fan out from a point on the cutting line, so the edges along the cut add nothing.
    cut = crosses.any(axis=0)
    foot = -level * cut / np.where(cut, slope_x**2 + slope_y**2, 1)
    px, py = foot * slope_x, foot * slope_y
    dx, dy, x0, y0 = x1 - x0, y1 - y0, x0 - px, y0 - py
    ax, ay, bx, by = x0 + enters * dx, y0 + enters * dy, x0 + leaves * dx, y0 + leaves * dy
    cross, sx, sy = ax * by - ay * bx, ax + bx, ay + by
    area, x, y = cross.sum(0) / 2, dot(cross, sx) / 6, dot(cross, sy) / 6
    xx, yy = dot(cross, sx * sx - ax * bx) / 12, dot(cross, sy * sy - ay * by) / 12
    xy = dot(cross, sx * sy + ax * ay + bx * by) / 24
    cx, cy = x + area * px, y + area * py
    return _symmetric(area, cx, cy, xx + px * (x + cx), xy + px * y + py * cx, yy + py * (y + cy))
