"""The property sets that can matter to a check, with what an occurrence inherits from its type."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import isfinite

from ifc_masonry.ifc.entities import (
    MALFORMED,
    Entity,
    File,
    entities,
    instances,
    is_entity,
    optional,
    text,
)
from ifc_masonry.ifc.reading.project_units import Units
from ifc_masonry.model.building import Properties, Stated
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.spelling import fold, squeeze

RESULT_SET = "Masonry_Result"

_WANTED = re.compile(
    r"([ec]?pset)?masonry|concrete|pset.*common$|pset(precast)?concrete|psetreinforc|psetmaterial"
)
_PLAIN = ("IfcPropertySingleValue", "IfcPropertyEnumeratedValue", "IfcPropertyListValue")
# The rest of a common set (fire rating, acoustics) cannot change a check, so it may disagree.
_COMMON_THAT_MATTER = ("loadbearing", "isexternal", "massdensity")

# Folded set and property names -> the names as spelt, and the value.
_Found = dict[tuple[str, str], tuple[str, str, Stated]]


def is_wanted(name: object) -> bool:
    return (
        isinstance(name, str) and bool(_WANTED.match(squeeze(name))) and squeeze(name) != squeeze(RESULT_SET)
    )


def definitions_of(relation: Entity) -> list[Entity]:
    """The sets of an IfcRelDefinesByProperties, which since IFC4 may hold several."""
    held = relation[5]
    if is_entity(held):
        return [held] if held.id() else entities(held.wrappedValue)
    return entities(held)


class PropertyReader:
    """Reads the property sets of elements and materials, in SI, with the problems found in them."""

    def __init__(self, file: File, units: Units) -> None:
        self._units = units
        self._read: dict[tuple[int, str, Message], tuple[str, Stated | None] | None] = {}
        self._of_type: dict[int, tuple[_Found, list[Reason]]] = {}
        self._sets: defaultdict[int, list[Entity]] = defaultdict(list)
        self.quantities: defaultdict[int, list[Entity]] = defaultdict(list)
        """The IfcElementQuantity sets of each element."""
        for relation in instances(file, "IfcRelDefinesByProperties"):
            for definition in definitions_of(relation):
                if (ifc_class := definition.is_a()) == "IfcElementQuantity":
                    index = self.quantities
                elif ifc_class == "IfcPropertySet" and is_wanted(definition[2]):
                    index = self._sets
                else:
                    continue
                for owner in entities(relation[4]):
                    index[owner.id()].append(definition)
        for definition in instances(file, "IfcMaterialProperties"):
            for material in entities(definition.Material):
                self._sets[material.id()].append(definition)

    def of_element(self, element: Entity, element_type: Entity | None) -> tuple[Properties, list[Reason]]:
        found, problems = self._gather(self._sets.get(element.id(), ()), msg("the element"))
        if element_type is not None:
            if element_type.id() not in self._of_type:
                sets = [s for s in entities(optional(element_type, "HasPropertySets")) if is_wanted(s[2])]
                sets += self._sets.get(element_type.id(), ())
                owner = msg("the type {name}", name=text(element_type, "Name"))
                self._of_type[element_type.id()] = self._gather(sets, owner)
            inherited, type_problems = self._of_type[element_type.id()]
            found, problems = inherited | found, problems + type_problems
        return _nest(found), problems

    def has_loads(self, element: Entity, element_type: Entity | None) -> bool:
        """Whether forces are stated on an element or its type."""
        inherited = () if element_type is None else entities(optional(element_type, "HasPropertySets"))
        return any(is_loads(set_name(one)) for one in (*self._sets.get(element.id(), ()), *inherited))

    def of_material(self, material: Entity) -> tuple[Properties, list[Reason]]:
        owner = msg("the material {name}", name=text(material, "Name"))
        sets = [s for s in self._sets.get(material.id(), ()) if is_wanted(set_name(s))]
        found, problems = self._gather(sets, owner)
        return _nest(found), problems

    def _gather(self, sets: Iterable[Entity], owner: Message) -> tuple[_Found, list[Reason]]:
        found: _Found = {}
        problems = []
        for definition in sets:
            name_of_set = set_name(definition)
            for name, stated in self._values(definition, name_of_set, owner):
                key = squeeze(name_of_set), squeeze(name)
                if stated is None:
                    problem = msg("{name} must hold one plain value.", name=f"{name_of_set}.{name}")
                elif _agree(found.setdefault(key, (name_of_set, name, stated))[2], stated):
                    continue
                else:
                    problem = msg(
                        "{name} is given twice, with different values.", name=f"{name_of_set}.{name}"
                    )
                if _must_be_clear(*key):
                    problems.append(Reason(Status.INCOMPLETE, problem, f"{name_of_set}.{name}"))
        return found, problems

    def _values(
        self, definition: Entity, name_of_set: str, owner: Message
    ) -> Iterator[tuple[str, Stated | None]]:
        """Each property that has a value; None where it is not one readable value."""
        if isinstance(density := optional(definition, "MassDensity"), float):
            value, dimension = self._units.to_si(density, "IfcMassDensityMeasure")
            yield "MassDensity", Stated(value, dimension, _source(name_of_set, "MassDensity", owner))
        for prop in members(definition):
            key = prop.id(), name_of_set, owner  # Revit shares one property among hundreds of sets
            if key not in self._read:
                name = text(prop, "Name")
                try:
                    stated = self._stated(prop, _source(name_of_set, name, owner))
                    self._read[key] = None if stated is None else (name, stated)
                except MALFORMED:
                    self._read[key] = name, None
            if found := self._read[key]:
                yield found

    def _stated(self, prop: Entity, source: Message) -> Stated | None:
        if prop.is_a() not in _PLAIN:
            raise TypeError(prop.is_a())
        held, unit = entities(prop[2]), prop[3]
        if unit is not None and unit.is_a("IfcPropertyEnumeration"):
            unit = unit.Unit
        if not held:
            return None
        (wrapped,) = held
        value = wrapped[0]
        if isinstance(value, bool):
            return Stated(value, None, source)
        if isinstance(value, str):
            return Stated(value, None, source) if value.strip() and not wrapped.is_a("IfcLogical") else None
        if not isfinite(value):
            return Stated("NaN", None, source)
        number, dimension = self._units.to_si(float(value), wrapped.is_a(), unit)
        return Stated(number, dimension, source)


def is_loads(name_of_set: str) -> bool:
    return squeeze(name_of_set).startswith(("masonryloads", "concreteloads"))


def inherit(of_whole: Properties, own: Properties) -> Properties:
    """A part's properties over those of its assembly, whose forces are not the part's."""
    shared = {name: held for name, held in of_whole.items() if not is_loads(name)}
    return _nest(
        {
            (squeeze(name_of_set), squeeze(name)): (name_of_set, name, stated)
            for properties in (shared, own)
            for name_of_set, held in properties.items()
            for name, stated in held.items()
        }
    )


def _source(name_of_set: str, name: str, owner: Message) -> Message:
    return msg("{name} of {owner}", name=f"{name_of_set}.{name}", owner=owner)


def set_name(definition: Entity) -> str:
    """A set's name. IFC2X3's class for a material's density goes by the name that IFC4 gave it."""
    return (
        "Pset_MaterialCommon" if definition.is_a("IfcGeneralMaterialProperties") else text(definition, "Name")
    )


def members_attribute(definition: Entity) -> str:
    if definition.is_a("IfcPropertySet"):
        return "HasProperties"
    return "ExtendedProperties" if definition.is_a("IfcExtendedMaterialProperties") else "Properties"


def members(definition: Entity) -> list[Entity]:
    return entities(optional(definition, members_attribute(definition)))


def _must_be_clear(folded_set: str, folded_name: str) -> bool:
    if folded_set.startswith("pset"):
        return folded_name in (*_COMMON_THAT_MATTER, "strengthclass", "concretecover")
    return True


def _agree(one: Stated, other: Stated) -> bool:
    if one is not other and isinstance(one.value, str) and isinstance(other.value, str):
        return fold(one.value) == fold(other.value)
    return (one.value, one.dimension) == (other.value, other.dimension)


def _nest(found: _Found) -> Properties:
    spelling: dict[str, str] = {}
    nested: dict[str, dict[str, Stated]] = {}
    for (folded_set, _), (name_of_set, name, stated) in found.items():
        nested.setdefault(spelling.setdefault(folded_set, name_of_set), {})[name] = stated
    return nested
