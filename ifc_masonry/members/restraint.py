"""Where a wall is held sideways, and so how tall it really is."""

from itertools import compress, pairwise
from typing import NamedTuple

from ifc_masonry.members.bays import Bay
from ifc_masonry.members.carriers import Beam, Panel
from ifc_masonry.members.profiles import runs

_OVERHANG = 0.6


class Reach(NamedTuple):
    """The levels between which a member stands unheld."""

    foot: float
    top: float
    free_top: bool
    others: tuple[Panel, ...]
    """The panels above and below that it passes through."""


def fill_holds(panel: Panel, bays: list[Bay]) -> None:
    """A short unheld stretch spans sideways: between two holds it buckles over half its length."""
    if panel.facing:
        panel.held, panel.held_foot = [True] * len(panel.held), [True] * len(panel.held)
    if not all(panel.held):
        _hold_tops(panel, [at for bay in bays if bay.held_ends == 2 for at in (bay.start, bay.end)])
    if any(panel.held_foot) and not all(panel.held_foot):
        floor = min(compress(panel.floor, panel.held_foot))
        for a, b in runs([not held for held in panel.held_foot]):
            if panel.stations[b] - panel.stations[a] <= _OVERHANG and floor < min(panel.ceiling[a:b]):
                panel.held_foot[a:b], panel.floor[a:b] = [True] * (b - a), [floor] * (b - a)
    panel.measure_clear()


def _hold_tops(panel: Panel, walls: list[float]) -> None:
    (low, high), stations, held = panel.clear, panel.stations, panel.held
    touched = held.copy()
    for a, b in runs([not one for one in touched]):
        start, end = stations[a], stations[b]
        if end - start <= _OVERHANG and any(held):
            held[a:b] = [True] * (b - a)
            continue
        reach = (high - low) * (2 if all(panel.covered[a:b]) else 1)
        stops = sorted([*walls, *([start] if a else []), *([end] if b < len(held) else [])])
        for first, second in pairwise(stops):
            if second - first <= reach and second > start and first < end:
                for cell in range(a, b):
                    held[cell] |= first - 0.4 < (stations[cell] + stations[cell + 1]) / 2 < second + 0.4
    # Where it is held through its neighbours, it is held at their levels.
    if any(touched):
        highest = max(compress(panel.ceiling, touched))
        panel.ceiling = [min(z, highest) if on else z for z, on in zip(panel.ceiling, held, strict=True)]


def find_reach(panel: Panel, first: int, last: int) -> Reach:
    """Of the cells `first` up to `last`: through the panels above and below, to the next that is held."""
    foot, top, free = min(panel.floor[first:last]), max(panel.ceiling[first:last]), False
    others: list[Panel] = []
    if loose := [cell for cell in range(first, last) if not panel.held[cell]]:
        top, free = _upward(panel, panel.middle_of(loose[len(loose) // 2]), top, others)
    if loose := [cell for cell in range(first, last) if not panel.held_foot[cell]]:
        foot = _downward(panel, panel.middle_of(loose[len(loose) // 2]), foot, others)
    return Reach(foot, top, free, tuple(others))


def _cell(panel: Panel, point: complex) -> int | None:
    along, across = panel.frame.station(point)
    inside = panel.profile.start - 0.05 <= along <= panel.profile.end + 0.05 and abs(across) < panel.thickness
    return panel.cell_at(along) if inside else None


def _upward(panel: Panel, point: complex, top: float, passed: list[Panel]) -> tuple[float, bool]:
    while True:
        lines = [
            *panel.carries,
            *(up for beam in panel.carries if isinstance(beam, Beam) for up in beam.carries),
        ]
        above = [line for line in lines if isinstance(line, Panel)]
        found = [
            (up, cell) for up in above if up.high > panel.high and (cell := _cell(up, point)) is not None
        ]
        if not found:
            return top, True
        panel, cell = found[0]
        if panel.held_foot[cell] and not panel.facing:
            return top, False
        passed.append(panel)
        top = max(top, panel.ceiling[cell])
        if panel.held[cell]:
            return top, False


def _downward(panel: Panel, point: complex, foot: float, passed: list[Panel]) -> float:
    while True:
        below = [seat.carrier for seat in panel.seats]
        below += [
            seat.carrier
            for beam in below
            if isinstance(beam, Beam) and not beam.braced
            for seat in beam.seats
        ]
        found = [
            (down, cell)
            for down in below
            if isinstance(down, Panel) and down.low < panel.low and (cell := _cell(down, point)) is not None
        ]
        if not found or found[0][0].held[found[0][1]]:
            return foot
        panel, cell = found[0]
        passed.append(panel)
        foot = min(foot, panel.floor[cell])
        if panel.held_foot[cell]:
            return foot
