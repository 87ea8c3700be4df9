"""Setting our input properties on occurrences, types and materials."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from ifc_masonry.errors import InputError
from ifc_masonry.ifc.entities import Entity, File, entities, text
from ifc_masonry.ifc.reading.project_units import Units, measure_of
from ifc_masonry.ifc.reading.properties import definitions_of, members, members_attribute, set_name
from ifc_masonry.ifc.writing.edits import (
    attach_set,
    link_set,
    owner_history,
    remove_unused,
    single_value,
    users,
)
from ifc_masonry.inputs import catalogue
from ifc_masonry.inputs.values import unknown_name
from ifc_masonry.model.description import Value
from ifc_masonry.text.spelling import squeeze

_PLAIN_TYPES = {"ratio": "IfcRatioMeasure", "count": "IfcInteger", "flag": "IfcBoolean"}

_Changes = dict[str, tuple[str, Value] | None]
"""Property name -> IFC type and value, or None to remove it."""


def assign_properties(
    file: File, owners: Iterable[Entity], values: Mapping[str, Value | None], *, as_text: bool = False
) -> None:
    """Set values as a user types them (`{"Masonry_Member.Height": "2.8 m"}`); None removes one.

    A quantity becomes a measure in the project's unit, or text with a unit if the project declares none or
    `as_text` is set. Other owners of a shared set keep it as it was. A bad value raises before any change.
    """
    units = Units(file)
    by_set: defaultdict[str, _Changes] = defaultdict(dict)
    for path, value in values.items():
        name_of_set, prop = _look_up(path)
        by_set[name_of_set][prop.name] = None if value is None else _typed(prop, value, units, as_text)
    history = owner_history(file)
    for owner in owners:
        for name_of_set, changes in by_set.items():
            _assign(file, owner, name_of_set, changes, history)


def ifc_type_of(prop: catalogue.Property) -> str:
    if prop.type == "quantity" and (measure := measure_of(prop.dimension)) and prop.unit != "deg":
        return measure
    return _PLAIN_TYPES.get(prop.type, "IfcLabel")


def _look_up(path: str) -> tuple[str, catalogue.Property]:
    name_of_set, _, name = path.rpartition(".")
    listed = "_".join(name_of_set.split("_")[:2])  # Masonry_Loads_NAME holds what Masonry_Loads does
    for prop in catalogue.sets().get(listed, ()):
        if prop.name == name:
            return name_of_set, prop
    raise InputError(unknown_name(path, [prop.path for prop in catalogue.properties()]))


def _typed(prop: catalogue.Property, typed: Value, units: Units, as_text: bool) -> tuple[str, Value]:
    value = prop.read(typed)
    ifc_type = ifc_type_of(prop)
    if prop.type != "quantity":
        return ifc_type, prop.write(value)
    factor = units.declared(ifc_type)
    if as_text or factor is None:
        return "IfcLabel", prop.write(value)
    return ifc_type, float(f"{float(value) / factor:.12g}")


def _assign(file: File, owner: Entity, name_of_set: str, changes: _Changes, history: Entity) -> None:
    """Applies the changes to one owner's set. Properties are replaced, not edited, as sets may share them."""
    changed = {squeeze(name) for name in changes}
    earlier = [one for one in _sets_of(file, owner) if squeeze(set_name(one)) == squeeze(name_of_set)]
    held = [prop for definition in earlier for prop in members(definition)]
    kept = {prop.id(): prop for prop in held if squeeze(text(prop, "Name")) not in changed}
    properties = [*kept.values(), *(single_value(file, name, *new) for name, new in changes.items() if new)]
    if len(earlier) == 1 and properties and _owner_count(file, earlier[0]) == 1:
        setattr(earlier[0], members_attribute(earlier[0]), properties)
    else:
        for definition in earlier:
            _detach(file, owner, definition)
        if properties and owner.is_a("IfcMaterial"):
            _attach_to_material(file, owner, name_of_set, properties)
        elif properties:
            attach_set(file, owner, name_of_set, properties, history)
    remove_unused(file, held)


def _sets_of(file: File, owner: Entity) -> list[Entity]:
    if owner.is_a("IfcMaterial"):
        return [user for user in users(file, owner) if user.is_a("IfcMaterialProperties")]
    found = entities(owner.HasPropertySets) if owner.is_a("IfcTypeObject") else []
    for user in users(file, owner):
        if user.is_a("IfcRelDefinesByProperties"):
            found += definitions_of(user)
    return list({one.id(): one for one in found if one.is_a("IfcPropertySet")}.values())


def _owner_count(file: File, definition: Entity) -> int:
    if definition.is_a("IfcMaterialProperties"):
        return 1
    return sum(
        len(user.RelatedObjects) if user.is_a("IfcRelDefinesByProperties") else user.is_a("IfcTypeObject")
        for user in users(file, definition)
    )


def _detach(file: File, owner: Entity, definition: Entity) -> None:
    for user in users(file, definition):
        if user == owner:
            owner.HasPropertySets = [one for one in owner.HasPropertySets if one != definition] or None
        elif user.is_a("IfcRelDefinesByProperties") and owner in user.RelatedObjects:
            for other in definitions_of(user):  # the relation's other sets stay with the owner
                if other != definition:
                    link_set(file, owner, other, user.OwnerHistory)
            if others := [one for one in user.RelatedObjects if one != owner]:
                user.RelatedObjects = others
            else:
                file.remove(user)
    remove_unused(file, [definition])


def _attach_to_material(file: File, material: Entity, name: str, properties: list[Entity]) -> None:
    if file.schema == "IFC2X3":
        file.create_entity("IfcExtendedMaterialProperties", material, properties, None, name)
    else:
        file.create_entity("IfcMaterialProperties", name, None, properties, material)
