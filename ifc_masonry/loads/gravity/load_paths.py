"""What a takedown needs that is the same under every reading of the model."""

from collections import defaultdict
from functools import cached_property
from typing import Any

import numpy as np

from ifc_masonry.geometry.arrays import Floats, Points
from ifc_masonry.inputs.settings.load_settings import LoadSettings
from ifc_masonry.loads.attached import AttachedLoads
from ifc_masonry.loads.combinations.factors import Cases, expand
from ifc_masonry.loads.compartments import Compartment, find_compartments
from ifc_masonry.loads.floors.drifts import Drifts
from ifc_masonry.loads.floors.slab_reactions import AreaLoad, LoadedSlab, area_loads
from ifc_masonry.loads.floors.span_direction import read_span
from ifc_masonry.loads.floors.tributaries import TributaryFinder
from ifc_masonry.loads.gravity.doubts import find_doubts
from ifc_masonry.loads.intensities import Intensities
from ifc_masonry.loads.parts import Layout
from ifc_masonry.loads.readings import Readings
from ifc_masonry.loads.walls.spreading import Spreading
from ifc_masonry.members.division import Members
from ifc_masonry.members.exposure import Outlook, find_exposure
from ifc_masonry.members.piers import Member
from ifc_masonry.members.schedule import Schedule, make_schedule
from ifc_masonry.model.status import Reason
from ifc_masonry.structure.nearby import near
from ifc_masonry.structure.pieces import Line, Panel, Piece, Slab
from ifc_masonry.structure.whole import Structure


class LoadPaths:
    """The pieces in order from the top down, with their weights, imposed loads and tributaries."""

    def __init__(self, structure: Structure, members: Members, settings: LoadSettings) -> None:
        self.intensities = Intensities(structure, settings, Layout(len(structure.storeys)))
        self.members = members
        self.worked_out: dict[object, Any] = {}
        """Whatever later stages derive from the structure alone, so that all readings share it."""
        self.order = _in_order([*structure.slabs, *structure.beams, *structure.panels])
        self._drifts = Drifts(self.intensities)
        self._finder = TributaryFinder()
        self._above: dict[Slab, list[Slab]] = defaultdict(list)
        self._spaces: dict[Slab, list[Slab]] = defaultdict(list)
        self._area_loads: dict[Slab, tuple[list[AreaLoad], frozenset[Reason]]] = {}
        for slab, other in near(structure.slabs, structure.slabs, 0.0, 0.0, np.inf):
            self._above[slab].append(other)
        for slab, space in near(structure.slabs, structure.spaces, 0.0, 0.0, 0.5):
            if slab.low - 0.1 <= space.low <= slab.high + 0.5:
                self._spaces[slab].append(space)

    @cached_property
    def weights(self) -> dict[Piece, Floats]:
        return {piece: self.intensities.weight(piece) for piece in self.order}

    @cached_property
    def attached(self) -> AttachedLoads:
        return AttachedLoads(self.intensities)

    @cached_property
    def doubts(self) -> dict[Piece, frozenset[Reason]]:
        return find_doubts(self.intensities.structure)

    @cached_property
    def spreadings(self) -> dict[Panel, Spreading]:
        spread = self.intensities.settings.load_norm.bearing.spread
        return {panel: Spreading(panel, own, spread) for panel, own in self.members.items()}

    @cached_property
    def compartments(self) -> list[Compartment]:
        return find_compartments(self.intensities.structure)

    @cached_property
    def outlooks(self) -> dict[Member, Outlook]:
        return find_exposure(self.intensities.structure, self.members)

    @cached_property
    def cases(self) -> Cases:
        return expand(self.intensities.settings.load_norm)

    @cached_property
    def schedule(self) -> Schedule:
        return make_schedule(self.intensities.structure, self.members)

    def floor_kind(self, panel: Panel) -> str | None:
        return self.intensities.kind(panel.slabs[0]) if panel.slabs else None

    def loaded_slab(self, slab: Slab, readings: Readings) -> LoadedSlab:
        given, factors = self.intensities.given(slab), self.intensities.settings.load_norm.bearing
        cast = given.get("kind") == "cast"
        tributaries = read_span(slab, given, self._finder, readings)
        return LoadedSlab(
            slab=slab,
            tributaries=tributaries,
            factors=factors,
            depth=given.get("bearing_depth"),
            continuous=cast,
        )

    def area_loads(self, slab: Slab, points: Points) -> tuple[list[AreaLoad], frozenset[Reason]]:
        """A slab's imposed loads, found once since `points` are the same in each takedown."""
        if slab not in self._area_loads:
            self._area_loads[slab] = area_loads(
                slab, points, self._above[slab], self._spaces[slab], self.intensities, self._drifts
            )
        return self._area_loads[slab]


def _in_order(pieces: list[Piece]) -> list[Piece]:
    """The pieces, each before those that it rests on; in a circle, the highest first."""
    beneath = {piece: list(dict.fromkeys(_beneath(piece))) for piece in pieces}
    order: list[Piece] = []
    seen: set[Piece] = set()
    for root in sorted(pieces, key=lambda piece: -piece.low):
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


def _beneath(piece: Piece) -> list[Piece]:
    if isinstance(piece, Line):
        return [other for other in (*(seat.support for seat in piece.seats), *piece.hangers) if other]
    if isinstance(piece, Slab) and not piece.grounded:
        supports = [bearing.line for bearing in piece.supports]
        return list(piece.bases) or [*supports, *(other for other, _ in piece.hung_on)]
    return []
