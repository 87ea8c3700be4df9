"""Slabs and beams, measured from their solids."""

from collections import defaultdict

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.axes import Axes, agreeing, long_direction
from ifc_masonry.geometry.elevations import Elevation
from ifc_masonry.model.building import Element
from ifc_masonry.model.description import Description
from ifc_masonry.structure.pieces import Beam, Facets, Slab

_WIDEST_BEAM = 1.2


def make_slab(element: Element, description: Description) -> Slab | None:
    """The slab that an element's underside makes; None if that has no area."""
    solids = slicing.corners(element.solids)
    triangles = np.concatenate(solids)
    normals = slicing.area_vectors(triangles)
    down = normals[:, 2] < -0.05 * np.sqrt((normals * normals).sum(axis=1)) - 1e-9
    plan = slicing.plan(triangles[down])
    if plan.area < 1e-4:
        return None
    shapely.prepare(plan)
    low, high = float(triangles[..., 2].min()), float(triangles[..., 2].max())
    volume, facets = slicing.volume(solids), _facets(triangles[down], normals[down], plan)
    slope = float(np.hypot(*facets.slopes[0]))
    depth = high - low if len(facets.plans) == 1 and slope < 1e-4 else volume / plan.area
    return Slab(
        element=element,
        description=description,
        plan=plan,
        low=low,
        high=high,
        volume=volume,
        facets=facets,
        depth=depth,
        slope=slope,
    )


def _facets(triangles: Floats, normals: Floats, plan: BaseGeometry) -> Facets:
    """The planes of an underside. One that spans nearly all the plan stands for all of it."""
    areas, slopes = -normals[:, 2], -normals[:, :2] / normals[:, 2:]
    points = triangles[:, 0]
    levels = points[:, 2] - ((points[:, :2] - points[0, :2]) * slopes).sum(axis=1)
    planes: dict[tuple[float, ...], list[int]] = defaultdict(list)
    for index, key in enumerate(zip(*slopes.round(2).T.tolist(), levels.round(1).tolist(), strict=True)):
        planes[key].append(index)
    sizes = areas.tolist()
    groups = [(sum(sizes[index] for index in own), own) for _, own in sorted(planes.items())]
    if whole := [own for area, own in groups if area > 0.9 * plan.area]:
        chosen, plans = [min(whole, key=lambda own: levels[own[0]])], [plan]
    else:
        chosen = [own for _, own in sorted(groups, key=lambda group: -group[0])[:40]]
        plans = [slicing.plan(triangles[own]) for own in chosen]
    largest = [max(own, key=sizes.__getitem__) for own in chosen]
    return Facets(plans, points[largest], slopes[largest])


def make_beam(element: Element, description: Description) -> Beam | Slab | None:
    """The beam that an element makes. One that turns corners, such as a ring beam, becomes a slab."""
    points = np.concatenate([solid.vertices for solid in element.solids])
    axes = Axes(complex(*points[0, :2]), agreeing(long_direction(points[:, :2]), element.placement))
    local = axes.unrolled(points)
    right, left = float(local[:, 1].min()), float(local[:, 1].max())
    width = left - right
    if width > _WIDEST_BEAM:
        return make_slab(element, description)
    face = slicing.hull(local[:, ::2])
    if face.area < 1e-4 or width < 1e-3:
        return None
    axes, elevation = axes.shifted(right + width / 2), Elevation.of(face)
    plan = axes.strip(elevation.start, elevation.end, -width / 2, width / 2)
    volume = slicing.volume(slicing.corners(element.solids))
    return Beam(
        element=element,
        description=description,
        plan=plan,
        low=elevation.low,
        high=elevation.high,
        volume=volume,
        axes=axes,
        thickness=width,
        elevation=elevation,
    )
