"""The gravity takedown: every load from where it arises to the ground."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ifc_masonry.geometry.arrays import Floats, Points
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.applied import applied_loads, sample
from ifc_masonry.loads.floors.beam_reactions import LoadedBeam
from ifc_masonry.loads.floors.doubtful_supports import firm_levels, raise_supports
from ifc_masonry.loads.floors.slab_reactions import AreaLoad, LoadedSlab, through_topping
from ifc_masonry.loads.gravity.doubts import lost_load_transfers
from ifc_masonry.loads.gravity.load_paths import LoadPaths
from ifc_masonry.loads.gravity.stated_reactions import beam_excess, panel_excess
from ifc_masonry.loads.intensities import Intensities
from ifc_masonry.loads.parts import grand_total
from ifc_masonry.loads.readings import Readings
from ifc_masonry.loads.resultants import Resultants, Transfer, joined
from ifc_masonry.loads.walls.facing_weight import standing_leaves
from ifc_masonry.loads.walls.wall_reactions import LoadedPanel
from ifc_masonry.model.status import Reason
from ifc_masonry.progress import Job, Progress
from ifc_masonry.structure.pieces import Beam, CarriesFloor, Line, Panel, Piece, Slab
from ifc_masonry.text.messages import msg

_STAGE = msg("Taking loads down")
_SWEEPS = 12
"""The most passes over the pieces, since those that lean on each other hand load round again."""


@dataclass(eq=False, repr=False)
class Takedown:
    """One passage of all load from the top down. `applied`, `grounded` and `lost` are by part."""

    paths: LoadPaths
    readings: Readings
    panels: dict[Panel, LoadedPanel] = field(default_factory=dict)
    slabs: dict[Slab, LoadedSlab] = field(default_factory=dict)
    beams: dict[Beam, LoadedBeam] = field(default_factory=dict)
    beam_loads: dict[Beam, list[Resultants]] = field(default_factory=lambda: defaultdict(list))
    active: set[Line] = field(default_factory=set)
    """The walls that take what stands over them."""
    lost: dict[Piece, Floats] = field(default_factory=dict)
    applied: Floats = field(init=False)
    grounded: Floats = field(init=False)
    _pending: dict[Piece, list[Resultants]] = field(default_factory=lambda: defaultdict(list))
    _doubts: dict[Piece, frozenset[Reason]] = field(default_factory=dict)

    @property
    def intensities(self) -> Intensities:
        return self.paths.intensities

    @cached_property
    def _any_reaction(self) -> bool:
        descriptions = (piece.description for panel in self.panels for piece in (panel, *panel.columns))
        return any("reaction" in one.values for one in (*descriptions, *(b.description for b in self.beams)))

    def run(self) -> Job["Takedown"]:
        structure = self.intensities.structure
        self.applied, self.grounded = self.intensities.layout.zeros(2)
        self.applied += np.sum(list(self.paths.weights.values()), axis=0)
        yield from self._prepare()
        order = self.paths.order
        self._apply(order)
        for done, piece in enumerate(order):
            if done % 100 == 0:
                yield Progress(_STAGE, done, len(order))
            self._pass_on(piece, first=True)
        self._pass_on_pending(order)
        lost = dict(self.lost)
        self._deliver(lost_load_transfers(lost, structure, self.intensities.layout))
        self._pass_on_pending(order)
        self.lost = lost
        raise_supports(self.slabs, {p for p, own in self.panels.items() if own.spanned}, self.readings)
        return self

    def _prepare(self) -> Job[None]:
        structure, norm = self.intensities.structure, self.intensities.settings.load_norm
        firm = firm_levels(self.readings)
        self.active = {
            panel
            for panel in structure.panels
            if panel.carries_floor in firm
            or panel.facing
            or panel.description.get("role") == "self_supporting"
        }
        for done, slab in enumerate(structure.slabs):
            if not slab.grounded and not slab.bases:
                yield Progress(msg("Finding how the floors span"), done, len(structure.slabs))
                self.slabs[slab] = self.paths.loaded_slab(slab, self.readings)
                self.active |= self.slabs[slab].carried()
        # What carries a floor needs the wall beneath it, whatever that is marked as.
        for panel in sorted(structure.panels, key=lambda panel: -panel.low):
            if panel in self.active and panel.carries_floor not in firm:
                self.active.update(_walls_beneath(panel))
        self.beams = {beam: LoadedBeam.of(beam, self.active, norm.bearing) for beam in structure.beams}
        parts, spreadings = self.intensities.layout.size, self.paths.spreadings
        self.panels = {
            panel: LoadedPanel(spreadings[panel], self.active, parts) for panel in structure.panels
        }

    def _apply(self, pieces: list[Piece]) -> None:
        self._doubts = dict(self.paths.doubts)
        by_element = defaultdict(list)
        for piece in pieces:
            by_element[piece.element].append(piece)
        for piece in pieces:
            found = applied_loads(piece, by_element[piece.element], self.intensities)
            self._doubts[piece] = self._doubts.get(piece, frozenset()) | found.doubts
            for column in piece.columns if isinstance(piece, Panel) else ():
                found.add(piece, np.array([column.axes.anchor]), self.intensities.weight(column))
            for resultants in (*found.resultants, *self.paths.attached.on(piece, self.readings)):
                self._pending[piece].append(resultants)
                self.applied += resultants.loads.sum(axis=0)

    def _pass_on_pending(self, order: list[Piece]) -> None:
        for _ in range(_SWEEPS):
            if not any(self._pending.values()):
                return
            for piece in order:
                if self._pending.get(piece):
                    self._pass_on(piece, first=False)
        for piece, arrivals in self._pending.items():
            for resultants in arrivals:
                self._lose(piece, resultants.loads.sum(axis=0))
        self._pending.clear()

    def _pass_on(self, piece: Piece, first: bool) -> None:
        arrivals = self._pending.pop(piece, [])
        weight = self.paths.weights[piece] if first else None
        doubts = self._doubts[piece].union(*(resultants.doubts for resultants in arrivals))
        if isinstance(piece, Panel):
            loaded = self.panels[piece]
            loaded.doubts |= doubts
            if weight is not None and (leaves := standing_leaves(piece, self.readings)):
                whole, weight = weight, self.intensities.weight(piece, without=leaves)
                self.grounded += whole - weight
            added, bending = loaded.receive(arrivals, weight)
            if first and self._any_reaction:
                stated = panel_excess(loaded, self.beams, self.intensities.settings.load_norm.bearing)
                more, moment = loaded.receive(stated, None)
                if moment is not None:
                    added, bending = added + more, moment if bending is None else bending + moment
            if first and (piece.description.forces or piece.pilasters):
                added[:, part.EXTRA] += _stated_excess(loaded) * piece.widths / piece.length
            transfers, lost = loaded.pass_on(added, bending)
            self._deliver(transfers)
            self._lose(piece, lost)
        elif isinstance(piece, Beam):
            self._pass_beam(piece, arrivals, weight, doubts)
        elif isinstance(piece, Slab):
            self._pass_slab(piece, arrivals, weight, doubts)

    def _pass_beam(
        self, beam: Beam, arrivals: list[Resultants], weight: Floats | None, doubts: frozenset[Reason]
    ) -> None:
        if weight is not None:
            loads = beam.widths[:, None] * (weight / beam.length)
            arrivals = [*arrivals, Resultants(beam, beam.axes.points(beam.centres), loads, beam.widths)]
        self.beam_loads[beam] += arrivals
        reactions: list[Transfer] = []
        for from_floor in (False, True):
            if own := [resultants for resultants in arrivals if resultants.from_floor == from_floor]:
                transfers, lost = self.beams[beam].pass_on(joined(own), doubts)
                reactions += transfers
                self._lose(beam, lost)
        if weight is not None:
            reactions += beam_excess(self.beams[beam], reactions)
        self._deliver(reactions)

    def _pass_slab(
        self, slab: Slab, arrivals: list[Resultants], weight: Floats | None, doubts: frozenset[Reason]
    ) -> None:
        loaded = self.slabs.get(slab)
        own: list[AreaLoad] = []
        if weight is not None:
            grid = loaded.tributaries.grid if loaded else None
            points = grid.world if grid else sample(slab.plan)
            areas = grid.areas if grid else np.full(len(points), slab.plan.area / len(points))
            own, missing = self.paths.area_loads(slab, points)
            doubts |= missing
            imposed = sum((area_load.load * (areas @ area_load.cells) for area_load in own), weight * 0)
            self.applied += imposed
            if self.paths.attached.has_finishes(slab):
                drawn = self._drawn_finishes(slab, points, own)
                arrivals, doubts = [*arrivals, *drawn], doubts.union(*(one.doubts for one in drawn))
            if not loaded:
                loads = np.outer(areas / areas.sum(), weight + imposed)
                arrivals = [*arrivals, Resultants(slab, points, loads, areas * 0)]
        if loaded:
            transfers, lost = loaded.pass_on(weight, own, arrivals, doubts)
            self._deliver(transfers)
            self._lose(slab, lost)
        elif slab.grounded:
            self._deliver((None, resultants) for resultants in arrivals)
        else:
            for resultants in arrivals:
                self._deliver(through_topping(slab, resultants.points, resultants.loads, doubts))

    def _drawn_finishes(self, slab: Slab, points: Points, own: list[AreaLoad]) -> list[Resultants]:
        """What a slab's screeds and ceilings weigh beyond the finishes that its cells at `points` have."""
        stated = sum((one.cells * one.load[part.BARE_WEIGHT] for one in own), np.zeros(len(points)))
        grid = self.slabs[slab].tributaries.grid if slab in self.slabs else None

        def stated_at(at: Points) -> Floats:
            return stated[grid.cells_at(grid.axes.relative(at))] if grid else np.full(len(at), stated.min())

        found = list(self.paths.attached.beyond_finishes(slab, stated_at, self.readings))
        for resultants in found:
            self.applied += resultants.loads.sum(axis=0)
        return found

    def _deliver(self, transfers: Iterable[Transfer]) -> None:
        for piece, resultants in transfers:
            if piece is None:
                self.grounded += resultants.loads.sum(axis=0)
            else:
                self._pending[piece].append(resultants)

    def _lose(self, piece: Piece, load: Floats | None) -> None:
        if load is not None and load.any():
            self.lost[piece] = self.lost.get(piece, 0) + load


def _stated_excess(loaded: LoadedPanel) -> float:
    """The force to add so that the wall beneath gets no less than is stated for this panel."""
    own, *columns = (_greatest_basic(piece) for piece in (loaded.panel, *loaded.panel.columns))
    derived = grand_total(loaded.force)
    return max(own - derived, 0.0) + sum(columns) if own or any(columns) else 0.0


def _greatest_basic(panel: Panel) -> float:
    """The greatest stated force of an element, at its lowest storey."""
    # A table may give one combination at several sections of the same pier.
    by_pier: dict[tuple[str, int | None], float] = {}
    for forces in panel.description.forces:
        key, axial = (forces.name, forces.member), forces.axial * (not forces.special and panel.tier == 0)
        by_pier[key] = max(by_pier.get(key, axial), axial)
    totals: dict[str, float] = defaultdict(float)
    for (name, _), axial in by_pier.items():
        totals[name] += axial
    return max(totals.values(), default=0.0)


def _walls_beneath(panel: Panel) -> list[Panel]:
    walls = [(seat.support, seat.start) for seat in panel.seats if isinstance(seat.support, Panel)]
    return [
        wall
        for wall, along in walls
        if wall.carries_floor > CarriesFloor.NEVER and panel.parallel_to(wall, along)
    ]
