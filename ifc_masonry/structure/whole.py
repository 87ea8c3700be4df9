"""The whole building as a structure."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from statistics import median

import numpy as np
from shapely.errors import GEOSException

from ifc_masonry.inputs.settings.load_settings import LoadSettings
from ifc_masonry.model.building import Building, Element, Storey
from ifc_masonry.model.description import Description
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.progress import Job, Progress
from ifc_masonry.structure.attachments import Attachment, make_attachment
from ifc_masonry.structure.cells import Cells
from ifc_masonry.structure.connections import hangers, stacking
from ifc_masonry.structure.connections.attaching import attach
from ifc_masonry.structure.connections.bays import find_bays, voids
from ifc_masonry.structure.connections.beams_on_infill import judge_beams
from ifc_masonry.structure.connections.contacts import find_contacts
from ifc_masonry.structure.connections.floor_supports import judge_floor_supports
from ifc_masonry.structure.connections.ground import find_ground
from ifc_masonry.structure.connections.holds import fill_holds
from ifc_masonry.structure.connections.joints import join, stack
from ifc_masonry.structure.connections.near_misses import close_near_misses
from ifc_masonry.structure.measuring import panels, slabs_and_beams
from ifc_masonry.structure.measuring.columns import whole_column
from ifc_masonry.structure.measuring.pieced_walls import join_pieces
from ifc_masonry.structure.measuring.pilasters import attach_pilasters
from ifc_masonry.structure.measuring.uncut_openings import ask_about_uncut, cut_as_stated, find_uncut
from ifc_masonry.structure.pieces import Beam, Line, Panel, Piece, Slab
from ifc_masonry.text.messages import msg


@dataclass(frozen=True, eq=False, repr=False)
class Structure:
    """The pieces of a building, each knowing what it rests on and what holds it."""

    panels: list[Panel]
    beams: list[Beam]
    slabs: list[Slab]
    spaces: list[Slab]
    shapeless: list[Element]
    """The elements whose solid is missing or cannot be measured, so that their weight is missing too."""
    storeys: tuple[Storey, ...]
    """The storeys from the bottom up; never empty."""
    ground: float
    """The world Z of the ground beside the building."""
    entrance: float
    """The world Z of the ground floor."""
    attachments: list[Attachment]
    unmeasured: list[Element]
    """The attachments whose solid is missing or cannot be measured."""

    @cached_property
    def panels_of(self) -> dict[int, list[Panel]]:
        """The panels that each element is drawn as or in, by its id."""
        found = defaultdict(list)
        for panel in self.panels:
            for element in panel.elements:
                found[element.id].append(panel)
        return found

    def storey_at(self, foot: float, top: float) -> int:
        """The index of the storey that something from level `foot` to `top` stands in."""
        gaps = [abs(storey.level - foot) for storey in self.storeys if storey.level < (foot + top) / 2]
        return gaps.index(min(gaps)) if gaps else 0


def build_structure(
    building: Building, descriptions: Mapping[int, Description], settings: LoadSettings
) -> Job[Structure]:
    """Measures every element, cuts walls and columns into storeys, and finds what rests on what."""
    found: list[Piece] = []
    shapeless: list[Element] = []
    unmeasured: list[Element] = []
    for done, element in enumerate(building.elements):
        if done % 50 == 0:
            yield Progress(msg("Measuring the elements"), done, len(building.elements))
        own = _pieces_of(element, descriptions[element.id], settings)
        found += own
        if not own and element.kind != "space" and all(p.status != Status.SKIPPED for p in element.problems):
            (unmeasured if element.kind == "attachment" else shapeless).append(element)
    spaces = [piece for piece in found if isinstance(piece, Slab) and piece.element.kind == "space"]
    slabs = [piece for piece in found if isinstance(piece, Slab) and piece.element.kind != "space"]
    beams = [piece for piece in found if isinstance(piece, Beam)]
    stacking.stack_slabs(slabs)
    stacking.find_balconies(slabs, [piece for piece in found if isinstance(piece, Line)])
    wholes = [piece for piece in found if isinstance(piece, Panel)]
    uncut = find_uncut(wholes, building.apertures)
    walls = panels.split(join_pieces(list(cut_as_stated(wholes, uncut)), apart=uncut), slabs)
    walls = attach_pilasters(walls, settings.load_norm.bracing)
    ask_about_uncut(walls, uncut)
    zero = median([storey.level - storey.elevation for storey in building.storeys] or [0.0])
    entrance = _entrance(zero, walls)
    ground = entrance if settings.soil.level is None else zero + settings.soil.level
    _connect(walls, beams, slabs, max(ground, entrance))
    _restrain(walls, settings.load_norm.walls.cross_thickness)
    attachments = [piece for piece in found if isinstance(piece, Attachment)]
    attach(attachments, [*walls, *beams], slabs, max(ground, entrance))
    storeys = tuple(sorted(building.storeys, key=lambda storey: storey.level)) or (Storey("", zero, 0.0),)
    return Structure(
        panels=walls,
        beams=beams,
        slabs=slabs,
        spaces=spaces,
        shapeless=shapeless,
        storeys=storeys,
        ground=ground,
        entrance=entrance,
        attachments=attachments,
        unmeasured=unmeasured,
    )


def _entrance(zero: float, walls: list[Panel]) -> float:
    """The ground floor's level: the project's zero, unless the building is nowhere near that."""
    foot = min((wall.low for wall in walls), default=zero)
    top = max((wall.high for wall in walls), default=zero)
    basement_alone = top - foot < 4.5 and abs(top - zero) < 0.5
    return zero if foot - 1.0 <= zero <= top - 1.0 or basement_alone else foot


def _zoned(space: Element, settings: LoadSettings) -> bool:
    return bool(space.properties) or any(zone.space for zone in settings.floors.zones)


def _pieces_of(element: Element, description: Description, settings: LoadSettings) -> list[Piece]:
    if not element.solids or (element.kind == "space" and not _zoned(element, settings)):
        return []
    try:
        with np.errstate(divide="raise", invalid="raise"):
            if element.kind == "wall":
                return list(panels.whole_walls(element, description))
            if element.kind == "column":
                return list(whole_column(element, description))
            if element.kind == "attachment":
                return [one] if (one := make_attachment(element, description)) else []
            make = slabs_and_beams.make_beam if element.kind == "beam" else slabs_and_beams.make_slab
            return [piece] if (piece := make(element, description)) else []
    except (GEOSException, ArithmeticError, ValueError):
        # A degenerate solid. The element is reported as shapeless, and the run goes on.
        return []


def _connect(walls: list[Panel], beams: list[Beam], slabs: list[Slab], ground: float) -> None:
    lines: list[Line] = [*walls, *beams]
    if lines:
        cells = Cells(lines)
        join(walls, cells)
        find_contacts(cells, stack(cells), slabs)
    feet = [piece.low for piece in walls] or [piece.low for piece in [*beams, *slabs]] or [ground]
    find_ground(lines, slabs, max(ground, min(feet)))
    close_near_misses(slabs)
    judge_floor_supports(walls, slabs)
    hangers.hang_lines(lines)
    judge_beams(lines, slabs)
    hangers.lean_on_slabs(lines, slabs)
    hangers.hang_slabs(slabs)
    hangers.brace_beams(beams, slabs)


def _restrain(walls: list[Panel], least_cross_wall: float) -> None:
    """Finds the cross walls of each panel, and where they hold a top that no floor does."""
    for panel in walls:
        panel.void = voids(panel)
    for panel in walls:
        panel.bays = find_bays(panel, least_cross_wall) if panel.leg else []
    for panel in walls:
        fill_holds(panel)
        if not panel.seats and sum(hanger is not None for hanger in panel.hangers) == 1:
            message = msg("Nothing is beneath it and it hangs from one end; the norm has no method for that.")
            panel.reasons.append(Reason(Status.OUT_OF_SCOPE, message))
