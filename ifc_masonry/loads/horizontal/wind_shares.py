"""How the wind on a storey is shared among the walls that brace it."""

import numpy as np

from ifc_masonry.geometry.arrays import Floats, Ints
from ifc_masonry.inputs.settings.load_norm import BracingFactors

_ONE_LINE = 0.35
_MINOR = 0.05
"""A line with less of the stiffest one's stiffness has no stretch of facade of its own."""


def flexibility(
    height: float, area: float, inertia: float, shear_factor: float, rule: BracingFactors
) -> float:
    """A cantilever's relative deflection, for one modulus. A shear factor of 0 leaves shear out."""
    return rule.bending * height**2 / inertia + rule.shear * shear_factor / area


def lines_of(positions: Floats) -> Ints:
    """For each wall's position across the wind, the number of the line that it stands on."""
    ordered = np.sort(positions)
    lines: Ints = ordered[1:][ordered[1:] - ordered[:-1] > _ONE_LINE].searchsorted(positions, side="right")
    return lines


def shares(stiffness: Floats, positions: Floats, facade: tuple[float, float], by_stiffness: float) -> Floats:
    """Each wall's share of the wind: part by stiffness, and the rest by the facade next to its line."""
    lines = lines_of(positions)
    line_stiffness = np.bincount(lines, stiffness)
    stations = np.bincount(lines, stiffness * positions) / line_stiffness
    main = line_stiffness >= (_MINOR * line_stiffness.max() if by_stiffness > 0.5 else 0)
    limits = np.concatenate([[facade[0]], (stations[main][:-1] + stations[main][1:]) / 2, [facade[1]]])
    tributary = np.zeros(len(stations))
    tributary[main] = np.diff(limits.clip(*facade)) / (facade[1] - facade[0])
    within = stiffness / line_stiffness[lines]
    shared: Floats = (
        by_stiffness * stiffness / stiffness.sum() + (1 - by_stiffness) * tributary[lines] * within
    )
    return shared


def twist(stiffness: Floats, positions: Floats, facade: tuple[float, float], crosswise: float) -> Floats:
    """What a rigid floor's turning adds to each wall's share. It is never counted on to relieve one."""
    centre = positions @ stiffness / stiffness.sum()
    arms, offset = positions - centre, (facade[0] + facade[1]) / 2 - centre
    resistance = float(stiffness @ arms**2) + crosswise
    added: Floats = np.maximum(stiffness * arms * offset / resistance, 0) if resistance > 0 else arms * 0
    return added
