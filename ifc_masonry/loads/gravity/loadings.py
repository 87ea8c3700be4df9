"""The gravity load on each member, ready to be combined."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from math import copysign, sqrt

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.inputs.settings.load_norm import LoadNorm
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.gravity.takedown import Takedown
from ifc_masonry.loads.parts import DESIGN, design_total, grand_total
from ifc_masonry.loads.walls.wall_reactions import ABOVE, FROM_RIGHT, OWN, LoadedPanel
from ifc_masonry.members.piers import Member
from ifc_masonry.structure.connections.bays import shared_height
from ifc_masonry.structure.pieces import Panel
from ifc_masonry.text.messages import Message, msg

_HEAVIEST = msg("most loaded strip")
_MOST_BENT = msg("most eccentric strip")
WITH_LOST = msg("with the load that finds no path")
_NOTICEABLE = 1.01
_STOREY = 2.4


@dataclass(eq=False, repr=False)
class Loading:
    """One state of gravity load on a member, in N and N·m, by origin and design part.

    A strip of a long wall is scaled up to the member's whole width.
    """

    force: Floats
    moment: Floats
    """The moment at the top, out of the wall's plane."""
    turning: Floats
    """The moment at the top, in the wall's plane."""
    reductions: tuple[float, float]
    """The reduction factors on the live load of rooms and of halls."""
    labels: tuple[Message, ...] = ()
    kept: float = 1.0
    """The share of its load that it keeps, where the rest goes to the corner that it is built into."""

    @cached_property
    def total(self) -> float:
        return grand_total(self.force)

    @property
    def bending(self) -> float:
        return abs(grand_total(self.moment))

    def exceeds(self, other: "Loading") -> bool:
        """Whether it has noticeably more force or more eccentricity than the other."""
        slack = 1e-3 * other.total
        turning, other_turning = (abs(grand_total(one.turning)) for one in (self, other))
        return (
            self.total > _NOTICEABLE * other.total
            or self.bending * other.total > (_NOTICEABLE * other.bending + slack) * self.total
            or turning > _NOTICEABLE * other_turning + slack
        )


def foot_loads(takedown: Takedown) -> dict[Member, Floats]:
    """Every part of the load that each member passes on."""
    loads: dict[Member, Floats] = {}
    for loaded in takedown.panels.values():
        gathered = loaded.spreading.gathered(loaded.force)
        loads |= {member: gathered[member.cells].sum(axis=0) for member in loaded.members}
    return loads


def find_loadings(takedown: Takedown, feet: dict[Member, Floats]) -> dict[Member, list[Loading]]:
    """The loadings for which each member is checked. The first has the most force."""
    norm = takedown.intensities.settings.load_norm
    found = {}
    for loaded in takedown.panels.values():
        effects = loaded.spreading.gathered(loaded.effects)
        for member in loaded.members:
            found[member] = _of_member(loaded, member, effects, feet[member], norm)
    _share_corners(found, takedown, norm)
    return found


def _of_member(
    loaded: LoadedPanel, member: Member, effects: Floats, foot: Floats, norm: LoadNorm
) -> list[Loading]:
    spreading = loaded.spreading
    wide = spreading.is_wide(member)
    share = min(2 * norm.bearing.spread * member.height / member.width, 1.0) if wide else 1.0
    sums, reductions = effects[:, :, member.cells].sum(axis=2), _reductions(foot, share, norm)
    if member.pilasters:
        sums[1, :OWN] -= member.axis * sums[0, :OWN]
    whole = Loading(sums[0], sums[1], loaded.turning, reductions)
    if not wide:
        return [whole]
    dispersed = spreading.dispersed(member, effects)
    if member.levels[1] - member.levels[0] < _STOREY:
        # A reaction on a low wall is a matter for the bearing check; the stress from above goes through.
        dispersed[:, FROM_RIGHT:OWN] = spreading.dispersed(member, effects[:, FROM_RIGHT:OWN], _STOREY)
    dispersed *= (member.width / loaded.panel.widths[member.cells])[:, None]
    totals, bending = design_total(dispersed.sum(axis=1))
    bending = np.abs(bending)
    # A hair of the other measure settles ties the same way from either end of the wall.
    first, second = (
        Loading(
            force=dispersed[0, :, cell].copy(),
            moment=dispersed[1, :, cell].copy(),
            turning=loaded.turning,
            reductions=reductions,
            labels=(label,),
        )
        for cell, label in (
            ((totals + 1e-4 * bending).argmax(), _HEAVIEST),
            ((bending - 1e-6 * totals).argmax(), _MOST_BENT),
        )
    )
    if first.total <= 1.002 * whole.total:
        first = whole
    return [first, second] if second.exceeds(first) else [first]


def with_lost_load(loading: Loading, member: Member, lost: float, direct: bool, norm: LoadNorm) -> Loading:
    """A loading with a further load in N whose place is unknown, put where it does most harm.

    It is at one point, and if it comes `direct` from this floor, at a quarter of the thickness off the axis.
    """
    strip = min(2 * norm.bearing.spread * member.height, member.width)
    added = np.zeros((OWN + 1, DESIGN))
    added[ABOVE, part.EXTRA] = lost * norm.snow.factor * member.width / strip
    arm = copysign(direct * member.panel.thickness / 4, grand_total(loading.moment))
    return replace(
        loading,
        force=loading.force + added,
        moment=loading.moment + added * arm,
        labels=(*loading.labels, WITH_LOST),
    )


def _reductions(foot: Floats, share: float, norm: LoadNorm) -> tuple[float, float]:
    areas = part.by_storey(foot)[:, part.REDUCIBLE_AREA].tolist()
    if (largest := max(areas)) <= 0:
        return 1.0, 1.0
    floors = [area * share for area in areas if area >= largest / 2]
    mean, root = sum(floors) / len(floors), sqrt(len(floors))
    rooms, halls = (
        rule.least + (1 - rule.least) / sqrt(max(mean / rule.area, 1.0)) / root
        for rule in (norm.reductions.rooms, norm.reductions.halls)
    )
    return rooms, halls


def _share_corners(found: dict[Member, list[Loading]], takedown: Takedown, norm: LoadNorm) -> None:
    """Evens out the stress between a short end and the wall that it is built into at a corner."""
    flanges: dict[Member, list[Member]] = defaultdict(list)
    for member in found:
        if member.width < norm.bracing.flange_heights * member.height and member.panel.seats:
            flanges[member] = [
                other for other in bonded_members(member, takedown) if other.panel in takedown.active
            ]
    users = Counter(other for others in flanges.values() for other in others)

    def stress(member: Member) -> float:
        return found[member][0].total / (member.width * member.panel.thickness)

    scales: dict[Member, float] = {}
    extras: dict[Member, float] = defaultdict(float)
    for member, others in flanges.items():
        others = [other for other in others if stress(other) < stress(member)]
        areas = [min(flange_width(o, o.height, norm), o.width / users[o]) * o.panel.thickness for o in others]
        own = member.width * member.panel.thickness
        if others:
            mean = (
                found[member][0].total + sum(a * stress(o) for a, o in zip(areas, others, strict=True))
            ) / (own + sum(areas))
            mean = max(mean, *map(stress, others))
            scales[member] = mean / stress(member)
            for other in others:
                extras[other] = max(
                    extras[other], (mean - stress(other)) * other.width * other.panel.thickness
                )
    for member, scale in scales.items():
        label = msg("shared with the corner")
        found[member] = [
            replace(
                one,
                force=one.force * scale,
                moment=one.moment * scale,
                labels=(*one.labels, label),
                kept=scale,
            )
            for one in found[member]
        ]
    for member, extra in extras.items():
        added = np.zeros((OWN + 1, DESIGN))
        added[ABOVE, part.EXTRA] = extra
        label = msg("with a share of the corner")
        found[member] = [
            replace(one, force=one.force + added, labels=(*one.labels, label)) for one in found[member]
        ]


def flange_width(member: Member, height: float, norm: LoadNorm) -> float:
    """The width of a member, in metres, that works as a flange of a wall of this height."""
    rule = norm.bracing
    return min(rule.flange_heights * height, rule.flange_thicknesses * member.panel.thickness, member.width)


def bonded_members(member: Member, takedown: Takedown) -> list[Member]:
    """The members that one is built into over its whole height."""
    found = []
    for joint in member.bonds:
        other: Panel = joint.other
        station = other.station_of(member.panel, (joint.start + joint.end) / 2)
        slack = member.panel.thickness + 0.1
        candidates = [
            m for m in takedown.panels[other].members if m.start - slack <= station <= m.end + slack
        ]
        if candidates and other.seats and shared_height(other, member.panel) > 0.5:
            found.append(min(candidates, key=lambda m: max(m.start - station, station - m.end)))
    return found
