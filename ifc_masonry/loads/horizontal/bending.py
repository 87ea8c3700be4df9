"""Moments and shears along a member under pressure on its face.

Pressure acts toward the left face. A positive moment moves the axial force that way too, so a sag is
negative.
"""

from typing import Literal

import numpy as np

from ifc_masonry.geometry.arrays import Floats

Ends = Literal["fixed", "propped", "pinned", "free"]
"""Fixed at both ends; fixed at the foot and pinned at the top; pinned at both; or a cantilever."""


def even_pressure(ends: Ends, height: float, levels: Floats) -> tuple[Floats, Floats]:
    """The moment and the shear at `levels` above the foot, under 1 N on each metre of height."""
    foot_moment, foot_shear = {
        "fixed": (1 / 12, 1 / 2),
        "propped": (1 / 8, 5 / 8),
        "pinned": (0.0, 1 / 2),
        "free": (1 / 2, 1.0),
    }[ends]
    moment = foot_moment * height**2 - foot_shear * height * levels + levels**2 / 2
    return np.where(np.abs(moment) < 1e-9, 0.0, moment), foot_shear * height - levels


def sloping_pressure(
    free: bool, height: float, depth: float, at_top: float, at_foot: float, levels: Floats
) -> tuple[Floats, Floats]:
    """The moment and the shear at `levels`, under a linear load from `depth` above the foot down to it."""

    def above(level: Floats) -> tuple[Floats, Floats]:
        length = np.maximum(depth - level, 0.0)
        here = at_top + (at_foot - at_top) * length / depth
        return length**2 * (2 * at_top + here) / 6, length * (at_top + here) / 2

    moment, shear = above(levels)
    reaction = 0.0 if free else float(above(np.zeros(1))[0][0]) / height
    moment = moment - reaction * (height - levels)
    return np.where(np.abs(moment) < 1e-6, 0.0, moment), shear - reaction
