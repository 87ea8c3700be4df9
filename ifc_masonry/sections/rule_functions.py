"""The geometry that rules can call. A suffix names the axis along which a length is measured."""

from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon

from ifc_masonry.geometry.arrays import Bools, Floats
from ifc_masonry.language.functions import FIGURE, FLAG, OBJECT, Objects, function, once_each
from ifc_masonry.result.checks import Figure
from ifc_masonry.sections.compressed import compressed_zone, rectangle_zone, zone_shape
from ifc_masonry.sections.outlines import one_path
from ifc_masonry.sections.section import FULL, section_of, web_of
from ifc_masonry.units.dimensions import AREA, LENGTH, NUMBER

_LENGTHS = ("size_x", "size_y", "i_x", "i_y", "i_min", "high_x", "high_y", "centroid_y", "web")


@function(OBJECT, returns={"area": AREA, "rectangular": FLAG, **dict.fromkeys(_LENGTHS, LENGTH)})
def geometry(outline: Objects[Polygon]) -> dict[str, Floats | Bools]:
    """A section's properties. `i` is a radius of gyration; `high` is from the centroid to the + edge."""
    area, low, size, rectangular = _boxes(outline)
    gyration = size / np.sqrt(12)
    lengths = np.column_stack(
        [size, gyration, gyration.min(axis=1), size / 2, low[:, 1] + size[:, 1] / 2, size[:, 1]]
    )
    for k in np.flatnonzero(~rectangular).tolist():
        found = section_of(outline.items[k])
        lengths[k, 2:] = (
            *found.gyration,
            found.least_gyration,
            *found.high,
            found.centroid[1],
            web_of(found),
        )
    columns = {"area": area, "rectangular": rectangular, **dict(zip(_LENGTHS, lengths.T, strict=True))}
    return {name: column[outline.index] for name, column in columns.items()}


@function(
    OBJECT, LENGTH, LENGTH, returns={"area": AREA, "rectangular": FLAG, **dict.fromkeys(_LENGTHS[:4], LENGTH)}
)
def zone(outline: Objects[Polygon], e_x: Floats, e_y: Floats) -> dict[str, Floats | Bools]:
    """The compressed zone for a force at (e_x, e_y) from the centroid. It is empty for a force outside."""
    _, _, size, rectangular = _boxes(outline)
    force = np.column_stack([e_x, e_y])
    area, gyration, extent = rectangle_zone(size.take(outline.index, 0), force)
    for k in np.flatnonzero(~rectangular).tolist():
        if len(rows := np.flatnonzero(outline.index == k)):
            area[rows], gyration[rows], extent[rows] = compressed_zone(
                section_of(outline.items[k]), force[rows]
            )
    lengths = dict(zip(_LENGTHS[:4], (*extent.T, *gyration.T), strict=True))
    return {"area": area, "rectangular": area >= FULL * extent[:, 0] * extent[:, 1], **lengths}


@function(OBJECT, NUMBER, LENGTH, NUMBER, LENGTH, NUMBER, returns=OBJECT)
def with_layer(
    outline: Objects[Polygon], side: Floats, thickness: Floats, ratio: Floats, gap: Floats, web_ratio: Floats
) -> Objects[Polygon]:
    """A rectangle with a layer on its +y or -y `side`, and a web across the gap; ratios are of its width."""
    return once_each(_layered, outline, side, thickness, ratio, gap, web_ratio)


@function(OBJECT, LENGTH, LENGTH, returns=FIGURE)
def section_figure(outline: Objects[Polygon], e_x: Floats, e_y: Floats, *, row: int) -> Figure:
    section = section_of(outline[row])
    force = np.array([e_x[row], e_y[row]])
    x, y = (section.centroid + force).tolist()
    pieces = [piece for piece in shapely.get_parts(zone_shape(section, force)) if piece.area > 0]
    return Figure(outline=one_path([section.outline]), force=(x, y), compressed_zone=one_path(pieces))


def _boxes(outline: Objects[Polygon]) -> tuple[Floats, Floats, Floats, Bools]:
    polygons = np.array(outline.items, dtype=object)
    area, bounds = shapely.area(polygons), shapely.bounds(polygons).reshape(-1, 4)
    size = bounds[:, 2:] - bounds[:, :2]
    return area, bounds[:, :2], size, area >= FULL * size.prod(axis=1)


@lru_cache(maxsize=1024)
def _layered(leaf: Polygon, side: float, thickness: float, ratio: float, gap: float, web: float) -> Polygon:
    left, low, right, high = leaf.bounds
    back, face = (low, high) if side > 0 else (high, low)
    levels = [back, face, face + np.sign(side) * gap, face + np.sign(side) * (gap + thickness)]
    half = [
        (share * (right - left) / 2, y)
        for share, start, end in zip((1, web, ratio), levels, levels[1:], strict=False)
        if start != end
        for y in (start, end)
    ]
    middle = (left + right) / 2
    return Polygon([(middle + x, y) for x, y in half] + [(middle - x, y) for x, y in reversed(half)])
