"""Lines and circular arcs as runs of points, in the file's units."""

from math import atan2, ceil, pi, sin, sqrt, tau
from typing import NamedTuple

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.ifc.solids.placements import FARTHEST, apply, matrix_of, unit_vector
from ifc_masonry.ifc.solids.trees import Node, UncommonShapeError

_SIDES = 64
"""The sides of a full circle, unless it takes more to stay within the sagitta."""
_SAGITTA = 0.001
_MOST_SIDES = 4096
_GAP = 0.001
"""The most by which one segment of a curve may miss the next."""


class Curves(NamedTuple):
    """Turns IFC curves into points, as (point, axis). Its fields are the file's units of length and angle."""

    metres: float
    radians: float

    def points(self, curve: Node) -> Floats:
        match curve["type"]:
            case "IfcPolyline":
                return np.array([point["Coordinates"] for point in curve["Points"]], dtype=float)
            case "IfcIndexedPolyCurve":
                return self._indexed(curve)
            case "IfcCompositeCurve" | "Ifc2DCompositeCurve":
                return self._composite(curve)
            case "IfcTrimmedCurve":
                return self._trimmed(curve)
            case "IfcCircle":
                return apply(matrix_of(curve["Position"]), self.circle(curve["Radius"]))
        raise UncommonShapeError(curve["type"])

    def circle(self, radius: float) -> Floats:
        """The corners of a polygon about the origin that has the circle's area."""
        points = self.arc(radius, 0.0, tau)[:-1]
        step = tau / len(points)
        return points * sqrt(step / sin(step))

    def arc(self, radius: float, start: float, sweep: float) -> Floats:
        """The points of an arc about the origin, with both its ends. Angles are in radians."""
        step = min(tau / _SIDES, sqrt(8 * _SAGITTA / (positive(radius) * self.metres)))
        sides = min(max(ceil(abs(sweep) / step - 1e-9), 1), _MOST_SIDES)
        angles = start + sweep / sides * np.arange(sides + 1)
        return radius * np.column_stack([np.cos(angles), np.sin(angles)])

    def _indexed(self, curve: Node) -> Floats:
        points = np.array(curve["Points"]["CoordList"], dtype=float)
        if not curve["Segments"]:
            return points
        runs = []
        for segment in curve["Segments"]:
            run = points[from_one(segment["wrappedValue"])]
            runs.append(self._arc_through(run) if segment["type"] == "IfcArcIndex" else run)
        return np.concatenate(runs)

    def _arc_through(self, points: Floats) -> Floats:
        a, b = points[0] - points[1], points[2] - points[1]
        aa, ab, bb = a @ a, a @ b, b @ b
        spread = aa * bb - ab * ab
        if spread <= 1e-12 * aa * bb:
            return points
        centre = points[1] + (bb * (aa - ab) * a + aa * (bb - ab) * b) / (2 * spread)
        first, last = points[0] - centre, points[2] - centre
        radius = sqrt(first @ first)
        x = first / radius
        y = (a @ x) * x - a
        y /= sqrt(y @ y)
        middle, sweep = (atan2(ray @ y, ray @ x) % tau for ray in (points[1] - centre, last))
        arc = self.arc(radius, 0.0, sweep if middle < sweep else sweep - tau)
        on_arc: Floats = centre + arc @ np.array([x, y])
        return on_arc

    def _composite(self, curve: Node) -> Floats:
        runs: list[Floats] = []
        for segment in curve["Segments"]:
            if segment["type"] != "IfcCompositeCurveSegment":
                raise UncommonShapeError(segment["type"])
            run = self.points(segment["ParentCurve"])[:: 1 if segment["SameSense"] else -1]
            if runs and np.abs(run[0] - runs[-1][-1]).max() * self.metres > _GAP:
                raise UncommonShapeError("segments do not meet")
            runs.append(run[1:] if runs else run)
        return np.concatenate(runs)

    def _trimmed(self, curve: Node) -> Floats:
        basis = curve["BasisCurve"]
        trims = [_trim(curve[name]) for name in ("Trim1", "Trim2")]
        if basis["type"] == "IfcLine":
            origin = np.array(basis["Pnt"]["Coordinates"])
            direction = unit_vector(basis["Dir"]["Orientation"]["DirectionRatios"])[: len(origin)]
            step = basis["Dir"]["Magnitude"] * np.array(direction)
            return np.array([trim if isinstance(trim, tuple) else origin + trim * step for trim in trims])
        if basis["type"] != "IfcCircle":
            raise UncommonShapeError(basis["type"])
        position = matrix_of(basis["Position"])
        size = len(basis["Position"]["Location"]["Coordinates"])
        axes, centre = position[:size, :2], position[:size, 3]
        start, end = (
            atan2(*((trim - centre) @ axes)[::-1]) if isinstance(trim, tuple) else trim * self.radians
            for trim in trims
        )
        sense = 1 if curve["SenseAgreement"] else -1
        sweep = sense * (end - start) % tau
        if abs(sweep - pi) > pi - 1e-9:
            sweep = tau
        return centre + self.arc(basis["Radius"], start, sense * sweep) @ axes.T


def positive(size: float) -> float:
    if not 0 < size < FARTHEST:
        raise ValueError(f"a size of {size}")
    return size


def from_one(indices: tuple[int, ...]) -> list[int]:
    """IFC's indices, which count from 1, as Python's. A 0 is refused, as it would mean the last."""
    if min(indices) < 1:
        raise IndexError(min(indices))
    return [index - 1 for index in indices]


def _trim(choices: tuple[Node, ...]) -> tuple[float, ...] | float:
    """The end of a trimmed curve: a point, which no wrong angle unit can move, or else a parameter."""
    point = next((choice["Coordinates"] for choice in choices if "Coordinates" in choice), None)
    return tuple(point) if point else float(choices[0]["wrappedValue"])
