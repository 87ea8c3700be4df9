"""Walls and columns, cut into storeys at the floors that they meet."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.arrays import as_pairs
from ifc_masonry.geometry.elevations import Elevation
from ifc_masonry.model.building import Element
from ifc_masonry.model.description import Description
from ifc_masonry.structure.cells import Cells
from ifc_masonry.structure.legs import Leg, find_legs
from ifc_masonry.structure.measuring.columns import column_panels
from ifc_masonry.structure.nearby import near
from ifc_masonry.structure.pieces import FOOT_GAP, GAP, NEAR_MISS, CarriesFloor, Panel, Slab

PARTITION = 0.145
"""The thickest wall taken as a partition, in metres: half a brick with its plaster."""
_CAVITY = 0.3
_FACING_GAP = 0.65
_LEAST_STOREY = 1.0

_Contact = tuple[float, float, Slab]
"""The length of wall that a floor touches, the level of the floor's top there, and the floor."""


def whole_walls(element: Element, description: Description) -> list[Panel]:
    """A panel for each leg of a wall, over its whole height."""
    legs, volume = find_legs(element, description)
    legs = [leg for leg in legs if leg.elevation.area >= 1e-4 and leg.elevation.rings]
    total = sum(leg.elevation.area * (leg.faces[1] - leg.faces[0]) for leg in legs)
    return [
        wall_panel(
            element, description, leg, leg.elevation, volume * (leg.faces[1] - leg.faces[0]) / total, tier=0
        )
        for leg in legs
    ]


def with_holes(whole: Panel, holes: BaseGeometry) -> list[Panel]:
    """A wall of whole height with further holes in its elevation; none if nothing is left of it."""
    outline = whole.elevation.outline.difference(holes)
    if not whole.leg or not slicing.polygons(outline):
        return []
    whole.leg.elevation = Elevation.of(outline)
    depth = whole.volume / whole.elevation.area
    return [wall_panel(whole.element, whole.description, whole.leg, whole.leg.elevation, depth, tier=0)]


def wall_panel(
    element: Element, description: Description, leg: Leg, elevation: Elevation, depth: float, tier: int
) -> Panel:
    """The panel of a leg within an elevation. `depth` is the volume behind each m² of the face."""
    plan = leg.axes.strip(elevation.start, elevation.end, -leg.thickness / 2, leg.thickness / 2)
    return Panel(
        element=element,
        description=description,
        plan=plan,
        low=elevation.low,
        high=elevation.high,
        volume=depth * elevation.area,
        axes=leg.axes,
        thickness=leg.thickness,
        elevation=elevation,
        leg=leg,
        tier=tier,
        reasons=[*leg.reasons, *leg.questions],
        assumptions=list(leg.assumptions),
    )


def split(wholes: list[Panel], slabs: list[Slab]) -> list[Panel]:
    """Cuts walls and columns of whole height into storeys."""
    _mark_facings([whole for whole in wholes if whole.leg])
    floors = [slab for slab in slabs if slab.flat and slab.holds and not slab.bases]
    main, met = _main_floors(floors), _floors_met(wholes, floors)
    return [panel for whole in wholes for panel in _storeys(whole, _levels(whole, met[whole], main))]


def _floors_met(wholes: list[Panel], floors: list[Slab]) -> dict[Panel, list[_Contact]]:
    """For each wall or column, the floors that it touches on its way up."""
    numbers: dict[Panel, int] = {}
    passing: dict[Slab, list[int]] = {slab: [] for slab in floors}
    for whole, slab in near(wholes, floors, _FACING_GAP + 0.2, -FOOT_GAP, -FOOT_GAP):
        if whole.low < slab.low - FOOT_GAP and slab.low + slab.depth + FOOT_GAP < whole.high:
            passing[slab].append(numbers.setdefault(whole, len(numbers)))
    walls, met = list(numbers), defaultdict(list)
    cells, margins = Cells(walls), np.array([_FACING_GAP if wall.facing else NEAR_MISS for wall in walls])
    for slab in (slab for slab in floors if passing[slab]):
        own = cells.of(np.array(passing[slab]))[0]
        own = own[cells.touching(own, slab, margins[cells.owners[own]]).any(axis=0)]
        firsts = np.flatnonzero(np.diff(cells.owners[own], prepend=-1))
        lengths = np.add.reduceat(cells.ends[own] - cells.starts[own], firsts)
        tops = np.maximum.reduceat(slab.top_over(slab.under_at(as_pairs(cells.middles[own]))), firsts)
        for number, length, top in zip(
            *(c.tolist() for c in (cells.owners[own[firsts]], lengths, tops)), strict=True
        ):
            met[walls[number]].append((length, top, slab))
    return met


def _mark_facings(walls: list[Panel]) -> None:
    thin = [wall for wall in walls if wall.thickness <= PARTITION + 0.01 and wall.mineral]
    for wall, backing in near(thin, walls, _CAVITY, -0.3, -0.3):
        if backing.faces[1] - backing.faces[0] <= wall.thickness + 0.01:
            continue
        start, end = wall.stretch(backing.plan)
        beside = min(end, wall.elevation.end) - max(start, wall.elevation.start) > min(0.3, wall.length / 2)
        if beside and wall.parallel_to(backing, (start + end) / 2):
            wall.backing = max(wall.backing, backing.thickness)
    # Returns and reveals are of a piece with the facing.
    alike = [
        (a, b)
        for a, b in near(thin, thin, GAP, -0.3, -0.3)
        if a.description.leaf.name == b.description.leaf.name
    ]
    for _ in range(3):
        for wall, other in alike:
            if wall.length < 1.5:
                wall.backing = wall.backing or other.backing
    for wall in thin:
        if wall.facing and not wall.description.get("role"):
            wall.carries_floor = CarriesFloor.NEVER


def _main_floors(floors: list[Slab]) -> set[Slab]:
    """The floors proper: those whose level has much slab area, unlike landings and canopies."""
    levels, areas = np.array([slab.high for slab in floors]), np.array([slab.plan.area for slab in floors])
    order = np.argsort(levels)
    totals = np.concatenate([[0], areas[order].cumsum()])
    shares = totals[np.searchsorted(levels[order], levels + 0.15)]
    shares -= totals[np.searchsorted(levels[order], levels - 0.15)]
    return {slab for slab, share in zip(floors, shares, strict=True) if share >= 0.15 * shares.max()}


def _levels(whole: Panel, contacts: list[_Contact], main: set[Slab]) -> list[float]:
    levels: list[float] = []
    for length, top, slab in sorted(contacts, key=lambda c: (c[2] not in main, -round(c[0], 3), c[1])):
        room = min((abs(top - level) for level in levels), default=np.inf)
        if slab in main:
            wanted = room >= _LEAST_STOREY and top + FOOT_GAP < whole.high
        else:
            wanted = length >= whole.length / 2 and min(room, top - whole.low, whole.high - top) >= 2.0
        if wanted:
            levels.append(top)
    return [whole.low, *sorted(levels), whole.high]


def _storeys(whole: Panel, levels: list[float]) -> Iterator[Panel]:
    face = whole.elevation
    if len(levels) == 2 and (face.rectangular or isinstance(face.outline, Polygon)):
        yield whole
    elif not whole.leg:
        yield from column_panels(whole.element, whole.description, levels)
    else:
        for tier, (low, high) in enumerate(pairwise(levels)):
            for piece in _between(face, low, high):
                depth = whole.volume / face.area
                panel = wall_panel(whole.element, whole.description, whole.leg, piece, depth, tier)
                panel.backing, panel.carries_floor = whole.backing, whole.carries_floor
                yield panel


def _between(face: Elevation, low: float, high: float) -> list[Elevation]:
    """The parts of an elevation between two levels, without the slivers."""
    band = face.outline.intersection(shapely.box(face.start - 1, low, face.end + 1, high))
    pieces = [Elevation.of(piece) for piece in slicing.polygons(band) if piece.area > 0.01 * piece.length / 2]
    return sorted(pieces, key=lambda piece: (round(piece.start, 3), piece.low))
