"""The lintel over each opening, whether it is modelled or not."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ifc_masonry.details.beam_spans import concrete_facts, height_of, inertia_of, simple_span, stations
from ifc_masonry.details.loaded_building import LoadedBuilding, remembered
from ifc_masonry.details.local_loads import LocalLoad, beam_values
from ifc_masonry.details.member_design import MemberDesign, as_load, total_of, under, within
from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.elevations import runs
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.floors.supports import DRAWN
from ifc_masonry.loads.gravity.takedown import Takedown
from ifc_masonry.loads.walls.wall_reactions import ABOVE, FROM_LEFT, FROM_RIGHT
from ifc_masonry.members.piers import Member
from ifc_masonry.model.subject import Fact, Subject
from ifc_masonry.sections.outlines import rectangle
from ifc_masonry.structure.pieces import GAP, LINTEL_SPAN, Beam, Panel, Slab
from ifc_masonry.text.messages import msg

_USUAL_SEAT = 0.25
"""The seat of a lintel that is not modelled, in metres: the length of a brick."""
_LEAST_SPAN = 0.3
_LONGEST_SEAT = 1.0
_UNDER_LINTEL, _OVER_OPENING = msg("under a lintel"), msg("over an opening")
_ASSUMED = msg(
    "A lintel that is not modelled bears {depth:.0f} mm at each end, unless more is required.",
    depth=_USUAL_SEAT * 1e3,
)


class Lintel(NamedTuple):
    """The lintel over one opening. Its loads are as `simple_span` gives them."""

    panel: Panel
    start: float
    end: float
    head: float
    beams: list[Beam]
    """The beams that it is drawn as, side by side; none if it is not modelled."""
    floors: Floats
    """All its load but its `own` weight and the `fresh` masonry."""
    own: Floats
    fresh: Floats

    @property
    def span(self) -> float:
        return self.end - self.start


def find_lintels(building: LoadedBuilding, takedown: Takedown, panel: Panel) -> list[Lintel]:
    """The lintels over a panel's openings, with their loads."""
    return [
        lintel._replace(fresh=lintel.fresh * _fresh_load(building, panel, round(lintel.span, 3)))
        for lintel in _lintels(building, takedown, panel)
    ]


@remembered
def _lintels(building: LoadedBuilding, takedown: Takedown, panel: Panel) -> list[Lintel]:
    """A panel's lintels, with fresh masonry of one newton on each metre."""
    loose = [not (pier and panel.seats) for pier in takedown.panels[panel].spreading.piers]
    if not panel.leg or not panel.mineral or not any(loose):
        return []
    piers, found = list(_piers_on(building, panel)), []
    for a, b in runs(loose):
        start, end, middle = panel.stations[a], panel.stations[b], (a + b) // 2
        sill, head = panel.gap_at(middle)
        held = (a > 0 or panel.hangers[0]) and (b < len(loose) or panel.hangers[1])
        # Solid masonry over a gap in the wall beneath belongs to that wall's lintel.
        if not held or end - start < _LEAST_SPAN or (panel.seats and head <= sill):
            continue
        head = head if panel.seats else panel.low
        beams = _modelled(panel, start, end, head)
        if beams or head < panel.cells[middle][-1][1] - GAP:
            found.append(_loaded(building, takedown, panel, slice(a, b), head, beams, piers))
    return found


def _modelled(panel: Panel, start: float, end: float, head: float) -> list[Beam]:
    found = []
    for beam in dict.fromkeys(panel.carries):
        if isinstance(beam, Beam) and head - 0.6 < beam.low < head + 0.3 and panel.parallel_to(beam, start):
            first, last = panel.stretch(beam.plan)
            if all(DRAWN <= seat <= _LONGEST_SEAT for seat in (start - first, last - end)):
                found.append(beam)
    return found


def _loaded(
    building: LoadedBuilding,
    takedown: Takedown,
    panel: Panel,
    cells: slice,
    head: float,
    beams: list[Beam],
    piers: list[tuple[float, Member]],
) -> Lintel:
    """A lintel with its loads. The wall above arches, unless the opening is wide or under a pier."""
    start, end = panel.stations[cells.start], panel.stations[cells.stop]
    wide, stress = end - start > LINTEL_SPAN, takedown.panels[panel].stress[:, cells]
    along, loads = [panel.centres[cells]], [stress[FROM_RIGHT] + stress[FROM_LEFT] + stress[ABOVE] * wide]
    for station, member in piers:
        if (
            not wide
            and start < station < end
            and member.width / 2 < min(station - start, end - station) + _USUAL_SEAT
        ):
            at, carried = stations(
                panel, [p for p in takedown.panels[panel].arrivals if p.source is member.panel]
            )
            standing = np.abs(at - station) <= member.width / 2
            along.append(at[standing])
            loads.append(carried[standing])
    own = np.zeros(part.DESIGN)
    for beam in beams:
        middle = beam.station_of(panel, (start + end) / 2)
        # A beam that lies in solid masonry has already handed its load to the wall.
        if not any(seat.start < middle < seat.end for seat in takedown.beams[beam].seats):
            taken = [p for p in takedown.beam_loads[beam] if p.from_floor or (wide and p.source is not beam)]
            at, carried = stations(panel, taken)
            along.append(at)
            loads.append(carried)
        own += takedown.paths.weights[beam][: part.DESIGN]
    span, fresh = end - start, np.zeros(part.DESIGN)
    fresh[part.WEIGHT] = 1.0
    floors = simple_span(np.concatenate(along), np.concatenate(loads), start, end)
    shares = np.array([[0.5], [0.5], [1 / span]])
    return Lintel(
        panel=panel,
        start=start,
        end=end,
        head=head,
        beams=beams,
        floors=floors,
        own=own * shares,
        fresh=fresh * span * shares,
    )


def _piers_on(building: LoadedBuilding, panel: Panel) -> Iterator[tuple[float, Member]]:
    """The piers and columns that stand on a panel, each after the station of its middle."""
    for upper in dict.fromkeys(panel.carries):
        members = building.gravity.members_of[upper] if isinstance(upper, Panel) else []
        for pier in (member for member in members if member.opening or not member.panel.leg):
            along, across = panel.axes.station(upper.axes.point(pier.middle))
            if abs(across) < panel.thickness / 2:
                yield along, pier


def _fresh_load(building: LoadedBuilding, panel: Panel, span: float) -> float:
    description = building.description(panel)
    facts: dict[str, Fact] = {
        "shape": "wall",
        "outline": rectangle(1.0, round(panel.thickness, 5)),
        "clear_span": span,
    }
    return building.value("q_fresh", description.values, facts | {"density": description.leaf.density}) or 0.0


def lintel_reactions(building: LoadedBuilding, lintel: Lintel, panel: Panel) -> Iterator[LocalLoad]:
    """The reactions of a lintel's ends that lie on `panel`, which may be a neighbour of its own."""
    own, beams = lintel.panel, lintel.beams
    for end, (edge, sign) in enumerate(((lintel.start, -1), (lintel.end, 1))):
        hung = abs(edge - own.stations[-end]) < 1e-6
        if (own.hangers[end] if hung else own) is not panel:
            continue
        station = panel.station_of(own, edge) if hung else edge
        along = not hung or panel.parallel_to(own, station)
        longest_seat = _longest_seat(building, panel, station) if along else panel.thickness
        found = load = lintel.floors[end] + lintel.fresh[end] + lintel.own[end]
        if beams:
            description = building.description(beams[0])
            values = beam_values(building.description(panel).values, description.values)
            measured = min(sign * (own.stretch(beam.plan)[end] - edge) for beam in beams)
            depth, assumed = float(description.get("bearing_depth") or measured), False
            width = float(description.get("bearing_width") or sum(beam.thickness for beam in beams))
            load = as_load(float(values["reaction"].value)) if "reaction" in values else load
        else:
            (depth, assumed), width, values = _unmodelled(building, own, longest_seat), own.thickness, {}
        middle = edge + sign * depth / 2
        yield LocalLoad(
            place=under(beams[0]) if beams else _UNDER_LINTEL,
            element="lintel",
            along=along,
            station=panel.station_of(own, middle) if hung else middle,
            level=lintel.head,
            width=min(width, panel.thickness if along else own.thickness),
            depth=depth,
            load=load,
            values=values,
            facts={"beam_span": lintel.span + depth} if "beam_inertia" in values else {},
            beside=lintel.floors[end] + as_load(max(total_of(load - found), 0.0)),
            edge=0.0 if along else None,
            longest_seat=longest_seat if assumed else None,
            assumption=_ASSUMED if assumed else None,
            source=beams[0] if beams else None,
            drawn=(min(width, panel.thickness if along else own.thickness), min(depth, longest_seat)),
            takes_plate=bool(beams) and "plate_width" not in building.description(beams[0]).values,
        )


def _longest_seat(building: LoadedBuilding, panel: Panel, station: float) -> float:
    """The longest seat: half of a pier between two openings, or all of one and the wall that it ends at."""
    member = building.member_at(panel, station)
    if not member:
        return _USUAL_SEAT
    if member.zone[0] < member.start and member.end < member.zone[1]:
        return member.width / 2
    beyond = [
        joint for joint in member.bonds if joint.start < member.start - 0.01 or joint.end > member.end + 0.01
    ]
    return member.width + max((joint.other.thickness for joint in beyond), default=0.0)


def _unmodelled(building: LoadedBuilding, panel: Panel, longest_seat: float) -> tuple[float, bool]:
    """The depth of the seat, and whether it is only assumed."""
    stated = building.description(panel).get("lintel_bearing")
    return min(float(stated or _USUAL_SEAT), longest_seat), not stated


def gap_reactions(building: LoadedBuilding, takedown: Takedown, panel: Panel) -> Iterator[LocalLoad]:
    """The reactions of the lintel that a floor needs where it spans a gap between two walls."""
    tips = [
        resultants
        for resultants in takedown.panels[panel].arrivals
        if isinstance(resultants.source, Slab) and resultants.from_floor and not resultants.widths[0]
    ]
    if not tips or not panel.leg:
        return
    along, loads = stations(panel, tips)
    places = along.round(2)
    for place in sorted(set(places.tolist())):
        if member := building.member_at(panel, place):
            load, longest_seat = loads[places == place].sum(axis=0), _longest_seat(building, panel, place)
            depth, assumed = _unmodelled(building, panel, longest_seat)
            yield LocalLoad(
                place=_UNDER_LINTEL,
                element="lintel",
                along=True,
                station=min(max(place, member.start + depth / 2), member.end - depth / 2),
                level=member.levels[1],
                width=panel.thickness,
                depth=depth,
                load=load,
                beside=load,
                longest_seat=longest_seat if assumed else None,
                assumption=_ASSUMED if assumed else None,
            )


def add_lintels(designs: list[tuple[MemberDesign, Lintel]]) -> None:
    """Adds the heaviest lintel of each span, and of each member whose lintels have a stated capacity."""
    governing: dict[object, tuple[MemberDesign, Lintel]] = {}
    for design, lintel in sorted(designs, key=lambda pair: total_of(pair[1].floors[2])):
        key = round(lintel.span, 2), design if "lintel_capacity" in design.values else None
        governing[key] = design, lintel
        _add_concrete(design, lintel)
    for design, lintel in governing.values():
        if design.masonry:
            facts: dict[str, Fact] = {
                "outline": rectangle(1.0, round(lintel.panel.thickness, 5)),
                "clear_span": lintel.span,
                "density": design.description.leaf.density,
                "floor_load": design.greatest(lintel.floors[2]),
                "floor_level": max(lintel.panel.clear[1] - lintel.head, 0.0),
            }
            design.add(Subject("lintel", _OVER_OPENING, design.values, design.facts | facts))


def _add_concrete(design: MemberDesign, lintel: Lintel) -> None:
    """Adds a lintel's concrete beams, which share its load by their stiffness."""
    building = design.building
    for beam in lintel.beams:
        if building.family(beam) == "concrete":
            share = inertia_of(building, beam) / sum(inertia_of(building, one) for one in lintel.beams)
            sizes = {
                "width": beam.thickness,
                "depth": height_of(beam),
                "span": (lintel.span + beam.length) / 2,
            }
            load = (lintel.floors[2] + lintel.fresh[2] + lintel.own[2]) * share
            values, place = building.description(beam).values, within(beam)
            design.add_loaded("concrete_beam", place, values, concrete_facts(building, beam) | sizes, q=load)
