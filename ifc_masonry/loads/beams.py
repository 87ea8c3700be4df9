"""How a beam hands its load to what it rests on."""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifc_masonry.base.arrays import Floats, Points
from ifc_masonry.base.status import Reason
from ifc_masonry.inputs.load_norm import BearingFactors
from ifc_masonry.loads.parcels import Delivery, Parcels
from ifc_masonry.loads.spans import LONGEST_CANTILEVER
from ifc_masonry.loads.supports import DRAWN, inset
from ifc_masonry.members.carriers import Beam, Carrier, Line, Panel, Seat

CONTINUOUS = 0.8
"""A seat longer than this runs along the beam; a shorter one is a bearing."""


def onto(carrier: Carrier | None, points: list[complex], margin: float) -> Points:
    """Points moved to lie at least `margin` inside a wall's or column's section."""
    if not isinstance(carrier, Panel):
        return np.array(points)
    frame, moved = carrier.frame, []
    reach = np.inf if carrier.leg else max(carrier.length / 2 - margin, 0.0)
    for point in points:
        along, across = frame.station(point)
        right, left = carrier.sides_at(along)
        across = min(max(across, min(right + margin, 0.0)), max(left - margin, 0.0))
        moved.append(frame.point(min(max(along, -reach), reach), across))
    return np.array(moved)


@dataclass
class BeamFlow:
    beam: Beam
    seats: list[Seat]
    """In order along the beam, none overlapping."""
    factors: BearingFactors

    @classmethod
    def of(cls, beam: Beam, active: set[Line], factors: BearingFactors) -> "BeamFlow":
        hung = [
            Seat(c, at, at, beam.thickness)
            for c, at in zip(beam.hangers, (beam.profile.start, beam.profile.end), strict=True)
            if c
        ]
        every = [*beam.seats, *hung]
        firm = [seat for seat in every if not isinstance(seat.carrier, Panel) or seat.carrier in active]
        reach = max((seat.end for seat in firm), default=0.0) - min(
            (seat.start for seat in firm), default=0.0
        )
        seats: list[Seat] = []
        # A deck beneath only counts where no wall or beam is.
        for seat in sorted(firm if reach > beam.length / 2 else every, key=_precedence):
            free = [(seat.start, seat.end)]
            for taken in seats:
                free = [
                    piece
                    for start, end in free
                    for piece in ((start, min(end, taken.start)), (max(start, taken.end), end))
                    if piece[1] - piece[0] > 0.01 or piece == (seat.start, seat.end)
                ]
            seats += [seat._replace(start=start, end=end) for start, end in dict.fromkeys(free)]
        return cls(beam, sorted(seats, key=lambda seat: seat.start), factors)

    @cached_property
    def cantilever(self) -> bool:
        """Built into one wall. A long or wooden beam on one support has another that was not found."""
        seat, beam = self.seats[0], self.beam
        built_in = len(self.seats) == 1 and isinstance(seat.carrier, Panel) and seat.end - seat.start >= 0.2
        return built_in and self.overhang <= LONGEST_CANTILEVER and beam.description.leaf.family != "timber"

    @property
    def overhang(self) -> float:
        return max(self.seats[0].start - self.beam.profile.start, self.beam.profile.end - self.seats[-1].end)

    def pass_on(self, parcels: Parcels, doubts: frozenset[Reason]) -> tuple[list[Delivery], Floats | None]:
        """Returns the reactions, and the load that is too far from the supports to be carried."""
        beam, seats = self.beam, self.seats
        if not seats:
            return [], parcels.loads.sum(axis=0)
        reach = np.inf if beam.high - beam.low > 1.0 else LONGEST_CANTILEVER
        starts, along = [seat.start for seat in seats], beam.frame.stations(parcels.points)[0].tolist()
        lying: list[list[int]] = [[] for _ in seats]
        # By seat: the shares of each load that come from before it, and from after it.
        weights: dict[int, Floats] = defaultdict(lambda: np.zeros((2, len(along))))
        lost = []
        for load, at in enumerate(along):
            if max(starts[0] - at, at - seats[-1].end) > reach:
                lost.append(load)
                continue
            along[load] = at = min(max(at, beam.profile.start), beam.profile.end)
            after = bisect_right(starts, at)
            if after and at <= seats[after - 1].end:
                lying[after - 1].append(load)
            else:
                for index, side, share in self._levered(at, after):
                    weights[index][side, load] = share
        deliveries = []
        for index, (seat, own) in enumerate(zip(seats, lying, strict=True)):
            if own:
                lengthwise = seat.end - seat.start > CONTINUOUS
                points = (
                    parcels.points[own].tolist() if lengthwise else [beam.frame.point(along[i]) for i in own]
                )
                placed, loads, widths = self._placed(seat, points), parcels.loads[own], parcels.widths[own]
                lies = Parcels(beam, placed, loads, widths * lengthwise, doubts, parcels.from_floor)
                deliveries.append((seat.carrier, lies))
            if index in weights:
                reaction = self._reaction(index, weights[index], along, parcels.loads, doubts)
                deliveries.append((seat.carrier, reaction))
        return deliveries, parcels.loads[lost].sum(axis=0) if lost else None

    def _levered(self, at: float, after: int) -> list[tuple[int, int, float]]:
        """The seat, the side and the share, for a load that lies before seat number `after`."""
        count = len(self.seats)
        if count == 1:
            return [(0, after, 1.0)]
        # An overhang levers about the last two supports.
        left = min(max(after - 1, 0), count - 2)
        start, end = self._tips[left][1], self._tips[left + 1][0]
        share = (at - start) / max(end - start, 1e-6)
        if 0 < after < count:
            share = min(max(share, 0.0), 1.0)
        elif end - start < 1.0:
            share = float(after > 0)
        return [one for one in ((left, 1, 1 - share), (left + 1, 0, share)) if one[2]]

    @cached_property
    def _tips(self) -> list[tuple[float, float]]:
        """For each seat: where a reaction from before it acts, and one from after it."""
        stated = float(self.beam.description.get("bearing_depth") or np.inf)
        margins = [inset(min(stated, seat.end - seat.start), self.factors) for seat in self.seats]
        return [(s.start + margin, s.end - margin) for s, margin in zip(self.seats, margins, strict=True)]

    def _reaction(
        self, index: int, weights: Floats, along: list[float], loads: Floats, doubts: frozenset[Reason]
    ) -> Parcels:
        frame, tips = self.beam.frame, self._tips[index]
        if self.cantilever:
            # The wall takes the load where it really acts.
            size = weights * np.abs(loads[:, 0])
            points = frame.points(
                np.where(size.any(axis=1), size @ along / np.maximum(size.sum(axis=1), 1e-12), tips)
            )
        else:
            points = self._placed(self.seats[index], [frame.point(tip) for tip in tips])
        return Parcels(self.beam, points, weights @ loads, np.zeros(2), doubts, True)

    def _placed(self, seat: Seat, points: list[complex]) -> Points:
        drawn = seat.end - seat.start
        margin = inset(min(drawn, self.factors.depth) if drawn >= DRAWN else self.factors.depth, self.factors)
        return onto(seat.carrier, points, margin)


def _precedence(seat: Seat) -> tuple[bool, bool, float]:
    carrier = seat.carrier
    return (
        not isinstance(carrier, Line),
        isinstance(carrier, Panel) and bool(carrier.leg),
        -round(seat.width, 4),
    )
