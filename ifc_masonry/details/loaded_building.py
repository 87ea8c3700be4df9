"""The building with all its loads, and the look-ups that finding details needs."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, wraps
from typing import Concatenate, ParamSpec, TypeVar

from ifc_masonry.loads.compartments import Compartment
from ifc_masonry.loads.gravity.loaded_members import Gravity
from ifc_masonry.loads.horizontal.lateral import Horizontal
from ifc_masonry.members.piers import Member
from ifc_masonry.model.building import Building, Element
from ifc_masonry.model.description import Description, Descriptions, Values
from ifc_masonry.model.subject import Fact, Subject
from ifc_masonry.rules import Edition, values_of
from ifc_masonry.structure.pieces import Beam, Bearing, Panel, Piece, Slab
from ifc_masonry.text.messages import msg

P = ParamSpec("P")
T = TypeVar("T")


@dataclass(eq=False, repr=False)
class LoadedBuilding:
    """One run's model, loads and edition. In a re-check, `gravity` may hold outdated grades and bars."""

    model: Building
    descriptions: Descriptions
    gravity: Gravity
    horizontal: Horizontal
    edition: Edition
    _values: dict[object, tuple[Values, float | None]] = field(default_factory=dict)

    @cached_property
    def elements(self) -> dict[int, Element]:
        return {element.id: element for element in self.model.elements}

    def description(self, piece: Piece) -> Description:
        return self.descriptions[piece.element.id]

    def family(self, piece: Piece) -> str:
        return self.description(piece).leaf.family

    @cached_property
    def compartment_of(self) -> dict[Panel, Compartment]:
        return {panel: one for one in self.gravity.compartments for panel in one.panels}

    @cached_property
    def resting(self) -> dict[Piece, list[Beam]]:
        """The beams on each slab or beam."""
        found: dict[Piece, list[Beam]] = {}
        for beam in self.gravity.structure.beams:
            for below in dict.fromkeys(seat.support for seat in beam.seats):
                if below and not isinstance(below, Panel):
                    found.setdefault(below, []).append(beam)
        return found

    @cached_property
    def bearings(self) -> dict[Piece, list[tuple[Slab, Bearing]]]:
        """The bearings of the slabs that span, by the piece that each is on."""
        found: dict[Piece, list[tuple[Slab, Bearing]]] = defaultdict(list)
        for slab in self.gravity.takedown.slabs:
            for bearing in slab.bearings:
                found[bearing.line].append((slab, bearing))
        return found

    @cached_property
    def hung_on(self) -> dict[Piece | None, list[Panel]]:
        """The walls with an end that hangs on each piece."""
        found = defaultdict(list)
        for panel in self.gravity.structure.panels:
            for hanger in dict.fromkeys(panel.hangers):
                found[hanger].append(panel)
        return found

    def member_at(self, panel: Panel, station: float) -> Member | None:
        """The member that carries the wall at a station; None if the panel has no member."""
        members = self.gravity.members_of[panel]
        return next((m for m in members if station <= m.zone[1]), members[-1] if members else None)

    def value(
        self, name: str, values: Values, facts: Mapping[str, Fact], kind: str = "member"
    ) -> float | None:
        """What the rules give for one of their names; None where they cannot tell."""
        key = (name, id(values), *facts.items())
        if key not in self._values:
            edition, subject = self.edition.for_kind(kind), Subject(kind, msg("member"), values, facts)
            found = values_of(edition, [subject], name)[0] if name in edition.program.names else None
            # The values are kept so that their id is not used again.
            self._values[key] = values, found if isinstance(found, float) else None
        return self._values[key][1]


def remembered(
    function: Callable[Concatenate[LoadedBuilding, P], T],
) -> Callable[Concatenate[LoadedBuilding, P], T]:
    """Caches a function for as long as the takedown lasts. It may read families, but no grades or bars."""

    @wraps(function)
    def recall(building: LoadedBuilding, /, *args: P.args, **kwargs: P.kwargs) -> T:
        key = (function, args)
        if key not in building.gravity.worked_out:
            building.gravity.worked_out[key] = function(building, *args, **kwargs)
        found: T = building.gravity.worked_out[key]
        return found

    return recall
