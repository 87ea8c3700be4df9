"""What is low enough, and has nothing beneath it, stands on the soil."""

from collections.abc import Sequence

import numpy as np
import shapely

from ifc_masonry.geometry.elevations import runs
from ifc_masonry.structure.nearby import near
from ifc_masonry.structure.pieces import FOOT_GAP, GAP, LINTEL_SPAN, Beam, Line, Panel, Piece, Seat, Slab

_ROOM = 1.5


def find_ground(lines: Sequence[Line], slabs: list[Slab], level: float) -> None:
    """Seats on the soil each line and slab that starts at or below `level` with nothing beneath it."""
    for slab in slabs:
        named = slab.element.kind == "footing" or slab.element.predefined_type == "BASESLAB"
        footing = named and not _is_over_room(slab)
        stated = slab.description.get("on_ground")
        lowest = slab.low <= level + FOOT_GAP and slab.element.kind in ("slab", "beam") and not slab.bases
        slab.at_ground = lowest and stated is None
        slab.grounded = bool(stated) if stated is not None else footing or (lowest and not slab.bearings)
    low = [line for line in lines if line.low <= level + FOOT_GAP and not all(line.seated())]
    low = [line for line in low if not (isinstance(line, Beam) and line.seats)]
    beneath: dict[Line, list[Piece]] = {line: [] for line in low}
    for line, other in near(low, [*lines, *slabs], 0.0, np.inf, -0.01):
        if other.high < line.low - FOOT_GAP and not (
            isinstance(other, Slab) and other.element.kind == "footing"
        ):
            beneath[line].append(other)
    for line in low:
        done = line.seated()
        free = [not on and cell[0][0] <= line.low + GAP for on, cell in zip(done, line.cells, strict=True)]
        for other in beneath[line]:
            if isinstance(other, Panel) or other.high < line.low - 1.5:
                over = np.asarray(shapely.contains_xy(other.plan, *line.axes.world(line.centres).T))
                free = (~over & free).tolist()
        for a, b in runs(free):
            start, end = line.stations[a], line.stations[b]
            bridged = a > 0 and b < len(free) and done[a - 1] and done[b]
            if not bridged or end - start > LINTEL_SPAN or _on_soil(line):
                line.seats.append(Seat(None, start, end, line.thickness))


def _is_over_room(slab: Slab) -> bool:
    """Whether it spans a room, or lies on a floor that does, as the base of a machine may."""
    return any(slab.low - bearing.line.low > _ROOM for bearing in slab.bearings) or any(
        _is_over_room(base) for base in slab.bases if base.low < slab.low
    )


def _on_soil(line: Line) -> bool:
    return not any(isinstance(seat.support, Panel) and seat.end - seat.start > 1.0 for seat in line.seats)
