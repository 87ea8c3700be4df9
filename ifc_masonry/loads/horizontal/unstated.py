"""The members that wind or soil would govern, where the settings give none."""

import re

from ifc_masonry.loads.gravity.loaded_members import LoadedMember
from ifc_masonry.loads.horizontal.earth import could_retain
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.structure.whole import Structure
from ifc_masonry.text.messages import msg
from ifc_masonry.text.spelling import fold

NO_WIND = Reason(
    Status.INCOMPLETE,
    msg('Wind governs a gable or what stands free outdoors, and none is given. For none, give "0 kPa".'),
    "wind.pressure",
)
NO_SOIL = Reason(
    Status.INCOMPLETE,
    msg(
        "Soil presses on an outer basement wall, and no ground level is given. "
        "For no soil, give a level at the wall's foot."
    ),
    "soil.level",
)
_LOWEST_BASEMENT = 1.8
"""A lower wall, in metres, is a foundation with fill on both sides."""
_GABLE_RISE = 1.0
_BASEMENT = re.compile(fold(r"п[оі]двал|п[оі]дземн|basement|cellar|keller|untergescho|kelder|souterrain"))
_OVER = re.compile(fold(r"\b(над|перекрыт|перекрит|over|above|top of|t\.?o\.? |über|boven)|decke|\bdek\b"))
"""A level may be named after the storey beneath it."""


def needs_soil(loaded: LoadedMember, buried: bool, structure: Structure) -> bool:
    """Whether a member is an outer basement wall, by its level or, wherever the zero is, by its storey."""
    member = loaded.member
    if member.height < _LOWEST_BASEMENT or not could_retain(loaded):
        return False
    storey = structure.storeys[structure.storey_at(*member.levels)]
    name, is_on_it = fold(storey.name), abs(member.levels[0] - storey.level) < _LOWEST_BASEMENT / 2
    return buried or bool(is_on_it and _BASEMENT.search(name) and not _OVER.search(name))


def needs_wind(loaded: LoadedMember, ground: float) -> bool:
    """Whether a member is a fence, a parapet, a gable or the like, and more than a kerb."""
    member, panel, exposure = loaded.member, loaded.member.panel, loaded.exposure
    standing = member.restraint.top - max(member.restraint.foot, ground)
    if not exposure.outdoors or not exposure.width or standing <= panel.thickness:
        return False
    in_the_open = all(exposure.faces)
    if exposure.between_piers and not in_the_open:
        return False
    if loaded.support == "free" or (in_the_open and not any(panel.covered[member.cells])):
        return True
    tops = [top for top, void in zip(panel.ceiling, panel.void, strict=True) if not void]
    return bool(tops) and max(tops) - min(tops) > _GABLE_RISE and not any(slab.flat for slab in panel.slabs)
