"""How any load moves within a panel: into its cells, round its openings and down its piers."""

from bisect import bisect_left
from functools import lru_cache

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.elevations import runs, solid_above
from ifc_masonry.members.piers import Member
from ifc_masonry.structure.pieces import Panel

_NANO = 1e9


class Spreading:
    """The shares by which one panel moves load among its cells, whatever the load is."""

    def __init__(self, panel: Panel, members: list[Member], spread: float) -> None:
        self.panel, self.members = panel, members
        self.spread = spread
        """The share of its height that a concentrated load spreads each way."""
        count = len(panel.cells)
        self.piers = [not members] * count
        self.centrelines = [0.0] * count
        """The offset of the line that each cell's load is counted about."""
        self.sills = [0.0] * count
        """The further length over which the sill wall spreads each cell's load."""
        for member in members:
            cells = member.cells.stop - member.cells.start
            self.piers[member.cells], self.centrelines[member.cells] = [True] * cells, [member.axis] * cells
            if member.opening:
                sill = min(2 * (member.opening[0] - panel.low), member.zone[1] - member.zone[0])
                self.sills[member.cells] = [sill] * cells
        self.levers: Floats | None = None
        """The matrix that `levers` gives, or None if every cell carries its own load."""
        if not panel.seats or not all(self.piers):
            standing = self.piers if panel.seats else [False] * count
            self.levers = levers(
                panel, standing, (panel.hangers[0] is not None, panel.hangers[1] is not None)
            )
        self._dispersals: dict[tuple[Member, float], Floats] = {}

    @property
    def weights(self) -> Floats:
        """Each cell's share of the panel's own weight, as a column."""
        panel = self.panel
        areas = panel.widths.tolist()
        if not panel.elevation.rectangular:
            areas = [
                width * solid_above(cell, panel.low) for width, cell in zip(areas, panel.cells, strict=True)
            ]
        whole = sum(areas)
        return np.array([area / whole for area in areas])[:, None]

    def cover(self, along: Floats, widths: Floats) -> Floats:
        """The share of each load in each cell, by cell and load. What passes an end is folded back."""
        edges = self.panel.stations
        if len(edges) == 2:
            return np.ones((1, len(along)))
        halves = (widths / 2).clip(1e-3, (edges[-1] - edges[0]) / 2)
        return _folded(edges, along.clip(edges[0], edges[-1]), halves, float(halves.max()))

    def gathered(self, by_cell: Floats) -> Floats:
        """The load in each pier cell. A hanging panel is checked under its load where that acts."""
        return by_cell if self.levers is None or not self.panel.seats else self.levers[:-2] @ by_cell

    def dispersed(self, member: Member, by_cell: Floats, least_height: float = 0.0) -> Floats:
        """The load in a member's cells, once it has dispersed over the member's height."""
        own = by_cell[..., member.cells, :]
        if not self.is_wide(member):
            even: Floats = self.panel.widths[member.cells, None] * (own.sum(-2, keepdims=True) / member.width)
            return even
        length = min(max(self._dispersal_length(member), self.spread * least_height), member.width / 2)
        if (member, length) not in self._dispersals:
            edges = self.panel.stations[member.cells.start : member.cells.stop + 1]
            sizes = tuple(round((edge - member.start) * _NANO) for edge in edges)
            self._dispersals[member, length] = _dispersal(sizes, min(round(length * _NANO), sizes[-1] // 2))
        return self._dispersals[member, length] @ own

    def _dispersal_length(self, member: Member) -> float:
        return max(self.spread * (member.levels[1] - member.levels[0]), 0.3)

    def is_wide(self, member: Member) -> bool:
        return (
            bool(self.panel.leg)
            and not member.pilasters
            and member.width > 2 * self._dispersal_length(member)
        )


@lru_cache(maxsize=256)
def _dispersal(edges: tuple[int, ...], length: int) -> Floats:
    """The dispersal matrix of a pier. Sizes are whole nanometres, so that like piers get equal loads."""
    stations = np.array(edges, np.float64)
    return _folded(stations.tolist(), (stations[:-1] + stations[1:]) / 2, length, length)


def _folded(edges: list[float], centres: Floats, halves: Floats | float, widest: float) -> Floats:
    """The shares, by cell and load, of loads spread evenly about their centres and mirrored at the ends."""
    start, end, count = edges[0], edges[-1], len(edges)
    head, tail = bisect_left(edges, start + widest), bisect_left(edges, end - widest)
    stations = [*edges, *[2 * start - at for at in edges[:head]], *[2 * end - at for at in edges[tail:]]]
    below: Floats = (np.subtract.outer(stations, centres - halves) * (0.5 / halves)).clip(0.0, 1.0)
    below[:head] -= below[count : count + head]
    below[tail:count] += 1.0 - below[count + head :]
    return below[1:count] - below[: count - 1]


def levers(panel: Panel, standing: list[bool], hung: tuple[bool, bool]) -> Floats:
    """Shares by carrying cell, then the two hangers, and by loaded cell. Gaps follow the lever rule."""
    count, edges = len(standing), panel.stations
    found = np.eye(count + 2, count)
    for a, b in runs([not stands for stands in standing]):
        if a == 0 and not hung[0]:
            onward = [1.0] * (b - a)
        elif b == count and not hung[1]:
            onward = [0.0] * (b - a)
        else:
            span = max(edges[b] - edges[a], 1e-9)
            onward = [((edges[cell] + edges[cell + 1]) / 2 - edges[a]) / span for cell in range(a, b)]
        found[a:b, a:b] = 0.0
        found[a - 1 if a else count, a:b] = [1 - share for share in onward]
        found[b if b < count else count + 1, a:b] = onward
    return found
