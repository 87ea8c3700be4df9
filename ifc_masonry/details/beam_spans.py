"""A beam's supports and section."""

from typing import NamedTuple

import numpy as np

from ifc_masonry.concrete.reinforcement import stated_reinforcement
from ifc_masonry.details.loaded_building import LoadedBuilding, remembered
from ifc_masonry.details.member_design import unless_stated
from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.loads.floors.beam_reactions import LoadedBeam
from ifc_masonry.loads.parts import DESIGN
from ifc_masonry.loads.resultants import Resultants
from ifc_masonry.model.subject import Fact
from ifc_masonry.sections.section import section_of
from ifc_masonry.structure.pieces import GAP, Beam, Line, Piece, Seat


class Support(NamedTuple):
    """One support of a beam: seats that adjoin, such as those on two walls at a corner."""

    seats: tuple[Seat, ...]

    @property
    def start(self) -> float:
        return float(self.seats[0].start)

    @property
    def end(self) -> float:
        return float(max(seat.end for seat in self.seats))

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    @property
    def length(self) -> float:
        return self.end - self.start


def supports_of(loaded: LoadedBeam) -> list[Support]:
    found: list[Support] = []
    for seat in loaded.seats:
        if found and seat.start - found[-1].end <= GAP:
            found[-1] = Support((*found[-1].seats, seat))
        else:
            found.append(Support((seat,)))
    return found


def stations(line: Line, arrivals: list[Resultants]) -> tuple[Floats, Floats]:
    """Where each load acts along a line, and its design parts."""
    if not arrivals:
        return np.zeros(0), np.zeros((0, DESIGN))
    along = line.axes.stations(np.concatenate([one.points for one in arrivals]))[0]
    return along, np.concatenate([resultants.loads[:, :DESIGN] for resultants in arrivals])


def simple_span(along: Floats, loads: Floats, start: float, end: float) -> Floats:
    """Both reactions (N) and the even load (N/m) that is as severe, by these three and design part."""
    span = end - start
    share = (along - start).clip(0, span) / span
    effects: Floats = np.array([1 - share, share, np.minimum(share, 1 - share) * 2]) @ loads
    effects[2] = 2 * effects.max(axis=0) / span
    return effects


def height_of(beam: Beam) -> float:
    bottom, top = beam.elevation.levels_at(beam.elevation.middle)
    return top - bottom


@remembered
def inertia_of(_: LoadedBuilding, beam: Beam) -> float:
    """The second moment of area, in m⁴, of a beam's section at mid-length."""
    height = height_of(beam)
    if beam.volume > 0.98 * beam.thickness * beam.elevation.area:
        return beam.thickness * height**3 / 12
    solids = [beam.axes.unrolled(triangles) for triangles in slicing.corners(beam.element.solids)]
    cut = slicing.section(solids, 0, beam.elevation.middle)
    pieces = [section_of(piece) for piece in slicing.polygons(cut, 1e-6)]
    return (
        float(sum(piece.area * piece.gyration[1] ** 2 for piece in pieces))
        or beam.thickness * height**3 / 120
    )


def stiffness_facts(building: LoadedBuilding, beam: Beam) -> dict[str, Fact]:
    """The facts from which the rules work out a beam's bending stiffness."""
    family = building.family(beam)
    facts: dict[str, Fact] = {"beam_inertia": inertia_of(building, beam)}
    if family in ("concrete", "steel", "timber"):
        facts["beam_material"] = family
    if family == "concrete" and (modulus := concrete_modulus(building, beam)):
        facts["beam_modulus"] = modulus
    return facts


def concrete_modulus(building: LoadedBuilding, piece: Piece) -> float | None:
    values, facts = building.description(piece).values, concrete_facts(building, piece)
    known = "concrete_class" in values or "concrete_class" in facts
    return building.value("E_b", values, facts, "concrete_beam") if known else None


def concrete_facts(building: LoadedBuilding, piece: Piece) -> dict[str, Fact]:
    """The concrete class and bars in buildingSMART's property sets, unless ours state them."""
    return unless_stated(
        stated_reinforcement(building.elements[piece.element.id]), building.description(piece).values
    )
