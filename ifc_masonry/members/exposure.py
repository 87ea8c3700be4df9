"""Which faces of the walls look outdoors."""

import numpy as np
import shapely

from ifc_masonry.geometry.arrays import Bools, Floats, as_pairs
from ifc_masonry.members.division import Members
from ifc_masonry.members.piers import Member
from ifc_masonry.structure.pieces import Slab
from ifc_masonry.structure.whole import Structure

_CLOSE = 0.5
_BEYOND_BALCONY = 3.5


def find_exposure(structure: Structure, by_panel: Members) -> dict[Member, tuple[bool, bool]]:
    """Whether each member's right and left faces are under open sky, or only under a balcony."""
    members = [member for own in by_panel.values() for member in own]
    if not members:
        return {}
    ends = [
        member.panel.axes.point(member.middle, face + sign * step)
        for member in members
        for face, sign in zip(member.panel.faces, (-1, 1), strict=True)
        for step in (0.05, _CLOSE, _BEYOND_BALCONY)
    ]
    probes = as_pairs(np.array(ends).reshape(-1, 3))
    middles = np.repeat([sum(member.levels) / 2 for member in members], 2)
    exposed = _open_to_sky(structure.slabs, probes[:, 1], middles)
    maybe = np.flatnonzero(~exposed & _open_to_sky(structure.slabs, probes[:, 2], middles))
    walls = [panel for panel in structure.panels if panel.leg]
    if len(maybe) and walls:
        rays = shapely.linestrings(probes[maybe][:, ::2])
        ray, wall = shapely.STRtree([panel.hull for panel in walls]).query(rays, predicate="intersects")
        low, high = np.array([(panel.low, panel.high) for panel in walls])[wall].T
        blocked = ray[(low < middles[maybe][ray]) & (middles[maybe][ray] < high)]
        exposed[np.delete(maybe, blocked)] = True
    return {
        member: (False, False) if member.panel.description.external is False else (right, left)
        for member, (right, left) in zip(members, exposed.reshape(-1, 2).tolist(), strict=True)
    }


def _open_to_sky(slabs: list[Slab], points: Floats, levels: Floats) -> Bools:
    tree = shapely.STRtree(np.asarray(shapely.points(points)))
    plans, tops = np.array([slab.plan for slab in slabs], object), np.array([slab.high for slab in slabs])
    slab, point = tree.query(plans, predicate="intersects")
    return ~np.isin(np.arange(len(points)), point[levels[point] < tops[slab]])
