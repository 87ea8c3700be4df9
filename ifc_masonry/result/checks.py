"""The checks of a member, and what goes with them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ifc_masonry.model.status import Status
from ifc_masonry.result.formula import Calculation
from ifc_masonry.text.messages import Message

Point = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Figure:
    """A section as it was checked, in metres in the member's own axes: x along it, y through it."""

    outline: tuple[Point, ...]
    force: Point | None = None
    compressed_zone: tuple[Point, ...] = ()
    bars: tuple[tuple[float, float, float], ...] = ()
    """The x, y and diameter of each bar."""
    interaction: tuple[Point, ...] = ()
    """The closed capacity curve, as points of M in N·m and N in newtons."""
    load_points: tuple[Point, ...] = ()
    """The M and N of each combination, in the units of `interaction`."""


@dataclass(frozen=True, slots=True)
class Working:
    """A check's calculation step by step, with its section where there is one to draw."""

    calculation: Calculation
    figure: Figure | None = None


@dataclass(frozen=True, slots=True)
class Check:
    """One check's worst case. Only checks that ran are listed; the others leave a reason."""

    id: str
    title: Message
    clause: str
    demand: float
    capacity: float
    unit: str
    utilisation: float
    """Demand against capacity: always finite, and above 1 exactly when its condition is not met."""
    status: Status
    """`incomplete` where the condition is not met, but the member waits for a question's answer."""
    place: Message
    combination: Message | None
    working: Callable[[], Working] = field(compare=False, repr=False)
    """Builds the working on request, as most checks are never looked at."""
    measured: bool = True
    """False for a plain condition: it is met or not, and its utilisation only ranks it."""
    has_figures: bool = True
    """False for a plain condition that is no single comparison, whose demand and capacity mean nothing."""


@dataclass(frozen=True, slots=True)
class Requirement:
    """Something the drawings must show, because the model does not say."""

    clause: str
    message: Message


@dataclass(frozen=True, slots=True)
class Fix:
    """A change under which the member was checked again and passed."""

    message: Message
    utilisation: float
    properties: Mapping[str, str]
    """The new values by `Set.Property`; empty where the geometry has to change."""
