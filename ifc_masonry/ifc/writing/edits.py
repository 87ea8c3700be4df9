"""Small edits that keep a file valid and that IfcOpenShell's transactions can undo."""

import uuid
from collections.abc import Iterable, Sequence

import ifcopenshell.guid

from ifc_masonry.ifc.entities import Entity, File, instances

_NAMESPACE = uuid.UUID("6f1d0c52-7b0e-4a53-9d3c-51a0b1f0c7e4")


def global_id(seed: str | None = None) -> str:
    """A GlobalId that is the same for the same seed; with no seed, a new one."""
    value = uuid.uuid4() if seed is None else uuid.uuid5(_NAMESPACE, seed)
    return str(ifcopenshell.guid.compress(value.hex))


def owner_history(file: File) -> Entity:
    """The file's own history where IFC2X3 demands one. A new one would put the time into the output."""
    return next(iter(instances(file, "IfcOwnerHistory")), None) if file.schema == "IFC2X3" else None


def single_value(file: File, name: str, ifc_type: str, value: object) -> Entity:
    return file.create_entity("IfcPropertySingleValue", name, None, file.create_entity(ifc_type, value))


def attach_set(
    file: File,
    owner: Entity,
    name: str,
    properties: Sequence[Entity],
    history: Entity,
    ids: tuple[str, str] | None = None,
) -> None:
    """Give an occurrence or a type a new set of its own. `ids` are for the set and for its link."""
    own, link = ids or (global_id(), global_id())
    definition = file.create_entity("IfcPropertySet", own, history, name, None, properties)
    if owner.is_a("IfcTypeObject"):
        owner.HasPropertySets = (*(owner.HasPropertySets or ()), definition)
    else:
        link_set(file, owner, definition, history, link)


def link_set(file: File, owner: Entity, definition: Entity, history: Entity, own: str = "") -> None:
    file.create_entity(
        "IfcRelDefinesByProperties", own or global_id(), history, None, None, (owner,), definition
    )


def remove_unused(file: File, candidates: Iterable[Entity]) -> None:
    for entity in {one.id(): one for one in candidates}.values():
        if not file.get_total_inverses(entity):
            file.remove(entity)


def users(file: File, entity: Entity) -> list[Entity]:
    """What refers to an entity, in the file's order."""
    return sorted(file.get_inverse(entity), key=lambda user: user.id())


def repoint(owner: Entity, old: Entity, new: Entity) -> None:
    for position in range(len(owner)):
        value = owner[position]
        if isinstance(value, tuple):
            if old in value:
                owner[position] = tuple(new if item == old else item for item in value)
        elif type(value) is type(old) and value.id() == old.id():
            owner[position] = new
