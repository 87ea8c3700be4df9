"""Walls that are solid where a window, a door or the next leaf's opening says that they are not."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ifc_masonry.geometry.axes import cosine
from ifc_masonry.geometry.elevations import Stretch, solid_above
from ifc_masonry.model.building import Aperture
from ifc_masonry.model.questions import Question, Reading, Topic
from ifc_masonry.model.status import Reason, ask
from ifc_masonry.structure.legs import Leg
from ifc_masonry.structure.measuring.panels import with_holes
from ifc_masonry.structure.pieces import GAP, Panel
from ifc_masonry.text.messages import Message, msg

_REBATE = 0.15
"""The most, in metres, by which a jamb overlaps a frame or the opening in the next leaf."""
_CAVITY = 0.35
"""The widest gap between two leaves of one wall."""
_REACH = 0.8
"""How far from an aperture another leaf of its wall can be."""
_NARROWEST, _LOWEST = 0.55, 0.85
"""An opening with nothing in it that is narrower or lower may well be a niche, a hatch or a slot."""


def _question(text: Message) -> Reason:
    readings = (
        Reading(msg("the opening goes through it"), "through"),
        Reading(msg("it is solid there"), "blind"),
    )
    return ask(
        Question(topic=Topic.OPENING, text=text, readings=readings, setting="Masonry_Member.UncutOpenings")
    )


_FILLED = _question(msg("It is solid where a window or door stands. Does the opening go through it?"))
_EMPTY = _question(msg("It is solid where the wall beside it has an opening. Does that go through it too?"))
_CUT = msg("Openings that the model does not cut in it are taken through it, as UncutOpenings says.")


class Hole(NamedTuple):
    """An aperture as it lies in the axes of one wall."""

    wall: Panel
    along: Stretch
    across: Stretch
    levels: Stretch
    filled: bool


Uncut = dict[Leg | None, list[Hole]]
"""For each leg, the apertures at which it is solid."""


def find_uncut(wholes: Sequence[Panel], apertures: Sequence[Aperture]) -> Uncut:
    """Where these walls of whole height are solid at an aperture."""
    uncut: Uncut = defaultdict(list)
    for aperture, holes in _nearby([whole for whole in wholes if whole.leg], apertures):
        solid = [hole for hole in holes if hole.wall.mineral and _is_solid(hole)]
        if not solid:
            continue
        homes = [hole for hole in holes if hole.wall.element.id == aperture.wall_id and _meets(hole)]
        homes = homes or [hole for hole in holes if _stands_in(hole, aperture)]
        for hole in solid:
            if any(_must_be_open(hole, home, aperture) for home in homes):
                uncut[hole.wall.leg].append(hole)
    return uncut


def cut_as_stated(wholes: Sequence[Panel], uncut: Uncut) -> Iterator[Panel]:
    """The walls, with their uncut openings taken through those that the user says they go through."""
    for whole in wholes:
        if whole.leg in uncut and whole.leg and whole.description.get("uncut_openings") == "through":
            boxes = [shapely.box(h.along[0], h.levels[0], h.along[1], h.levels[1]) for h in uncut[whole.leg]]
            whole.leg.assumptions.append(_CUT)
            yield from with_holes(whole, shapely.union_all(boxes))
        else:
            yield whole


def ask_about_uncut(panels: Sequence[Panel], uncut: Uncut) -> None:
    """Puts the question to each storey of a wall that has an uncut opening, unless it is answered."""
    for panel in panels if uncut else ():
        own = [
            hole.filled
            for hole in uncut.get(panel.leg, ())
            if _shared(hole.levels, (panel.low, panel.high)) > GAP
        ]
        if own and not panel.description.get("uncut_openings"):
            panel.reasons.append(_FILLED if any(own) else _EMPTY)


def _nearby(walls: list[Panel], apertures: Sequence[Aperture]) -> Iterator[tuple[Aperture, list[Hole]]]:
    """Each aperture as it lies in the walls near it that share much of its height."""
    if not walls or not apertures:
        return
    points = np.concatenate([aperture.points for aperture in apertures])
    firsts = np.cumsum([0, *(len(aperture.points) for aperture in apertures[:-1])])
    least, greatest = np.minimum.reduceat(points, firsts), np.maximum.reduceat(points, firsts)
    boxes = shapely.box(*(least[:, :2] - _REACH).T, *(greatest[:, :2] + _REACH).T)
    own, near = shapely.STRtree([wall.plan for wall in walls]).query(boxes)
    lows, highs = np.array([(wall.low, wall.high) for wall in walls])[near].T
    sills, heads = least[own, 2], greatest[own, 2]
    kept = np.minimum(highs, heads) - np.maximum(lows, sills) > np.minimum((heads - sills) / 2, 1.0)
    found = defaultdict(list)
    for number, wall, sill, head in zip(*(c[kept].tolist() for c in (own, near, sills, heads)), strict=True):
        aperture, panel = apertures[number], walls[wall]
        along, across = (values.tolist() for values in panel.axes.local(aperture.points))
        hole = Hole(
            wall=panel,
            along=(min(along), max(along)),
            across=(min(across), max(across)),
            levels=(sill, head),
            filled=aperture.filled,
        )
        if _shared(hole.along, (panel.elevation.start, panel.elevation.end)) > GAP:
            found[aperture].append(hole)
    yield from found.items()


def _is_solid(hole: Hole) -> bool:
    """Whether some length of wall, further in than a rebate, is solid from the sill to the head."""
    face, (start, end) = hole.wall.elevation, hole.along
    inset = min(_REBATE, (end - start) / 4)
    start, end = max(start + inset, face.start), min(end - inset, face.end)
    if end - start < GAP:
        return False
    low, high = max(hole.levels[0], face.low), min(hole.levels[1], face.high)
    corners = {x for ring in face.rings for x, _ in ring if start < x < end}
    length = 0.0
    for first, last in pairwise([start, *sorted(corners), end]):
        vertical = face.at((first + last) / 2)
        if solid_above(vertical, low) - solid_above(vertical, high) > high - low - 0.03:
            length += last - first
    return length >= GAP


def _meets(hole: Hole) -> bool:
    return _shared(hole.across, hole.wall.faces) > -_REBATE


def _stands_in(hole: Hole, aperture: Aperture) -> bool:
    """Whether an aperture lies along a wall and in it. A door's shape may include its swing."""
    right, left = hole.wall.faces
    width, depth = (end - start for start, end in (hole.along, hole.across))
    if aperture.may_be_cladding:
        large = width >= _NARROWEST and hole.levels[1] - hole.levels[0] >= _LOWEST
        inside = abs(sum(hole.across)) < hole.wall.thickness and depth < left - right + 2 * _REBATE
        return large and inside and hole.wall.mineral
    if right - _REBATE < sum(hole.across) / 2 < left + _REBATE and width > min(depth, _NARROWEST):
        return True
    aligned = abs(cosine(aperture.heading, hole.wall.axes.tangent(sum(hole.along) / 2))) > 0.96
    return aligned and width > _NARROWEST and _shared(hole.across, (right, left)) > GAP


def _must_be_open(hole: Hole, home: Hole, aperture: Aperture) -> bool:
    """Whether an aperture in the wall `home` must also go through a wall that is solid there."""
    wall, (start, end), (sill, head) = hole.wall, hole.along, hole.levels
    if not aperture.filled and (end - start < _NARROWEST or head - sill < _LOWEST):
        return False
    if hole is home:
        # With nothing in it, a wall's own opening is a niche; another wall's is in the wrong wall.
        astray = wall.element.id != aperture.wall_id and hole.across[0] < 0 < hole.across[1]
        return aperture.filled or astray
    middle = (start + end) / 2
    if not wall.parallel_to(home.wall, middle):
        return False
    offsets = sorted(home.wall.axes.station(wall.axes.point(middle, face))[1] for face in wall.faces)
    shared = _shared((offsets[0], offsets[1]), home.wall.faces)
    if aperture.filled:
        return shared > -_CAVITY
    return -_CAVITY < shared < GAP and not _is_solid(home)  # a wall within the opening is its infill


def _shared(one: Stretch, other: Stretch) -> float:
    """The length that two stretches share; the gap between them counts as negative."""
    return min(one[1], other[1]) - max(one[0], other[0])
