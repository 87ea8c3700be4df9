"""Walls that stand on beams: the masonry over each support, and the beam."""

from itertools import pairwise

import numpy as np

from ifc_masonry.details.beam_spans import (
    Support,
    concrete_facts,
    height_of,
    simple_span,
    stations,
    stiffness_facts,
    supports_of,
)
from ifc_masonry.details.local_loads import of_beam
from ifc_masonry.details.member_design import MemberDesign, name_of, total_of, unless_stated, within
from ifc_masonry.geometry.arrays import Bools, Floats
from ifc_masonry.loads.floors.beam_reactions import CONTINUOUS
from ifc_masonry.loads.gravity.takedown import Takedown
from ifc_masonry.model.description import Values
from ifc_masonry.model.subject import Fact
from ifc_masonry.structure.pieces import GAP, LINTEL_SPAN, Beam, Panel
from ifc_masonry.text.messages import msg

_LEAST_SPAN = 0.5


def add_hanging(takedown: Takedown, designs: list[MemberDesign]) -> None:
    """Adds the checks over each support of the beams that the members' panel stands on."""
    panel = designs[0].member.panel
    for beam in dict.fromkeys(seat.support for seat in panel.seats):
        if isinstance(beam, Beam) and panel.parallel_to(beam, panel.elevation.middle):
            _on_beam(takedown, designs, beam)


def _on_beam(takedown: Takedown, designs: list[MemberDesign], beam: Beam) -> None:
    supports = supports_of(takedown.beams[beam])
    spans = [(a, b) for a, b in pairwise(supports) if b.start - a.end >= _LEAST_SPAN]
    if not spans or _is_lintel(supports):
        return
    walls = [p for p in takedown.beam_loads[beam] if isinstance(p.source, Panel) and p.source.leg]
    along, loads = stations(beam, walls)
    direct = stations(beam, [p for p in takedown.beam_loads[beam] if p not in walls])
    stretches = {design: beam.stretch_of(design.member.corners) for design in designs}
    for first, second in spans:
        over = [h for h, (a, b) in stretches.items() if a < second.start - GAP and b > first.end + GAP]
        arching, lengths = np.zeros(len(along), bool), [0.0]
        for support, face in ((first, first.end), (second, second.start)):
            # A pier that reaches no support loads the span as it stands.
            design = next((h for h in over if stretches[h][0] - GAP <= face <= stretches[h][1] + GAP), None)
            if design and design.masonry and _arches(design.member.panel, second.start - first.end):
                start, end = stretches[design]
                arching |= (start <= along) & (along <= end)
                inner = support not in (supports[0], supports[-1])
                ahead, behind = end - support.end, support.start - start
                solid = min(ahead, behind) if inner else ahead if support is first else behind
                load = _shares(supports, support, along) @ loads
                lengths.append(_over_support(design, beam, support, inner, solid, load))
        if over and over[0].building.family(beam) == "concrete":
            even = np.concatenate([direct[0], along[~arching]]), np.concatenate([direct[1], loads[~arching]])
            _add_beam(over[0], beam, (first, second), even, (along[arching], loads[arching]), max(lengths))


def _arches(wall: Panel, span: float) -> bool:
    return 2 * (wall.high - wall.low) >= span or any(isinstance(up, Panel) for up in wall.carries)


def _shares(supports: list[Support], support: Support, along: Floats) -> Floats:
    """A support's share of each load, by the lever rule. What lies far back on a long seat is left out."""
    seats = [(one.start + _seat(one) / 2, one.end - _seat(one) / 2) for one in supports]
    shares = np.interp(along, np.ravel(seats), np.repeat([one is support for one in supports], 2))
    first = support.start + CONTINUOUS if support is not supports[0] else support.start
    last = support.end - CONTINUOUS if support is not supports[-1] else support.end
    direct: Bools = (first < along) & (along < last) & (support.length > CONTINUOUS)
    return np.where(direct, 0.0, shares)


def _seat(support: Support) -> float:
    return min(support.length, CONTINUOUS)


def _is_lintel(supports: list[Support]) -> bool:
    """Whether a beam on these supports lies within one wall, and so is that wall's lintel."""
    pieces = {seat.support for support in supports for seat in support.seats}
    below = pieces.pop()
    short = len(supports) == 2 and supports[1].start - supports[0].end <= LINTEL_SPAN
    return short and not pieces and isinstance(below, Panel) and bool(below.leg)


def _over_support(
    design: MemberDesign, beam: Beam, support: Support, inner: bool, solid: float, load: Floats
) -> float:
    """Adds the wall over a support, `solid` long past its face; returns how far the pressure reaches."""
    building, member = design.building, design.member
    stated = building.description(beam).values
    values: Values = {**design.values, **of_beam(stated)}
    depth = building.description(beam).get("bearing_depth") or support.length
    facts = design.facts | unless_stated(stiffness_facts(building, beam), values)
    facts |= {
        "outline": member.cuts[-1].outline,
        "length_under": member.panel.length,
        "beam_support": "middle" if inner else "end",
        "beam_height": height_of(beam),
        "bearing_depth": max(float(depth), building.gravity.takedown.beams[beam].factors.depth),
    }
    place = msg("over a support of {name}", name=name_of(beam))
    sill = max(member.opening[0] - member.panel.low, 0.0) if member.opening else 0.0
    if total_of(load) > 0:
        if sill > GAP:
            design.add_loaded("hanging_wall", place, values, facts, N_local=load)
        cut = {"opening_distance": max(solid, 0.0), "section_level": sill if sill > GAP else 0.0}
        design.add_loaded("hanging_wall", place, values, facts | cut, N_local=load)
    return building.value("s_hanging", values, facts) or np.inf


def _add_beam(
    design: MemberDesign,
    beam: Beam,
    supports: tuple[Support, Support],
    even: tuple[Floats, Floats],
    arching: tuple[Floats, Floats],
    length: float,
) -> None:
    """Adds one simply supported span, on which a wall that arches presses in a triangle at each end."""
    building, (first, second) = design.building, supports
    seats = [_seat(support) for support in supports]
    start, end = first.end - seats[0] / 2, second.start + seats[1] / 2
    loads = [
        simple_span(along[on], own[on], start, end)
        for along, own in (even, arching)
        for on in [(start - seats[0] / 2 <= along) & (along <= end + seats[1] / 2)]
    ]
    # The triangle is taken to start at the middle of the seat, and at most to fill half the span.
    arm = min(max(seats) / 2 + length, (end - start) * 0.75) / 3
    sizes: dict[str, Fact] = {
        "width": beam.thickness,
        "depth": height_of(beam),
        "span": end - start,
        "x_P": arm,
    }
    design.add_loaded(
        "concrete_beam",
        within(beam),
        building.description(beam).values,
        concrete_facts(building, beam) | sizes,
        q=loads[0][2],
        P=loads[1][:2].max(axis=0),
    )
