"""An element's materials as layers: what each is, what it weighs, and which one carries the load."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

from ifc_masonry.inputs import catalogue, property_sets
from ifc_masonry.inputs.matching import Aim, aim_of, matches
from ifc_masonry.inputs.material_names import Recognised, density_of_kind, recognise
from ifc_masonry.inputs.settings.project import Settings
from ifc_masonry.model.building import Kind, Material
from ifc_masonry.model.description import Family, Given, Layer, Value, Values
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.spelling import squeeze, tidy
from ifc_masonry.units.dimensions import DENSITY

CHECKED_FAMILIES = ("masonry", "concrete")
THINNEST_LEAF = 0.05
"""Anything thinner is a tile, a slip or a coat, whatever it is made of."""
_PLAUSIBLE_DENSITY_RATIO = 5


class Source(NamedTuple):
    """Values from one place. The wider its aim, the less it overrules what a material's name says."""

    values: Values
    aim: Aim


class Substance(NamedTuple):
    """All that matters of a `Material`, in a form that can key a cache."""

    name: str
    category: str
    thickness: float | None
    offset: float | None
    properties: property_sets.Found
    density: Given | None


@dataclass(frozen=True)
class Ply:
    """A layer in the making."""

    substance: Substance
    named: Recognised
    sources: tuple[Source, ...]
    """The strongest first."""

    @property
    def family(self) -> Family:
        for values, aim in self.sources:
            if "family" in values and (aim != "everything" or self.named.family == "unknown"):
                return cast(Family, values["family"].value)
            implied = implied_families(values)
            if self.named.family in implied:
                break
            # A pattern such as *бетон* also takes in aerated blocks, which must not be checked as concrete.
            overrules = aim == "named" or (
                aim == "pattern" and (implied, self.named.family) != (["concrete"], "masonry")
            )
            if implied and (overrules or self.named.family == "unknown"):
                return implied[0]
        return self.named.family

    @property
    def thickness(self) -> float:
        return self.substance.thickness or 0.0

    @property
    def values(self) -> dict[str, Given]:
        stated = self.named.stated if self.family == self.named.family else {}
        source = msg('the name of the material "{name}"', name=self.substance.name)
        from_name = {key: Given(value, source) for key, value in stated.items() if key in catalogue.by_key()}
        return overlay([*(source.values for source in self.sources), from_name])


def from_settings(values: Mapping[str, Value], source: Message, kind: Kind, aim: Aim) -> Source:
    """An entry for anything at all does not turn a slab into brickwork."""
    fitting = {
        key: Given(value, source)
        for key, value in values.items()
        if aim != "everything" or key == "density" or kind in catalogue.by_key()[key].applies_to
    }
    return Source(fitting, aim)


def implied_families(values: Values) -> list[Family]:
    masonry: list[Family] = ["masonry"] if "unit_kind" in values or "unit_grade" in values else []
    return [*masonry, "concrete"] if "concrete_class" in values else masonry


def overlay(strongest_first: Iterable[Values]) -> dict[str, Given]:
    merged: dict[str, Given] = {}
    for values in strongest_first:
        merged = {**values, **merged}
    return merged


def substance_of(material: Material) -> Substance:
    density = None
    for found in material.properties.values():
        stated = found.get("MassDensity")
        if stated and stated.dimension == DENSITY and isinstance(stated.value, float | int):
            density = Given(float(stated.value), stated.source)
    properties = property_sets.ours(material.properties)
    return Substance(
        tidy(material.name), material.category, material.thickness, material.offset, properties, density
    )


def plies_of(substances: Sequence[Substance], kind: Kind, settings: Settings) -> list[Ply]:
    """At least one. Layers of no thickness are dropped, and neighbours of one material joined."""
    present = [found for found in substances if found.thickness != 0]
    present = present or [found._replace(thickness=None) for found in substances]
    joined: list[Substance] = []
    for found in present or [Substance("", "", None, None, (), None)]:
        if joined and _same_material(joined[-1], found):
            joined[-1] = _join(joined[-1], found)
        else:
            joined.append(found)
    return [_ply(found, kind, settings) for found in joined]


def bearing_index(plies: Sequence[Ply], of_element: Values) -> int:
    """The thickest layer that is, or may be, masonry or concrete; failing that, the thickest."""
    layered = all(ply.thickness for ply in plies)
    meant = {ply.family for ply in plies} & set(implied_families(of_element))
    thin_is_facing = layered and max(ply.thickness for ply in plies) >= THINNEST_LEAF

    def rank(ply: Ply) -> tuple[bool, float, int, bool, float]:
        structural = ply.family in (*(meant or CHECKED_FAMILIES), "unknown")
        leaf = structural and not (thin_is_facing and ply.thickness < THINNEST_LEAF - 1e-9)
        # Between leaves of one thickness take the weaker family, and then the one that the user described.
        weakness = {"masonry": 2, "concrete": 1}.get(ply.family, 0)
        thickness = round(ply.thickness, 4) if layered else 0
        return leaf, thickness, weakness, bool(implied_families(ply.values)), ply.named.density

    return max(range(len(plies)), key=lambda index: rank(plies[index]))


def finish_layer(ply: Ply, project: Values) -> tuple[Layer, Message | None]:
    """The layer, and the assumption about its weight if one had to be made."""
    substance, family, values = ply.substance, ply.family, ply.values
    usual = _usual_density(ply.named, family, values)
    assumption = None
    if "density" not in values and substance.density and _plausible(substance.density, usual, family):
        values["density"] = substance.density
    if "density" not in values and "density" in project and family in ("masonry", "unknown"):
        values["density"] = project["density"]
    if "density" in values:
        density = float(values["density"].value)
    else:
        density = usual
        if usual and substance.name:
            assumption = msg(
                '"{name}" is taken to weigh {density:g} kg/m³.', name=substance.name, density=usual
            )
        elif usual:
            assumption = msg(
                "An element with no material is taken to weigh {density:g} kg/m³.", density=usual
            )
    return Layer(substance.name, family, values, density, substance.thickness, substance.offset), assumption


def _usual_density(named: Recognised, family: Family, values: Values) -> float:
    """By the name, unless the user says that the material is something else."""
    kind = values["unit_kind"].value if family == "masonry" and "unit_kind" in values else None
    if kind and kind != named.kind:
        return density_of_kind(str(kind))
    return named.density if kind or family == named.family else recognise(family).density


def _plausible(density: Given, usual: float, family: Family) -> bool:
    """Exporters write zero, or another unit, for a density that nobody filled in."""
    value, limits = float(density.value), catalogue.by_key()["density"]
    near_usual = usual / _PLAUSIBLE_DENSITY_RATIO <= value <= usual * _PLAUSIBLE_DENSITY_RATIO
    return limits.min <= value <= limits.max and (near_usual or family not in CHECKED_FAMILIES)


def _same_material(one: Substance, other: Substance) -> bool:
    alike = (squeeze(one.name), one.properties, one.density) == (
        squeeze(other.name),
        other.properties,
        other.density,
    )
    if not alike or one.thickness is None or other.thickness is None:
        return alike and one.thickness is other.thickness
    if one.offset is None or other.offset is None:
        return True
    gap = max(other.offset - one.offset - one.thickness, one.offset - other.offset - other.thickness)
    return abs(gap) < 1e-3


def _join(one: Substance, other: Substance) -> Substance:
    if one.thickness is None or other.thickness is None:
        return one
    offset = None if one.offset is None or other.offset is None else min(one.offset, other.offset)
    return one._replace(thickness=one.thickness + other.thickness, offset=offset)


def _ply(substance: Substance, kind: Kind, settings: Settings) -> Ply:
    sources = [Source(property_sets.read(substance.properties).values, "named")]
    entry = next((entry for entry in settings.materials if matches(substance.name, entry.match)), None)
    if entry:
        source = msg('[[materials]] "{match}" in the settings', match=", ".join(entry.match))
        sources.append(from_settings(entry.values, source, kind, aim_of(entry.match)))
    return Ply(substance, recognise(substance.name, substance.category), tuple(sources))


def with_element(ply: Ply, own: Source, entries: Sequence[Source]) -> Ply:
    """The bearing layer also takes what is given for its element."""
    of_material, *of_settings = ply.sources
    return replace(ply, sources=(own, of_material, *entries, *of_settings))
