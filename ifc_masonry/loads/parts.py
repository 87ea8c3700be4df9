"""How a load is held: as a vector of parts, so that one takedown carries every load case."""

from typing import NamedTuple

import numpy as np

from ifc_masonry.geometry.arrays import Floats

# The design parts, in N, which combinations are made of. All are factored but BARE_WEIGHT.
# EXTRA is what a stated force, a shared corner or an undrawn bearing adds; it is in no balance.
WEIGHT, BARE_WEIGHT, LIVE, LIVE_ROOMS, LIVE_HALLS, LIVE_LONG, SNOW, SNOW_LONG, EXTRA = range(9)
DESIGN = 9
"""The number of design parts."""
SPANNED = 9
"""The area of floor that spans on to something, as against lying in it."""
LOST = 10
"""Load that found no path, counted on all that is beneath it to show which members are in doubt."""
_TRACE = 11
_IN_TOTAL = np.isin(range(DESIGN), (WEIGHT, LIVE, LIVE_ROOMS, LIVE_HALLS, SNOW, EXTRA)).astype(float)

# The characteristic parts, kept for each storey.
WALLS, FLOORS, TRACED_LIVE, TRACED_SNOW, AREA, REDUCIBLE_AREA = range(6)
_PER_STOREY = 6


class Layout(NamedTuple):
    """The layout of a load vector: the design parts, SPANNED, LOST, and six parts for each storey."""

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
    """A load's characteristic parts, by storey and part."""
    return load[_TRACE:].reshape(-1, _PER_STOREY)


def permanent_and_live(load: Floats) -> tuple[float, float]:
    """A load's characteristic permanent and variable totals, in N."""
    traced = load[_TRACE:].tolist()
    walls, floors, live, snow = (sum(traced[part::_PER_STOREY]) for part in range(AREA))
    return walls + floors, live + snow


def design_total(loads: Floats) -> Floats:
    """The sum of the weight, live load and snow in design parts, which are on the last axis."""
    total: Floats = loads[..., :DESIGN] @ _IN_TOTAL
    return total


def grand_total(loads: Floats) -> float:
    """The design total of all the rows of loads together."""
    return float(sum(design_total(loads).tolist()))
