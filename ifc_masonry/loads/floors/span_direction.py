"""Which way a floor spans: as it is stated, as its bearings are drawn, or as a question."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from ifc_masonry.geometry.arrays import as_pairs
from ifc_masonry.loads.floors.doubtful_supports import firm_levels
from ifc_masonry.loads.floors.supports import DRAWN
from ifc_masonry.loads.floors.tributaries import (
    LONGEST_SPAN,
    Span,
    Tributaries,
    TributaryFinder,
    spans_along_x,
)
from ifc_masonry.loads.readings import Readings
from ifc_masonry.model.questions import Question, Reading, Topic
from ifc_masonry.structure.pieces import CarriesFloor, Slab
from ifc_masonry.text.messages import msg

_USUAL_SPAN = 9.0
"""Planks longer than this, in metres, are so rare that a model would say so."""
_SIDE_LAP = 0.075
"""A plank's side may lie this far in a wall, which is too little to bear."""
_TRIFLE = 0.5
"""The area in m² that may span either way without a question."""
_SETTING = "Masonry_Floor.SpanDirection"

_OPEN = Question(
    topic=Topic.SPAN,
    text=msg("Which way do these floors span? They lie alike on the walls of both directions."),
    readings=(
        Reading(msg("each bay spans the short way"), "short"),
        Reading(msg("each bay spans the long way"), "long"),
    ),
    setting=_SETTING,
)


def read_span(
    slab: Slab, given: Mapping[str, Any], finder: TributaryFinder, readings: Readings
) -> Tributaries:
    """A slab's tributaries. `given` are its settings, of which `own_span` is not the whole project's."""
    stated = given.get("span", "both" if given.get("kind") == "cast" else None)
    find = partial(finder.find, slab, firm_levels(readings))
    usual = Span("short" if stated in (None, "drawn") else stated, LONGEST_SPAN if stated == "long" else 1e9)
    if ("own_span" in given and stated != "drawn") or not slab.flat:
        return find(usual)
    if way := _drawn_way(slab, finder):
        first, second, question = Span(way, LONGEST_SPAN), usual, _contradicted(usual.way)
        if stated == "drawn" or not (stated or _crosses_walls(slab)):
            return find(first)
    elif stated in (None, "drawn"):
        first, second, question = usual, Span("long", _USUAL_SPAN), _OPEN
    else:
        return find(usual)
    found = find(first)
    differs = _turned_area(found, first, second) > _TRIFLE
    return find(second) if differs and readings.second(question, slab.element) else found


def _contradicted(stated: str) -> Question:
    return Question(
        topic=Topic.SPAN,
        text=msg(
            "Which way do these floors span? They are drawn into the walls of one direction only, "
            'which is not what span = "{span}" would give.',
            span=stated,
        ),
        readings=(
            Reading(msg("they span as their bearings are drawn"), "drawn"),
            Reading(msg('they span as span = "{span}" gives', span=stated), stated),
        ),
        setting=_SETTING,
    )


def _drawn_way(slab: Slab, finder: TributaryFinder) -> str | None:
    """The slab's own axis, x or y, at both ends of which it lies in its supports, if it is only one."""
    grid, supports = finder.grid(slab), finder.supports(slab)
    starts, ends = as_pairs(grid.segments.starts), as_pairs(grid.segments.ends)
    depths = np.array([first.depth for first, _ in supports.ends])
    real = np.array([a is b and a.carries_floor >= CarriesFloor.UNLIKELY for a, b in supports.ends], bool)
    found = []
    for axis in (0, 1):
        lengths = np.abs(ends - starts)[:, 1 - axis]
        across = real & (np.abs(ends - starts)[:, axis] < 0.2 * lengths)
        stations = starts[across, axis]
        if not across.any() or np.ptp(stations) < 1.0:
            found.append(0.0)
            continue
        sides = (np.abs(stations - end) < 0.5 for end in (stations.min(), stations.max()))
        found.append(min(np.average(depths[across][side], weights=lengths[across][side]) for side in sides))
    least, most = sorted(found)
    return "xy"[found.index(most)] if least < DRAWN <= most or least < _SIDE_LAP <= most else None


def _crosses_walls(slab: Slab) -> bool:
    """Whether it passes over stout walls, and so may be one outline round bays of any kind."""
    return any(all(one.sides) and one.carries_floor >= CarriesFloor.LIKELY for one in slab.bearings)


def _turned_area(found: Tributaries, first: Span, second: Span) -> float:
    """The area in m² that has a span both ways, and takes another under the second."""
    turned = spans_along_x(found.bays, first) != spans_along_x(found.bays, second)
    either = (found.bays <= LONGEST_SPAN).all(axis=0) & found.spans
    return float(found.grid.areas[either & (turned | (second.way == "both"))].sum())
