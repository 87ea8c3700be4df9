"""The cells of many walls and beams end to end, so that a question is put to all of them at once."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from ifc_masonry.geometry.arrays import Bools, Floats, Ints, Points, as_points, ranges
from ifc_masonry.structure.pieces import Line, Panel, Slab

Shapes = NDArray[Any]


class Cells:
    """Arrays by line and by cell for many lines. A line is known by its number, its place in `lines`."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.lines = lines
        sizes = np.array([(one.low, one.high, one.thickness, *one.faces) for one in lines]).reshape(-1, 5)
        self.low, self.high, self.thickness, self.right, self.left = sizes.T
        self.plans: Shapes = np.array([line.plan for line in lines], object)
        self.is_panel: Bools = np.array([isinstance(line, Panel) for line in lines], bool)
        self.is_column: Bools = np.array([isinstance(line, Panel) and not line.leg for line in lines], bool)
        self._anchors = np.array([line.axes.anchor for line in lines], complex)
        self._headings = np.array([line.axes.heading for line in lines], complex)
        self._curved = np.array([bool(line.axes.curvature) for line in lines], bool)
        self._shaped = np.array([not line.elevation.rectangular for line in lines], bool)
        self.counts: Ints = np.array([len(line.stations) - 1 for line in lines], np.intp)
        self.firsts: Ints = self.counts.cumsum() - self.counts
        self.owners: Ints = np.arange(len(lines)).repeat(self.counts)
        """The number of each cell's line. The arrays that follow are by cell too."""
        stations = np.array(list(chain.from_iterable(line.stations for line in lines)))
        places = np.arange(len(self.owners)) + self.owners
        self.starts: Floats = stations[places]
        self.ends: Floats = stations[places + 1]
        self.centres: Floats = (self.starts + self.ends) / 2
        self.bottom, self.top = self.levels(self.owners, self.centres)
        self.middles = self.points(self.owners, self.centres, 0.0)

    def of(self, numbers: Ints) -> tuple[Ints, Ints]:
        """The cells of these lines, and for each cell which of `numbers` it belongs to."""
        return ranges(self.firsts[numbers], self.counts[numbers])

    def split(self, values: NDArray[Any]) -> list[list[Any]]:
        """Values by cell, as a list for each line."""
        listed, firsts = values.tolist(), self.firsts.tolist()
        return [listed[a : a + count] for a, count in zip(firsts, self.counts.tolist(), strict=True)]

    def points(self, numbers: Ints, along: Floats, across: Floats | float) -> Points:
        """`Axes.points` for many lines: each pair of coordinates is in the axes of its own line."""
        points: Points = (along + 1j * across) * self._headings[numbers] + self._anchors[numbers]
        for line, own in self._grouped(numbers, self._curved):
            offsets = np.broadcast_to(across, points.shape)[..., own]
            points[..., own] = line.axes.points(along[..., own], offsets)
        return points

    def stations(self, numbers: Ints, points: Points) -> tuple[Floats, Floats]:
        """`Axes.stations` for many lines. With `points`, it saves 7 % of a run over a loop by line."""
        flat = (points - self._anchors[numbers]) * self._headings[numbers].conj()
        along, across = flat.real, flat.imag
        for line, own in self._grouped(numbers, self._curved):
            along[..., own], across[..., own] = line.axes.stations(points[..., own])
        return along, across

    def levels(self, numbers: Ints, along: Floats) -> tuple[Floats, Floats]:
        """The bottom and the top of each line at a station."""
        bottom, top = self.low[numbers], self.high[numbers]
        shaped = np.flatnonzero(self._shaped[numbers])
        if len(shaped):
            asked = zip(numbers[shaped].tolist(), along[shaped].tolist(), strict=True)
            found = [self.lines[number].elevation.levels_at(at) for number, at in asked]
            bottom[shaped], top[shaped] = zip(*found, strict=True)
        return bottom, top

    def touching(self, cells: Ints, slab: Slab, margin: Floats | float) -> Bools:
        """By row and cell: whether the slab is beyond the right face (0), over (1–3) or beyond the left."""
        numbers = self.owners[cells]
        right, left = self.right[numbers], self.left[numbers]
        across = np.array([right - margin, right + 0.005, right * 0, left - 0.005, left + margin])
        points = self.points(numbers, self.centres[cells], across)
        inside: Bools = shapely.contains_xy(slab.plan, points.real, points.imag)
        if (columns := self.is_column[numbers]).any():
            distances = shapely.distance(self.plans[numbers[columns]], slab.plan)
            inside[:, columns] = distances <= np.broadcast_to(margin, len(cells))[columns]
        return inside

    def common(self, numbers: Ints, shapes: Shapes, others: Shapes) -> tuple[Floats, Floats, Floats]:
        """The area that each pair of plan shapes shares, and the stations of a line between which it lies.

        Rectangles in line with the axes are measured by their bounds. An overlay would round differently.
        """
        first, second = self._bounds(numbers, shapes), self._bounds(numbers, others)
        low, high = np.maximum(first[0], second[0]), np.minimum(first[1], second[1])
        areas, starts, ends = np.maximum(high - low, 0).prod(axis=0), low[0], high[0]
        boxes = [
            shapely.area(own) > (1 - 1e-7) * (bounds[1] - bounds[0]).prod(axis=0)
            for own, bounds in ((shapes, first), (others, second))
        ]
        odd = np.flatnonzero(self._curved[numbers] | (~(boxes[0] & boxes[1]) & (areas > 0)))
        shared = shapely.intersection(shapes[odd], others[odd])
        areas[odd] = shapely.area(shared)
        real = areas[odd] > 0
        starts[odd[real]], ends[odd[real]] = self._bounds(numbers[odd[real]], shared[real])[:, 0]
        return areas, starts, ends

    def _bounds(self, numbers: Ints, shapes: Shapes) -> Floats:
        """The shapes' bounds in their lines' axes: by least and greatest, along and across, and shape."""
        if not len(shapes):
            return np.zeros((2, 2, 0))
        corners, which = shapely.get_coordinates(shapes, return_index=True)
        local = np.array(self.stations(numbers[which], as_points(corners)))
        firsts = which.searchsorted(np.arange(len(shapes)))
        return np.array([extreme.reduceat(local, firsts, axis=1) for extreme in (np.minimum, np.maximum)])

    def _grouped(self, numbers: Ints, chosen: Bools) -> Iterator[tuple[Line, Bools]]:
        for number in set(numbers[chosen[numbers]].tolist()):
            yield self.lines[number], numbers == number


def runs_within(mask: Bools, which: Ints) -> tuple[Ints, Ints]:
    """The first and the last place of each stretch of true values over which `which` stays the same."""
    goes_on = mask[1:] & mask[:-1] & (which[1:] == which[:-1])
    firsts, lasts = mask.copy(), mask.copy()
    firsts[1:] ^= goes_on
    lasts[:-1] ^= goes_on
    return firsts.nonzero()[0], lasts.nonzero()[0]
