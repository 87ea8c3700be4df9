"""The further files of a building, as the outputs name them."""

from typing import Literal, NamedTuple

Alignment = Literal["as_drawn", "map", "site", "north"]
"""What brought a file into the main one's coordinates: nothing, or the map conversions, sites or norths."""


class Link(NamedTuple):
    """A file whose elements weigh and carry, but are not checked."""

    name: str
    sha256: str
    alignment: Alignment | None
    """None if it lies nowhere near the building, and is left out."""
    elements: int = 0
    """How many elements it adds."""
    repeated: int = 0
    """How many more it has that an earlier file has too."""
