"""The forces in the piers of one wall from its share of the storey's wind."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.loads.horizontal.bracing import ShearWall
from ifc_masonry.members.piers import Member

_LEAST_SPANDREL = 0.2


class PierForces(NamedTuple):
    """The forces in a pier's own plane, in N and N·m. `axial` and `moment` are by cut."""

    wall: ShearWall
    """The pier, with the arms and the inertia of the section that it is part of."""
    share: float
    """That section's share of the storey's overturning moment."""
    axial: Floats
    moment: Floats
    shear: float
    coupling: float = 0.0
    """The shear in the whole wall, where spandrels make its piers act as one."""


def levels_of(member: Member) -> Floats:
    return np.array([cut.level for cut in member.cuts])


def separate(
    wall: ShearWall, share: float, overturning: Callable[[Floats], Floats], shear: float
) -> PierForces:
    """The forces in a pier that is a cantilever of its own, with hinged spandrels."""
    member = wall.member
    force = overturning(levels_of(member)) * (share / wall.inertia * member.width * member.panel.thickness)
    return PierForces(
        wall=wall,
        share=share,
        axial=force * wall.arm,
        moment=force * (member.width**2 / 12),
        shear=share * shear,
    )


def can_couple(walls: Sequence[ShearWall]) -> bool:
    """Whether masonry over the openings joins all the piers of a straight wall."""
    panel = walls[0].member.panel
    heads = [wall.member.opening[1] if wall.member.opening else np.inf for wall in walls]
    return len(walls) > 1 and not panel.axes.curvature and max(heads) <= panel.high - _LEAST_SPANDREL


def coupled(
    walls: Sequence[ShearWall], shares: Sequence[float], overturning: Callable[[Floats], Floats], shear: float
) -> list[PierForces]:
    """The forces in piers whose wall stays plane, each also bending between its sill and its head."""
    middles = np.array([wall.member.middle for wall in walls])
    areas = np.array(
        [w.member.width * w.member.panel.thickness + sum(f.area for f in w.flanges) for w in walls]
    )
    centroids = middles - np.array([wall.arm for wall in walls])
    shifts = centroids - np.average(centroids, weights=areas)
    inertia, whole = sum(wall.inertia for wall in walls) + float(areas @ shifts**2), sum(shares)
    found = []
    for wall, share, shift in zip(walls, shares, shifts.tolist(), strict=True):
        member = wall.member
        flanges = tuple(flange._replace(arm=flange.arm + shift) for flange in wall.flanges)
        joined = wall._replace(flanges=flanges, inertia=inertia, arm=wall.arm + shift)
        plane = separate(joined, whole, overturning, shear)
        (foot, top), (sill, head) = member.levels, member.opening or member.levels
        # The spandrels take the pier's moment back to nothing at the floors.
        stations = np.maximum.accumulate([foot - 1e-3, sill, head, top + 1e-3])
        lever = np.interp(levels_of(member), stations, np.array([0, 1, -1, 0]) * (head - sill) / 2)
        moment = plane.moment + share * shear * lever
        found.append(plane._replace(moment=moment, shear=share * shear, coupling=whole * shear))
    return found


def worst_eccentricity(in_plane: Sequence[PierForces], weights: Sequence[Floats]) -> float:
    """The greatest eccentricity, as a share of the pier's width, under the piers' least weights."""
    return max(
        float((np.abs(one.moment) / np.maximum(weight - np.abs(one.axial), 1.0)).max())
        / one.wall.member.width
        for one, weight in zip(in_plane, weights, strict=True)
    )
