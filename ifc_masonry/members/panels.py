"""Walls and columns, cut into storeys at the floors that they meet."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from ifc_masonry.base.arrays import as_pairs
from ifc_masonry.members import slicing
from ifc_masonry.members.carriers import FOOT_GAP, GAP, Deck, Duty, Panel
from ifc_masonry.members.cells import Cells
from ifc_masonry.members.columns import column_storeys
from ifc_masonry.members.legs import Leg, find_legs
from ifc_masonry.members.pieces import near
from ifc_masonry.members.profiles import Profile
from ifc_masonry.model.building import Element
from ifc_masonry.model.description import Description

PARTITION = 0.145
"""Half a brick with its plaster, or less."""
_CAVITY = 0.3
_FACING_REACH = 0.65
_LEAST_STOREY = 1.0

_Contact = tuple[float, float, Deck]
"""The length of wall that a floor touches, and the floor's top there."""


def whole_walls(element: Element, description: Description) -> list[Panel]:
    legs, volume = find_legs(element, description)
    legs = [leg for leg in legs if leg.elevation.area >= 1e-4 and leg.elevation.rings]
    total = sum(leg.elevation.area * (leg.faces[1] - leg.faces[0]) for leg in legs)
    return [
        _wall_panel(
            element, description, leg, leg.elevation, volume * (leg.faces[1] - leg.faces[0]) / total, tier=0
        )
        for leg in legs
    ]


def _wall_panel(
    element: Element, description: Description, leg: Leg, profile: Profile, depth: float, tier: int
) -> Panel:
    """`depth` is the volume behind each unit of the face's area."""
    plan = leg.frame.strip(profile.start, profile.end, -leg.thickness / 2, leg.thickness / 2)
    return Panel(
        *(element, description, plan, profile.low, profile.high, depth * profile.area),
        *(leg.frame, leg.thickness, profile, _duty(description, leg.thickness)),
        leg=leg,
        tier=tier,
        reasons=list(leg.reasons),
        assumptions=list(leg.assumptions),
    )


def _duty(description: Description, thickness: float) -> Duty:
    role, flag = description.get("role"), description.load_bearing
    if role:
        return Duty.SURE if role == "load_bearing" else Duty.NEVER
    if description.leaf.family == "other":
        return Duty.DOUBTFUL if flag else Duty.RESERVE
    if thickness <= PARTITION and description.leaf.family not in ("timber", "steel"):
        return Duty.DOUBTFUL if flag else Duty.RESERVE
    if description.leaf.family in ("timber", "steel") and not flag:
        return Duty.RESERVE
    return Duty.DOUBTFUL if flag is False else Duty.SURE


def split(wholes: list[Panel], decks: list[Deck]) -> list[Panel]:
    _mark_facings([whole for whole in wholes if whole.leg])
    floors = [deck for deck in decks if deck.flat and deck.holds and not deck.bases]
    main, met = _main_floors(floors), _floors_met(wholes, floors)
    return [panel for whole in wholes for panel in _storeys(whole, _levels(whole, met[whole], main))]


def _floors_met(wholes: list[Panel], floors: list[Deck]) -> dict[Panel, list[_Contact]]:
    """Those that a wall passes on its way up."""
    numbers: dict[Panel, int] = {}
    passing: dict[Deck, list[int]] = {deck: [] for deck in floors}
    for whole, deck in near(wholes, floors, _FACING_REACH + 0.2, -FOOT_GAP, -FOOT_GAP):
        if whole.low < deck.low - FOOT_GAP and deck.low + deck.depth + FOOT_GAP < whole.high:
            passing[deck].append(numbers.setdefault(whole, len(numbers)))
    walls, met = list(numbers), defaultdict(list)
    cells, reach = Cells(walls), np.array([_FACING_REACH if wall.facing else GAP for wall in walls])
    for deck in (deck for deck in floors if passing[deck]):
        own = cells.of(np.array(passing[deck]))[0]
        own = own[cells.touching(own, deck, reach[cells.owners[own]]).any(axis=0)]
        firsts = np.flatnonzero(np.diff(cells.owners[own], prepend=-1))
        lengths = np.add.reduceat(cells.ends[own] - cells.starts[own], firsts)
        tops = np.maximum.reduceat(deck.top_over(deck.under_at(as_pairs(cells.middles[own]))), firsts)
        for number, length, top in zip(
            *(c.tolist() for c in (cells.owners[own[firsts]], lengths, tops)), strict=True
        ):
            met[walls[number]].append((length, top, deck))
    return met


def _mark_facings(walls: list[Panel]) -> None:
    thin = [wall for wall in walls if wall.thickness <= PARTITION + 0.01 and wall.mineral]
    for wall, backing in near(thin, walls, _CAVITY, -0.3, -0.3):
        if backing.faces[1] - backing.faces[0] <= wall.thickness + 0.01:
            continue
        start, end = wall.stretch(backing.plan)
        beside = min(end, wall.profile.end) - max(start, wall.profile.start) > min(0.3, wall.length / 2)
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
            wall.duty = Duty.NEVER


def _main_floors(floors: list[Deck]) -> set[Deck]:
    """Landings and canopies are small beside the floors, however many planks these are made of."""
    levels, areas = np.array([deck.high for deck in floors]), np.array([deck.plan.area for deck in floors])
    order = np.argsort(levels)
    totals = np.concatenate([[0], areas[order].cumsum()])
    shares = totals[np.searchsorted(levels[order], levels + 0.15)]
    shares -= totals[np.searchsorted(levels[order], levels - 0.15)]
    return {deck for deck, share in zip(floors, shares, strict=True) if share >= 0.15 * shares.max()}


def _levels(whole: Panel, contacts: list[_Contact], main: set[Deck]) -> list[float]:
    levels: list[float] = []
    for length, top, deck in sorted(contacts, key=lambda c: (c[2] not in main, -round(c[0], 3), c[1])):
        room = min((abs(top - level) for level in levels), default=np.inf)
        if deck in main:
            wanted = room >= _LEAST_STOREY and top + FOOT_GAP < whole.high
        else:
            wanted = length >= whole.length / 2 and min(room, top - whole.low, whole.high - top) >= 2.0
        if wanted:
            levels.append(top)
    return [whole.low, *sorted(levels), whole.high]


def _storeys(whole: Panel, levels: list[float]) -> Iterator[Panel]:
    face = whole.profile
    if len(levels) == 2 and (face.rectangular or isinstance(face.outline, Polygon)):
        yield whole
    elif not whole.leg:
        yield from column_storeys(whole, levels)
    else:
        for tier, (low, high) in enumerate(pairwise(levels)):
            for piece in _between(face, low, high):
                depth = whole.volume / face.area
                panel = _wall_panel(whole.element, whole.description, whole.leg, piece, depth, tier)
                panel.backing, panel.duty = whole.backing, whole.duty
                yield panel


def _between(face: Profile, low: float, high: float) -> list[Profile]:
    """Its pieces between two levels, without the slivers."""
    if face.rectangular:
        piece = Profile((face.start, low, face.end, high))
        return [piece] if piece.area > 0.01 * (face.end - face.start + high - low) else []
    band = face.outline.intersection(shapely.box(face.start - 1, low, face.end + 1, high))
    pieces = [Profile.of(piece) for piece in slicing.polygons(band) if piece.area > 0.01 * piece.length / 2]
    return sorted(pieces, key=lambda piece: (round(piece.start, 3), piece.low))
