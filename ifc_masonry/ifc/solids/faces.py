"""Meshes of the shapes that are given face by face."""

from collections.abc import Iterable, Sequence

import numpy as np

from ifc_masonry.geometry.arrays import Floats, Ints, as_points, signed_area
from ifc_masonry.geometry.mesh import Mesh
from ifc_masonry.ifc.solids.curves import from_one
from ifc_masonry.ifc.solids.meshes import triangulate, welded
from ifc_masonry.ifc.solids.placements import FARTHEST
from ifc_masonry.ifc.solids.trees import Node, UncommonShapeError

_Face = Sequence[Sequence[int]]
"""The numbers of the points of its outline, then of each hole."""


def shell_mesh(shells: Iterable[Node]) -> Mesh:
    numbers: dict[tuple[float, ...], int] = {}
    faces = []
    for shell in shells:
        for face in shell["CfsFaces"]:
            loops = []
            for bound in face["Bounds"]:
                if bound["Bound"]["type"] != "IfcPolyLoop":
                    raise UncommonShapeError(bound["Bound"]["type"])
                loop = [numbers.setdefault(p["Coordinates"], len(numbers)) for p in bound["Bound"]["Polygon"]]
                loops.append(loop if bound["Orientation"] else loop[::-1])
            faces.append(loops)
    return _mesh(np.array(list(numbers), dtype=float), faces)


def face_set_mesh(item: Node) -> Mesh:
    points = np.array(item["Coordinates"]["CoordList"], dtype=float)
    if item.get("PnIndex"):
        points = points[from_one(item["PnIndex"])]
    if item["type"] == "IfcTriangulatedFaceSet":
        return _mesh(points, [[from_one(triangle)] for triangle in item["CoordIndex"]])
    faces = [(face["CoordIndex"], *face.get("InnerCoordIndices", ())) for face in item["Faces"]]
    return _mesh(points, [[from_one(loop) for loop in face] for face in faces])


def _mesh(points: Floats, faces: Iterable[_Face]) -> Mesh:
    if not np.abs(points).max() < FARTHEST:
        raise ValueError("a point is not finite")
    simple: dict[int, list[Sequence[int]]] = {3: [], 4: []}
    parts = []
    for face in faces:
        if len(face) == 1 and len(face[0]) in simple:
            simple[len(face[0])].append(face[0])
        else:
            parts.append(_polygon(points, face))
    parts.append(np.array(simple[3], dtype=np.intp).reshape(-1, 3))
    parts.append(_quadrilaterals(points, np.array(simple[4], dtype=np.intp).reshape(-1, 4)))
    return welded(points, np.concatenate(parts))


def _quadrilaterals(points: Floats, corners: Ints) -> Ints:
    """The triangles of quadrilaterals, each split along a diagonal that lies inside it."""
    a, b, c, d = points[corners.T]
    inside = (np.cross(b - a, c - a) * np.cross(c - a, d - a)).sum(axis=1, keepdims=True) > 0
    return np.where(inside, corners[:, [0, 1, 2, 0, 2, 3]], corners[:, [1, 2, 3, 1, 3, 0]]).reshape(-1, 3)


def _polygon(points: Floats, face: _Face) -> Ints:
    loops = [np.array(loop, dtype=np.intp) for loop in face]
    rays = [points[loop] - points[loop[0]] for loop in loops]
    areas = [np.cross(ray[:-1], ray[1:]).sum(axis=0) for ray in rays]
    # The outline is the largest loop, whatever the file calls it.
    order = sorted(range(len(loops)), key=lambda number: -float(areas[number] @ areas[number]))
    normal = areas[order[0]]
    axis = int(np.abs(normal).argmax())
    flat = points.take([(axis + 1) % 3, (axis + 2) % 3][:: 1 if normal[axis] > 0 else -1], 1)
    holes = [loops[number] for number in order[1:]]
    loops = [
        loops[order[0]],
        *(hole[::-1] if signed_area(as_points(flat[hole]).tolist()) > 0 else hole for hole in holes),
    ]
    triangles: Ints = np.concatenate(loops)[triangulate([flat[loop] for loop in loops])]
    return triangles
