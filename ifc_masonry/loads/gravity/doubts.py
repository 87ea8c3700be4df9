"""Questions under whose other reading a wall has more load than the takedown can compute."""

import re
from collections import defaultdict

import numpy as np
import shapely

from ifc_masonry.geometry.arrays import Floats, as_points
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.parts import Layout
from ifc_masonry.loads.resultants import Resultants, Transfer
from ifc_masonry.model.building import CHECKED_KINDS, Element
from ifc_masonry.model.questions import Question, Reading, Topic
from ifc_masonry.model.status import Reason, Status, ask
from ifc_masonry.structure.nearby import near
from ifc_masonry.structure.pieces import CarriesFloor, Line, Panel, Piece, Slab
from ifc_masonry.structure.whole import Structure
from ifc_masonry.text.messages import msg

_PARAPET = 1.8
_NEARBY = 1.0

_AS_DRAWN = Reading(msg("the model is as built"))
_FORCES = "Masonry_Loads.AxialForce"

BARE = ask(
    Question(
        topic=Topic.MISSING_FLOOR,
        text=msg(
            "A bearing wall or column has nothing on it. "
            "Model its floor or roof, or state its role or its forces."
        ),
        readings=(
            Reading(msg("its floor or roof is not in the file")),
            Reading(msg("it carries only itself"), "self_supporting"),
        ),
        setting="Masonry_Member.Role",
    )
)
LOST = ask(
    Question(
        topic=Topic.LOAD_PATH,
        text=msg(
            "Load above it finds no path to the ground. Close the gaps in the model, or state the forces."
        ),
        readings=(Reading(msg("that load rests on it")), Reading(msg("that load rests on something else"))),
        setting=_FORCES,
    )
)
SOME_LOST = Question(
    topic=Topic.LOAD_PATH,
    text=msg(
        "Some load above them finds no path to the ground. Close the gaps in the model, or state the forces."
    ),
    readings=(Reading(msg("that load rests on it")), Reading(msg("that load rests on something else"))),
    setting=_FORCES,
)
FLOATING = ask(
    Question(
        topic=Topic.LOAD_PATH,
        text=msg("Nothing is beneath it. Model what it stands on, or state the forces."),
        readings=(Reading(msg("what it stands on is not in the file")), _AS_DRAWN),
        setting=_FORCES,
    )
)
OFF_AXIS = ask(
    Question(
        topic=Topic.LOAD_PATH,
        text=msg(
            "A bearing wall above is off its edge, on a floor that is not cast. "
            "Line them up, or state the forces."
        ),
        readings=(Reading(msg("the walls are meant to line up")), _AS_DRAWN),
        setting=_FORCES,
    )
)
_SHAPELESS = ask(
    Question(
        topic=Topic.WEIGHT,
        text=msg(
            "An element whose shape cannot be read may rest on it; the notes name it. "
            "Export that element with its shape, or state the forces."
        ),
        readings=(Reading(msg("that load rests on it")), Reading(msg("that load rests on something else"))),
        setting=_FORCES,
    )
)


def find_doubts(structure: Structure) -> dict[Piece, frozenset[Reason]]:
    """For each piece, the reasons to doubt the load that it passes down."""
    doubts: dict[Piece, frozenset[Reason]] = defaultdict(frozenset)
    for panel in structure.panels:
        if is_bare(panel) and not any(piece.description.forces for piece in (panel, *panel.columns)):
            doubts[panel] |= {BARE}
    for piece in [*structure.slabs, *structure.beams]:
        # An unreadable load, density or opening on something that is not itself checked.
        problems = (*piece.description.problems, *piece.element.problems)
        doubts[piece] |= {_about(piece.element, p) for p in problems if p.status == Status.INCOMPLETE}
    for panel in (panel for panel in structure.panels if panel.element.link):
        # A linked wall has no verdict to hold back, so a slip in its weight or forces goes to those beneath.
        slips = (p for p in panel.description.problems if re.search(r"\.Density$|_Loads", p.supply or ""))
        doubts[panel] |= {_about(panel.element, problem) for problem in slips}
    for element in structure.shapeless:
        for panel in structure.panels:
            if _may_carry(panel, element):
                doubts[panel] |= {_SHAPELESS}
    return doubts


def _name(element: Element) -> str:
    return f"{element.ifc_class} {element.name} ({element.global_id})"


def _about(element: Element, problem: Reason) -> Reason:
    return Reason(
        Status.INCOMPLETE, msg("It carries {name}: {problem}", name=_name(element), problem=problem.message)
    )


def is_bare(panel: Panel) -> bool:
    """Whether a panel looks load-bearing and yet has nothing on it."""
    description = panel.description
    if any(panel.covered) or panel.facing or panel.short_of_floor:
        return False
    if role := description.get("role"):
        return role == "load_bearing"
    stout = panel.carries_floor >= CarriesFloor.LIKELY and panel.flag is not False
    return stout and panel.high - panel.clear[0] > _PARAPET


def _may_carry(panel: Panel, element: Element) -> bool:
    """Whether a panel may be under a shapeless element, of which only the placement is known."""
    x, y, z = element.placement[:3, 3]
    if element.kind in ("slab", "roof"):
        return bool(panel.low < z + 0.5)
    if element.kind not in CHECKED_KINDS or panel.low > z - 0.5:
        return False
    ahead = np.array([x, y]) + element.placement[:2, 0] * (6.0 if element.kind == "wall" else 0.01)
    return bool(panel.plan.distance(shapely.LineString(np.array([(x, y), ahead]))) < 0.3)


def lost_load_transfers(lost: dict[Piece, Floats], structure: Structure, layout: Layout) -> list[Transfer]:
    """Each lost load, dropped as the LOST part on everything that it could be meant to rest on."""
    transfers: list[Transfer] = []
    targets: list[Piece] = [*structure.panels, *structure.slabs]
    beneath = defaultdict(list)
    for piece, other in near(list(lost), targets, _NEARBY, np.inf, -0.05):
        if other.low < piece.low - 0.05 and other.high < piece.high + _NEARBY:
            beneath[piece].append(other)
    for piece, others in beneath.items():
        load = layout.zeros(1)
        load[0, part.LOST] = sum(part.permanent_and_live(lost[piece]))
        # The nearest level under it passes the lost load on to those below.
        level, centre = max(min(other.high, piece.low) for other in others), piece.plan.centroid
        for other in others:
            if other.high >= level - 1.5:
                point = as_points(shapely.get_coordinates(shapely.shortest_line(other.plan, centre))[:1])
                width = other.length * 2 if isinstance(other, Line) else 0.0
                if not isinstance(other, Slab) or other.plan.intersects(piece.plan):
                    transfers.append((other, Resultants(piece, point, load, np.array([width]))))
    return transfers
