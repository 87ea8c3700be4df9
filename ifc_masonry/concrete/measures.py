"""What rules ask about a section and its bars."""

from functools import lru_cache
from math import pi
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from ifc_masonry.concrete.reinforced_section import ConcreteSection
from ifc_masonry.geometry.arrays import Floats

# Points this close, in metres, are in one place: modelled bars are not exact.
_NEAR = 2e-3


class Whole(NamedTuple):
    """The measures of a section and its bars that hold for any direction, in m and m²."""

    area: float
    steel: float
    number: float
    largest: float
    """The largest bar's diameter; `least` is the smallest's."""
    least: float
    rectangular: bool
    symmetric: bool
    """Whether it is its own mirror image in both axes."""
    ring: float
    """The radius on which equal bars are evenly spaced, else 0."""
    outer: float
    """The radius of a circle as large as the outline; `inner` is that of its holes."""
    inner: float


class Bending(NamedTuple):
    """A section's measures for bending along one axis, in SI; of two senses, those of the weaker."""

    depth: float
    breadth: float
    gyration: float
    """The radius of gyration. Like `steel_inertia`, it is the least of all if the axes are not principal."""
    steel_inertia: float
    high: float
    """From the centroid to the face on the positive side; `low` is to the other."""
    low: float
    bar_high: float
    """From the centroid to the outermost bar, or to the face if there is no bar."""
    bar_low: float
    effective_depth: float
    face_steel: float
    """The area of the outermost row of bars."""
    two_rows: bool
    """Whether it is a rectangle with two equal rows of bars, set equally far from the faces."""
    web: float
    """The least width between the outermost bars, or at the centroid if there is no bar."""


class Spacing(NamedTuple):
    """The cover of a section's bars and the distances between them, in metres."""

    cover: float
    gap: float
    """The least clear distance between two bars."""
    along_x: float
    """The largest step from a bar to the next one round the section."""
    along_y: float


@lru_cache(maxsize=4096)
def whole(section: ConcreteSection) -> Whole:
    shape, diameters = section.shape, section.as_laid.diameters
    filled = Polygon(shape.outline.exterior).area if shape.outline.interiors else shape.area
    bars = np.column_stack([section.points, section.diameters * 10])
    return Whole(
        area=shape.area,
        steel=float(section.areas.sum()),
        number=len(diameters),
        largest=float(diameters.max(initial=0)),
        least=float(diameters.min()) if len(diameters) else 0,
        rectangular=shape.rectangular,
        symmetric=_mirrored(section.corners) and _mirrored(bars),
        ring=_ring(section),
        outer=(filled / pi) ** 0.5,
        inner=(max(filled - shape.area, 0) / pi) ** 0.5,
    )


@lru_cache(maxsize=8192)
def plane(section: ConcreteSection, axis: int) -> Bending:
    shape, areas, at = section.shape, section.areas, section.points[:, axis]
    high, low = float(shape.high[axis]), float(-shape.low[axis])
    inertia = (section.points.T * areas) @ section.points
    skew = shape.least_gyration < 0.999 * shape.gyration.min()
    top, bottom = (float(at.max()), float(at.min())) if len(at) else (high, -low)
    at_top, at_bottom = at > top - 5 * _NEAR, at < bottom + 5 * _NEAR
    rows = float(areas[at_top].sum()), float(areas[at_bottom].sum())
    two_rows = len(at) > 0 and (at_top ^ at_bottom).all() and np.isclose(*rows) and abs(top + bottom) < _NEAR
    return Bending(
        depth=high + low,
        breadth=float(shape.extent[1 - axis]),
        gyration=shape.least_gyration if skew else float(shape.gyration[axis]),
        steel_inertia=float(np.linalg.eigvalsh(inertia)[0] if skew else inertia[axis, axis]),
        high=high,
        low=low,
        bar_high=top,
        bar_low=-bottom,
        effective_depth=min(low + _tension_centre(at, areas), high + _tension_centre(-at, areas)),
        face_steel=min(rows),
        two_rows=bool(shape.rectangular and two_rows),
        web=_web(section, axis, (bottom, top) if len(at) else (0, 0)),
    )


@lru_cache(maxsize=4096)
def spacing(section: ConcreteSection) -> Spacing:
    section = section.as_laid
    outline, radii = section.shape.outline, section.diameters / 2
    bars = shapely.points(section.points + section.shape.centroid)
    gaps = np.linalg.norm(section.points[:, None] - section.points, axis=2) - radii[:, None] - radii
    np.fill_diagonal(gaps, section.shape.extent.max())
    # Corner bars are as near one face as the other; either place keeps them in order.
    around = section.points[np.argsort(shapely.line_locate_point(outline.exterior, bars))]
    steps = np.abs(around - np.roll(around, 1, axis=0)).max(axis=0)
    if np.ptp(section.points[:, 1]) < _NEAR:
        steps[0] = np.diff(np.sort(section.points[:, 0])).max(initial=0)
    cover = (shapely.distance(outline.boundary, bars) - radii).min()
    x, y = steps.round(4).tolist()
    return Spacing(cover=round(float(cover), 4), gap=round(float(gaps.min()), 4), along_x=x, along_y=y)


def _mirrored(points: Floats) -> bool:
    images = points * (1 - 2 * np.eye(2, points.shape[1]))[:, None]
    distances = np.abs(images[:, :, None] - points).max(axis=3)
    return bool((distances.min(axis=2, initial=np.inf) < _NEAR).all())


def _ring(section: ConcreteSection) -> float:
    x, y = section.points.T
    radii = np.hypot(x, y)
    if len(x) < 3 or np.ptp(radii) > _NEAR or np.ptp(section.diameters) > 0:
        return 0
    turns = np.diff(np.sort(np.arctan2(y, x)))
    return float(radii.mean()) if np.allclose(turns, 2 * pi / len(x), rtol=0.03) else 0


def _tension_centre(at: Floats, areas: Floats) -> float:
    """The centre of the bars beyond the centroid; with none, the place of the bar nearest to being so."""
    beyond = at > _NEAR
    if beyond.any():
        return float(at[beyond] @ areas[beyond] / areas[beyond].sum())
    return float(at.max()) if len(at) else 0


def _web(section: ConcreteSection, axis: int, between: tuple[float, float]) -> float:
    if section.shape.rectangular:
        return float(section.shape.extent[1 - axis])
    (u0, u1), (v0, v1) = section.shape.edges[:, :, axis].T, section.shape.edges[:, :, 1 - axis].T
    # The width is linear between corners, so its least value is beside one of them or at an end.
    cuts = np.concatenate([u0 - _NEAR / 100, u0 + _NEAR / 100, between]).clip(*between)[:, None]
    crossed = (u0 > cuts) != (u1 > cuts)
    across = v0 + (cuts - u0) * (v1 - v0) / np.where(u1 == u0, 1, u1 - u0)
    return float(np.abs((across * np.sign(u1 - u0) * crossed).sum(axis=1)).min())
