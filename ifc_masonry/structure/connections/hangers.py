"""What has nothing beneath it hangs on its neighbours: spandrels, trimmed beams, flights and roof strips."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.arrays import as_pairs
from ifc_masonry.structure.nearby import near
from ifc_masonry.structure.pieces import GAP, Beam, Line, Panel, Seat, Slab

END = 0.4
"""A support this near an end is at that end."""
CONNECTION = 0.2
"""Exporters cut a beam back this far from what it is fixed to."""
LONGEST_HANGING = 7.0


def hang_lines(lines: Sequence[Line]) -> None:
    """Hangs each unsupported end on a line nearer the ground, so that no load goes round in a circle."""
    ends = {line: _loose_ends(line) for line in lines}
    loose = [line for line in lines if ends[line]]
    tips = end_faces([(line, end) for line in loose for end in ends[line]])
    pairs = [
        (line, end, other) for line, other in near(loose, lines, 0.5, -0.01, -0.01) for end in ends[line]
    ]
    gaps = shapely.distance(
        [tips[line, end] for line, end, _ in pairs], [other.hull for _, _, other in pairs]
    )
    options: dict[Line, list[tuple[int, Line]]] = defaultdict(list)
    for (line, end, other), gap in zip(pairs, gaps.tolist(), strict=True):
        if gap <= (2 * GAP if isinstance(line, Panel) else CONNECTION) and _can_hang(line, end, other):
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
                surest(line, [o for e, o in options[line] if e == end and o in steady]) for end in (0, 1)
            )
            line.hangers = (first, last)
        waiting.difference_update(ready)
        steady.update(ready)


def _end_is_seated(line: Line, end: int) -> bool:
    if isinstance(line, Panel):
        cell = (len(line.stations) - 2) * end
        return any(cell in line.within(seat.start, seat.end) for seat in line.seats)
    gaps = (
        seat.start - line.elevation.start if end == 0 else line.elevation.end - seat.end
        for seat in line.seats
    )
    return any(gap < END for gap in gaps)


def _loose_ends(line: Line) -> list[int]:
    """The ends, 0 for the start and 1 for the end, that have nothing beneath them and could hang."""
    if isinstance(line, Panel) and (not line.leg or (not line.seats and line.length > LONGEST_HANGING)):
        return []
    return [end for end in (0, 1) if not _end_is_seated(line, end)]


def end_faces(ends: list[tuple[Line, int]]) -> dict[tuple[Line, int], shapely.Geometry]:
    """The end faces, in plan."""
    corners = [[line.axes.point(line.stations[-end], face) for face in line.faces] for line, end in ends]
    faces = shapely.linestrings(as_pairs(np.array(corners, complex).reshape(-1, 2)))
    return dict(zip(ends, np.asarray(faces).tolist(), strict=True))


def _can_hang(line: Line, end: int, other: Line) -> bool:
    if other in line.carries:
        return False
    point = line.axes.point(line.stations[-end])
    # The other may step down to a sill just where this ends.
    beyond = line.axes.point(line.stations[-end] + (2 * end - 1) * 2 * GAP)
    bottom, top = line.levels_at(point)
    foot, head = max(other.levels_at(point), other.levels_at(beyond), key=lambda levels: levels[1])
    if head < bottom - GAP or foot > top - 0.02:
        return False
    # Two ends that only lean on each other, as at a ridge, hold nothing up.
    station = other.axes.station(point)[0]
    loose_end = any(abs(station - other.stations[-e]) < END and not _end_is_seated(other, e) for e in (0, 1))
    return not (loose_end and line.seats)


def surest(line: Line, others: list[Line]) -> Line | None:
    """The surest support, and of a wall's storeys the one that the foot meets."""
    return max(
        others,
        key=lambda other: (
            other.carries_floor,
            other.low < line.low + GAP,
            isinstance(other, Panel),
            round(other.thickness, 4),
        ),
        default=None,
    )


def lean_on_slabs(lines: Sequence[Line], slabs: list[Slab]) -> None:
    """Seats dormer cheeks, rails and loose timbers on the roof or stair that they touch."""
    loose = [line for line in lines if not line.seats and not any(line.hangers)]
    loose = [line for line in loose if line.description.leaf.family in ("timber", "steel", "other")]
    for line, slab in near(loose, slabs, GAP, GAP, GAP):
        under = slab.under_at(line.axes.world(line.centres))
        bottom, top = np.array([(cell[0][0], cell[-1][1]) for cell in line.cells]).T
        meets = (under <= top + GAP) & (slab.top_over(under) >= bottom - GAP)
        if meets.any() and (slab.neighbours or any(bearing.line not in loose for bearing in slab.bearings)):
            slab.bearings = [bearing for bearing in slab.bearings if bearing.line is not line]
            line.seats = line.seats or [Seat(slab, line.stations[0], line.stations[-1], line.thickness)]


def hang_slabs(slabs: list[Slab]) -> None:
    """Hangs each slab that its own supports cannot hold on the neighbours that do stand."""
    _join_pitches([slab for slab in slabs if _is_pitch(slab) or _is_crown(slab)])
    areas = {slab: _supported_area(slab) for slab in slabs if slab is slab.representative}
    # A balcony on one wall does not stand, and may yet hang.
    steady = {
        slab
        for slab in slabs
        if slab.grounded or areas[slab.representative].intersection(slab.plan).area > 0.8 * slab.plan.area
    }
    for slab in slabs:
        if slab.element.kind == "stair":
            slab.hung_on = [(other, seam) for other, seam in slab.neighbours if other.element.kind != "stair"]
    steady.update(slab for slab in slabs if any(other in steady for other, _ in slab.hung_on))
    while ready := [
        d for d in slabs if d not in steady and any(other in steady for other, _ in d.neighbours)
    ]:
        for slab in ready:
            slab.hung_on = [(other, seam) for other, seam in slab.neighbours if other in steady]
        steady.update(ready)


def _is_pitch(slab: Slab) -> bool:
    return slab.slope > 0.02 and slab.element.kind in ("roof", "slab")


def _is_crown(slab: Slab) -> bool:
    """Whether it is the level part of a vault or a mansard."""
    alike = (
        other for other, _ in slab.neighbours if other.description.leaf.name == slab.description.leaf.name
    )
    return slab.element.kind == "roof" and any(map(_is_pitch, alike))


def _join_pitches(pitches: list[Slab]) -> None:
    """Groups adjoining planes as one roof, since rafters run from eave to eave."""
    alone = set(pitches)
    for first in pitches:
        if first in alone:
            roof = [first]
            alone.remove(first)
            for slab in roof:
                slab.roof = roof
                joined = [other for other, _ in slab.neighbours if other in alone]
                alone.difference_update(joined)
                roof += joined


def _supported_area(slab: Slab) -> BaseGeometry:
    """The plan area within a cantilever's length of a slab's own supports."""
    ends = [bearing.line.axes.point(at) for bearing in slab.supports for at in (bearing.start, bearing.end)]
    return slicing.hull(as_pairs(np.array(ends, complex))).buffer(1.5)


def brace_beams(beams: list[Beam], slabs: list[Slab]) -> None:
    """Marks the beams that carry a floor, and as held the tops of the panels that they rest on."""
    queue = [b.line for slab in slabs for b in slab.bearings if isinstance(b.line, Beam)]
    while queue:
        beam = queue.pop()
        if not beam.braced:
            beam.braced = True
            beneath = [*(seat.support for seat in beam.seats), *beam.hangers]
            queue += [other for other in beneath if isinstance(other, Beam)]
    for beam in beams:
        for panel in [*(seat.support for seat in beam.seats), *beam.hangers]:
            if beam.braced and isinstance(panel, Panel):
                start, end = panel.stretch(beam.plan)
                for cell in panel.within(start - 2 * GAP, end + 2 * GAP, 0.0):
                    bottom, top = beam.levels_at(panel.middle_of(cell))
                    # The sill under a lintel is not held by it.
                    if bottom - 0.6 < panel.cells[cell][-1][1] < top + 0.6:
                        panel.held[cell] = panel.covered[cell] = True
