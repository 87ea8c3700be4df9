"""Finds the elements of a linked file that the building has already."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifc_masonry.geometry import slicing
from ifc_masonry.model.building import CHECKED_KINDS, Element

_SAME = 0.02
"""The distance in metres within which two solids are in the same place."""
_COATS = 0.2
"""What one office may draw beyond another's element: finishes, insulation, a bearing or a slab's depth."""
_MOSTLY = 0.5
_WHOLLY = 0.97
_FLOORS = {"roof": "slab", "stair": "slab", "footing": "slab"}


class Twins(NamedTuple):
    of: dict[int, int]
    """The id of the element that counts in place of each repeated one."""
    overlapping: list[Element]
    """The linked elements that are kept, though they take much of the place of one of their kind."""


class _Solid:
    """An element's solid, measured as far as a comparison needs."""

    def __init__(self, element: Element) -> None:
        points = np.concatenate([solid.vertices for solid in element.solids])
        self.element, self.least, self.greatest = element, points.min(axis=0), points.max(axis=0)
        self.low, self.high = float(self.least[2]), float(self.greatest[2])

    @cached_property
    def volume(self) -> float:
        return slicing.volume(slicing.corners(self.element.solids))

    @cached_property
    def plan(self) -> BaseGeometry:
        triangles = np.concatenate(slicing.corners(self.element.solids))
        return slicing.plan(triangles[slicing.area_vectors(triangles)[:, 2] > 1e-8])

    @property
    def prism(self) -> float:
        """The volume of its plan over its whole height."""
        return float(self.plan.area * (self.high - self.low))

    @property
    def fills_prism(self) -> bool:
        """Whether the prism stands for it, which is not so for a pitched roof or a flight of stairs."""
        return self.element.kind in CHECKED_KINDS or self.volume > 0.45 * self.prism

    def shared_with(self, other: "_Solid") -> float:
        height = min(self.high, other.high) - max(self.low, other.low)
        return float(max(height, 0.0) * self.plan.intersection(other.plan).area)

    def equals(self, other: "_Solid") -> bool:
        if np.abs([self.least - other.least, self.greatest - other.greatest]).max() > _SAME:
            return False
        if abs(self.volume - other.volume) > 0.05 * self.volume:
            return False
        return self.shared_with(other) > 0.9 * self.prism


def find_twins(known: Sequence[Element], linked: Sequence[Element]) -> Twins:
    """The linked elements that repeat known ones: by GlobalId, or by standing in their place."""
    by_global_id = defaultdict(list)
    for element in known:
        by_global_id[element.global_id].append(element)
    solids = [_Solid(element) for element in known if element.solids]
    tree = shapely.STRtree([shapely.box(*one.least[:2], *one.greatest[:2]) for one in solids])
    levels = np.array([(one.low, one.high) for one in solids]).reshape(-1, 2)
    twins = Twins({}, [])
    for element in linked:
        own, near = _Solid(element) if element.solids else None, list[_Solid]()
        if own:
            found = np.sort(tree.query(shapely.box(*own.least[:2], *own.greatest[:2])))
            found = found[(levels[found, 0] < own.high - 1e-3) & (levels[found, 1] > own.low + 1e-3)]
            near = [solids[index] for index in found.tolist()]
        twin = next((one for one in by_global_id.get(element.global_id, ()) if _is(element, one, near)), None)
        if twin is None and own:
            alike = [one for one in near if _sort(one.element) == _sort(element)]
            twin = _same_solid(own, near) or _in_place_of(own, alike)
            if twin is None and element.kind != "space" and any(_overlap(own, one) for one in alike):
                twins.overlapping.append(element)
        if twin is not None:
            twins.of[element.id] = twin.id
    return twins


def _sort(element: Element) -> str:
    return _FLOORS.get(element.kind, element.kind)


def _is(element: Element, namesake: Element, near: Sequence[_Solid]) -> bool:
    """Whether a shared GlobalId means one element. Files begun as copies reuse them for other things."""
    in_place = any(one.element is namesake for one in near)
    return _sort(element) == _sort(namesake) and (in_place or element.name == namesake.name)


def _same_solid(own: _Solid, near: Sequence[_Solid]) -> Element | None:
    is_space = own.element.kind == "space"
    return next((o.element for o in near if (o.element.kind == "space") == is_space and own.equals(o)), None)


def _overlap(own: _Solid, other: _Solid) -> bool:
    return (
        own.fills_prism
        and other.fills_prism
        and own.shared_with(other) > _MOSTLY * min(own.prism, other.prism)
    )


def _in_place_of(own: _Solid, alike: Sequence[_Solid]) -> Element | None:
    """The chief of the elements that together are this one, drawn with other coats or in other pieces."""
    if not alike or own.element.kind not in (*CHECKED_KINDS, "beam", "slab", *_FLOORS) or not own.fills_prism:
        return None
    shared = {one: volume for one in alike if one.fills_prism and (volume := own.shared_with(one)) > 0}
    if sum(shared.values()) <= _MOSTLY * own.prism:
        return None
    # Nothing may stick out by more than a coat, or its weight would be lost.
    grown = {one: one.plan.buffer(_COATS, join_style="mitre") for one in shared}
    low, high = own.low + _COATS, own.high - _COATS
    for level in np.arange(low, high, 0.25).tolist() or [(low + high) / 2]:
        there = [plan for one, plan in grown.items() if one.low - _COATS <= level <= one.high + _COATS]
        if own.plan.intersection(shapely.union_all(there)).area < _WHOLLY * own.plan.area:
            return None
    return max(shared, key=shared.__getitem__).element
