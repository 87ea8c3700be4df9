"""Joins a wall that is drawn as piers, sills and spandrels into one wall with openings."""

from collections import defaultdict
from collections.abc import Container, Hashable

import numpy as np
import shapely

from ifc_masonry.geometry.axes import Axes, cosine
from ifc_masonry.geometry.elevations import Elevation
from ifc_masonry.model.status import Status
from ifc_masonry.structure.legs import Leg
from ifc_masonry.structure.measuring.panels import wall_panel
from ifc_masonry.structure.nearby import near
from ifc_masonry.structure.pieces import GAP, Panel

_TALLEST_INFILL, _WIDEST_OPENING = 2.05, 3.65
"""A piece beyond these is a wall in its own right, and no sill or spandrel."""
_DENSITY_RATIO = 1.15
"""A joined wall has one density, so its pieces' may differ by no more than this."""
_STATED = ("role", "support", "height", "free_length", "skip")


def join_pieces(wholes: list[Panel], apart: Container[Leg | None]) -> list[Panel]:
    """The walls and columns, with one wall in the place of each group of piers and what is between them.

    Legs that are to stay `apart` have questions of their own.
    """
    plain = [one for one in wholes if one.leg not in apart and _may_join(one)]
    low = [
        one
        for one in plain
        if one.leg and one.high - one.low <= _TALLEST_INFILL and one.length <= _WIDEST_OPENING
    ]
    ends: dict[Panel, dict[bool, list[Panel]]] = defaultdict(lambda: defaultdict(list))
    for infill, pier in near(low, plain, GAP, -0.05, -0.05):
        if _alike(infill, pier) and pier.high - pier.low > infill.high - infill.low + 0.3:
            corners = infill.axes.local(shapely.get_coordinates(pier.plan))
            in_plane = np.allclose(np.abs(corners[1]), infill.thickness / 2, atol=0.005)
            outside = (
                min(corners[0].max(), infill.elevation.end) - max(corners[0].min(), infill.elevation.start)
                < 0.3
            )
            if in_plane and outside:
                ends[infill][bool(corners[0].mean() > infill.elevation.middle)].append(pier)
    groups: dict[Panel, list[Panel]] = {}
    for infill, piers in ends.items():
        if len(piers) == 2:
            met = [infill, *piers[False], *piers[True]]
            group = list(dict.fromkeys(piece for one in met for piece in groups.get(one, [one])))
            groups |= dict.fromkeys(group, group)
    found = []
    for whole in wholes:
        if whole not in groups:
            found.append(whole)
        elif whole is groups[whole][0]:
            found.append(_joined(groups[whole], next(one for one in groups[whole] if one.leg)))
    return found


def _may_join(panel: Panel) -> bool:
    """Whether it is plain masonry of which nothing is stated that its neighbours could not share."""
    element, description = panel.element, panel.description
    problems = (*element.problems, *description.problems)
    box = panel.outline is not None and panel.outline.area > 0.999 * panel.length * panel.thickness
    return (
        description.leaf.family == "masonry"
        and (panel.leg.plain and not panel.axes.curvature if panel.leg else box)
        and not (panel.reasons or description.forces or element.actions or description.get("reaction"))
        and all(problem.status is not Status.SKIPPED for problem in problems)
    )


def _alike(infill: Panel, pier: Panel) -> bool:
    """Whether two pieces can be one wall. Units and grades may differ, as each is checked with its own."""
    lighter, heavier = sorted(piece.description.leaf.density for piece in (infill, pier))
    return _make(infill) == _make(pier) and 0 < heavier <= _DENSITY_RATIO * lighter


def _make(panel: Panel) -> Hashable:
    """What pieces must share to be one wall."""
    description = panel.description
    widths = (
        [round(layer.thickness or 0, 3) for layer in description.layers] if description.layers[1:] else []
    )
    layers = sorted(
        (layer.name, layer.density) for layer in description.layers if layer is not description.leaf
    )
    return *layers, *sorted(widths), *map(description.get, _STATED)


def _joined(group: list[Panel], first: Panel) -> Panel:
    """One wall in the axes of `first`, under the name of the tallest piece that is a wall."""
    faces = {piece.element: _face(piece, first.axes) for piece in group}
    grown = shapely.buffer([face.outline for face in faces.values()], GAP / 2 + 1e-6, join_style="mitre")
    outline = shapely.union_all(grown).buffer(-GAP / 2 - 1e-6, join_style="mitre").simplify(1e-5)
    leg = Leg(
        axes=first.axes,
        thickness=first.thickness,
        faces=first.faces,
        elevation=Elevation.of(outline),
        solids=[],
        plain=True,
        assumptions=[text for piece in group for text in piece.assumptions],
        pieces=faces,
    )
    lead = max(group, key=lambda piece: (piece.leg is not None, round(piece.high - piece.low, 2)))
    mass = sum(faces[piece.element].area * piece.description.leaf.density for piece in group)
    density = mass / sum(faces[piece.element].area for piece in group)
    depth = first.volume / first.elevation.area * density / lead.description.leaf.density
    return wall_panel(lead.element, lead.description, leg, leg.elevation, depth, tier=0)


def _face(piece: Panel, axes: Axes) -> Elevation:
    """A piece's elevation along other axes that lie in its plane."""
    if not piece.leg:
        along = axes.local(shapely.get_coordinates(piece.plan))[0]
        return Elevation((float(along.min()), piece.low, float(along.max()), piece.high))
    origin, way = axes.station(piece.axes.anchor)[0], round(cosine(axes.heading, piece.axes.heading))
    return Elevation.of(
        shapely.transform(piece.elevation.outline, lambda points: points * [way, 1] + [origin, 0])
    )
