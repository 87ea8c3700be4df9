"""From a requirement's two sides to its utilisation."""

from typing import NamedTuple

import numpy as np

from ifc_masonry.geometry.arrays import Bools, Floats, Ints
from ifc_masonry.language.compiling.nodes import Node, sides
from ifc_masonry.language.compiling.operators import ROUNDING, YES
from ifc_masonry.language.evaluation.evaluator import Evaluator

HIGHEST = 99.0
"""The utilisation where nothing is left of the capacity."""
UNMET = 1.01
"""That of a plain condition that does not hold: it fails, but ranks below any real overload."""


class Verdicts(NamedTuple):
    rows: Ints
    """The entries that have a verdict, in order; the three arrays that follow are theirs."""
    utilisation: Floats
    demand: Floats
    capacity: Floats
    boundless: Ints
    """Where it would hold only thanks to an infinity."""


def judge(evaluator: Evaluator, condition: Node, need: Bools) -> Verdicts:
    rows = np.flatnonzero(evaluator.known([condition], need))
    passes = evaluator.spread(condition, need)[rows] == YES
    pair = sides(condition)
    if pair is None:
        broken = (~passes).astype(np.float64)
        return Verdicts(rows, broken * UNMET, broken, 1 - broken, rows[:0])
    demand, capacity = (evaluator.spread(side, need)[rows] for side in pair)
    ratio = demand / capacity
    finite = np.isfinite(demand) & np.isfinite(capacity)
    usual, boundless = (capacity > 0) & finite, rows[:0]
    if not usual.all():
        negative = (demand < 0) & (capacity < 0) & finite
        ratio = np.where(usual, ratio, np.where(negative, capacity / demand, np.where(passes, 0, HIGHEST)))
        # Outputs hold finite numbers only.
        capacity = np.where(np.isfinite(capacity), capacity, 0.0)
        demand = np.where(np.isfinite(demand), demand, HIGHEST * np.abs(capacity))
        kept, boundless = finite | ~passes, rows[passes & ~finite]
        rows, passes, ratio, demand, capacity = (own[kept] for own in (rows, passes, ratio, demand, capacity))
    utilisation = np.where(passes, ratio.clip(0, 1), ratio.clip(1 + ROUNDING, HIGHEST))
    return Verdicts(rows, utilisation + 0.0, demand, capacity, boundless)
