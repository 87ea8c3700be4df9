"""The walls that brace a compartment at one level, each with the flanges that it is bonded to."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.axes import cosine
from ifc_masonry.inputs.settings.load_norm import LoadNorm
from ifc_masonry.loads.compartments import Compartment
from ifc_masonry.loads.gravity.loaded_members import Gravity, LoadedMember
from ifc_masonry.loads.gravity.loadings import bonded_members, flange_width
from ifc_masonry.loads.horizontal import wind_shares
from ifc_masonry.members.piers import Member
from ifc_masonry.model.roles import CARRIED
from ifc_masonry.structure.pieces import CarriesFloor

_RECTANGLE = 1.2
"""The shear factor of a rectangle; with flanges it is taken on the web alone."""
_ALONG = 0.5
_LEAST_LINE = 1.0


class Flange(NamedTuple):
    """The part of a cross wall that works with a shear wall."""

    member: Member
    area: float
    arm: float
    """Its distance from the centroid of the whole section, along the web."""


class ShearWall(NamedTuple):
    """A pier with its flanges, as a cantilever. `inertia` is in m⁴, and `stiffness` is relative."""

    member: Member
    flanges: tuple[Flange, ...]
    inertia: float
    arm: float
    """The distance of the web's own centroid from that of the whole section."""
    stiffness: float
    direction: complex
    centre: complex


def shear_wall(
    member: Member, gravity: Gravity, compartment: Compartment, moduli: Mapping[int, float]
) -> ShearWall:
    """A member as a shear wall, with the flanges that it is bonded to."""
    panel, norm = member.panel, gravity.settings.load_norm
    middle, modulus = member.middle, moduli[panel.element.id]
    above = compartment.ground + compartment.height - member.levels[0]
    # Nothing presses on a partition or an infill, so it cannot be counted on to hold a wall down.
    others = [
        other
        for other in bonded_members(member, gravity.takedown)
        if not panel.parallel_to(other.panel, middle)
        and other.panel in gravity.takedown.active
        and gravity.members[other].role not in CARRIED
    ]
    areas = [
        flange_width(o, above, norm) * o.panel.thickness * min(moduli[o.panel.element.id] / modulus, 1)
        for o in others
    ]
    stations = [_meeting(member, other) - middle for other in others]
    web = member.width * panel.thickness
    centroid = sum(area * at for area, at in zip(areas, stations, strict=True)) / (web + sum(areas))
    flanges = tuple(
        Flange(o, area, at - centroid) for o, area, at in zip(others, areas, stations, strict=True)
    )
    inertia = web * (member.width**2 / 12 + centroid**2) + sum(f.area * f.arm**2 for f in flanges)
    height = max(compartment.height, member.height)
    factor = _RECTANGLE * (height / member.width < norm.bracing.shear_below)
    flexible = wind_shares.flexibility(height, web, inertia, factor, norm.bracing)
    direction, centre = panel.axes.tangent(middle), panel.axes.point(middle)
    return ShearWall(
        member=member,
        flanges=flanges,
        inertia=inertia,
        arm=-centroid,
        stiffness=modulus / flexible,
        direction=direction,
        centre=centre,
    )


def _meeting(member: Member, other: Member) -> float:
    joint = next(joint for joint in member.bonds if joint.other is other.panel)
    return min(max((joint.start + joint.end) / 2, member.start), member.end)


def braces(loaded: LoadedMember, gravity: Gravity, norm: LoadNorm) -> bool:
    """Whether a member is stout and held enough to count as a shear wall."""
    member, panel = loaded.member, loaded.member.panel
    stout = bool(panel.leg) and panel.mineral and panel.thickness >= norm.walls.cross_thickness - 1e-3
    return (
        stout
        and bool(panel.seats)
        and not member.restraint.free_top
        and not panel.facing
        and panel in gravity.takedown.active
    )


@dataclass(eq=False, repr=False)
class Bracing:
    """The shear walls at one level that resist wind along one of a compartment's axes."""

    compartment: Compartment
    axis: int
    level: float
    walls: list[ShearWall]

    @classmethod
    def of(cls, compartment: Compartment, axis: int, level: float, walls: list[ShearWall]) -> "Bracing":
        along = [wall for wall in walls if abs(cosine(wall.direction, compartment.directions[axis])) > _ALONG]
        # A wall that may be only a partition is not counted on while there are others.
        sure = [wall for wall in along if wall.member.panel.carries_floor == CarriesFloor.ALWAYS]
        chosen = sure if sum(wall.member.width for wall in sure) >= _LEAST_LINE else along
        enough = sum(wall.member.width for wall in chosen) >= _LEAST_LINE
        return cls(compartment, axis, level, walls=chosen if enough else [])

    @cached_property
    def cosines(self) -> Floats:
        wind = self.compartment.directions[self.axis]
        return np.array([cosine(wall.direction, wind) for wall in self.walls])

    @cached_property
    def stiffness(self) -> Floats:
        return np.array([wall.stiffness for wall in self.walls]) * self.cosines**2

    @cached_property
    def positions(self) -> Floats:
        across = self.compartment.directions[1 - self.axis]
        return np.array([cosine(wall.centre, across) for wall in self.walls])

    @cached_property
    def facade(self) -> tuple[float, float]:
        low, high = self.compartment.extent(self.level)[1 - self.axis]
        return float(low), float(max(high, low + 0.01))

    @cached_property
    def polar(self) -> float:
        """The walls' stiffness against the floor's turning, about their own centre of stiffness."""
        if not self.walls:
            return 0.0
        centre = self.positions @ self.stiffness / self.stiffness.sum()
        return float(self.stiffness @ (self.positions - centre) ** 2)

    @cached_property
    def _gaps(self) -> tuple[list[float], list[float]]:
        """The bracing lines, and the gaps before, between and after them."""
        numbers = wind_shares.lines_of(self.positions)
        lengths = np.bincount(numbers, [wall.member.width for wall in self.walls])
        stations = np.bincount(numbers, self.positions) / np.bincount(numbers)
        lines = stations[lengths >= min(_LEAST_LINE, lengths.max())].tolist()
        # Past the last line a floor is a cantilever.
        first, last = 2 * (lines[0] - self.facade[0]), 2 * (self.facade[1] - lines[-1])
        return lines, [first, *(b - a for a, b in pairwise(lines)), last]

    def spacing(self, start: float, end: float) -> float:
        """The widest gap between bracing lines along a stretch."""
        if not self.walls:
            return np.inf
        lines, gaps = self._gaps
        first, last = sorted((bisect_right(lines, start), bisect_left(lines, end)))
        return max(gaps[first : last + 1])

    def shares(self, by_stiffness: float, crosswise: float) -> Floats:
        """Each wall's share of the storey's force, along the wall's own direction."""
        direct = wind_shares.shares(self.stiffness, self.positions, self.facade, by_stiffness)
        turned = by_stiffness * wind_shares.twist(self.stiffness, self.positions, self.facade, crosswise)
        shares: Floats = (direct + turned) / self.cosines
        return shares
