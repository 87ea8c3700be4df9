"""Laying an element's property sets, its materials and the settings over each other."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from ifc_masonry.errors import InputError
from ifc_masonry.inputs import property_sets
from ifc_masonry.inputs.accounts import (
    LEAF_THICKNESS,
    disagreements,
    named_as_layers,
    plain,
    without_order,
    without_thicknesses,
)
from ifc_masonry.inputs.catalogue import LOADS_SET
from ifc_masonry.inputs.forces.force_table import ForceTable
from ifc_masonry.inputs.forces.stated_forces import in_own_axes, stated_forces
from ifc_masonry.inputs.layers import (
    CHECKED_FAMILIES,
    THICKEST_CLADDING,
    DraftLayer,
    StatedMaterial,
    ValueSet,
    bearing_index,
    complete_layer,
    draft_layers,
    from_settings,
    implied_families,
    joins_by_chance,
    overlay,
    stated_material,
    with_element,
)
from ifc_masonry.inputs.matching import matches
from ifc_masonry.inputs.material_names import names_layers, recognise
from ifc_masonry.inputs.settings.entries import ElementEntry
from ifc_masonry.inputs.settings.project import Settings
from ifc_masonry.inputs.values import read_flag
from ifc_masonry.model.building import CHECKED_KINDS, Building, Element, Kind
from ifc_masonry.model.description import Description, Forces, Given, Values
from ifc_masonry.model.questions import Question
from ifc_masonry.model.status import Reason, Status, ask
from ifc_masonry.text.messages import Message, msg

_THICKEST_FINISH = 0.1
_LIGHT_KINDS = ("aerated_block", "foam_block", "lightweight_block", "slag_block", "polystyrene_block")

_LIGHTEST = 100.0
"""The least density of walling, in kg/m³. Any density mistakenly given in kN/m³ falls below it."""


class _Inputs(NamedTuple):
    """All that a description depends on besides the settings. Most elements share theirs with many others."""

    kind: Kind
    materials: tuple[StatedMaterial, ...]
    other_accounts: tuple[tuple[StatedMaterial, ...], ...]
    properties: property_sets.Found
    entries: tuple[int, ...]
    load_bearing: bool | None
    external: bool | None
    too_thick_for_finish: bool
    too_thick_for_cladding: bool


def describe(
    building: Building, settings: Settings, forces: ForceTable | None = None
) -> dict[int, Description]:
    """Each element's description, by id. Raises an InputError if a row of `forces` fits none, or several."""
    describe_once = cache(lambda inputs: _describe(inputs, settings))
    descriptions = {element.id: describe_once(_inputs_of(element, settings)) for element in building.elements}
    for element_id, rows in (forces.by_element(building) if forces else {}).items():
        found = descriptions[element_id]
        rows = in_own_axes(rows, found.get("out_of_plane_moment"))
        descriptions[element_id] = replace(found, forces=(*found.forces, *rows))
    return descriptions


def unused_entries(building: Building, settings: Settings) -> tuple[Message, ...]:
    """A note for each entry of the settings that applies to nothing, which is usually a slip."""
    names = {material.name for element in building.elements for material in element.materials}
    names |= {one.name for element in building.elements for other in element.other_accounts for one in other}
    names |= {"" for element in building.elements if not element.materials}
    used = {
        next((n for n, e in enumerate(settings.materials) if matches(name, e.match)), None) for name in names
    }
    unused = [("[[materials]]", list(e.match)) for n, e in enumerate(settings.materials) if n not in used]
    unused += [
        ("[[elements]]", e.conditions) for e in settings.elements if not any(map(e.covers, building.elements))
    ]
    return tuple(
        msg(
            '{table} "{match}" in the settings applies to nothing in this model.',
            table=table,
            match=", ".join(words),
        )
        for table, words in unused
    )


def _inputs_of(element: Element, settings: Settings) -> _Inputs:
    return _Inputs(
        kind=element.kind,
        materials=tuple(map(stated_material, element.materials)),
        other_accounts=tuple(tuple(map(stated_material, one)) for one in element.other_accounts),
        properties=property_sets.ours(element.properties),
        entries=tuple(index for index, entry in enumerate(settings.elements) if entry.covers(element)),
        load_bearing=_common_flag(element, "LoadBearing"),
        external=_common_flag(element, "IsExternal"),
        too_thick_for_finish=_too_thick_for_finish(element),
        too_thick_for_cladding=_too_thick_for_cladding(element),
    )


def _common_flag(element: Element, name: str) -> bool | None:
    for set_name, found in element.properties.items():
        if name in found and set_name.startswith("Pset_") and set_name.endswith("Common"):
            try:
                return read_flag(found[name].value)
            except InputError:  # UNKNOWN is a legal value, and this is only a hint
                return None
    return None


def _too_thick_for_finish(element: Element) -> bool:
    """Whether an element is all finish by name yet too thick for it, as when a wall is named for its coat."""
    coats = ("finish", "joint", "void") if element.kind in CHECKED_KINDS else ("void",)
    roles = [recognise(material.name, material.category).role for material in element.materials]
    return (
        bool(roles) and all(role in coats for role in roles) and _mean_thickness(element) > _THICKEST_FINISH
    )


def _too_thick_for_cladding(element: Element) -> bool:
    """Whether a finish that is named after masonry has no thickness of its own, and the element is thick."""
    in_doubt = (
        one.thickness is None and recognise(one.name, one.category).if_thick for one in element.materials
    )
    return element.kind in CHECKED_KINDS and any(in_doubt) and _mean_thickness(element) >= THICKEST_CLADDING


def _mean_thickness(element: Element) -> float:
    """The thickness in metres, as twice the volume over the surface, which holds for curved walls too."""
    volume = surface = 0.0
    for solid in element.solids:
        a, b, c = np.moveaxis((solid.vertices - solid.vertices[:1])[solid.triangles], 1, 0)
        normals = np.cross(b - a, c - a)
        volume += abs(float(np.sum(a * normals))) / 6
        surface += float(np.linalg.norm(normals, axis=1).sum()) / 2
    return 2 * volume / surface if surface else 0.0


def _describe(inputs: _Inputs, settings: Settings) -> Description:
    own = property_sets.read(inputs.properties)
    entries = [_entry_values(settings.elements[index], inputs.kind) for index in inputs.entries]
    project = {
        key: Given(value, msg("[project] in the settings")) for key, value in settings.project.values.items()
    }
    drafts = draft_layers(inputs.materials, inputs.kind, settings)
    if inputs.too_thick_for_cladding:
        drafts = [replace(draft, named=draft.named.if_thick or draft.named) for draft in drafts]
    if inputs.too_thick_for_finish:
        drafts = [replace(draft, named=recognise("")) if draft.named.role else draft for draft in drafts]
    of_materials = [property_sets.read(draft.material.properties) for draft in drafts]
    problems = [problem for reading in (own, *of_materials) for problem in reading.problems]

    bearing = bearing_index(drafts, own.values)
    leaf = with_element(drafts[bearing], ValueSet(own.values, "named"), entries)
    if leaf.family == "unknown" and inputs.kind in CHECKED_KINDS:
        leaf = replace(leaf, sources=(*leaf.sources, ValueSet(_family_keys(project), "everything")))
    forces, unusable = _forces([own.loads, of_materials[bearing].loads])
    problems += unusable
    values = overlay([leaf.values, project])

    others = [draft for index, draft in enumerate(drafts) if index != bearing]
    layered = all(draft.thickness for draft in drafts)
    if inputs.kind in CHECKED_KINDS:
        if "skip" in values and values["skip"].value:
            problems = [Reason(Status.SKIPPED, msg("Left out by {source}.", source=values["skip"].source))]
        else:
            stated = overlay([own.values, *(entry.values for entry in entries)])
            problems += [
                ask(question)
                for question in _make_up_questions(inputs, drafts, bearing, leaf, stated, settings)
                if question.setting != LEAF_THICKNESS or "leaf_thickness" not in values
            ]
            problems += _leaf_problems(leaf, values, doubtful=bool(problems))

    if layered:
        drafts[bearing] = leaf
    else:
        drafts, bearing = [replace(leaf, material=leaf.material._replace(thickness=None, offset=None))], 0
    layers, assumptions = zip(*(complete_layer(draft, project) for draft in drafts), strict=True)
    if leaf.family in CHECKED_FAMILIES and layers[bearing].density < _LIGHTEST:
        message = msg(
            "{density:g} kg/m³ is too light for masonry or concrete. Did you mean kN/m³?",
            density=layers[bearing].density,
        )
        problems.append(Reason(Status.INCOMPLETE, message, "Masonry_Material.Density"))
    if inputs.kind in CHECKED_KINDS and leaf.family in CHECKED_FAMILIES:
        assumptions = (*assumptions, *_leaf_assumptions(leaf, values, others if layered else ()))
    return Description(
        layers=layers,
        bearing=bearing,
        values=overlay(
            [layers[bearing].values, {key: given for key, given in project.items() if key != "density"}]
        ),
        load_bearing=inputs.load_bearing,
        external=inputs.external,
        forces=forces,
        problems=tuple(dict.fromkeys(problems)),
        assumptions=tuple(dict.fromkeys(filter(None, assumptions))) if inputs.kind != "space" else (),
    )


def _family_keys(values: Values) -> Values:
    return {key: given for key, given in values.items() if key == "family" or implied_families({key: given})}


def _entry_values(entry: ElementEntry, kind: Kind) -> ValueSet:
    source = msg('[[elements]] "{match}" in the settings', match=", ".join(entry.conditions))
    return from_settings(entry.values, source, kind, entry.specificity)


def _forces(
    strongest_first: Sequence[dict[str, dict[str, Given]]],
) -> tuple[tuple[Forces, ...], list[Reason]]:
    forces, problems = [], []
    for name in sorted(
        {name for loads in strongest_first for name in loads}, key=lambda n: (n != LOADS_SET, n)
    ):
        values = overlay(loads.get(name, {}) for loads in strongest_first)
        source = values.get("axial_force", next(iter(values.values()))).source
        try:
            forces.append(stated_forces(name, source, {key: given.value for key, given in values.items()}))
        except InputError as error:
            set_name = name if name == LOADS_SET else f"{LOADS_SET}_{name}"
            problems.append(property_sets.problem(set_name, error.message, f"{set_name}.AxialForce"))
    return tuple(forces), problems


def _make_up_questions(
    inputs: _Inputs,
    drafts: Sequence[DraftLayer],
    bearing: int,
    leaf: DraftLayer,
    stated: Values,
    settings: Settings,
) -> Iterator[Question]:
    """What the accounts of the materials leave open. `stated` is what is given for the element itself."""
    if not all(draft.thickness for draft in drafts):
        if "family" not in stated:
            others = [draft for index, draft in enumerate(drafts) if index != bearing]
            yield from without_thicknesses(drafts[bearing], leaf.family, others, inputs.kind)
    elif leaf.family in CHECKED_FAMILIES and inputs.kind == "wall" and joins_by_chance(inputs.materials):
        yield without_order(drafts[bearing])
    alone = inputs.kind == "wall" and leaf.family in CHECKED_FAMILIES and not drafts[1:]
    if alone and names_layers(leaf.material.name):
        yield named_as_layers(leaf)
    for account in inputs.other_accounts:
        other = draft_layers(account, inputs.kind, settings)
        yield from disagreements(drafts, bearing, leaf.family, other, stated, inputs.kind)


def _leaf_assumptions(leaf: DraftLayer, values: Values, others: Sequence[DraftLayer]) -> Iterator[Message]:
    name = leaf.material.name
    if any(draft.family in CHECKED_FAMILIES for draft in others):
        yield msg(
            'Of several leaves, only "{name}", {thickness:.0f} mm thick, is taken to carry load.',
            name=name,
            thickness=leaf.thickness * 1000,
        )
    # Any brick suggests clay, so that suggestion is too weak to mention.
    kind, likely = plain(values).get("unit_kind"), leaf.named.kind
    if leaf.family == "masonry" and kind and likely and likely not in (kind, "clay_brick"):
        yield msg(
            '"{name}" is checked as {kind}, though its name suggests {likely}.',
            name=name,
            kind=str(kind),
            likely=likely,
        )


def _leaf_problems(leaf: DraftLayer, values: Values, *, doubtful: bool) -> list[Reason]:
    name = leaf.material.name
    if leaf.family in CHECKED_FAMILIES:
        if leaf.family == "masonry" and leaf.named.hollow and "void_ratio" not in values:
            message = msg('"{name}" is hollow by its name. Give its void ratio.', name=name)
            return [Reason(Status.INCOMPLETE, message, "Masonry_Material.VoidRatio")]
        if leaf.family == "concrete" and leaf.named.kind in _LIGHT_KINDS and "concrete_kind" not in values:
            message = msg('"{name}" is not a heavy concrete by its name. Give its kind.', name=name)
            return [Reason(Status.INCOMPLETE, message, "Concrete_Material.ConcreteKind")]
        return []
    if leaf.family == "unknown":
        message = (
            msg(
                '"{name}" does not say what carries the load. Give its unit kind, concrete class or family.',
                name=name,
            )
            if name
            else msg("The element has no material. Give its unit kind, concrete class or family.")
        )
        return [Reason(Status.INCOMPLETE, message, "Masonry_Material.UnitKind")]
    if doubtful:  # what could not be read may have said that it is masonry
        return []
    return [
        Reason(Status.SKIPPED, msg('"{name}" is neither masonry nor concrete.', name=name or leaf.family))
    ]
