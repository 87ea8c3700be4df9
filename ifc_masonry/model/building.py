"""What the IFC file says, in world coordinates and SI, before any setting is applied."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.mesh import Mesh
from ifc_masonry.model.left_out import Omission
from ifc_masonry.model.links import Link
from ifc_masonry.model.status import Reason
from ifc_masonry.text.messages import Message
from ifc_masonry.units.dimensions import Dimension

Kind = Literal["wall", "column", "slab", "roof", "stair", "beam", "footing", "space", "attachment"]
CHECKED_KINDS = ("wall", "column")
"""The kinds that get a verdict. The others weigh and carry, but an attachment only weighs."""
Vector = tuple[float, float, float]


class Stated(NamedTuple):
    """A property as found. A measure is SI and has a dimension; a bare number has none."""

    value: str | float | bool
    dimension: Dimension | None
    source: Message


Properties = Mapping[str, Mapping[str, Stated]]
"""Set name -> property name -> value, both spelt as in the file."""


@dataclass(frozen=True)
class Material:
    """A material, layer or profile of an element, as the file gives it."""

    name: str
    category: str = ""
    properties: Properties = field(default_factory=dict)
    thickness: float | None = None
    """A layer's thickness. None where the file gives a material with no share of the section."""
    offset: float | None = None
    """A wall layer's lower bound along the element's local Y. None where the file does not say."""
    unordered: bool = False
    """It is a constituent, whose place in the list says nothing of its place in the wall."""


Account = tuple[Material, ...]
"""What one source in the file, such as the type or the parts, says that an element is made of."""


@dataclass(frozen=True, eq=False)
class Aperture:
    """Where the file says that a wall is open: an opening, or a window or door."""

    points: Floats
    """The world corners of its solid."""
    wall_id: int | None
    """The id of the wall that an opening is cut in; None for a window or door, which may be anywhere."""
    filled: bool
    """It is a window or door, or an opening that has one in it."""
    heading: complex = 0j
    """The plan direction of a window's or door's own X."""
    may_be_cladding: bool = False
    """It is a curtain wall or the like, which says nothing of a wall that it only stands before."""


class Bar(NamedTuple):
    """A straight run of a reinforcing bar."""

    start: Vector
    end: Vector
    diameter: float
    steel: str = ""


class Action(NamedTuple):
    """An IfcStructuralAction on an element: its resultant in world axes, Z up."""

    name: str
    nature: Literal["permanent", "live", "snow", "wind", "other"]
    spread: Literal["point", "line", "area"]
    force: Vector
    moment: Vector
    points: tuple[Vector, ...]
    """The point, the ends of the line or the outline of the area; empty for the whole element."""


@dataclass(frozen=True, eq=False)
class Element:
    """An IFC product that weighs, carries or bounds a floor load."""

    id: int
    """The STEP id, since GlobalIds can repeat."""
    global_id: str
    name: str
    tag: str
    ifc_class: str
    predefined_type: str
    type_name: str
    """The name of its type; for a space, its LongName."""
    kind: Kind
    storey: str
    placement: Floats
    """The 4 × 4 matrix from its local coordinates to the world's."""
    solids: tuple[Mesh, ...]
    """One mesh for each body item or part; empty where the shape is unreadable."""
    materials: tuple[Material, ...]
    """Layers in the file's order, or the constituents, profiles or list entries."""
    properties: Properties
    """The occurrence's property sets, laid over its type's."""
    problems: tuple[Reason, ...] = ()
    bars: tuple[Bar, ...] = ()
    actions: tuple[Action, ...] = ()
    other_accounts: tuple[Account, ...] = ()
    """What else the file says that it is made of, to be compared with `materials`."""
    link: str = ""
    """The name of the linked file that it is in, if any. A linked element's id is no STEP id."""


class Storey(NamedTuple):
    """An IfcBuildingStorey, with its levels in metres."""

    name: str
    level: float
    """World Z of its placement."""
    elevation: float
    """Its Elevation attribute, which counts from the project's zero."""


@dataclass(frozen=True)
class Building:
    """All that is read from one IFC file, and from those linked to it."""

    name: str
    sha256: str
    """The file's digest; empty for a model in memory."""
    schema: str
    storeys: tuple[Storey, ...]
    elements: tuple[Element, ...]
    notes: tuple[Message, ...] = ()
    apertures: tuple[Aperture, ...] = ()
    links: tuple[Link, ...] = ()
    omissions: tuple[Omission, ...] = ()
    """The elements with a shape that are not among `elements`, nor a part of one."""
