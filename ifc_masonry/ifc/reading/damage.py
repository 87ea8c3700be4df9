"""Which products depend on the entities that were damaged in the file."""

from collections.abc import Iterable

from ifc_masonry.ifc.entities import Entity, File, entities
from ifc_masonry.ifc.reading.properties import is_wanted

# Everything refers to these, and nothing that is checked depends on them.
_HARMLESS = ("IfcOwnerHistory", "IfcRepresentationContext", "IfcPresentationLayerAssignment", "IfcStyledItem")
# Each of these holds the products that it bears on as its fifth attribute.
_BEARING_ON = (
    "IfcRelVoidsElement",
    "IfcRelDefines",
    "IfcRelAssociatesMaterial",
    "IfcRelConnectsStructuralActivity",
)


def affected_by(file: File, damaged: Iterable[int]) -> set[int]:
    """The ids of all that depends on damaged entities: an opening affects its wall, a type its elements."""
    affected = set(damaged)
    waiting = [file.by_id(number) for number in affected]
    while waiting:
        for dependant in _dependants(file, waiting.pop()):
            if dependant.id() not in affected:
                affected.add(dependant.id())
                waiting.append(dependant)
    return affected


def _dependants(file: File, entity: Entity) -> list[Entity]:
    if any(entity.is_a(name) for name in _HARMLESS):
        return []
    if entity.is_a("IfcPropertySetDefinition") and not is_wanted(entity[2]):
        return []
    if entity.is_a("IfcRelationship"):
        return entities(entity[4]) if any(entity.is_a(name) for name in _BEARING_ON) else []
    if entity.is_a("IfcMaterialProperties"):
        return entities(entity.Material)
    # A product affects a relation only from its far end, or one bad wall would affect all of its material.
    return [
        user
        for user in file.get_inverse(entity)
        if not user.is_a("IfcRelationship") or (len(user) > 5 and entity in entities(user[5]))
    ]
