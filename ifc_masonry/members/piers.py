"""The members of a panel: the piers between its openings, or the whole of it."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from ifc_masonry.geometry.elevations import Stretch, runs
from ifc_masonry.members.cuts import Cut, find_cuts, with_pilasters
from ifc_masonry.members.restraint import Restraint, find_restraint
from ifc_masonry.sections.outlines import depth_of, rectangle
from ifc_masonry.structure.connections.bays import shared_height
from ifc_masonry.structure.pieces import GAP, HAIR, Bay, Joint, Panel, Pilaster

_SLIVER = 0.05


@dataclass(eq=False, repr=False)
class Member:
    """A pier, wall or column within one storey: what the norm checks. Sizes are in metres."""

    panel: Panel
    cells: slice
    start: float
    end: float
    zone: Stretch
    """The stretch of wall that it carries: from the middle of one opening to the middle of the next."""
    shape: str
    restraint: Restraint
    storey_height: float
    opening: Stretch | None
    """The lowest sill and the highest head of the openings beside it."""
    bay: Bay | None
    bonds: tuple[Joint, ...]
    """The walls that its ends are built into."""
    bonded: bool
    """It is built into another wall, or is a strip of a longer one."""
    pilasters: tuple[Pilaster, ...]
    cuts: tuple[Cut, ...]
    """The sections at which it is checked, from the top down."""
    buckling_outline: Polygon | None
    height: float
    """The clear height between the levels at which it is held, unless the user states it."""
    width: float = field(init=False)
    middle: float = field(init=False)
    levels: Stretch = field(init=False)

    def __post_init__(self) -> None:
        self.width, self.middle = self.end - self.start, (self.start + self.end) / 2
        self.levels = self.cuts[-1].level, self.cuts[0].level

    @property
    def axis(self) -> float:
        """The offset of the line that its load is counted about."""
        return self.cuts[-1].offset if self.pilasters else 0.0

    @property
    def corners(self) -> list[complex]:
        """The world corners of its plan."""
        panel, half = self.panel, self.panel.thickness / 2
        if not panel.outline and not self.pilasters:
            return panel.axes.corners(self.start, self.end, -half, half)
        outline = panel.outline or with_pilasters(
            shapely.box(self.start, -half, self.end, half), self.pilasters
        )
        return [panel.axes.point(x, y) for x, y in shapely.get_coordinates(outline.exterior)[:-1].tolist()]


def members_of(panel: Panel) -> list[Member]:
    """A panel's members, in order along it."""
    void, stations = panel.void, panel.stations
    piers = _piers(panel, void)
    middles = [(stations[b] + stations[a]) / 2 for (_, b), (a, _) in pairwise(piers)]
    zones = pairwise([stations[0], *middles, stations[-1]])
    slab_depth = max((slab.depth for slab in panel.slabs if slab.flat), default=0.0)
    stated = float(panel.description.get("height") or 0)
    members = []
    for (first, last), zone in zip(piers, zones, strict=False):
        start, end = stations[first], stations[last]
        opening, restraint = _opening(panel, void, zone), find_restraint(panel, first, last)
        bonds = tuple(joint for joint in panel.joints if _bonded(panel, joint, start, end))
        strip = any(last == other[0] or first == other[1] for other in piers)
        cuts = find_cuts(panel, first, last, zone, opening)
        short = not bonds and not strip and end - start < (restraint.top - restraint.foot) / 2
        height = max(restraint.top - restraint.foot, 0.01)
        members.append(
            Member(
                panel=panel,
                cells=slice(first, last),
                start=start,
                end=end,
                zone=zone,
                shape="column" if panel.outline else "pier" if opening or short else "wall",
                restraint=restraint,
                storey_height=stated or height + slab_depth,
                opening=opening,
                bay=_longest_bay(panel.bays, start, end),
                bonds=bonds,
                bonded=bool(bonds) or strip,
                pilasters=tuple(
                    pilaster for pilaster in panel.pilasters if start <= pilaster.outline.centroid.x <= end
                ),
                cuts=tuple(cuts),
                buckling_outline=_buckling_outline(panel, restraint, cuts),
                height=stated or height,
            )
        )
    return members


def _piers(panel: Panel, void: list[bool]) -> list[tuple[int, int]]:
    solid = [not v and top > low + 1e-3 for v, low, top in zip(void, panel.floor, panel.ceiling, strict=True)]
    # Masonry over a gap in what is beneath it is a lintel, not a pier.
    piers = runs([a and b for a, b in zip(solid, panel.seated(), strict=True)]) or runs(solid)
    piers = [(a, b) for a, b in piers if panel.stations[b] - panel.stations[a] >= _SLIVER] or piers
    return [piece for pier in piers for piece in _at_tees(panel, *pier)] if panel.tees else piers


def _opening(panel: Panel, void: list[bool], zone: Stretch) -> Stretch | None:
    gaps = [panel.gap_at(cell) for cell in panel.within(*zone) if void[cell]]
    if not gaps:
        return None
    return min(sill for sill, _ in gaps), max(head if head > sill else panel.clear[1] for sill, head in gaps)


def _at_tees(panel: Panel, first: int, last: int) -> list[tuple[int, int]]:
    """A pier's ranges of cells, split so that each pilaster with its flanges is a member."""
    cells = {int(np.abs(panel.edges - station).argmin()) for tee in panel.tees for station in tee}
    start, end = panel.edges[first] + _SLIVER, panel.edges[last] - _SLIVER
    return list(pairwise([first, *sorted(cell for cell in cells if start < panel.edges[cell] < end), last]))


def _buckling_outline(panel: Panel, restraint: Restraint, cuts: list[Cut]) -> Polygon | None:
    """The thinnest section in the middle third of a stepped member held at both ends; else None."""
    leg = panel.leg
    even = leg.plain and not panel.pilasters if leg else True
    if restraint.free_top or (even and not restraint.others):
        return None
    third = (restraint.top - restraint.foot) / 3
    low, high = restraint.foot + third - 1e-6, restraint.top - third + 1e-6
    outlines = [cut.outline for cut in cuts if low <= cut.level <= high]
    width = cuts[0].outline.bounds[2] - cuts[0].outline.bounds[0]
    for other in restraint.others:
        if other.low < high and other.high > low:
            outlines.append(other.outline or rectangle(width, other.thickness))

    def depth(outline: Polygon) -> float:
        return round(depth_of(outline), 3)

    thinnest = min(outlines, key=depth, default=None)
    stepped = thinnest is not None and depth(thinnest) < max(depth(cut.outline) for cut in cuts)
    return thinnest if stepped else None


def _bonded(panel: Panel, joint: Joint, start: float, end: float) -> bool:
    """Whether the other wall is solid where they meet, and stout enough to be built in."""
    other = joint.other
    if (
        not (panel.leg and other.leg and other.mineral)
        or max(start - joint.end, joint.start - end) > GAP + HAIR
    ):
        return False
    if other.thickness < panel.thickness / 2 - HAIR or shared_height(panel, other) < 0.9:
        return False
    return not other.void[other.cell_at(other.station_of(panel, (joint.start + joint.end) / 2))]


def _longest_bay(bays: list[Bay], start: float, end: float) -> Bay | None:
    own = [bay for bay in bays if min(bay.end, end) - max(bay.start, start) > 1e-3]
    nearest = min(bays, key=lambda bay: max(bay.start - end, start - bay.end), default=None)
    return max(own, key=lambda bay: round(bay.length, 3), default=nearest)
