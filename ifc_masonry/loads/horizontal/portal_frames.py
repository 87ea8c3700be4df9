"""The elastic scheme: posts fixed at the foot and pinned to a rigid floor."""

import numpy as np

from ifc_masonry.geometry.arrays import Floats


def top_forces(stiffness: Floats, propped: Floats, at_floor: Floats | float) -> Floats:
    """The force that the floor puts on each post.

    `propped` is what each would put on a floor that could not move; the first axis counts the posts.
    """
    shares = (stiffness / stiffness.sum()).reshape(-1, *[1] * (propped.ndim - 1))
    forces: Floats = shares * (propped.sum(axis=0) + at_floor) - propped
    return forces


def post_stiffness(modulus: Floats, inertia: Floats, height: Floats) -> Floats:
    return 3 * modulus * inertia / height**3


def propped_by_pressure(line_load: Floats, height: Floats) -> Floats:
    """The force on a prop at the top of a post, in N, from an even load in N/m."""
    return 3 / 8 * line_load * height


def propped_by_moment(top_moment: Floats, height: Floats) -> Floats:
    """The force on a prop at the top of a post, in N, from a moment there in N·m."""
    return np.asarray(3 / 2 * top_moment / height)
