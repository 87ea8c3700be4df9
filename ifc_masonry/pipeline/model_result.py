"""The result for the whole model: its elements, what they rest on, and what was left out."""

from collections.abc import Iterator, Sequence

import numpy as np

from ifc_masonry.details.loaded_building import LoadedBuilding
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.gravity.loaded_members import Gravity
from ifc_masonry.model.building import CHECKED_KINDS, Building
from ifc_masonry.model.description import Descriptions, Layer
from ifc_masonry.pipeline.answer_places import place_answers
from ifc_masonry.pipeline.each_reading import Verdicts
from ifc_masonry.pipeline.element_results import once
from ifc_masonry.pipeline.left_out import find_left_out
from ifc_masonry.result.elements import Balance, ElementResult, Result
from ifc_masonry.rules import Edition
from ifc_masonry.rules.defaults.quiet_defaults import quiet_defaults
from ifc_masonry.text import terms
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.version import __version__

_MOST_NAMED = 10


def model_result(building: LoadedBuilding, verdicts: Verdicts, unused_settings: Sequence[Message]) -> Result:
    model, gravity, descriptions = building.model, building.gravity, building.descriptions
    elements, questions = verdicts
    by_density = gravity.takedown.paths.attached.by_density
    weighed = {
        one.id: descriptions[one.id]
        for one in model.elements
        if one.kind not in ("space", "attachment") or one.id in by_density
    }
    assumptions = [text for element in elements for text in element.assumptions]
    assumptions += [text for description in weighed.values() for text in description.assumptions]
    concrete = any(descriptions[one.id].leaf.family == "concrete" and one.members for one in elements)
    if any(descriptions[one.id].leaf.family == "masonry" and one.members for one in elements):
        assumptions += quiet_defaults(building.edition)
    if concrete and building.edition.concrete:
        assumptions += quiet_defaults(building.edition.concrete)
    permanent, live = _balances(gravity)
    return Result(
        norm=building.edition.id,
        norm_title=_title(building.edition, concrete),
        model=model.name,
        sha256=model.sha256,
        version=__version__,
        elements=tuple(elements),
        permanent=permanent,
        live=live,
        storeys=tuple(storey.name for storey in gravity.structure.storeys),
        materials=_materials(weighed),
        loads=once(_loads(gravity)),
        assumptions=once([*_assumptions(gravity), *assumptions]),
        notes=once([*model.notes, *unused_settings, *_notes(gravity), *_weighed(gravity)]),
        limits=once([*_limits(building, elements, concrete), *_link_limits(model)]),
        links=model.links,
        questions=tuple(place_answers(questions, building)),
        left_out=find_left_out(model, gravity),
    )


def _link_limits(model: Building) -> Iterator[Message]:
    for link in model.links:
        if link.alignment is None:
            yield msg("The linked file {file} lies nowhere near the model, and is left out.", file=link.name)
    if count := sum(bool(one.link) and one.kind in CHECKED_KINDS for one in model.elements):
        yield msg(
            "Walls and columns of linked files weigh and carry, but are not checked: {count}.", count=count
        )


def _balances(gravity: Gravity) -> tuple[Balance, Balance]:
    takedown = gravity.takedown
    lost = sum(takedown.lost.values(), np.zeros_like(takedown.applied))
    permanent, live = np.array(
        [part.permanent_and_live(v) for v in (takedown.applied, takedown.grounded, lost)]
    ).T
    return Balance(*permanent.tolist()), Balance(*live.tolist())


def _title(edition: Edition, concrete: bool) -> Message:
    if not concrete or not edition.concrete:
        return edition.title
    return Message(
        "{masonry}; {concrete}", (("masonry", edition.title), ("concrete", edition.concrete.title))
    )


def _materials(descriptions: Descriptions) -> tuple[Layer, ...]:
    found: dict[object, Layer] = {}
    for layer in (layer for description in descriptions.values() for layer in description.layers):
        key = (layer.name, layer.density, *((name, given.value) for name, given in layer.values.items()))
        found.setdefault(key, layer)
    return tuple(found.values())


def _loads(gravity: Gravity) -> list[Message]:
    settings, norm = gravity.settings, gravity.settings.load_norm
    found = []
    for (roof, finishes, live, snow), storeys in gravity.takedown.intensities.applied.items():
        if roof:
            text = msg(
                "Roofs: finishes {finishes:g} kPa, snow {snow:g} kPa, live load {live:g} kPa.",
                finishes=finishes,
                snow=snow,
                live=live,
            )
        else:
            names = ", ".join(s.name for s in gravity.structure.storeys if s.name in storeys)
            text = msg(
                "Floors at {storeys}: finishes {finishes:g} kPa, live load {live:g} kPa.",
                storeys=names,
                finishes=finishes,
                live=live,
            )
        found.append(text)
    if settings.floors.kind and settings.floors.span:
        kind, span = Message(settings.floors.kind), Message(settings.floors.span)
        found.append(
            msg("Floors, where not stated otherwise: kind = {kind}, span = {span}.", kind=kind, span=span)
        )
    if settings.wind:
        pressure, terrain = settings.wind.pressure / 1e3, settings.wind.terrain
        found.append(
            msg(
                "Wind: {pressure:g} kPa, terrain {terrain}, from four sides.",
                pressure=pressure,
                terrain=terrain,
            )
        )
    soil = settings.soil
    if soil.level is not None and soil.unit_weight and soil.friction_angle:
        found.append(
            msg(
                "Soil: level {level:g} m, {weight:g} kN/m³, friction {angle:g}°, surcharge "
                "{surcharge:g} kPa.",
                level=soil.level,
                weight=soil.unit_weight / 1e3,
                angle=float(np.degrees(soil.friction_angle)),
                surcharge=(norm.soil.surcharge if soil.surcharge is None else soil.surcharge) / 1e3,
            )
        )
    factors = msg(
        "Load factors to {source}: structure {structure:g}, finishes {finishes:g}, "
        "favourable weight {favourable:g}, "
        "live load {live:g} or {light:g}, snow {snow:g}, wind {wind:g}, soil {soil:g}.",
        source=terms.clause(norm.source),
        structure=norm.weight.structure,
        finishes=norm.weight.finishes,
        favourable=norm.weight.favourable,
        live=norm.live.factor,
        light=norm.live.light_factor,
        snow=norm.snow.factor,
        wind=norm.wind.factor,
        soil=norm.soil.factor,
    )
    return [*found, factors]


def _weighed(gravity: Gravity) -> list[Message]:
    names = list(gravity.takedown.paths.attached.weighed)
    if not names:
        return []
    shown = ", ".join(names[:_MOST_NAMED]) + (f" +{len(rest)}" if (rest := names[_MOST_NAMED:]) else "")
    return [msg("Weighed where they stand or hang, and carrying nothing: {names}.", names=shown)]


def _assumptions(gravity: Gravity) -> list[Message]:
    takedown, settings = gravity.takedown, gravity.settings
    found = list(takedown.intensities.assumptions)
    given = [takedown.intensities.given(slab) for slab in takedown.slabs if slab.element.kind == "slab"]
    if any("span" not in one for one in given):
        found.append(
            msg("With no span given, a floor spans as its bearings are drawn, and a cast one both ways.")
        )
    if any("kind" not in one for one in given):
        found.append(msg("With no kind of floor given, floors hold the walls as hinges."))
    if any("use" not in one for one in given):
        share = settings.load_norm.live.long_term
        found.append(
            msg("With no use given, live load is not reduced and {share:g} of it is long-term.", share=share)
        )
    if settings.wind and "terrain" not in settings.wind.model_fields_set:
        found.append(msg("With no terrain given, the wind is that of open country."))
    return found


def _notes(gravity: Gravity) -> list[Message]:
    lost: dict[tuple[str, str, str], float] = {}
    for piece, load in gravity.takedown.lost.items():
        key = (piece.element.ifc_class, piece.element.name, piece.element.global_id)
        lost[key] = lost.get(key, 0.0) + sum(part.permanent_and_live(load)) / 1e3
    ranked = [(key, load) for key, load in sorted(lost.items(), key=lambda item: -item[1]) if load >= 0.05]
    found = [
        msg("{load:.1f} kN on {name} finds no path to the ground.", load=load, name="{} {} ({})".format(*key))
        for key, load in ranked[:_MOST_NAMED]
    ]
    if rest := ranked[_MOST_NAMED:]:
        total = sum(load for _, load in rest)
        found.append(
            msg(
                "{load:.1f} kN more finds no path, on further elements: {count}.",
                load=total,
                count=str(len(rest)),
            )
        )
    found += [
        msg(
            "The shape of {name} cannot be read, so its weight is missing.",
            name=f"{e.ifc_class} {e.name} ({e.global_id})",
        )
        for e in gravity.structure.shapeless
    ]
    return found


def _limits(building: LoadedBuilding, elements: Sequence[ElementResult], concrete: bool) -> list[Message]:
    gravity, edition, settings = building.gravity, building.edition, building.gravity.settings
    found = [*edition.limits, *(edition.concrete.limits if concrete and edition.concrete else ())]
    if any(member.loads for element in elements for member in element.members):
        found.append(
            msg(
                "Uneven snow on pitched roofs and in valleys, roof uplift, "
                "and the floors and foundations themselves are not checked."
            )
        )
        if settings.wind and not settings.load_norm.wind.partition:
            found.append(msg("Wind on partitions through open windows is not applied."))
        if not settings.wind:
            found.append(msg("No wind is given, so none was applied to the walls that floors hold."))
        elif any(one.height > settings.load_norm.wind.mean_only_height for one in gravity.compartments):
            found.append(
                msg("The building is tall enough for gusts to count, and only the mean wind was applied.")
            )
    if settings.soil.level is None and any(lateral.buried for lateral in building.horizontal.values()):
        found.append(msg("No ground level is given, so no earth pressure was applied to the basement."))
    return found
