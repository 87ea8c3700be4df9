"""The schedule of members: which belong to each element, and the storey and mark of each."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ifc_masonry.geometry.axes import axis_of, cosine
from ifc_masonry.geometry.elevations import Elevation
from ifc_masonry.members.division import Members
from ifc_masonry.members.piers import Member
from ifc_masonry.model.building import Element
from ifc_masonry.structure.whole import Structure


class Infill(NamedTuple):
    """A sill or spandrel that is an element of its own, and is checked with the piers beside it."""

    face: Elevation
    piers: list[Member]
    """The pier before it and the one after, or just one."""

    @property
    def is_spandrel(self) -> bool:
        return self.face.low > self.piers[0].levels[0] + 0.5


class Schedule(NamedTuple):
    """The members as a result lists them."""

    by_element: dict[int, list[Member]]
    """The members of each element, by its id: from the lowest storey up, and then along it."""
    storeys: dict[Member, int]
    """The index of each member's storey in the structure."""
    marks: dict[Member, str]
    """The storey's number and a count within it, such as 2-14. B1 is the first storey under zero."""
    infills: dict[int, Infill]
    """The sills and spandrels, by element id."""


def make_schedule(structure: Structure, members: Members) -> Schedule:
    """Puts the members in order by element, and gives each its storey and mark."""
    by_element, pieced = defaultdict(list), defaultdict(list)
    for panel, own in members.items():
        for member in own:
            # A column that is a pilaster shares the tee with its wall, and checks it with its own grades.
            columns = [one.column.element for one in member.pilasters if one.column]
            for element in (*_drawn_as(member), *columns):
                by_element[element.id].append(member)
            if panel.leg and panel.leg.pieces:
                pieced[panel.leg].append(member)
    for own in by_element.values():
        own.sort(key=_place)
    storeys = {member: structure.storey_at(*member.levels) for own in by_element.values() for member in own}
    infills = {
        element.id: _infill(face, own)
        for leg, own in pieced.items()
        for element, face in leg.pieces.items()
        if element.id not in by_element
    }
    return Schedule(
        by_element=dict(by_element) | {number: infill.piers for number, infill in infills.items()},
        storeys=storeys,
        marks=dict(_marks(structure, storeys)),
        infills=infills,
    )


def _drawn_as(member: Member) -> list[Element]:
    """The elements that a member is part of."""
    panel, (foot, top) = member.panel, member.levels
    pieces = panel.leg.pieces.items() if panel.leg else ()
    return [
        element
        for element, face in pieces
        if min(face.end, member.end) - max(face.start, member.start) > min(0.3, member.width / 2)
        and min(face.high, top) - max(face.low, foot) > 0.1
    ] or [panel.element]


def _infill(face: Elevation, members: list[Member]) -> Infill:
    """The piers of the storey in which the piece starts."""

    def distance(member: Member) -> float:
        storey = member.panel.low - 0.05 <= face.low < member.panel.high - 0.05
        return max(member.start - face.middle, face.middle - member.end) + 1e3 * (not storey)

    nearest = min(members, key=distance)
    beyond = [
        m
        for m in members
        if m.panel is nearest.panel and (m.middle < face.middle) != (nearest.middle < face.middle)
    ]
    piers = [nearest, *sorted(beyond, key=distance)[:1]]
    return Infill(face, sorted(piers, key=lambda member: member.start))


def _place(member: Member) -> tuple[int, float, float]:
    panel = member.panel
    along = cosine(panel.axes.point(member.middle), axis_of(panel.element.placement, 0))
    return panel.tier, round(panel.low, 1), round(along, 3)


def _marks(structure: Structure, storeys: dict[Member, int]) -> Iterable[tuple[Member, str]]:
    from_entrance = [abs(storey.level - structure.entrance) for storey in structure.storeys]
    first = from_entrance.index(min(from_entrance))
    counts: Counter[int] = Counter()
    for member, storey in storeys.items():
        above = storey - first
        counts[above] += 1
        yield member, f"{above + 1 if above >= 0 else f'B{-above}'}-{counts[above]}"
