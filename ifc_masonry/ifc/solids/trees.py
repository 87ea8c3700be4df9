"""Geometry as nested dicts, which are quick to read and show any change when compared."""

from collections.abc import Iterable
from typing import Any, TypeAlias

from ifcopenshell import entity_instance

from ifc_masonry.ifc.entities import Entity

Node: TypeAlias = dict[str, Any]
"""An entity's attributes by name, with its `id` and `type`."""

_WITHOUT_REFERENCES = frozenset(
    {"IfcCartesianPoint", "IfcDirection", "IfcCartesianPointList2D", "IfcCartesianPointList3D"}
)
# No edit that keeps to the schema can make these part of a loop.
NOT_NESTING = frozenset(
    {"IfcExtrudedAreaSolid", "IfcFacetedBrep", "IfcHalfSpaceSolid", "IfcPolygonalBoundedHalfSpace"}
    | {"IfcPolygonalFaceSet", "IfcTriangulatedFaceSet", "IfcFaceBasedSurfaceModel"}
)


class UncommonShapeError(Exception):
    """Raised for a shape that may be valid, but is left to IfcOpenShell's kernel."""


def node_of(entity: Entity, loop_free: set[int], *, read_before: bool = False) -> Node:
    """An entity with all that it refers to. A loop is refused first: it would crash IfcOpenShell.

    `read_before` is a speed-up, worth 12 % of a re-check: it skips what no edit can make part of a loop.
    """
    refuse_loops(entity, loop_free, NOT_NESTING if read_before else _WITHOUT_REFERENCES)
    # The quick reader had a name of its own before 0.9.
    read = getattr(type(entity), "get_info_2", type(entity).get_info)
    node: Node = read(entity, recursive=True)
    return node


def refuse_loops(entity: Entity, loop_free: set[int], leaves: frozenset[str] = _WITHOUT_REFERENCES) -> None:
    """Raises a ValueError if an entity contains itself. `loop_free` gathers the ids found sound."""
    entered: set[int] = set()

    def descend(values: Iterable[Any]) -> None:
        for value in values:
            if type(value) is entity_instance:
                if value.is_a() not in leaves and (number := value.id()) and number not in loop_free:
                    if number in entered:
                        raise ValueError(f"#{number} contains itself")
                    entered.add(number)
                    descend(value[position] for position in range(len(value)))
                    loop_free.add(number)
            elif type(value) is tuple and value and type(value[0]) is not int:
                descend(value)

    descend([entity])
