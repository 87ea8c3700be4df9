"""What a takedown needs that does not depend on which walls carry the floors."""

from collections import defaultdict

import numpy as np

from ifc_masonry.base.arrays import Points
from ifc_masonry.base.status import Reason
from ifc_masonry.loads.decks import Patch, patches
from ifc_masonry.loads.doubts import find_doubts
from ifc_masonry.loads.intensities import Intensities
from ifc_masonry.loads.spans import Router
from ifc_masonry.loads.spreading import Spreading
from ifc_masonry.members.carriers import Carrier, Deck, Line
from ifc_masonry.members.pieces import near


class Groundwork:
    def __init__(self, intensities: Intensities) -> None:
        self.intensities, structure = intensities, intensities.structure
        self.order = _in_order([*structure.decks, *structure.beams, *structure.panels])
        self.weights = {carrier: intensities.weight(carrier) for carrier in self.order}
        self.doubts = find_doubts(structure)
        spread = intensities.settings.load_norm.bearing.spread
        self.spreadings = {panel: Spreading(panel, own, spread) for panel, own in structure.members.items()}
        self.router = Router()
        self._above: dict[Deck, list[Deck]] = defaultdict(list)
        self._spaces: dict[Deck, list[Deck]] = defaultdict(list)
        self._patches: dict[Deck, tuple[list[Patch], frozenset[Reason]]] = {}
        for deck, other in near(structure.decks, structure.decks, 0.0, 0.0, np.inf):
            self._above[deck].append(other)
        for deck, space in near(structure.decks, structure.spaces, 0.0, 0.0, 0.5):
            if deck.low - 0.1 <= space.low <= deck.high + 0.5:
                self._spaces[deck].append(space)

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
