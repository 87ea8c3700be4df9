"""Stress blocks of sections with bars or cast-in concrete. Depths run from the +y or -y face, by `side`."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.language.functions import OBJECT, Objects, function, once_each
from ifc_masonry.sections.integrals import part_beyond
from ifc_masonry.sections.section import Section, section_of
from ifc_masonry.units.dimensions import AREA, LENGTH, NUMBER, VOLUME

_HALVINGS = 40


@function(OBJECT, NUMBER, LENGTH, returns={"area": AREA, "moment": VOLUME})
def block(outline: Objects[Polygon], side: Floats, depth: Floats) -> dict[str, Floats]:
    """The part down to `depth`, and its first moment about the face."""
    area, moment = np.zeros((2, len(outline)))
    for polygon, rows in outline.groups():
        if len(rows):
            area[rows], moment[rows] = _block(section_of(polygon), side[rows], depth[rows])
    return {"area": area, "moment": moment}


@function(OBJECT, NUMBER, AREA, returns=LENGTH)
def depth_for_area(outline: Objects[Polygon], side: Floats, area: Floats) -> Floats:
    """The depth of the block with this area, kept within the section."""
    return _depth(outline, side, np.zeros_like(area), area, lambda found, _, __: found)


@function(OBJECT, NUMBER, LENGTH, VOLUME, returns=LENGTH)
def depth_for_moment(outline: Objects[Polygon], side: Floats, pivot: Floats, moment: Floats) -> Floats:
    """The depth, beyond `pivot`, of the block with this first moment about it, kept within the section."""
    return _depth(outline, side, pivot, moment, lambda area, first, start: first - area * start)


@function(OBJECT, LENGTH, LENGTH, LENGTH, LENGTH, returns=OBJECT)
def widened(
    outline: Objects[Polygon], extra: Floats, low: Floats, middle: Floats, high: Floats
) -> Objects[Polygon]:
    """A rectangle that is wider by `extra` in bands of these depths: at -y, in the middle and at +y."""
    return once_each(_widened, outline, extra, low, middle, high)


@function(OBJECT, LENGTH, returns=OBJECT)
def thinned(outline: Objects[Polygon], depth: Floats) -> Objects[Polygon]:
    """A rectangle with this much taken off its thickness."""
    return once_each(_thinned, outline, depth)


def _block(section: Section, side: Floats, depth: Floats) -> tuple[Floats, Floats]:
    face = np.where(side > 0, section.high[1], section.low[1])
    corner = np.column_stack([np.full_like(face, section.low[0]), face - side * depth])
    part = part_beyond(section.edges, corner, np.column_stack([np.ones_like(side), side]))
    return part.area, part.area * side * (face - part.centroid[:, 1])


def _depth(
    outline: Objects[Polygon],
    side: Floats,
    start: Floats,
    target: Floats,
    measure: Callable[[Floats, Floats, Floats], Floats],
) -> Floats:
    """The depth beyond `start` at which `measure`, of area, moment and `start`, rises to `target`."""
    depth = np.zeros(len(outline))
    for polygon, rows in outline.groups():
        section = section_of(polygon)
        low, high = start[rows].clip(0, section.extent[1]), np.full(len(rows), section.extent[1])
        for _ in range(_HALVINGS if len(rows) else 0):
            middle = (low + high) / 2
            short = measure(*_block(section, side[rows], middle), start[rows]) < target[rows]
            low, high = np.where(short, middle, low), np.where(short, high, middle)
        depth[rows] = low
    return depth


def _widened(outline: Polygon, extra: float, low: float, middle: float, high: float) -> Polygon:
    left, bottom, right, top = outline.bounds
    centre = (bottom + top) / 2
    levels = [bottom, bottom + low, centre - middle / 2, centre + middle / 2, top - high, top]
    if not middle:
        del levels[2:4]
    # The bands alternate, starting with a wide one.
    half = [
        (0.0 if band % 2 else extra / 2, y)
        for band, ends in enumerate(pairwise(levels))
        if ends[1] > ends[0]
        for y in ends
    ]
    return Polygon([(right + x, y) for x, y in half] + [(left - x, y) for x, y in reversed(half)])


def _thinned(outline: Polygon, depth: float) -> Polygon:
    left, bottom, right, top = outline.bounds
    return shapely.box(left, bottom, right, top - depth)
