"""The lines and points that a slab can rest on, and where on each its reaction acts."""

from cmath import phase, pi, rect
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.arrays import Bools, Floats, Ints, Points, as_pairs
from ifc_masonry.geometry.axes import Axes, horizontal
from ifc_masonry.geometry.elevations import CELL
from ifc_masonry.inputs.settings.load_norm import BearingFactors
from ifc_masonry.loads.floors.rays import Segments
from ifc_masonry.structure.pieces import HAIR, LINTEL_SPAN, Bearing, CarriesFloor, Panel, Slab

DRAWN = 0.04
"""The least overlap with a wall, in metres, that is a bearing and not a slip of the pen."""


def inset(depth: float, factors: BearingFactors) -> float:
    """The distance from the face of a support to the reaction, for a bearing of this depth."""
    return min(depth * factors.depth_share, factors.greatest)


def is_column(bearing: Bearing) -> bool:
    return isinstance(bearing.line, Panel) and not bearing.line.leg


def offsets(bearing: Bearing, depth: float | None, factors: BearingFactors) -> tuple[float, float, float]:
    """The offsets from a support's axis of load from its right, from its left, and lying in it."""
    half = bearing.line.thickness / 2
    if not isinstance(bearing.line, Panel):
        return -half / 2, half / 2, 0.0
    right, left = bearing.sides
    if depth is None:
        depth = factors.depth if bearing.depth < DRAWN else bearing.depth / (2 if right and left else 1)
    depth = min(depth, 2 * half)
    arm = half - inset(depth, factors)
    if right == left:
        return -arm * right, arm * right, 0.0
    sign = 1 if left else -1
    return arm * sign, arm * sign, (half - depth / 2) * sign


class Supports(NamedTuple):
    """The lines of support of a slab, in world coordinates."""

    segments: Segments
    ends: list[tuple[Bearing, Bearing]]
    """What each segment's start and end belong to. A lintel over a gap has two different ones."""


def find_supports(bearings: list[Bearing]) -> Supports:
    """The bearings as straight segments, with a further one across each gap that a lintel would span."""
    pieces: list[tuple[complex, complex]] = []
    ends = []
    for bearing in bearings:
        # A bearing is found cell by cell, so the slab may reach half a cell past each of its ends.
        axes, face = bearing.line.axes, bearing.line.elevation
        start = max(bearing.start - CELL / 2, face.start)
        length = min(bearing.end + CELL / 2, face.end) - start
        count = 1 + int(abs(axes.curvature) * length / 0.2)
        pieces += pairwise([axes.point(start + length * step / count) for step in range(count + 1)])
        ends += [(bearing, bearing)] * count
    lines = np.array(pieces, np.complex128).reshape(-1, 2)
    halves = np.array([first.line.thickness / 2 for first, _ in ends])
    first, second = _gaps(lines, halves)
    ends += [(ends[a // 2][0], ends[b // 2][0]) for a, b in zip(first.tolist(), second.tolist(), strict=True)]
    starts, stops = (
        np.concatenate([lines[:, end], lines.ravel()[tips]]) for end, tips in enumerate((first, second))
    )
    return Supports(Segments(starts, stops, np.concatenate([halves, halves[first // 2]])), ends)


def needed_columns(
    columns: list[Bearing], firm_levels: frozenset[CarriesFloor], supports: Supports, firm: Bools
) -> list[Bearing]:
    """The firm columns, and those of the others that stand out beyond all firm supports, as at a porch."""
    sure = [one for one in columns if one.carries_floor in firm_levels]
    if len(sure) == len(columns):
        return columns
    tips = [
        *supports.segments.starts[firm],
        *supports.segments.ends[firm],
        *(one.line.axes.anchor for one in sure),
    ]
    within = slicing.hull(as_pairs(np.array(tips, complex))).buffer(1.0)
    return [one for one in columns if one in sure or not within.intersects(one.line.plan)]


def main_direction(sides: Iterable[complex], fallback: complex) -> complex:
    """The direction of most of the length, give or take right angles, that is nearest `fallback`."""
    bins: dict[float, list[tuple[float, float]]] = defaultdict(list)
    for side in filter(None, sides):
        angle = (phase(side * fallback.conjugate()) + pi / 4 + 1e-9) % (pi / 2) - pi / 4
        bins[round(angle, 2)].append((abs(side), angle))
    if not bins:
        return fallback
    best = max((bins[key] for key in sorted(bins)), key=lambda own: round(sum(size for size, _ in own), 6))
    return fallback * rect(1.0, sum(size * angle for size, angle in best) / sum(size for size, _ in best))


def span_axes(slab: Slab, supports: Supports) -> Axes:
    """The axes of a slab's grid: along most of its supports, and nearest to its own X."""
    sides = (supports.segments.ends - supports.segments.starts).tolist()
    own = (side for side, (first, second) in zip(sides, supports.ends, strict=True) if first is second)
    heading = main_direction(own, horizontal(slab.element.placement) or 1 + 0j)
    return Axes(complex(*shapely.get_coordinates(slab.plan)[0]), heading)


def _gaps(segments: Points, halves: Floats) -> tuple[Ints, Ints]:
    """Pairs of tips, counted two to a segment, that face each other in line across an opening's width."""
    if len(segments) < 2:
        return np.zeros(0, int), np.zeros(0, int)
    tips, outward = segments.ravel(), (segments - segments[:, ::-1]).ravel()
    outward /= np.maximum(np.abs(outward), 1e-9)
    corners = as_pairs(tips)
    tree = shapely.STRtree(np.asarray(shapely.points(corners)))
    a, b = tree.query(shapely.box(*(corners - LINTEL_SPAN).T, *(corners + LINTEL_SPAN).T))
    step = (tips[b] - tips[a]) * outward[a].conj()
    facing = ((outward[a] * outward[b].conj()).real < -0.99) & (step.real > -0.3) & (a // 2 != b // 2)
    facing &= (np.abs(step.imag) <= np.maximum(halves[a // 2], halves[b // 2]) + HAIR) & (
        np.abs(step) <= LINTEL_SPAN
    )
    a, b, ahead = a[facing], b[facing], step.real[facing]
    nearest = np.full(len(tips), np.inf)
    np.minimum.at(nearest, a, ahead)
    keep = (a < b) & (ahead > 0.01) & (ahead <= np.minimum(nearest[a], nearest[b]) + 1e-6)
    return a[keep], b[keep]
