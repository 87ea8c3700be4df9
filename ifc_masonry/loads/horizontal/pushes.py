"""A sideways force on a member's top, followed down to the floor that takes it."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.axes import cosine
from ifc_masonry.members.division import Members
from ifc_masonry.members.piers import Member
from ifc_masonry.structure.pieces import GAP, Beam, Panel


class Push(NamedTuple):
    """A force on a member's top, in N by design part, at a plan point and in a plan direction."""

    member: Member
    point: complex
    direction: complex
    force: Floats


class _Share(NamedTuple):
    """A member's share of a push. Its lever arms, in metres, are at the levels that hold the member."""

    member: Member
    share: float
    arm_at_top: float
    arm_at_foot: float


def push_forces(pushes: Iterable[Push], members_of: Members) -> dict[Member, Floats]:
    """Each member's moments (N·m) at its top and its foot, by plane (out, in), end and design part."""
    found: dict[Member, Floats] = {}
    for push in pushes:
        for member, share, *arms in _down(_Share(push.member, 1.0, 0.0, push.member.height), members_of):
            panel = member.panel
            along = panel.axes.tangent(panel.axes.station(push.point)[0])
            # Along a wall, a roof's thrust is slight beside the wall's strength.
            parts = cosine(push.direction, 1j * along), 0.0 if panel.leg else cosine(push.direction, along)
            found[member] = found.get(member, 0.0) + share * np.multiply.outer(
                np.outer(parts, arms), push.force
            )
    return found


def _down(upper: _Share, members_of: Members) -> Iterator[_Share]:
    """A cantilever goes on down to a floor. That takes the force, and the storey beneath it the moment."""
    yield upper
    member = upper.member
    beneath = list(_beneath(member, members_of))
    whole = sum(length for _, length in beneath)
    for lower, length in beneath:
        share = upper.share * length / whole
        if lower.restraint.top <= member.restraint.foot + GAP:
            yield _Share(lower, share, upper.arm_at_foot, 0.0)
        else:
            arm = upper.arm_at_foot + member.restraint.foot - lower.restraint.foot
            yield from _down(_Share(lower, share, arm - lower.height, arm), members_of)


def _beneath(member: Member, members_of: Members) -> Iterator[tuple[Member, float]]:
    """The members that one stands on, directly or through a belt, each with the length that they share."""
    panel = member.panel
    supports = [seat.support for seat in panel.seats]
    supports += [seat.support for beam in supports if isinstance(beam, Beam) for seat in beam.seats]
    for lower in dict.fromkeys(supports):
        if not isinstance(lower, Panel) or lower.low >= panel.low:
            continue
        start, end = lower.stretch_of(member.corners)
        along, aside = lower.axes.station(panel.axes.point(member.middle))
        crosses = lower.leg and panel.leg and not lower.parallel_to(panel, along)
        if crosses or abs(aside) > lower.thickness:
            continue
        for one in members_of.get(lower, ()):
            if (length := min(end, one.zone[1]) - max(start, one.zone[0])) > GAP:
                yield one, length
