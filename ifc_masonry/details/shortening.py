"""How much each wall shortens from its foundation up, beside the walls and the leaf that are tied to it."""

from collections.abc import Iterator

import numpy as np

from ifc_masonry.details.loaded_building import LoadedBuilding, remembered
from ifc_masonry.details.member_design import MemberDesign, name_of
from ifc_masonry.details.position import LEAST_STOREY
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.gravity.loadings import bonded_members
from ifc_masonry.loads.walls.wall_reactions import OWN
from ifc_masonry.members.piers import Member
from ifc_masonry.model.roles import CARRIED
from ifc_masonry.model.subject import Fact, Subject
from ifc_masonry.sections.outlines import rectangle
from ifc_masonry.structure.pieces import Panel
from ifc_masonry.text.messages import msg

_TALL = 5
"""The fewest storeys of a wall whose shortening the rules check."""
_LASTING = [part.WEIGHT, part.EXTRA, part.LIVE_LONG, part.SNOW_LONG]
_UNKNOWN = msg(
    "The norm gives no creep for this masonry: check the unequal shortening of joined walls by hand."
)


@remembered
def stack(building: LoadedBuilding, member: Member) -> tuple[Member, ...]:
    """The member and the masonry beneath it, from the top down."""
    panel, middle = member.panel, member.middle
    seats = [seat for seat in panel.seats if seat.start < member.end and seat.end > member.start]
    for seat in sorted(seats, key=lambda seat: max(seat.start - middle, middle - seat.end)):
        wall = seat.support
        if isinstance(wall, Panel) and wall.leg and wall.low < panel.low and panel.parallel_to(wall, middle):
            below = building.member_at(wall, wall.station_of(panel, middle))
            return (member, *(stack(building, below) if below and building.family(wall) == "masonry" else ()))
    return (member,)


def partners(
    building: LoadedBuilding, member: Member
) -> Iterator[tuple[tuple[Member, ...], tuple[Member, ...]]]:
    """Pairs of a member's stack and a bonded wall's, both cut to where the shorter one starts."""
    own = stack(building, member) if member.bonds else ()
    if len(own) >= _TALL and building.gravity.members[member].role not in CARRIED:
        for other in bonded_members(member, building.gravity.takedown):
            if (
                building.family(other.panel) == "masonry"
                and building.gravity.members[other].role not in CARRIED
            ):
                base = max(own[-1].panel.low, stack(building, other)[-1].panel.low) - LEAST_STOREY / 2
                first, second = (
                    tuple(m for m in walls if m.panel.low >= base) for walls in (own, stack(building, other))
                )
                if sum(m.storey_height >= LEAST_STOREY for m in first) >= _TALL and second:
                    yield first, second


@remembered
def _stress(building: LoadedBuilding, member: Member) -> float:
    """A member's long-term stress in Pa, the mean over its height, as if it stood free."""
    gravity, panel = building.gravity, member.panel
    weight = gravity.takedown.panels[panel].stress[OWN, :, part.WEIGHT] @ (
        panel.overlap(*member.zone) / panel.widths
    )
    force = gravity.members[member].foot[_LASTING].sum() - weight / 2
    share = (
        min((member.opening[1] - member.opening[0]) / member.storey_height, 1.0) if member.opening else 0.0
    )
    pier = min(cut.outline.area for cut in member.cuts)
    return float(force * (share / pier + (1 - share) / max(cut.outline.area for cut in member.cuts)))


def _height(walls: tuple[Member, ...]) -> float:
    return walls[0].levels[1] - walls[-1].levels[0]


def _shortening(building: LoadedBuilding, walls: tuple[Member, ...], height: float) -> float | None:
    """A stack's shortening in metres. Strain is linear in stress, so the rules are asked for two points."""
    strains = []
    for member in walls:
        values = building.description(member.panel).values
        facts: dict[str, Fact] = {
            "shape": "wall",
            "outline": rectangle(3.0, round(member.panel.thickness, 3)),
            "H_wall": 1.0,
        }
        idle, loaded = (
            building.value("free_shortening", values, facts | {"sigma_long": s}) for s in (0.0, 1e6)
        )
        if idle is None or loaded is None:
            return None
        strains.append(idle + (loaded - idle) * _stress(building, member) / 1e6)
    return _mean(walls, strains) * height


def _mean(walls: tuple[Member, ...], values: list[float]) -> float:
    heights = [member.panel.high - member.panel.low for member in walls]
    return float(np.dot(values, heights)) / sum(heights)


def add_shortening(design: MemberDesign) -> None:
    """Adds a member's shortening beside the wall that differs most from it, or else beside its facing."""
    building, member = design.building, design.member
    pairs = []
    for own, other in partners(building, member):
        first, second = (_shortening(building, walls, _height(own)) for walls in (own, other))
        if first is None or second is None:
            design.notes.append(_UNKNOWN)
        else:
            pairs.append((abs(first - second), first, second, own, other[0]))
    if pairs:
        _, first, second, own, partner = max(pairs, key=lambda pair: pair[0])
        place = msg("beside {name}", name=name_of(partner.panel))
        facts = _facts(design, own) | {"shortening": first, "shortening_other": second}
        design.add(Subject("shortening", place, design.values, facts))
    elif has_loose_facing(design) and member is max(
        building.gravity.members_of[member.panel], key=lambda m: _stress(building, m)
    ):
        facts = _facts(design, stack(building, member))
        design.add(Subject("shortening", msg("facing"), design.values, facts))


def has_loose_facing(design: MemberDesign) -> bool:
    """Whether the member has a facing leaf that is not rigidly tied to it."""
    ties = design.values.get("leaf_ties")
    return "facing_thickness" in design.values and (not ties or ties.value in ("none", "flexible"))


def _facts(design: MemberDesign, walls: tuple[Member, ...]) -> dict[str, Fact]:
    stress = _mean(walls, [_stress(design.building, member) for member in walls])
    return design.facts | {
        "outline": design.member.cuts[-1].outline,
        "H_wall": _height(walls),
        "sigma_long": stress,
    }
