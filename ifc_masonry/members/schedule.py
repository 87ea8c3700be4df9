"""The schedule of members: which belong to each element, and the storey and mark of each."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ifc_masonry.geometry.axes import axis_of, cosine
from ifc_masonry.members.division import Members
from ifc_masonry.members.piers import Member
from ifc_masonry.structure.whole import Structure


class Schedule(NamedTuple):
    """The members as a result lists them."""

    by_element: dict[int, list[Member]]
    """The members of each element, by its id: from the lowest storey up, and then along it."""
    storeys: dict[Member, int]
    """The index of each member's storey in the structure."""
    marks: dict[Member, str]
    """The storey's number and a count within it, such as 2-14. B1 is the first storey under zero."""


def make_schedule(structure: Structure, members: Members) -> Schedule:
    """Puts the members in order by element, and gives each its storey and mark."""
    by_element = defaultdict(list)
    for panel, own in members.items():
        for member in own:
            # A column that is a pilaster shares the tee with its wall, and checks it with its own grades.
            for piece in (panel, *(one.column for one in member.pilasters if one.column)):
                by_element[piece.element.id].append(member)
    for own in by_element.values():
        own.sort(key=_place)
    storeys = {member: structure.storey_at(*member.levels) for own in by_element.values() for member in own}
    return Schedule(dict(by_element), storeys, dict(_marks(structure, storeys)))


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
