"""From a requirement's two sides to its utilisation."""

from typing import NamedTuple

import numpy as np

from ifc_masonry.geometry.arrays import Bools, Floats, Ints
from ifc_masonry.language.compiling.nodes import Node, compared, sides
from ifc_masonry.language.compiling.operators import ROUNDING, YES
from ifc_masonry.language.evaluation.evaluator import Evaluator

HIGHEST = 99.0
"""The utilisation where nothing is left of the capacity."""
UNMET = 1.01
"""The utilisation of a plain condition that is not met: it fails, but ranks below any real overload."""


class Verdicts(NamedTuple):
    """A requirement's utilisation, demand and capacity (SI) in each entry of a batch that has them."""

    rows: Ints
    """The entries that have a verdict, in order; the three arrays that follow are theirs."""
    utilisation: Floats
    demand: Floats
    capacity: Floats
    boundless: Ints
    """The entries in which it would hold only thanks to an infinity."""


def judge(evaluator: Evaluator, condition: Node, need: Bools) -> Verdicts:
    """The verdicts on a requirement, in the part of `need` in which it is known."""
    rows = np.flatnonzero(evaluator.known([condition], need))
    passes = evaluator.spread(condition, need)[rows] == YES
    pair = sides(condition)
    if pair is None:
        broken = (~passes).astype(np.float64)
        figures = [np.nan_to_num(evaluator.spread(side, need)[rows]) for side in compared(condition) or ()]
        demand, capacity = figures or (broken, 1 - broken)
        return Verdicts(
            rows, utilisation=broken * UNMET, demand=demand, capacity=capacity, boundless=rows[:0]
        )
    demand, capacity = (evaluator.spread(side, need)[rows] for side in pair)
    finite = np.isfinite(demand) & np.isfinite(capacity)
    usual, negative = (capacity > 0) & finite, (demand < 0) & (capacity < 0) & finite
    ratio = np.select([usual, negative, passes], [demand / capacity, capacity / demand, 0], HIGHEST)
    # Outputs hold finite numbers only.
    capacity = np.where(np.isfinite(capacity), capacity, 0.0)
    demand = np.where(np.isfinite(demand), demand, HIGHEST * np.abs(capacity))
    kept, boundless = finite | ~passes, rows[passes & ~finite]
    rows, passes, ratio, demand, capacity = (own[kept] for own in (rows, passes, ratio, demand, capacity))
    utilisation = np.where(passes, ratio.clip(0, 1), ratio.clip(1 + ROUNDING, HIGHEST))
    return Verdicts(
        rows, utilisation=utilisation + 0.0, demand=demand, capacity=capacity, boundless=boundless
    )
