"""The subjects for whatever bears on a small part of a member."""

from collections.abc import Mapping
from functools import cache
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
import shapely

from ifc_masonry.details.beam_spans import concrete_facts
from ifc_masonry.details.member_design import MemberDesign, unless_stated, weight_of
from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.elevations import is_solid
from ifc_masonry.inputs.catalogue import sets
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.walls.wall_reactions import FROM_RIGHT, OWN
from ifc_masonry.model.description import Values
from ifc_masonry.model.subject import Fact
from ifc_masonry.structure.pieces import GAP, Panel, Piece
from ifc_masonry.text.messages import Message

_FLUSH = 0.03
"""A seat this near the end of a wall is at that end."""
_FEATHER = 1e3
"""Any fixing holds down a force below this."""


class LocalLoad(NamedTuple):
    """A seat on a panel and its reaction."""

    place: Message
    element: str
    """As the rules' `bearing_element`."""
    along: bool
    """Its axis runs along the wall."""
    station: float
    level: float
    width: float
    depth: float
    load: Floats
    values: Values = MappingProxyType({})
    """What the user states of this bearing."""
    facts: Mapping[str, Fact] = MappingProxyType({})
    covered: bool = True
    """The masonry above presses on it."""
    beside: Floats | None = None
    """The part of this storey's floor load that does not press on it, if any floor is above it."""
    edge: float | None = None
    """To the end of the masonry, where that is known beforehand."""
    room: float | None = None
    """The longest that it could be, if its depth is only assumed."""
    central: bool = False
    """It lies in the middle of the thickness."""
    assumption: Message | None = None
    source: Piece | None = None
    plate: Piece | None = None

    @property
    def length(self) -> float:
        """Along the wall."""
        return self.depth if self.along else self.width


@cache
def _beam_keys() -> frozenset[str]:
    return frozenset(found.key for found in sets()["Masonry_Bearing"] if "beam" in found.applies_to)


def of_beam(values: Values) -> Values:
    """Those that describe a beam's bearing. On a wall, they hold for the beams that rest on it."""
    return {key: given for key, given in values.items() if key in _beam_keys()}


def beam_values(wall: Values, beam: Values) -> Values:
    """A wall's own reaction is that of another beam."""
    return {**{key: given for key, given in of_beam(wall).items() if key != "reaction"}, **of_beam(beam)}


def without_beam(values: Values) -> Values:
    """Bars against splitting serve any bearing."""
    own = (_beam_keys() & values.keys()) - {"splitting_steel_area"}
    return {key: given for key, given in values.items() if key not in own} if own else values


def add_rests(design: MemberDesign, rests: list[LocalLoad]) -> None:
    """Of seats that differ only in their load, the heaviest is enough."""
    governing: dict[object, tuple[float, LocalLoad, dict[str, Fact]]] = {}
    for rest in rests:
        facts = _facts(design, rest, rests) | dict(rest.facts)
        sizes = (round(fact, 3) if isinstance(fact, float) else fact for fact in facts.values())
        weight = weight_of(rest.load)
        key = (
            *sizes,
            *rest.values.items(),
            rest.covered,
            round(rest.level, 1),
            weight < 0,
            min(rest.room or 0, 1),
        )
        if key not in governing or abs(weight) > governing[key][0]:
            governing[key] = abs(weight), rest, facts
    for _, rest, facts in governing.values():
        if rest.assumption:
            design.assumptions.append(rest.assumption)
        (_on_masonry if design.masonry else _on_concrete)(design, rest, facts)


def _facts(design: MemberDesign, rest: LocalLoad, rests: list[LocalLoad]) -> dict[str, Fact]:
    panel = design.member.panel
    facts: dict[str, Fact] = {
        "bearing_element": rest.element,
        "bearing_direction": "along" if rest.along and panel.leg else "across",
        "bearing_width": rest.width,
        "bearing_depth": rest.depth,
        "edge_distance": _edge_distance(panel, rest) if rest.edge is None else rest.edge,
    }
    if panel.leg:
        facts["wall_thickness"] = panel.thickness
        if panel.pilasters and np.ptp(panel.sides_at(rest.station)) > panel.thickness + GAP:
            facts["on_pilaster"] = True
    if panel.leg and rest.element in ("beam", "post"):
        row = [one for one in rests if one.element == rest.element and abs(one.level - rest.level) < 0.3]
        gaps = [gap for one in row if (gap := abs(one.station - rest.station)) > rest.length / 2]
        if gaps and min(gaps) < rest.length + 2 * panel.thickness:
            facts["beam_spacing"] = min(gaps)
    return facts


def _edge_distance(panel: Panel, rest: LocalLoad) -> float:
    """Beyond the wall's thickness it makes no difference, so it is measured no further."""
    if not panel.leg:
        return max(((panel.thickness if rest.along else panel.length) - rest.width) / 2, 0.0)
    edges, half = panel.stations, rest.length / 2
    limits = [edges[0], edges[-1]]
    for other, start, end, _ in panel.joints:
        stout = other.mineral and other.thickness >= panel.thickness / 2
        if stout and other.low < rest.level - 0.3 and other.high > rest.level - GAP:
            if start < edges[0] - _FLUSH:
                limits[0] = edges[0] - other.thickness
            if end > edges[-1] + _FLUSH:
                limits[1] = edges[-1] + other.thickness
    level = min(rest.level, max(cell[-1][1] for cell in panel.cells)) - 2 * GAP
    beneath = panel.within(rest.station - half + 0.01, rest.station + half - 0.01, 0.0)
    reach = half + panel.thickness + _FLUSH
    for cell in panel.within(rest.station - reach, rest.station + reach, 0.0):
        if cell not in beneath and not is_solid(panel.cells[cell], level):
            limits += edges[cell : cell + 2]
    distance = min(abs(limit - rest.station) for limit in limits) - half
    return min(distance, panel.thickness) if distance > _FLUSH else 0.0


def _on_masonry(design: MemberDesign, rest: LocalLoad, facts: dict[str, Fact]) -> None:
    cut = design.cut_at(rest.level)
    values = {**without_beam(design.values), **rest.values} if rest.values else without_beam(design.values)
    own = design.facts | unless_stated(facts, rest.values) | {"outline": cut.outline}
    if rest.along and not design.member.panel.leg:
        # A column has no direction of its own, so it is turned to lie across the beam.
        own["outline"] = shapely.transform(cut.outline, lambda points: points[:, ::-1] * [-1, 1])
    if "load_arm" in facts or "load_arm" in rest.values:
        design.add_loaded("cantilever", rest.place, values, own, N_local=rest.load)
        return
    floors = 0.0 if rest.beside is None else design.force[FROM_RIGHT:OWN].sum(axis=0) - rest.beside
    stress = design.stress(cut, floors) * rest.covered
    load = rest.load
    if load.min() < 0:
        holding = _FEATHER + stress[part.BARE_WEIGHT] * rest.width * rest.depth
        load = np.maximum(load, 0) if design.greatest(-load) < holding else load
    subject = design.add_loaded("bearing", rest.place, values, own, N_local=load, sigma_main=stress)
    if rest.room:
        design.room[subject] = rest.room


def _on_concrete(design: MemberDesign, rest: LocalLoad, facts: dict[str, Fact]) -> None:
    panel = design.member.panel
    through = rest.width if rest.along and panel.leg else rest.depth
    room = panel.thickness if panel.leg or not rest.along else panel.length
    own: dict[str, Fact] = {
        "a_1": rest.length if panel.leg else rest.width,
        "a_2": through,
        "edge_1": facts["edge_distance"],
        "edge_2": max(room - through, 0.0) / 2 if rest.central else 0.0,
        "uniform": rest.element == "post",
    }
    own = concrete_facts(design.building, panel) | own
    design.add_loaded("concrete_bearing", rest.place, design.values, own, N=np.maximum(rest.load, 0))


def merged(rests: list[LocalLoad], panel: Panel) -> list[LocalLoad]:
    """Two beams that meet end to end press as one, evenly."""
    found: list[LocalLoad] = []
    for rest in rests:
        other = next((i for i, one in enumerate(found) if _meet(one, rest, panel)), None)
        if other is None:
            found.append(rest)
            continue
        first = found[other]
        weights = sorted(weight_of(one.load) for one in (first, rest))
        found[other] = first._replace(
            element="post" if weights[1] <= 2 * weights[0] else "beam",
            station=(first.station * first.depth + rest.station * rest.depth) / (first.depth + rest.depth),
            width=min(first.width, rest.width),
            depth=first.depth + rest.depth,
            load=first.load + rest.load,
            facts={},
        )
    return found


def _meet(first: LocalLoad, second: LocalLoad, panel: Panel) -> bool:
    plain = all(one.element == "beam" and not one.values and not one.plate for one in (first, second))
    if not plain or first.along != second.along or abs(first.level - second.level) > GAP:
        return False
    apart, depth = abs(first.station - second.station), first.depth + second.depth
    if first.along:
        return abs(apart - depth / 2) < GAP
    return apart < min(first.width, second.width) / 4 and abs(depth - panel.thickness) < GAP
