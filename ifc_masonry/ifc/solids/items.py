"""The solids of representation items, in metres and in the coordinates of their representation."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.mesh import Mesh
from ifc_masonry.ifc.entities import File
from ifc_masonry.ifc.solids import kernel
from ifc_masonry.ifc.solids.booleans import combine, subtract
from ifc_masonry.ifc.solids.curves import Curves, positive
from ifc_masonry.ifc.solids.faces import face_set_mesh, shell_mesh
from ifc_masonry.ifc.solids.meshes import is_closed, moved, normals
from ifc_masonry.ifc.solids.placements import FARTHEST, matrix_of, operator_of, unit_vector
from ifc_masonry.ifc.solids.profiles import rectangle, region_of, region_within
from ifc_masonry.ifc.solids.trees import Node, UncommonShapeError

_HALF_SPACES = ("IfcHalfSpaceSolid", "IfcBoxedHalfSpace", "IfcPolygonalBoundedHalfSpace")
_LINEWORK = ("Curve", "CurveSet", "Polyline", "GeometricSet", "Point", "BoundingBox", "TextLiteral")
_MARGIN = 1.0
"""The metres by which a half-space is made to overreach the solid that it cuts."""


class Solid(NamedTuple):
    """A mesh with the clippings still to be cut from it, so that one boolean cuts them with the openings."""

    mesh: Mesh
    cutters: tuple[Mesh, ...] = ()

    def moved(self, matrix: Floats) -> "Solid":
        return Solid(moved(self.mesh, matrix), tuple(moved(cutter, matrix) for cutter in self.cutters))


def cut(solids: Iterable[Solid], openings: Sequence[Mesh] = ()) -> list[Mesh]:
    left = (
        subtract(mesh, (*cutters, *openings)) if cutters or openings else mesh for mesh, cutters in solids
    )
    return [mesh for mesh in left if mesh is not None]


class Items:
    """Builds the solids of a file's representation items, and each mapped representation once."""

    def __init__(self, file: File, curves: Curves) -> None:
        self._file = file
        self._curves = curves
        self._metres = curves.metres
        self._mapped: dict[int, list[Solid]] = {}

    def solids(self, items: Iterable[Node]) -> list[Solid]:
        return [solid for item in items if not item["type"].endswith(_LINEWORK) for solid in self._item(item)]

    def _item(self, item: Node) -> list[Solid]:
        match item["type"]:
            case "IfcMappedItem":
                return self._mapped_item(item)
            case "IfcCsgSolid":
                return self._item(item["TreeRootExpression"])
        try:
            if item["type"] in ("IfcBooleanResult", "IfcBooleanClippingResult"):
                return self._boolean(item)
            mesh = self._primitive(item)
        except UncommonShapeError:
            mesh = kernel.item_mesh(self._file.by_id(item["id"]))
        if not np.abs(mesh.vertices).max() < FARTHEST:
            raise ValueError("a point is not finite")
        return [Solid(mesh)]

    def _primitive(self, item: Node) -> Mesh:
        match item["type"]:
            case "IfcExtrudedAreaSolid":
                return self._extrusion(item)
            case "IfcFacetedBrep":
                mesh = shell_mesh([item["Outer"]])
            case "IfcFaceBasedSurfaceModel":
                mesh = shell_mesh(item["FbsmFaces"])
            case "IfcShellBasedSurfaceModel":
                mesh = shell_mesh(item["SbsmBoundary"])
            case "IfcPolygonalFaceSet" | "IfcTriangulatedFaceSet":
                mesh = face_set_mesh(item)
            case _:
                raise UncommonShapeError(item["type"])
        if not is_closed(normals(mesh)):
            raise UncommonShapeError("some faces are missing or turned inward")
        return Mesh(mesh.vertices * self._metres, mesh.triangles)

    def _extrusion(self, item: Node) -> Mesh:
        depth = positive(item["Depth"])
        x, y, z = unit_vector(item["ExtrudedDirection"]["DirectionRatios"])
        positive(abs(z))
        region = region_of(item["SweptArea"], self._curves)
        position = matrix_of(item["Position"])[:3].T * self._metres
        base = region.points @ position[:2] + position[3]
        end = base + (depth * x, depth * y, depth * z) @ position[:3]
        return region.between(base, end) if z > 0 else region.between(end, base)

    def _mapped_item(self, item: Node) -> list[Solid]:
        source = item["MappingSource"]
        if source["id"] not in self._mapped:
            self._mapped[source["id"]] = self.solids(source["MappedRepresentation"]["Items"])
        matrix = self._in_metres(operator_of(item["MappingTarget"]) @ matrix_of(source["MappingOrigin"]))
        return [solid.moved(matrix) for solid in self._mapped[source["id"]]]

    def _boolean(self, item: Node) -> list[Solid]:
        first, second = self._item(item["FirstOperand"]), item["SecondOperand"]
        if not first:
            return []
        if second["type"] in _HALF_SPACES:
            others = self._half_space(second, np.concatenate([solid.mesh.vertices for solid in first]))
        else:
            others = cut(self._item(second))
        if item["Operator"] == "DIFFERENCE":
            return [Solid(mesh, (*cutters, *others)) for mesh, cutters in first]
        meshes = cut(first)
        if len(meshes) != 1 or len(others) != 1:
            raise UncommonShapeError(item["Operator"])
        mesh = combine(meshes[0], others[0], union=item["Operator"] == "UNION")
        return [Solid(mesh)] if mesh else []

    def _half_space(self, item: Node, points: Floats) -> list[Mesh]:
        """As much of a half-space as could meet a solid with these points."""
        if item["BaseSurface"]["type"] != "IfcPlane":
            raise UncommonShapeError(item["BaseSurface"]["type"])
        plane = self._in_metres(matrix_of(item["BaseSurface"]["Position"]))
        if item["AgreementFlag"]:
            plane = plane * (1, -1, -1, 1)  # so that the half-space lies toward +Z
        if item["type"] != "IfcPolygonalBoundedHalfSpace":
            return _box_above(plane, points)
        position = self._in_metres(matrix_of(item["Position"]))
        region = region_within([self._curves.points(item["PolygonalBoundary"]) * self._metres], 1.0)
        heights = (points - position[:3, 3]) @ position[:3, 2]
        low, high = heights.min() - _MARGIN, heights.max() + _MARGIN
        normal = plane[:3, 2] @ position[:3, :3]
        if abs(normal[2]) < 0.1:  # the plane runs nearly along the prism
            prism = moved(region.between(region.at(low), region.at(high)), position)
            both = [combine(prism, box, union=False) for box in _box_above(plane, points)]
            return [mesh for mesh in both if mesh]
        on_plane = (plane[:3, 2] @ (plane[:3, 3] - position[:3, 3]) - region.points @ normal[:2]) / normal[2]
        if normal[2] > 0:
            bottom, top = on_plane, max(high, on_plane.max() + _MARGIN)
        else:
            bottom, top = min(low, on_plane.min() - _MARGIN), on_plane
        return [moved(region.between(region.at(bottom), region.at(top)), position)]

    def _in_metres(self, matrix: Floats) -> Floats:
        matrix = matrix.copy()
        matrix[:3, 3] *= self._metres
        return matrix


def _box_above(plane: Floats, points: Floats) -> list[Mesh]:
    local = (points - plane[:3, 3]) @ plane[:3, :3]
    low, high = local.min(axis=0), local.max(axis=0)
    if high[2] <= 0:
        return []
    region = rectangle(*(high - low + 2 * _MARGIN)[:2])
    region = region._replace(points=region.points + (low + high)[:2] / 2)
    return [moved(region.between(region.at(0.0), region.at(high[2] + _MARGIN)), plane)]
