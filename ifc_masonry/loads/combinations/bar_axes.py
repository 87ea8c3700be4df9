"""Which of a table's My and Mz is out of a member's plane, where the element does not say."""

from ifc_masonry.loads.readings import Readings
from ifc_masonry.model.questions import Question, Reading, Topic
from ifc_masonry.structure.pieces import Panel
from ifc_masonry.text.messages import msg

_WHICH = Question(
    topic=Topic.BAR_AXES,
    text=msg("Which moment of the table of forces bends these elements out of their plane?"),
    readings=(Reading(msg("My is out of plane"), "My"), Reading(msg("Mz is out of plane"), "Mz")),
    setting="Masonry_Member.OutOfPlaneMoment",
)


def are_turned(panel: Panel, readings: Readings) -> bool:
    """Whether the open forces of a panel and its pilasters are read with Mz out of plane."""
    turned = False
    for piece in (panel, *panel.columns):
        if any(one.bar_axes and one != one.turned() for one in piece.description.forces):
            turned = readings.second(_WHICH, piece.element)
    return turned
