"""Snow that drifts against parapets, superstructures and the walls of a higher roof."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ifc_masonry.geometry.arrays import Bools, Floats, Points, as_pairs, as_points
from ifc_masonry.geometry.elevations import Stretch
from ifc_masonry.inputs.settings.load_norm import DriftFactors
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.intensities import Intensities
from ifc_masonry.structure.nearby import near
from ifc_masonry.structure.pieces import LAYERS, Panel, Slab
from ifc_masonry.text import terms
from ifc_masonry.text.messages import msg

_KERB = 0.5
"""A wall that starts no higher than this over a roof, in metres, rises from it."""
_LEDGE = 1.0
"""A slab that reaches less far than this behind a wall is its coping, and no roof."""


class Drift(NamedTuple):
    """The shape factor μ at a wall's face, and the length in metres over which it falls to 1."""

    peak: float
    length: float
    level: bool = False
    """It keeps its peak over all its length."""

    def at(self, distances: Floats) -> Floats:
        left = distances < self.length if self.level else np.maximum(1 - distances / self.length, 0.0)
        return np.asarray(1 + max(self.peak - 1, 0.0) * left)


class Fetch(NamedTuple):
    """A roof from which snow is blown: its length across the step in metres, and the share that moves."""

    length: float
    share: float


def parapet_drift(height: float, snow: float, norm: DriftFactors) -> Drift:
    """The drift at a parapet. `snow` is the load on the open roof, in Pa."""
    return Drift(min(norm.unit_weight * height / snow, norm.parapet_most), norm.length_heights * height)


def step_drift(
    height: float, snow: float, upper: Fetch, lower: Fetch, canopy: bool, norm: DriftFactors
) -> Drift:
    """The drift on the lower roof at a step."""
    height = min(height, norm.greatest_height)
    blown = 1 + (upper.share * upper.length + lower.share * lower.length) / height
    full = norm.unit_weight * height / snow
    most = float(np.interp(max(upper.length, lower.length), norm.step_lengths, norm.step_most))
    length = norm.length_heights * height
    if blown > full > 1:
        longer = (blown - 1 + 2 * lower.share) / (full - 1 + 2 * lower.share)
        length = min(length * longer, norm.longest_heights * height)
    return Drift(min(blown, full, norm.canopy_most if canopy else most), min(length, norm.longest))


def superstructure_drift(height: float, snow: float, diagonal: float, norm: DriftFactors) -> Drift:
    """The drift round a shaft or a stair head, whose plan has this diagonal."""
    most = norm.superstructure_most[int(np.searchsorted(norm.superstructure_diagonals, diagonal))]
    length = min(norm.length_heights * height, norm.superstructure_lengths * diagonal)
    return Drift(min(norm.unit_weight * height / snow, most), length, level=True)


class Drifts:
    """Finds the snow that lies on each roof beyond its even load."""

    def __init__(self, intensities: Intensities) -> None:
        self._intensities, self._structure = intensities, intensities.structure
        self._norm = intensities.settings.load_norm.drifts

    def on(self, slab: Slab, points: Points, sky: Bools, carried: Floats) -> tuple[Floats, Floats] | None:
        """The depth of the drifts at `points`, as a multiple of the load that is given with it.

        `carried` is the design load in Pa that each point has already: a terrace may have more than a roof.
        """
        if slab.description.get("snow_load") is not None or not sky.any():
            return None
        roof = self._intensities.roof_load(slab)
        snow = float(part.by_storey(roof)[:, part.TRACED_SNOW].sum())
        factors = np.ones(len(points))
        for wall in self._walls_by(slab) if snow else ():
            for cells, distances, drift in self._against(wall, slab, points, sky, snow):
                factors[cells] = np.maximum(factors[cells], drift.at(distances))
        if factors.max() <= 1:
            return None
        spare = np.maximum(carried - part.design_total(roof), 0.0)
        depths = np.maximum(factors - 1 - spare / roof[part.SNOW], 0.0)
        if not depths.any():
            return None
        borrowed = msg(
            "Snow drifts at steps and parapets are borrowed from {source}. "
            "A SnowLoad on a slab replaces them.",
            source=terms.clause(self._norm.source),
        )
        self._intensities.assumptions[borrowed] = None
        unit = self._intensities.unit(slab, "snow")
        return depths, unit * (roof[part.SNOW] / unit[part.SNOW])

    @cached_property
    def _walls(self) -> list[Panel]:
        return [panel for panel in self._structure.panels if panel.leg]

    @cached_property
    def _levels(self) -> Floats:
        return np.array([(wall.low, wall.high) for wall in self._walls]).reshape(-1, 2).T

    @cached_property
    def _plans(self) -> shapely.STRtree:
        return shapely.STRtree([wall.plan for wall in self._walls])

    @cached_property
    def _roofs(self) -> dict[Panel, list[Slab]]:
        """The slabs that touch each wall in plan, at its level or higher."""
        slabs = [one for one in self._structure.slabs if one.element.kind in ("slab", "roof")]
        found = defaultdict(list)
        for wall, slab in near(self._walls, [one for one in slabs if not one.bases], LAYERS, 0.0, np.inf):
            found[wall].append(slab)
        return found

    def _walls_by(self, slab: Slab) -> list[Panel]:
        """The walls that may rise from a slab, or beside it."""
        low, high = self._levels
        close = self._plans.query(slab.plan, "dwithin", self._norm.gap + LAYERS)
        rising = (low[close] < slab.high + _KERB) & (high[close] > slab.low + slab.depth + 0.05)
        return [self._walls[index] for index in np.sort(close[rising]).tolist()]

    def _against(
        self, wall: Panel, slab: Slab, points: Points, sky: Bools, snow: float
    ) -> Iterator[tuple[Bools, Floats, Drift]]:
        """The drifts on either side of a wall, each with its cells and their distances from the face."""
        along, across = wall.axes.stations(points)
        beside = sky & (along > wall.elevation.start) & (along < wall.elevation.end)
        for side, face in zip((-1, 1), wall.faces, strict=True):
            cells = beside & (side * (across - face) > 0)
            distances = side * (across[cells] - face)
            if not cells.any() or distances.min() > self._norm.gap:
                continue
            nearest = points[cells][distances < distances.min() + 0.05]
            levels, tops = slab.top_over(slab.under_at(as_pairs(nearest))), self._tops(wall, nearest)
            deepest = int((tops - levels).argmax())
            level, top = float(levels[deepest]), float(tops[deepest])
            if wall.low < level + _KERB and min(top, wall.high) > level + 0.05:
                for drift in self._drifts(wall, side, slab, (level, top), snow):
                    yield cells, distances, drift

    def _drifts(self, wall: Panel, side: int, slab: Slab, levels: Stretch, snow: float) -> Iterator[Drift]:
        """The drifts that may form where a wall rises between two `levels`, of which the deepest counts."""
        norm, roof, (level, top) = self._norm, _whole(slab), levels
        higher = [one for one in self._roofs[wall] if level + _KERB < one.high and one.low < top + _KERB]
        higher = [one for one in higher if one not in roof]
        behind = [_whole(one) for one in sorted(higher, key=lambda one: -one.high)[:3]]
        upper = next((own for own in behind if _reach(own, wall, -side)[0] > _LEDGE), [])
        height = max(top, upper[0].low + upper[0].depth if upper else top) - level
        if norm.unit_weight * height <= snow:
            return
        length, width = _reach(roof, wall, side)
        lower = Fetch(length, self._share(slab))
        if width < norm.narrow_below:
            share = norm.narrow_share * float(np.sqrt(width / norm.narrow_below))
            lower = Fetch(length, max(share, norm.least_share))
        if not upper:
            yield parapet_drift(height, snow, norm)
            if height > norm.parapet_as_step or length > norm.parapet_fetch:
                yield step_drift(height, snow, Fetch(0.0, 0.0), lower, False, norm)
            return
        depth, breadth = _reach(upper, wall, -side)
        depth += wall.faces[1] - wall.faces[0]
        diagonal = float(np.hypot(depth, breadth))
        surrounded = width > breadth + _LEDGE and _reach(roof, wall, -side)[0] > depth / 2
        if surrounded and diagonal <= norm.superstructure_diagonals[-1]:
            yield superstructure_drift(height, snow, diagonal, norm)
        else:
            yield step_drift(height, snow, Fetch(depth, self._share(upper[0])), lower, _is_canopy(roof), norm)

    def _share(self, roof: Slab) -> float:
        return self._norm.steep_share if np.arctan(roof.slope) > self._norm.steep_over else self._norm.share

    def _tops(self, wall: Panel, points: Points) -> Floats:
        """The level that a wall reaches opposite each point, with the walls that go on above it."""
        middle = wall.axes.point(wall.elevation.middle)
        found = self._plans.query(shapely.Point(middle.real, middle.imag), "dwithin", LAYERS).tolist()
        tops = np.full(len(points), wall.low)
        for other in sorted((self._walls[index] for index in found), key=lambda other: other.low):
            if other.high > wall.low and wall.parallel_to(other, wall.elevation.middle):
                own = np.array([cell[-1][1] for cell in other.cells])
                own = own[np.searchsorted(other.edges[1:-1], other.axes.stations(points)[0])]
                tops = np.where(other.low < tops + _KERB, np.maximum(tops, own), tops)
        return tops


def _whole(slab: Slab) -> list[Slab]:
    """A slab, and all the planks and pitches that make one roof with it."""
    found, seen = [slab], {slab}
    for one in found:
        for other in (*one.roof, *(other for other, _ in one.neighbours)):
            if other not in seen and other.element.kind != "stair":
                seen.add(other)
                found.append(other)
    return found


def _reach(roof: list[Slab], wall: Panel, side: int) -> tuple[float, float]:
    """How far a roof reaches from a wall's face on one side, and how wide it is along the wall."""
    along, across = wall.axes.stations(as_points(shapely.get_coordinates([one.plan for one in roof])))
    return max(float((side * (across - wall.faces[side > 0])).max()), 0.0), float(np.ptp(along))


def _is_canopy(roof: list[Slab]) -> bool:
    """Whether a roof has no walls of its own, but only the one that it abuts."""
    lines = {bearing.line for one in roof for bearing in one.bearings}
    return sum(isinstance(line, Panel) and bool(line.leg) for line in lines) < 2 or not roof[0].holds
