"""Panels that stand side by side, one on another, or inside each other."""

from typing import NamedTuple

import numpy as np
import shapely

from ifc_masonry.geometry.arrays import Floats, Ints
from ifc_masonry.geometry.elevations import is_solid
from ifc_masonry.inputs.accounts import LEAF_THICKNESS
from ifc_masonry.inputs.layers import THINNEST_LEAF
from ifc_masonry.model.questions import Question, Reading, Topic
from ifc_masonry.model.status import ask
from ifc_masonry.structure.cells import Cells
from ifc_masonry.structure.nearby import perhaps_near
from ifc_masonry.structure.pieces import FOOT_GAP, GAP, HAIR, LAYERS, CarriesFloor, Joint, Panel
from ifc_masonry.text.messages import msg

_INSIDE = ask(
    Question(
        topic=Topic.MAKE_UP,
        text=msg("It is drawn inside another wall, which is given all the load. Is it a copy?"),
        readings=(
            Reading(msg("it is a copy, and needs no check"), "true"),
            Reading(msg("it is the wall that is built, and the other must be removed from the model")),
        ),
        setting="Masonry_Member.Skip",
    )
)
_AROUND = ask(
    Question(
        topic=Topic.MAKE_UP,
        text=msg("A wall of another material is drawn inside it. How thick is the bearing leaf?"),
        readings=(
            Reading(msg("that wall is one of its layers")),
            Reading(msg("the bearing leaf is as thick as it is drawn")),
        ),
        setting=LEAF_THICKNESS,
    )
)


class Stacks(NamedTuple):
    """The walls, columns and beams that stand one over another."""

    pairs: tuple[Ints, Ints, Floats, Floats, Floats]
    """The upper and the lower line, the plan area that they share, and its start and end along the upper."""
    heads: Floats
    """The level up to which each cell bears floors."""


def stack(cells: Cells) -> Stacks:
    """Joins walls that are drawn one on another, so that each bears floors up to where the next begins to."""
    upper, lower = perhaps_near(cells.lines, cells.lines, 0.0, 1.0, -0.01)
    area, start, end = cells.common(upper, cells.plans[upper], cells.plans[lower])
    joined = cells.is_panel[upper] & cells.is_panel[lower] & (area > shapely.area(cells.plans[lower]) / 2)
    joined &= np.abs(cells.low[upper] - cells.high[lower]) < GAP
    goes_on = np.isin(cells.owners, lower[joined])
    return Stacks((upper, lower, area, start, end), cells.top + goes_on * (FOOT_GAP - GAP + 1e-3))


def join(panels: list[Panel], cells: Cells) -> None:
    """Records the joints between panels that touch. The panels must be the first lines of `cells`."""
    first, second = perhaps_near(panels, panels, LAYERS, -0.1, -0.1)
    hulls = np.array([panel.hull for panel in panels], object)
    grown = shapely.buffer(hulls, GAP, join_style="mitre")
    areas, starts, ends = cells.common(first, grown[first], hulls[second])
    for a, b, start, end in zip(
        *(c[areas >= 1e-4].tolist() for c in (first, second, starts, ends)), strict=True
    ):
        panel, other = panels[a], panels[b]
        parallel = bool(panel.leg and other.leg) and panel.parallel_to(other, (start + end) / 2)
        if parallel and end - start > panel.thickness + 2 * GAP:
            _report_duplicate(panel, other)
        else:
            panel.joints.append(Joint(other, start, end, parallel))


def _report_duplicate(panel: Panel, other: Panel) -> None:
    """Asks about a wall that is drawn inside another, since each would take half the load and both pass."""
    if other.duplicate or not other.mineral or not panel.plan.intersects(other.plan):
        return
    height = min(panel.high, other.high) - max(panel.low, other.low)
    shared = panel.plan.intersection(other.plan).area * height
    if (
        other.element.link
        and not panel.element.link
        and shared > 0.6 * other.plan.area * (other.high - other.low)
    ):
        return  # of two copies, the linked one gives way
    if shared > 0.6 * panel.plan.area * (panel.high - panel.low):
        # An infill drawn in the other wall's opening shares its outline but not its solid.
        along = other.axes.stations(panel.axes.points(panel.centres))[0]
        level = (panel.low + panel.high) / 2
        if sum(is_solid(other.elevation.at(at), level) for at in along.tolist()) > len(along) / 2:
            if panel.mineral:
                panel.duplicate, panel.carries_floor = True, CarriesFloor.NEVER
                panel.reasons.append(_INSIDE)
            if _may_be_layer(panel, other) and _AROUND not in other.reasons:
                other.reasons.append(_AROUND)


def _may_be_layer(inner: Panel, outer: Panel) -> bool:
    """Whether a wall of a lighter material takes the place of much of another's leaf, for all we are told."""
    if inner.description.get("skip") or outer.description.get("leaf_thickness"):
        return False
    lighter = inner.description.leaf.density < 0.9 * outer.description.leaf.density
    wide = inner.thickness >= THINNEST_LEAF - HAIR and inner.elevation.area > outer.elevation.area / 2
    return wide and (lighter or not inner.mineral)
