"""How much masonry there is on each side of a seat."""

from ifc_masonry.geometry.elevations import Stretch, is_solid
from ifc_masonry.structure.pieces import GAP, Panel

_PAST_THE_END = 0.03
"""A joined wall that reaches this far beyond a panel's end forms a corner with it."""


def solid_around(panel: Panel, station: float, level: float, half: float, reach: float) -> Stretch:
    """The stretch of wall under a seat `2 * half` long that no end or opening breaks, up to `reach` away."""
    edges = panel.stations
    first, last = edges[0], edges[-1]
    for other, start, end, _ in panel.joints:
        stout = other.mineral and other.thickness >= panel.thickness / 2
        if stout and other.low < level - 0.3 and other.high > level - GAP:
            if start < edges[0] - _PAST_THE_END:
                first = edges[0] - other.thickness
            if end > edges[-1] + _PAST_THE_END:
                last = edges[-1] + other.thickness
    first, last = max(first, station - reach), min(last, station + reach)
    level = min(level, max(cell[-1][1] for cell in panel.cells)) - 2 * GAP
    beneath = panel.within(station - half + 0.01, station + half - 0.01, 0.0)
    for cell in panel.within(station - reach, station + reach, 0.0):
        if cell not in beneath and not is_solid(panel.cells[cell], level):
            if edges[cell] < station:
                first = max(first, edges[cell + 1])
            else:
                last = min(last, edges[cell])
    return first, last
