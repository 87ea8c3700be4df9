"""Verdicts, and the reasons for anything short of a pass."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from ifc_masonry.model.questions import Question
from ifc_masonry.text.messages import Message


class Status(StrEnum):
    """A verdict. They are in order of precedence: the first that any part has is the whole's."""

    FAIL = "fail"
    INCOMPLETE = "incomplete"
    OUT_OF_SCOPE = "out_of_scope"
    PASS = "pass"
    SKIPPED = "skipped"


_RANKS = {status: rank for rank, status in enumerate(Status)}


def worst(statuses: Iterable[Status]) -> Status:
    """The status of a whole. With no parts nothing was checked, and that is never a pass."""
    return min(statuses, key=_RANKS.__getitem__, default=Status.INCOMPLETE)


@dataclass(frozen=True, slots=True)
class Reason:
    """Why something is not a pass. Equal reasons are one cause, so leave the element's own name out."""

    status: Status
    message: Message
    supply: str | None = None
    """Where the cure goes: a property (`Masonry_Material.UnitGrade`) or a setting (`floors.live`)."""
    question: Question | None = None
    """The open question that holds the verdict back, if that is the reason."""


def ask(question: Question) -> Reason:
    """The reason why a member that a question reaches has no verdict until it is answered."""
    return Reason(Status.INCOMPLETE, question.text, question.setting, question)
