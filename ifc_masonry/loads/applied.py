"""Point and line loads from property sets, and the IfcStructuralActions on an element."""

from dataclasses import dataclass, field

import numpy as np
import shapely

from ifc_masonry.geometry.arrays import Floats, Points, as_pairs, as_points
from ifc_masonry.loads.intensities import Intensities
from ifc_masonry.loads.resultants import Resultants
from ifc_masonry.model.building import Action
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.structure.pieces import Line, Panel, Piece, Slab
from ifc_masonry.text.messages import msg

_STEP = 0.2


@dataclass(eq=False, repr=False)
class Applied:
    """The loads that are stated on one piece, and the reasons to doubt them."""

    resultants: list[Resultants] = field(default_factory=list)
    doubts: set[Reason] = field(default_factory=set)

    def add(self, piece: Piece, points: Points, load: Floats, width: float = 0.0) -> None:
        loads = np.broadcast_to(load / len(points), (len(points), len(load)))
        self.resultants.append(Resultants(piece, points, loads, np.full(len(points), width), from_floor=True))


def applied_loads(piece: Piece, pieces: list[Piece], intensities: Intensities) -> Applied:
    """The loads stated on a piece. `pieces` are all its element's; an action goes on the nearest."""
    found = Applied()
    if not isinstance(piece, Panel):
        _from_properties(piece, intensities, found)
    for action in piece.element.actions:
        if piece is not _target(action, pieces):
            continue
        if not is_usable(action, piece):
            message = msg(
                "The action {name} has a moment or a sideways force. State the forces instead.",
                name=action.name,
            )
            found.doubts.add(Reason(Status.INCOMPLETE, message, "Masonry_Loads.AxialForce"))
        if action.force[2]:
            points, width = _spread(piece, as_points(np.array(action.points).reshape(-1, 3)), action.spread)
            found.add(piece, points, intensities.unit(piece, action.nature) * -action.force[2], width)
    return found


def is_usable(action: Action, piece: Piece) -> bool:
    """Whether the takedown can apply an action: a vertical force, or a pressure on a wall's face."""
    sideways = np.array(action.force[:2])
    if isinstance(piece, Panel) and piece.leg and action.spread == "area":
        sideways = sideways @ piece.axes.direction
    return bool(np.abs(sideways).max() < 1 and np.abs(action.moment).max() < 1)


def _target(action: Action, pieces: list[Piece]) -> Piece:
    if not action.points:
        return max(pieces, key=lambda piece: piece.high)
    x, y, z = np.mean(action.points, axis=0)
    point = shapely.Point(x, y)
    return min(
        pieces, key=lambda p: (round(p.plan.distance(point) + max(p.low - z, z - p.high, 0), 2), p.low)
    )


def _from_properties(piece: Piece, intensities: Intensities, found: Applied) -> None:
    get = piece.description.get
    if not get("point_load") and not get("line_load"):
        return
    unit = intensities.unit(piece, str(get("load_nature") or "live"))
    x, y, end_x, end_y = (get(key) for key in ("load_x", "load_y", "load_end_x", "load_end_y"))
    if isinstance(piece, Line):
        station = piece.length / 2 if x is None else float(x)
        ends = piece.axes.points(piece.edges[[0, -1]])
        point = piece.axes.points(np.array([piece.edges[0] + station]))
    else:
        needed = (x, y, end_x, end_y) if get("line_load") else (x, y)
        if None in needed:
            message = msg("A point or line load on {name} has no position.", name=piece.element.name)
            found.doubts.add(Reason(Status.INCOMPLETE, message, "Masonry_Floor.LoadX"))
            return
        local = np.array(needed, float).reshape(-1, 2)
        ends = as_points(local @ piece.element.placement[:2, :2].T + piece.element.placement[:2, 3])
        point = ends[:1]
    used = np.concatenate([point] * bool(get("point_load")) + [ends] * bool(get("line_load")))
    if shapely.distance(piece.plan, shapely.points(as_pairs(used))).max() > 0.5:
        message = msg("A point or line load lies outside {name}.", name=piece.element.name)
        found.doubts.add(Reason(Status.INCOMPLETE, message, "Masonry_Floor.LoadX"))
    if force := get("point_load"):
        found.add(piece, point, unit * float(force))
    if intensity := get("line_load"):
        points, width = _spread(piece, ends, "line")
        found.add(piece, points, unit * float(intensity) * width * len(points), width)


def _spread(piece: Piece, points: Points, spread: str) -> tuple[Points, float]:
    """Equal shares of a load over a point, a line, an area or the whole element, and the length of each."""
    if isinstance(piece, Slab) and (spread == "area" or not len(points)):
        area = shapely.make_valid(shapely.Polygon(as_pairs(points))) if len(points) > 2 else piece.plan
        return sample(area), 0.0
    if isinstance(piece, Line) and (spread == "area" or not len(points)):
        whole = not len(points)
        along = piece.edges if whole else piece.axes.stations(points)[0]
        points = piece.axes.points(np.array([along.min(), along.max()]))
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
