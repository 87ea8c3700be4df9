"""What a model leaves open: a question, and the ways in which the drawing can be read."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from ifc_masonry.text.messages import Message


class Topic(StrEnum):
    """The kinds of question. All computed questions of one kind take their second reading together."""

    FLOOR_SUPPORT = "floor_support"
    SLIGHT_SUPPORT = "slight_support"
    SPAN = "span"
    LOAD_PATH = "load_path"
    MISSING_FLOOR = "missing_floor"
    MAKE_UP = "make_up"
    OPENING = "opening"
    OUTDOORS = "outdoors"
    THRUST = "thrust"
    WEIGHT = "weight"
    BAR_AXES = "bar_axes"


class Reading(NamedTuple):
    """One way to read the model. `answer` is the value of the question's setting that says so, if any."""

    text: Message
    answer: str | None = None


@dataclass(frozen=True, slots=True)
class Question:
    """A choice that the model leaves. Equal questions are asked once, so the text names no element."""

    topic: Topic
    text: Message
    readings: tuple[Reading, Reading]
    """The likelier first."""
    setting: str | None
    """The property or setting that answers it; None where only a change to the model does."""
