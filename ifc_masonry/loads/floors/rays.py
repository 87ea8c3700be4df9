"""A grid over a slab, and the supports that each of its cells meets going left, right, down and up."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.arrays import Bools, Floats, Ints, Points, as_pairs, as_points, ranges
from ifc_masonry.geometry.axes import Axes
from ifc_masonry.geometry.elevations import subdivided
from ifc_masonry.structure.pieces import Slab

_STEP = 0.3
_BACK_AND_FORTH = np.array([[1], [0]])
AT_ONCE = 16_000
"""The most distances that are held at once, which bounds the memory that a large slab takes."""
_OUTSIDE = 0.7
"""A wall's axis may be this far outside a slab that is drawn up to its face."""


class Segments(NamedTuple):
    """The axes of supports in plan, as straight segments."""

    starts: Points
    ends: Points
    halves: Floats
    """Half the thickness of each support."""


class Grid:
    """Rectangular cells over a slab's plan. Its points and segments are in its own `axes`."""

    def __init__(self, slab: Slab, axes: Axes, segments: Segments, boundary: Points) -> None:
        self.axes = axes
        self.segments = Segments(
            axes.relative(segments.starts), axes.relative(segments.ends), segments.halves
        )
        self.boundary = axes.relative(boundary)
        corners = shapely.get_coordinates(slab.plan)
        local = as_pairs(axes.relative(as_points(corners)))
        self.edges = [_edges(local[:, axis], self.segments, axis) for axis in (0, 1)]
        self.centres = [(edges[:-1] + edges[1:]) / 2 for edges in self.edges]
        self.steps = [edges[1:] - edges[:-1] for edges in self.edges]
        points = self.centres[0][:, None] + 1j * self.centres[1]
        inside = self._inside(slab.plan)
        if not inside.any():
            inside[:] = True
        self.indices: tuple[Ints, ...] = np.nonzero(inside)
        self.points: Points = points[inside]
        width, depth = (steps[index] for steps, index in zip(self.steps, self.indices, strict=True))
        areas = width * depth
        self.areas: Floats = areas * (slab.plan.area / areas.sum())
        self.sizes: Floats = (width + depth) / 2
        self._numbers = np.full(inside.shape, -1)
        self._numbers[inside] = np.arange(len(areas))

    def placed(self, local: Points) -> Points:
        """The grid's own points in world coordinates."""
        return local * self.axes.heading + self.axes.anchor

    @property
    def world(self) -> Points:
        return self.placed(self.points)

    def cells_at(self, points: Points) -> Ints:
        """The cell that each point is in, or the nearest to one that is off the slab."""
        column = self.edges[0][1:-1].searchsorted(points.real)
        row = self.edges[1][1:-1].searchsorted(points.imag)
        cells: Ints = self._numbers[column, row]
        if len(off := np.flatnonzero(cells < 0)):
            cells[off] = self._rim[nearest(points[off], self.points[self._rim])]
        return cells

    @cached_property
    def _rim(self) -> Ints:
        inside = np.pad(self._numbers >= 0, 1)
        surrounded = inside[2:, 1:-1] & inside[:-2, 1:-1] & inside[1:-1, 2:] & inside[1:-1, :-2]
        rim: Ints = self._numbers[inside[1:-1, 1:-1] & ~surrounded]
        return rim

    def _inside(self, plan: BaseGeometry) -> Bools:
        """By column and row: whether the cell's centre is in the plan. Shapely differs on an edge."""
        rings = [self.axes.relative(as_points(ring)) for ring in slicing.rings(plan, 0.0)]
        starts, ends = (np.concatenate([ring[own] for ring in rings]) for own in (np.s_[:-1], np.s_[1:]))
        columns, rows = self.centres
        column, which = _lines_crossed(columns, starts.real, ends.real)
        start, run = starts[which], (ends - starts)[which]
        row = rows.searchsorted(start.imag + (columns[column] - start.real) * run.imag / run.real)
        crossed = np.bincount(column * (len(rows) + 1) + row, minlength=len(columns) * (len(rows) + 1))
        inside: Bools = crossed.reshape(len(columns), -1)[:, :-1].cumsum(axis=1) % 2 == 1
        return inside


def nearest(points: Points, places: Points) -> Ints:
    """For each point, the first of the places that are nearest."""
    found, step = [], max(AT_ONCE // len(places), 1)
    for first in range(0, len(points), step):
        apart = points[first : first + step, None] - places
        found.append(first_least(apart.real**2 + apart.imag**2))
    return np.concatenate(found)


def first_least(squares: Floats) -> Ints:
    """The index of the first least value in each row, so that rounding does not settle a tie."""
    first: Ints = (squares <= squares.min(axis=1, keepdims=True) + 1e-9).argmax(axis=1)
    return first


def _lines_crossed(lines: Floats, starts: Floats, ends: Floats) -> tuple[Ints, Ints]:
    """Pairs of a grid line and a segment between whose ends it lies."""
    first = lines.searchsorted(np.minimum(starts, ends))
    return ranges(first, lines.searchsorted(np.maximum(starts, ends)) - first)


def _edges(corners: Floats, segments: Segments, axis: int) -> Floats:
    """Grid lines through every corner, support end and wall face, so that a rectangular plan is exact."""
    breaks = corners.tolist()
    low, high = min(breaks), max(breaks)
    starts, ends = (as_pairs(tips)[:, axis].tolist() for tips in segments[:2])
    for start, end, half in zip(starts, ends, segments.halves.tolist(), strict=True):
        breaks += (start, end, start - half, start + half) if abs(start - end) < 1e-3 else (start, end)
    edges = subdivided([at for at in breaks if low <= at <= high], _STEP, 0.004)
    crowded = len(edges) > 40 + 3 * (high - low) / _STEP
    return np.array(subdivided([low, high], _STEP / 2, 0) if crowded else edges)


class Crossings(NamedTuple):
    """Where grid lines cross supports. The last four arrays follow rays toward −x, +x, −y and +y."""

    segment: Ints
    points: Points
    widths: Floats
    """The length of support that each crossing stands for."""
    crossing: Ints
    """The crossing that each ray meets, by direction and cell."""
    distance: Floats
    """The distance to it, by direction and cell; infinite where the ray leaves the slab."""
    over: Bools
    """Whether the cell lies within that support's thickness, by direction and cell."""
    behind: Floats
    """The span on the far side of a support, by whether the ray runs forward and by crossing."""


def cast_rays(grid: Grid, chosen: Bools) -> Crossings:
    """Casts four rays from every cell to the chosen segments."""
    index, segments, boundary = np.flatnonzero(chosen), grid.segments, grid.boundary
    starts = np.concatenate([segments.starts[index], boundary[:, 0]])
    ends = np.concatenate([segments.ends[index], boundary[:, 1]])
    owners = np.concatenate([index, np.full(len(boundary), -1)])
    along_x, along_y = (_scan(grid, starts, ends, owners, axis) for axis in (0, 1))
    segment, points, widths, behind = (np.concatenate([along_x[i], along_y[i]], axis=-1) for i in range(4))
    crossing = np.concatenate([along_x[4], along_y[4] + len(along_x[0])])
    distance = np.concatenate([along_x[5], along_y[5]])
    over = distance <= (np.append(segments.halves, 0)[segment] + 1e-6).take(crossing)
    return Crossings(
        segment=segment,
        points=points,
        widths=widths,
        crossing=crossing,
        distance=distance,
        over=over,
        behind=behind,
    )


def ray_boundary(slab: Slab) -> Points:
    """Sides that stop a ray from spanning across a re-entrant corner. Holes are spanned, as trimmers do."""
    whole = (
        shapely.union_all([piece.plan.buffer(0.15) for piece in slab.roof]) if slab.roof[1:] else slab.plan
    )
    filled = slicing.filled(whole)
    if filled.area > 0.999 * filled.convex_hull.area:
        return np.zeros((0, 2), complex)
    rings = [as_points(ring) for ring in slicing.rings(filled.buffer(_OUTSIDE, join_style="mitre"))]
    return np.concatenate([np.array([ring[:-1], ring[1:]]).T for ring in rings])


def _scan(
    grid: Grid, starts: Points, ends: Points, owners: Ints, axis: int
) -> tuple[Ints, Points, Floats, Floats, Ints, Floats]:
    other, run = 1 - axis, ends - starts
    rows, first, rise = grid.centres[other], as_pairs(starts)[:, other], as_pairs(run)[:, other]
    steepness = np.abs(rise) / np.maximum(np.abs(run), 1e-9)
    last = np.where((steepness < 0.3) & (owners >= 0), first, as_pairs(ends)[:, other])
    row, which = _lines_crossed(rows, first, last)
    crossed = starts[which] + run[which] * ((rows[row] - first[which]) / rise[which])
    # One sorted key for all rows, closed at each end by a crossing that belongs to nothing.
    period = 4 * (np.abs(np.concatenate([as_pairs(crossed)[:, axis], grid.edges[axis]])).max() + 1)
    order = (row * period + as_pairs(crossed)[:, axis]).argsort(kind="stable")
    row, which = row[order], which[order]
    widths = np.concatenate([[0.0], grid.steps[other][row] / steepness[which], [0.0]])
    row, owner = np.concatenate([[-1], row, [len(rows)]]), np.concatenate([[-1], owners[which], [-1]])
    points = np.concatenate([[0j], crossed[order], [0j]])
    own_row, at, stations = grid.indices[other], as_pairs(grid.points)[:, axis], as_pairs(points)[:, axis]
    near = (row * period + stations).searchsorted(own_row * period + at) - _BACK_AND_FORTH
    # A side of the boundary is in no row, so no ray reaches it.
    row = np.where(owner >= 0, row, -1)
    distance = np.abs(stations.take(near) - at)
    distance[row.take(near) != own_row] = np.inf
    behind = np.full((2, len(row)), np.inf)
    behind[0, 1:] = behind[1, :-1] = np.where(
        (row[1:] == row[:-1]) & (row[1:] >= 0), stations[1:] - stations[:-1], np.inf
    )
    return owner, points, widths, behind, near, distance
