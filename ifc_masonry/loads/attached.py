"""The weight of coverings, plates, proxies and tanks, on the pieces that carry them."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import shapely

from ifc_masonry.geometry.arrays import Floats, Points
from ifc_masonry.geometry.bulk import bulk_of
from ifc_masonry.inputs.layers import CHECKED_FAMILIES
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.intensities import Intensities
from ifc_masonry.loads.readings import Readings
from ifc_masonry.loads.resultants import Resultants
from ifc_masonry.model import left_out
from ifc_masonry.model.building import Element
from ifc_masonry.model.left_out import Why
from ifc_masonry.model.questions import Question, Reading, Topic
from ifc_masonry.model.status import Reason, Status, ask
from ifc_masonry.structure.attachments import Attachment, Share, spread_points
from ifc_masonry.structure.pieces import Line, Piece, Slab
from ifc_masonry.text.messages import msg
from ifc_masonry.units.dimensions import GRAVITY

_WATER, _CONCRETE = 1000.0, 2500.0
_SMALL = 10e3
"""Something that weighs no more than this, in N, even at its heaviest is within the live load."""
_BULKY = 0.45
"""Something with no side under this, in metres, is drawn by its outside, and is not solid."""
_THICKEST_METAL = 0.05
_SETTING = "Masonry_Floor.TotalWeight"

_UNKNOWN = Question(
    topic=Topic.WEIGHT,
    text=msg("What do these elements weigh? Their shape and material do not say."),
    readings=(
        Reading(msg("they are within the finishes and the live load"), "0 kN"),
        Reading(msg("a tank or a bulky thing weighs as water, and anything else as concrete")),
    ),
    setting=_SETTING,
)
_SPANS = ask(
    Question(
        topic=Topic.WEIGHT,
        text=msg(
            "A covering or plate lies on it with no slab. If that is a floor or roof, export it as one; "
            "otherwise state its total weight."
        ),
        readings=(
            Reading(msg("it is a floor or roof, with live load or snow")),
            Reading(msg("it carries only itself")),
        ),
        setting=_SETTING,
    )
)
_GREATER = msg(
    "Where screeds, ceilings or roofing are drawn, a slab carries their weight or its finishes, "
    "whichever is more."
)


class _Weighed(NamedTuple):
    """One share of the weight of a piece."""

    piece: Piece
    share: Share
    load: Floats
    """The weight of the whole piece, by part."""
    known: bool
    """False if it weighs this much only under the second reading."""
    doubts: frozenset[Reason] = frozenset()


class AttachedLoads:
    """What each piece carries of the attachments, which is the same under every reading."""

    def __init__(self, intensities: Intensities) -> None:
        self._intensities = intensities
        self.unweighed: list[tuple[Element, Why]] = []
        self.weighed: dict[str, None] = {}
        """The names of the attachments whose weight is known."""
        self.by_density: set[int] = set()
        """The ids of the attachments that are weighed by their materials."""
        self._loads: dict[Piece, list[_Weighed]] = defaultdict(list)
        self._finishes: dict[Piece, list[_Weighed]] = defaultdict(list)
        for one in intensities.structure.attachments:
            self._add(one)
        for slab in intensities.structure.slabs:
            if len(slab.bases) and slab.description.leaf.family == "other":
                self._add_screed(slab)

    def on(self, support: Piece, readings: Readings) -> Iterator[Resultants]:
        """The loads on a piece that are no finishes of a floor."""
        for one in self._loads.get(support, ()):
            if one.known or readings.second(_UNKNOWN, one.piece.element):
                yield _resultants(one, np.ones(len(one.share.points)))

    def has_finishes(self, slab: Slab) -> bool:
        return slab in self._finishes

    def beyond_finishes(
        self, slab: Slab, stated: Callable[[Points], Floats], readings: Readings
    ) -> Iterator[Resultants]:
        """What the finishes that are drawn on a slab weigh beyond those `stated`, in Pa, at plan points."""
        self._intensities.assumptions[_GREATER] = None
        drawn = self._finishes[slab]
        heavy = [one for one in drawn if not one.known and _excess(one, drawn, stated).any()]
        # All of them are named, so the list is made before it is judged.
        answers = [readings.second(_UNKNOWN, one.piece.element) for one in heavy]
        drawn = drawn if any(answers) else [one for one in drawn if one.known]
        for one in drawn:
            # A screed that is drawn as a slab has passed on all its weight already.
            factors = _excess(one, drawn, stated) - isinstance(one.piece, Slab)
            if factors.any() or one.doubts:
                yield _resultants(one, factors)

    def _add(self, one: Attachment) -> None:
        if not one.shares:
            self.unweighed.append((one.element, left_out.APART))
            return
        intensities, stated = self._intensities, one.description.get("total_weight")
        finish = bool(one.sheet) and (one.fabric or one.description.leaf.family == "other")
        doubts = _doubts(one, stated is not None)
        unit = intensities.unit(one, "permanent" if finish or one.fabric else "live")
        if stated is not None:
            load, known = unit * float(stated), True
        elif known := _has_density(one):
            self.by_density.add(one.element.id)
            load = intensities.weight(one)
            load = unit * load[part.BARE_WEIGHT] if finish else load
        elif (heaviest := _heaviest(one)) > _SMALL or one.fabric or doubts:
            load, known = unit * heaviest, bool(doubts)
        else:
            self.unweighed.append((one.element, left_out.SMALL))
            return
        if known:
            self.weighed[one.element.name or one.element.ifc_class] = None
        for share in one.shares:
            if not (isinstance(share.support, Slab) and share.support.grounded and not known):
                loads = self._finishes if finish and isinstance(share.support, Slab) else self._loads
                loads[share.support].append(_Weighed(one, share, load, known, doubts))

    def _add_screed(self, slab: Slab) -> None:
        points, load = spread_points(slab.plan, bulk_of(slab.element.solids)), self._intensities.weight(slab)
        free = np.ones(len(points), bool)
        for base in slab.bases:
            own = free & shapely.contains_xy(base.plan, points.real, points.imag)
            free &= ~own
            while base.bases and base.bases[0].low < base.low:
                base = base.bases[0]
            if own.any():
                share = Share(base, points[own], float(own.mean()))
                self._finishes[base].append(_Weighed(slab, share, load, known=True))


def _doubts(one: Attachment, stated: bool) -> frozenset[Reason]:
    name = f"{one.element.ifc_class} {one.element.name} ({one.element.global_id})"
    unread = (
        Reason(Status.INCOMPLETE, msg("It carries {name}: {problem}", name=name, problem=problem.message))
        for problem in one.description.problems
    )
    return frozenset([*unread, *[_SPANS] * (one.spans and not stated)])


def _has_density(one: Attachment) -> bool:
    """Whether its volume and its materials give its weight."""
    leaf = one.description.leaf
    # A machine is drawn as a lump and called steel.
    lump = (
        leaf.density > 1.05 * _CONCRETE and leaf.family != "masonry" and one.bulk.thickness > _THICKEST_METAL
    )
    named = leaf.family != "unknown" or "density" in leaf.values
    return named and not (lump or one.element.problems or one.tank)


def _heaviest(one: Attachment) -> float:
    """The most that something of unknown weight is taken to weigh, in N."""
    bulk = one.bulk
    envelope = one.plan.area * bulk.height
    if one.tank:
        leaf = one.description.leaf
        # A tank of metal or plastic has thin walls, however it is drawn.
        shell = max(leaf.density - _WATER, 0.0) * bulk.volume if leaf.family in CHECKED_FAMILIES else 0.0
        return GRAVITY * (_WATER * envelope + shell)
    bulky = not one.fabric and min(bulk.width, bulk.height) >= _BULKY and bulk.volume > envelope / 3
    return GRAVITY * (_WATER if bulky else _CONCRETE) * min(bulk.volume, envelope)


def _excess(one: _Weighed, drawn: list[_Weighed], stated: Callable[[Points], Floats]) -> Floats:
    """At each of its points, the share of all the drawn finishes that the stated ones do not cover."""
    points, pressure = one.share.points, np.zeros(len(one.share.points))
    for other in drawn:
        plan = other.piece.plan
        over = other is one or shapely.contains_xy(plan, points.real, points.imag)
        pressure += over * other.load[part.BARE_WEIGHT] / plan.area
    return np.maximum(pressure - stated(points), 0.0) / np.maximum(pressure, 1e-9)


def _resultants(one: _Weighed, factors: Floats) -> Resultants:
    support, points, share = one.share
    width = 0.0
    if isinstance(support, Line) and len(points) > 1:
        along = np.unique(support.axes.stations(points)[0].round(3))
        width = float(np.ptp(along)) / max(len(along) - 1, 1)
    loads = np.outer(factors * share / len(points), one.load)
    widths = np.full(len(points), width)
    return Resultants(one.piece, points, loads, widths, doubts=one.doubts, from_floor=True)
