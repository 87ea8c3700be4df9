"""How a beam hands its load to what it rests on."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ifc_masonry.geometry.arrays import Floats, Ints, Points
from ifc_masonry.inputs.settings.load_norm import BearingFactors
from ifc_masonry.loads.floors.supports import DRAWN, inset
from ifc_masonry.loads.floors.tributaries import LONGEST_CANTILEVER
from ifc_masonry.loads.resultants import Resultants, Transfer
from ifc_masonry.model.status import Reason
from ifc_masonry.structure.pieces import GAP, Beam, Line, Panel, Piece, Seat

CONTINUOUS = 0.8
"""A seat longer than this runs along the beam; a shorter one is a bearing."""


def onto(piece: Piece | None, points: list[complex], margin: float) -> Points:
    """Points moved to lie at least `margin` inside a wall's or column's section."""
    if not isinstance(piece, Panel):
        return np.array(points)
    axes, moved = piece.axes, []
    extent = np.inf if piece.leg else max(piece.length / 2 - margin, 0.0)
    for point in points:
        along, across = axes.station(point)
        right, left = piece.sides_at(along)
        across = min(max(across, min(right + margin, 0.0)), max(left - margin, 0.0))
        moved.append(axes.point(min(max(along, -extent), extent), across))
    return np.array(moved)


@dataclass(eq=False, repr=False)
class LoadedBeam:
    """A beam in one takedown, as simple spans and overhangs on its seats."""

    beam: Beam
    seats: list[Seat]
    """The seats that take its load, in order along it and none overlapping."""
    factors: BearingFactors

    @classmethod
    def of(cls, beam: Beam, active: set[Line], factors: BearingFactors) -> "LoadedBeam":
        """The beam on its firm seats, or on all of them if those span under half its length."""
        hung = [
            Seat(c, at, at, beam.thickness)
            for c, at in zip(beam.hangers, (beam.elevation.start, beam.elevation.end), strict=True)
            if c and not any(_stands_at(seat, at, active) for seat in beam.seats)
        ]
        every = [*beam.seats, *hung]
        firm = [seat for seat in every if not isinstance(seat.support, Panel) or seat.support in active]
        extent = max((seat.end for seat in firm), default=0.0) - min(
            (seat.start for seat in firm), default=0.0
        )
        seats: list[Seat] = []
        # A slab beneath only counts where no wall or beam is.
        for seat in sorted(firm if extent > beam.length / 2 else every, key=_precedence):
            free = [(seat.start, seat.end)]
            for taken in seats:
                free = [
                    stretch
                    for start, end in free
                    for stretch in ((start, min(end, taken.start)), (max(start, taken.end), end))
                    if stretch[1] - stretch[0] > 0.01 or stretch == (seat.start, seat.end)
                ]
            seats += [seat._replace(start=start, end=end) for start, end in dict.fromkeys(free)]
        return cls(beam, sorted(seats, key=lambda seat: seat.start), factors)

    @cached_property
    def cantilever(self) -> bool:
        """Whether it is built into one wall. A long or wooden beam is taken to have another support."""
        seat, beam = self.seats[0], self.beam
        built_in = len(self.seats) == 1 and isinstance(seat.support, Panel) and seat.end - seat.start >= 0.2
        return built_in and self.overhang <= LONGEST_CANTILEVER and beam.description.leaf.family != "timber"

    @property
    def overhang(self) -> float:
        return max(
            self.seats[0].start - self.beam.elevation.start, self.beam.elevation.end - self.seats[-1].end
        )

    def pass_on(
        self, resultants: Resultants, doubts: frozenset[Reason]
    ) -> tuple[list[Transfer], Floats | None]:
        """Returns the reactions, and the load that is too far from the supports to be carried."""
        beam, seats = self.beam, self.seats
        if not seats:
            return [], resultants.loads.sum(axis=0)
        along = beam.axes.stations(resultants.points)[0]
        zones = self._limits.searchsorted(along, side="right") - 1
        along = along.clip(beam.elevation.start, beam.elevation.end)
        # By seat: the shares of each load that come from before it, and from after it.
        weights: dict[int, Floats] = defaultdict(lambda: np.zeros((2, len(along))))
        transfers: list[Transfer] = []
        present = set(zones.tolist())
        for zone in sorted(present - {-1, 2 * len(seats) + 1}):
            own = (zones == zone).nonzero()[0]
            if zone % 2:
                seat = seats[zone // 2]
                transfers.append((seat.support, self._lying(seat, resultants, own, along, doubts)))
            else:
                for index, side, share in self._levered(along[own], zone // 2):
                    weights[index][side, own] = share
        for index, shares in sorted(weights.items()):
            if shares.any():
                transfers.append(
                    (seats[index].support, self._reaction(index, shares, along, resultants.loads, doubts))
                )
        if present.isdisjoint((-1, 2 * len(seats) + 1)):
            return transfers, None
        return transfers, resultants.loads[(zones < 0) | (zones > 2 * len(seats))].sum(axis=0)

    @cached_property
    def _limits(self) -> Floats:
        """The stations that bound the first overhang, each seat and span, and the last overhang."""
        beam, first, last = self.beam, self.seats[0].start, self.seats[-1].end
        extent = np.inf if beam.high - beam.low > 1.0 else LONGEST_CANTILEVER
        limits = [
            first - extent,
            *(at for seat in self.seats for at in (seat.start, seat.end + 1e-12)),
            last + extent,
        ]
        # What is beyond an end counts as at that end.
        if first <= beam.elevation.start:
            limits[1] = limits[0]
        if last >= beam.elevation.end:
            limits[-2] = limits[-1]
        return np.array([min(limit, later) for limit, later in pairwise([*limits, np.inf])])

    def _lying(
        self, seat: Seat, resultants: Resultants, own: Ints, along: Floats, doubts: frozenset[Reason]
    ) -> Resultants:
        lengthwise = seat.end - seat.start > CONTINUOUS
        points = resultants.points[own] if lengthwise else self.beam.axes.points(along[own])
        loads, widths = resultants.loads.take(own, 0), resultants.widths[own] * lengthwise
        placed = self._placed(seat, points.tolist())
        return Resultants(self.beam, placed, loads, widths, doubts=doubts, from_floor=resultants.from_floor)

    def _levered(self, along: Floats, after: int) -> list[tuple[int, int, Floats | float]]:
        """The seat, the side and the shares, for loads that lie before seat number `after`."""
        count = len(self.seats)
        if count == 1:
            return [(0, after, 1.0)]
        # An overhang levers about the last two supports.
        left = min(max(after - 1, 0), count - 2)
        start, end = self._tips[left][1], self._tips[left + 1][0]
        share: Floats | float = (along - start) / max(end - start, 1e-6)
        if 0 < after < count:
            share = np.clip(share, 0.0, 1.0)
        elif end - start < 1.0:
            share = float(after > 0)
        return [(left, 1, 1 - share), (left + 1, 0, share)]

    @cached_property
    def _tips(self) -> list[tuple[float, float]]:
        """For each seat: where a reaction from before it acts, and one from after it."""
        stated = float(self.beam.description.get("bearing_depth") or np.inf)
        margins = [inset(min(stated, seat.end - seat.start), self.factors) for seat in self.seats]
        return [(s.start + margin, s.end - margin) for s, margin in zip(self.seats, margins, strict=True)]

    def _reaction(
        self, index: int, weights: Floats, along: Floats, loads: Floats, doubts: frozenset[Reason]
    ) -> Resultants:
        axes, tips = self.beam.axes, self._tips[index]
        if self.cantilever:
            # The wall takes the load where it really acts.
            size = weights * np.abs(loads[:, 0])
            points = axes.points(
                np.where(size.any(axis=1), size @ along / np.maximum(size.sum(axis=1), 1e-12), tips)
            )
        else:
            points = self._placed(self.seats[index], [axes.point(tip) for tip in tips])
        return Resultants(self.beam, points, weights @ loads, np.zeros(2), doubts=doubts, from_floor=True)

    def _placed(self, seat: Seat, points: list[complex]) -> Points:
        drawn = seat.end - seat.start
        margin = inset(min(drawn, self.factors.depth) if drawn >= DRAWN else self.factors.depth, self.factors)
        return onto(seat.support, points, margin)


def _stands_at(seat: Seat, station: float, active: set[Line]) -> bool:
    """Whether a wall that takes load is under this station, so that the beam need not hang there."""
    return seat.support in active and seat.start - GAP <= station <= seat.end + GAP


def _precedence(seat: Seat) -> tuple[bool, bool, float]:
    piece = seat.support
    is_wall = isinstance(piece, Panel) and bool(piece.leg)
    return not isinstance(piece, Line), is_wall, -round(seat.width, 4)
