"""Whether the outer leaf of a layered wall weighs on its bearing leaf, or stands on the foundation."""

from ifc_masonry.loads.readings import Readings
from ifc_masonry.model.questions import Question, Reading, Topic
from ifc_masonry.structure.pieces import Panel
from ifc_masonry.text.messages import msg

_THINNEST_LEAF = 0.08
_JOINT = 0.025
"""Leaves this close, in metres, are laid against each other."""

_CARRIED = Question(
    topic=Topic.MAKE_UP,
    text=msg("Does the outer leaf of these walls rest on the bearing leaf, or stand on the foundation?"),
    readings=(
        Reading(msg("it rests on the bearing leaf or on the floors"), "true"),
        Reading(msg("it stands on the foundation"), "false"),
    ),
    setting="Masonry_Member.FacingCarried",
)


def standing_leaves(panel: Panel, readings: Readings) -> list[int]:
    """The indices of a wall's layers that carry their own weight to the ground under these readings."""
    description = panel.description
    layers, bearing = description.layers, description.bearing
    if (
        not layers[1:]
        or not panel.leg
        or description.forces
        or description.get("leaf_ties") in ("rigid", "diaphragms")
    ):
        return []
    widths = [layer.thickness or 0.0 for layer in layers]
    leaves = [
        index
        for index, layer in enumerate(layers)
        if layer.family == "masonry"
        and widths[index] >= _THINNEST_LEAF
        and sum(widths[min(index, bearing) + 1 : max(index, bearing)]) > _JOINT
    ]
    if not leaves or (carried := description.get("facing_carried")):
        return []
    # Every piece of the wall is named, so that the answer goes on all of them.
    return leaves if carried is False or max(readings.second(_CARRIED, one) for one in panel.elements) else []
