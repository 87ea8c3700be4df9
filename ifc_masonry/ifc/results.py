"""Results in the model: a Masonry_Result set and a colour on each wall and column."""

from contextlib import suppress

from ifc_masonry.base.errors import InputError
from ifc_masonry.base.messages import msg
from ifc_masonry.ifc.colours import Painter, unpaint
from ifc_masonry.ifc.editing import attach_set, global_id, owner_history, remove_unused, single_value, users
from ifc_masonry.ifc.entities import Entity, File, attribute, entities, instances, is_entity, optional, text
from ifc_masonry.ifc.properties import RESULT_SET, definitions_of, members
from ifc_masonry.ifc.structure import Structure
from ifc_masonry.result.elements import Result
from ifc_masonry.result.stored import Entry, Stored, entries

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
    found = entries(result, lang)
    Writer(file, [(one.id, one.global_id) for one in found], colours=colours).write(found)


class Writer:
    """Makes all its changes to what the file has at once, before there is a result. `write` only adds."""

    def __init__(self, file: File, elements: list[tuple[int, str]], *, colours: bool = True) -> None:
        """`elements` are STEP ids and GlobalIds."""
        found = {number: _find(file, number, own) for number, own in elements}
        self._products = {number: product for number, product in found.items() if product is not None}
        if elements and not self._products:
            raise InputError(msg("The result is of another model. Check this one first."))
        clean(file)
        self._file, self._history = file, owner_history(file)
        seeds = {
            number: f"{RESULT_SET} {own} {found[number].id()}"
            for number, own in elements
            if number in self._products
        }
        self._ids = {number: (global_id(seed), global_id(f"{seed} link")) for number, seed in seeds.items()}
        self._pieces: dict[int, list[Entity]] = {}
        if colours:
            structure = Structure(file)
            self._pieces = {number: structure.pieces(product) for number, product in self._products.items()}
        self._painter = Painter(file, [piece for pieces in self._pieces.values() for piece in pieces])

    def write(self, found: list[Entry]) -> None:
        made: dict[tuple[str, object], Entity] = {}
        for number, _, values, swatch in found:
            if (product := self._products.get(number)) is None:
                continue
            keys = [(name, values[name]) for name in _PROPERTIES if values.get(name, "") != ""]
            for name, value in keys:
                if (name, value) not in made:
                    made[name, value] = single_value(self._file, name, _PROPERTIES[name], value)
            attach_set(
                self._file, product, RESULT_SET, [made[key] for key in keys], self._history, self._ids[number]
            )
            for piece in self._pieces.get(number, ()):
                self._painter.paint(piece, swatch)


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
