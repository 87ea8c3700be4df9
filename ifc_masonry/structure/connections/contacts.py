"""What rests on what."""

from collections import defaultdict

import numpy as np
import shapely

from ifc_masonry.geometry.arrays import Bools, Floats, Ints, as_pairs
from ifc_masonry.structure.cells import Cells, runs_within
from ifc_masonry.structure.connections.joints import Stacks
from ifc_masonry.structure.nearby import near, perhaps_near
from ifc_masonry.structure.pieces import (
    FOOT_GAP,
    GAP,
    HAIR,
    LAYERS,
    NEAR_MISS,
    Bearing,
    Panel,
    Seat,
    Slab,
)

_OVERLAP = 0.7
"""How far a wall may be drawn down into the one beneath it."""
_NEAR_TOP = 1.0
_HEAD_GAP = 0.3
"""A wall may stop this far under its floor, for a belt or a bed of mortar that is not modelled."""
_WALL_PLATE = 0.2
"""The gap allowed under a roof for a wall plate, which architects leave out."""


def find_contacts(cells: Cells, stacks: Stacks, slabs: list[Slab]) -> None:
    """Gives lines their seats, slabs their bearings, and each cell of a panel its levels and restraint."""
    contacts = _Contacts(cells, stacks)
    # Floors first, since a roof may rest on a wall through the edge of one.
    for flat, above in ((True, FOOT_GAP + GAP), (False, 1.0)):
        chosen = [slab for slab in slabs if slab.flat == flat]
        met = defaultdict(list)
        for line, slab in zip(
            *perhaps_near(cells.lines, chosen, LAYERS + NEAR_MISS, FOOT_GAP, above).tolist(), strict=True
        ):
            met[slab].append(line)
        for slab in sorted(met):
            contacts.meet(chosen[slab], np.array(met[slab]))
    contacts.rest_on_lines()
    contacts.bridge_head_gaps([slab for slab in slabs if slab.flat and slab.element.kind != "footing"])
    contacts.hand_over()


class _Contacts:
    """The contacts found so far. The arrays are by cell, and those that `Panel` has too mean the same."""

    def __init__(self, cells: Cells, stacks: Stacks) -> None:
        self.cells = cells
        self.floor, self.filled = cells.low[cells.owners], np.zeros(len(cells.owners))
        self.held, self.held_foot, self.covered = np.zeros((3, len(cells.owners)), bool)
        self.soffit = np.full(len(cells.owners), -np.inf)
        """The underside of the highest slab that holds the cell."""
        self.feet = cells.bottom.copy()
        """The level that the cell reaches down to, through the slab that it stands on."""
        self.caps = cells.top.copy()
        """The level that the cell reaches up to, through the floors that it bears."""
        self.duplicates = np.array([isinstance(line, Panel) and line.duplicate for line in cells.lines], bool)
        self.walling = np.array(
            [
                isinstance(one, Panel) and one.leg is not None and one.mineral and not one.facing
                for one in cells.lines
            ],
            bool,
        )
        """Whether each line is a wall that a floor could be built into."""
        self.pairs, self.heads = stacks

    @property
    def ceiling(self) -> Floats:
        return np.where(np.isfinite(self.soffit), np.minimum(self.soffit, self.cells.top), self.cells.top)

    def meet(self, slab: Slab, numbers: Ints) -> None:
        """Records which cells of these lines carry the slab, and which stand on it."""
        cells = self.cells
        own, which = cells.of(numbers)
        touch = cells.touching(own, slab, GAP)
        missed = self._near_misses(slab, own, which, touch)
        touched = np.bincount(which, touch.any(axis=0))[which] > 0
        own, touch, missed = own[touched], touch[:, touched], missed[touched]
        if not len(own):
            return
        line, bottom, top = cells.owners[own], cells.bottom[own], cells.top[own]
        panel, beside = cells.is_panel[line], touch.any(axis=0)
        under = slab.under_at(as_pairs(cells.middles[own]))
        over = slab.top_over(under)
        slack = GAP + slab.slope * (cells.left[line] - cells.right[line] + 2 * GAP) / 2
        beneath = np.where(
            panel, cells.low[line] < under - FOOT_GAP, bottom < over - min(GAP, slab.depth / 2)
        )
        stair = slab.element.kind == "stair"
        if slab.flat:
            reached = self.heads[own]
        else:
            reached = top if stair else np.where(panel, self.caps[own] + _WALL_PLATE, top)
        bears = beside & beneath & (reached >= under - slack)
        if slab.flat:
            self.caps[own[bears]] = np.maximum(self.caps[own], over)[bears]
        if slab.element.kind != "footing" and not slab.bases:
            self._add_bearings(slab, own, bears, touch, (under - reached) * slab.flat, missed)
            at_top = top <= over + _NEAR_TOP
            self.filled[own] += slab.depth * (bears & ~at_top & touch[2])
            if not stair:
                self._hold(slab, own[bears & at_top & panel], under[bears & at_top & panel])
        if stair:
            return
        level = ~beneath & (bottom <= over + FOOT_GAP + slack - GAP)
        lowest = min((base.low for base in slab.bases), default=np.inf)
        # Beside the slab the two walls are as far apart as it is thick, and the gap is only in the drawing.
        self.feet[own[level]] = np.minimum(self.feet[own], np.minimum(under, lowest))[level]
        first, last = runs_within(level & touch[1:4].any(axis=0), line)
        for number, start, end in zip(
            line[first].tolist(),
            cells.starts[own[first]].tolist(),
            cells.ends[own[last]].tolist(),
            strict=True,
        ):
            cells.lines[number].seats.append(Seat(slab, start, end, cells.lines[number].thickness))
        self.held_foot[own] |= level & beside
        if not slab.bases:
            raised = level & beside & (over < top - GAP)
            self.floor[own[raised]] = np.maximum(self.floor[own], over)[raised]

    def _near_misses(self, slab: Slab, own: Ints, which: Ints, touch: Bools) -> Bools:
        """The cells of walls that a floor's free edge all but reaches. They are added to `touch`."""
        cells, missed = self.cells, np.zeros(len(own), bool)
        line = cells.owners[own]
        apart = np.bincount(which, touch.any(axis=0))[which] <= cells.counts[line] / 4
        chosen = np.flatnonzero(apart & ~touch.any(axis=0) & self.walling[line])
        if not slab.flat or slab.bases or not len(chosen):
            return missed
        beside = cells.touching(own[chosen], slab, NEAR_MISS)
        chosen, beside = chosen[beside.any(axis=0)], beside[:, beside.any(axis=0)]
        # An edge that has a wall or beam of its own is at a movement joint, or behind a facing.
        others = np.unique(line[~apart & (self.walling[line] | ~cells.is_panel[line])])
        others = others[cells.low[others] < slab.low - GAP]
        across = np.where(
            beside[0], cells.right[line[chosen]] - NEAR_MISS, cells.left[line[chosen]] + NEAR_MISS
        )
        edge = shapely.points(as_pairs(cells.points(line[chosen], cells.centres[own[chosen]], across)))
        free = ~shapely.dwithin(cells.plans[others][:, None], edge, FOOT_GAP).any(axis=0)
        touch[:, chosen[free]], missed[chosen[free]] = beside[:, free], True
        return missed

    def bridge_head_gaps(self, floors: list[Slab]) -> None:
        """Gives each floor a bearing on the walls and columns that stop a little under it."""
        cells, floors = self.cells, sorted((one for one in floors if not one.bases), key=lambda one: one.low)
        open_tops = {
            line: number
            for number, line in enumerate(cells.lines)
            if isinstance(line, Panel) and not line.slabs and line.high - line.low > 1.5
        }
        for panel, slab in near(list(open_tops), floors, LAYERS + GAP, -1.0, _HEAD_GAP + HAIR):
            between = any(one.low < slab.low - 0.02 and one.high > panel.high - GAP for one in panel.carries)
            own = cells.of(np.array([open_tops[panel]]))[0]
            touch, gaps = (
                cells.touching(own, slab, GAP),
                slab.under_at(as_pairs(cells.middles[own])) - cells.top[own],
            )
            bears = touch.any(axis=0) & (gaps > 0) & (gaps <= _HEAD_GAP + HAIR)
            if bears.mean() > 0.02 and not between and slab.holds:
                known = len(slab.bearings)
                self._add_bearings(slab, own, bears, touch, gaps, np.zeros_like(bears))
                if len(slab.bearings) > known:
                    panel.short_of_floor = True
                    panel.slabs.append(slab)
                    self._seat_across_gap(open_tops[panel], slab)

    def _seat_across_gap(self, number: int, slab: Slab) -> None:
        """Seats the walls that stand on a slab on the one that stops short of it beneath them."""
        lines, below = self.cells.lines, self.cells.lines[number]
        upper, lower, area, starts, ends = self.pairs
        for pair in np.flatnonzero((lower == number) & (area > 1e-4)).tolist():
            above, start, end = lines[upper[pair]], float(starts[pair]), float(ends[pair])
            width = float(area[pair]) / (end - start)
            stands = above not in below.carries and any(seat.support is slab for seat in above.seats)
            if stands and width >= min(above.thickness, below.thickness) / 4:
                above.seats.append(Seat(below, start, end, width))
                below.carries.append(above)

    def _add_bearings(
        self, slab: Slab, own: Ints, bears: Bools, touch: Bools, gaps: Floats, missed: Bools
    ) -> None:
        cells = self.cells
        first, last = runs_within(bears, cells.owners[own])
        # Over each stretch: the length that the slab does not wholly cover, and that it passes on each side;
        # the area of the gap at its head; and the length that the slab misses.
        lengths = (
            np.array([~touch[1:4].all(axis=0), touch[0], touch[4], gaps.clip(0), missed])
            * (cells.ends - cells.starts)[own]
        )
        sums = np.add.reduceat(lengths * bears, first, axis=1).tolist()
        columns = (
            cells.owners[own[first]].tolist(),
            cells.starts[own[first]].tolist(),
            cells.ends[own[last]].tolist(),
        )
        for number, start, end, bare, right, left, gap, short in zip(*columns, *sums, strict=True):
            line = cells.lines[number]
            if isinstance(line, Panel) and (line.duplicate or end - start < min(0.26, line.length / 2)):
                continue
            depth, quarter = line.thickness, (end - start) / 4 + 1e-9
            if bare:
                strip = line.axes.strip(start, end, -depth / 2, depth / 2)
                depth = slab.plan.intersection(strip).area / (end - start)
            slab.bearings.append(
                Bearing(
                    line=line,
                    start=start,
                    end=end,
                    depth=depth,
                    sides=(right > quarter, left > quarter),
                    gap=gap / (end - start),
                    missed=short > 2 * quarter,
                )
            )

    def _hold(self, slab: Slab, own: Ints, under: Floats) -> None:
        for number in set(self.cells.owners[own].tolist()):
            if isinstance(panel := self.cells.lines[number], Panel):
                panel.slabs.append(slab)
        self.covered[own] = True
        if slab.holds:
            self.held[own] = True
            self.soffit[own] = np.maximum(self.soffit[own], under)

    def rest_on_lines(self) -> None:
        cells = self.cells
        # A facing or a coat that is drawn storey by storey has a gap beside each floor, which it never meets.
        coats = [
            isinstance(one, Panel) and not one.seats and (one.facing or not one.mineral)
            for one in cells.lines
        ]
        self.feet -= _HEAD_GAP * np.array(coats)[cells.owners]
        upper, lower, start, end, width = self._candidates()
        own, pair = cells.of(upper)
        starts, ends = (edges[own].clip(start[pair], end[pair]) for edges in (cells.starts, cells.ends))
        inside = ends > starts + 1e-3
        own, pair, starts, ends = own[inside], pair[inside], starts[inside], ends[inside]
        middles = (starts + ends) / 2
        along = cells.stations(lower[pair], cells.points(upper[pair], middles, 0.0))[0]
        foot, top = cells.levels(lower[pair], along)
        bottom = cells.levels(upper[pair], middles)[0]
        seated = (foot < bottom - 0.02) & (top >= np.minimum(bottom, self.feet[own]) - FOOT_GAP)
        seated &= ~cells.is_panel[upper[pair]] | (top - bottom <= np.clip(bottom - foot, GAP, _OVERLAP))
        first, last = runs_within(seated, pair)
        seats = upper[pair[first]], lower[pair[first]], starts[first], ends[last]
        for above, below, *sizes in zip(*(c.tolist() for c in (*seats, width[pair[first]])), strict=True):
            cells.lines[above].seats.append(Seat(cells.lines[below], *sizes))
            cells.lines[below].carries.append(cells.lines[above])
        self._cover(*seats)

    def _candidates(self) -> tuple[Ints, Ints, Floats, Floats, Floats]:
        """Upper and lower lines, with the stretch of the upper that they share in plan, and its width."""
        cells, (upper, lower, area, start, end) = self.cells, self.pairs
        low, high = cells.low, cells.high
        possible = (area > 1e-4) & ~self.duplicates[lower]
        possible &= high[lower] >= np.minimum.reduceat(self.feet, cells.firsts)[upper] - FOOT_GAP
        possible &= low[lower] <= np.maximum.reduceat(cells.bottom, cells.firsts)[upper] - 0.02
        lintel = ~cells.is_panel[lower] & (low[lower] > low[upper] + 0.02)  # which the wall itself carries
        alongside = (high[lower] > high[upper] - 0.02) & (low[lower] >= low[upper] - 0.02)
        possible &= ~(cells.is_panel[upper] & (lintel | alongside))
        width = area / np.where(possible, end - start, 1.0)
        possible &= width >= np.minimum(cells.thickness[upper], cells.thickness[lower]) / 4
        return upper[possible], lower[possible], start[possible], end[possible], width[possible]

    def _cover(self, upper: Ints, lower: Ints, start: Floats, end: Floats) -> None:
        """Marks the cells that are under these seats."""
        cells = self.cells
        right, left = cells.right[upper], cells.left[upper]
        corners = cells.points(
            upper, np.array([start, end, end, start]), np.array([right, right, left, left])
        )
        along = cells.stations(lower, corners)[0]
        own, seat = cells.of(lower)
        first, last = along.min(axis=0)[seat], along.max(axis=0)[seat]
        under = np.minimum(cells.ends[own], last) - np.maximum(cells.starts[own], first) > 1e-3
        own, upper = own[under], upper[seat[under]]
        self.covered[own[cells.top[own] <= cells.high[upper] + GAP]] = True
        let_in = ~cells.is_panel[upper] & (cells.low[upper] < self.ceiling[own] - GAP)
        np.add.at(self.filled, own[let_in], (cells.high - cells.low)[upper[let_in]])

    def hand_over(self) -> None:
        arrays = (self.floor, self.ceiling, self.filled, self.held, self.held_foot, self.covered)
        for line, *own in zip(self.cells.lines, *map(self.cells.split, arrays), strict=True):
            if isinstance(line, Panel):
                line.floor, line.ceiling, line.filled, line.held, line.held_foot, line.covered = own
