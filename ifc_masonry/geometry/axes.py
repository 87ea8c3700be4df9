"""Plan coordinates along and across a straight or curved element.

A single plan point or direction is a complex number, x + iy: one product turns it.
"""

from cmath import exp, phase
from typing import cast

import numpy as np
import shapely
from shapely import Polygon

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.arrays import Floats, Points, as_pairs, as_points


class Axes:
    """An element's plan axes. `along` runs from `anchor` toward `heading`, and `across` points left.

    Both are in metres. `curvature`, in 1/m, is positive where the axis bends left.
    """

    __slots__ = ("anchor", "curvature", "heading")

    def __init__(self, anchor: complex, heading: complex, curvature: float = 0.0) -> None:
        self.anchor, self.heading, self.curvature = anchor, heading, curvature

    @property
    def direction(self) -> Floats:
        return np.array([self.heading.real, self.heading.imag])

    @property
    def normal(self) -> Floats:
        return np.array([-self.heading.imag, self.heading.real])

    def point(self, along: float, across: float = 0.0) -> complex:
        if bend := self.curvature:
            return self.anchor + self.heading * 1j * (1 / bend - (1 / bend - across) * exp(1j * along * bend))
        return self.anchor + self.heading * complex(along, across)

    def station(self, point: complex) -> tuple[float, float]:
        """A world point's coordinates along and across."""
        flat = (point - self.anchor) * self.heading.conjugate()
        if bend := self.curvature:
            spoke = 1 + 1j * bend * flat
            return phase(spoke) / bend, (1 - abs(spoke)) / bend
        return flat.real, flat.imag

    def tangent(self, along: float) -> complex:
        return self.heading * exp(1j * along * self.curvature) if self.curvature else self.heading

    def points(self, along: Floats, across: Floats | float = 0.0) -> Points:
        """The world points at these coordinates along and across."""
        if bend := self.curvature:
            flat = 1j * (1 / bend - (1 / bend - across) * np.exp(1j * bend * along))
            return cast(Points, flat * self.heading + self.anchor)
        return cast(Points, along * self.heading + (across * (1j * self.heading) + self.anchor))

    def relative(self, points: Points) -> Points:
        """World points as along + i·across, measured from the tangent at the anchor."""
        return (points - self.anchor) * self.heading.conjugate()

    def stations(self, points: Points) -> tuple[Floats, Floats]:
        """The coordinates along and across of world points."""
        flat = self.relative(points)
        if bend := self.curvature:
            spokes = 1 + 1j * bend * flat
            return np.angle(spokes) / bend, (1 - np.abs(spokes)) / bend
        return flat.real, flat.imag

    def local(self, points: Floats) -> tuple[Floats, Floats]:
        """The coordinates along and across of world points whose last axis starts with x and y."""
        return self.stations(as_points(points))

    def world(self, along: Floats, across: Floats | float = 0.0) -> Floats:
        """The world points at these coordinates, with x and y on a last axis."""
        return as_pairs(self.points(along, across))

    def unrolled(self, points: Floats) -> Floats:
        """World points as along, across and height."""
        local = points.copy()
        local[..., 0], local[..., 1] = self.local(points)
        return local

    def shifted(self, across: float) -> "Axes":
        curvature = self.curvature / (1 - across * self.curvature)
        return Axes(self.anchor + across * 1j * self.heading, self.heading, curvature)

    def corners(self, start: float, end: float, right: float, left: float) -> list[complex]:
        """The world corners of the strip between two stations and two offsets."""
        point = self.point
        if not self.curvature:
            return [point(start, right), point(end, right), point(end, left), point(start, left)]
        along = np.linspace(start, end, 2 + int(abs(self.curvature * (end - start)) / 0.05)).tolist()
        return [*(point(at, right) for at in along), *(point(at, left) for at in along[::-1])]

    def strip(self, start: float, end: float, right: float, left: float) -> Polygon:
        """The plan between two stations and two offsets."""
        return Polygon(as_pairs(np.array(self.corners(start, end, right, left))))

    def placed(self, outline: Polygon) -> Polygon:
        return shapely.transform(outline, lambda points: self.world(points[:, 0], points[:, 1]))


def cosine(first: complex, second: complex) -> float:
    """The dot product: the cosine between unit directions, or a point's distance along one."""
    return first.real * second.real + first.imag * second.imag


def axis_of(placement: Floats, axis: int) -> complex:
    """A placement's X (0) or Y (1), seen from above."""
    return complex(placement.item(0, axis), placement.item(1, axis))


def horizontal(placement: Floats) -> complex | None:
    """The plan direction of a placement's X, unless that is near vertical."""
    axis = axis_of(placement, 0)
    return axis / abs(axis) if abs(axis) > 0.1 else None


def long_direction(points: Floats) -> complex:
    """The direction of the long side of the smallest rectangle around plan points."""
    hull = as_points(shapely.get_coordinates(slicing.hull(points - points[0])))
    sides = hull[1:] - hull[:-1]
    if not len(sides):
        return 1 + 0j
    sides /= np.abs(sides)
    turned = as_pairs(hull[:, None] * sides.conj())
    sizes = (turned.max(axis=0) - turned.min(axis=0)).tolist()
    (length, width), side = min(zip(sizes, sides.tolist(), strict=True), key=lambda s: s[0][0] * s[0][1])
    return complex(side if length >= width else side * 1j)


def agreeing(direction: complex, placement: Floats) -> complex:
    """`direction` or its reverse, whichever follows the element's own X, or failing that its Y."""
    along_x, along_y = cosine(direction, axis_of(placement, 0)), cosine(direction, axis_of(placement, 1))
    return direction if (along_x if abs(along_x) > 0.01 else along_y) >= 0 else -direction
