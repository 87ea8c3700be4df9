"""Cutting and joining meshes, in metres."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np
from manifold3d import Error, Manifold, Mesh64, OpType

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.mesh import Mesh
from ifc_masonry.ifc.solids.meshes import is_manifold, normals
from ifc_masonry.ifc.solids.trees import UncommonShapeError

_FLUSH = 1e-4
"""The distance in metres within which a cutter is taken to reach a face."""
_DECIMALS = 8
"""The decimals of a metre kept, so that faces which differ by arithmetic noise coincide."""
_SLIVER = 1e-6


def subtract(mesh: Mesh, cutters: Sequence[Mesh]) -> Mesh | None:
    """What is left of a mesh once the cutters are taken out of it; None if nothing."""
    low, high = mesh.vertices.min(axis=0), mesh.vertices.max(axis=0)
    points, counts = np.concatenate([one.vertices for one in cutters]), [len(one.vertices) for one in cutters]
    firsts = [0, *accumulate(counts[:-1])]
    least, greatest = np.minimum.reduceat(points, firsts), np.maximum.reduceat(points, firsts)
    near = np.flatnonzero(((least < high - _SLIVER) & (greatest > low + _SLIVER)).all(axis=1)).tolist()
    if not near:
        return mesh
    origin = low.round()
    points = _through(points - origin, firsts, counts, _planes(mesh, origin))
    solids = [_manifold(mesh.vertices - origin, mesh)]
    solids += [_manifold(points[firsts[n] : firsts[n] + counts[n]], cutters[n]) for n in near]
    return _mesh(Manifold.batch_boolean(solids, OpType.Subtract), origin)


def combine(first: Mesh, second: Mesh, *, union: bool) -> Mesh | None:
    """The union or the intersection of two meshes; None if it is empty."""
    origin = first.vertices[0].round()
    one, other = (_manifold(mesh.vertices - origin, mesh) for mesh in (first, second))
    return _mesh(one + other if union else one ^ other, origin)


def _planes(mesh: Mesh, origin: Floats) -> Floats:
    """The distinct planes of the faces, as (plane, 4): the outward normal and the distance from `origin`."""
    faces = normals(mesh)
    sizes = np.sqrt((faces * faces).sum(axis=1, keepdims=True))
    faces /= np.maximum(sizes, 1e-30)
    distances = (faces * (mesh.vertices[mesh.triangles[:, 0]] - origin)).sum(axis=1, keepdims=True)
    planes = np.concatenate([faces, distances], axis=1)[sizes[:, 0] > 1e-10]
    distinct: Floats = planes[
        list({tuple(key): row for row, key in enumerate(planes.round(5).tolist())}.values())
    ]
    return distinct


def _through(points: Floats, firsts: list[int], counts: list[int], planes: Floats) -> Floats:
    """The cutters' points, pushed out through the faces that each is flush with, so that no skin is left."""
    beyond = points @ planes[:, :3].T - planes[:, 3]
    within = (np.minimum.reduceat(beyond, firsts) < -_FLUSH) & (np.maximum.reduceat(beyond, firsts) < _FLUSH)
    flush = (np.abs(beyond) < _FLUSH) & within.repeat(counts, axis=0)
    pushed: Floats = points + (flush * (10 * _SLIVER - np.minimum(beyond, 0))) @ planes[:, :3]
    return pushed


def _manifold(vertices: Floats, mesh: Mesh) -> Any:
    # Manifold 3 reports a bad mesh by a status and 4 by an exception of its own, so ask first.
    if not is_manifold(mesh):
        raise UncommonShapeError("faces do not meet edge to edge")
    rounded = np.ascontiguousarray(vertices.round(_DECIMALS) + 0.0)
    return Manifold(Mesh64(rounded, mesh.triangles.astype(np.uint64, order="C")))


def _mesh(solid: Any, origin: Floats) -> Mesh | None:
    if solid.status() != Error.NoError:
        raise UncommonShapeError(str(solid.status()))
    solid = solid.simplify(_SLIVER)
    if solid.is_empty():
        return None
    found = solid.to_mesh64()
    return Mesh(np.array(found.vert_properties)[:, :3] + origin, np.array(found.tri_verts, dtype=np.intp))
