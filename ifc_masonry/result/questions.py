"""The questions that a model leaves open, with what each does to the verdicts."""

from dataclasses import dataclass

from ifc_masonry.model.questions import Question
from ifc_masonry.model.status import Status


@dataclass(frozen=True, slots=True)
class NamedElement:
    """An element of the model, which need not be one that is checked."""

    id: int
    global_id: str
    name: str
    ifc_class: str
    storey: str
    link: str = ""
    """The name of the linked file that it is in; empty for the main file."""


@dataclass(frozen=True, slots=True)
class Undecided:
    """A member whose verdict waits for an answer. An element with no member has an empty `mark`."""

    element: NamedElement
    mark: str
    storey: str
    statuses: tuple[Status, ...] = ()
    """Its status under each reading; empty where a reading cannot be computed."""
    utilisations: tuple[float | None, ...] = ()
    """Its utilisation under each reading, likewise."""


@dataclass(frozen=True, slots=True)
class OpenQuestion:
    """A question of this model. With no `undecided` members it changes no verdict, and is an assumption."""

    question: Question
    elements: tuple[NamedElement, ...]
    """The elements that it is about, on which its setting goes."""
    undecided: tuple[Undecided, ...]
    conditions: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """The keys and patterns of an `[[elements]]` entry that picks these elements and no others."""
