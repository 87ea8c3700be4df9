"""The shape of the JSON files. Their published schemas are made from these classes.

Keys may be added; none is ever renamed or removed while `format` stays 1.
"""

from typing import Literal

from pydantic import BaseModel, ConfigDict

from ifc_masonry.model.links import Alignment
from ifc_masonry.model.status import Status

FORMAT: Literal[1] = 1


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, use_attribute_docstrings=True, defer_build=True)


class Check(Record):
    """The worst case of one check."""

    id: str
    """Starts with its family, in every edition: compression, slenderness, shear and so on."""
    title: str
    clause: str
    demand: float | None
    capacity: float | None
    """Null where it is not a finite number."""
    unit: str
    utilisation: float
    """Above 1 exactly when its condition is not met."""
    status: Status
    """Incomplete where the condition is not met, but the member waits for the answer to a question."""
    place: str
    combination: str | None
    condition: bool = False
    """A plain condition, which is only met or not: its utilisation is 0 or 1.01."""


class LoadSource(Record):
    """What one storey sends to the member's foot."""

    storey: str
    walls_kn: float
    floors_kn: float
    live_kn: float
    snow_kn: float
    area_m2: float


class Loads(Record):
    """From the takedown: unfactored, unreduced, at the foot. Snow counts as live."""

    permanent_kn: float
    live_kn: float
    sources: list[LoadSource]


class Fix(Record):
    """A change under which the member was checked again and passed."""

    text: str
    utilisation: float
    properties: dict[str, str]
    """Values by Set.Property; empty where the geometry has to change."""


class Member(Record):
    mark: str
    """Unique in this result."""
    kind: str
    role: str
    support: str
    storey: str
    status: Status
    utilisation: float | None
    width_mm: int
    thickness_mm: int
    height_mm: int
    reasons: list[str]
    loads: Loads | None
    """Null under stated forces."""
    checks: list[Check]
    """Worst first."""
    fixes: list[Fix]
    readings: list[str] = []
    """The second readings of questions that its figures and loads are for; empty for the first readings."""


class Requirement(Record):
    """Something that the drawings must show, because the model does not say."""

    clause: str
    text: str


class Element(Record):
    global_id: str
    """As in the model, where it may be repeated."""
    name: str
    ifc_class: str
    storey: str
    material: str
    status: Status
    utilisation: float | None
    reasons: list[str]
    members: list[Member]
    """By level, then along the element's local X."""
    notes: list[str]
    requirements: list[Requirement]
    assumptions: list[str]


class Balance(Record):
    applied_kn: float
    grounded_kn: float
    unresolved_kn: float


class LoadBalance(Record):
    permanent: Balance
    live: Balance


class Cause(Record):
    """One reason, with the number of elements that have it."""

    status: Status
    text: str
    supply: str | None
    """The property or setting that cures it."""
    elements: int


class NamedElement(Record):
    global_id: str
    name: str
    ifc_class: str
    storey: str
    link: str | None
    """The linked file that it is in; null for the main file."""


class Reading(Record):
    """One way to read the model."""

    text: str
    answer: str | None
    """The value of the question's setting that says so."""


class Outcome(Record):
    status: Status
    utilisation: float | None


class WaitingMember(Record):
    """A member that has no verdict until a question is answered."""

    mark: str | None
    """Null for an element that has no member."""
    storey: str
    global_id: str
    name: str
    """Of its element."""
    readings: list[Outcome]
    """Under each of the question's readings; empty where one cannot be computed."""


class Question(Record):
    """A choice that the model leaves open."""

    topic: str
    text: str
    needs_answer: bool
    """Whether any member waits for it. If not, it is among the assumptions too."""
    elements: list[NamedElement]
    """What it is about. The answer goes on these."""
    readings: list[Reading]
    """The likelier first."""
    setting: str | None
    """The property or setting that answers it; null where only a change to the model does."""
    settings_key: str | None
    """That property's key in an [[elements]] entry of the settings."""
    conditions: dict[str, list[str]]
    """The conditions of such an entry that pick these elements and no others."""
    members: list[WaitingMember]
    """Those that wait for the answer, the most heavily used first."""


class LeftOut(Record):
    """The elements that were neither checked nor weighed for one reason."""

    reason: str
    classes: dict[str, int]
    """The number of elements of each IFC class."""
    elements: list[NamedElement]
    """All of them if they could matter; empty for furniture and the like."""


class Link(Record):
    """A further file of the building, whose elements weigh and carry but are not checked."""

    model: str
    sha256: str
    alignment: Alignment | None
    """What brought it into the main file's coordinates; null if it was left out."""
    elements: int
    """How many it adds."""
    repeated: int
    """How many more it has that are counted in another file."""


class Result(Record):
    """The result for one model."""

    format: Literal[1]
    norm: str
    model: str
    sha256: str
    version: str
    """Of the program."""
    lang: str
    """Of the texts. Keys, ids, statuses and units are the same in every language."""
    status: Status
    counts: dict[Status, int]
    """Of elements."""
    limits: list[str]
    """What this run did not check."""
    causes: list[Cause]
    notes: list[str]
    storeys: list[str]
    """From the bottom up."""
    elements: list[Element]
    load_balance: LoadBalance
    loads: list[str]
    """The loads and factors that were applied."""
    assumptions: list[str]
    """Every default that was used."""
    questions: list[Question] = []
    """Each once; first those that need an answer."""
    links: list[Link] = []
    left_out: list[LeftOut] = []


class Entry(Record):
    path: str
    """As it was given in the command."""
    result: Result | None
    error: str | None


class Batch(Record):
    """The results for several models."""

    format: Literal[1]
    models: list[Entry]


class Verdict(Record):
    status: Status
    utilisation: float | None
    check: str | None
    """The id of the governing check."""
    clause: str | None
    reasons: list[str]


class ComparedElement(Record):
    global_id: str
    name: str
    storey: str
    editions: dict[str, Verdict]


class ComparedEdition(Record):
    status: Status
    counts: dict[Status, int]
    limits: list[str]


class Comparison(Record):
    """One model under several editions, keyed by their ids."""

    format: Literal[1]
    model: str
    sha256: str
    editions: dict[str, ComparedEdition]
    elements: list[ComparedElement]
    links: list[Link] = []
