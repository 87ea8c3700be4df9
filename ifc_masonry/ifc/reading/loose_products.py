"""Proxies that no relation ties to the structure, judged by their shapes."""

import numpy as np

from ifc_masonry.ifc.solids.meshes import box_of, volume
from ifc_masonry.ifc.solids.shapes import ProductShape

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
