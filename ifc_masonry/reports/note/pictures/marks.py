"""Finding room for member marks: never on each other, nor on another member."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.reports.note.drawing import INK, Box, Item, Label, Shape
from ifc_masonry.reports.note.pictures.paper import line

_GAPS = np.array([0.7, 2.0, 4.0, 6.5, 9.5])
_DIRECTIONS = np.array(
    [(0, -1), (0, 1), (1, 0), (-1, 0), (0.5, -1), (-0.5, -1), (0.5, 1), (-0.5, 1)]
    + [(x, y) for x in (1, -1) for y in (-1, 1)]
)
_DARK = 384
"""A fill whose red, green and blue add up to less needs white letters."""
# What a spot costs, beside its distance from the member in millimetres.
_ON_A_LINE, _ACROSS_A_WALL = 20.0, 6.0


def place_marks(
    marked: Sequence[tuple[Shape, Label | None]], border: Box, faint: Sequence[Shape] = ()
) -> list[Item] | None:
    """Each label in its shape, or near it with a leader. None if one of them finds no room in the border.

    A label keeps off the `faint` shapes if it can.
    """
    outlines = [_area(shape) for shape, _ in marked]
    walls, lines_drawn = shapely.STRtree(outlines), [_area(shape) for shape in faint]
    items: list[Item] = []
    outside = []
    for (shape, label), outline in zip(marked, outlines, strict=True):
        if label and (inside := _within(shape, label, outline, walls)):
            items.append(inside)
        elif label:
            outside.append((outline, label))
    placed: list[shapely.Geometry] = [shapely.box(*item.box) for item in items]
    # Small members have the fewest good spots, so they choose first.
    for outline, label in sorted(outside, key=lambda pair: round(float(shapely.length(pair[0])), 3)):
        boxes, ends, cost = _spots(outline, label)
        areas, leaders = np.asarray(shapely.box(*boxes.T)), np.asarray(shapely.linestrings(ends))
        others = shapely.STRtree(placed)
        for tree, tried, price in (
            (walls, areas, np.inf),
            (others, areas, np.inf),
            (shapely.STRtree(lines_drawn), areas, _ON_A_LINE),
            (others, leaders, _ON_A_LINE),
            (walls, leaders, _ACROSS_A_WALL),
        ):
            np.add.at(cost, tree.query(tried, "intersects")[0], price)
        cost[~shapely.contains(shapely.box(*border), areas)] = np.inf
        best = int(cost.round(3).argmin())
        if np.isinf(cost[best]):
            return None
        placed.append(areas[best])
        lines_drawn.append(leaders[best])
        x0, y0, x1, y1 = boxes[best].tolist()
        items.append(line(*map(tuple, ends[best].tolist()), colour=INK, weight=0.12))
        items.append(replace(label, centre=((x0 + x1) / 2, (y0 + y1) / 2)))
    return items


def _within(shape: Shape, label: Label, outline: shapely.Geometry, walls: shapely.STRtree) -> Label | None:
    """The label in the middle of its shape, if it fits there and covers no other."""
    x, y = _middle(outline).tolist()
    dark = sum(bytes.fromhex(shape.fill[1:])) < _DARK
    label = replace(label, centre=(x, y), colour="#ffffff" if dark else INK)
    area = shapely.box(*label.box).buffer(0.25)
    return label if shapely.contains(outline, area) and len(walls.query(area, "intersects")) == 1 else None


def _area(shape: Shape) -> shapely.Geometry:
    outline = shapely.Polygon(shape.rings[0])
    return outline if outline.is_valid else shapely.MultiPoint(shape.rings[0]).convex_hull


def _middle(outline: shapely.Geometry) -> Floats:
    """The centroid, or a point on the wall where that lies off it, as for an angle or an arc."""
    centre = shapely.centroid(outline)
    point = centre if shapely.intersects(outline, centre) else shapely.point_on_surface(outline)
    return np.array(shapely.get_coordinates(point)[0])


def _spots(outline: shapely.Geometry, label: Label) -> tuple[Floats, Floats, Floats]:
    """Boxes around the shape, the leader to each, and how far off each one is."""
    x0, y0, x1, y1 = label.box
    half = np.array([x1 - x0, y1 - y0]) / 2
    middle = _middle(outline)
    # Up to the shape's own edge in each direction, as a diagonal wall is much thinner than its bounds.
    rays = shapely.linestrings([[middle, middle + 1e3 * way] for way in _DIRECTIONS])
    depth = np.asarray(shapely.length(shapely.intersection(rays, outline)))
    ways = _DIRECTIONS / np.hypot(*_DIRECTIONS.T)[:, None]
    reach = (depth[None, :] + _GAPS[:, None])[..., None]
    tips = (middle + reach * ways).reshape(-1, 2)
    centres = tips + np.tile(_DIRECTIONS, (len(_GAPS), 1)) * half
    roots = middle + (depth - np.minimum(depth / 2, 0.6))[:, None] * ways
    ends = np.stack([np.tile(roots, (len(_GAPS), 1)), tips], axis=1)
    slant = np.tile(np.abs(_DIRECTIONS).min(1), len(_GAPS))
    return np.hstack([centres - half, centres + half]), ends, reach.ravel() + slant
