"""How a wall or column takes load at its top, round its openings into its piers, and out at its foot."""

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.axes import cosine
from ifc_masonry.loads.floors.beam_reactions import onto
from ifc_masonry.loads.parts import DESIGN, SPANNED
from ifc_masonry.loads.resultants import Resultants, Transfer, joined
from ifc_masonry.loads.walls.seating import Shares, seat_shares
from ifc_masonry.loads.walls.spreading import Spreading, levers
from ifc_masonry.model.status import Reason
from ifc_masonry.structure.pieces import Line, Panel, Seat, Slab

ABOVE, FROM_RIGHT, FROM_LEFT, OWN = range(4)
"""Where a panel's load comes from: the storeys above, this storey's floor on either side, or itself."""
_HALVES = np.array([[-0.5], [0.5]])


class LoadedPanel:
    """A panel in one takedown: the load that it has received, and how it hands that down."""

    def __init__(self, spreading: Spreading, active: set[Line], parts: int) -> None:
        self.spreading, self.panel, self.members = spreading, spreading.panel, spreading.members
        panel, members = self.panel, self.members
        self.force: Floats = np.zeros((len(panel.cells), parts))
        """The load in N, by cell and part."""
        self.effects: Floats = np.zeros((2, OWN + 1, len(panel.cells), DESIGN))
        """`stress`, and then the moment about the wall's axis in N·m, laid out alike."""
        self.stress: Floats = self.effects[0]
        """The force in N as sill walls have spread it, by origin, cell and design part."""
        self.turning: Floats = np.zeros((OWN + 1, DESIGN))
        """The moment in the wall's plane about its middle, in N·m, by origin and design part."""
        self.arrivals: list[Resultants] = []
        self.doubts: frozenset[Reason] = frozenset()
        self._whole = len(members) == 1 and not members[0].opening
        # Spandrels and corners hold a pier against turning in its plane; a lone shaft has only its section.
        self._turns = self._whole and not members[0].bonded and not spreading.is_wide(members[0])
        self._seats = seat_shares(panel, active)
        edges = panel.stations
        suspended = [
            share * (edges[cell + 1] - edges[cell])
            for seat, shares in self._seats
            if isinstance(seat.support, Slab) and not seat.support.on_soil
            for cell, share in shares.items()
        ]
        self.on_slab = sum(suspended) / panel.length
        """The share of its length that only a suspended slab carries."""

    @property
    def spanned(self) -> bool:
        """Whether more than a sliver of floor spans on to it, here or higher up."""
        return bool(sum(self.force[:, SPANNED].tolist()) > 0.15 * self.panel.length)

    def receive(self, arrivals: list[Resultants], weight: Floats | None) -> tuple[Floats, Floats | None]:
        """Returns the force and the moment that this adds to each cell."""
        if weight is None:
            added = np.zeros(self.force.shape)
        else:
            added = self.spreading.weights * weight
            self.stress[OWN] += added[:, :DESIGN]
        bending = np.zeros(self.stress.shape) if arrivals else None
        if bending is not None:
            self.arrivals += arrivals
            for from_floor in (False, True):
                if own := [resultants for resultants in arrivals if resultants.from_floor == from_floor]:
                    added += self._take(own, bending)
            self.effects[1] += bending
        self.force += added
        return added, bending

    def _take(self, arrivals: list[Resultants], bending: Floats) -> Floats:
        """The load by cell and part of resultants that are all from above, or all from this floor."""
        panel, cover, whole = self.panel, self.spreading.cover, joined(arrivals)
        along, across = panel.axes.stations(whole.points)
        shares = cover(along, whole.widths)
        design, origins = whole.loads[:, :DESIGN], slice(ABOVE, FROM_RIGHT)
        if whole.from_floor:
            sides = 0.5 + np.sign(across.round(5)) * _HALVES
            design, origins = sides[:, :, None] * design, slice(FROM_RIGHT, OWN)
        spread = (
            shares if whole.spread is None or not self._whole else cover(along, whole.widths + whole.spread)
        )
        self.stress[origins] += spread @ design
        bending[origins] += (shares * across) @ design
        start = 0
        for resultants in arrivals:
            own, start = slice(start, start + len(resultants.widths)), start + len(resultants.widths)
            if resultants.couples is not None:
                bending += shares[:, own] @ resultants.couples
            # A slab that runs along a wall keeps it from turning in its plane.
            if self._turns and not (panel.leg and isinstance(resultants.source, Slab)):
                self.turning[origins] += self._arms(along[own]) @ design[..., own, :]
        return shares @ whole.loads

    def _arms(self, along: Floats) -> Floats:
        start, end = self.panel.stations[0], self.panel.stations[-1]
        return along.clip(start, end) - (start + end) / 2 if self.panel.leg else along

    def pass_on(self, added: Floats, bending: Floats | None) -> tuple[list[Transfer], Floats | None]:
        """Returns the reactions, and the load that found no support. It may change `added`."""
        panel, spreading, foot = self.panel, self.spreading, added
        if not panel.seats and not any(panel.hangers):
            return [], added.sum(axis=0)
        transfers: list[Transfer] = []
        if spreading.levers is not None:
            carried = spreading.levers @ added
            foot = carried[:-2]
            for end, hanger in enumerate(panel.hangers):
                if hanger and (load := carried[end - 2]).any():
                    point = onto(hanger, [panel.axes.point(panel.stations[-end])], np.inf)
                    reaction = Resultants(panel, point, load[None], np.zeros(1), doubts=self.doubts)
                    if bending is not None and isinstance(hanger, Panel) and hanger.leg:
                        # A floor that bears off a spandrel's axis twists it, and so bends the pier.
                        turned = cosine(panel.axes.heading, hanger.axes.heading)
                        reaction.couples = turned * (spreading.levers[end - 2] @ bending)[:, None]
                    transfers.append((hanger, reaction))
        if not panel.seats:
            return transfers, None
        for member in self.members if len(foot) > 1 else ():
            foot[member.cells] = spreading.dispersed(member, foot)
        has_load = np.asarray(foot.any(axis=1)).tolist()
        standing = {cell for _, shares in self._seats for cell in shares}
        if any(load and cell not in standing for cell, load in enumerate(has_load)):
            foot = levers(panel, [cell in standing for cell in range(len(foot))], (False, False))[:-2] @ foot
            has_load = np.asarray(foot.any(axis=1)).tolist()
        couples = None if bending is None else self._couples(bending)
        for seat, shares in self._seats:
            if own := {cell: share for cell, share in shares.items() if has_load[cell]}:
                transfers.append((seat.support, self._reaction(seat, own, foot, couples)))
        return transfers, None

    def _reaction(self, seat: Seat, shares: Shares, foot: Floats, couples: Floats | None) -> Resultants:
        panel, edges, (below, start, end, _) = self.panel, self.panel.stations, seat
        cells, centrelines, sills = list(shares), self.spreading.centrelines, self.spreading.sills
        along = [(edges[cell] + edges[cell + 1]) / 2 for cell in cells] if panel.leg else [0.0]
        if panel.leg:
            along[0], along[-1] = min(max(along[0], start), end), min(max(along[-1], start), end)
        points = [panel.axes.point(at, centrelines[cell]) for at, cell in zip(along, cells, strict=True)]
        crossing = isinstance(below, Line) and panel.leg and not panel.parallel_to(below, along[0])
        placed = onto(below, points, np.inf) if crossing or max(shares.values()) < 0.999 else np.array(points)
        widths = np.full(len(cells), panel.thickness) if crossing else panel.widths[cells]
        loads, spread = foot.take(cells, 0), [sills[cell] for cell in cells]
        couples = couples.take(cells, 1) if couples is not None and isinstance(below, Panel) else None
        if min(shares.values()) < 1:
            column = np.array(list(shares.values()))[:, None]
            loads, couples = loads * column, None if couples is None else couples * column
        if couples is not None and isinstance(below, Panel):
            couples *= cosine(panel.axes.heading, below.axes.heading)
        spreads = np.array(spread) if any(spread) else None
        return Resultants(panel, placed, loads, widths, doubts=self.doubts, spread=spreads, couples=couples)

    def _couples(self, bending: Floats) -> Floats | None:
        """What is left at the foot of the moment at the top: all of it in a cantilever, none at a hinge."""
        left = [0.0] * len(self.panel.cells)
        for member in self.members:
            (foot, top), restraint, cells = member.levels, member.restraint, member.cells
            share = 1.0 if restraint.free_top else (foot - restraint.foot) / max(top - restraint.foot, 1e-6)
            left[cells] = [share] * (cells.stop - cells.start)
        if max(left) < 0.02 or self.panel.pilasters or not bending.any():
            return None
        return self.spreading.gathered(bending) * np.array(left, np.float64)[:, None]
