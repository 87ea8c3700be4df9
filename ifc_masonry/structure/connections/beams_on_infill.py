"""Beams that lie on walls which may not carry them: the beams of a frame, belts and head rails."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from ifc_masonry.structure.connections.hangers import CONNECTION, END, end_faces, surest
from ifc_masonry.structure.nearby import near
from ifc_masonry.structure.pieces import GAP, Beam, CarriesFloor, Line, Panel, Seat, Slab

_MOST_SLENDER = 30.0
"""No beam that carries a floor spans more than this many times its depth."""


def judge_beams(lines: Sequence[Line], slabs: list[Slab]) -> None:
    """Lets each such beam span between surer supports, or else carry no more surely than its wall."""
    under_floors = {bearing.line for slab in slabs for bearing in slab.bearings}
    levels = {
        line: max(panel.carries_floor for panel in _walls_along(line) or _panels_under(line))
        for line in lines
        if isinstance(line, Beam) and _panels_under(line)
        if line in under_floors or any(isinstance(other, Beam) for other in line.carries)
    }
    doubtful = [beam for beam, level in levels.items() if level < CarriesFloor.ALWAYS]
    beside = defaultdict(list)
    for beam, other in near(doubtful, lines, CONNECTION, GAP, -0.02):
        if other.seats and other.carries_floor > levels[beam] and other not in beam.carries:
            beside[beam].append(other)
    for beam in doubtful:
        first, last = (beam.hangers[end] or _hanger(beam, end, beside[beam], levels[beam]) for end in (0, 1))
        stations = [at for one, at in ((first, beam.stations[0]), (last, beam.stations[-1])) if one]
        stations += [
            at for seat in beam.seats if _is_surer(seat, levels[beam]) for at in (seat.start, seat.end)
        ]
        if _spans(beam, sorted(stations)):
            beam.hangers = (first, last)
        elif _walls_along(beam):
            beam.carries_floor = levels[beam]


def _panels_under(beam: Beam) -> list[Panel]:
    return [seat.support for seat in beam.seats if isinstance(seat.support, Panel)]


def _walls_along(beam: Beam) -> list[Panel]:
    return [
        wall for wall in _panels_under(beam) if wall.leg and beam.parallel_to(wall, beam.elevation.middle)
    ]


def _is_surer(seat: Seat, level: CarriesFloor) -> bool:
    return not isinstance(seat.support, Line) or seat.support.carries_floor > level


def _spans(beam: Beam, stations: list[float]) -> bool:
    """Whether supports at these stations, in order, can hold the beam up by themselves."""
    if not stations or stations[-1] - stations[0] <= beam.length / 2:
        return False
    longest = max(end - start for start, end in pairwise(stations))
    return longest <= _MOST_SLENDER * (beam.high - beam.low)


def _hanger(beam: Beam, end: int, others: list[Line], level: CarriesFloor) -> Line | None:
    """The column, wall or main beam that an end is drawn up to, unless it has as sure a seat."""
    station = beam.stations[-end]
    if any(_is_surer(seat, level) and seat.start - END < station < seat.end + END for seat in beam.seats):
        return None
    face, point = end_faces([(beam, end)])[beam, end], beam.axes.point(station)
    met = [other for other in others if other.hull.distance(face) <= CONNECTION]
    # Two beams that meet end to end, as at the corner of a belt, do not hold each other up.
    return surest(beam, [other for other in met if isinstance(other, Panel) or _passes(other, point)])


def _passes(line: Line, point: complex) -> bool:
    return line.stations[0] + END < line.axes.station(point)[0] < line.stations[-1] - END
