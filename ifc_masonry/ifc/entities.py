"""Access to entities that holds in every schema and every supported version of IfcOpenShell."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import Any, TypeAlias

import ifcopenshell

Entity: TypeAlias = Any
File: TypeAlias = Any

# What reading an entity raises when it is not what the schema promises.
MALFORMED = (ArithmeticError, AttributeError, LookupError, RuntimeError, SystemError, TypeError, ValueError)

_positions: dict[str, dict[str, int]] = {}


def is_entity(value: object) -> bool:
    return isinstance(value, ifcopenshell.entity_instance)


def optional(entity: Entity, name: str) -> Any:
    """An attribute, or None if the class lacks it. `getattr` would load, or compile, the schema's rules."""
    ifc_class = entity.is_a(True)
    if ifc_class not in _positions:
        _positions[ifc_class] = {entity.attribute_name(i): i for i in range(len(entity))}
    position = _positions[ifc_class].get(name)
    return None if position is None else entity[position]


def text(entity: Entity, name: str) -> str:
    value = optional(entity, name)
    return value if isinstance(value, str) else ""


def entities(value: object) -> list[Entity]:
    """The entities in an attribute, whether it holds one, several or none."""
    if type(value) is tuple:
        return [item for item in value if isinstance(item, ifcopenshell.entity_instance)]
    return [value] if isinstance(value, ifcopenshell.entity_instance) else []


def instances(file: File, ifc_class: str) -> list[Entity]:
    """The entities of a class in the file's order; none where the schema lacks the class."""
    try:
        found = file.by_type(ifc_class)
    except RuntimeError:
        return []
    return sorted(found, key=lambda entity: entity.id())


def pairs(file: File, relation: str, first: int, second: int) -> Iterator[tuple[Entity, Entity]]:
    """What each relation links, by the positions of two of its attributes."""
    for link in instances(file, relation):
        yield from product(entities(link[first]), entities(link[second]))


def linked(file: File, relation: str, first: int, second: int) -> dict[int, list[Entity]]:
    """The entities at one end of a relation, by the id of each entity at the other."""
    found: defaultdict[int, list[Entity]] = defaultdict(list)
    for one, other in pairs(file, relation, first, second):
        found[one.id()].append(other)
    return dict(found)
