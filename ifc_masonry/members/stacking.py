"""Decks on decks, decks that meet edge on, and balconies."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from ifc_masonry.base.arrays import Floats
from ifc_masonry.members.carriers import FOOT_GAP, GAP, HAIR, LAYERS, Deck, Line
from ifc_masonry.members.pieces import near


def stack_decks(decks: list[Deck]) -> None:
    """Find the screeds and coverings, and the decks that meet edge on."""
    pairs = near(decks, decks, 2 * GAP, FOOT_GAP, FOOT_GAP)
    covered: dict[Deck, float] = dict.fromkeys(decks, 0.0)
    for deck, base in pairs:
        common = deck.plan.intersection(base.plan)
        if common.area < 0.05 * deck.plan.area or deck.element.kind == "stair":
            continue
        point = shapely.get_coordinates(common.representative_point())
        rise = float(deck.under_at(point)[0] - base.under_at(point)[0])
        later = (round(base.plan.area, 3), base.element.id) > (round(deck.plan.area, 3), deck.element.id)
        if (rise > 0.01 or (rise > -0.01 and later)) and rise <= base.depth + FOOT_GAP:
            deck.bases.append(base)
            covered[deck] += common.area
    for deck in decks:
        if covered[deck] < 0.7 * deck.plan.area:
            deck.bases.clear()
    beside: dict[Deck, list[Deck]] = defaultdict(list)
    for deck, other in pairs:
        if not deck.bases and not other.bases:
            beside[deck].append(other)
    for deck, others in beside.items():
        seams = zip(others, _seams(deck, others), strict=True)
        deck.neighbours = [(other, seam) for other, seam in seams if len(seam)]


def _seams(deck: Deck, others: list[Deck]) -> list[Floats]:
    """For each of the others, the points round the deck's edge at which they meet."""
    points = shapely.get_coordinates(shapely.segmentize(deck.plan.boundary, 0.25 + HAIR))
    plans = np.array([other.plan for other in others], object)
    close = shapely.dwithin(plans[:, None], shapely.points(points), 2 * GAP)
    wanted = close.any(axis=0)
    points, close = points[wanted], close[:, wanted]
    under = deck.under_at(points)
    seams = []
    for other, own in zip(others, close, strict=True):
        beneath = other.under_at(points[own])
        meets = (under[own] <= other.top_over(beneath) + FOOT_GAP) & (
            deck.top_over(under[own]) + 2 * FOOT_GAP >= beneath
        )
        seams.append(points[own][meets])
    return seams


def find_balconies(decks: list[Deck], lines: Sequence[Line]) -> None:
    alone = [
        deck for deck in decks if not deck.neighbours and not deck.bases and deck.element.kind != "footing"
    ]
    touched: dict[Deck, list[Line]] = defaultdict(list)
    for deck, line in near(alone, lines, LAYERS, 2 * GAP, -0.01):
        if line.low < deck.low - GAP:
            touched[deck].append(line)
    for deck, own in touched.items():
        first = max(own, key=lambda line: line.length)
        centres = shapely.get_coordinates(shapely.centroid([line.plan for line in own]))
        far = np.abs(first.frame.local(centres)[1]) > LAYERS
        # Cross walls that only end behind the wall are no second support.
        deck.holds = any(
            off and line.plan.buffer(GAP).intersection(deck.plan).length > min(1.0, line.plan.length)
            for line, off in zip(own, far, strict=True)
        )
