"""Where the bars of a notation lie in a section. Each function gives None if they cannot be placed."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely
from shapely import LineString, Polygon, affinity

from ifc_masonry.concrete.measures import spacing, whole
from ifc_masonry.concrete.notation import Notation
from ifc_masonry.concrete.reinforced_section import ConcreteSection, with_bars
from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.sections.section import section_of

# An outline that turns by less than this, in radians, is a curve and needs no bar at the turn.
_CORNER = 0.45
_SLACK = 1e-6
# The points that stand for the steel spread along one face of a wall.
_SPREAD = 12


@lru_cache(maxsize=4096)
def lay_out(outline: Polygon, bars: Notation, cover: float, wall: bool) -> ConcreteSection | None:
    """The section with its bars: along both faces of a wall, or in a column's corners and then its sides."""
    inset = cover + bars.diameters[0] / 2
    shape = section_of(outline)
    if wall and shape.rectangular:
        points = _along_faces(shape.centroid + shape.low + inset, shape.centroid + shape.high - inset, bars)
    else:
        points = _around(outline, bars, inset)
    if points is None or not shapely.contains_xy(outline, *points.T).all():
        return None
    laid = _section(outline, points, [bars.diameters[0]] * len(points) if bars.pitch else bars.diameters)
    return _spread(laid, bars.pitch, inset) if wall and shape.rectangular and bars.pitch else laid


@lru_cache(maxsize=1024)
def lay_out_beam(width: float, depth: float, bars: Notation, cover: float) -> ConcreteSection | None:
    """The bottom row, toward -y. Of a cage, it holds the largest bars, or half of four or more equal ones."""
    inset = cover + bars.diameters[0] / 2
    room = width - 2 * inset
    if room < 0 or inset > depth / 2 or bool(bars.pitch) == bars.counted:
        return None
    count = _steps(room, bars.pitch) + 1 if bars.pitch else bars.diameters.count(bars.diameters[0])
    if count == len(bars.diameters) >= 4:
        count //= 2
    diameters = bars.diameters[:1] * count
    x = _row(inset, width - inset, len(diameters))
    return _section(shapely.box(0, 0, width, depth), np.column_stack([x, np.full(len(x), inset)]), diameters)


def core_of(section: ConcreteSection) -> ConcreteSection:
    """The section within the centres of the outermost bars, in axes from the whole section's centroid."""
    inset = spacing(section).cover + section.diameters.max() / 2
    centred = affinity.translate(section.shape.outline, *-section.shape.centroid)
    # A speck stands in where nothing is left.
    pieces = [*shapely.get_parts(centred.buffer(-inset, join_style="mitre")), shapely.box(0, 0, 1e-3, 1e-3)]
    return _section(max(pieces, key=lambda piece: piece.area), section.points, section.diameters.tolist())


@lru_cache(maxsize=1024)
def with_ring_turned(section: ConcreteSection) -> ConcreteSection:
    """An even ring of bars is turned until one lies toward -y; any other section is left as it is."""
    radius, count = whole(section).ring, len(section.diameters)
    if not radius:
        return section
    angles = 2 * np.pi * np.arange(count) / count
    return replace(section, points=radius * np.column_stack([np.sin(angles), -np.cos(angles)]))


def _spread(laid: ConcreteSection, pitch: float, inset: float) -> ConcreteSection:
    """Each layer of the wall has one bar's steel for each pitch of its length, whatever that length is."""
    length = float(laid.shape.extent[0])
    along = np.linspace(-1, 1, _SPREAD) * max(length / 2 - inset, 0)
    shares = np.array([0.5, *[1] * (_SPREAD - 2), 0.5]) / (_SPREAD - 1) * length / pitch
    layers = np.unique(laid.points[:, 1])
    points = np.column_stack([np.tile(along, len(layers)), np.repeat(layers, _SPREAD)])
    return ConcreteSection(laid.shape, points, np.tile(laid.diameters[0] * shares**0.5, len(layers)), laid)


def _section(outline: Polygon, points: Floats, diameters: Sequence[float]) -> ConcreteSection:
    return with_bars(outline, tuple(map(tuple, np.column_stack([points, diameters]).tolist())))


def _steps(length: float, pitch: float) -> int:
    """The number of whole pitches in a length, so that no more steel is counted than the pitch promises."""
    return int(length / pitch + _SLACK)


def _row(start: float, end: float, count: int) -> Floats:
    """Evenly spaced places, listed from both ends inward, so that the largest bars are at the ends."""
    if count == 1:
        return np.array([(start + end) / 2])
    return np.linspace(start, end, count)[sorted(range(count), key=lambda i: min(i, count - 1 - i))]


def _along_faces(low: Floats, high: Floats, bars: Notation) -> Floats | None:
    layers = len(bars.diameters) if bars.pitch and bars.counted else 2
    if bars.pitch:
        count = _steps(high[0] - low[0], bars.pitch) + 1
        # Even a short pier has bars at both ends, unless they would crowd each other.
        count = max(count, 2 if high[0] - low[0] > bars.pitch / 2 else 1)
    else:
        count = len(bars.diameters) // 2 if len(bars.diameters) % 2 == 0 else 0
    if (
        layers > 2
        or count < (1 if bars.pitch else 2)
        or (count > 1 and high[0] <= low[0])
        or (layers == 2 and high[1] <= low[1])
    ):
        return None
    x = _row(low[0], high[0], count)
    y = [low[1], high[1]] if layers == 2 else [(low[1] + high[1]) / 2]
    return np.column_stack([np.repeat(x, layers), np.tile(y, count)])


def _around(outline: Polygon, bars: Notation, inset: float) -> Floats | None:
    cage = Polygon(outline.exterior).buffer(-inset, join_style="mitre")
    if cage.is_empty or not isinstance(cage, Polygon):
        return None
    sides = _sides(cage)
    lengths = np.array([side.length for side in sides])
    count = len(bars.diameters)
    if bars.pitch:
        if bars.counted and count != 2:
            return None
        steps = np.array([max(_steps(length, bars.pitch), 1) for length in lengths])
    elif bars.counted and count == 1:
        return np.array(outline.centroid.coords)
    elif count < max(len(sides), 3):
        return None
    else:
        steps = np.ones(len(sides), dtype=np.intp)
        # Opposite sides of a rectangle are filled alike; of equal gaps, those along x go first.
        together = 2 if section_of(outline).rectangular else 1
        if (count - len(sides)) % together:
            return None
        along_x = np.array([side.bounds[2] - side.bounds[0] for side in sides]) / lengths
        for _ in range((count - len(sides)) // together):
            steps[np.argsort(-lengths / steps - _SLACK * along_x, kind="stable")[:together]] += 1
    points = [
        shapely.get_coordinates(shapely.line_interpolate_point(side, np.arange(n) / n, normalized=True))
        for side, n in zip(sides, steps, strict=True)
    ]
    if len(sides) == 1 and bars.diameters[0] != bars.diameters[-1]:
        return None
    return np.vstack([[side[0] for side in points], *(side[1:] for side in points)])


def _sides(cage: Polygon) -> list[LineString]:
    """The lines from corner to corner of a cage. A ring with no corner is one side."""
    points = shapely.get_coordinates(cage.simplify(_SLACK))[:-1]
    run = np.roll(points, -1, axis=0) - points
    heading = run[:, 0] + 1j * run[:, 1]
    corners = np.flatnonzero(np.abs(np.angle(heading / np.roll(heading, 1))) > _CORNER).tolist()
    corners = corners or [int(points[:, 0].argmax())]
    ends = [*corners[1:], corners[0] + len(points)]
    return [LineString(points[np.arange(a, b + 1) % len(points)]) for a, b in zip(corners, ends, strict=True)]
