"""The gaps between piers that are drawn apart, with the sills, spandrels and infill that stand in them."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from shapely import Polygon

from ifc_masonry.geometry.axes import Axes, cosine
from ifc_masonry.geometry.elevations import Stretch
from ifc_masonry.members.sightlines import Screens, Sky, nearest
from ifc_masonry.structure.pieces import CarriesFloor, Panel

START, END, RIGHT, LEFT = range(4)
"""The sides of a panel that a gap can start from. Only a column has the last two."""
_WIDEST = 7.5
_NARROWEST = 0.1
_LOWEST_PIER = 1.0
_FULL = 0.7
"""What stands over less of a pier's height is a sill or a spandrel."""
_INSIDE = 0.02
"""A ray starts this far within its pier, so that it meets what only touches that."""
_MARGINS = np.array([0.15, -0.15])
"""What stands no further than this into a pier's clear height belongs to another storey."""


class Gap(NamedTuple):
    """The stretch from one side of a pier to the next pier in line."""

    panel: Panel
    side: int
    axes: Axes
    width: float
    levels: Stretch
    pieces: tuple[Panel, ...]
    """The sills and spandrels in it."""
    framed: bool
    """A spandrel or infill shows that it is part of a wall."""
    roofed: bool
    """A floor or roof is over one side of it at least."""

    @property
    def plan(self) -> Polygon:
        return self.axes.strip(0.0, self.width, -0.01, 0.01)


class _Ray(NamedTuple):
    number: int
    side: int
    origin: complex
    direction: complex
    levels: Stretch


def find_gaps(panels: list[Panel], sky: Sky) -> list[Gap]:
    """The gaps beside all piers and columns. One between two piers is found from each of them."""
    rays = [ray for number, panel in enumerate(panels) for ray in _rays(number, panel)]
    if not rays:
        return []
    own, _, origins, directions, levels = (np.array(column) for column in zip(*rays, strict=True))
    screens = Screens([one.hull for one in panels], np.array([(one.low, one.high) for one in panels]))
    starts = (origins - _INSIDE * directions).astype(np.complex128)
    hits = screens.cast(starts, directions, levels + _MARGINS, _WIDEST)
    ray, other = hits.ray, hits.screen
    low, high = screens.levels[other].T
    shared = np.minimum(high, levels[ray, 1]) - np.maximum(low, levels[ray, 0])
    full, ranks = shared >= _FULL * np.diff(levels)[ray, 0], np.array([_rank(one) for one in panels])
    stops = (other != own[ray]) & full & (ranks[other] >= ranks[own[ray]])
    reach = nearest(hits, stops & hits.entering, len(rays))
    # A ray that first leaves a wall began inside it.
    reach[nearest(hits, stops & ~hits.entering, len(rays)) < reach] = 0.0
    open_ = np.isfinite(reach) & (reach > _NARROWEST + _INSIDE)

    within = open_[ray] & (other != own[ray]) & (hits.distance < reach[ray] - _INSIDE)
    standing: dict[int, dict[Panel, bool]] = defaultdict(dict)
    for number, screen, whole in zip(*(c[within].tolist() for c in (ray, other, full)), strict=True):
        panel = panels[screen]
        if panel.leg and (
            panel.axes.curvature or abs(cosine(panel.axes.heading, rays[number].direction)) > 0.9
        ):
            standing[number][panel] = whole

    chosen = np.flatnonzero(open_)
    middles = origins[chosen] + directions[chosen] * reach[chosen] / 2
    beside = (middles + np.array([[0.6j], [-0.6j]]) * directions[chosen]).ravel()
    bare = sky.is_open(beside, np.tile(levels[chosen].mean(axis=1), 2)).reshape(2, -1)
    return [
        _gap(panels, rays[number], float(reach[number]) - _INSIDE, standing[number], roofed=not is_bare)
        for number, is_bare in zip(chosen.tolist(), (bare[0] & bare[1]).tolist(), strict=True)
    ]


def _rank(panel: Panel) -> int:
    """A panel leans on those of its own rank or higher, and is infill to the higher ones."""
    if panel.leg and not panel.mineral:
        return -1
    return min(panel.carries_floor, CarriesFloor.LIKELY)


def _rays(number: int, panel: Panel) -> list[_Ray]:
    if not panel.mineral and panel.carries_floor == CarriesFloor.NEVER:
        return []
    axes, found = panel.axes, []
    for side, cell, sign in ((START, 0, -1), (END, -1, 1)):
        along, levels = panel.stations[cell], (panel.floor[cell], panel.ceiling[cell])
        if levels[1] - levels[0] >= _LOWEST_PIER:
            found.append(_Ray(number, side, axes.point(along), sign * axes.tangent(along), levels))
    if found and not panel.leg:
        found += [
            _Ray(number, side, axes.point(panel.elevation.middle, face), sign * axes.heading, panel.clear)
            for side, face, sign in zip((RIGHT, LEFT), panel.faces, (-1j, 1j), strict=True)
        ]
    return found


def _gap(panels: list[Panel], ray: _Ray, width: float, standing: dict[Panel, bool], roofed: bool) -> Gap:
    """`standing` are the walls in the gap, each with whether it is as tall as the pier."""
    return Gap(
        panel=panels[ray.number],
        side=ray.side,
        axes=Axes(ray.origin, ray.direction),
        width=width,
        levels=ray.levels,
        pieces=tuple(panel for panel, whole in standing.items() if not whole),
        framed=any(whole or panel.low > sum(ray.levels) / 2 for panel, whole in standing.items()),
        roofed=roofed,
    )
