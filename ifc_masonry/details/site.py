"""The building as the finders of details see it."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from ifc_masonry.base.messages import msg
from ifc_masonry.loads.blocks import Block
from ifc_masonry.loads.combinations import Cases
from ifc_masonry.loads.gravity import Gravity
from ifc_masonry.members.carriers import Beam, Bearing, Carrier, Deck, Panel
from ifc_masonry.members.piers import Member
from ifc_masonry.model.building import Element
from ifc_masonry.model.description import Description, Values
from ifc_masonry.model.subject import Fact, Subject
from ifc_masonry.rules import Edition, values_of

P = ParamSpec("P")
T = TypeVar("T")


@dataclass(eq=False, repr=False)
class Site:
    """Lasts for one run. The pieces of `gravity` may be from an earlier one, with its grades and bars."""

    gravity: Gravity
    blocks: list[Block]
    cases: Cases
    edition: Edition
    elements: Mapping[int, Element]
    descriptions: Mapping[int, Description]
    memory: dict[object, Any]
    """Lasts as long as `gravity`."""
    _values: dict[object, tuple[Values, float | None]] = field(default_factory=dict)

    def description(self, piece: Carrier) -> Description:
        return self.descriptions[piece.element.id]

    def family(self, piece: Carrier) -> str:
        return self.description(piece).leaf.family

    @cached_property
    def block_of(self) -> dict[Panel, Block]:
        return {panel: block for block in self.blocks for panel in block.panels}

    @cached_property
    def resting(self) -> dict[Carrier, list[Beam]]:
        """The beams on each slab or beam."""
        found: dict[Carrier, list[Beam]] = {}
        for beam in self.gravity.structure.beams:
            for below in dict.fromkeys(seat.carrier for seat in beam.seats):
                if below and not isinstance(below, Panel):
                    found.setdefault(below, []).append(beam)
        return found

    @cached_property
    def bearings(self) -> dict[Carrier, list[tuple[Deck, Bearing]]]:
        """Of the decks that span, by what they rest on."""
        found: dict[Carrier, list[tuple[Deck, Bearing]]] = defaultdict(list)
        for deck in self.gravity.takedown.decks:
            for bearing in deck.bearings:
                found[bearing.line].append((deck, bearing))
        return found

    @cached_property
    def hung_on(self) -> dict[Carrier | None, list[Panel]]:
        """The walls with an end that hangs on each piece."""
        found = defaultdict(list)
        for panel in self.gravity.structure.panels:
            for hanger in dict.fromkeys(panel.hangers):
                found[hanger].append(panel)
        return found

    def member_at(self, panel: Panel, station: float) -> Member | None:
        """The nearest."""
        members = self.gravity.structure.members[panel]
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


def remembered(function: Callable[Concatenate[Site, P], T]) -> Callable[Concatenate[Site, P], T]:
    """For as long as the takedown lasts, so the function may read families, but no grades or bars."""

    @wraps(function)
    def recall(site: Site, /, *args: P.args, **kwargs: P.kwargs) -> T:
        key = (function, args)
        if key not in site.memory:
            site.memory[key] = function(site, *args, **kwargs)
        found: T = site.memory[key]
        return found

    return recall
