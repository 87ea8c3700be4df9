"""Profiles as rings of points with the triangles that cover them."""

from itertools import pairwise
from math import pi
from typing import NamedTuple

import numpy as np

from ifc_masonry.geometry.arrays import Floats, Ints, as_pairs, as_points, signed_area
from ifc_masonry.geometry.mesh import Mesh
from ifc_masonry.ifc.solids.curves import Curves, positive
from ifc_masonry.ifc.solids.meshes import prism, triangulate
from ifc_masonry.ifc.solids.placements import apply, matrix_of, operator_of
from ifc_masonry.ifc.solids.trees import Node, UncommonShapeError

_SQUARE = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
_BOX = prism(np.array([(0, 1, 2), (0, 2, 3)], dtype=np.intp), (4,))
_BOX.flags.writeable = False
_SAME_POINT = 1e-6


class Region(NamedTuple):
    """A profile's area in its own plane, ready to be extruded."""

    points: Floats
    """The corners, as (point, 2): the outline anticlockwise, then each hole clockwise."""
    triangles: Ints
    """The triangles of a prism on it, whose points are the bottom's and then the top's."""

    def between(self, bottom: Floats, top: Floats) -> Mesh:
        return Mesh(np.concatenate([bottom, top]), self.triangles)

    def at(self, z: float | Floats) -> Floats:
        points = np.empty((len(self.points), 3))
        points[:, :2], points[:, 2] = self.points, z
        return points


def rectangle(width: float, depth: float) -> Region:
    return Region(_SQUARE * (positive(width), positive(depth)), _BOX)


def region_of(profile: Node, curves: Curves) -> Region:
    if profile["type"] == "IfcRectangleProfileDef":
        region = rectangle(profile["XDim"], profile["YDim"])
        return Region(apply(matrix_of(profile["Position"]), region.points), region.triangles)
    return region_within(_rings(profile, curves), curves.metres)


def region_within(rings: list[Floats], metres: float) -> Region:
    """The region inside the first ring and outside the others. `metres` is the size of their unit."""
    tidy: list[list[complex]] = []
    for ring in rings:
        points = as_points(ring).tolist()
        pairs = zip(points, [points[-1], *points], strict=False)
        points = [point for point, before in pairs if not abs(point - before) * metres <= _SAME_POINT]
        area = signed_area(points)
        positive(abs(area))
        tidy.append(points if (area > 0) == (not tidy) else points[::-1])
    arrays = [as_pairs(np.array(points)) for points in tidy]
    if len(tidy) == 1 and len(tidy[0]) == 4 and _is_convex(*tidy[0]):
        return Region(arrays[0], _BOX)
    return Region(np.concatenate(arrays), prism(triangulate(arrays), tuple(map(len, tidy))))


def _is_convex(*corners: complex) -> bool:
    sides = [b - a for a, b in pairwise([*corners, *corners[:2]])]
    return all((a.conjugate() * b).imag > 0 for a, b in pairwise(sides))


def _rings(profile: Node, curves: Curves) -> list[Floats]:
    match profile["type"]:
        case "IfcArbitraryClosedProfileDef" | "IfcArbitraryProfileDefWithVoids":
            return [curves.points(one) for one in (profile["OuterCurve"], *profile.get("InnerCurves", ()))]
        case "IfcDerivedProfileDef":
            matrix = operator_of(profile["Operator"])
            return [apply(matrix, ring) for ring in _rings(profile["ParentProfile"], curves)]
        case "IfcRectangleProfileDef":
            rings = [rectangle(profile["XDim"], profile["YDim"]).points]
        case "IfcCircleProfileDef":
            rings = [curves.circle(profile["Radius"])]
        case "IfcCircleHollowProfileDef":
            radius = profile["Radius"]
            rings = [curves.circle(radius), curves.circle(radius - positive(profile["WallThickness"]))]
        case "IfcIShapeProfileDef" if not (profile.get("FlangeEdgeRadius") or profile.get("FlangeSlope")):
            rings = [_i_shape(profile, curves)]
        case _:
            raise UncommonShapeError(profile["type"])
    return [apply(matrix_of(profile["Position"]), ring) for ring in rings]


def _i_shape(profile: Node, curves: Curves) -> Floats:
    x, y, web = (positive(profile[name]) / 2 for name in ("OverallWidth", "OverallDepth", "WebThickness"))
    inside = y - positive(profile["FlangeThickness"])
    root = np.array([(web, inside)])
    if radius := profile["FilletRadius"]:
        root = root + np.array([radius, -radius]) + curves.arc(radius, pi, -pi / 2)
    quarter = np.concatenate([root, [(x, inside), (x, y)]])
    half = np.concatenate([quarter[::-1] * (1, -1), quarter])
    return np.concatenate([half, -half])
