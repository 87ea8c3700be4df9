"""The whole building as a structure."""

from collections.abc import Mapping
from statistics import median
from typing import NamedTuple

import numpy as np
from shapely.errors import GEOSException

from ifc_masonry.base.messages import msg
from ifc_masonry.base.progress import Job, Progress
from ifc_masonry.base.status import Status
from ifc_masonry.inputs.load_settings import LoadSettings
from ifc_masonry.members import hangers, panels, pieces, stacking
from ifc_masonry.members.carriers import Beam, Carrier, Deck, Duty, Line, Panel
from ifc_masonry.members.cells import Cells
from ifc_masonry.members.columns import whole_column
from ifc_masonry.members.contacts import find_contacts
from ifc_masonry.members.ground import find_ground
from ifc_masonry.members.joints import join
from ifc_masonry.members.piers import Member
from ifc_masonry.members.ribs import attach_ribs
from ifc_masonry.model.building import Building, Element, Storey
from ifc_masonry.model.description import Description

Made = Mapping[Element, tuple[Description, list[Carrier]]]
"""Pieces that were made beforehand, and are in no structure yet."""


class Structure(NamedTuple):
    panels: list[Panel]
    beams: list[Beam]
    decks: list[Deck]
    spaces: list[Deck]
    members: dict[Panel, list[Member]]
    """Empty until `finding.adopt`."""
    shapeless: list[Element]
    """Those whose solid is missing or cannot be measured, so that their weight is missing too."""
    storeys: tuple[Storey, ...]
    """From the bottom up; never empty."""
    ground: float
    """The world Z of the ground beside the building."""
    entrance: float
    """The world Z of the ground floor."""

    def storey_at(self, foot: float, top: float) -> int:
        """The storey that something from `foot` to `top` stands in."""
        gaps = [abs(storey.level - foot) for storey in self.storeys if storey.level < (foot + top) / 2]
        return gaps.index(min(gaps)) if gaps else 0


def build_structure(
    building: Building, descriptions: Mapping[int, Description], settings: LoadSettings, made: Made
) -> Job[Structure]:
    found: list[Carrier] = []
    shapeless = []
    for done, element in enumerate(building.elements):
        if done % 50 == 0:
            yield Progress(msg("Measuring the elements"), done, len(building.elements))
        description, own = made.get(element, (None, []))
        if description is not descriptions[element.id]:
            own = pieces_of(element, descriptions[element.id], settings)
        found += own
        if not own and element.kind != "space" and all(p.status != Status.SKIPPED for p in element.problems):
            shapeless.append(element)
    spaces = [piece for piece in found if isinstance(piece, Deck) and piece.element.kind == "space"]
    decks = [piece for piece in found if isinstance(piece, Deck) and piece.element.kind != "space"]
    beams = [piece for piece in found if isinstance(piece, Beam)]
    stacking.stack_decks(decks)
    stacking.find_balconies(decks, [piece for piece in found if isinstance(piece, Line)])
    walls = panels.split([piece for piece in found if isinstance(piece, Panel)], decks)
    walls = attach_ribs(walls, settings.load_norm.bracing)
    zero = median([storey.level - storey.elevation for storey in building.storeys] or [0.0])
    entrance = _entrance(zero, walls)
    ground = entrance if settings.soil.level is None else zero + settings.soil.level
    _connect(walls, beams, decks, max(ground, entrance))
    storeys = tuple(sorted(building.storeys, key=lambda storey: storey.level)) or (Storey("", zero, 0.0),)
    return Structure(walls, beams, decks, spaces, {}, shapeless, storeys, ground, entrance)


def _entrance(zero: float, walls: list[Panel]) -> float:
    """The project's zero, unless the levels are absolute and the building is nowhere near it."""
    foot, top = (
        min((wall.low for wall in walls), default=zero),
        max((wall.high for wall in walls), default=zero),
    )
    basement_alone = top - foot < 4.5 and abs(top - zero) < 0.5
    return zero if foot - 1.0 <= zero <= top - 1.0 or basement_alone else foot


def _zoned(space: Element, settings: LoadSettings) -> bool:
    return bool(space.properties) or any(zone.space for zone in settings.floors.zones)


def pieces_of(element: Element, description: Description, settings: LoadSettings) -> list[Carrier]:
    if not element.solids or (element.kind == "space" and not _zoned(element, settings)):
        return []
    try:
        with np.errstate(divide="raise", invalid="raise"):
            if element.kind == "wall":
                return list(panels.whole_walls(element, description))
            if element.kind == "column":
                return list(whole_column(element, description))
            make = pieces.make_beam if element.kind == "beam" else pieces.make_deck
            return [piece] if (piece := make(element, description)) else []
    except (GEOSException, ArithmeticError, ValueError):
        # A degenerate solid. The element is reported as shapeless, and the run goes on.
        return []


def _connect(walls: list[Panel], beams: list[Beam], decks: list[Deck], ground: float) -> None:
    lines: list[Line] = [*walls, *beams]
    if lines:
        cells = Cells(lines)
        join(walls, cells)
        find_contacts(cells, decks)
    feet = [piece.low for piece in walls] or [piece.low for piece in [*beams, *decks]] or [ground]
    find_ground(lines, decks, max(ground, min(feet)))
    for panel in sorted(walls, key=lambda panel: panel.low):
        _doubt_unfounded(panel)
    hangers.hang_lines(lines)
    hangers.lean_on_decks(lines, decks)
    hangers.hang_decks(decks)
    hangers.brace_beams(beams, decks)


def _doubt_unfounded(panel: Panel) -> None:
    """A wall that only stands on a floor is more likely to be carried than to carry."""
    if not panel.leg or panel.description.load_bearing or panel.description.get("role") or not panel.seats:
        return
    firm: set[int] = set()
    for seat in panel.seats:
        below = seat.carrier
        suspended = isinstance(below, Deck) and not below.on_soil
        duty = below.duty if isinstance(below, Line) else Duty.NEVER if suspended else Duty.SURE
        if duty >= Duty.DOUBTFUL:
            firm.update(panel.within(seat.start, seat.end))
    if sum([panel.stations[cell + 1] - panel.stations[cell] for cell in firm]) < panel.length / 3:
        panel.duty = min(
            panel.duty, Duty.RESERVE if panel.description.load_bearing is False else Duty.DOUBTFUL
        )
