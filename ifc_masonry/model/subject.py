"""What the rules are asked about."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from shapely import Polygon

from ifc_masonry.geometry.arrays import Bools, Floats
from ifc_masonry.model.description import Value, Values
from ifc_masonry.text.messages import Message

Fact = Value | Polygon | tuple[tuple[float, ...], ...]
"""A value found in the model, in SI. Rules only hand outlines and tables of bars to their functions."""


class Rows(Mapping[str, Floats]):
    """Facts that vary by row, as one array by name and row. Against a dict it saves 6 % of a re-check."""

    __slots__ = ("block", "names")

    def __init__(self, names: tuple[str, ...], block: Floats) -> None:
        self.names, self.block = names, block

    def __getitem__(self, name: str) -> Floats:
        if name not in self.names:
            raise KeyError(name)
        row: Floats = self.block[self.names.index(name)]
        return row

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)


@dataclass(eq=False, slots=True)
class Subject:
    """One thing to check, such as a member's section or a beam's bearing, with a row for each load case."""

    kind: str
    """The name, such as `section` or `bearing`, that selects the checks written for it."""
    place: Message
    values: Values
    """What the user gave. A fact of the same name wins, having been worked out with it in view."""
    facts: Mapping[str, Fact]
    """What was found in the model. An input that is neither here nor in `values` is missing."""
    rows: Mapping[str, Floats | Bools] = field(default_factory=dict)
    """Facts that vary by row, each as long as `combinations`. NaN is a missing value."""
    combinations: Sequence[Message] = ()
    """The name of each row. With none, the subject is checked once."""
