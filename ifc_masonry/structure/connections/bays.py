"""The lengths of wall between cross walls, however many elements they are drawn as."""

from itertools import compress

from ifc_masonry.geometry.elevations import Stretch, runs, solid_above
from ifc_masonry.structure.pieces import GAP, Bay, CarriesFloor, Joint, Panel


def shared_height(panel: Panel, other: Panel) -> float:
    """The share of a panel's clear height, from 0 to 1, over which the other stands."""
    low, high = panel.clear
    shared = min(high, other.high) - max(low, other.low)
    return shared / (high - low) if shared > 1e-6 else 0.0


def voids(panel: Panel) -> list[bool]:
    """For each cell, whether an opening passes through it."""
    void = [
        high - low - (solid_above(cell, low) - solid_above(cell, high)) > filled + 0.03
        for cell, low, high, filled in zip(panel.cells, panel.floor, panel.ceiling, panel.filled, strict=True)
    ]
    if any(panel.covered) and not all(panel.covered):
        # A window that reaches the ceiling leaves only its sill wall.
        least = min(compress(panel.ceiling, panel.covered)) - 0.3
        for index, (covered, cell) in enumerate(zip(panel.covered, panel.cells, strict=True)):
            void[index] |= not covered and cell[-1][1] < least
    return void


def crosses(panel: Panel, joint: Joint, least_thickness: float) -> bool:
    other = joint.other
    if joint.parallel or shared_height(panel, other) < 0.5:
        return False
    return not other.leg or (other.mineral and other.thickness >= least_thickness - 1e-3)


def find_bays(panel: Panel, least_thickness: float) -> list[Bay]:
    """The bays along a panel, followed through the walls that continue it in line."""
    supports: list[Stretch] = []
    gaps: list[Stretch] = []
    first, last = start, end = panel.elevation.start, panel.elevation.end
    middle = sum(panel.clear) / 2
    queue, seen = [panel], {panel}
    while queue:
        piece = queue.pop()
        # Where the piece's own stations lie along this panel.
        own = piece.stations
        origin, scale = 0.0, 1.0
        if piece is not panel:
            origin = panel.station_of(piece, own[0])
            scale = (panel.station_of(piece, own[-1]) - origin) / piece.length
            origin -= own[0] * scale
        whole = _mapped(origin, scale, own[0], own[-1])
        first, last = min(first, whole[0]), max(last, whole[1])
        if piece.low < middle < piece.high:
            gaps += [_mapped(origin, scale, own[a], own[b]) for a, b in runs(piece.void)]
        else:
            gaps.append(whole)
        supports += [
            _mapped(origin, scale, j.start, j.end) for j in piece.joints if crosses(panel, j, least_thickness)
        ]
        for other, a, b, parallel in piece.joints:
            if not parallel or other in seen or shared_height(panel, other) <= 0.05:
                continue
            at = origin + scale * (a + b) / 2
            if at < (start + end) / 2:
                stopped = any(at - GAP <= high and low <= start + 0.3 for low, high in supports)
            else:
                stopped = any(at + GAP >= low and high >= end - 0.3 for low, high in supports)
            if not stopped and _as_firm(panel, other):
                seen.add(other)
                queue.append(other)
    return _between(first, last, sorted(supports), sorted(gaps))


def _mapped(origin: float, scale: float, start: float, end: float) -> Stretch:
    start, end = origin + start * scale, origin + end * scale
    return (start, end) if start < end else (end, start)


def _as_firm(panel: Panel, other: Panel) -> bool:
    return other.carries_floor > CarriesFloor.UNLIKELY or other.thickness >= panel.thickness - 0.02


def _between(start: float, end: float, supports: list[Stretch], gaps: list[Stretch]) -> list[Bay]:
    bays, held, openings, reached = [], False, [], start
    for low, high in gaps:
        if high > reached:  # a sill wall and the spandrel over it are one opening
            openings.append((max(low, reached), high))
            reached = high
    for low, high, firm in [*((a, b, True) for a, b in supports), (end, end, False)]:
        if low - start > 0.05:
            void = sum(min(b, low) - max(a, start) for a, b in openings if b > start and a < low)
            bays.append(Bay(start, low, held + firm, 1 - void / (low - start)))
        start, held = max(start, high), True
    return bays or [Bay(supports[0][0] if supports else start - 0.05, end, 2 if supports else 0, 1.0)]
