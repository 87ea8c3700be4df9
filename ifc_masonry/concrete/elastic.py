"""Sections in service: before they crack, and at a crack."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ifc_masonry.concrete.deformation import Problem, strain_planes
from ifc_masonry.concrete.diagrams import Concrete, Steel
from ifc_masonry.concrete.reinforced_section import ConcreteSection
from ifc_masonry.concrete.stresses import moments_beyond
from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.language.functions import Objects


class Uncracked(NamedTuple):
    """The whole section in each row, in SI, with its bars weighted by the ratio of the moduli."""

    area: Floats
    moment: Floats
    """The resultant about that section's centroid."""
    modulus: Floats
    """That moment over the largest tensile stress that it causes."""


class Cracked(NamedTuple):
    """The bars at a crack in each row: their stress in Pa and their area in m²."""

    stress: Floats
    """The stress in the most stretched bar; 0 if none is stretched."""
    steel: Floats
    """The area of the bars in the more stretched half of the section."""


def uncracked_state(sections: Objects[ConcreteSection], ratio: Floats, forces: Floats) -> Uncracked:
    count = len(sections)
    state = Uncracked(area=np.empty(count), moment=np.empty(count), modulus=np.empty(count))
    for section, rows in sections.groups():
        if not len(rows):
            continue
        concrete, steel = _area_moments(section)
        moments = concrete + ratio[rows, None, None] * steel
        area, first = moments[:, 0, 0], moments[:, 0, 1:]
        centroid = first / area[:, None]
        inertia = moments[:, 1:, 1:] - first[:, :, None] * centroid[:, None]
        bending = forces[1:, rows].T - forces[0, rows, None] * centroid
        size = np.hypot(*bending.T)
        # With no moment the modulus is that for bending through the thickness.
        direction = np.where(size[:, None] > 0, bending / np.where(size > 0, size, 1)[:, None], [0, 1])
        slope = np.linalg.solve(inertia, direction[..., None])[..., 0]
        tension = (slope * centroid).sum(axis=1) - (slope @ section.corners.T).min(axis=1)
        state.area[rows], state.moment[rows], state.modulus[rows] = area, size, 1 / tension
    return state


def cracked_state(sections: Objects[ConcreteSection], ratio: Floats, forces: Floats) -> Cracked:
    """The state at a crack under `forces` (3, rows): both materials elastic, and no concrete in tension."""
    ratios, index = np.unique(ratio, return_inverse=True)
    # Any stress fits within these straight diagrams, on which a strain of 1 is `scale` in the bars.
    scale = 1e15
    concrete = Objects([Concrete(((0, 0), (1, scale / r)), 1, 1) for r in ratios], index)
    steel = Objects([Steel(((-1, -scale), (0, 0), (1, scale)), 1)], np.zeros_like(index))
    planes = np.zeros_like(forces)
    loaded = np.flatnonzero(forces.any(axis=0))
    planes[:, loaded] = strain_planes(Problem(sections, concrete, steel, forces).take(loaded))
    state = Cracked(stress=np.empty(len(sections)), steel=np.empty(len(sections)))
    for section, rows in sections.groups():
        bending = section.points @ planes[1:, rows]
        state.stress[rows] = np.maximum(-(planes[0, rows] + bending).min(axis=0), 0) * scale
        # A bar on the dividing line counts half.
        side = np.sign(np.where(np.abs(bending) > 1e-4 * np.abs(planes[0, rows]), bending, 0))
        state.steel[rows] = section.areas @ (1 - side) / 2
    return state


@lru_cache(maxsize=4096)
def _area_moments(section: ConcreteSection) -> tuple[Floats, Floats]:
    """The integrals of (1, x, y) times (1, x, y) over the concrete, and over the bars."""
    edges, _, units = section.scaled
    scaled = moments_beyond(edges[:, :, None], np.ones((1, 1)), np.zeros(1), np.zeros(1))[:, :, 0, 0]
    reach = units / units[0]
    bars = np.column_stack([np.ones(len(section.areas)), section.points])
    return scaled * np.outer(reach, reach) * reach.prod(), (bars.T * section.areas) @ bars
