"""What lies between a beam and its member: a spreader plate, or a corbel."""

import shapely

from ifc_masonry.details.beam_spans import concrete_facts, concrete_modulus
from ifc_masonry.details.loaded_building import LoadedBuilding
from ifc_masonry.details.local_loads import LocalLoad
from ifc_masonry.details.member_design import MemberDesign, within
from ifc_masonry.geometry import slicing
from ifc_masonry.loads.floors.supports import DRAWN
from ifc_masonry.model.subject import Fact
from ifc_masonry.structure.pieces import GAP, Beam, Line, Panel, Piece, Slab

_LONGEST_PLATE = 1.6


def is_plate(piece: Piece | None, panel: Panel) -> bool:
    """Whether a piece is a spreader plate: a small slab or a short beam that lies wholly on the panel."""
    if not isinstance(piece, Beam | Slab) or piece.plan.length > 4 * _LONGEST_PLATE:
        return False
    x0, y0, x1, y1 = _box(piece, panel)
    beneath = panel.elevation.is_solid_along(x0 + 0.01, x1 - 0.01, piece.low - GAP)
    lies = piece.plan.intersection(panel.plan).area > 0.8 * piece.plan.area
    return bool(max(x1 - x0, y1 - y0) <= _LONGEST_PLATE and beneath and lies)


def _box(piece: Piece, line: Line) -> tuple[float, float, float, float]:
    along, across = line.axes.local(shapely.get_coordinates(piece.plan))
    return float(along.min()), float(across.min()), float(along.max()), float(across.max())


def plate_facts(building: LoadedBuilding, beam: Beam, plate: Piece) -> dict[str, Fact]:
    start, right, end, left = _box(plate, beam)
    facts: dict[str, Fact] = {
        # A plate that lies to one side of its beam spreads the load no further than on its shorter side.
        "plate_width": min(left - right, max(2 * min(left, -right), beam.thickness)),
        "plate_depth": end - start,
        "plate_thickness": plate.high - plate.low,
        "plate_material": "steel" if building.family(plate) == "steel" else "concrete",
    }
    if building.family(plate) == "concrete" and (modulus := concrete_modulus(building, plate)):
        facts["plate_modulus"] = modulus
    return facts


def add_plate(design: MemberDesign, local: LocalLoad) -> None:
    building, plate = design.building, local.plate
    if plate and building.family(plate) == "concrete":
        sizes = {"width": "plate_depth", "depth": "plate_thickness", "l_plate": "plate_width"}
        facts = concrete_facts(building, plate) | {name: local.facts[key] for name, key in sizes.items()}
        facts["l_bearing"] = local.width
        place = within(plate)
        design.add_loaded("concrete_plate", place, building.description(plate).values, facts, N=local.load)


def add_corbel(design: MemberDesign, local: LocalLoad) -> bool:
    """Adds a corbel if the beam lies on a projection of a concrete column, and returns whether it does."""
    column, beam = design.member.panel, local.source
    if column.leg or not isinstance(beam, Beam):
        return False
    solids = [beam.axes.unrolled(triangles) for triangles in slicing.corners(column.element.solids)]
    start, _, end, _ = _box(column, beam)
    sign = 1 if start + end < beam.elevation.start + beam.elevation.end else -1
    face = (end if sign > 0 else start) + sign * 0.002
    beyond = slicing.section(solids, 2, local.level - GAP).intersection(
        shapely.box(face, -1e3, face + sign * 1e3, 1e3)
    )
    seat = beyond.intersection(
        shapely.box(beam.elevation.start, -beam.thickness / 2, beam.elevation.end, beam.thickness / 2)
    )
    if seat.area < DRAWN * beam.thickness / 2:
        return False
    root = slicing.section(solids, 0, face).intersection(
        shapely.box(-1e3, column.low, 1e3, local.level + GAP)
    )
    _, low, _, high = max(slicing.polygons(root), key=lambda piece: piece.bounds[3]).bounds
    near, _, far, _ = seat.bounds
    facts: dict[str, Fact] = {
        "width": beyond.bounds[3] - beyond.bounds[1],
        "depth": high - low,
        "l_1": max(abs(near - face), abs(far - face)) + 0.002,
        "l_bearing": far - near,
        "b_bearing": seat.bounds[3] - seat.bounds[1],
    }
    facts = concrete_facts(design.building, column) | facts
    design.add_loaded("concrete_corbel", local.place, design.values, facts, N=local.load)
    return True
