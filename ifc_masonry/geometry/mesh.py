"""The form in which every solid is held."""

from dataclasses import dataclass

from ifc_masonry.geometry.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Mesh:
    """One closed solid, openings cut, triangles counter-clockwise seen from outside."""

    vertices: Floats
    triangles: Ints
