"""An element's materials: layers at their true offsets, constituents, profiles or a list."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import isfinite
from typing import NamedTuple

from ifc_masonry.ifc.entities import MALFORMED, Entity, File, entities, is_entity, linked, optional, text
from ifc_masonry.ifc.reading.properties import PropertyReader
from ifc_masonry.model.building import Account, Material
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.text.messages import msg

# Renga ends a constituent's name with its thickness.
_THICKNESS_IN_NAME = re.compile(r"(?<![\dxх×*.,])(\d+(?:[.,]\d+)?)\s*(?:мм|mm)\W*$", re.IGNORECASE)

AIR = "Air"
"""The name, or else the category, that is given to an air gap."""

_Read = tuple[Account, tuple[Reason, ...]]


class Constituent(NamedTuple):
    """A member of a constituent set. Its `name` is what a shape aspect knows it by."""

    name: str
    material: Material
    fraction: float | None


class Declared(NamedTuple):
    """One assignment of materials to an element or its type."""

    materials: Account
    problems: tuple[Reason, ...] = ()
    constituents: tuple[Constituent, ...] = ()


class MaterialReader:
    """Reads each element's materials, or else its type's, with thicknesses and offsets in metres."""

    def __init__(self, file: File, properties: PropertyReader, metres: float) -> None:
        self._assigned = linked(file, "IfcRelAssociatesMaterial", 4, 5)
        self._properties = properties
        self._metres = metres
        self._plain: dict[int, tuple[Material, list[Reason]]] = {}
        self._read: dict[int, _Read] = {}
        self._problems: list[Reason] = []

    def of(self, element: Entity, element_type: Entity | None) -> _Read:
        """The materials of the foremost assignment."""
        definitions = self._definitions(element, element_type)
        return self._definition(definitions[0], element, element_type) if definitions else ((), ())

    def declared(self, element: Entity, element_type: Entity | None) -> list[Declared]:
        """Every assignment, the foremost first."""
        found = []
        for definition in self._definitions(element, element_type):
            materials, problems = self._definition(definition, element, element_type)
            members = entities(optional(definition, "MaterialConstituents")) if materials else []
            constituents = tuple(
                Constituent(name=text(one, "Name"), material=material, fraction=_fraction(one))
                for one, material in zip(members, materials, strict=False)
            )
            found.append(Declared(materials=materials, problems=problems, constituents=constituents))
        return found

    def _definitions(self, element: Entity, element_type: Entity | None) -> list[Entity]:
        """The occurrence's definitions and then the type's, without the layer set that a usage places."""
        found: dict[int, Entity] = {}
        for owner in (element,) if element_type is None else (element, element_type):
            assigned = self._assigned.get(owner.id(), [])
            # Some exporters add a plain material beside the layers, which say more.
            for one in sorted(assigned, key=_plainness) if assigned[1:] else assigned:
                layer_set = optional(one, "ForLayerSet")
                found.setdefault((layer_set if is_entity(layer_set) else one).id(), one)
        return list(found.values())

    def _definition(self, definition: Entity, element: Entity, element_type: Entity | None) -> _Read:
        if definition.id() in self._read:
            return self._read[definition.id()]
        self._problems = []
        try:
            materials = self._materials(definition, element, element_type)
        except MALFORMED:
            materials = []
            self._problems.append(
                Reason(Status.INCOMPLETE, msg("The material cannot be read. Assign it again."))
            )
        read = tuple(materials), tuple(dict.fromkeys(self._problems))
        if not definition.is_a("IfcMaterialConstituentSet"):  # whose widths are each element's own
            self._read[definition.id()] = read
        return read

    def _materials(self, definition: Entity, element: Entity, element_type: Entity | None) -> list[Material]:
        if definition.is_a("IfcMaterialLayerSetUsage"):
            return self._placed_layers(definition)
        if definition.is_a("IfcMaterialLayerSet"):
            return self._layers(definition)
        if definition.is_a("IfcMaterialLayer"):
            return [self._layer(definition)]
        if definition.is_a("IfcMaterialConstituentSet"):
            widths = _widths(self._properties.quantities.get(element.id(), ()), self._metres)
            if not widths and element_type is not None:
                widths = _widths(entities(optional(element_type, "HasPropertySets")), self._metres)
            return self._constituents(entities(definition.MaterialConstituents), widths)
        if definition.is_a("IfcMaterialList"):
            return [self._material(material) for material in definition.Materials]
        if definition.is_a("IfcMaterial"):
            return [self._material(definition)]
        if definition.is_a("IfcMaterialProfileSetUsage"):
            definition = definition.ForProfileSet
        return [self._share(one) for one in optional(definition, "MaterialProfiles") or (definition,)]

    def _material(self, material: Entity) -> Material:
        if material.id() not in self._plain:
            properties, problems = self._properties.of_material(material)
            self._plain[material.id()] = (
                Material(text(material, "Name"), text(material, "Category"), properties),
                problems,
            )
        plain, problems = self._plain[material.id()]
        self._problems += problems
        return plain

    def _share(self, share: Entity) -> Material:
        """The material of a layer, constituent or profile. An air gap has none of its own."""
        material = Material(text(share, "Name")) if share.Material is None else self._material(share.Material)
        ventilated = optional(share, "IsVentilated")
        # UNKNOWN means an air gap too, but ArchiCAD writes it on every layer, so a material overrules it.
        if ventilated is True or (ventilated == "UNKNOWN" and (share.Material is None or not material.name)):
            return replace(material, name=material.name or AIR, category=AIR)
        return replace(material, category=material.category or text(share, "Category"))

    def _layers(self, layer_set: Entity) -> list[Material]:
        """The layers of a set, which is read once, though each wall has a usage of its own."""
        if layer_set.id() not in self._read:
            layers = tuple(self._layer(layer) for layer in layer_set.MaterialLayers)
            self._read[layer_set.id()] = layers, tuple(self._problems)
        layers, problems = self._read[layer_set.id()]
        self._problems += problems
        return list(layers)

    def _layer(self, layer: Entity) -> Material:
        thickness = layer.LayerThickness * self._metres
        if not (isfinite(thickness) and thickness >= 0):
            raise ValueError(thickness)
        return replace(self._share(layer), thickness=thickness)

    def _placed_layers(self, usage: Entity) -> list[Material]:
        layer_set, direction, sense, offset = tuple(usage)[:4]
        layers = self._layers(layer_set)
        if direction != "AXIS2":
            return layers
        return stack(layers, (offset or 0.0) * self._metres, -1 if sense == "NEGATIVE" else 1)

    def _constituents(self, constituents: list[Entity], widths: dict[str, list[float]]) -> list[Material]:
        materials = []
        for constituent in constituents:
            name = text(constituent, "Name")
            if widths.get(name):
                thickness = widths[name].pop(0) if len(widths[name]) > 1 else widths[name][0]
            elif found := _THICKNESS_IN_NAME.search(name):
                thickness = float(found[1].replace(",", ".")) / 1000
            else:
                thickness = None
            materials.append(replace(self._share(constituent), thickness=thickness, unordered=True))
        return materials


def _widths(sets: Sequence[Entity], metres: float) -> dict[str, list[float]]:
    """The layers' widths in metres, which Revit gives as quantities named after the constituents."""
    widths: dict[str, list[float]] = {}
    for quantities in sets:
        for group in entities(optional(quantities, "Quantities")):
            for quantity in entities(optional(group, "HasQuantities")):
                if quantity.is_a("IfcQuantityLength") and quantity.Name == "Width":
                    widths.setdefault(group.Name, []).append(quantity.LengthValue * metres)
    return widths


def _plainness(definition: Entity) -> tuple[bool, bool]:
    return not definition.is_a().endswith("Usage"), definition.is_a("IfcMaterial")


def _fraction(constituent: Entity) -> float | None:
    fraction = optional(constituent, "Fraction")
    return fraction if isinstance(fraction, float) and 0 <= fraction <= 1 else None


def stack(layers: Sequence[Material], start: float, sense: int) -> list[Material]:
    """Lay layers side by side along local Y from `start`, upward (1) or downward (-1)."""
    placed = []
    for layer in layers:
        end = start + sense * (layer.thickness or 0.0)
        placed.append(replace(layer, offset=min(start, end)))
        start = end
    return placed
