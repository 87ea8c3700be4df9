"""An element's inputs, once its property sets, materials and the settings are laid over each other."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ifc_masonry.model.status import Reason
from ifc_masonry.text.messages import Message

Family = Literal["masonry", "concrete", "steel", "timber", "other", "unknown"]
Value = float | bool | str


class Given(NamedTuple):
    """An input in SI, and where it was given."""

    value: Value
    source: Message


Values = Mapping[str, Given]
"""Inputs by the property's key, which is its name in snake case: `unit_grade`, `free_length`."""


@dataclass(frozen=True)
class Layer:
    """One material of an element, with its inputs."""

    name: str
    family: Family
    values: Values
    density: float
    """The density in kg/m³. Where none is given, the default is listed among the assumptions."""
    thickness: float | None
    offset: float | None


class Forces(NamedTuple):
    """Stated design forces, in N and N·m, for an element or one member. Compression is positive."""

    name: str
    source: Message
    axial: float
    long_term_axial: float
    moment_out_of_plane: float = 0.0
    moment_in_plane: float = 0.0
    shear_out_of_plane: float = 0.0
    shear_in_plane: float = 0.0
    special: bool = False
    member: int | None = None
    """The member's number, from 1 in the order of the result; None for the whole element."""
    bar_axes: bool = False
    """Whether it is still open which of an analysis model's My and Mz is out of plane. My is taken so."""
    gaps: tuple[Message, ...] = ()
    """What its table lacks, without which a pass would mean nothing."""

    def turned(self) -> "Forces":
        """The same forces with the two planes exchanged."""
        return self._replace(
            moment_out_of_plane=self.moment_in_plane,
            moment_in_plane=self.moment_out_of_plane,
            shear_out_of_plane=self.shear_in_plane,
            shear_in_plane=self.shear_out_of_plane,
        )


@dataclass(frozen=True)
class Description:
    """All the inputs of one element. It compares equal while none of them has changed."""

    layers: tuple[Layer, ...]
    """The layers: either a single one, or several that each have a thickness."""
    bearing: int
    """Index of the layer that carries the load."""
    values: Values
    """All that holds for the element: the bearing layer's values, its own and the project's."""
    load_bearing: bool | None
    external: bool | None
    forces: tuple[Forces, ...]
    problems: tuple[Reason, ...]
    """Unreadable or ambiguous inputs, or the reason to skip it. Rules report the missing ones."""
    assumptions: tuple[Message, ...]

    @property
    def leaf(self) -> Layer:
        return self.layers[self.bearing]

    def get(self, key: str) -> Value | None:
        given = self.values.get(key)
        return given.value if given else None


Descriptions = Mapping[int, Description]
"""The description of every element, by its id."""
