"""Finds the members that two readings of a model load differently."""

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.loads.gravity.loaded_members import Gravity, LoadedMember
from ifc_masonry.loads.horizontal.lateral import Horizontal, Lateral
from ifc_masonry.members.piers import Member

_NOISE = 1e-3
"""A change of less than this share of a member's force moves no printed utilisation."""


def differing(
    gravity: Gravity, horizontal: Horizontal, other: Gravity, other_horizontal: Horizontal
) -> set[Member]:
    return {
        member
        for member, loaded in gravity.members.items()
        if _conditions(loaded, horizontal[member])
        != _conditions(other.members[member], other_horizontal[member])
        or _moved(
            _forces(loaded, horizontal[member]),
            _forces(other.members[member], other_horizontal[member]),
            loaded,
        )
    }


def _conditions(loaded: LoadedMember, lateral: Lateral) -> object:
    return (
        (loaded.role, loaded.exposure, loaded.doubts, loaded.turned),
        (lateral.support, lateral.moment_frame, lateral.reasons),
    )


def _forces(loaded: LoadedMember, lateral: Lateral) -> Floats:
    """All its forces in a row. A moment out of its plane counts as a force at a tenth of its thickness."""
    per_moment = 10 / loaded.member.panel.thickness
    arrays = [own for one in loaded.loadings for own in (one.force, one.moment * per_moment, one.turning)]
    weights = np.array([[1], [per_moment], [10 / loaded.member.width], [1], [1]])
    arrays += [own * weights for own in (lateral.wind, lateral.earth) if own is not None]
    arrays += [own * per_moment for own in (lateral.sway, lateral.thrust) if own is not None]
    return np.concatenate(arrays, axis=None)


def _moved(forces: Floats, others: Floats, loaded: LoadedMember) -> bool:
    return len(forces) != len(others) or bool(
        np.abs(forces - others).max() > _NOISE * loaded.loadings[0].total
    )
