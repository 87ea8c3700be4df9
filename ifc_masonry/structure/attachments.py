"""Coverings, plates, proxies and tanks: they weigh where they stand or hang, and carry and hold nothing."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.arrays import Floats, Points, as_points
from ifc_masonry.geometry.bulk import Bulk, bulk_of
from ifc_masonry.inputs.misclassed import is_tank
from ifc_masonry.model.building import Element
from ifc_masonry.model.description import Description
from ifc_masonry.structure.measuring.slabs_and_beams import make_slab
from ifc_masonry.structure.pieces import Piece, Slab

_FABRIC = ("IfcCovering", "IfcPlate", "IfcBuildingElementPart", "IfcProjectionElement")
_THICKEST_SHEET = 0.45
_STEP, _MOST_STEPS = 0.25, 24


class Share(NamedTuple):
    """The part of an attachment's weight that one piece carries, spread evenly over plan points."""

    support: Piece
    points: Points
    share: float


@dataclass(eq=False, repr=False)
class Attachment(Piece):
    """An element that only weighs."""

    bulk: Bulk
    sheet: Slab | None
    """Its shape as a slab, if it lies flat or on a slope as a screed, a ceiling or a roofing does."""
    tank: bool
    shares: list[Share] = field(default_factory=list)
    """What carries it; empty if it stands on the ground or touches nothing."""
    spans: bool = False
    """It lies on walls or beams with no slab, as a floor or a roof does."""

    @property
    def fabric(self) -> bool:
        """Whether its class says that it is part of the building, and not something that stands in it."""
        return self.element.ifc_class.startswith(_FABRIC)


def make_attachment(element: Element, description: Description) -> Attachment | None:
    """The attachment that an element makes; None if it has no area in plan."""
    bulk = bulk_of(element.solids)
    tank = is_tank(element.ifc_class, element.name, element.type_name)
    lying = not tank and bulk.thickness <= _THICKEST_SHEET and bulk.width > max(0.5, 0.5 * bulk.height)
    # An outline is slow to find, and furniture needs none.
    outlined = element.ifc_class.startswith(_FABRIC) or (lying and description.leaf.family != "unknown")
    flat = make_slab(element, description) if outlined else None
    plan = flat.plan if flat else slicing.hull(np.concatenate([s.vertices[:, :2] for s in element.solids]))
    if plan.area < 1e-6:
        return None
    return Attachment(
        element=element,
        description=description,
        plan=plan,
        low=bulk.low,
        high=bulk.high,
        volume=bulk.volume,
        bulk=bulk,
        sheet=flat if flat and bulk.volume <= _THICKEST_SHEET * plan.area and lying else None,
        tank=tank,
    )


def spread_points(plan: BaseGeometry, bulk: Bulk) -> Points:
    """Points that each stand for an equal part of a plan, however thin or turned it is."""
    along, across = (_middles(size) for size in (bulk.length, bulk.width))
    points = bulk.axes.points(np.tile(along, len(across)), across.repeat(len(along)))
    inside = shapely.contains_xy(plan, points.real, points.imag)
    if plan.area > _STEP / 2 * plan.length / 2 and inside.any():
        return points[inside]
    if inside.all():
        return points
    # A thin strip that turns corners slips between the points of a grid.
    edge = shapely.MultiLineString(slicing.rings(plan, 0.0))
    steps = _middles(edge.length, 8 * _MOST_STEPS)
    return as_points(shapely.get_coordinates(shapely.line_interpolate_point(edge, steps)))


def _middles(size: float, most: int = _MOST_STEPS) -> Floats:
    count = min(int(size / _STEP) + 1, most)
    middles: Floats = (np.arange(count, dtype=np.float64) + 0.5) * (size / count)
    return middles
