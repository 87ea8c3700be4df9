"""Keeps a slab in equilibrium where it reaches out beyond its columns."""

import numpy as np

from ifc_masonry.geometry.arrays import Floats

_LEVER = 0.3
"""Supports that spread less than this across a direction cannot resist a moment by pushing and pulling."""


def resist(moment: Floats, points: Floats, areas: Floats) -> tuple[Floats, Floats]:
    """The change in each reaction under a moment, and the moment that is left to bend the supports.

    Moments are by plan axis and part. The slab is rigid, on springs as stiff as the areas that they carry.
    """
    arms = points - np.average(points, axis=0, weights=areas)
    inertias, axes = np.linalg.eigh((arms * areas[:, None]).T @ arms)
    forces, left = np.zeros((len(points), moment.shape[1])), np.zeros_like(moment)
    for inertia, axis in zip(inertias, axes.T, strict=True):
        if inertia > _LEVER**2 * areas.sum():
            forces += np.outer(areas * (arms @ axis) / inertia, axis @ moment)
        else:
            left += np.outer(axis, axis @ moment)
    return forces, left
