"""Structural actions on elements: attached directly, or to the structural item that stands for one."""

from collections import defaultdict
from typing import Literal, NamedTuple

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.ifc.entities import (
    MALFORMED,
    Entity,
    File,
    entities,
    instances,
    linked,
    optional,
    pairs,
    text,
)
from ifc_masonry.ifc.reading.project_units import Units
from ifc_masonry.ifc.solids.meshes import contains, normals
from ifc_masonry.ifc.solids.placements import IDENTITY, Placements, apply, unit_vector, vector
from ifc_masonry.ifc.solids.shapes import ProductShape
from ifc_masonry.ifc.solids.trees import Node, node_of
from ifc_masonry.model.building import Action, Kind
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.text.messages import msg

_Nature = Literal["permanent", "live", "snow", "wind", "other"]
_Spread = Literal["point", "line", "area"]

_SOURCES: dict[str, _Nature] = {
    "DEAD_LOAD_G": "permanent",
    "COMPLETION_G1": "permanent",
    "LIVE_LOAD_Q": "live",
    "SNOW_S": "snow",
    "WIND_W": "wind",
}
_TYPES: dict[str, _Nature] = {"PERMANENT_G": "permanent", "VARIABLE_Q": "live"}
# Class of load -> its spread, and the unit types of its forces and of its moments.
_LOADS: dict[str, tuple[_Spread, str, str]] = {
    "IfcStructuralLoadSingleForce": ("point", "FORCEUNIT", "TORQUEUNIT"),
    "IfcStructuralLoadLinearForce": ("line", "LINEARFORCEUNIT", "LINEARMOMENTUNIT"),
    "IfcStructuralLoadPlanarForce": ("area", "PLANARFORCEUNIT", ""),
}
_LOADED = ("wall", "column", "beam", "slab", "roof", "stair")


class _Extent(NamedTuple):
    """Where an action acts."""

    points: Floats
    size: float
    """Its length or area; 1 for a point."""
    projections: Floats
    """Its size as seen along each world axis."""
    axes: Floats | None = None
    """Its local axes, as the columns of a 3 × 3 matrix."""


class ActionReader:
    """Reads the structural actions on each element, as total forces in N and moments in N·m."""

    def __init__(self, file: File, units: Units, placements: Placements, metres: float) -> None:
        self.unused = {action.id() for action in instances(file, "IfcStructuralAction")}
        """The actions that no element has been asked for."""
        self._units = units
        self._placements = placements
        self._metres = metres
        self._attached: defaultdict[int, list[tuple[Entity, Entity, bool]]] = defaultdict(list)
        """By element: an action, what it is attached to, and whether it is this element's alone."""
        self._groups: defaultdict[int, list[tuple[Entity, float]]] = defaultdict(list)
        if self.unused:
            self._attach(file)
            for relation in instances(file, "IfcRelAssignsToGroup"):
                for group in entities(optional(relation, "RelatingGroup")):
                    if group.is_a("IfcStructuralLoadGroup") and group.PredefinedType != "LOAD_COMBINATION":
                        for member in entities(relation[4]):
                            self._groups[member.id()].append((group, optional(relation, "Factor")))

    def of(self, element: Entity, kind: Kind, shape: ProductShape) -> tuple[tuple[Action, ...], list[Reason]]:
        actions, problems = [], []
        for action, holder, alone in self._attached.get(element.id(), ()) if kind in _LOADED else ():
            self.unused.discard(action.id())
            name = text(action, "Name") or f"#{action.id()}"
            try:
                if not alone:
                    raise ValueError("the action is shared")
                actions.append(self._action(action, name, holder, kind, shape))
            except MALFORMED:
                message = msg(
                    "The structural action {name} cannot be read. "
                    "Give it as a constant force on this element alone, in declared units.",
                    name=name,
                )
                problems.append(Reason(Status.INCOMPLETE, message))
        return tuple(actions), problems

    def _attach(self, file: File) -> None:
        stands_for: defaultdict[int, set[int]] = defaultdict(set)
        assigned = [
            *pairs(file, "IfcRelAssignsToProduct", 4, 6),
            *pairs(file, "IfcRelConnectsStructuralElement", 4, 5),
        ]
        for one, other in assigned:
            for item, element in ((one, other), (other, one)):
                if item.is_a("IfcStructuralItem") and element.is_a("IfcElement"):
                    stands_for[item.id()].add(element.id())
        meeting_at = linked(file, "IfcRelConnectsStructuralMember", 5, 4)
        for holder, action in pairs(file, "IfcRelConnectsStructuralActivity", 4, 5):
            if action.is_a("IfcStructuralAction"):
                elements = {holder.id()} if holder.is_a("IfcElement") else stands_for[holder.id()]
                elements = elements or {
                    n for item in meeting_at.get(holder.id(), ()) for n in stands_for[item.id()]
                }
                for element in elements:
                    self._attached[element].append((action, holder, len(elements) == 1))

    def _action(self, action: Entity, name: str, holder: Entity, kind: Kind, shape: ProductShape) -> Action:
        load = action.AppliedLoad
        if action.is_a().endswith("Varying"):
            raise ValueError("the load is not constant")
        spread, force_unit, moment_unit = _LOADS[load.is_a()]
        values = np.array([value or 0.0 for value in (*tuple(load)[1:], 0.0, 0.0, 0.0)[:6]], dtype=float)
        force, moment = self._in_si(values[:3], force_unit), self._in_si(values[3:], moment_unit)
        extent = self._drawn(action, holder, spread) or self._drawn(holder, holder, spread)
        extent = extent or _whole_element(shape, kind, spread)
        if action.GlobalOrLocal == "LOCAL_COORDS":
            axes = extent.axes
            if spread == "point" and action[5] is not None:
                axes = self._placements.of(action)[:3, :3]
            if axes is None or (spread == "area" and force[:2].any() and not axes[:, 0].any()):
                raise ValueError("the local axes are unknown")
            force, moment = axes @ force, axes @ moment
        projected = optional(action, "ProjectedOrTrue") == "PROJECTED_LENGTH"
        nature, factor = self._nature(action)
        force = force * (extent.projections if projected else extent.size) * factor
        moment = moment * extent.size * factor
        if not np.abs([force, moment]).max() < 1e15:
            raise ValueError("the load is not finite")
        return Action(
            name=name,
            nature=nature,
            spread=spread,
            force=vector(force),
            moment=vector(moment),
            points=tuple(map(vector, extent.points)),
        )

    def _in_si(self, values: Floats, unit_type: str) -> Floats:
        factor = self._units.factor(unit_type) if values.any() else 1.0
        if factor is None:
            raise ValueError(f"no {unit_type}")
        return values * factor

    def _nature(self, action: Entity) -> tuple[_Nature, float]:
        """An action's kind of load, from its nearest load group, and the product of its groups' factors."""
        groups, factor, member = [], 1.0, action
        while (links := self._groups.get(member.id())) and links[0][0] not in groups:
            member, share = links[0]
            groups.append(member)
            for multiplier in (share, member.Coefficient):
                factor *= multiplier or 1.0
        sources = [
            group.ActionSource for group in groups if group.ActionSource not in ("NOTDEFINED", "USERDEFINED")
        ]
        if sources and sources[0]:
            return _SOURCES.get(sources[0], "other"), factor
        by_type = (_TYPES[group.ActionType] for group in groups if group.ActionType in _TYPES)
        return next(by_type, "other"), factor

    def _drawn(self, product: Entity, holder: Entity, spread: _Spread) -> _Extent | None:
        """The vertex, edge or face of an action or of a structural item."""
        if product.is_a("IfcElement"):
            return None
        matrix = self._placements.of(product)
        if product[6] is None:
            placed = spread == "point" and product[5] is not None and product.is_a("IfcStructuralAction")
            # Without a vertex the placement is the point, unless it is the one that the whole model shares.
            if placed and not np.array_equal(matrix, IDENTITY) and product[5] != holder[5]:
                return _Extent(matrix[None, :3, 3], size=1.0, projections=np.ones(3), axes=matrix[:3, :3])
            return None
        (item,) = [item for one in product[6].Representations for item in one.Items]
        node = node_of(item, set())
        points = apply(matrix, np.array(_vertices(node), dtype=float) * self._metres)
        if spread == "point":
            (point,) = points
            return _Extent(point[None], size=1.0, projections=np.ones(3), axes=matrix[:3, :3])
        if spread == "line":
            start, end = points
            return _line(
                start, end, None if (z := optional(holder, "Axis")) is None else matrix[:3, :3] @ z[0]
            )
        area = np.cross(points[1:-1] - points[0], points[2:] - points[0]).sum(axis=0) / 2
        axes = np.zeros((3, 3))
        axes[:, 2] = unit_vector(area.tolist())
        if surface := node.get("FaceSurface"):
            z = surface["Position"]["Axis"]
            sense = 1 if node["SameSense"] else -1
            axes[:, 2] = sense * matrix[:3, :3] @ unit_vector(z["DirectionRatios"] if z else (0, 0, 1))
        return _Extent(points, size=float(np.linalg.norm(area)), projections=np.abs(area), axes=axes)


def _vertices(node: Node) -> list[tuple[float, ...]]:
    """The points of a vertex, a straight edge or a face without holes."""
    match node["type"]:
        case "IfcCartesianPoint":
            return [node["Coordinates"]]
        case "IfcVertexPoint":
            return _vertices(node["VertexGeometry"])
        case "IfcEdge":
            return _vertices(node["EdgeStart"]) + _vertices(node["EdgeEnd"])
        case "IfcEdgeCurve" if node["EdgeGeometry"]["type"] == "IfcLine":
            return _vertices(node["EdgeStart"]) + _vertices(node["EdgeEnd"])
        case "IfcOrientedEdge":
            return _vertices(node["EdgeElement"])[:: 1 if node["Orientation"] else -1]
        case "IfcPolyLoop":
            return [point["Coordinates"] for point in node["Polygon"]]
        case "IfcEdgeLoop":
            return [_vertices(edge)[0] for edge in node["EdgeList"]]
    (bound,) = node["Bounds"]
    return _vertices(bound["Bound"])


def _line(start: Floats, end: Floats, up: Floats | None) -> _Extent:
    step = end - start
    x = np.array(unit_vector(step.tolist()))
    axes = None
    if up is not None:
        y = np.array(unit_vector(np.cross(up, x).tolist()))
        axes = np.column_stack([x, y, np.cross(x, y)])
    length = float(np.linalg.norm(step))
    return _Extent(
        np.array([start, end]),
        size=length,
        projections=np.sqrt(np.maximum(length**2 - step**2, 0.0)),
        axes=axes,
    )


def _whole_element(shape: ProductShape, kind: Kind, spread: _Spread) -> _Extent:
    """The extent of an action with no geometry: the element's length, or the face of a wall or slab."""
    nowhere, axes = np.empty((0, 3)), shape.placement[:3, :3]
    if spread == "point":
        return _Extent(nowhere, size=1.0, projections=np.ones(3), axes=axes)
    if spread == "line":
        sizes = np.ptp(np.concatenate([solid.vertices for solid in shape.solids]) @ axes, axis=0)
        axis = {"wall": 0, "column": sizes.argmax(), "beam": sizes.argmax()}[kind]
        return _line(np.zeros(3), axes[:, axis] * sizes[axis], None)._replace(points=nowhere, axes=axes)
    up = np.array([0.0, 0.0, 1.0])
    facing = {"wall": axes[:, 1], "slab": up, "roof": up, "stair": up}[kind]
    # Of layers that lie on each other, one face counts; parts that lie side by side add up.
    faces = np.concatenate([normals(solid) for solid in shape.solids]) / 2
    centres = np.concatenate([solid.vertices[solid.triangles].mean(axis=1) for solid in shape.solids])
    sizes = np.linalg.norm(faces, axis=1)
    front = faces @ facing > 0.1 * sizes
    if len(shape.solids) > 1:
        probes = centres + 0.001 * facing
        front[front] = [not any(contains(solid, probe) for solid in shape.solids) for probe in probes[front]]
    return _Extent(
        nowhere, size=float(sizes[front].sum()), projections=np.abs(faces[front]).sum(axis=0), axes=axes
    )
