"""Where a wall is held sideways, and so how tall it really is."""

from typing import NamedTuple

from ifc_masonry.structure.pieces import Beam, Panel


class Restraint(NamedTuple):
    """The world levels at which a member is held sideways, below and above."""

    foot: float
    top: float
    free_top: bool
    others: tuple[Panel, ...]
    """The panels above and below that it passes through."""


def find_restraint(panel: Panel, first: int, last: int) -> Restraint:
    """The restraint of cells `first` up to `last`, followed through the panels above and below."""
    foot, top, free = min(panel.floor[first:last]), max(panel.ceiling[first:last]), False
    others: list[Panel] = []
    if loose := [cell for cell in range(first, last) if not panel.held[cell]]:
        top, free = _upward(panel, panel.middle_of(loose[len(loose) // 2]), top, others)
    if loose := [cell for cell in range(first, last) if not panel.held_foot[cell]]:
        foot = _downward(panel, panel.middle_of(loose[len(loose) // 2]), foot, others)
    return Restraint(foot, top, free, tuple(others))


def _cell(panel: Panel, point: complex) -> int | None:
    along, across = panel.axes.station(point)
    inside = (
        panel.elevation.start - 0.05 <= along <= panel.elevation.end + 0.05 and abs(across) < panel.thickness
    )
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
        below = [seat.support for seat in panel.seats]
        below += [
            seat.support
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
