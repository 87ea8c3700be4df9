"""The subjects for whatever bears on a small part of a member."""

from collections.abc import Mapping
from functools import cache
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
import shapely
from shapely import affinity

from ifc_masonry.details.beam_spans import concrete_facts
from ifc_masonry.details.member_design import MemberDesign, total_of, unless_stated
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
_LEAST_UPLIFT = 1e3
"""The uplift, in newtons, that any fixing holds down."""


class LocalLoad(NamedTuple):
    """A reaction on a small area of a panel. Sizes are in metres, and `load` is in N by design part."""

    place: Message
    element: str
    """What bears, in the words of the rules' `bearing_element`."""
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
    """The distance to the end of the masonry, where that is known beforehand."""
    longest_seat: float | None = None
    """The longest seat that would fit, if the depth is only assumed."""
    central: bool = False
    """It lies in the middle of the thickness."""
    assumption: Message | None = None
    source: Piece | None = None
    plate: Piece | None = None

    @property
    def length(self) -> float:
        """Its size along the wall."""
        return self.depth if self.along else self.width


@cache
def _beam_keys() -> frozenset[str]:
    return frozenset(found.key for found in sets()["Masonry_Bearing"] if "beam" in found.applies_to)


def of_beam(values: Values) -> Values:
    """The values that describe a beam's bearing. On a wall, they hold for the beams that rest on it."""
    return {key: given for key, given in values.items() if key in _beam_keys()}


def beam_values(wall: Values, beam: Values) -> Values:
    """A beam's values laid over its wall's, but for the wall's `reaction`, which is another beam's."""
    return {**{key: given for key, given in of_beam(wall).items() if key != "reaction"}, **of_beam(beam)}


def without_beam(values: Values) -> Values:
    """The values that hold for any bearing: none of a beam's but the bars against splitting."""
    own = (_beam_keys() & values.keys()) - {"splitting_steel_area"}
    return {key: given for key, given in values.items() if key not in own} if own else values


def add_local_loads(design: MemberDesign, local_loads: list[LocalLoad]) -> None:
    """Adds a subject for each local load. Of those that differ only in size, the heaviest is enough."""
    governing: dict[object, tuple[float, LocalLoad, dict[str, Fact]]] = {}
    for local in local_loads:
        facts = _facts(design, local, local_loads) | dict(local.facts)
        sizes = (round(fact, 3) if isinstance(fact, float) else fact for fact in facts.values())
        weight = total_of(local.load)
        key = (
            *sizes,
            *local.values.items(),
            local.covered,
            round(local.level, 1),
            weight < 0,
            min(local.longest_seat or 0, 1),
        )
        if key not in governing or abs(weight) > governing[key][0]:
            governing[key] = abs(weight), local, facts
    for _, local, facts in governing.values():
        if local.assumption:
            design.assumptions.append(local.assumption)
        (_on_masonry if design.masonry else _on_concrete)(design, local, facts)


def _facts(design: MemberDesign, local: LocalLoad, local_loads: list[LocalLoad]) -> dict[str, Fact]:
    panel = design.member.panel
    facts: dict[str, Fact] = {
        "bearing_element": local.element,
        "bearing_direction": "along" if local.along and panel.leg else "across",
        "bearing_width": local.width,
        "bearing_depth": local.depth,
        "edge_distance": _edge_distance(panel, local) if local.edge is None else local.edge,
    }
    if panel.leg:
        facts["wall_thickness"] = panel.thickness
        if panel.pilasters and np.ptp(panel.sides_at(local.station)) > panel.thickness + GAP:
            facts["on_pilaster"] = True
    if panel.leg and local.element in ("beam", "post"):
        row = [
            one for one in local_loads if one.element == local.element and abs(one.level - local.level) < 0.3
        ]
        gaps = [gap for one in row if (gap := abs(one.station - local.station)) > local.length / 2]
        if gaps and min(gaps) < local.length + 2 * panel.thickness:
            facts["beam_spacing"] = min(gaps)
    return facts


def _edge_distance(panel: Panel, local: LocalLoad) -> float:
    """The distance from a seat to the end of the masonry, measured up to the wall's thickness."""
    if not panel.leg:
        return max(((panel.thickness if local.along else panel.length) - local.width) / 2, 0.0)
    edges, half = panel.stations, local.length / 2
    limits = [edges[0], edges[-1]]
    for other, start, end, _ in panel.joints:
        stout = other.mineral and other.thickness >= panel.thickness / 2
        if stout and other.low < local.level - 0.3 and other.high > local.level - GAP:
            if start < edges[0] - _FLUSH:
                limits[0] = edges[0] - other.thickness
            if end > edges[-1] + _FLUSH:
                limits[1] = edges[-1] + other.thickness
    level = min(local.level, max(cell[-1][1] for cell in panel.cells)) - 2 * GAP
    beneath = panel.within(local.station - half + 0.01, local.station + half - 0.01, 0.0)
    extent = half + panel.thickness + _FLUSH
    for cell in panel.within(local.station - extent, local.station + extent, 0.0):
        if cell not in beneath and not is_solid(panel.cells[cell], level):
            limits += edges[cell : cell + 2]
    distance = min(abs(limit - local.station) for limit in limits) - half
    return min(distance, panel.thickness) if distance > _FLUSH else 0.0


def _on_masonry(design: MemberDesign, local: LocalLoad, facts: dict[str, Fact]) -> None:
    cut = design.cut_at(local.level)
    values = {**without_beam(design.values), **local.values} if local.values else without_beam(design.values)
    own = design.facts | unless_stated(facts, local.values) | {"outline": cut.outline}
    if local.along and not design.member.panel.leg:
        # A column has no direction of its own, so it is turned to lie across the beam.
        own["outline"] = shapely.transform(cut.outline, lambda points: points[:, ::-1] * [-1, 1])
    if "load_arm" in facts or "load_arm" in local.values:
        design.add_loaded("cantilever", local.place, values, own, N_local=local.load)
        return
    floors = 0.0 if local.beside is None else design.force[FROM_RIGHT:OWN].sum(axis=0) - local.beside
    stress = design.stress(cut, floors) * local.covered
    load = local.load
    if load.min() < 0:
        holding = _LEAST_UPLIFT + stress[part.BARE_WEIGHT] * local.width * local.depth
        load = np.maximum(load, 0) if design.greatest(-load) < holding else load
    subject = design.add_loaded("bearing", local.place, values, own, N_local=load, sigma_main=stress)
    if local.longest_seat:
        design.longest_seats[subject] = local.longest_seat


def _on_concrete(design: MemberDesign, local: LocalLoad, facts: dict[str, Fact]) -> None:
    panel = design.member.panel
    through = local.width if local.along and panel.leg else local.depth
    size = panel.thickness if panel.leg or not local.along else panel.length
    # The side a_1 runs along x, so a column is turned to lie across the beam.
    outline = design.cut_at(local.level).outline
    own: dict[str, Fact] = {
        "outline": affinity.rotate(outline, 90) if local.along and not panel.leg else outline,
        "a_1": local.length if panel.leg else local.width,
        "a_2": through,
        "edge_1": facts["edge_distance"],
        "edge_2": max(size - through, 0.0) / 2 if local.central else 0.0,
        "uniform": local.element == "post",
    }
    own = design.facts | concrete_facts(design.building, panel) | own
    design.add_loaded("concrete_bearing", local.place, design.values, own, N=np.maximum(local.load, 0))


def merged(local_loads: list[LocalLoad], panel: Panel) -> list[LocalLoad]:
    """The local loads, with two beams that meet end to end pressing as one."""
    found: list[LocalLoad] = []
    for local in local_loads:
        other = next((i for i, one in enumerate(found) if _meet(one, local, panel)), None)
        if other is None:
            found.append(local)
            continue
        first = found[other]
        weights = sorted(total_of(one.load) for one in (first, local))
        found[other] = first._replace(
            element="post" if weights[1] <= 2 * weights[0] else "beam",
            station=(first.station * first.depth + local.station * local.depth) / (first.depth + local.depth),
            width=min(first.width, local.width),
            depth=first.depth + local.depth,
            load=first.load + local.load,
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
