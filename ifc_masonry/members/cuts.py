"""The horizontal sections at which a member is checked."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.elevations import Stretch, Vertical, is_solid, solid_above
from ifc_masonry.sections.outlines import rectangle
from ifc_masonry.structure.pieces import Panel, Pilaster
from ifc_masonry.text.messages import Message, msg

# Buckling counts in full over the middle third, where the moment is greatest above and the force below.
_PLACES = (
    (1.0, msg("top")),
    (2 / 3, msg("upper third")),
    (1 / 2, msg("mid-height")),
    (1 / 3, msg("lower third")),
    (0.0, msg("foot")),
)
_HEAD, _SILL, _WEAKEST = msg("head of the opening"), msg("sill of the opening"), msg("weakened section")


class Cut(NamedTuple):
    """A horizontal section of a member, at a world level."""

    place: Message
    level: float
    outline: Polygon
    """The section about its own centroid, in metres: x along the wall and y across it."""
    offset: float
    """The distance of that centroid from the wall's axis, positive to the left."""
    weight_above: float
    """The share of the member's own weight that is above the cut."""


_Outliner = Callable[[Stretch, float], tuple[Polygon, float]]
"""A function from a stretch of a panel and a level to the section there and its offset."""


def find_cuts(panel: Panel, first: int, last: int, zone: Stretch, opening: Stretch | None) -> list[Cut]:
    """The cuts of the pier in cells `first` up to `last`, from the top down."""
    low, high = min(panel.floor[first:last]), max(panel.ceiling[first:last])
    high = max(high, low + 0.01)
    places = [(share, place, False) for share, place in _PLACES]
    if opening:
        ends = zip(opening, (_SILL, _HEAD), strict=True)
        places += [
            ((z - low) / (high - low), place, True) for z, place in ends if low + 0.05 < z < high - 0.05
        ]
    pier, lowest_top = (panel.stations[first], panel.stations[last]), min(panel.ceiling[first:last])
    outline_at = _outliner(panel)
    if (level := _weakest_level(panel, outline_at, pier, low, lowest_top)) is not None:
        places.append(((level - low) / (high - low), _WEAKEST, True))
    alike = _alike(panel, zone)
    whole = sum(width * solid_above(cell, panel.low) for (cell, _, _), width in alike)
    cuts = []
    for share, place, at_opening in sorted(places, key=lambda found: -found[0]):
        level = low + share * (high - low)
        stretch = pier if at_opening or zone == pier else _widened(panel, first, last, zone, share)
        inside = min(max(level, low + 0.005), lowest_top - 0.005) + (0.005 if place is _SILL else -0.001)
        outline, offset = outline_at(stretch, inside)
        # Under a gable each cell is cut at the same share of its own height.
        above = sum(w * solid_above(cell, z + share * (top - z)) for (cell, z, top), w in alike) / whole
        above = 1.0 if not share else above if above > 1e-6 else 0.0
        cuts.append(Cut(place=place, level=level, outline=outline, offset=offset, weight_above=above))
    return cuts


def _alike(panel: Panel, zone: Stretch) -> list[tuple[tuple[Vertical, float, float], float]]:
    """Each solid, floor and ceiling that the zone's cells have, with the length that has it."""
    lengths: dict[tuple[Vertical, float, float], float] = {}
    own = panel.within(*zone, 0.0)
    edges = [zone[0], *panel.stations[own.start + 1 : own.stop], zone[1]]
    for cell, start, end in zip(own, edges, edges[1:], strict=False):
        key = panel.cells[cell], panel.floor[cell], panel.ceiling[cell]
        lengths[key] = lengths.get(key, 0.0) + end - start
    return list(lengths.items())


def _widened(panel: Panel, first: int, last: int, zone: Stretch, share: float) -> Stretch:
    """The stretch that is solid around a pier at a share of its height, as over and under openings."""
    stations, bare, inward = panel.stations, not any(panel.covered), 0.004 * (0.5 - share)

    def solid(cell: int) -> bool:
        level = panel.floor[cell] + share * (panel.ceiling[cell] - panel.floor[cell]) + inward
        return (bare or panel.covered[cell]) and is_solid(panel.cells[cell], level)

    start, end = first, last
    while start > 0 and stations[start] > zone[0] and solid(start - 1):
        start -= 1
    while end < len(stations) - 1 and stations[end] < zone[1] and solid(end):
        end += 1
    return max(stations[start], zone[0]), min(stations[end], zone[1])


def _weakest_level(
    panel: Panel, outline_at: _Outliner, pier: Stretch, low: float, high: float
) -> float | None:
    """The level at which a niche or a chase takes most from the pier; None if there is none."""
    if not panel.leg or panel.leg.plain or high <= low:
        return None
    levels = slicing.band_levels(panel.leg.solids, low, high)
    areas = [round(outline_at(pier, level)[0].area, 4) for level in levels]
    return levels[areas.index(min(areas))] if min(areas) < max(areas) else None


def _outliner(panel: Panel) -> _Outliner:
    """The panel's `_Outliner`. Cuts that are alike, as most are, get the same outline object."""
    known: dict[tuple[Stretch, int], tuple[Polygon, float]] = {}

    def outline_at(stretch: Stretch, level: float) -> tuple[Polygon, float]:
        band = panel.leg.section(level) if panel.leg else None
        if (key := (stretch, id(band))) not in known:
            known[key] = _outline(panel, stretch, band)
        return known[key]

    return outline_at


def _outline(panel: Panel, stretch: Stretch, band: BaseGeometry | None) -> tuple[Polygon, float]:
    if panel.outline:
        return panel.outline, 0.0
    start, end = stretch
    half = panel.thickness / 2
    pilasters = [pilaster for pilaster in panel.pilasters if start <= pilaster.outline.centroid.x <= end]
    if band is not None or pilasters:
        solid = whole = shapely.box(start, -half, end, half)
        if band is not None:
            # A mitre gives to the other wall as much as it takes from it.
            corners = [shapely.box(j.start - half, -half, j.end + half, half) for j in panel.joints]
            ends = [
                c
                for c in corners
                if not (panel.stations[0] < c.bounds[0] and c.bounds[2] < panel.stations[-1])
            ]
            band = band if not ends or band.covers(whole) else shapely.union_all([band, *ends])
            pieces = slicing.polygons(band.intersection(whole))
            solid = max(pieces, key=lambda piece: piece.area, default=whole)
        if pilasters or solid.area < 0.995 * whole.area:
            solid = with_pilasters(solid, pilasters)
            outline, centre = slicing.centred(
                solid.envelope if solid.area > 0.995 * solid.envelope.area else solid
            )
            return outline, float(centre[1])
    return rectangle(round(end - start, 5), round(panel.thickness, 5)), 0.0


def with_pilasters(section: Polygon, pilasters: Sequence[Pilaster]) -> Polygon:
    if not pilasters:
        return section
    whole = slicing.joined([section, *(pilaster.outline for pilaster in pilasters)])
    return max(slicing.polygons(whole), key=lambda piece: piece.area)
