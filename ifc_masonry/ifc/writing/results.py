"""Results in the model: a Masonry_Result set and a colour on each wall and column."""

from contextlib import suppress
from functools import cache

from ifc_masonry.errors import InputError
from ifc_masonry.ifc.entities import Entity, File, attribute, entities, instances, is_entity, optional, text
from ifc_masonry.ifc.products import Products
from ifc_masonry.ifc.reading.properties import RESULT_SET, definitions_of, members
from ifc_masonry.ifc.writing.colours import Painter, unpaint
from ifc_masonry.ifc.writing.edits import (
    attach_set,
    global_id,
    owner_history,
    remove_unused,
    single_value,
    users,
)
from ifc_masonry.result.elements import Result
from ifc_masonry.result.stored import Stored, entries
from ifc_masonry.text.messages import msg

# Name -> IFC type, in the order written.
_PROPERTIES = {
    "Status": "IfcLabel",
    "Utilisation": "IfcReal",
    "GoverningCheck": "IfcLabel",
    "Clause": "IfcLabel",
    "Norm": "IfcLabel",
    "MemberType": "IfcLabel",
    "GoverningMember": "IfcLabel",
    "Reasons": "IfcText",
    "Requirements": "IfcText",
    "NotChecked": "IfcText",
    "Version": "IfcLabel",
    "Format": "IfcInteger",
}


def write_back(file: File, result: Result, *, colours: bool = True, lang: str = "en") -> None:
    """Put a result on the walls and columns of the model that it came from, in place of any earlier one."""
    found = [(entry, _find(file, entry.id, entry.global_id)) for entry in entries(result, lang)]
    present = [(entry, product) for entry, product in found if product is not None]
    if found and not present:
        raise InputError(msg("The result is of another model. Check this one first."))
    clean(file)
    history, products = owner_history(file), Products(file) if colours else None
    pieces = {entry.id: products.pieces(product) if products else [] for entry, product in present}
    painter = Painter(file, [piece for own in pieces.values() for piece in own])
    value_of = cache(lambda name, value: single_value(file, name, _PROPERTIES[name], value))
    for entry, product in present:
        values = [
            value_of(name, entry.values[name]) for name in _PROPERTIES if entry.values.get(name, "") != ""
        ]
        seed = f"{RESULT_SET} {entry.global_id} {product.id()}"
        attach_set(file, product, RESULT_SET, values, history, (global_id(seed), global_id(f"{seed} link")))
        for piece in pieces[entry.id]:
            painter.paint(piece, entry.swatch)


def clean(file: File) -> int:
    """Remove our results and colours, and count the elements that had a result."""
    unpaint(file)
    owners, properties = set(), []
    for definition in _result_sets(file):
        for relation in _relations(file, definition):
            owners |= {owner.id() for owner in entities(relation[4])}
            if len(definitions_of(relation)) == 1:
                file.remove(relation)
        properties += members(definition)
        file.remove(definition)
    remove_unused(file, properties)
    return len(owners)


def stored_results(file: File) -> dict[int, Stored]:
    """The Masonry_Result of each element that has one, by its STEP id."""
    stored = {}
    for definition in _result_sets(file):
        held = {text(prop, "Name"): optional(prop, "NominalValue") for prop in members(definition)}
        values = {name: value[0] for name, value in held.items() if is_entity(value)}
        for relation in _relations(file, definition):
            for owner in entities(relation[4]):
                stored[owner.id()] = values
    return stored


def _find(file: File, number: int, own: str) -> Entity:
    """By STEP id, as GlobalIds can repeat; by GlobalId where the file has been renumbered."""
    for find, key in ((file.by_id, number), (file.by_guid, own)):
        with suppress(RuntimeError):
            product = find(key)
            if product.is_a("IfcElement") and text(product, "GlobalId") == own:
                return product
    return None


def _result_sets(file: File) -> list[Entity]:
    return [
        definition
        for definition in instances(file, "IfcPropertySet")
        if attribute(definition, 2) == RESULT_SET
    ]


def _relations(file: File, definition: Entity) -> list[Entity]:
    return [user for user in users(file, definition) if user.is_a("IfcRelDefinesByProperties")]
