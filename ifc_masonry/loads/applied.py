"""Point and line loads from property sets, and the IfcStructuralActions on an element."""

from dataclasses import dataclass, field

import numpy as np
import shapely

from ifc_masonry.base.arrays import Floats, Points, as_pairs, as_points
from ifc_masonry.base.messages import msg
from ifc_masonry.base.status import Reason, Status
from ifc_masonry.loads.intensities import Intensities
from ifc_masonry.loads.parcels import Parcels
from ifc_masonry.members.carriers import Carrier, Deck, Line, Panel
from ifc_masonry.model.building import Action

_STEP = 0.2


@dataclass(eq=False, repr=False)
class Applied:
    parcels: list[Parcels] = field(default_factory=list)
    doubts: set[Reason] = field(default_factory=set)

    def add(self, carrier: Carrier, points: Points, load: Floats, width: float = 0.0) -> None:
        loads = np.broadcast_to(load / len(points), (len(points), len(load)))
        self.parcels.append(Parcels(carrier, points, loads, np.full(len(points), width), from_floor=True))


def applied_loads(carrier: Carrier, pieces: list[Carrier], intensities: Intensities) -> Applied:
    """`pieces` are all of the element's; a wall's actions go on the highest that they can reach."""
    found = Applied()
    if not isinstance(carrier, Panel):
        _from_properties(carrier, intensities, found)
    for action in carrier.element.actions:
        if carrier is not _target(action, pieces):
            continue
        if not is_usable(action, carrier):
            message = msg(
                "The action {name} has a moment or a sideways force. State the forces instead.",
                name=action.name,
            )
            found.doubts.add(Reason(Status.INCOMPLETE, message, "Masonry_Loads.AxialForce"))
        if action.force[2]:
            points, width = _spread(carrier, as_points(np.array(action.points).reshape(-1, 3)), action.spread)
            found.add(carrier, points, intensities.unit(carrier, action.nature) * -action.force[2], width)
    return found


def is_usable(action: Action, carrier: Carrier) -> bool:
    """Vertical forces, and a pressure on the face of a wall."""
    sideways = np.array(action.force[:2])
    if isinstance(carrier, Panel) and carrier.leg and action.spread == "area":
        sideways = sideways @ carrier.frame.direction
    return bool(np.abs(sideways).max() < 1 and np.abs(action.moment).max() < 1)


def _target(action: Action, pieces: list[Carrier]) -> Carrier:
    if not action.points:
        return max(pieces, key=lambda piece: piece.high)
    x, y, z = np.mean(action.points, axis=0)
    point = shapely.Point(x, y)
    return min(
        pieces, key=lambda p: (round(p.plan.distance(point) + max(p.low - z, z - p.high, 0), 2), p.low)
    )


def _from_properties(carrier: Carrier, intensities: Intensities, found: Applied) -> None:
    get = carrier.description.get
    unit = (
        intensities.unit(carrier, str(get("load_nature") or "live"))
        if get("point_load") or get("line_load")
        else None
    )
    if unit is None:
        return
    x, y, end_x, end_y = (get(key) for key in ("load_x", "load_y", "load_end_x", "load_end_y"))
    if isinstance(carrier, Line):
        station = carrier.length / 2 if x is None else float(x)
        ends = carrier.frame.points(carrier.edges[[0, -1]])
        point = carrier.frame.points(np.array([carrier.edges[0] + station]))
    else:
        needed = (x, y, end_x, end_y) if get("line_load") else (x, y)
        if None in needed:
            message = msg("A point or line load on {name} has no position.", name=carrier.element.name)
            found.doubts.add(Reason(Status.INCOMPLETE, message, "Masonry_Floor.LoadX"))
            return
        local = np.array(needed, float).reshape(-1, 2)
        ends = as_points(local @ carrier.element.placement[:2, :2].T + carrier.element.placement[:2, 3])
        point = ends[:1]
    used = np.concatenate([point] * bool(get("point_load")) + [ends] * bool(get("line_load")))
    if shapely.distance(carrier.plan, shapely.points(as_pairs(used))).max() > 0.5:
        message = msg("A point or line load lies outside {name}.", name=carrier.element.name)
        found.doubts.add(Reason(Status.INCOMPLETE, message, "Masonry_Floor.LoadX"))
    if force := get("point_load"):
        found.add(carrier, point, unit * float(force))
    if intensity := get("line_load"):
        points, width = _spread(carrier, ends, "line")
        found.add(carrier, points, unit * float(intensity) * width * len(points), width)


def _spread(carrier: Carrier, points: Points, spread: str) -> tuple[Points, float]:
    """Equal shares of a load over a point, a line, an area or the whole element, and the length of each."""
    if isinstance(carrier, Deck) and (spread == "area" or not len(points)):
        return sample(
            shapely.make_valid(shapely.Polygon(as_pairs(points))) if len(points) > 2 else carrier.plan
        ), 0.0
    if isinstance(carrier, Line) and (spread == "area" or not len(points)):
        whole = not len(points)
        along = carrier.edges if whole else carrier.frame.stations(points)[0]
        points = carrier.frame.points(np.array([along.min(), along.max()]))
    length = float(abs(points[-1] - points[0]))
    count = int(np.ceil(length / _STEP - 1e-6)) or 1
    return points[0] + (points[-1] - points[0]) * ((np.arange(count) + 0.5) / count), length / count


def sample(area: shapely.Geometry) -> Points:
    """Evenly spaced points within a plan shape."""
    west, south, east, north = shapely.bounds(area)
    axes = [
        low + (high - low) * (np.arange(count) + 0.5) / count
        for low, high in ((west, east), (south, north))
        for count in [int(min(max((high - low) / _STEP, 2), 60))]
    ]
    points: Points = (axes[0] + 1j * axes[1][:, None]).ravel()
    inside = shapely.contains_xy(area, points.real, points.imag)
    return points[inside] if inside.any() else as_points(shapely.get_coordinates(shapely.centroid(area)))
