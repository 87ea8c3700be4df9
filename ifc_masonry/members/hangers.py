"""What has nothing beneath it hangs on its neighbours: spandrels, trimmed beams, flights and roof strips."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifc_masonry.base.arrays import as_pairs
from ifc_masonry.members import slicing
from ifc_masonry.members.carriers import GAP, Beam, Carrier, Deck, Line, Panel, Seat
from ifc_masonry.members.pieces import near

_END = 0.4
"""A support this near an end is at that end."""
_CONNECTION = 0.2
"""Exporters cut a beam back this far from what it is fixed to."""
LONGEST_HANGING = 7.0


def hang_lines(lines: Sequence[Line]) -> None:
    """Only on something nearer the ground than itself, so that no load goes round in a circle."""
    ends = {line: _loose_ends(line) for line in lines}
    loose = [line for line in lines if ends[line]]
    tips = _tips([(line, end) for line in loose for end in ends[line]])
    pairs = [
        (line, end, other) for line, other in near(loose, lines, 0.5, -0.01, -0.01) for end in ends[line]
    ]
    gaps = shapely.distance(
        [tips[line, end] for line, end, _ in pairs], [other.hull for _, _, other in pairs]
    )
    options: dict[Line, list[tuple[int, Line]]] = defaultdict(list)
    for (line, end, other), gap in zip(pairs, gaps.tolist(), strict=True):
        if gap <= (2 * GAP if isinstance(line, Panel) else _CONNECTION) and _can_hang(line, end, other):
            options[line].append((end, other))
    steady = {line for line in lines if line.seats}
    waiting = set(loose)
    while ready := [
        line
        for line in loose
        if line in waiting and (line.seats or any(other in steady for _, other in options[line]))
    ]:
        for line in ready:
            first, last = (
                _best(line, [o for e, o in options[line] if e == end and o in steady]) for end in (0, 1)
            )
            line.hangers = (first, last)
        waiting.difference_update(ready)
        steady.update(ready)


def _end_is_seated(line: Line, end: int) -> bool:
    if isinstance(line, Panel):
        cell = (len(line.stations) - 2) * end
        return any(cell in line.within(seat.start, seat.end) for seat in line.seats)
    gaps = (
        seat.start - line.profile.start if end == 0 else line.profile.end - seat.end for seat in line.seats
    )
    return any(gap < _END for gap in gaps)


def _loose_ends(line: Line) -> list[int]:
    """Those that have nothing beneath them, and could hang."""
    if isinstance(line, Panel) and (not line.leg or (not line.seats and line.length > LONGEST_HANGING)):
        return []
    return [end for end in (0, 1) if not _end_is_seated(line, end)]


def _tips(ends: list[tuple[Line, int]]) -> dict[tuple[Line, int], shapely.Geometry]:
    """The end faces, in plan."""
    corners = [[line.frame.point(line.stations[-end], face) for face in line.faces] for line, end in ends]
    faces = shapely.linestrings(as_pairs(np.array(corners, complex).reshape(-1, 2)))
    return dict(zip(ends, np.asarray(faces).tolist(), strict=True))


def _can_hang(line: Line, end: int, other: Line) -> bool:
    if other in line.carries:
        return False
    point = line.frame.point(line.stations[-end])
    (bottom, top), (foot, head) = line.levels_at(point), other.levels_at(point)
    if head < bottom - GAP or foot > top - 0.02:
        return False
    # Two ends that only lean on each other, as at a ridge, hold nothing up.
    station = other.frame.station(point)[0]
    loose_end = any(abs(station - other.stations[-e]) < _END and not _end_is_seated(other, e) for e in (0, 1))
    return not (loose_end and line.seats)


def _best(line: Line, others: list[Line]) -> Carrier | None:
    """The surest support, and of a wall's storeys the one that the foot meets."""
    return max(
        others,
        key=lambda other: (
            other.duty,
            other.low < line.low + GAP,
            isinstance(other, Panel),
            round(other.thickness, 4),
        ),
        default=None,
    )


def lean_on_decks(lines: Sequence[Line], decks: list[Deck]) -> None:
    """Dormer cheeks, rails and loose timbers are carried by the roof or stair that they touch."""
    loose = [line for line in lines if not line.seats and not any(line.hangers)]
    loose = [line for line in loose if line.description.leaf.family in ("timber", "steel", "other")]
    for line, deck in near(loose, decks, GAP, GAP, GAP):
        under = deck.under_at(line.frame.world(line.centres))
        bottom, top = np.array([(cell[0][0], cell[-1][1]) for cell in line.cells]).T
        meets = (under <= top + GAP) & (deck.top_over(under) >= bottom - GAP)
        if meets.any() and (deck.neighbours or any(bearing.line not in loose for bearing in deck.bearings)):
            deck.bearings = [bearing for bearing in deck.bearings if bearing.line is not line]
            line.seats = line.seats or [Seat(deck, line.stations[0], line.stations[-1], line.thickness)]


def hang_decks(decks: list[Deck]) -> None:
    _join_pitches([deck for deck in decks if _is_pitch(deck) or _is_crown(deck)])
    reaches = {deck: _reach(deck) for deck in decks if deck is deck.leader}
    # A balcony on one wall does not stand, and may yet hang.
    steady = {
        deck
        for deck in decks
        if deck.grounded or reaches[deck.leader].intersection(deck.plan).area > 0.8 * deck.plan.area
    }
    for deck in decks:
        if deck.element.kind == "stair":
            deck.hung_on = [(other, seam) for other, seam in deck.neighbours if other.element.kind != "stair"]
    steady.update(deck for deck in decks if any(other in steady for other, _ in deck.hung_on))
    while ready := [
        d for d in decks if d not in steady and any(other in steady for other, _ in d.neighbours)
    ]:
        for deck in ready:
            deck.hung_on = [(other, seam) for other, seam in deck.neighbours if other in steady]
        steady.update(ready)


def _is_pitch(deck: Deck) -> bool:
    return deck.slope > 0.02 and deck.element.kind in ("roof", "slab")


def _is_crown(deck: Deck) -> bool:
    """The level part of a vault or a mansard."""
    alike = (
        other for other, _ in deck.neighbours if other.description.leaf.name == deck.description.leaf.name
    )
    return deck.element.kind == "roof" and any(map(_is_pitch, alike))


def _join_pitches(pitches: list[Deck]) -> None:
    """Rafters run from eave to eave, however many planes the roof is drawn as."""
    alone = set(pitches)
    for first in pitches:
        if first in alone:
            roof = [first]
            alone.remove(first)
            for deck in roof:
                deck.roof = roof
                joined = [other for other, _ in deck.neighbours if other in alone]
                alone.difference_update(joined)
                roof += joined


def _reach(deck: Deck) -> BaseGeometry:
    """The plan that its own supports reach round."""
    ends = [bearing.line.frame.point(at) for bearing in deck.supports for at in (bearing.start, bearing.end)]
    return slicing.hull(as_pairs(np.array(ends, complex))).buffer(1.5)


def brace_beams(beams: list[Beam], decks: list[Deck]) -> None:
    """A beam that carries a floor holds the wall or column that it rests on."""
    queue = [b.line for deck in decks for b in deck.bearings if isinstance(b.line, Beam)]
    while queue:
        beam = queue.pop()
        if not beam.braced:
            beam.braced = True
            beneath = [*(seat.carrier for seat in beam.seats), *beam.hangers]
            queue += [other for other in beneath if isinstance(other, Beam)]
    for beam in beams:
        for panel in [*(seat.carrier for seat in beam.seats), *beam.hangers]:
            if beam.braced and isinstance(panel, Panel):
                start, end = panel.stretch(beam.plan)
                for cell in panel.within(start - 2 * GAP, end + 2 * GAP, 0.0):
                    if beam.levels_at(panel.middle_of(cell))[1] > panel.cells[cell][-1][1] - 0.6:
                        panel.held[cell] = panel.covered[cell] = True
