"""Earth pressure and surcharge on basement walls."""

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.inputs.settings.load_settings import LoadSettings
from ifc_masonry.loads.gravity.loaded_members import LoadedMember
from ifc_masonry.loads.horizontal.bending import sloping_pressure
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.text.messages import msg

_KERB = 0.3
"""Less soil than this is not worth a load case."""


def buried_depth(loaded: LoadedMember, ground: float) -> float:
    """The depth of a member's foot, if it has soil on one side and a room on the other; otherwise 0."""
    depth = ground - loaded.member.restraint.foot
    return depth if could_retain(loaded) and depth > _KERB else 0.0


def could_retain(loaded: LoadedMember) -> bool:
    panel = loaded.member.panel
    return bool(panel.leg) and not panel.facing and sum(loaded.exposure.faces) == 1


def missing_soil(settings: LoadSettings) -> list[Reason]:
    return [
        Reason(Status.INCOMPLETE, msg("A property of the soil is not given."), f"soil.{key}")
        for key in ("unit_weight", "friction_angle")
        if getattr(settings.soil, key) is None
    ]


def design_pressures(settings: LoadSettings, depths: Floats) -> Floats:
    """The design active pressure in Pa, at depths below the ground."""
    soil, norm = settings.soil, settings.load_norm.soil
    surcharge = norm.surcharge if soil.surcharge is None else soil.surcharge
    vertical = norm.surcharge_factor * surcharge + norm.factor * (soil.unit_weight or 0.0) * depths
    pressures: Floats = vertical * np.tan(np.pi / 4 - (soil.friction_angle or 0.0) / 2) ** 2
    return pressures


def earth_forces(
    loaded: LoadedMember, depth: float, settings: LoadSettings, levels: Floats, free: bool
) -> Floats:
    """The moment (N·m) and the shear (N) from the soil, by force and level."""
    member = loaded.member
    loaded_height = min(depth, member.height)
    at_top, at_foot = design_pressures(settings, np.array([depth - loaded_height, depth]))
    forces = np.array(sloping_pressure(free, member.height, loaded_height, at_top, at_foot, levels))
    return forces * (member.zone[1] - member.zone[0]) * (1 if loaded.exposure.faces[0] else -1)
