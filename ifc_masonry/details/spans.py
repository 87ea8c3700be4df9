"""A beam's supports and section."""

from typing import NamedTuple

import numpy as np

from ifc_masonry.base.arrays import Floats
from ifc_masonry.concrete.reinforcement import stated_reinforcement
from ifc_masonry.details.host import unless_stated
from ifc_masonry.details.site import Site, remembered
from ifc_masonry.loads.beams import BeamFlow
from ifc_masonry.loads.parcels import DESIGN, Parcels
from ifc_masonry.members import slicing
from ifc_masonry.members.carriers import GAP, Beam, Carrier, Line, Seat
from ifc_masonry.model.subject import Fact
from ifc_masonry.sections.section import section_of


class Support(NamedTuple):
    """Seats that adjoin, such as those on two walls at a corner."""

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


def supports_of(flow: BeamFlow) -> list[Support]:
    found: list[Support] = []
    for seat in flow.seats:
        if found and seat.start - found[-1].end <= GAP:
            found[-1] = Support((*found[-1].seats, seat))
        else:
            found.append(Support((seat,)))
    return found


def stations(line: Line, arrivals: list[Parcels]) -> tuple[Floats, Floats]:
    """Where each load acts along a line, and its design parts."""
    if not arrivals:
        return np.zeros(0), np.zeros((0, DESIGN))
    along = line.frame.stations(np.concatenate([parcels.points for parcels in arrivals]))[0]
    return along, np.concatenate([parcels.loads[:, :DESIGN] for parcels in arrivals])


def simple_span(along: Floats, loads: Floats, start: float, end: float) -> Floats:
    """Both reactions, and the even load that is as severe in bending and in shear."""
    span = end - start
    share = (along - start).clip(0, span) / span
    effects: Floats = np.array([1 - share, share, np.minimum(share, 1 - share) * 2]) @ loads
    effects[2] = 2 * effects.max(axis=0) / span
    return effects


def height_of(beam: Beam) -> float:
    bottom, top = beam.profile.levels_at(beam.profile.middle)
    return top - bottom


@remembered
def inertia_of(_: Site, beam: Beam) -> float:
    """Of the section at mid-length."""
    height = height_of(beam)
    if beam.volume > 0.98 * beam.thickness * beam.profile.area:
        return beam.thickness * height**3 / 12
    solids = [beam.frame.unrolled(triangles) for triangles in slicing.corners(beam.element.solids)]
    cut = slicing.section(solids, 0, beam.profile.middle)
    pieces = [section_of(piece) for piece in slicing.polygons(cut, 1e-6)]
    return (
        float(sum(piece.area * piece.gyration[1] ** 2 for piece in pieces))
        or beam.thickness * height**3 / 120
    )


def stiffness_facts(site: Site, beam: Beam) -> dict[str, Fact]:
    family = site.family(beam)
    facts: dict[str, Fact] = {"beam_inertia": inertia_of(site, beam)}
    if family in ("concrete", "steel", "timber"):
        facts["beam_material"] = family
    if family == "concrete" and (modulus := concrete_modulus(site, beam)):
        facts["beam_modulus"] = modulus
    return facts


def concrete_modulus(site: Site, piece: Carrier) -> float | None:
    values, facts = site.description(piece).values, concrete_facts(site, piece)
    known = "concrete_class" in values or "concrete_class" in facts
    return site.value("E_b", values, facts, "concrete_beam") if known else None


def concrete_facts(site: Site, piece: Carrier) -> dict[str, Fact]:
    """The class and bars in buildingSMART's property sets."""
    return unless_stated(
        stated_reinforcement(site.elements[piece.element.id]), site.description(piece).values
    )
