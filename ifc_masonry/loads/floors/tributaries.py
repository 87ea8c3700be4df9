"""Which way each part of a slab spans, and so which support takes its load."""

from dataclasses import dataclass, field
from functools import reduce
from typing import NamedTuple

import numpy as np
import shapely

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.arrays import Bools, Floats, Ints, Points, as_pairs, as_points, ranges
from ifc_masonry.loads.floors.rays import (
    AT_ONCE,
    Crossings,
    Grid,
    cast_rays,
    first_least,
    nearest,
    ray_boundary,
)
from ifc_masonry.loads.floors.supports import Supports, find_supports, is_column, needed_columns, span_axes
from ifc_masonry.structure.pieces import Bearing, CarriesFloor, Slab

LONGEST_SPAN = 12.5
"""The longest hollow-core plank, in metres. Beyond it, a partition under the slab is taken to carry it."""
LONGEST_CANTILEVER = 3.0

_GROUND_CANTILEVER = 1.5

RIGHT, LEFT, WITHIN = range(3)
NOTHING, SOIL = -1, -2
_QUARTERS = np.array([-1 - 1j, -1 + 1j, 1 - 1j, 1 + 1j])


class Span(NamedTuple):
    """A value of the `span` setting, and the length beyond which a bay spans the short way instead."""

    way: str
    longest: float


@dataclass(eq=False, repr=False)
class ReactionPoints:
    """The places where load leaves a slab. Each has three slots: RIGHT, LEFT and WITHIN."""

    owners: list[Ints] = field(default_factory=list)
    """Each one's support: a segment's index, past these a column's or a seam's, or NOTHING or SOIL."""
    points: list[Points] = field(default_factory=list)
    widths: list[Floats] = field(default_factory=list)

    def add(self, owners: Ints, points: Points, widths: Floats) -> int:
        first = sum(map(len, self.owners))
        self.owners.append(owners)
        self.points.append(points)
        self.widths.append(widths)
        return first


class Tributaries(NamedTuple):
    """How the load on each cell of a slab is shared among the reaction points on its supports."""

    grid: Grid
    supports: Supports
    others: list[Bearing | Slab]
    """The columns and neighbouring slabs that carry it, numbered on from the segments."""
    owners: Ints
    points: Points
    widths: Floats
    slots: Ints
    """By direction and cell: three times the reaction point's index, plus the side. `shares` go there."""
    shares: Floats
    lying_slots: Ints
    """The slots for the slab's weight and the walls on it: what lies in a wall goes straight into that."""
    lying_shares: Floats
    distances: Floats
    both_ways: bool
    bays: Floats
    """The span that each cell would have along X and along Y; infinite where it has none."""
    spans: Bools
    """Whether each cell is beyond the thickness of every support."""
    arms: Points | None
    """How far each cell overhangs the column that takes it; None if none does."""
    cantilever: bool
    """No part of it spans between two supports."""
    two_way: bool
    """It rests on supports in both directions."""

    def standing(self, world: Points) -> tuple[Ints, Ints, Floats]:
        """Where loads at these world points go, as arrays of the load's index, the slot and the share."""
        # Four points around each, since a partition's axis is often just where two cells meet.
        points = (self.grid.axes.relative(world)[:, None] + _QUARTERS * 0.0013).ravel()
        cells = self.grid.cells_at(points)
        off = points - self.grid.points[cells]
        distances = self.distances.take(cells, 1) + np.array([off.real, -off.real, off.imag, -off.imag])
        exact = share_out(np.maximum(distances, 0.0), np.full(len(cells), 0.02) if self.both_ways else None)
        shares = np.where(self.spans[cells] & exact.any(axis=0), exact, self.lying_shares.take(cells, 1))
        direction, point = np.nonzero(shares)
        return point // 4, self.lying_slots[direction, cells[point]], shares[direction, point] / 4


@dataclass(eq=False, repr=False)
class _Choice:
    """The reaction points chosen so far. The last axis is the cell, and any before it the direction."""

    reactions: Ints
    shares: Floats
    over: Bools
    distances: Floats
    """The distances to the supports that share the cell's load by spanning; otherwise infinite."""
    distance: Floats
    """The distance to the nearest support met."""
    span: Floats
    bays: Floats
    astray: Bools
    """The cell cannot span the way that was named."""

    def take(self, other: "_Choice", cells: Bools) -> None:
        for name, mine in list(vars(self).items()):
            setattr(self, name, np.where(cells, getattr(other, name), mine))

    def send(self, cells: Ints, reactions: Ints) -> None:
        self.reactions[:, cells], self.shares[:, cells], self.over[:, cells] = reactions, 0.0, False
        self.shares[0, cells], self.distances[:, cells] = 1.0, np.inf


class TributaryFinder:
    """Finds slabs' tributaries, reusing what the pitches of a roof, or several readings, share."""

    def __init__(self) -> None:
        self._supports: dict[Slab, tuple[Supports, list[Bearing], Points]] = {}
        self._grids: dict[Slab, Grid] = {}
        self._found: dict[object, Tributaries] = {}

    def supports(self, slab: Slab) -> Supports:
        if slab.representative not in self._supports:
            usable = [bearing for bearing in slab.supports if bearing.carries_floor > CarriesFloor.NEVER]
            walls, columns = ([one for one in usable if is_column(one) == wanted] for wanted in (False, True))
            self._supports[slab.representative] = find_supports(walls), columns, ray_boundary(slab)
        return self._supports[slab.representative][0]

    def grid(self, slab: Slab) -> Grid:
        if slab not in self._grids:
            supports = self.supports(slab)
            boundary = self._supports[slab.representative][2]
            self._grids[slab] = Grid(slab, span_axes(slab, supports), supports.segments, boundary)
        return self._grids[slab]

    def find(self, slab: Slab, firm_levels: frozenset[CarriesFloor], span: Span) -> Tributaries:
        """Supports of the other levels take the slab only where the firm ones leave it no span."""
        supports, grid = self.supports(slab), self.grid(slab)
        levels = np.array([min(a.carries_floor, b.carries_floor) for a, b in supports.ends], np.intp)
        firm = np.isin(levels, list(firm_levels))
        columns = needed_columns(self._supports[slab.representative][1], firm_levels, supports, firm)
        if (key := (slab, span, firm.tobytes(), *columns)) not in self._found:
            self._found[key] = _tributaries(slab, span, grid, supports, columns, firm, levels)
        return self._found[key]


def _tributaries(
    slab: Slab, span: Span, grid: Grid, supports: Supports, columns: list[Bearing], firm: Bools, levels: Ints
) -> Tributaries:
    reactions, stair = ReactionPoints(), slab.element.kind == "stair"
    crossings = cast_rays(grid, firm)
    choice = _choose(crossings, span, grid.sizes, reactions)
    for level in sorted(set(levels[~firm].tolist()), reverse=True) if not columns and not stair else ():
        # A stated direction calls on a doubtful wall, but not on a partition.
        astray = choice.astray & (level >= CarriesFloor.UNLIKELY)
        if (wanting := ((choice.span > LONGEST_SPAN) | astray) & (choice.distance > 0.5 * ~astray)).any():
            reserve = _choose(cast_rays(grid, firm | (levels >= level)), span, grid.sizes, reactions)
            better = (reserve.span <= LONGEST_SPAN) & ((choice.span > LONGEST_SPAN) | ~reserve.astray)
            choice.take(reserve, wanting & better)
    spanned = np.isfinite(choice.span) & (
        (choice.span <= LONGEST_SPAN) | (choice.distance > LONGEST_CANTILEVER)
    )
    spanned &= not stair
    others: list[Bearing | Slab] = [*columns, *(other for other, _ in slab.hung_on)]
    _to_nearest(slab, grid, firm, columns, choice, spanned, reactions)
    owners, points = np.concatenate(reactions.owners), np.concatenate(reactions.points)
    if not stair and not spanned.all():
        _lever(crossings, choice, owners, np.flatnonzero(~spanned), len(supports.ends))
    slots = 3 * choice.reactions
    lying_slots, lying_shares = slots + WITHIN, choice.shares.copy()
    slots += _sides(grid, owners, points, choice.reactions)
    spans = ~np.asarray(choice.over.any(axis=0))
    np.copyto(lying_slots, slots, where=spans)
    lying = np.flatnonzero(~spans)
    over = choice.over.take(lying, 1)
    lying_shares[:, lying] = over / over.sum(axis=0)
    run = np.abs(as_pairs((grid.segments.ends - grid.segments.starts)[firm])).sum(axis=0).tolist()
    return Tributaries(
        grid=grid,
        supports=supports,
        others=others,
        owners=owners,
        points=points,
        widths=np.concatenate(reactions.widths),
        slots=slots,
        shares=choice.shares,
        lying_slots=lying_slots,
        lying_shares=lying_shares,
        distances=choice.distances,
        both_ways=span.way == "both",
        bays=choice.bays,
        spans=spans,
        arms=_column_arms(grid, choice, owners, points, len(supports.ends), len(columns))
        if columns
        else None,
        cantilever=not spanned.any() and not columns,
        two_way=min(run) > 0.25 * max(run),
    )


def _choose(crossings: Crossings, span: Span, sizes: Floats, reactions: ReactionPoints) -> _Choice:
    distance = crossings.distance
    spans = distance[::2] + distance[1::2]
    # The outer half of a wall's top goes the way that the bay behind it spans.
    direction, cell = np.nonzero(crossings.over & np.isinf(spans).repeat(2, axis=0))
    spans[direction // 2, cell] = crossings.behind[direction % 2, crossings.crossing[direction, cell]]
    closest = distance.min(axis=0)
    along_x = spans_along_x(spans, span)
    if span.way != "both":
        distance = np.where(np.array([along_x, along_x, ~along_x, ~along_x]), distance, np.inf)
    first = reactions.add(crossings.segment, crossings.points, crossings.widths)
    shares = share_out(distance, sizes if span.way == "both" else None)
    return _Choice(
        reactions=crossings.crossing + first,
        shares=shares,
        over=crossings.over,
        distances=distance,
        distance=closest,
        span=np.where(along_x, spans[0], spans[1]),
        bays=spans,
        astray=(along_x != (span.way == "x")) & (span.way in ("x", "y")),
    )


def share_out(distance: Floats, sizes: Floats | None) -> Floats:
    """Shares by direction and cell: by the lever rule or, given cells' `sizes`, by 45° lines."""
    if sizes is None:
        weights = 1 / np.maximum(distance, 1e-9)
    else:
        beyond = (distance - np.minimum(distance.min(axis=0), 1e9)) / sizes
        corner = np.maximum(1 - beyond, 0) ** 2 / 2
        weights = corner / (1 - corner)
    shares: Floats = weights / np.maximum(weights.sum(axis=0), 1e-12)
    return shares


def spans_along_x(spans: Floats, span: Span) -> Bools:
    """Whether each cell spans along the grid's X. The slab's own X settles a square bay."""
    x, y = spans
    shorter: Bools = x <= y + 0.01
    if span.way in ("short", "both"):
        return shorter
    wanted = x >= y - 0.01 if span.way == "long" else np.full(len(x), span.way == "x")
    return np.where(np.where(wanted, x, y) <= span.longest, wanted, shorter)


def _to_nearest(
    slab: Slab,
    grid: Grid,
    firm: Bools,
    columns: list[Bearing],
    choice: _Choice,
    spanned: Bools,
    reactions: ReactionPoints,
) -> None:
    """Sends what does not span to the nearest support, and to each column whatever is nearest to it."""
    lost = reactions.add(np.array([SOIL if slab.at_ground else NOTHING]), np.zeros(1, complex), np.zeros(1))
    loose = np.flatnonzero(~spanned)
    over = choice.over.take(loose, 1)
    lying = over.any(axis=0)
    choice.shares[:, loose[lying]] = over[:, lying] / over[:, lying].sum(axis=0)
    waiting = loose[~lying]
    # A point in each quarter, so that a column knows from which side its load comes.
    quarters = [bearing.line.axes.points(_QUARTERS.real / 100, _QUARTERS.imag / 100) for bearing in columns]
    seams = [as_points(seam) for _, seam in slab.hung_on]
    if columns:
        centres = grid.axes.relative(np.array([bearing.line.axes.anchor for bearing in columns]))
        close = (
            reduce(np.minimum, (np.abs(grid.points - centre) for centre in centres)) < choice.distance + 0.02
        )
        if len(cells := np.flatnonzero(spanned & close)):
            reaction, distance, _ = _nearest(
                grid, grid.points[cells], np.zeros_like(firm), quarters, reactions
            )
            nearer = distance < choice.distance[cells]
            choice.send(cells[nearer], reaction[nearer])
    # Seams come after walls, but for a stair, which rests on its landings.
    stair = slab.element.kind == "stair"
    for chosen, others in ((firm, quarters + seams * stair), (np.ones_like(firm), quarters + seams)):
        if len(waiting) and (others or chosen.any()):
            points = grid.points[waiting]
            reaction, distance, places = _nearest(grid, points, chosen, others, reactions)
            reached = np.full(len(waiting), stair or (bool(seams) and chosen is not firm))
            if not reached[0]:
                reached = _reached(points, distance, places, slab.at_ground)
            choice.send(waiting[reached], reaction[reached])
            waiting = waiting[~reached]
    if len(waiting):
        choice.send(waiting, np.full(len(waiting), lost))


def _reached(points: Points, distance: Floats, places: Points, at_ground: bool) -> Bools:
    """Whether each point is among the supports, or no further out than a cantilever goes."""
    if distance.max() <= (_GROUND_CANTILEVER if at_ground else LONGEST_CANTILEVER):
        return np.ones(len(points), bool)
    among: Bools = shapely.contains_xy(slicing.hull(as_pairs(places)).buffer(0.3), points.real, points.imag)
    on_soil = at_ground and distance[~among].max(initial=0) > _GROUND_CANTILEVER + 0.3
    return among | (distance <= (0.5 if on_soil else LONGEST_CANTILEVER))


def _lever(crossings: Crossings, choice: _Choice, owners: Ints, cells: Ints, segments: int) -> None:
    """Adds an overhang's lever action: it presses harder on its wall, and lifts the next by as much."""
    direction = crossings.distance.take(cells, 1).argmin(axis=0)
    distance, near = crossings.distance[direction, cells], crossings.crossing[direction, cells]
    behind, owner = crossings.behind[direction % 2, near], owners[choice.reactions[0, cells]]
    chosen = ~choice.over.take(cells, 1).any(axis=0) & (owner >= 0) & (owner < segments)
    chosen &= (distance <= LONGEST_CANTILEVER) & (behind > 1.0) & np.isfinite(behind)
    cells, near, lift = cells[chosen], near[chosen], distance[chosen] / behind[chosen]
    # The crossings of one ray are numbered in a row, and were the first reaction points to be added.
    choice.reactions[0, cells], choice.reactions[1, cells] = near, near + 2 * (direction[chosen] % 2) - 1
    choice.shares[0, cells], choice.shares[1, cells] = 1 + lift, -lift


def _column_arms(
    grid: Grid, choice: _Choice, owners: Ints, points: Points, first: int, count: int
) -> Points | None:
    used = np.bincount(choice.reactions[choice.shares > 0], minlength=len(owners)) > 0
    hull = slicing.hull(as_pairs(points[used & (owners >= 0)])).buffer(0.3)
    owner = owners[choice.reactions[0]]
    cells = np.flatnonzero((first <= owner) & (owner < first + count))
    cells = cells[~shapely.contains_xy(hull, grid.points.real[cells], grid.points.imag[cells])]
    arms = np.zeros_like(grid.points)
    arms[cells] = grid.points[cells] - points[choice.reactions[0, cells]]
    return arms if len(cells) else None


def _nearest(
    grid: Grid, points: Points, chosen: Bools, others: list[Points], reactions: ReactionPoints
) -> tuple[Ints, Floats, Points]:
    """For each point, a new reaction point on the nearest support and its distance; and all the places.

    The places lie along the chosen segments, and at the world points in `others`.
    """
    index = np.flatnonzero(chosen)
    starts, runs = grid.segments.starts[index], (grid.segments.ends - grid.segments.starts)[index]
    counts = np.maximum(np.ceil(np.abs(runs) / 0.1 - 1e-3).astype(np.intp), 1)
    steps, (step, which) = runs / counts, ranges(np.zeros_like(counts), counts)
    places = starts[which] + steps[which] * (step + 0.5)
    owners = [index[which], *(np.full(len(own), len(chosen) + n) for n, own in enumerate(others))]
    places = np.concatenate([places, *map(grid.axes.relative, others)])
    widths = np.concatenate([np.abs(steps)[which], np.zeros(len(places) - len(which))])
    options = []
    if len(index):
        options.append(_on_segments(points, starts, steps, counts))
    if others:
        options.append(nearest(points, places[len(which) :]) + len(which))
    best, distance = options[0], np.abs(points - places[options[0]])
    for option in options[1:]:
        apart = np.abs(points - places[option])
        best, distance = np.where(apart < distance - 1e-9, option, best), np.minimum(apart, distance)
    used, numbers = np.unique(best, return_inverse=True)
    first = reactions.add(np.concatenate(owners)[used], places[used], widths[used])
    return first + numbers, distance, places


def _on_segments(points: Points, starts: Points, steps: Points, counts: Ints) -> Ints:
    """The nearest of the middles of the segments' steps, which are numbered through."""
    found, size, firsts = [], max(AT_ONCE // len(starts), 1), counts.cumsum() - counts
    for first in range(0, len(points), size):
        local = (points[first : first + size, None] - starts) * (1 / steps)
        step = np.floor(local.real - 1e-7).clip(0, counts - 1)
        best = first_least(((local.real - step - 0.5) ** 2 + local.imag**2) * np.abs(steps) ** 2)
        found.append(firsts[best] + step[np.arange(len(best)), best].astype(np.intp))
    return np.concatenate(found)


def _sides(grid: Grid, owners: Ints, points: Points, reactions: Ints) -> Bools:
    """Whether each cell is on the left of the segment that it goes to."""
    runs = np.append(grid.segments.ends - grid.segments.starts, 0).conj()
    run = runs[np.where((owners >= 0) & (owners < len(runs) - 1), owners, -1)]
    left: Bools = (grid.points * run.take(reactions)).imag > (points * run).imag.take(reactions)
    return left
