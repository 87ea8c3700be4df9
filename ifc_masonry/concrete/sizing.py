"""The steel that a section would need, where none is given."""

from dataclasses import dataclass, replace
from functools import lru_cache
from math import pi

import numpy as np

from ifc_masonry.concrete.deformation import Problem, load_factors
from ifc_masonry.concrete.diagrams import Steel
from ifc_masonry.concrete.layout import lay_out
from ifc_masonry.concrete.measures import plane
from ifc_masonry.concrete.notation import Notation
from ifc_masonry.concrete.reinforced_section import ConcreteSection
from ifc_masonry.geometry.arrays import Bools, Floats, Ints
from ifc_masonry.language.functions import Objects

# The shares of the section that are tried, 4 % apart. More than the last cannot be built.
RATIOS = np.geomspace(0.0007, 0.1, 128)
_TRIAL_PITCH = 0.3


@dataclass(frozen=True)
class Buckling:
    """The growth of the moments (x or y, rows): 1 / (1 - force / (critical + gain · the bars' inertia))."""

    force: Floats
    critical: Floats
    gain: Floats


@lru_cache(maxsize=4096)
def trial_section(bare: ConcreteSection, diameter: float, cover: float, wall: bool) -> ConcreteSection:
    """The section with bars where those of that diameter would lie, but together as large as the concrete."""
    shape = bare.shape
    pitch = (
        max(_TRIAL_PITCH, shape.extent.max() / 8) if wall or shape.rectangular else shape.outline.length / 12
    )
    laid = lay_out(
        shape.outline, Notation(diameters=(diameter,), counted=False, pitch=pitch, steel=""), cover, wall
    )
    points = laid.as_laid.points if laid else np.zeros((1, 2))
    return ConcreteSection(shape, points, np.full(len(points), (4 / pi * shape.area / len(points)) ** 0.5))


def needed_ratio(trial: Problem, least: Floats, buckling: Buckling) -> Floats:
    """The smallest of `RATIOS`, or `least`, with which each row holds; infinite if none does."""
    each = [[plane(section, axis).steel_inertia for section in trial.sections.items] for axis in (0, 1)]
    inertia = np.array(each)[:, trial.sections.index]

    def holds(rows: Ints, step: Ints) -> Bools:
        part = trial.take(rows)
        critical = buckling.critical[:, rows] + buckling.gain[rows] * inertia[:, rows] * RATIOS[step]
        left = 1 - buckling.force[:, rows] / critical
        stable = (left > 0).all(axis=0)
        forces = part.forces / np.vstack([np.ones(len(rows)), np.where(stable, left, 1)])
        # Less steel is the same as weaker steel.
        pairs, index = np.unique(part.steel.index * len(RATIOS) + step, return_inverse=True)
        steels = [_weakened(part.steel.items[p // len(RATIOS)], RATIOS[p % len(RATIOS)]) for p in pairs]
        factors = load_factors(replace(part, steel=Objects(steels, index), forces=forces))
        return np.asarray(stable & (factors >= 1))

    # Most sections hold with the least steel, so that is tried first.
    low = (np.searchsorted(RATIOS, least, side="right") - 1).clip(0)
    high = np.where(holds(np.arange(len(least)), low), low, len(RATIOS))
    while len(rows := np.flatnonzero(high - low > 1)):
        middle = (low[rows] + high[rows]) // 2
        good = holds(rows, middle)
        high[rows[good]], low[rows[~good]] = middle[good], middle[~good]
    return np.asarray(np.maximum(np.append(RATIOS, np.inf)[high], least))


def _weakened(steel: Steel, factor: float) -> Steel:
    return replace(steel, points=tuple((strain, stress * factor) for strain, stress in steel.points))
