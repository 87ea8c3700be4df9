"""Proxies, doors and windows that no relation ties to the structure, judged by their shapes."""

from collections.abc import Iterable, Iterator

import numpy as np

from ifc_masonry.ifc.solids.meshes import box_of, contains, volume
from ifc_masonry.ifc.solids.shapes import ProductShape
from ifc_masonry.model.building import Element
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.text.messages import msg

NO_OPENING = Reason(
    Status.INCOMPLETE, msg("A door or window is drawn in it with no opening. Cut the opening in the model.")
)
_LEAST_FLOOR, _THICKEST_FLOOR, _NARROWEST_FLOOR = 4.0, 0.6, 0.9


def is_floor(shape: ProductShape) -> bool:
    """Whether a shape is level, wide, thin and fills a third of its box, as hollow-core slabs do."""
    if not shape.solids:
        return False
    low, high = box_of(shape.solids, shape.placement)
    depth, width, length = np.sort(high - low)
    height = np.ptp(np.concatenate([solid.vertices[:, 2] for solid in shape.solids]))
    filled = sum(abs(volume(solid)) for solid in shape.solids) > depth * width * length / 3
    wide = width >= _NARROWEST_FLOOR and width * length >= _LEAST_FLOOR
    return bool(filled and wide and height <= _THICKEST_FLOOR)


def walls_without_opening(fillings: Iterable[ProductShape], elements: Iterable[Element]) -> Iterator[Element]:
    """The walls that are solid at the middle of one of these doors or windows."""
    boxes = [(one.placement, box_of(one.solids, one.placement)) for one in fillings if one.solids]
    middles = np.array([placement[:3, :3] @ np.mean(box, axis=0) for placement, box in boxes])
    for wall in elements if len(middles) else ():
        for solid in wall.solids if wall.kind == "wall" else ():
            near = (middles > solid.vertices.min(axis=0)) & (middles < solid.vertices.max(axis=0))
            if any(contains(solid, middle) for middle in middles[near.all(axis=1)]):
                yield wall
                break
