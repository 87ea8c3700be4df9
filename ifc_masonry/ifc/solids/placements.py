"""Placements and transformations as 4 x 4 matrices. Two-dimensional ones lie in the XY plane."""

from collections.abc import Sequence
from math import hypot

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.ifc.entities import Entity
from ifc_masonry.ifc.solids import kernel
from ifc_masonry.ifc.solids.trees import Node
from ifc_masonry.model.building import Vector

IDENTITY = np.eye(4)
IDENTITY.flags.writeable = False

FARTHEST = 1e12
"""A bound that no real size or coordinate comes near, in any unit."""

_Numbers = tuple[float, ...]


class Placements:
    """Object placements, local to world, in metres."""

    def __init__(self, metres: float) -> None:
        self._metres = metres
        self._known: dict[int, Floats] = {}

    def of(self, product: Entity) -> Floats:
        placement = product[5]
        chain: dict[int, Entity] = {}
        while placement is not None and placement.id() not in self._known:
            if placement.id() in chain:
                raise ValueError("a placement is relative to itself")
            if placement.is_a() != "IfcLocalPlacement":
                self._known[placement.id()] = kernel.placement(placement)
                break
            chain[placement.id()] = placement[1]
            placement = placement[0]
        matrix = IDENTITY if placement is None else self._known[placement.id()]
        for step, relative in reversed(chain.items()):
            matrix = self._known[step] = matrix @ self._relative(relative)
        return matrix

    def _relative(self, axes: Entity) -> Floats:
        """The matrix of an IfcAxis2Placement, in metres."""
        location, *directions = [None if one is None else one[0] for one in axes]
        origin = tuple(value * self._metres for value in location or ())
        return _matrix(origin, *directions) if len(directions) == 2 else _matrix(origin, None, *directions)


def matrix_of(axes: Node | None) -> Floats:
    """The matrix of an IfcAxis2Placement, in the file's units."""
    if axes is None:
        return IDENTITY
    return _matrix(axes["Location"]["Coordinates"], _ratios(axes.get("Axis")), _ratios(axes["RefDirection"]))


def operator_of(operator: Node) -> Floats:
    """The matrix of an IfcCartesianTransformationOperator, which may mirror and scale."""
    origin = operator["LocalOrigin"]["Coordinates"]
    matrix = _matrix(origin, _ratios(operator.get("Axis3")), _ratios(operator["Axis1"]))
    if (y := _ratios(operator["Axis2"])) and matrix[: len(y), 1] @ y < 0:
        matrix[:3, 1] *= -1
    scale = 1.0 if operator["Scale"] is None else operator["Scale"]
    matrix[:3, :3] *= [scale, operator.get("Scale2") or scale, operator.get("Scale3") or scale]
    return matrix


def apply(matrix: Floats, points: Floats) -> Floats:
    """The points, as (point, 2) or (point, 3), transformed by the matrix."""
    size = points.shape[1]
    return points @ matrix[:size, :size].T + matrix[:size, 3]


def unit_vector(ratios: Sequence[float]) -> Vector:
    x, y, z = (*ratios, 0.0)[:3]
    length = hypot(x, y, z)
    return x / length, y / length, z / length


def vector(values: Floats) -> Vector:
    x, y, z = values.tolist()
    return x, y, z


def _ratios(direction: Node | None) -> _Numbers | None:
    return direction["DirectionRatios"] if direction else None


def _matrix(origin: _Numbers, axis: _Numbers | None, reference: _Numbers | None) -> Floats:
    z = unit_vector(axis or (0, 0, 1))
    x = unit_vector(reference or ((1, 0, 0) if abs(z[0]) < 1 - 1e-9 else (0, 1, 0)))
    y = unit_vector(_cross(z, x))
    if not hypot(*origin, *y, *(axis or ()), *(reference or ())) < FARTHEST:
        raise ValueError("a placement is not finite")
    return np.array([(*_cross(y, z), 0), (*y, 0), (*z, 0), (*(*origin, 0)[:3], 1)], dtype=float).T


def _cross(a: _Numbers, b: _Numbers) -> _Numbers:
    """The cross product. This is a speed-up: `np.cross` on single vectors adds a tenth to a re-check."""
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
