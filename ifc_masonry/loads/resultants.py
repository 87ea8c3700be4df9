"""Loads on their way down: where each acts in plan, and the piece that it came from."""

from dataclasses import dataclass

import numpy as np

from ifc_masonry.geometry.arrays import Floats, Points
from ifc_masonry.model.status import Reason
from ifc_masonry.structure.pieces import Piece


@dataclass(eq=False, repr=False, slots=True)
class Resultants:
    """Vertical forces that one piece hands to another. `loads` are in N, by resultant and part."""

    source: Piece
    points: Points
    """Where each acts in plan, so that its eccentricity travels with it."""
    loads: Floats
    widths: Floats
    """The length of wall that each is spread along."""
    doubts: frozenset[Reason] = frozenset()
    """Why these loads may be too small."""
    from_floor: bool = False
    """They are reactions within the storey, which a pattern of live load can leave out."""
    spread: Floats | None = None
    """The further length over which sill walls spread each. It moves no load between piers."""
    couples: Floats | None = None
    """The moments that go on down where no floor makes a hinge, by origin, resultant and design part."""


def joined(arrivals: list[Resultants]) -> Resultants:
    """Several sets of resultants as one, with the first one's source and without their couples."""
    first = arrivals[0]
    if len(arrivals) == 1:
        return first
    whole = Resultants(
        first.source,
        np.concatenate([resultants.points for resultants in arrivals]),
        np.concatenate([resultants.loads for resultants in arrivals]),
        np.concatenate([resultants.widths for resultants in arrivals]),
        from_floor=first.from_floor,
    )
    if any(resultants.spread is not None for resultants in arrivals):
        whole.spread = np.concatenate([p.widths * 0 if p.spread is None else p.spread for p in arrivals])
    return whole


Transfer = tuple[Piece | None, Resultants]
"""The piece that takes some resultants, or None for the ground, and the resultants."""
