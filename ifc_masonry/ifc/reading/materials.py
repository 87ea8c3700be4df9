"""An element's materials: layers at their true offsets, constituents, profiles or a list."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import isfinite

from ifc_masonry.ifc.entities import MALFORMED, Entity, File, entities, linked, optional, text
from ifc_masonry.ifc.reading.properties import PropertyReader
from ifc_masonry.model.building import Material
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.text.messages import msg

# Renga ends a constituent's name with its thickness.
_THICKNESS_IN_NAME = re.compile(r"(?<![\dxх×*.,])(\d+(?:[.,]\d+)?)\s*(?:мм|mm)\W*$", re.IGNORECASE)

_Read = tuple[tuple[Material, ...], tuple[Reason, ...]]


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
        assigned = self._assigned.get(element.id())
        if not assigned and element_type is not None:
            assigned = self._assigned.get(element_type.id())
        if not assigned:
            return (), ()
        # Some exporters add a plain material beside the layers, which say more.
        definition = max(
            assigned, key=lambda one: (one.is_a().endswith("Usage"), not one.is_a("IfcMaterial"))
        )
        if definition.id() in self._read:
            return self._read[definition.id()]
        self._problems = []
        try:
            materials = self._materials(definition, element)
        except MALFORMED:
            materials = []
            self._problems.append(
                Reason(Status.INCOMPLETE, msg("The material cannot be read. Assign it again."))
            )
        read = tuple(materials), tuple(dict.fromkeys(self._problems))
        if not definition.is_a("IfcMaterialConstituentSet"):  # whose widths are each element's own
            self._read[definition.id()] = read
        return read

    def _materials(self, definition: Entity, element: Entity) -> list[Material]:
        if definition.is_a("IfcMaterialLayerSetUsage"):
            return self._placed_layers(definition)
        if definition.is_a("IfcMaterialLayerSet"):
            return self._layers(definition)
        if definition.is_a("IfcMaterialLayer"):
            return [self._layer(definition)]
        if definition.is_a("IfcMaterialConstituentSet"):
            return self._constituents(entities(definition.MaterialConstituents), element)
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
        if not material.name and optional(share, "IsVentilated") is True:
            return replace(material, name="Air")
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

    def _constituents(self, constituents: list[Entity], element: Entity) -> list[Material]:
        widths = self._widths(element)
        materials = []
        for constituent in constituents:
            name = text(constituent, "Name")
            if widths.get(name):
                thickness = widths[name].pop(0) if len(widths[name]) > 1 else widths[name][0]
            elif found := _THICKNESS_IN_NAME.search(name):
                thickness = float(found[1].replace(",", ".")) / 1000
            else:
                thickness = None
            materials.append(replace(self._share(constituent), thickness=thickness))
        return materials

    def _widths(self, element: Entity) -> dict[str, list[float]]:
        """The layers' widths in metres, which Revit gives as quantities named after the constituents."""
        widths: dict[str, list[float]] = {}
        for quantities in self._properties.quantities.get(element.id(), ()):
            for group in entities(quantities.Quantities):
                for quantity in entities(optional(group, "HasQuantities")):
                    if quantity.is_a("IfcQuantityLength") and quantity.Name == "Width":
                        widths.setdefault(group.Name, []).append(quantity.LengthValue * self._metres)
        return widths


def stack(layers: Sequence[Material], start: float, sense: int) -> list[Material]:
    """Lay layers side by side along local Y from `start`, upward (1) or downward (-1)."""
    placed = []
    for layer in layers:
        end = start + sense * (layer.thickness or 0.0)
        placed.append(replace(layer, offset=min(start, end)))
        start = end
    return placed
