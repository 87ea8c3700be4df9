"""Decks and beams from their solids, and a way to find the pieces that are near each other."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import compress
from typing import TypeVar

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifc_masonry.base.arrays import Floats, Ints
from ifc_masonry.members import slicing
from ifc_masonry.members.carriers import Beam, Carrier, Deck, Facets
from ifc_masonry.members.frames import Frame, agreeing, long_direction
from ifc_masonry.members.profiles import Profile
from ifc_masonry.model.building import Element
from ifc_masonry.model.description import Description

A = TypeVar("A", bound=Carrier)
B = TypeVar("B", bound=Carrier)

_WIDEST_BEAM = 1.2


def make_deck(element: Element, description: Description) -> Deck | None:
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
    return Deck(element, description, plan, low, high, volume, facets, depth, slope)


def _facets(triangles: Floats, normals: Floats, plan: BaseGeometry) -> Facets:
    """A plane that spans nearly all the plan stands for all of it."""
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


def make_beam(element: Element, description: Description) -> Beam | Deck | None:
    """A beam that turns corners, such as a ring beam, becomes a deck."""
    points = np.concatenate([solid.vertices for solid in element.solids])
    frame = Frame(complex(*points[0, :2]), agreeing(long_direction(points[:, :2]), element.placement))
    local = frame.unrolled(points)
    right, left = float(local[:, 1].min()), float(local[:, 1].max())
    width = left - right
    if width > _WIDEST_BEAM:
        return make_deck(element, description)
    elevation = slicing.hull(local[:, ::2])
    if elevation.area < 1e-4 or width < 1e-3:
        return None
    frame, profile = frame.shifted(right + width / 2), Profile.of(elevation)
    plan = frame.strip(profile.start, profile.end, -width / 2, width / 2)
    volume = slicing.volume(slicing.corners(element.solids))
    return Beam(element, description, plan, profile.low, profile.high, volume, frame, width, profile)


def near(
    first: Sequence[A], second: Sequence[B], reach: float, below: float, above: float
) -> list[tuple[A, B]]:
    """Pairs within `reach` in plan, the second no further than `below` under the first or `above` over it."""
    places = perhaps_near(first, second, reach, below, above).tolist()
    pairs = [(first[a], second[b]) for a, b in zip(*places, strict=True)]
    others, plans = (np.array([pair[side].plan for pair in pairs], object) for side in (1, 0))
    return list(compress(pairs, shapely.dwithin(others, plans, reach).tolist()))


def perhaps_near(
    first: Sequence[Carrier], second: Sequence[Carrier], reach: float, below: float, above: float
) -> Ints:
    """As `near`, but by bounding boxes: a row of places in the first, in order, and a row in the second."""
    if not first or not second:
        return np.zeros((2, 0), np.intp)
    plans, others = (np.array([piece.plan for piece in side], object) for side in (first, second))
    boxes = shapely.box(*(shapely.bounds(plans) + np.array([-reach, -reach, reach, reach])).T)
    pairs: Ints = shapely.STRtree(others).query(boxes)
    (low, high), (other_low, other_high) = (
        (np.array([piece.low for piece in side]), np.array([piece.high for piece in side]))
        for side in (first, second)
    )
    own, theirs = (np.array(list(map(id, side))) for side in (first, second))
    a, b = pairs
    level = (other_high[b] >= low[a] - below) & (other_low[b] <= high[a] + above)
    pairs = pairs[:, level & (own[a] != theirs[b])]
    return pairs[:, np.lexsort(pairs[::-1])]
