"""The result for members, elements and the whole model."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from ifc_masonry.model.description import Layer
from ifc_masonry.model.links import Link
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.result.checks import Check, Fix, Point, Requirement
from ifc_masonry.result.left_out import LeftOut
from ifc_masonry.result.questions import OpenQuestion
from ifc_masonry.text.messages import Message


@dataclass(frozen=True, slots=True)
class LoadSource:
    """What one storey sends to a member's foot, unfactored and unreduced: forces in N, floor area in m²."""

    storey: str
    walls: float
    """The weight of walls, columns and beams."""
    floors: float
    """The weight of slabs, roofs and stairs with their finishes."""
    live: float
    snow: float
    area: float


@dataclass(frozen=True, slots=True)
class MemberLoads:
    """The takedown's loads at a member's foot, in N, unfactored and unreduced. Snow counts as live."""

    permanent: float
    live: float
    sources: tuple[LoadSource, ...]


@dataclass(frozen=True, slots=True)
class MemberResult:
    """The verdict on one pier, wall or column, with its checks and its sizes in metres."""

    mark: str
    """A short label, unique in the result, for plans and tables."""
    kind: str
    """`pier`, `wall` or `column`."""
    role: str
    support: str
    storey: str
    width: float
    thickness: float
    height: float
    plan: tuple[Point, ...]
    """Its section in world X and Y."""
    levels: tuple[float, float]
    """World Z of its foot and top."""
    span: tuple[float, float]
    """Where it starts and ends along the element's `elevation`."""
    status: Status
    utilisation: float | None
    checks: tuple[Check, ...]
    """The checks that ran, the worst first."""
    reasons: tuple[Reason, ...] = ()
    loads: MemberLoads | None = None
    """The takedown's loads; None under stated forces."""
    fixes: Sequence[Fix] = field(default=(), compare=False, repr=False)
    """The changes that make it pass, properties before geometry. They are searched for when first read."""
    concrete: bool = False
    readings: tuple[Message, ...] = ()
    """The second readings that its figures are for, where these are worse than the first."""


@dataclass(frozen=True, slots=True)
class ElementResult:
    """The verdict on one IFC wall or column, which is the worst of its members' and its own reasons'."""

    id: int
    global_id: str
    name: str
    ifc_class: str
    storey: str
    material: str
    status: Status
    utilisation: float | None
    reasons: tuple[Reason, ...]
    """Its own reasons and its members', each once."""
    members: tuple[MemberResult, ...]
    """Its members by level, then along its local X."""
    bounds: tuple[float, float, float, float, float, float] | None = None
    """The least x, y and z of its box in the world, then the greatest."""
    elevation: tuple[tuple[Point, ...], ...] = ()
    """Rings of a wall's face, as distance along it and world Z; fill them even-odd."""
    notes: tuple[Message, ...] = ()
    """Remarks that do not bar a pass, such as a `LoadBearing` flag that the geometry contradicts."""
    requirements: tuple[Requirement, ...] = ()
    assumptions: tuple[Message, ...] = ()

    @property
    def governing(self) -> tuple[MemberResult, Check] | None:
        pairs = ((member, check) for member in self.members for check in member.checks)
        return max(pairs, key=lambda pair: pair[1].utilisation, default=None)


@dataclass(frozen=True, slots=True)
class Balance:
    """One kind of load in N, unfactored: what was applied, what reached the ground and what found no path."""

    applied: float
    grounded: float
    unresolved: float


@dataclass(frozen=True, slots=True)
class Result:
    """The outcome of checking one model under one edition."""

    norm: str
    norm_title: Message
    model: str
    sha256: str
    version: str
    elements: tuple[ElementResult, ...]
    """Every wall and column, in the file's order."""
    permanent: Balance
    live: Balance
    storeys: tuple[str, ...] = ()
    """The storeys' names, from the bottom up."""
    materials: tuple[Layer, ...] = ()
    """Each distinct material that was checked or weighed, with its values and their sources."""
    loads: tuple[Message, ...] = ()
    """The loads and factors that were applied."""
    assumptions: tuple[Message, ...] = ()
    """Every default that was used anywhere, each once."""
    notes: tuple[Message, ...] = ()
    """Remarks on the file, and on load that found no path to the ground."""
    limits: tuple[Message, ...] = ()
    """What this run did not check. Every output states these."""
    questions: tuple[OpenQuestion, ...] = ()
    """What the model leaves open, each once; first those that need an answer."""
    links: tuple[Link, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    """The elements that were neither checked nor weighed, by reason; first those that could matter."""

    @property
    def counts(self) -> dict[Status, int]:
        found = Counter(element.status for element in self.elements)
        return {status: found[status] for status in Status}
