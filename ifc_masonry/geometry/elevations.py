"""The face of a wall or beam, which can be asked what is solid at any station."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import groupby, pairwise
from math import ceil, inf

import shapely
from shapely.geometry.base import BaseGeometry

from ifc_masonry.geometry import slicing

CELL = 0.25
"""The longest cell, in metres. A cell is a short stretch of a wall that is treated as uniform."""

Stretch = tuple[float, float]
Vertical = tuple[Stretch, ...]
"""What is solid on a vertical line, from the bottom up."""


class Elevation:
    """An outline in metres along an element and in world Z. With none given, it fills its bounds."""

    def __init__(self, bounds: Sequence[float], outline: BaseGeometry | None = None) -> None:
        self.start, self.low, self.end, self.high = bounds
        whole = (self.end - self.start) * (self.high - self.low)
        self.area = whole if outline is None else outline.area
        self.rectangular = outline is None or self.area > whole * (1 - 1e-7)
        self._outline = outline
        self._whole: Vertical = ((self.low, self.high),)

    @classmethod
    def of(cls, outline: BaseGeometry) -> "Elevation":
        return cls(outline.bounds, outline)

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    @property
    def outline(self) -> BaseGeometry:
        if self._outline is None:
            return shapely.box(self.start, self.low, self.end, self.high)
        return self._outline

    @cached_property
    def rings(self) -> list[list[Stretch]]:
        """The outline and its holes as open rings, with the material on their left."""
        if self.rectangular:
            start, low, end, high = self.start, self.low, self.end, self.high
            return [[(start, low), (end, low), (end, high), (start, high)]]
        return [[(x, z) for x, z in ring[:-1].tolist()] for ring in slicing.rings(self.outline)]

    @cached_property
    def _bands(self) -> tuple[list[float], list[list[tuple[float, float, float]]], list[Vertical | None]]:
        """The corners' stations, and after each the sides (x, z, slope) and, if level, the solid."""
        corners = sorted({x for ring in self.rings for x, _ in ring})
        places = {x: place for place, x in enumerate(corners)}
        bands: list[list[tuple[float, float, float]]] = [[] for _ in corners]
        for ring in self.rings:
            for (x0, z0), (x1, z1) in pairwise([*ring, ring[0]]):
                if x0 != x1:
                    side = (x0, z0, (z1 - z0) / (x1 - x0))
                    for band in bands[places[min(x0, x1)] : places[max(x0, x1)]]:
                        band.append(side)
        level = [None if any(side[2] for side in band) else _crossed(band, 0.0) for band in bands]
        return corners, bands, level

    def cell_edges(self, breaks: Sequence[float] = ()) -> list[float]:
        """The stations of the cells' edges. Corners are edges, so a cell is all pier or all opening."""
        corners = () if self.rectangular else self._bands[0]
        return subdivided([self.start, self.end, *breaks, *corners], CELL, 0.002)

    def at(self, along: float) -> Vertical:
        """What is solid at a station. One beyond an end counts as at that end."""
        if self.rectangular:
            return self._whole
        corners, bands, level = self._bands
        if not self.start + 1e-7 < along < self.end - 1e-7:
            along = min(max(along, self.start + 1e-7), self.end - 1e-7)
        place = bisect_right(corners, along) - 1
        return level[place] or _crossed(bands[place], along)

    def is_solid_along(self, start: float, end: float, level: float) -> bool:
        return all(is_solid(self.at(start + (end - start) * step / 4), level) for step in range(5))

    def levels_at(self, along: float) -> Stretch:
        """The levels of the bottom and the top at a station."""
        vertical = self.at(along)
        return (vertical[0][0], vertical[-1][1]) if vertical else (inf, -inf)


def _crossed(sides: list[tuple[float, float, float]], along: float) -> Vertical:
    levels = sorted([z + (along - x) * slope for x, z, slope in sides])
    return tuple(zip(levels[::2], levels[1::2], strict=True))


def solid_above(vertical: Vertical, level: float) -> float:
    """The total height of solid above a level."""
    height = 0.0
    for low, high in vertical:
        if high > level:
            height += high - (low if low > level else level)
    return height


def is_solid(vertical: Vertical, level: float) -> bool:
    for low, high in vertical:
        if level < high:
            return low <= level
    return False


def gap(vertical: Vertical, low: float, high: float) -> Stretch:
    """The lowest and highest level between `low` and `high` at which there is no solid."""
    sill, head = low, high
    if is_solid(vertical, low + 1e-4):
        sill = next((top for _, top in vertical if low < top < high), high)
    if is_solid(vertical, high - 1e-4):
        head = next((foot for foot, _ in vertical[::-1] if low < foot < high), low)
    return sill, head


def subdivided(breaks: Iterable[float], longest: float, closest: float) -> list[float]:
    """The breaks in order, those too close merged, with each long interval split evenly."""
    breaks = sorted(breaks)
    kept = [breaks[0], *[second for first, second in pairwise(breaks) if second - first > closest]]
    if len(kept) == 1:
        return [kept[0], max(breaks[-1], kept[0] + 1e-6)]
    kept[-1] = breaks[-1]
    edges = []
    for start, end in pairwise(kept):
        count = ceil((end - start) / longest - 1e-3) or 1
        step = (end - start) / count
        edges += [start + step * index for index in range(count)]
    return [*edges, kept[-1]]


def runs(mask: Sequence[bool]) -> list[tuple[int, int]]:
    """The start and the end, as of a slice, of each run of true values."""
    groups = (list(own) for flag, own in groupby(range(len(mask)), mask.__getitem__) if flag)
    return [(own[0], own[-1] + 1) for own in groups]
