"""Pilasters: projections of a wall's solid, and masonry columns that stand against a wall."""

import numpy as np
import shapely

from ifc_masonry.geometry import slicing
from ifc_masonry.inputs.settings.load_norm import BracingFactors
from ifc_masonry.structure.nearby import near
from ifc_masonry.structure.pieces import Panel, Pilaster

_LEAST = 0.06
"""The least projection of a pilaster, in metres. A smaller one is a moulding."""
_TOUCH = 0.015


def attach_pilasters(panels: list[Panel], rule: BracingFactors) -> list[Panel]:
    """Gives walls their pilasters, and returns the panels without the columns that became one."""
    masonry = [
        panel
        for panel in panels
        if panel.description.leaf.family == "masonry" and not (panel.leg or panel).reasons
    ]
    walls = [panel for panel in masonry if panel.leg and not panel.facing]
    found = {wall: [Pilaster(outline, None) for outline in _projections(wall)] for wall in walls}
    taken: set[Panel] = set()
    for column, wall in near([panel for panel in masonry if not panel.leg], walls, _TOUCH, -0.1, -0.1):
        if column not in taken and (outline := _against(column, wall)):
            found[wall].append(Pilaster(outline, column))
            taken.add(column)
    for wall, pilasters in found.items():
        if pilasters:
            flange = min(
                rule.flange_heights * (wall.high - wall.low), rule.flange_thicknesses * wall.thickness
            )
            wall.add_pilasters(pilasters, flange)
    return [panel for panel in panels if panel not in taken]


def _projections(wall: Panel) -> list[shapely.Polygon]:
    """The plans of the wall's projections that run from its foot to above two thirds of its height."""
    layered = len(wall.description.layers) > 1 or wall.faces[1] - wall.faces[0] > wall.thickness + 1e-3
    if not wall.leg or wall.leg.plain or layered:
        return []
    cuts = [wall.leg.section(wall.low + share * (wall.high - wall.low)) for share in (0.02, 0.35, 0.7)]
    half = wall.thickness / 2
    outside = shapely.intersection_all(cuts).difference(shapely.box(-1e4, -half, 1e4, half))
    pilasters = []
    for piece in slicing.polygons(outside, 0.01):
        start, right, end, left = piece.bounds
        if (
            left - right >= _LEAST
            and wall.elevation.start - _TOUCH <= start < end <= wall.elevation.end + _TOUCH
        ):
            pilasters.append(piece)
    return pilasters


def _against(column: Panel, wall: Panel) -> shapely.Polygon | None:
    """The column's section in the wall's axes, if it stands along the wall for about its whole height."""
    if not column.outline or column.round or column.element.actions:
        return None
    if abs(column.low - wall.low) > 0.3 or not -0.7 < column.high - wall.high < 0.3:
        return None
    placed = column.axes.placed(column.outline)
    outline = shapely.transform(placed, lambda points: np.column_stack(wall.axes.local(points)))
    start, _, end, _ = outline.bounds
    inside = wall.elevation.start - _TOUCH <= start and end <= wall.elevation.end + _TOUCH
    solid = wall.elevation.is_solid_along(start, end, (wall.low + wall.high) / 2)
    return outline if inside and solid else None
