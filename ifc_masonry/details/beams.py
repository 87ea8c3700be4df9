"""The beams and posts that rest on a panel."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from ifc_masonry.details.beam_spans import Support, height_of, stations, stiffness_facts, supports_of
from ifc_masonry.details.loaded_building import LoadedBuilding
from ifc_masonry.details.local_loads import LocalLoad, beam_values, of_beam
from ifc_masonry.details.member_design import MemberDesign, as_load, total_of, under
from ifc_masonry.details.plates import is_plate, plate_facts
from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.axes import cosine
from ifc_masonry.loads.floors.beam_reactions import CONTINUOUS
from ifc_masonry.loads.floors.supports import DRAWN
from ifc_masonry.loads.gravity.takedown import Takedown
from ifc_masonry.loads.parts import DESIGN
from ifc_masonry.model.description import Values
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.model.subject import Fact
from ifc_masonry.structure.pieces import GAP, Beam, Panel, Piece, Slab
from ifc_masonry.text.messages import msg

_NO_VALUES: Values = {}
_NONE = 1.0
"""A reaction below this, in newtons, is rounding."""


@dataclass(frozen=True)
class _End:
    """One support of a beam."""

    beam: Beam
    supports: list[Support]
    index: int
    plate: Piece | None

    @property
    def support(self) -> Support:
        return self.supports[self.index]


def beam_reactions(
    building: LoadedBuilding, takedown: Takedown, panel: Panel, values: Values, lintels: set[Beam]
) -> Iterator[LocalLoad]:
    """The reactions of the beams on a panel, other than its lintels. `values` are the panel's."""
    sources = dict.fromkeys(resultants.source for resultants in takedown.panels[panel].arrivals)
    plates = [piece for piece in sources if piece in building.resting and is_plate(piece, panel)]
    beams = [piece for piece in sources if isinstance(piece, Beam)]
    for beam in dict.fromkeys([*beams, *(beam for plate in plates for beam in building.resting[plate])]):
        if beam in lintels or beam in plates:
            continue
        supports = supports_of(takedown.beams[beam])
        for index, support in enumerate(supports):
            plate = next((p for p in plates if beam in building.resting[p] and _over(beam, support, p)), None)
            if plate or any(seat.support is panel for seat in support.seats):
                end = _End(beam, supports, index, plate)
                yield from _local_load(
                    building, takedown, panel, end, beam_values(values, building.description(beam).values)
                )


def _over(beam: Beam, support: Support, plate: Piece) -> bool:
    start, end = beam.stretch(plate.plan)
    return start - GAP <= support.end and support.start <= end + GAP


def _local_load(
    building: LoadedBuilding, takedown: Takedown, panel: Panel, end: _End, values: Values
) -> Iterator[LocalLoad]:
    beam, plate = end.beam, end.plate
    loaded, description = takedown.beams[beam], building.description(beam)
    along, loads = _reaction(takedown, panel, end)
    load = as_load(float(values["reaction"].value)) if "reaction" in values else loads.sum(axis=0)
    depth, width, station = _seat(end, along)
    if np.abs(load).max() < _NONE or not (plate or _shares(panel, end.support, station, depth)):
        return
    assumption, drawn = None, (width, depth)
    if stated := description.get("bearing_depth"):
        depth = float(stated)
    elif depth < DRAWN:
        depth = min(loaded.factors.depth, panel.thickness)
        assumption = msg("A beam that is drawn up to a face bears {depth:.0f} mm on it.", depth=depth * 1e3)
    facts = plate_facts(building, beam, plate) if plate else {}
    inner = 0 < end.index < len(end.supports) - 1
    if loaded.cantilever and (arm := _arm(end.support, along, loads)) > 0:
        facts["load_arm"] = arm
    elif len(end.supports) > 1 and not inner and not plate:
        turning, depth = _turning(building, end, values, station, depth)
        facts |= turning
    at, level = panel.station_of(beam, station), beam.elevation.levels_at(station)[0]
    own_plate = plate or "plate_width" in description.values
    yield LocalLoad(
        place=under(beam),
        element="post" if inner else "beam",
        along=abs(cosine(beam.axes.heading, panel.axes.tangent(at))) > 0.71,
        station=at,
        level=plate.low if plate else level,
        width=float(description.get("bearing_width") or width),
        depth=depth,
        load=load,
        values=values,
        facts=facts,
        covered=panel.high > level + GAP or _under_wall(panel, beam, station),
        beside=loads.sum(axis=0) if panel.clear[1] > level + height_of(beam) + GAP else None,
        central=inner,
        assumption=assumption,
        source=beam,
        plate=plate,
        drawn=drawn,
        offset=0.0 if panel.leg else abs(beam.axes.station(panel.axes.point(0.0))[1]),
        takes_plate=not own_plate,
    )


def _under_wall(panel: Panel, beam: Beam, station: float) -> bool:
    """Whether the end of a beam on top of a panel is built into the wall that stands on that panel."""
    above = [up for up in panel.carries if isinstance(up, Panel) and up.leg and up not in beam.carries]
    seat = beam.axes.point(station)
    return any(shapely.contains_xy(up.plan, seat.real, seat.imag) for up in above)


def _turning(
    building: LoadedBuilding, end: _End, values: Values, station: float, depth: float
) -> tuple[dict[str, Fact], float]:
    """What the rules need to work out how the end turns, and the depth of the seat that can count."""
    beam, facts = end.beam, {}
    # Rafters and joists are often drawn as a token of a truss, so their own stiffness says little.
    if building.family(beam) in ("concrete", "steel") or "beam_inertia" in values:
        facts = stiffness_facts(building, beam)
        facts["beam_span"] = abs(end.supports[1 if end.index == 0 else -2].middle - station)
    walls = (up for up in beam.carries if isinstance(up, Panel) and up.leg)
    if not facts or any(beam.parallel_to(wall, station) for wall in walls):
        sizes = {"bearing_depth": round(depth, 3), "beam_height": round(height_of(beam), 3)}
        sizes["length_under"] = sizes["bearing_depth"]
        depth = building.value("a_hanging", _NO_VALUES, sizes) or depth
    return facts, depth


def _shares(panel: Panel, support: Support, station: float, depth: float) -> bool:
    """Whether the panel is under a fair part of the loaded end of the support."""
    start, end = station - depth / 2, station + depth / 2
    lengths = (min(s.end, end) - max(s.start, start) for s in support.seats if s.support is panel)
    return sum(max(length, 0.0) for length in lengths) >= depth / 4


def _reaction(takedown: Takedown, panel: Panel, end: _End) -> tuple[Floats, Floats]:
    """The stations and loads that a support passes on, but for what only lies on a long seat."""
    beam, support, plate = end.beam, end.support, end.plate
    panels = dict.fromkeys([panel, *(s.support for s in support.seats if isinstance(s.support, Panel))])
    arrivals = [
        resultants
        for below in panels
        for resultants in takedown.panels[below].arrivals
        if resultants.source is plate
        or (resultants.source is beam and (support.length <= CONTINUOUS or not resultants.widths.any()))
    ]
    along, loads = stations(beam, arrivals)
    distances = [np.maximum(one.start - along, along - one.end) for one in end.supports]
    own = np.argmin(distances, axis=0) == end.index
    return along[own], loads[own]


def _seat(end: _End, along: Floats) -> tuple[float, float, float]:
    """The depth and the width of a beam's seat, and the station of its middle."""
    beam, support = end.beam, end.support
    if end.plate:
        common = beam.plan.intersection(end.plate.plan)
        first, last = beam.stretch(common)
        return last - first, common.area / (last - first), (first + last) / 2
    if support.length < DRAWN:
        return 0.0, beam.thickness, support.middle
    width = sum(seat.width * (seat.end - seat.start) for seat in support.seats) / support.length
    depth = min(support.length, CONTINUOUS)
    # A long seat is loaded at the end that the span is on.
    station = np.clip(
        along.mean() if len(along) else support.middle, support.start + depth / 2, support.end - depth / 2
    )
    return depth, float(width), float(station)


def _arm(support: Support, along: Floats, loads: Floats) -> float:
    """The distance from the face of the wall to a cantilever's resultant."""
    weights = np.array([total_of(load) for load in loads])
    if weights.sum() < _NONE:
        return 0.0
    return abs(float(weights @ along / weights.sum()) - support.middle) - support.length / 2


def post_reactions(takedown: Takedown, panel: Panel) -> Iterator[LocalLoad]:
    """The loads on a panel from columns, and from walls that have only cross walls to stand on."""
    arrivals = takedown.panels[panel].arrivals
    for post in dict.fromkeys(resultants.source for resultants in arrivals):
        if not isinstance(post, Panel) or post is panel or (post.leg and not _bridges(post, panel)):
            continue
        common = post.plan.intersection(panel.plan)
        if not 1e-3 < common.area < 0.9 * panel.plan.area:
            continue
        along, across = panel.axes.local(shapely.get_coordinates(common))
        station, length = float(along.min() + along.max()) / 2, float(np.ptp(along))
        level = panel.ceiling[panel.cell_at(station)]
        # A slab between them spreads the load at 45 degrees.
        spread = max(post.low - level, 0.0) if any(isinstance(s.support, Slab) for s in post.seats) else 0.0
        width = min(length + 2 * spread, panel.length)
        depth = min(common.area / length + 2 * spread, max(panel.thickness, float(np.ptp(across))))
        load = sum((p.loads[:, :DESIGN].sum(axis=0) for p in arrivals if p.source is post), np.zeros(DESIGN))
        central = abs(float(across.min() + across.max())) < GAP
        yield LocalLoad(
            place=under(post),
            element="post",
            along=False,
            station=station,
            level=level,
            width=width,
            depth=depth,
            load=load,
            central=central,
            covered=False,
            source=post,
            drawn=(length, common.area / length),
            offset=0.0 if panel.leg else abs(station),
        )


def _bridges(wall: Panel, below: Panel) -> bool:
    beneath = [(seat.support, seat.start) for seat in wall.seats]
    crossing = (
        isinstance(piece, Panel) and not (piece.leg and wall.parallel_to(piece, at)) for piece, at in beneath
    )
    return any(piece is below for piece, _ in beneath) and all(crossing)


def stated_reactions(design: MemberDesign) -> Iterator[LocalLoad]:
    """The reaction of a bearing that the model does not show, from the member's own properties."""
    values, member = design.values, design.member
    if "reaction" not in values:
        if "seat_width" in values or "seat_depth" in values:
            message = msg("A stated seat needs its Reaction.")
            design.reasons.append(Reason(Status.INCOMPLETE, message, "Masonry_Bearing.Reaction"))
        return
    if "seat_width" not in values or "seat_depth" not in values:
        message = msg("A stated reaction needs SeatWidth and SeatDepth.")
        design.reasons.append(Reason(Status.INCOMPLETE, message, "Masonry_Bearing.SeatDepth"))
        return
    width, depth, force = (float(values[key].value) for key in ("seat_width", "seat_depth", "reaction"))
    yield LocalLoad(
        place=msg("under the stated reaction"),
        element="beam",
        along=False,
        station=member.middle,
        level=member.levels[1],
        width=width,
        depth=depth,
        load=as_load(force),
        values=of_beam(values),
        drawn=(0.0, 0.0),
        placed=False,
        takes_plate=True,
    )
