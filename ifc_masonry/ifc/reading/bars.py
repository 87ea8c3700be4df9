"""Reinforcing bars as straight runs, and the runs that lie inside an element."""

from itertools import pairwise
from math import pi, sqrt

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.mesh import Mesh
from ifc_masonry.ifc.entities import MALFORMED, Entity, File, instances, optional, text
from ifc_masonry.ifc.products import Products
from ifc_masonry.ifc.reading.materials import MaterialReader
from ifc_masonry.ifc.solids.curves import Curves, positive
from ifc_masonry.ifc.solids.items import Items, cut
from ifc_masonry.ifc.solids.meshes import contains, moved, normals, volume
from ifc_masonry.ifc.solids.placements import Placements, apply, matrix_of, operator_of, vector
from ifc_masonry.ifc.solids.shapes import ProductShape
from ifc_masonry.ifc.solids.trees import Node, UncommonShapeError, node_of
from ifc_masonry.model.building import Bar

_SHORTEST = 0.001
_STRAIGHT = 1 - 1e-6


class BarReader:
    """Reads a file's reinforcing bars as straight runs, in world metres."""

    def __init__(
        self,
        file: File,
        products: Products,
        placements: Placements,
        curves: Curves,
        materials: MaterialReader,
    ) -> None:
        self.unreadable = 0
        """The number of bars whose runs are unknown."""
        self._curves = curves
        self._items = Items(file, curves)
        self._bars: list[Bar] = []
        loop_free: set[int] = set()
        for bar in instances(file, "IfcReinforcingBar"):
            try:
                bar_type = products.type_of(bar)
                items = [node_of(item, loop_free) for item in products.body(bar)[3]]
                runs = [run for item in items for run in self._runs(item, placements.of(bar))]
                steel = text(bar, "SteelGrade") or "".join(
                    one.name for one in materials.of(bar, bar_type)[0][:1]
                )
                nominal = self._nominal_diameter(bar, bar_type)
            except (*MALFORMED, UncommonShapeError):
                self.unreadable += 1
                continue
            for points, diameter in runs:
                # Some exporters draw a bar over its ribs; a nominal size far from the drawn one is a slip.
                size = nominal if 0.75 * diameter < nominal < 1.05 * diameter else diameter
                self._bars += [
                    Bar(vector(a), vector(b), diameter=size, steel=steel)
                    for a, b in pairwise(_corners(points))
                ]
        self._ends = np.array([(bar.start, bar.end) for bar in self._bars]).reshape(-1, 2, 3)
        self._low, self._high = self._ends.min(axis=1), self._ends.max(axis=1)

    def inside(self, shape: ProductShape) -> tuple[Bar, ...]:
        """Each run that lies in the element, cut to it: a column's bar may go on through several storeys."""
        if not (self._bars and shape.solids):
            return ()
        points = np.concatenate([solid.vertices for solid in shape.solids])
        near = np.flatnonzero(
            ((self._low <= points.max(axis=0)) & (self._high >= points.min(axis=0))).all(axis=1)
        )
        axes = shape.placement[:3, :3]
        local = points @ axes
        starts, steps = self._ends[near, 0], self._ends[near, 1] - self._ends[near, 0]
        along = np.where(np.abs(steps @ axes) < 1e-12, 1e-12, steps @ axes)
        crossings = (np.array([local.min(axis=0), local.max(axis=0)])[:, None] - starts @ axes) / along
        enter = crossings.min(axis=0).max(axis=1, initial=0.0)[:, None]
        leave = crossings.max(axis=0).min(axis=1, initial=1.0)[:, None]
        long_enough = (leave - enter)[:, 0] * np.linalg.norm(steps, axis=1) > _SHORTEST
        is_box = sum(map(volume, shape.solids)) > 0.9999 * np.ptp(local, axis=0).prod()
        runs = zip(near, starts + enter * steps, starts + leave * steps, long_enough, strict=True)
        return tuple(
            Bar(
                vector(start),
                vector(end),
                diameter=self._bars[number].diameter,
                steel=self._bars[number].steel,
            )
            for number, start, end, wanted in runs
            if wanted and (is_box or any(contains(solid, (start + end) / 2) for solid in shape.solids))
        )

    def _nominal_diameter(self, bar: Entity, bar_type: Entity) -> float:
        sizes = [optional(one, "NominalDiameter") for one in (bar, bar_type) if one is not None]
        return float(next(filter(None, sizes), 0.0)) * self._curves.metres

    def _runs(self, item: Node, matrix: Floats) -> list[tuple[Floats, float]]:
        """The points along each bar of an item, in the world, and its diameter."""
        metres = self._curves.metres
        if item["type"] == "IfcMappedItem":
            source = item["MappingSource"]
            mapping = operator_of(item["MappingTarget"]) @ matrix_of(source["MappingOrigin"])
            mapping[:3, 3] *= metres
            inner = source["MappedRepresentation"]["Items"]
            return [run for one in inner for run in self._runs(one, matrix @ mapping)]
        if item["type"].startswith("IfcSweptDiskSolid"):
            points = apply(matrix, self._curves.points(item["Directrix"]) * metres)
            return [(points, 2 * positive(item["Radius"]) * metres * float(np.linalg.norm(matrix[:3, 0])))]
        return [_axis(moved(mesh, matrix)) for mesh in cut(self._items.solids([item]))]


def _axis(mesh: Mesh) -> tuple[Floats, float]:
    """The two ends and the diameter of a straight bar that is given as a solid."""
    centre = mesh.vertices.mean(axis=0)
    direction = np.linalg.svd(mesh.vertices - centre, full_matrices=False)[2][0]
    along = (mesh.vertices - centre) @ direction
    area = positive(volume(mesh) / float(np.ptp(along)))
    # Seen along it, a straight bar shows its two ends and nothing else.
    if np.abs(normals(mesh) @ direction).sum() / 4 > 1.1 * area:
        raise UncommonShapeError("a bent bar without an axis")
    return centre + np.outer([along.min(), along.max()], direction), 2 * sqrt(area / pi)


def _corners(points: Floats) -> Floats:
    """The points of a line, without those that repeat or that lie along a straight run."""
    points = points[np.append(True, np.linalg.norm(np.diff(points, axis=0), axis=1) > 1e-6)]
    steps = np.diff(points, axis=0)
    steps /= np.linalg.norm(steps, axis=1, keepdims=True)
    corner = np.ones(len(points), dtype=bool)
    corner[1:-1] = (steps[:-1] * steps[1:]).sum(axis=1) < _STRAIGHT
    return points[corner]
