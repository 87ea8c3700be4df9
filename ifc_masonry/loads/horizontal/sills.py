"""What the sills that are drawn as walls of their own do for the pier between them."""

import numpy as np

from ifc_masonry.loads.gravity.loaded_members import Gravity, LoadedMember
from ifc_masonry.loads.horizontal.bending import Ends, even_pressure
from ifc_masonry.loads.parts import BARE_WEIGHT
from ifc_masonry.structure.pieces import GAP, Panel


def foot_share(loaded: LoadedMember, ends: Ends, gravity: Gravity) -> float:
    """The share of the wind's moment at the floor that a pier takes. The sills beside it take the rest.

    In one wall with openings the section at the floor runs through pier and sills, which so have one
    eccentricity and share the moment by their weights. The pier keeps at least what it has at sill level.
    """
    member = loaded.member
    sills = [
        joint.other
        for joint in member.panel.joints
        if joint.start - GAP <= member.end
        and joint.end + GAP >= member.start
        and _is_sill(joint.other, loaded, gravity)
    ]
    if not sills:
        return 1.0
    own = float(loaded.loadings[0].force[:, BARE_WEIGHT].sum())
    beside = sum(float(gravity.takedown.paths.weights[sill][BARE_WEIGHT]) for sill in sills) / 2
    levels = np.array([0.0, min(sill.high for sill in sills) - member.restraint.foot])
    at_foot, at_sill = even_pressure(ends, member.height, levels)[0].tolist()
    return max(own / (own + beside), float(at_sill / at_foot))


def _is_sill(other: Panel, pier: LoadedMember, gravity: Gravity) -> bool:
    """Whether a wall is of the pier's masonry, stands on its floor, and has handed it its wind."""
    panel, exposures = pier.member.panel, [gravity.members[one].exposure for one in gravity.members_of[other]]
    return (
        any(exposure.between_piers and not exposure.width for exposure in exposures)
        and other.low < pier.member.restraint.foot + GAP < other.high
        and other.thickness > panel.thickness - 0.02
        and other.description.leaf.family == panel.description.leaf.family == "masonry"
    )
