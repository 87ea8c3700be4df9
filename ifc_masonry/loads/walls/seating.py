"""Which of the things beneath a wall or column take the load of each of its cells."""

from math import copysign

import shapely

from ifc_masonry.geometry.elevations import runs
from ifc_masonry.structure.pieces import LINTEL_SPAN, Beam, CarriesFloor, Line, Panel, Piece, Seat, Slab

Shares = dict[int, float]
"""The share of each cell's load that one seat takes, by the cell's index, in order."""


def seat_shares(panel: Panel, active: set[Line]) -> list[tuple[Seat, Shares]]:
    """Each seat with its shares. A wall beneath takes load through the slab, unless it is a partition."""
    edges, seats = panel.stations, panel.seats
    on_slab = [isinstance(seat.support, Slab) for seat in seats]
    through = any(on_slab)
    firm = [
        not slab and _takes_load(seat.support, active) and not (through and _misses(panel, seat))
        for seat, slab in zip(seats, on_slab, strict=True)
    ]
    totals = [0.0] * (len(edges) - 1)
    areas: list[Shares] = [{} for _ in seats]
    # Firm walls first, then slabs, then the other walls; each has what those before it have left.
    ranks = [0 if is_firm else 1 if slab else 2 for is_firm, slab in zip(firm, on_slab, strict=True)]
    taken = [False] * len(totals)
    for rank in sorted(set(ranks)):
        if rank:
            arches = _arches(panel, [seat for seat, is_firm in zip(seats, firm, strict=True) if is_firm])
            taken = [total > 0 or arch for total, arch in zip(totals, arches, strict=True)]
        for (_, start, end, width), own, its in zip(seats, areas, ranks, strict=True):
            for cell in panel.within(start, end) if its == rank else ():
                if not taken[cell]:
                    own[cell] = (min(edges[cell + 1], end) - max(edges[cell], start)) * width
                    totals[cell] += own[cell]
        if all(totals):
            break
    return [
        (seat, {cell: area / totals[cell] for cell, area in own.items()})
        for seat, own in zip(seats, areas, strict=True)
        if own
    ]


def _takes_load(support: Piece | None, active: set[Line]) -> bool:
    """A belt that only lies on a doubtful wall takes load where that wall does."""
    if isinstance(support, Beam) and support.carries_floor < CarriesFloor.ALWAYS:
        beneath = (seat.support for seat in support.seats)
        return any(
            one in active and one.carries_floor <= support.carries_floor
            for one in beneath
            if isinstance(one, Panel)
        )
    return not isinstance(support, Panel) or support in active


def _arches(panel: Panel, firm: list[Seat]) -> list[bool]:
    """For each cell, whether it is over a short gap in the wall beneath."""
    loose = [True] * len(panel.cells)
    for below, start, end, _ in firm:
        if isinstance(below, Line) and panel.parallel_to(below, start):
            own = panel.within(start, end)
            loose[own.start : own.stop] = [False] * len(own)
    arches = [False] * len(loose)
    for a, b in runs(loose):
        if a and b < len(loose) and panel.stations[b] - panel.stations[a] <= LINTEL_SPAN:
            arches[a:b] = [True] * (b - a)
    return arches


def _misses(panel: Panel, seat: Seat) -> bool:
    """Whether the wall beneath is off its axis or only a facing, so that the slab carries it."""
    below, middle = seat.support, (seat.start + seat.end) / 2 if panel.leg else 0.0
    if isinstance(below, Panel) and below.facing and not panel.facing:
        return True
    if not isinstance(below, Panel) or (panel.leg and not panel.parallel_to(below, middle)):
        return False
    along, across = below.axes.station(panel.axes.point(middle))
    right, left = below.sides_at(along)
    if right + 1e-3 < across < left - 1e-3:
        return False
    # Toward a free edge the slab has nothing to span to, and the wall beneath gets the whole moment.
    beyond = below.axes.point(along, across + copysign(1.0, across))
    return any(
        isinstance(one.support, Slab) and shapely.contains_xy(one.support.plan, beyond.real, beyond.imag)
        for one in panel.seats
    )
