"""The questions of what is outdoors, and of whether a floor is missing from the file."""

from typing import NamedTuple

from ifc_masonry.loads.readings import Readings
from ifc_masonry.members.exposure import Exposure, Outlook
from ifc_masonry.members.piers import Member
from ifc_masonry.members.views import STOREY_HIGH
from ifc_masonry.model.questions import Question, Reading, Topic
from ifc_masonry.text.messages import msg

_SETTING = "Masonry_Member.Outdoors"

_ANY_FACE = Question(
    topic=Topic.OUTDOORS,
    text=msg(
        "Are these outdoors? They stand under cover, and the model does not show "
        "whether the weather reaches them."
    ),
    readings=(
        Reading(msg("they are indoors"), "no"),
        Reading(msg("they have a face outdoors"), "one_side"),
    ),
    setting=_SETTING,
)
_OTHER_FACE = Question(
    topic=Topic.OUTDOORS,
    text=msg("Is there a room behind these? The model does not show whether that space is glazed or open."),
    readings=(
        Reading(msg("they are part of a closed facade"), "one_side"),
        Reading(msg("they stand in the open"), "both_sides"),
    ),
    setting=_SETTING,
)
_NO_FLOOR = Question(
    topic=Topic.MISSING_FLOOR,
    text=msg("Is the floor over these left out of the file? They close rooms that have nothing over them."),
    readings=(
        Reading(msg("a floor that is not in the file covers and holds them"), "pinned"),
        Reading(msg("they stand free under the sky"), "free"),
    ),
    setting="Masonry_Member.Support",
)


class Surroundings(NamedTuple):
    """A member's exposure under the readings of one takedown."""

    exposure: Exposure
    under_absent_floor: bool = False
    """A floor that is not in the file holds its top."""


def read_surroundings(member: Member, outlook: Outlook, readings: Readings) -> Surroundings:
    """Chooses among a member's exposures, and raises the questions that the choice rests on."""
    panel = member.panel
    if not panel.mineral:  # it gets no verdict
        return Surroundings(outlook.enclosed)
    if outlook.unroofed:
        stated = panel.description.get("support")
        if stated == "free" if stated else readings.second(_NO_FLOOR, panel.element):
            return Surroundings(outlook.unroofed)
    question = _OTHER_FACE if outlook.enclosed.outdoors else _ANY_FACE
    unglazed = outlook.unglazed != outlook.enclosed and readings.second(question, panel.element)
    return Surroundings(
        exposure=outlook.unglazed if unglazed else outlook.enclosed,
        under_absent_floor=bool(outlook.unroofed) and member.height >= STOREY_HIGH,
    )
