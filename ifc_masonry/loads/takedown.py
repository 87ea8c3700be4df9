"""The gravity takedown: every load from where it arises to the ground."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from ifc_masonry.base.arrays import Floats
from ifc_masonry.base.messages import msg
from ifc_masonry.base.progress import Job, Progress
from ifc_masonry.base.status import Reason
from ifc_masonry.loads import parcels as part
from ifc_masonry.loads.applied import applied_loads, sample
from ifc_masonry.loads.beams import BeamFlow
from ifc_masonry.loads.decks import DeckFlow, Patch, through_topping
from ifc_masonry.loads.doubts import shadows
from ifc_masonry.loads.groundwork import Groundwork
from ifc_masonry.loads.intensities import Intensities
from ifc_masonry.loads.parcels import Delivery, Parcels, grand_total, joined
from ifc_masonry.loads.walls import PanelFlow
from ifc_masonry.members.carriers import Beam, Carrier, Deck, Duty, Line, Panel

_STAGE = msg("Taking loads down")
_SWEEPS = 12
"""Pieces that lean on each other pass load round more than once."""


@dataclass(eq=False, repr=False)
class Takedown:
    groundwork: Groundwork
    least_duty: Duty
    """The walls below this duty carry floors only where nothing else does."""
    panels: dict[Panel, PanelFlow] = field(default_factory=dict)
    decks: dict[Deck, DeckFlow] = field(default_factory=dict)
    beams: dict[Beam, BeamFlow] = field(default_factory=dict)
    beam_loads: dict[Beam, list[Parcels]] = field(default_factory=lambda: defaultdict(list))
    active: set[Line] = field(default_factory=set)
    """The walls that take what stands over them."""
    lost: dict[Carrier, Floats] = field(default_factory=dict)
    applied: Floats = field(init=False)
    grounded: Floats = field(init=False)
    _inbox: dict[Carrier, list[Parcels]] = field(default_factory=lambda: defaultdict(list))
    _doubts: dict[Carrier, frozenset[Reason]] = field(default_factory=dict)

    @property
    def intensities(self) -> Intensities:
        return self.groundwork.intensities

    def run(self) -> Job["Takedown"]:
        structure = self.intensities.structure
        self.applied, self.grounded = self.intensities.layout.zeros(2)
        self.applied += np.sum(list(self.groundwork.weights.values()), axis=0)
        yield from self._prepare()
        order = self.groundwork.order
        self._apply(order)
        for done, carrier in enumerate(order):
            if done % 100 == 0:
                yield Progress(_STAGE, done, len(order))
            self._pass_on(carrier, first=True)
        self._drain(order)
        lost = dict(self.lost)
        self._deliver(shadows(lost, structure, self.intensities.layout))
        self._drain(order)
        self.lost = lost
        return self

    def _prepare(self) -> Job[None]:
        structure, norm = self.intensities.structure, self.intensities.settings.load_norm
        self.active = {
            panel
            for panel in structure.panels
            if panel.duty >= self.least_duty
            or panel.facing
            or panel.description.get("role") == "self_supporting"
        }
        for deck in structure.decks:
            if not deck.grounded and not deck.bases:
                yield Progress(_STAGE, 0, 1)
                self.decks[deck] = self.groundwork.flow(deck, self.least_duty)
                self.active |= self.decks[deck].carried()
        # What carries a floor needs the wall beneath it, whatever that is marked as.
        for panel in sorted(structure.panels, key=lambda panel: -panel.low):
            if panel in self.active and panel.duty < self.least_duty:
                self.active.update(_walls_beneath(panel))
        self.beams = {beam: BeamFlow.of(beam, self.active, norm.bearing) for beam in structure.beams}
        parts, spreadings = self.intensities.layout.size, self.groundwork.spreadings
        self.panels = {panel: PanelFlow(spreadings[panel], self.active, parts) for panel in structure.panels}

    def _apply(self, carriers: list[Carrier]) -> None:
        self._doubts = dict(self.groundwork.doubts)
        pieces = defaultdict(list)
        for carrier in carriers:
            pieces[carrier.element].append(carrier)
        for carrier in carriers:
            found = applied_loads(carrier, pieces[carrier.element], self.intensities)
            self._doubts[carrier] = self._doubts.get(carrier, frozenset()) | found.doubts
            for column in carrier.columns if isinstance(carrier, Panel) else ():
                found.add(carrier, np.array([column.frame.anchor]), self.intensities.weight(column))
            for parcels in found.parcels:
                self._inbox[carrier].append(parcels)
                self.applied += parcels.loads.sum(axis=0)

    def _drain(self, order: list[Carrier]) -> None:
        for _ in range(_SWEEPS):
            if not any(self._inbox.values()):
                return
            for carrier in order:
                if self._inbox.get(carrier):
                    self._pass_on(carrier, first=False)
        for carrier, arrivals in self._inbox.items():
            for parcels in arrivals:
                self._lose(carrier, parcels.loads.sum(axis=0))
        self._inbox.clear()

    def _pass_on(self, carrier: Carrier, first: bool) -> None:
        arrivals = self._inbox.pop(carrier, [])
        weight = self.groundwork.weights[carrier] if first else None
        doubts = self._doubts[carrier].union(*(parcels.doubts for parcels in arrivals))
        if isinstance(carrier, Panel):
            flow = self.panels[carrier]
            flow.doubts |= doubts
            added, bending = flow.receive(arrivals, weight)
            if first and (carrier.description.forces or carrier.ribs):
                added[:, part.EXTRA] += _stated_excess(flow) * carrier.widths / carrier.length
            deliveries, lost = flow.pass_on(added, bending)
            self._deliver(deliveries)
            self._lose(carrier, lost)
        elif isinstance(carrier, Beam):
            self._pass_beam(carrier, arrivals, weight, doubts)
        elif isinstance(carrier, Deck):
            self._pass_deck(carrier, arrivals, weight, doubts)

    def _pass_beam(
        self, beam: Beam, arrivals: list[Parcels], weight: Floats | None, doubts: frozenset[Reason]
    ) -> None:
        if weight is not None:
            loads = beam.widths[:, None] * (weight / beam.length)
            arrivals = [*arrivals, Parcels(beam, beam.frame.points(beam.centres), loads, beam.widths)]
        self.beam_loads[beam] += arrivals
        for from_floor in (False, True):
            if own := [parcels for parcels in arrivals if parcels.from_floor == from_floor]:
                deliveries, lost = self.beams[beam].pass_on(joined(own), doubts)
                self._deliver(deliveries)
                self._lose(beam, lost)

    def _pass_deck(
        self, deck: Deck, arrivals: list[Parcels], weight: Floats | None, doubts: frozenset[Reason]
    ) -> None:
        flow = self.decks.get(deck)
        own: list[Patch] = []
        if weight is not None:
            grid = flow.routing.grid if flow else None
            points = grid.world if grid else sample(deck.plan)
            areas = grid.areas if grid else np.full(len(points), deck.plan.area / len(points))
            own, missing = self.groundwork.patches(deck, points)
            doubts |= missing
            imposed = sum((patch.load * areas[patch.cells].sum() for patch in own), weight * 0)
            self.applied += imposed
            if not flow:
                loads = np.outer(areas / areas.sum(), weight + imposed)
                arrivals = [*arrivals, Parcels(deck, points, loads, areas * 0)]
        if flow:
            deliveries, lost = flow.pass_on(weight, own, arrivals, doubts)
            self._deliver(deliveries)
            self._lose(deck, lost)
        elif deck.grounded:
            self._deliver((None, parcels) for parcels in arrivals)
        else:
            for parcels in arrivals:
                self._deliver(through_topping(deck, parcels.points, parcels.loads, doubts))

    def _deliver(self, deliveries: Iterable[Delivery]) -> None:
        for carrier, parcels in deliveries:
            if carrier is None:
                self.grounded += parcels.loads.sum(axis=0)
            else:
                self._inbox[carrier].append(parcels)

    def _lose(self, carrier: Carrier, load: Floats | None) -> None:
        if load is not None and load.any():
            self.lost[carrier] = self.lost.get(carrier, 0) + load


def _stated_excess(flow: PanelFlow) -> float:
    """A wall beneath gets no less than the force that is stated for the one on it."""
    own, *columns = (_greatest_basic(piece) for piece in (flow.panel, *flow.panel.columns))
    derived = grand_total(flow.force)
    return max(own - derived, 0.0) + sum(columns) if own or any(columns) else 0.0


def _greatest_basic(panel: Panel) -> float:
    """The greatest stated force of an element, at its lowest storey."""
    totals: dict[str, float] = defaultdict(float)
    for forces in panel.description.forces:
        totals[forces.name] += forces.axial * (not forces.special and panel.tier == 0)
    return max(totals.values(), default=0.0)


def _walls_beneath(panel: Panel) -> list[Panel]:
    walls = [(seat.carrier, seat.start) for seat in panel.seats if isinstance(seat.carrier, Panel)]
    return [wall for wall, along in walls if wall.duty > Duty.NEVER and panel.parallel_to(wall, along)]
