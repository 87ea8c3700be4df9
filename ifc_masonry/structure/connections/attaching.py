"""Finds what each attachment stands on or hangs from."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from ifc_masonry.geometry.arrays import Floats, Points, as_pairs
from ifc_masonry.structure.attachments import Attachment, Share, spread_points
from ifc_masonry.structure.nearby import near
from ifc_masonry.structure.pieces import FOOT_GAP, LAYERS, Line, Panel, Slab

_BRACKET = 0.3
"""How far from a wall or beam something may be fixed to it."""
_PLINTH = 0.7
"""How far over a slab something still stands on it, on layers or feet that are not drawn."""
_HANGER = 4.0
"""How far under a slab a ceiling may hang."""
_LEAST_FLOOR = 4.0


def attach(
    attachments: Sequence[Attachment], lines: Sequence[Line], slabs: Sequence[Slab], ground: float
) -> None:
    """Gives each attachment its shares."""
    floors: dict[Attachment, list[Slab]] = defaultdict(list)
    touched: dict[Attachment, list[Line]] = defaultdict(list)
    for one, slab in near(attachments, [slab for slab in slabs if not slab.bases], 0.0, np.inf, _HANGER):
        floors[one].append(slab)
    for one, line in near(attachments, lines, LAYERS, _BRACKET, _BRACKET):
        if shapely.dwithin(line.hull, one.plan, _BRACKET):
            touched[one].append(line)
    for one in attachments:
        if floors[one] or touched[one]:
            one.shares = _shares(one, spread_points(one.plan, one.bulk), floors[one], touched[one], ground)


def _shares(
    one: Attachment, points: Points, slabs: list[Slab], lines: list[Line], ground: float
) -> list[Share]:
    walls = [line for line in lines if isinstance(line, Panel) and _overlap(one, line) > 0.01]
    if one.fabric and not one.sheet and (found := _on_faces(one, points, walls)):
        return found
    gaps = np.array([_gaps(one, points, slab) for slab in slabs]).reshape(-1, 2, len(points))
    close, beneath = gaps[:, 0], gaps[:, 1]
    if np.isfinite(close).any(axis=0).mean() >= 0.5:
        return _on_slabs(points, slabs, close)
    cladding = not one.sheet and one.bulk.thickness <= _BRACKET and one.bulk.height > _PLINTH
    if cladding and (found := _on_faces(one, points, walls)):
        return found
    if one.low <= ground + FOOT_GAP:
        return []
    if under := [line for line in lines if line.low < one.low and line.high < one.high + 0.01]:
        one.spans = bool(one.sheet and len(under) > 1 and one.plan.area >= _LEAST_FLOOR)
        return _on_lines(points, under)
    if np.isfinite(close).any():
        return _on_slabs(points, slabs, close)
    if not one.sheet and (found := _on_faces(one, points, walls)):
        return found
    if lines:
        return _on_lines(points, lines)
    return _on_slabs(points, slabs, beneath) if np.isfinite(beneath).any() else []


def _overlap(one: Attachment, line: Line) -> float:
    return min(one.high, line.high) - max(one.low, line.low)


def _gaps(one: Attachment, points: Points, slab: Slab) -> Floats:
    """At each point, the gap to a slab within reach, and that to one anywhere beneath; else infinity."""
    pairs = as_pairs(points)
    under = slab.under_at(pairs)
    foot = one.sheet.under_at(pairs) if one.sheet else np.full(len(points), one.low)
    head = one.sheet.top_over(foot) if one.sheet else one.high
    over, below = foot - slab.top_over(under), under - head
    stands = np.where(foot >= under - 0.01, np.abs(over), np.inf)
    # What could either stand or hang, stands.
    reach = _HANGER if one.sheet else _BRACKET
    hangs = np.where((foot < under) & (below > -slab.depth) & (below <= reach), _PLINTH + abs(below), np.inf)
    close = np.minimum(np.where(stands <= _PLINTH, stands, np.inf), hangs)
    return np.where(shapely.intersects_xy(slab.plan, points.real, points.imag), [close, stands], np.inf)


def _on_slabs(points: Points, slabs: list[Slab], gaps: Floats) -> list[Share]:
    """Each point on its nearest slab. What overhangs them all rests on the same."""
    carried = np.isfinite(gaps).any(axis=0)
    points, chosen = points[carried], gaps[:, carried].argmin(axis=0)
    return [
        Share(slabs[index], points[chosen == index], float(np.mean(chosen == index)))
        for index in np.unique(chosen).tolist()
    ]


def _distances(points: Points, lines: Sequence[Line]) -> Floats:
    hulls = np.array([line.hull for line in lines], object)
    distances: Floats = shapely.distance(hulls[:, None], shapely.points(as_pairs(points)))
    return distances


def _on_faces(one: Attachment, points: Points, walls: Sequence[Line]) -> list[Share]:
    """A cladding on the walls behind it, each storey taking its own height of it. It keeps its offset."""
    if not walls:
        return []
    distances = _distances(points, walls)
    if np.mean(distances.min(axis=0) <= _BRACKET + min(one.bulk.width, LAYERS)) < 0.5:
        return []
    heights = np.array([_overlap(one, wall) for wall in walls])[:, None]
    parts = heights * (distances <= distances.min(axis=0) + 0.01)
    parts /= parts.sum(axis=0) * len(points)
    return [
        Share(wall, points[own > 0], float(own.sum()))
        for wall, own in zip(walls, parts, strict=True)
        if own.any()
    ]


def _on_lines(points: Points, lines: Sequence[Line]) -> list[Share]:
    """Each point on its nearest wall or beam: on the axis, unless that one alone holds it all."""
    chosen = _distances(points, lines).argmin(axis=0)
    shares = []
    for index in np.unique(chosen).tolist():
        line, own = lines[index], points[chosen == index]
        if len(own) < len(points):
            own = line.axes.points(line.axes.stations(own)[0].clip(line.stations[0], line.stations[-1]))
        shares.append(Share(line, own, len(own) / len(points)))
    return shares
