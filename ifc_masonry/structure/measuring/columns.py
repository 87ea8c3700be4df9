"""Columns, each storey with its weakest section."""

from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.axes import Axes, horizontal
from ifc_masonry.geometry.elevations import Elevation
from ifc_masonry.model.building import Element
from ifc_masonry.model.description import Description
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.structure.pieces import Panel
from ifc_masonry.text.messages import msg

_LEAN = 0.02


def whole_column(element: Element, description: Description) -> list[Panel]:
    """A column as one panel over its whole height; none if it has no section."""
    levels = np.concatenate([solid.vertices[:, 2] for solid in element.solids])
    return column_panels(element, description, [float(levels.min()), float(levels.max())])


def _is_prism(element: Element) -> bool:
    """Whether it is one upright solid whose top is the same as its foot."""
    corners = element.solids[0].vertices.round(6).tolist()
    levels, plan = {z for _, _, z in corners}, {(x, y) for x, y, _ in corners}
    return len(element.solids) == 1 and len(levels) == 2 and 2 * len(plan) == len(set(map(tuple, corners)))


def column_panels(element: Element, description: Description, levels: list[float]) -> list[Panel]:
    """A panel between each two levels, with the smallest section that the column has there."""
    solids = slicing.corners(element.solids)
    axes = Axes(complex(*solids[0][0, 0, :2]), horizontal(element.placement) or 1 + 0j)
    local = [axes.unrolled(triangles) for triangles in solids]
    per_metre = slicing.volume(solids) / max(levels[-1] - levels[0], 1e-6)
    panels = []
    for tier, (low, high) in enumerate(pairwise(levels)):
        cuts = [
            cut
            for level in slicing.band_levels(local, low, high)
            if (cut := slicing.section(local, 2, level)).area
        ]
        if not cuts:
            continue
        weakest = min(cuts, key=lambda cut: round(cut.area, 5))
        pieces = slicing.polygons(weakest, 1e-7)
        reasons = []
        if len(pieces) != 1 or (not _is_prism(element) and _leans(local, cuts, low, high)):
            reasons.append(Reason(Status.OUT_OF_SCOPE, msg("The solid is not one upright shaft.")))
        section, centre = slicing.centred(pieces[0] if len(pieces) == 1 else weakest.envelope)
        own = Axes(axes.point(*centre.tolist()), axes.heading)
        outline, circular = _rounded(section)
        start, right, end, left = outline.bounds
        if (end - start) * (high - low) < 2e-4:
            continue
        elevation = Elevation((start, low, end, high))
        panels.append(
            Panel(
                element=element,
                description=description,
                plan=own.placed(outline).convex_hull,
                low=low,
                high=high,
                volume=per_metre * (high - low),
                axes=own,
                thickness=left - right,
                elevation=elevation,
                outline=outline,
                round=circular,
                tier=tier,
                reasons=reasons,
            )
        )
    return panels


def _leans(solids: list[Floats], cuts: list[BaseGeometry], low: float, high: float) -> bool:
    """Whether a shaft leans, judged by its sections or, where it has only one, by its two ends."""
    if len(cuts) > 1:
        smallest = min(cuts, key=lambda cut: cut.area)
        return any(smallest.difference(cut).area > 0.2 * smallest.area for cut in cuts)
    foot, top = (slicing.section(solids, 2, low + share * (high - low)) for share in (0.05, 0.95))
    return bool(foot.centroid.distance(top.centroid) > _LEAN)


def _rounded(outline: Polygon) -> tuple[Polygon, bool]:
    """The outline, with a meshed circle given back its full area, and whether it is a circle."""
    radii = np.hypot(*shapely.get_coordinates(outline).T)
    radius = float(radii.max())
    if len(radii) < 12 or np.ptp(radii) > 0.04 * radius or outline.area < 0.93 * np.pi * radius**2:
        return outline, False
    return circle(2 * radius), True


def circle(diameter: float) -> Polygon:
    """A 64-gon of the circle's area."""
    polygon = shapely.Point(0, 0).buffer(1.0, quad_segs=16)
    return shapely.transform(polygon, lambda points: points * diameter / 2 * np.sqrt(np.pi / polygon.area))
