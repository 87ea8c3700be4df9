"""Who gets a property: the elements, their types or a material; and what these hold already."""

from collections.abc import Sequence
from contextlib import suppress

from ifc_masonry.errors import InputError
from ifc_masonry.ifc.entities import Entity, linked, text
from ifc_masonry.ifc.products import Products
from ifc_masonry.ifc.reading.project_units import Units
from ifc_masonry.ifc.reading.properties import PropertyReader
from ifc_masonry.inputs.catalogue import Property
from ifc_masonry.model.building import Stated
from ifc_masonry.text.spelling import squeeze

from . import bridge
from .forms import as_text

VARIOUS = "…"


class Owners:
    """The elements, their types and their materials: all that a form can give a property to."""

    def __init__(self, elements: Sequence[Entity]) -> None:
        file = bridge.file()
        products, assigned = Products(file), linked(file, "IfcRelAssociatesMaterial", 4, 5)
        self._reader = PropertyReader(file, Units(file))
        self.elements = list(elements)
        types: dict[int, Entity] = {}
        materials: dict[int, Entity] = {}
        """The materials by name, as exporters often repeat one."""
        for element in elements:
            definitions = assigned.get(element.id(), [])
            if (element_type := products.type_of(element)) is not None:
                types[element_type.id()] = element_type
                definitions = definitions or assigned.get(element_type.id(), [])
            for definition in definitions:
                materials |= {one.id(): one for one in file.traverse(definition) if one.is_a("IfcMaterial")}
        self.types = list(types.values())
        self.materials: dict[str, list[Entity]] = {}
        """By name: exporters often repeat one material."""
        for material in materials.values():
            self.materials.setdefault(text(material, "Name"), []).append(material)

    def held(self, owners: Sequence[Entity], set_name: str, properties: Sequence[Property]) -> dict[str, str]:
        """Each property as a form shows it, by its path."""
        stated = [self._stated(owner, set_name) for owner in owners]
        texts = {
            prop.path: {_shown(prop, one.get(squeeze(prop.name))) for one in stated} for prop in properties
        }
        return {path: VARIOUS if len(found) > 1 else "".join(found) for path, found in texts.items()}

    def _stated(self, owner: Entity, set_name: str) -> dict[str, Stated]:
        if owner.is_a("IfcMaterial"):
            sets = self._reader.of_material(owner)[0]
        else:
            sets = self._reader.of_element(owner, owner if owner.is_a("IfcTypeObject") else None)[0]
        found = next((held for name, held in sets.items() if squeeze(name) == squeeze(set_name)), {})
        return {squeeze(name): stated for name, stated in found.items()}


def _shown(prop: Property, stated: Stated | None) -> str:
    if stated is None:
        return ""
    with suppress(InputError):
        return as_text(prop.write(prop.read(stated.value, stated.dimension)))
    # Beside the field's unit, a number that has none would look right.
    return f"{as_text(stated.value)} ?"
