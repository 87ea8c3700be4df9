"""What each face of a member looks out on, through the coats that are drawn as walls of their own."""

from collections import defaultdict
from enum import IntEnum
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.arrays import Bools, Floats, Ints, Points
from ifc_masonry.members.gaps import Gap
from ifc_masonry.members.piers import Member
from ifc_masonry.members.sightlines import Screens, Sky, nearest
from ifc_masonry.structure.measuring.panels import PARTITION
from ifc_masonry.structure.pieces import LINTEL_SPAN, Panel

STOREY_HIGH = 1.95
"""The least height in metres of a wall that could have a floor on it."""
_PROBES = np.array([0.5, 1.5, 3.5, 8.0])
"""The distances from a face at which the sky is looked for: past a plinth, eaves, a balcony and a canopy."""
_COATS = 0.7
"""The most that coats, cavities and a facing add to a wall."""
_INSIDE = 0.02
_SLANT = (1 + 1j) / abs(1 + 1j)
"""The side of a loggia or of a wing sees the sky only aslant, and a long wall may see it at one end only."""
_DOORWAY = 1.2


class View(IntEnum):
    """How plainly a face is outdoors."""

    ROOM = 0
    PAST_GAP = 1
    """The sky is beyond a gap between piers, which may be glazed."""
    DISTANT = 2
    """The sky is beyond a deep cover, whose edge may have a curtain wall."""
    SHELTERED = 3
    """It is under a balcony, or looks into a yard."""
    OPEN = 4


class Face(NamedTuple):
    """What one face of a member looks out on."""

    view: View
    coated: bool
    backed: bool
    """Masonry or concrete that is no thinner stands close before it."""
    walled_in: bool
    """It has sky over it, but looks into a space that storey-high walls close."""


Pair = tuple[Face, Face]
"""Two opposite faces: the right and the left, or a column's start and end."""


class _Section(NamedTuple):
    """A line through a member, with the offsets of its two faces along `normal`."""

    member: Member
    point: complex
    normal: complex
    offsets: tuple[float, float]
    turn: complex = 1 + 0j
    """The way in which its left face looks, from `normal`. The right one looks toward the same end."""


def find_views(
    members: list[Member], panels: list[Panel], gaps: list[Gap], sky: Sky
) -> dict[Member, list[Pair]]:
    """A wall's faces at its middle and aslant from near each end; a column's faces and then its ends."""
    sections = [section for member in members for section in _sections(member)]
    owners = [section.member for section in sections for _ in section.offsets]
    points, normals, offsets, turns = (np.array(column) for column in list(zip(*sections, strict=True))[1:])
    origins = (points[:, None] + normals[:, None] * offsets).ravel()
    outward = np.outer(normals, (-1, 1)).ravel()
    directions = outward * np.stack([turns.conj(), turns], axis=1).ravel()
    levels = np.array([sum(member.levels) / 2 for member in owners])
    probes = origins[:, None] + directions[:, None] * _PROBES
    seen = sky.is_open(probes.ravel(), levels.repeat(len(_PROBES))).reshape(probes.shape)

    wall, gap, coated, backed = _obstacles(owners, origins, outward, directions, levels, panels, gaps)
    past_gaps = seen & (wall[:, None] > _PROBES)
    clear = past_gaps & (gap[:, None] > _PROBES)
    views = np.select(
        [
            clear[:, :2].any(axis=1) & np.isinf(wall),
            clear[:, :3].any(axis=1),
            clear.any(axis=1),
            past_gaps.any(axis=1),
        ],
        [View.OPEN, View.SHELTERED, View.DISTANT, View.PAST_GAP],
        View.ROOM,
    )
    views = _allow_for_slant(views.reshape(-1, 2), turns.imag != 0).ravel()
    walled_in = seen[:, 0] & _walled_in(owners, origins + _PROBES[0] * outward, levels, panels, gaps)
    columns = zip(*(c.tolist() for c in (views, coated, backed, walled_in)), strict=True)
    faces = [Face(View(view), *flags) for view, *flags in columns]
    found = defaultdict(list)
    for section, right, left in zip(sections, faces[::2], faces[1::2], strict=True):
        found[section.member].append((right, left))
    return found


def _sections(member: Member) -> list[_Section]:
    panel, axes = member.panel, member.panel.axes

    def at(share: float, turn: complex) -> _Section:
        along = member.middle + share * member.width
        return _Section(member, axes.point(along), 1j * axes.tangent(along), panel.faces, turn)

    middle = at(0.0, 1)
    if panel.leg:
        return [middle, at(-0.3, _SLANT), at(0.3, _SLANT.conjugate())]
    return [middle, _Section(member, middle.point, axes.heading, (-member.width / 2, member.width / 2))]


def _allow_for_slant(views: Ints, aslant: Bools) -> Ints:
    """The views by section and face. Sky on both sides may be seen through glazing at a wall's end."""
    plain = views >= View.SHELTERED
    doubted = np.where(plain.all(axis=1, keepdims=True), View.DISTANT, views * plain)
    return np.where(aslant[:, None], doubted, views)


def _obstacles(
    owners: list[Member],
    origins: Points,
    outward: Points,
    directions: Points,
    levels: Floats,
    panels: list[Panel],
    gaps: list[Gap],
) -> tuple[Floats, Floats, Bools, Bools]:
    """By ray: the distances to the first wall and to the first bare gap, `coated` and `backed`."""
    count, walls = len(origins), [panel for panel in panels if panel.leg]
    gaps = [gap for gap in gaps if gap.framed or gap.roofed]
    if not walls and not gaps:
        return np.full(count, np.inf), np.full(count, np.inf), np.zeros(count, bool), np.zeros(count, bool)
    screens = Screens(
        [*(wall.hull for wall in walls), *(gap.plan for gap in gaps)],
        np.array([*((wall.low, wall.high) for wall in walls), *(gap.levels for gap in gaps)]),
    )
    hits = screens.cast(
        origins - _INSIDE * outward, directions, np.stack([levels, levels], axis=1), float(_PROBES[-1])
    )
    ray, screen, sources = hits.ray, hits.screen, [*walls, *(gap.panel for gap in gaps)]
    # A curved wall is taken as parallel to any face that it is close to.
    axes = [*(wall.axes for wall in walls), *(gap.axes for gap in gaps)]
    headings = np.array([0j if one.curvature else one.heading for one in axes])
    masonry = np.array([panel.thickness * panel.mineral for panel in sources])[screen]
    thickness = np.array([m.panel.thickness if m.panel.leg else PARTITION for m in owners])[ray]
    own = np.array([id(member.panel) for member in owners])[ray] == np.array([*map(id, sources)])[screen]
    is_wall = screen < len(walls)
    other = ~(own & is_wall & (hits.distance < _COATS))
    close = other & (hits.distance < _COATS) & (np.abs((headings[screen].conj() * outward[ray]).real) < 0.3)
    bare = np.array([False] * len(walls) + [not gap.framed for gap in gaps])[screen]
    blocks = other & ~(close & (bare | (masonry <= thickness + 0.01)))
    coats, backings = close & ~blocks & is_wall, close & is_wall & (masonry >= thickness - 0.01)
    return (
        nearest(hits, blocks & ~bare, count),
        nearest(hits, blocks & bare, count),
        np.isfinite(nearest(hits, coats, count)),
        np.isfinite(nearest(hits, backings, count)),
    )


def _walled_in(
    owners: list[Member], points: Points, levels: Floats, panels: list[Panel], gaps: list[Gap]
) -> Bools:
    """Whether each face has no floor on its member, and looks into a ring of storey-high walls."""
    bare = np.array([_has_no_floor(member) for member in owners])
    storeys: dict[int, tuple[float, float]] = {}
    for index in np.flatnonzero(bare).tolist():
        if (member := owners[index]).height >= STOREY_HIGH and member.panel.leg and not member.panel.facing:
            foot, top = member.restraint.foot, member.restraint.top
            storeys[round(foot)] = foot, max(top, storeys.get(round(foot), (foot, top))[1])
    found = np.zeros(len(owners), bool)
    for foot, top in storeys.values():
        chosen = bare & (foot < levels) & (levels < top)
        rooms = _rooms(foot + STOREY_HIGH * 0.75, panels, gaps)
        found[chosen] |= shapely.contains_xy(rooms, points.real[chosen], points.imag[chosen])
    return found


def _has_no_floor(member: Member) -> bool:
    panel = member.panel
    if panel.short_of_floor:
        return False
    return member.restraint.free_top or not (
        panel.slabs or any(isinstance(up, Panel) for up in panel.carries)
    )


def _rooms(level: float, panels: list[Panel], gaps: list[Gap]) -> BaseGeometry:
    """All that the walls at a level close in, their doorways shut."""
    plans = [panel.hull for panel in panels if panel.low < level < panel.high]
    plans += [
        gap.plan
        for gap in gaps
        if gap.levels[0] < level < gap.levels[1] and (gap.framed or gap.pieces or gap.width <= LINTEL_SPAN)
    ]
    grown = shapely.union_all(shapely.buffer(np.array(plans, object), _DOORWAY / 2, join_style="mitre"))
    return slicing.filled(grown).buffer(-_DOORWAY / 2, join_style="mitre")
