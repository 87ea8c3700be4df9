"""Making and measuring triangle meshes."""

from collections.abc import Sequence

import manifold3d
import numpy as np

from ifc_masonry.geometry.arrays import NEXT, Floats, Ints
from ifc_masonry.geometry.mesh import Mesh
from ifc_masonry.ifc.solids.trees import UncommonShapeError


def normals(mesh: Mesh) -> Floats:
    """The outward normal of each triangle, as (triangle, 3), as long as twice its area."""
    corners = mesh.vertices.take(mesh.triangles.T, 0)
    return np.cross(corners[1] - corners[0], corners[2] - corners[0])


def volume(mesh: Mesh, faces: Floats | None = None) -> float:
    """The volume in m³, negative if the mesh faces inward. `faces` are its normals, if they are at hand."""
    corners = mesh.vertices.take(mesh.triangles[:, 0], 0) - mesh.vertices[0]
    return float(np.vdot(corners, normals(mesh) if faces is None else faces)) / 6


def box_of(solids: Sequence[Mesh], placement: Floats) -> tuple[Floats, Floats]:
    """The least and greatest corner, along the axes of a placement."""
    points = np.concatenate([solid.vertices for solid in solids]) @ placement[:3, :3]
    return points.min(axis=0), points.max(axis=0)


def is_manifold(mesh: Mesh) -> bool:
    """Whether every edge is met by one that runs the other way."""
    starts, ends = mesh.triangles.ravel(), mesh.triangles[:, NEXT].ravel()
    count = starts.max(initial=0) + 1
    return np.array_equal(np.sort(starts * count + ends), np.sort(ends * count + starts))


def is_closed(faces: Floats) -> bool:
    """Whether faces with these normals enclose a volume, even if they do not meet vertex to vertex."""
    return bool(max(map(abs, faces.sum(axis=0).tolist())) <= 1e-5 * np.abs(faces).sum())


def contains(mesh: Mesh, point: Floats) -> bool:
    """Whether a point is inside, judged by the solid angle that the faces fill, which forgives small gaps."""
    rays = mesh.vertices - point
    rays /= np.maximum(np.linalg.norm(rays, axis=1, keepdims=True), 1e-12)
    a, b, c = rays[mesh.triangles.T]
    half_angles = np.arctan2((a * np.cross(b, c)).sum(axis=1), 1 + (a * b + b * c + c * a).sum(axis=1))
    return bool(half_angles.sum() > 1.5 * np.pi)


def moved(mesh: Mesh, matrix: Floats) -> Mesh:
    mirrored = np.linalg.det(matrix[:3, :3]) < 0
    vertices = mesh.vertices @ matrix[:3, :3].T + matrix[:3, 3]
    return Mesh(vertices, mesh.triangles[:, ::-1].copy() if mirrored else mesh.triangles)


def welded(vertices: Floats, triangles: Ints) -> Mesh:
    """A mesh that has each used point once, and faces outward."""
    used = np.flatnonzero(np.bincount(triangles.ravel()))
    first: dict[tuple[float, ...], int] = {}
    numbers = np.zeros(len(vertices), dtype=np.intp)
    numbers[used] = [first.setdefault(tuple(point), len(first)) for point in vertices[used].round(7).tolist()]
    points = np.empty((len(first), 3))
    points[numbers[used]] = vertices[used]
    triangles = numbers[triangles]
    mesh = Mesh(points, triangles[(triangles != triangles[:, NEXT]).all(axis=1)])
    return Mesh(points, mesh.triangles[:, ::-1].copy()) if volume(mesh) < 0 else mesh


def triangulate(rings: Sequence[Floats]) -> Ints:
    """Triangles over an anticlockwise outline and its clockwise holes, with points numbered across rings."""
    triangles = np.asarray(manifold3d.triangulate([np.ascontiguousarray(r) for r in rings]), dtype=np.intp)
    a, b, c = np.concatenate(rings)[triangles.T]
    (bx, by), (cx, cy) = (b - a).T, (c - a).T
    areas = bx * cy - by * cx
    if areas.min() < -1e-6 * areas.sum():
        raise UncommonShapeError("an outline crosses itself")
    return triangles


def prism(cap: Ints, sizes: tuple[int, ...]) -> Ints:
    """The triangles between rings of `sizes` points and their copies above, given those that cover them."""
    count, start = sum(sizes), 0
    triangles = []
    for size in sizes:
        for step in range(size):
            here, there = start + step, start + (step + 1) % size
            triangles += [(here, there, there + count), (here, there + count, here + count)]
        start += size
    return np.concatenate([cap[:, ::-1], cap + count, np.array(triangles, dtype=np.intp)])
