"""An element's materials as layers: what each is, what it weighs, and which one carries the load."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple, cast

from ifc_masonry.inputs import catalogue, property_sets
from ifc_masonry.inputs.matching import Specificity, matches, specificity_of
from ifc_masonry.inputs.material_names import Recognised, density_of_kind, recognise
from ifc_masonry.inputs.settings.project import Settings
from ifc_masonry.model.building import CHECKED_KINDS, Kind, Material
from ifc_masonry.model.description import Family, Given, Layer, Value, Values
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.spelling import squeeze, tidy
from ifc_masonry.units.dimensions import DENSITY

CHECKED_FAMILIES = ("masonry", "concrete")
THINNEST_LEAF = 0.05
"""The thinnest leaf, in metres. Anything thinner is a tile, a slip or a coat, whatever it is made of."""
THICKEST_CLADDING = 0.08
"""From this thickness, in metres, a finish that is named after masonry may be that masonry."""
LAYER_SLACK = 0.012
"""Two accounts of a thickness agree if they are this close, in metres."""
_PLAUSIBLE_DENSITY_RATIO = 5


class ValueSet(NamedTuple):
    """Values given in one place. The less specific it is, the less it overrules a material's name."""

    values: Values
    specificity: Specificity


class StatedMaterial(NamedTuple):
    """What the model states of a `Material`, in a form that can key a cache."""

    name: str
    category: str
    thickness: float | None
    offset: float | None
    properties: property_sets.Found
    density: Given | None
    unordered: bool = False
    """It is a constituent that no solid gives a place in the wall."""


@dataclass(frozen=True)
class DraftLayer:
    """A material with all that is given for it, from which its family and its values follow."""

    material: StatedMaterial
    named: Recognised
    sources: tuple[ValueSet, ...]
    """The values given for it, the strongest first."""

    @property
    def family(self) -> Family:
        for values, specificity in self.sources:
            if "family" in values and (specificity != "everything" or self.named.family == "unknown"):
                return cast(Family, values["family"].value)
            implied = implied_families(values)
            if self.named.family in implied:
                break
            # A pattern such as *бетон* also takes in aerated blocks, which must not be checked as concrete.
            overrules = specificity == "named" or (
                specificity == "pattern" and (implied, self.named.family) != (["concrete"], "masonry")
            )
            if implied and (overrules or self.named.family == "unknown"):
                return implied[0]
        return self.named.family

    @property
    def thickness(self) -> float:
        return self.material.thickness or 0.0

    @property
    def values(self) -> dict[str, Given]:
        stated = self.named.stated if self.family == self.named.family else {}
        source = msg('the name of the material "{name}"', name=self.material.name)
        from_name = {key: Given(value, source) for key, value in stated.items() if key in catalogue.by_key()}
        return overlay([*(source.values for source in self.sources), from_name])


def from_settings(
    values: Mapping[str, Value], source: Message, kind: Kind, specificity: Specificity
) -> ValueSet:
    """An entry's values for a kind of element. An entry for everything does not turn a slab to brickwork."""
    fitting = {
        key: Given(value, source)
        for key, value in values.items()
        if specificity != "everything" or key == "density" or kind in catalogue.by_key()[key].applies_to
    }
    return ValueSet(fitting, specificity)


def implied_families(values: Values) -> list[Family]:
    masonry: list[Family] = ["masonry"] if "unit_kind" in values or "unit_grade" in values else []
    return [*masonry, "concrete"] if "concrete_class" in values else masonry


def overlay(strongest_first: Iterable[Values]) -> dict[str, Given]:
    merged: dict[str, Given] = {}
    for values in strongest_first:
        merged = {**values, **merged}
    return merged


def stated_material(material: Material) -> StatedMaterial:
    density = None
    for found in material.properties.values():
        stated = found.get("MassDensity")
        if stated and stated.dimension == DENSITY and isinstance(stated.value, float | int):
            density = Given(float(stated.value), stated.source)
    properties = property_sets.ours(material.properties)
    return StatedMaterial(
        name=tidy(material.name),
        category=material.category,
        thickness=material.thickness,
        offset=material.offset,
        properties=properties,
        density=density,
        unordered=material.unordered and material.offset is None,
    )


def draft_layers(materials: Sequence[StatedMaterial], kind: Kind, settings: Settings) -> list[DraftLayer]:
    """An element's layers, at least one: those of no thickness dropped, and like neighbours joined."""
    present = [found for found in materials if found.thickness != 0]
    present = present or [found._replace(thickness=None) for found in materials]
    joined: list[StatedMaterial] = []
    for found in present or [
        StatedMaterial(name="", category="", thickness=None, offset=None, properties=(), density=None)
    ]:
        if joined and _same_material(joined[-1], found):
            joined[-1] = _join(joined[-1], found)
        else:
            joined.append(found)
    return [_draft_layer(found, kind, settings) for found in joined]


def joins_by_chance(materials: Sequence[StatedMaterial]) -> bool:
    """Whether like constituents are neighbours only in a set's list, and another layer may lie between."""
    present = [found for found in materials if found.thickness and found.unordered]
    inner = {squeeze(one.name) for one in present if recognise(one.name, one.category).role != "finish"}
    return len(inner) > 1 and any(
        _same_material(one, other)
        and recognise(one.name, one.category).family in (*CHECKED_FAMILIES, "unknown")
        for one, other in pairwise(present)
    )


def bearing_index(drafts: Sequence[DraftLayer], of_element: Values) -> int:
    """The index of the thickest layer that is, or may be, masonry or concrete; else of the thickest."""
    layered = all(draft.thickness for draft in drafts)
    meant = {draft.family for draft in drafts} & set(implied_families(of_element))
    thin_is_facing = layered and max(draft.thickness for draft in drafts) >= THINNEST_LEAF

    def rank(draft: DraftLayer) -> tuple[bool, float, int, bool, float]:
        structural = draft.family in (*(meant or CHECKED_FAMILIES), "unknown")
        leaf = structural and not (thin_is_facing and draft.thickness < THINNEST_LEAF - 1e-9)
        # Between leaves of one thickness take the weaker family, and then the one that the user described.
        weakness = {"masonry": 2, "concrete": 1}.get(draft.family, 0)
        thickness = round(draft.thickness, 4) if layered else 0
        return leaf, thickness, weakness, bool(implied_families(draft.values)), draft.named.density

    return max(range(len(drafts)), key=lambda index: rank(drafts[index]))


def complete_layer(draft: DraftLayer, project: Values) -> tuple[Layer, Message | None]:
    """The layer, and the assumption about its weight if one had to be made."""
    material, family, values = draft.material, draft.family, draft.values
    usual = _usual_density(draft.named, family, values)
    assumption = None
    if "density" not in values and material.density and _plausible(material.density, usual, family):
        values["density"] = material.density
    if "density" not in values and "density" in project and family in ("masonry", "unknown"):
        values["density"] = project["density"]
    if "density" in values:
        density = float(values["density"].value)
    else:
        density = usual
        if usual and material.name:
            assumption = msg(
                '"{name}" is taken to weigh {density:g} kg/m³.', name=material.name, density=usual
            )
        elif usual:
            assumption = msg(
                "An element with no material is taken to weigh {density:g} kg/m³.", density=usual
            )
    return Layer(
        name=material.name,
        family=family,
        values=values,
        density=density,
        thickness=material.thickness,
        offset=material.offset,
    ), assumption


def _usual_density(named: Recognised, family: Family, values: Values) -> float:
    """The usual density in kg/m³: by the name, unless the user says that the material is something else."""
    kind = values["unit_kind"].value if family == "masonry" and "unit_kind" in values else None
    if kind and kind != named.kind:
        return density_of_kind(str(kind))
    return named.density if kind or family == named.family else recognise(family).density


def _plausible(density: Given, usual: float, family: Family) -> bool:
    """Whether a density can be believed. Exporters write zero, or another unit, where none was given."""
    value, limits = float(density.value), catalogue.by_key()["density"]
    near_usual = usual / _PLAUSIBLE_DENSITY_RATIO <= value <= usual * _PLAUSIBLE_DENSITY_RATIO
    return limits.min <= value <= limits.max and (near_usual or family not in CHECKED_FAMILIES)


def _same_material(one: StatedMaterial, other: StatedMaterial) -> bool:
    same_values = one.properties == other.properties and one.density == other.density
    alike = same_values and squeeze(one.name) == squeeze(other.name)
    if not alike or one.thickness is None or other.thickness is None:
        return alike and one.thickness is other.thickness
    if one.offset is None or other.offset is None:
        return True
    gap = max(other.offset - one.offset - one.thickness, one.offset - other.offset - other.thickness)
    return abs(gap) < 1e-3


def _join(one: StatedMaterial, other: StatedMaterial) -> StatedMaterial:
    if one.thickness is None or other.thickness is None:
        return one
    offset = None if one.offset is None or other.offset is None else min(one.offset, other.offset)
    return one._replace(thickness=one.thickness + other.thickness, offset=offset)


def _draft_layer(material: StatedMaterial, kind: Kind, settings: Settings) -> DraftLayer:
    sources = [ValueSet(property_sets.read(material.properties).values, "named")]
    entry = next((entry for entry in settings.materials if matches(material.name, entry.match)), None)
    if entry:
        source = msg('[[materials]] "{match}" in the settings', match=", ".join(entry.match))
        sources.append(from_settings(entry.values, source, kind, specificity_of(entry.match)))
    named = recognise(material.name, material.category)
    if named.if_thick and kind in CHECKED_KINDS and (material.thickness or 0.0) >= THICKEST_CLADDING:
        named = named.if_thick
    return DraftLayer(material, named, tuple(sources))


def with_element(draft: DraftLayer, own: ValueSet, entries: Sequence[ValueSet]) -> DraftLayer:
    """The bearing layer, with what is given for its element added to its sources."""
    of_material, *of_settings = draft.sources
    return replace(draft, sources=(own, of_material, *entries, *of_settings))
