"""Load on its way down. Each load is a vector of parts, so that one pass carries every case."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ifc_masonry.base.arrays import Floats, Points
from ifc_masonry.base.status import Reason
from ifc_masonry.members.carriers import Carrier

# The parts that combinations are made of: design values, but for BARE_WEIGHT.
WEIGHT, BARE_WEIGHT, LIVE, LIVE_ROOMS, LIVE_HALLS, LIVE_LONG, SNOW, SNOW_LONG, EXTRA = range(9)
DESIGN = 9
"""EXTRA is what a stated force or a shared corner adds to the takedown; it is in no balance."""
SPANNED = 9
"""The area of floor that spans on to something, as against lying in it."""
LOST = 10
"""A shadow of load that found no path, dropped on all that is beneath it."""
_TRACE = 11
_IN_TOTAL = np.isin(range(DESIGN), (WEIGHT, LIVE, LIVE_ROOMS, LIVE_HALLS, SNOW, EXTRA)).astype(float)

# The characteristic parts, kept for each storey.
WALLS, FLOORS, TRACED_LIVE, TRACED_SNOW, AREA, REDUCIBLE_AREA = range(6)
_PER_STOREY = 6


class Layout(NamedTuple):
    storeys: int

    @property
    def size(self) -> int:
        return _TRACE + _PER_STOREY * self.storeys

    def zeros(self, *shape: int) -> Floats:
        return np.zeros((*shape, self.size))

    def vector(self, storey: int, design: dict[int, float], traced: dict[int, float]) -> Floats:
        load = np.zeros(self.size)
        for part, value in design.items():
            load[part] = value
        for part, value in traced.items():
            load[_TRACE + _PER_STOREY * storey + part] = value
        return load


def by_storey(load: Floats) -> Floats:
    return load[_TRACE:].reshape(-1, _PER_STOREY)


def permanent_and_live(load: Floats) -> tuple[float, float]:
    traced = load[_TRACE:].tolist()
    walls, floors, live, snow = (sum(traced[part::_PER_STOREY]) for part in range(AREA))
    return walls + floors, live + snow


def design_total(loads: Floats) -> Floats:
    total: Floats = loads[..., :DESIGN] @ _IN_TOTAL
    return total


def grand_total(loads: Floats) -> float:
    """Of a few rows of loads."""
    return float(sum(design_total(loads).tolist()))


@dataclass(eq=False, repr=False, slots=True)
class Parcels:
    source: Carrier
    points: Points
    """In plan: where each resultant acts, so eccentricity travels with it."""
    loads: Floats
    widths: Floats
    """The length of wall that each is spread along."""
    doubts: frozenset[Reason] = frozenset()
    """Why these loads may be too small."""
    from_floor: bool = False
    """A reaction within the storey, which a pattern of live load can leave out."""
    spread: Floats | None = None
    """Further length that sill walls spread them over.

    It evens out stress but moves no load between piers.
    """
    couples: Floats | None = None
    """By origin, parcel and design part: moments that go on down where no floor makes a hinge."""


def joined(arrivals: list[Parcels]) -> Parcels:
    """As one, with the first one's source and without their couples."""
    first = arrivals[0]
    if len(arrivals) == 1:
        return first
    whole = Parcels(
        first.source,
        np.concatenate([parcels.points for parcels in arrivals]),
        np.concatenate([parcels.loads for parcels in arrivals]),
        np.concatenate([parcels.widths for parcels in arrivals]),
        from_floor=first.from_floor,
    )
    if any(parcels.spread is not None for parcels in arrivals):
        whole.spread = np.concatenate([p.widths * 0 if p.spread is None else p.spread for p in arrivals])
    return whole


Delivery = tuple[Carrier | None, Parcels]
"""None is the ground."""
