"""A slab's own load, and how it hands all that it carries to its supports."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.arrays import Bools, Floats, Ints, Points, as_pairs
from ifc_masonry.geometry.axes import cosine
from ifc_masonry.inputs.settings.load_norm import BearingFactors
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.floors.drifts import Drifts
from ifc_masonry.loads.floors.overhangs import resist
from ifc_masonry.loads.floors.supports import DRAWN, inset, offsets
from ifc_masonry.loads.floors.tributaries import NOTHING, SOIL, WITHIN, Tributaries
from ifc_masonry.loads.intensities import Intensities
from ifc_masonry.loads.parts import design_total
from ifc_masonry.loads.resultants import Resultants, Transfer
from ifc_masonry.model.status import Reason
from ifc_masonry.structure.pieces import Bearing, Line, Panel, Slab


class AreaLoad(NamedTuple):
    """A uniform load in Pa, by part, and the cells of a slab that carry it, or how many times each does."""

    cells: Bools | Floats
    load: Floats


def area_loads(
    slab: Slab,
    points: Points,
    above: list[Slab],
    spaces: list[Slab],
    intensities: Intensities,
    drifts: Drifts,
) -> tuple[list[AreaLoad], frozenset[Reason]]:
    """The imposed loads on a slab's cells at `points`, and the reasons to doubt them."""
    if slab.element.kind not in ("slab", "roof", "stair") or slab.bases:
        return [], frozenset()
    sky = np.full(len(points), not slab.grounded and slab.element.kind != "stair")
    for cover in sorted(above, key=lambda other: other.low):
        if slab not in cover.bases and cover.high > slab.high + 0.3 and sky.any():
            roof = slicing.filled(cover.plan)
            sky &= not roof.covers(slab.plan) and ~shapely.contains_xy(roof, points.real, points.imag)
    # A balcony is open to the sky too, but it hangs on one wall.
    topmost = bool(sky.mean() > 0.8 and slab.holds and not slab.at_ground)
    room = np.full(len(points), -1)
    for index, space in enumerate(spaces):
        room[shapely.contains_xy(space.plan, points.real, points.imag)] = index
    found, doubts = [], frozenset[Reason]()
    keys = 2 * room + sky
    for key in np.unique(keys).tolist():
        imposed = intensities.imposed(slab, spaces[key // 2] if key >= 0 else None, bool(key % 2), topmost)
        found.append(AreaLoad(keys == key, imposed.load))
        doubts |= imposed.doubts
    carried = sum((one.cells * design_total(one.load) for one in found), np.zeros(len(points)))
    if drifted := drifts.on(slab, points, sky, carried):
        found.append(AreaLoad(*drifted))
    return found, doubts


@dataclass(eq=False, repr=False)
class LoadedSlab:
    """A slab in one takedown, which shares its load among its supports."""

    slab: Slab
    tributaries: Tributaries
    factors: BearingFactors
    depth: float | None
    """The depth of its bearings in metres, where the user states it."""
    continuous: bool
    """It is cast with its neighbours, which then hold its overhang."""

    fixed_in: set[Line] = field(default_factory=set)
    """The walls that alone hold it up as a cantilever."""
    standing: dict[Panel, None] = field(default_factory=dict)
    """The walls that it carries."""

    @cached_property
    def _spanned(self) -> Floats:
        return self._gather(self.tributaries.spans)

    def carried(self) -> set[Line]:
        """The walls and beams that it spans on to."""
        tributaries = self.tributaries
        areas = np.bincount(np.maximum(tributaries.owners, NOTHING).repeat(3) + 1, self._spanned)
        owners = [owner - 1 for owner in np.flatnonzero(areas > 0.05).tolist()]
        ends = tributaries.supports.ends
        return {bearing.line for owner in owners if 0 <= owner < len(ends) for bearing in ends[owner]}

    def pass_on(
        self,
        weight: Floats | None,
        own: list[AreaLoad],
        arrivals: list[Resultants],
        doubts: frozenset[Reason],
    ) -> tuple[list[Transfer], Floats]:
        """Returns the reactions, and the load that found no support."""
        tributaries, grid = self.tributaries, self.tributaries.grid
        self.standing |= {one.source: None for one in arrivals if isinstance(one.source, Panel)}
        size, parts = (
            3 * len(tributaries.owners),
            (weight if weight is not None else arrivals[0].loads).shape[-1],
        )
        columns: list[Floats] = []
        loads = []
        if weight is not None:
            areas = tributaries.lying_shares * (grid.areas / grid.areas.sum())
            spanned = np.zeros(parts)
            spanned[part.SPANNED] = 1
            columns = [np.bincount(tributaries.lying_slots.ravel(), areas.ravel(), size).astype(float)]
            columns += [self._spanned, *(self._gather(area_load.cells) for area_load in own)]
            loads = [weight, spanned, *(area_load.load for area_load in own)]
        used = np.any(columns, axis=0) if columns else np.zeros(size, bool)
        if arrivals:
            load, slot, share = tributaries.standing(np.concatenate([one.points for one in arrivals]))
            used[slot] = True
        slots = np.flatnonzero(used)
        out = np.array(columns)[:, slots].T @ np.array(loads) if columns else np.zeros((len(slots), parts))
        if arrivals:
            carried = np.concatenate([resultants.loads for resultants in arrivals])
            pairs, pair = np.unique(slot * len(carried) + load, return_inverse=True)
            targets, starts = np.unique(pairs // len(carried), return_index=True)
            shared = np.bincount(pair, share)[:, None] * carried[pairs % len(carried)]
            out[np.searchsorted(slots, targets)] += np.add.reduceat(shared, starts)
        owners = tributaries.owners[slots // 3]
        bending = [] if self.slab.neighbours else self._balance(out, slots, weight, own, arrivals)
        order = owners.argsort(kind="stable")
        owners, slots, out = owners[order], slots[order], out[order]
        points, widths = grid.placed(tributaries.points[slots // 3]), tributaries.widths[slots // 3]
        limits = [0, *(np.flatnonzero(owners[1:] != owners[:-1]) + 1).tolist(), len(owners)]
        transfers = [
            transfer
            for a, b in pairwise(limits)
            if a < b and (owner := int(owners[a])) != NOTHING
            for transfer in self._reactions(
                owner, slots[a:b], Resultants(self.slab, points[a:b], out[a:b], widths[a:b], doubts=doubts)
            )
        ]
        return transfers + bending, out[owners == NOTHING].sum(axis=0)

    def _balance(
        self, out: Floats, slots: Ints, weight: Floats | None, own: list[AreaLoad], arrivals: list[Resultants]
    ) -> list[Transfer]:
        """Adds the overhang's lever action to `out`, and returns the moments on columns in one line."""
        tributaries, grid = self.tributaries, self.tributaries.grid
        if tributaries.arms is None:
            return []
        arms, moment = as_pairs(tributaries.arms), np.zeros((2, out.shape[1]))
        if weight is not None:
            moment += np.outer(grid.areas @ arms / grid.areas.sum(), weight)
        for area_load in own:
            moment += np.outer((grid.areas * area_load.cells) @ arms, area_load.load)
        for resultants in arrivals:
            cells = grid.cells_at(grid.axes.relative(resultants.points))
            moment += arms[cells].T @ resultants.loads
        owners = tributaries.owners[slots // 3]
        areas = np.maximum(self._gather(np.ones_like(tributaries.spans))[slots], 1e-9) * (owners >= 0)
        forces, left = resist(moment, as_pairs(tributaries.points[slots // 3]), areas)
        out += forces
        # A moment is a pair of opposite loads, a metre apart.
        pair = np.array([0.5, -0.5, 0.5j, -0.5j]) * grid.axes.heading
        loads = np.array([left[0], -left[0], left[1], -left[1]])
        return [
            (other.line, Resultants(self.slab, other.line.axes.anchor + pair, loads * share, np.zeros(4)))
            for index, other in enumerate(tributaries.others, len(tributaries.supports.ends))
            if isinstance(other, Bearing)
            and left.any()
            and (share := areas[owners == index].sum() / areas.sum())
        ]

    def _gather(self, cells: Bools | Floats, weights: Floats | float = 1.0) -> Floats:
        tributaries = self.tributaries
        areas = tributaries.shares * (tributaries.grid.areas * cells * weights)
        return np.bincount(tributaries.slots.ravel(), areas.ravel(), 3 * len(tributaries.owners)).astype(
            float
        )

    def _reactions(self, owner: int, slots: Ints, resultants: Resultants) -> Iterator[Transfer]:
        tributaries, ends = self.tributaries, self.tributaries.supports.ends
        if owner == SOIL:
            yield None, resultants
        elif owner < len(ends):
            yield from self._on_segment(owner, slots, resultants)
        elif isinstance(other := tributaries.others[owner - len(ends)], Bearing):
            points = self._on_column(other, resultants.points)
            yield other.line, replace(resultants, points=points, from_floor=True)
        else:
            yield other, resultants

    def _on_segment(self, segment: int, slots: Ints, resultants: Resultants) -> Iterator[Transfer]:
        (starts, ends, _), owners = self.tributaries.supports
        start, end, (first, second) = complex(starts[segment]), complex(ends[segment]), owners[segment]
        points, loads, doubts, sides = resultants.points, resultants.loads, resultants.doubts, slots % 3
        if first.depth < DRAWN and isinstance(first.line, Panel):
            loads = self._with_undrawn_bearing(loads, resultants.widths)
        targets = [(first, points, loads, resultants.widths)]
        if first is not second:
            far = np.abs(points - start)[:, None] / abs(end - start)
            targets = [
                (bearing, np.full(len(points), tip), loads * share, np.zeros(len(points)))
                for bearing, tip, share in ((first, start, 1 - far), (second, end, far))
            ]
        for bearing, at, share, lengths in targets:
            line = bearing.line
            along = line.axes.stations(at)[0]
            right, left, within = offsets(bearing, self.depth, self.factors)
            reverse = cosine(end - start, line.axes.tangent(float(along[0]))) < 0
            across = np.array([left, right, within] if reverse else [right, left, within])[sides]
            if self._overhangs(bearing):
                self.fixed_in.add(line)
                across = np.where(sides == WITHIN, across, line.axes.stations(self._centroids(slots))[1])
            acting = line.axes.points(along, across)
            yield line, Resultants(self.slab, acting, share, lengths, doubts=doubts, from_floor=True)

    def _with_undrawn_bearing(self, loads: Floats, widths: Floats) -> Floats:
        """Reactions with the load of the strip that is taken to lie in the wall, though it is not drawn."""
        strips, areas = widths * (self.depth or self.factors.depth), loads[:, part.SPANNED]
        added = loads.copy()
        added[:, part.EXTRA] += (
            part.design_total(loads) * (areas > 0) * strips / np.maximum(areas, 10 * strips + 1e-9)
        )
        return added

    def _overhangs(self, bearing: Bearing) -> bool:
        """Whether it is a balcony that only this wall holds up, which then takes the whole moment."""
        if not self.tributaries.cantilever or not self.slab.flat:
            return False
        built_in = isinstance(bearing.line, Panel) and bearing.depth >= DRAWN
        others = bearing.line.slabs if isinstance(bearing.line, Panel) else []
        behind = any(other is not self.slab and abs(other.high - self.slab.high) < 0.3 for other in others)
        if (behind or self.slab.neighbours) and (self.continuous or not built_in):
            return False
        ends = (one.line.axes.point(at) for one in self.slab.bearings for at in (one.start, one.end))
        return all(abs(bearing.line.axes.station(end)[1]) < 0.5 for end in ends)

    def _centroids(self, slots: Ints) -> Points:
        grid, spans = self.tributaries.grid, self.tributaries.spans
        everywhere = np.ones_like(spans)
        areas = np.maximum(self._gather(everywhere)[slots], 1e-12)
        x, y = (self._gather(everywhere, axis)[slots] / areas for axis in as_pairs(grid.points).T)
        return grid.axes.points(x, y)

    def _on_column(self, bearing: Bearing, points: Points) -> Points:
        """Where each quarter's reaction acts on a column: near the two faces that it comes over."""
        line = bearing.line
        arms = [
            half - inset(min(self.depth or half, half), self.factors)
            for half in (line.length / 2, line.thickness / 2)
        ]
        along, across = line.axes.stations(points)
        share = np.sqrt(0.5) if isinstance(line, Panel) and line.round else 1.0
        return line.axes.points(np.sign(along) * arms[0] * share, np.sign(across) * arms[1] * share)


def through_topping(slab: Slab, points: Points, loads: Floats, doubts: frozenset[Reason]) -> list[Transfer]:
    """The loads on a screed, each handed straight to the slab beneath it."""
    plans, nearest = np.array([base.plan for base in slab.bases], object), np.zeros(len(points), int)
    if len(plans) > 1:
        nearest = shapely.distance(plans[:, None], shapely.points(as_pairs(points))).argmin(axis=0)
    return [
        (base, Resultants(slab, points[own], loads[own], np.zeros(own.sum()), doubts=doubts))
        for index, base in enumerate(slab.bases)
        if (own := nearest == index).any()
    ]
