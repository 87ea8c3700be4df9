"""Results in the model: a Masonry_Result set and a colour on each wall and column."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache

from ifc_masonry.errors import InputError
from ifc_masonry.ifc.entities import Entity, File, entities, instances, is_entity, optional, text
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
from ifc_masonry.result.elements import ElementResult, Result
from ifc_masonry.result.palette import swatch
from ifc_masonry.text import terms
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.translation import translator

FORMAT = 1

Stored = dict[str, str | float | int]

# Name -> IFC type, in the order written.
_PROPERTIES = {
    "Status": "IfcLabel",
    "Utilisation": "IfcReal",
    "GoverningCheck": "IfcLabel",
    "Clause": "IfcLabel",
    "Norm": "IfcLabel",
    "MemberType": "IfcLabel",
    "GoverningMember": "IfcLabel",
    "Readings": "IfcText",
    "Reasons": "IfcText",
    "Requirements": "IfcText",
    "NotChecked": "IfcText",
    "Version": "IfcLabel",
    "Format": "IfcInteger",
}


def write_back(file: File, result: Result, *, colours: bool = True, lang: str = "en") -> None:
    """Put a result on the walls and columns of the model that it came from, in place of any earlier one."""
    found = [(element, _find(file, element.id, element.global_id)) for element in result.elements]
    present = [(element, product) for element, product in found if product is not None]
    if found and not present:
        raise InputError(msg("The result is of another model. Check this one first."))
    translate = cache(translator(lang))
    clean(file)
    history, products = owner_history(file), Products(file) if colours else None
    pieces = {element.id: products.pieces(product) if products else [] for element, product in present}
    painter = Painter(file, [piece for own in pieces.values() for piece in own])
    value_of = cache(lambda name, value: single_value(file, name, _PROPERTIES[name], value))
    for element, product in present:
        stored = _stored(element, result, translate)
        values = [value_of(name, stored[name]) for name in _PROPERTIES if stored.get(name, "") != ""]
        seed = f"{RESULT_SET} {element.global_id} {product.id()}"
        attach_set(file, product, RESULT_SET, values, history, (global_id(seed), global_id(f"{seed} link")))
        for piece in pieces[element.id]:
            painter.paint(piece, swatch(element.status, element.utilisation))


def _stored(element: ElementResult, result: Result, translate: Callable[[Message], str]) -> Stored:
    asked = (
        f"{translate(terms.clause(one.clause))}: {translate(one.message)}" for one in element.requirements
    )
    stored: Stored = {
        "Status": element.status.value,
        "Norm": result.norm,
        "MemberType": element.members[0].kind if element.members else "",
        "Reasons": "\n".join(translate(reason.message) for reason in element.reasons),
        "Requirements": "\n".join(asked),
        "NotChecked": "\n".join(map(translate, result.limits)),
        "Version": result.version,
        "Format": FORMAT,
    }
    if (utilisation := element.utilisation) is not None:
        # Rounding must not bring a failure down to 1.
        stored["Utilisation"] = max(round(float(utilisation), 4), 1.0001 if utilisation > 1 else 0.0)
    if governing := element.governing:
        member, check = governing
        stored.update(GoverningCheck=check.id, Clause=check.clause)
        stored.update(GoverningMember=member.mark, MemberType=member.kind)
        stored["Readings"] = "\n".join(map(translate, member.readings))
    return stored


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
    """The element with this STEP id and GlobalId, or with the GlobalId alone in a renumbered file."""
    for find, key in ((file.by_id, number), (file.by_guid, own)):
        with suppress(RuntimeError):
            product = find(key)
            if product.is_a("IfcElement") and text(product, "GlobalId") == own:
                return product
    return None


def _result_sets(file: File) -> list[Entity]:
    return [definition for definition in instances(file, "IfcPropertySet") if definition[2] == RESULT_SET]


def _relations(file: File, definition: Entity) -> list[Entity]:
    return [user for user in users(file, definition) if user.is_a("IfcRelDefinesByProperties")]
