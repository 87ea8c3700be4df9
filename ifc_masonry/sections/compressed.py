"""The compressed zone: the part of a section, under even stress, whose centroid is where the force acts.

It is cut off by at most two lines parallel to the axes. That gives the usual zone of a symmetric section
under a moment in one plane, and the usual rectangle of a rectangular section under two.
"""

from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon, affinity

from ifc_masonry.geometry.arrays import Bools, Floats, Ints
from ifc_masonry.sections.integrals import Part, edges_of, part_beyond
from ifc_masonry.sections.section import Section

_ITERATIONS = 60
_TOLERANCE = 1e-9
_PROBE = 1e-7
_CHUNK = 512


class CompressedZone(NamedTuple):
    """The area (m²) of the zone for each force, and its radii of gyration and sizes (m; force, x or y)."""

    area: Floats
    gyration: Floats
    extent: Floats


def rectangle_zone(extent: Floats, force: Floats) -> CompressedZone:
    sides = (extent - 2 * np.abs(force)).clip(0)
    return CompressedZone(area=sides[:, 0] * sides[:, 1], gyration=sides / np.sqrt(12), extent=sides)


def compressed_zone(section: Section, force: Floats) -> CompressedZone:
    """The zone for each force, placed from the centroid (m; force, x or y). It is empty for one outside."""
    if section.rectangular:
        return rectangle_zone(section.extent, force)
    distinct, index = np.unique(force, axis=0, return_inverse=True)
    chunks = [_polygon_zone(section, distinct[k : k + _CHUNK]) for k in range(0, len(distinct), _CHUNK)]
    return CompressedZone(*(np.concatenate(field)[index.ravel()] for field in zip(*chunks, strict=True)))


def zone_shape(section: Section, force: Floats) -> shapely.Geometry:
    """The zone for one force, in the outline's own coordinates."""
    if not _within_reach(section, force[None])[0]:
        return Polygon()
    cuts, solved = _solve(section, force[None])
    if not solved[0]:
        return _symmetric_part(section, force)
    left, bottom = (section.centroid + section.low + cuts[0].clip(0) * section.extent).tolist()
    right, top = (section.centroid + section.high + cuts[0].clip(None, 0) * section.extent).tolist()
    return section.outline.intersection(Polygon.from_bounds(left, bottom, right, top))


def _polygon_zone(section: Section, force: Floats) -> CompressedZone:
    zone = CompressedZone(np.zeros(len(force)), np.zeros_like(force), np.zeros_like(force))
    rows = np.flatnonzero(_within_reach(section, force))
    cuts, solved = _solve(section, force[rows])
    _store(zone, rows[solved], _cut(section, cuts[solved]))
    for row in rows[~solved]:
        pieces = shapely.get_parts(_symmetric_part(section, force[row]))
        edges = [edges_of(piece) for piece in pieces if isinstance(piece, Polygon) and piece.area > 0]
        if edges:
            corner = section.centroid + section.low
            _store(zone, np.array([row]), part_beyond(np.concatenate(edges), corner[None], np.ones((1, 2))))
    return zone


def _store(zone: CompressedZone, rows: Ints, part: Part) -> None:
    zone.area[rows], zone.gyration[rows], zone.extent[rows] = part.area, part.gyration, part.extent


def _within_reach(section: Section, force: Floats) -> Bools:
    x, y = (force + section.centroid).T
    return np.asarray(shapely.contains_xy(section.outline.convex_hull, x, y))


def _cut(section: Section, cuts: Floats) -> Part:
    """The part that cuts leave. A cut is the share that is removed, from the low side if it is positive."""
    corner = np.where(cuts >= 0, section.low, section.high) + cuts * section.extent
    return part_beyond(section.edges, corner, np.where(cuts >= 0, 1.0, -1.0))


def _solve(section: Section, force: Floats) -> tuple[Floats, Bools]:
    """Newton's method from the rectangle's answer, backing off wherever a step makes things worse."""
    cuts = force / np.where(force >= 0, section.high, -section.low)
    best, step = np.zeros_like(cuts), cuts.copy()
    error = np.full(len(force), np.inf)
    for _ in range(_ITERATIONS):
        rows = np.flatnonzero(error > _TOLERANCE)
        if not len(rows):
            break
        trial = best[rows] + step[rows]
        probes = trial + _PROBE * np.array([[0, 0], [1, 0], [0, 1]])[:, None]
        part = _cut(section, probes.reshape(-1, 2))
        miss = (part.centroid.reshape(3, -1, 2) - force[rows]) / section.extent
        size = np.hypot(*miss[0].T)
        better = (size <= error[rows]) & (part.area.reshape(3, -1) > 0).all(axis=0)
        # The small diagonal keeps a cut moving while it misses the zone.
        slope = np.moveaxis(miss[1:] - miss[0], 0, 2) / _PROBE + 1e-4 * np.eye(2)
        newton = -(np.linalg.pinv(slope[better]) @ miss[0][better, :, None])[..., 0]
        step[rows] /= 2
        taken = rows[better]
        best[taken], error[taken] = trial[better], size[better]
        step[taken] = newton.clip(-0.25, 0.25)
    return best, error <= _TOLERANCE


def _symmetric_part(section: Section, force: Floats) -> shapely.Geometry:
    """The part that is symmetric about the force: a safe zone for shapes where no two cuts are found."""
    x, y = section.centroid + force
    return section.outline.intersection(affinity.scale(section.outline, -1, -1, origin=(x, y)))
