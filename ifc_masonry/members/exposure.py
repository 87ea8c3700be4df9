"""Which faces of the members are outdoors, and how wide a strip of facade hands each its wind."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from ifc_masonry.geometry.axes import cosine
from ifc_masonry.members.division import Members
from ifc_masonry.members.gaps import END, LEFT, RIGHT, START, Gap, find_gaps
from ifc_masonry.members.piers import Member
from ifc_masonry.members.sightlines import Sky
from ifc_masonry.members.views import Face, Pair, View, find_views
from ifc_masonry.structure.measuring.panels import PARTITION
from ifc_masonry.structure.pieces import GAP, Panel
from ifc_masonry.structure.whole import Structure

Sides = tuple[bool, bool]
_NEITHER = (False, False)


class Exposure(NamedTuple):
    """Where a member meets the weather or the soil, under one reading of the model."""

    faces: Sides
    """Whether its right face and its left do."""
    width: float
    """The width of facade whose wind it takes, in metres; 0 if it hands its own to others."""
    ends: Sides = _NEITHER
    """Whether a column's start and end do."""
    end_width: float = 0.0
    between_piers: bool = False
    """It is a sill or a spandrel."""

    @property
    def outdoors(self) -> bool:
        return any(self.faces) or any(self.ends)


class Outlook(NamedTuple):
    """A member's exposure under each reading of the model."""

    enclosed: Exposure
    """With glazing wherever the model has room for it, and a floor over every ring of walls."""
    unglazed: Exposure
    unroofed: Exposure | None
    """With the sky over its ring of walls, as drawn; None unless a floor over it may be missing."""


def find_exposure(structure: Structure, by_panel: Members) -> dict[Member, Outlook]:
    """Every member's exposure, from the geometry. `IsExternal` only adds a reading."""
    members = [member for own in by_panel.values() for member in own]
    if not members:
        return {}
    sky = Sky(structure.slabs)
    gaps = find_gaps(structure.panels, sky)
    views = find_views(members, structure.panels, gaps, sky)
    beside = defaultdict(list)
    for gap in gaps:
        own = by_panel[gap.panel]
        if own and (gap.framed or gap.roofed):
            member = own[0] if gap.side == START else own[-1]
            if gap.framed or not _ends_at_cross_wall(member, gap.side):
                beside[member].append(gap)
    seen = {
        member.panel.element.id
        for member, pairs in views.items()
        if any(face.view >= View.SHELTERED for pair in pairs for face in pair)
    }
    facades = _Facades(
        flags=_informative_flags(structure.panels),
        seen=seen,
        beside=beside,
        pieces={
            panel: gap.framed for gap in sorted(gaps, key=lambda gap: gap.framed) for panel in gap.pieces
        },
        centre=sum(panel.axes.point(panel.elevation.middle) for panel in by_panel) / len(by_panel),
    )
    return {member: facades.outlook(member, views[member]) for member in members}


def _ends_at_cross_wall(member: Member, side: int) -> bool:
    """Whether a stout wall is built across that end of a pier, and so takes the wind from beyond it."""
    end = member.start if side == START else member.end
    return bool(member.panel.leg) and any(
        not joint.parallel
        and joint.other.mineral
        and joint.other.thickness > PARTITION
        and joint.other.length > member.height / 2
        and joint.start - GAP <= end <= joint.end + GAP
        for joint in member.bonds
    )


def _informative_flags(panels: list[Panel]) -> dict[int, bool | None]:
    """`IsExternal` by element. Exporters write one value on everything that nobody has marked."""
    found: dict[int, bool | None] = {}
    for is_wall in (True, False):
        flags = {p.element.id: p.description.external for p in panels if p.mineral and bool(p.leg) == is_wall}
        if len(flags) <= 2 or len(set(flags.values())) > 1:
            found |= flags
    return found


@dataclass(eq=False, repr=False)
class _Facades:
    """What is known of the whole building, by which each member's views are judged."""

    flags: dict[int, bool | None]
    seen: set[int]
    """The elements that are outdoors somewhere."""
    beside: dict[Member, list[Gap]]
    pieces: dict[Panel, bool]
    """The sills and spandrels, each with whether its gap is surely a window."""
    centre: complex

    def outlook(self, member: Member, pairs: list[Pair]) -> Outlook:
        panel = member.panel
        roofless = any(face.walled_in for pair in pairs for face in pair)
        stated, flag = panel.description.get("outdoors"), self.flags.get(panel.element.id)
        if panel.leg:
            pairs = [max(pairs, key=lambda pair: max(_plainness(face, flag) for face in pair))]
        faces = [face for pair in pairs for face in pair]
        sure, maybe = _judged(faces, panel, flag)
        if stated == "one_side" and (panel.leg or not any(sure)):
            sure = maybe = self._likelier_side(member, faces)
        elif stated:
            sure = maybe = sure if stated == "one_side" else [stated == "both_sides"] * len(faces)
        elif flag and not any(maybe) and not panel.facing and panel.element.id not in self.seen:
            maybe = self._likelier_side(member, faces)
        enclosed = self._exposure(member, faces, sure, glazed=stated != "both_sides")
        if stated:
            return Outlook(enclosed=enclosed, unglazed=enclosed, unroofed=enclosed if roofless else None)
        if not panel.leg and any(sure) and any(not gap.framed for gap in self.beside.get(member, ())):
            unframed = enclosed != self._exposure(member, faces, sure, glazed=False)
            maybe = [True] * len(faces) if unframed else maybe
        drawn = [face.view >= View.SHELTERED for face in faces]
        return Outlook(
            enclosed=enclosed,
            unglazed=enclosed if maybe == sure else self._exposure(member, faces, maybe, glazed=False),
            unroofed=self._exposure(member, faces, drawn, glazed=True) if roofless else None,
        )

    def _likelier_side(self, member: Member, faces: list[Face]) -> list[bool]:
        """The one face that is likeliest to be outdoors; at a tie, the one that looks away from the rest."""
        axes = member.panel.axes
        along, outward = axes.tangent(member.middle), axes.point(member.middle) - self.centre
        ranks = [
            (not face.walled_in, face.view, face.coated, cosine(along * turn, outward))
            for face, turn in zip(faces, (-1j, 1j, -1, 1), strict=False)
        ]
        return [index == ranks.index(max(ranks)) for index in range(len(faces))]

    def _exposure(self, member: Member, faces: list[Face], outdoors: list[bool], glazed: bool) -> Exposure:
        """`glazed` says whether the bare gaps beside a column are shut, as those in a wall always are."""
        panel, sides = member.panel, (outdoors[0], outdoors[1])
        halves = [0.0] * 4
        for gap in self.beside.get(member, ()):
            halves[gap.side] = gap.width / 2 if gap.framed or glazed or panel.leg else 0.0
        width = member.zone[1] - member.zone[0] + halves[START] + halves[END]
        if not panel.leg:
            ends = outdoors[2], outdoors[3]
            return Exposure(
                faces=sides,
                width=width if any(sides) else member.width,
                ends=ends,
                end_width=panel.thickness + halves[RIGHT] + halves[LEFT] if any(ends) else 0.0,
            )
        outer, inner = faces if sides[0] else faces[::-1]
        # A thin leaf that has only its insulation for a backing is the wall itself.
        tied = panel.facing and (all(sides) or inner.backed or not outer.coated)
        return Exposure(
            faces=sides,
            width=0.0 if tied or self.pieces.get(panel) else width,
            between_piers=panel in self.pieces,
        )


def _plainness(face: Face, flag: bool | None) -> int:
    """2 where a face is surely outdoors, 1 where it may be, and 0 where it looks into a room."""
    if face.walled_in or face.view == View.ROOM:
        return 0
    least = View.OPEN if flag is False else View.SHELTERED
    return 2 if face.view >= least else 1


def _judged(faces: list[Face], panel: Panel, flag: bool | None) -> tuple[list[bool], list[bool]]:
    """Which faces are surely outdoors, and which may be. A flag settles only what geometry leaves open."""
    sure = [_plainness(face, flag) == 2 for face in faces]
    # An outer wall looks through its room at the windows opposite, and an inner one at those on both sides.
    through_rooms = any(sure) or all(face.view == View.PAST_GAP for face in faces)
    least = View.SHELTERED if flag is False else View.DISTANT if through_rooms else View.PAST_GAP
    maybe = [
        not face.walled_in
        and face.view >= (least if panel.thickness > PARTITION or face.coated else View.SHELTERED)
        for face in faces
    ]
    return (maybe if flag and sum(maybe) == 1 else sure), maybe
