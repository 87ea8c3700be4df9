"""Where the file says that walls are open: their openings, and the windows and doors."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.axes import horizontal
from ifc_masonry.ifc.entities import MALFORMED, Entity, File, instances, linked, optional, text
from ifc_masonry.ifc.products import Products
from ifc_masonry.ifc.solids.shapes import ProductShape, ShapeReader
from ifc_masonry.model.building import Aperture
from ifc_masonry.text.spelling import fold

_FRAME = 0.15
"""The most, in metres, by which a frame overlaps a jamb or stands clear of it."""
_JOINERY = re.compile(
    fold(
        r"window|\bdoor|glazing|\bокно|\bв[іi]кно|\bдвер[ьі]|в[иі]траж|fenster\b|tür\b|\braam\b|kozijn|deur\b"
    )
)


def read_apertures(
    file: File, products: Products, shapes: ShapeReader, walls: Mapping[int, ProductShape], metres: float
) -> tuple[tuple[Aperture, ...], set[int]]:
    """The apertures, and the ids of the windows and doors that had to be measured.

    A window's shape is slow to read, so its opening stands for it wherever the two agree.
    """
    openings: dict[int, list[tuple[int, Floats]]] = {}
    for wall, shape in walls.items():
        for opening, corners in shape.openings:
            openings.setdefault(opening, []).append((wall, corners))
    fills = linked(file, "IfcRelFillsElement", 5, 4)
    filled, measured, apertures = set(), set(), []
    for filling in (*instances(file, "IfcDoor"), *instances(file, "IfcWindow")):
        if products.is_absent(filling):
            continue
        own = [one.id() for one in fills.get(filling.id(), ()) if one.id() in openings]
        points = [corners for one in own for _, corners in openings[one]]
        if not (points and _fits(filling, np.concatenate(points), shapes, metres)):
            measured.add(filling.id())
            if found := list(_as_measured(shapes.of(filling))):
                apertures += found
                continue
        filled.update(own)
    for pane in _panes(file, products):
        measured.add(pane.id())
        apertures += [replace(one, may_be_cladding=True) for one in _as_measured(shapes.of(pane))]
    apertures += [
        Aperture(points=corners, wall_id=wall, filled=opening in filled)
        for opening, solids in openings.items()
        for wall, corners in solids
    ]
    return tuple(apertures), measured


def _panes(file: File, products: Products) -> Iterator[Entity]:
    """Curtain walls and their panels, and the proxies and plates that are named as windows or doors."""
    for ifc_class in ("IfcCurtainWall", "IfcPlate", "IfcBuildingElementProxy"):
        for one in instances(file, ifc_class):
            glazed = ifc_class == "IfcCurtainWall" or products.is_in(one, ("IfcCurtainWall",))
            named = glazed or _JOINERY.search(fold(text(one, "Name").replace("_", " ")))
            if named and products.body(one) is not None and not products.is_absent(one):
                yield one


def _fits(filling: Entity, opening: Floats, shapes: ShapeReader, metres: float) -> bool:
    """Whether a window or door is placed at its opening, and is as wide as that if it states a width."""
    with suppress(*MALFORMED):
        placement = shapes.placements.of(filling)
        local = (opening - placement[:3, 3]) @ placement[:3, :3]
        (left, front, foot), (right, back, head) = local.min(axis=0).tolist(), local.max(axis=0).tolist()
        width = optional(filling, "OverallWidth")
        as_wide = width is None or abs(width * metres - (right - left)) < 2 * _FRAME
        is_there = max(left, -right, foot, -head) < _FRAME and max(front, -back) < 2 * _FRAME
        return bool(as_wide and is_there)
    return False


def _as_measured(shape: ProductShape) -> Iterator[Aperture]:
    if shape.solids:
        points = np.concatenate([solid.vertices for solid in shape.solids])
        yield Aperture(points=points, wall_id=None, filled=True, heading=horizontal(shape.placement) or 0j)
