"""Where a member stands in its building, and the leaf that faces it."""

import numpy as np
import shapely

from ifc_masonry.details.loaded_building import LoadedBuilding, remembered
from ifc_masonry.details.member_design import MemberDesign, unless_stated
from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.loads.compartments import Compartment
from ifc_masonry.model.building import Element
from ifc_masonry.model.description import Description, Given, Values
from ifc_masonry.model.subject import Fact
from ifc_masonry.structure.pieces import Panel, Slab
from ifc_masonry.text.messages import msg

LEAST_STOREY = 1.8
"""The lowest storey, in metres. Anything lower is a plinth, a parapet or a knee wall."""
_KERB = 0.3
_JOINT = 0.02
"""Leaves this close have only mortar between them."""
_FACING_KEYS = ("unit_kind", "unit_grade", "mortar_grade", "void_ratio", "frost_grade", "resistance")
_BELOW = msg("It is below the ground or the project's zero, so the rules for basements and plinths apply.")


def add_position(design: MemberDesign) -> None:
    """Adds the facts about a masonry member's place in the building, which all its subjects share."""
    panel = design.member.panel
    facts: dict[str, Fact] = {}
    if (location := _location(design)) and "location" not in design.values:
        facts["location"] = location
        design.assumptions.append(_BELOW)
    if (location or "location" in design.values) and (above := _thickness_above(panel)):
        facts["thickness_above"] = above
    if _is_parapet(design):
        facts["form"] = "parapet"
    if panel.backing:
        facts["backing_thickness"] = panel.backing
    compartment = design.building.compartment_of[panel]
    height, storeys = _masonry_height(design.building, compartment)
    if storeys:
        facts["H_building"], facts["storeys"] = height, float(storeys)
    if panel.leg and design.facts["external"]:
        direction = panel.axes.tangent(design.member.middle)
        facts["joint_spacing"] = _facade_length(
            design.building, compartment, round(direction.real, 3), round(direction.imag, 3)
        )
    design.facts |= unless_stated(facts, design.values)


def add_location(design: MemberDesign) -> None:
    """Adds where a concrete member stands, which sets the cover of its bars."""
    if location := _location(design):
        design.facts |= unless_stated({"location": location}, design.values)


def _location(design: MemberDesign) -> str | None:
    gravity, member = design.building.gravity, design.member
    ground, (foot, top) = gravity.structure.ground, member.levels
    soil = gravity.settings.soil.level
    zero = ground - (soil or 0.0)
    # With no ground level, a wall that only starts below the floor is an ordinary one.
    if foot < ground - _KERB and (soil is not None or (foot + top) / 2 < zero):
        beneath = [seat.support for seat in member.panel.seats]
        founded = all(piece is None or (isinstance(piece, Slab) and piece.on_soil) for piece in beneath)
        if top - foot < LEAST_STOREY and founded:
            return "foundation"
        return "basement" if (foot + top) / 2 < max(ground, zero) else "plinth"
    return "plinth" if top <= zero + _JOINT else None


def _thickness_above(panel: Panel) -> float | None:
    middle = panel.elevation.middle
    walls = [up for up in panel.carries if isinstance(up, Panel) and up.leg and panel.parallel_to(up, middle)]
    thickest = max((wall.thickness for wall in walls), default=0.0)
    return thickest if panel.leg and thickest > panel.thickness + 0.005 else None


def _is_parapet(design: MemberDesign) -> bool:
    loaded, member = design.loaded, design.member
    if design.lateral.support != "free" or not member.panel.leg or not all(loaded.exposure.faces):
        return False
    raised = member.restraint.foot > design.building.gravity.structure.ground + LEAST_STOREY
    return raised and member.height < LEAST_STOREY and loaded.own_weight_only


@remembered
def _masonry_height(building: LoadedBuilding, compartment: Compartment) -> tuple[float, int]:
    """The masonry's height above the ground, in metres and in storeys counted from its walls."""
    panels = [panel for panel in compartment.panels if building.family(panel) == "masonry"]
    storeys, reached = 0, -np.inf
    for low, high in sorted((panel.low, panel.high) for panel in panels):
        if (
            high - low >= LEAST_STOREY
            and low + high > 2 * compartment.ground
            and low >= reached + LEAST_STOREY
        ):
            storeys, reached = storeys + 1, low
    return max((panel.high for panel in panels), default=compartment.ground) - compartment.ground, storeys


@remembered
def _facade_length(building: LoadedBuilding, compartment: Compartment, x: float, y: float) -> float:
    """A compartment's length in metres along the direction (x, y): the spacing of movement joints."""
    return float(np.ptp(_corners(building, compartment) @ [x, y]) / np.hypot(x, y))


@remembered
def _corners(_: LoadedBuilding, compartment: Compartment) -> Floats:
    return shapely.get_coordinates([panel.plan for panel in compartment.panels])


def with_facing(element: Element, description: Description, panel: Panel) -> Values:
    """The element's values, with those of its second masonry layer. Sides are in the panel's axes."""
    layers, bearing, values = description.layers, description.bearing, description.values
    others = [i for i, layer in enumerate(layers) if i != bearing and layer.family == "masonry"]
    if not panel.leg or not (others or "facing_side" in values):
        return values
    found: dict[str, Given] = {}
    if others:
        index = max(others, key=lambda i: layers[i].thickness or 0.0)
        leaf, first, last = layers[index], layers[0].offset, layers[-1].offset
        source = msg('the layer "{name}"', name=leaf.name)
        gap = sum(layer.thickness or 0.0 for layer in layers[min(index, bearing) + 1 : max(index, bearing)])
        backwards = first is not None and last is not None and first > last
        found = {f"facing_{key}": leaf.values[key] for key in _FACING_KEYS if key in leaf.values}
        found["facing_thickness"] = Given(leaf.thickness or 0.0, source)
        found["cavity"] = Given(gap if gap > _JOINT else 0.0, source)
        found["facing_side"] = Given("positive" if (index > bearing) != backwards else "negative", source)
    found |= values
    if panel.axes.normal @ (element if element.kind == "wall" else panel.element).placement[:2, 1] < 0:
        side = found["facing_side"]
        found["facing_side"] = Given("negative" if side.value == "positive" else "positive", side.source)
    return found
