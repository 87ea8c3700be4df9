"""What a takedown needs that does not depend on which walls carry the floors."""

from collections import defaultdict
from functools import cached_property

import numpy as np

from ifc_masonry.base.arrays import Floats, Points
from ifc_masonry.base.messages import msg
from ifc_masonry.base.progress import Job, Progress
from ifc_masonry.base.status import Reason
from ifc_masonry.inputs.load_settings import LoadSettings
from ifc_masonry.loads.applied import sample
from ifc_masonry.loads.decks import DeckFlow, Patch, patches
from ifc_masonry.loads.doubts import find_doubts
from ifc_masonry.loads.intensities import Intensities
from ifc_masonry.loads.parcels import Layout
from ifc_masonry.loads.spans import Router
from ifc_masonry.loads.spreading import Spreading
from ifc_masonry.members.carriers import Carrier, Deck, Duty, Line, Panel
from ifc_masonry.members.pieces import near
from ifc_masonry.members.structure import Structure


class Groundwork:
    def __init__(self, structure: Structure, settings: LoadSettings) -> None:
        self.intensities = Intensities(structure, settings, Layout(len(structure.storeys)))
        self.order = _in_order([*structure.decks, *structure.beams, *structure.panels])
        self._router = Router()
        self._above: dict[Deck, list[Deck]] = defaultdict(list)
        self._spaces: dict[Deck, list[Deck]] = defaultdict(list)
        self._patches: dict[Deck, tuple[list[Patch], frozenset[Reason]]] = {}
        for deck, other in near(structure.decks, structure.decks, 0.0, 0.0, np.inf):
            self._above[deck].append(other)
        for deck, space in near(structure.decks, structure.spaces, 0.0, 0.0, 0.5):
            if deck.low - 0.1 <= space.low <= deck.high + 0.5:
                self._spaces[deck].append(space)

    def prepare_decks(self) -> Job[None]:
        """All that can be done before the members are known."""
        decks = self.intensities.structure.decks
        routings = {}
        for done, deck in enumerate(decks):
            if not deck.grounded and not deck.bases:
                yield Progress(msg("Finding how the floors span"), done, len(decks))
                routings[deck] = self.flow(deck, Duty.DOUBTFUL).routing
        for carrier in self.order:
            if isinstance(carrier, Deck):
                self.patches(
                    carrier, routings[carrier].grid.world if carrier in routings else sample(carrier.plan)
                )

    @cached_property
    def weights(self) -> dict[Carrier, Floats]:
        return {carrier: self.intensities.weight(carrier) for carrier in self.order}

    @cached_property
    def doubts(self) -> dict[Carrier, frozenset[Reason]]:
        return find_doubts(self.intensities.structure)

    @cached_property
    def spreadings(self) -> dict[Panel, Spreading]:
        structure, spread = self.intensities.structure, self.intensities.settings.load_norm.bearing.spread
        return {panel: Spreading(panel, own, spread) for panel, own in structure.members.items()}

    def flow(self, deck: Deck, least_duty: Duty) -> DeckFlow:
        given, factors = self.intensities.given(deck), self.intensities.settings.load_norm.bearing
        cast = given.get("kind") == "cast"
        routing = self._router.route(deck, given.get("span", "both" if cast else "short"), least_duty)
        return DeckFlow(deck, routing, factors, given.get("bearing_depth"), cast)

    def patches(self, deck: Deck, points: Points) -> tuple[list[Patch], frozenset[Reason]]:
        """`points` are the same in each takedown."""
        if deck not in self._patches:
            self._patches[deck] = patches(
                deck, points, self._above[deck], self._spaces[deck], self.intensities
            )
        return self._patches[deck]


def _in_order(carriers: list[Carrier]) -> list[Carrier]:
    """Each before those that it rests on; in a circle, the highest first."""
    beneath = {carrier: list(dict.fromkeys(_beneath(carrier))) for carrier in carriers}
    order: list[Carrier] = []
    seen: set[Carrier] = set()
    for root in sorted(carriers, key=lambda carrier: -carrier.low):
        stack = [] if root in seen else [(root, iter(beneath[root]))]
        seen.add(root)
        while stack:
            below = next((other for other in stack[-1][1] if other not in seen), None)
            if below is None:
                order.append(stack.pop()[0])
            else:
                seen.add(below)
                stack.append((below, iter(beneath[below])))
    return order[::-1]


def _beneath(carrier: Carrier) -> list[Carrier]:
    if isinstance(carrier, Line):
        return [other for other in (*(seat.carrier for seat in carrier.seats), *carrier.hangers) if other]
    if isinstance(carrier, Deck) and not carrier.grounded:
        return list(carrier.bases) or [
            *(b.line for b in carrier.supports),
            *(other for other, _ in carrier.hung_on),
        ]
    return []
