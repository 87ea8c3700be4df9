"""The subjects for whatever bears on a small part of a member."""

from collections.abc import Mapping
from functools import cache
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
import shapely
from shapely import affinity

from ifc_masonry.details.beam_spans import concrete_facts
from ifc_masonry.details.member_design import MemberDesign, as_load, total_of, unless_stated
from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.inputs.catalogue import sets
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.walls.wall_reactions import FROM_RIGHT, OWN
from ifc_masonry.members.piers import Member
from ifc_masonry.members.seat_room import solid_around
from ifc_masonry.model.description import Values
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.model.subject import Fact
from ifc_masonry.structure.pieces import GAP, Panel, Piece
from ifc_masonry.text.messages import Message, msg

_PLATE_REACH = 0.5
"""How far past a seat the masonry is measured, beyond the spread of its load, in case a plate lies there."""
_SAME_LEVEL = 0.3
_HAIR = 1e-3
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
    drawn: tuple[float, float] | None = None
    """The width and depth that are known to lie on masonry, where its own are stated or spread."""
    offset: float = 0.0
    """On a column, the distance of its axis from the column's middle."""
    placed: bool = True
    """Its place along the member is known."""
    takes_plate: bool = False
    """A plate that is stated on the member would lie under it."""

    @property
    def length(self) -> float:
        """Its size along the wall."""
        return self.depth if self.along else self.width

    @property
    def drawn_in_wall(self) -> tuple[float, float]:
        """What is known to lie on masonry, along the wall and through it."""
        width, depth = self.drawn or (self.width, self.depth)
        return (depth, width) if self.along else (width, depth)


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
    governing: dict[object, tuple[float, LocalLoad, dict[str, Fact], list[LocalLoad]]] = {}
    for local in local_loads:
        others = _neighbours(local, local_loads)
        sharing = [one for one in others if not design.member.panel.leg or _gap(local, one) < 0]
        facts = _facts(design, local, others) | dict(local.facts)
        sizes = (round(fact, 3) if isinstance(fact, float) else fact for fact in facts.values())
        weight = total_of(local.load)
        key = (
            *facts,
            *sizes,
            *local.values.items(),
            local.covered,
            round(local.level, 1),
            weight < 0,
            min(local.longest_seat or 0, 1),
            sum(total_of(one.load) for one in sharing),
        )
        if key not in governing or abs(weight) > governing[key][0]:
            governing[key] = abs(weight), local, facts, sharing
    stated = 0.0 if design.derived else sum(total_of(local.load) for local in local_loads)
    if stated and stated > design.stated_force * (1 + _HAIR):
        text = msg(
            "The stated reactions on it exceed its stated axial force. State a force that includes them."
        )
        design.reasons.append(Reason(Status.INCOMPLETE, text, "Masonry_Loads.AxialForce"))
    for _, local, facts, sharing in governing.values():
        if local.assumption:
            design.assumptions.append(local.assumption)
        if _misses_its_pad(local):
            text = msg("A beam ends short of its pad. Lengthen it, or give a smaller PadOffset.")
            design.reasons.append(Reason(Status.INCOMPLETE, text, "Masonry_Bearing.PadOffset"))
        if design.masonry:
            _on_masonry(design, local, facts, sharing, stated)
        else:
            _on_concrete(design, local, facts)


def _misses_its_pad(local: LocalLoad) -> bool:
    """Whether a modelled beam ends before its pad begins. A stated `BearingDepth` lies on the pad."""
    pad, beam = local.values.get("pad_offset"), local.source
    if not (pad and beam and local.drawn) or "bearing_depth" in beam.description.values:
        return False
    return float(pad.value) > max(local.depth, local.drawn[1]) - _HAIR


def _neighbours(local: LocalLoad, local_loads: list[LocalLoad]) -> list[LocalLoad]:
    """The other seats at about its level. A balcony is checked as a whole, on its own."""
    near = (one for one in local_loads if abs(one.level - local.level) < _SAME_LEVEL and one is not local)
    return [one for one in near if "slab" not in (one.element, local.element)]


def _gap(first: LocalLoad, second: LocalLoad) -> float:
    """The clear distance between two seats along a wall; negative if they overlap, or may."""
    gap = abs(first.station - second.station) - (first.length + second.length) / 2
    return -1.0 if gap < -0.01 or not (first.placed and second.placed) else max(gap, 0.0)


def _facts(design: MemberDesign, local: LocalLoad, others: list[LocalLoad]) -> dict[str, Fact]:
    panel = design.member.panel
    facts: dict[str, Fact] = {
        "bearing_element": local.element,
        "bearing_direction": "along" if local.along and panel.leg else "across",
        "bearing_width": local.width,
        "bearing_depth": local.depth,
        "takes_plate": local.takes_plate,
    }
    facts |= _on_wall(design, local, others) if panel.leg else _on_column(panel, local)
    stated = local.values.get("edge_distance")
    if isinstance(measured := facts.get("edge_distance"), float) and stated:
        facts["edge_distance"] = min(measured, float(stated.value))
    if stated or measured is not None:
        facts["edge_from_plate"] = False
    return facts


def _on_column(column: Panel, local: LocalLoad) -> dict[str, Fact]:
    """The masonry under a seat on a column, which is turned to lie across the beam."""
    width, depth = (column.thickness, column.length) if local.along else (column.length, column.thickness)
    facts: dict[str, Fact] = {"edge_distance": max(round((width - local.width) / 2 - local.offset, 4), 0.0)}
    drawn = local.drawn or (local.width, local.depth)
    if drawn[0] > width + _HAIR or drawn[1] > depth + _HAIR:
        facts |= {"length_under": max(width, drawn[0]), "thickness_under": max(depth, drawn[1])}
    return facts


def _on_wall(design: MemberDesign, local: LocalLoad, others: list[LocalLoad]) -> dict[str, Fact]:
    """The masonry under a seat on a wall, less what belongs to the seats beside and opposite it."""
    panel, (_, through) = design.member.panel, local.drawn_in_wall
    facts: dict[str, Fact] = {"wall_thickness": panel.thickness}
    facts["on_pilaster"] = bool(
        panel.pilasters and np.ptp(panel.sides_at(local.station)) > panel.thickness + GAP
    )
    if not local.placed:
        return facts
    opposite = [
        one for one in others if one.placed and not (one.along or local.along) and _gap(local, one) < 0
    ]
    if not facts["on_pilaster"] and (opposite or through > panel.thickness + _HAIR):
        share = local.depth / (local.depth + sum(one.depth for one in opposite))
        facts["thickness_under"] = max(share * panel.thickness, through)
    if local.element in ("beam", "post"):
        row = (one for one in others if one.element == local.element and one.placed)
        gaps = [gap for one in row if (gap := abs(one.station - local.station)) > local.length / 2]
        if gaps and min(gaps) < local.length + 2 * panel.thickness:
            facts["beam_spacing"] = min(gaps)
    return facts | _along_wall(design.member, local, others)


def _along_wall(member: Member, local: LocalLoad, others: list[LocalLoad]) -> dict[str, Fact]:
    station, half, drawn = local.station, local.length / 2, local.drawn_in_wall[0]
    plate = (
        local.values["plate_width"].value if "plate_width" in local.values else local.facts.get("plate_width")
    )
    reach = half + member.panel.thickness + max(_PLATE_REACH, plate / 2 if isinstance(plate, float) else 0.0)
    facts: dict[str, Fact] = {}
    if local.edge is None:
        start, end = solid_around(member.panel, station, local.level, half, reach)
        facts["edge_distance"] = max(round(min(station - start, end - station) - half, 4), 0.0)
        on_wall = max(min(end, station + half) - max(start, station - half), drawn)
        if on_wall < local.length - _HAIR:
            facts["bearing_depth" if local.along else "bearing_width"] = max(on_wall, _HAIR)
    else:
        start, end = max(member.start, station - reach), min(member.end, station + reach)
        facts["edge_distance"] = local.edge
    for other in others:
        if (gap := _gap(local, other)) >= 0 and other.station < station:
            start = max(start, station - half - gap / 2)
        elif gap >= 0:
            end = min(end, station + half + gap / 2)
    facts["length_under"] = max(end - start, drawn, min(local.longest_seat or 0.0, reach), _HAIR)
    return facts


def _on_masonry(
    design: MemberDesign, local: LocalLoad, facts: dict[str, Fact], sharing: list[LocalLoad], stated: float
) -> None:
    """It shares its masonry with `sharing`. Under stated forces, `stated` is the sum of all reactions."""
    cut = design.cut_at(local.level)
    values = {**without_beam(design.values), **local.values} if local.values else without_beam(design.values)
    clipped = {name: facts[name] for name in ("edge_distance", "bearing_width") if name in facts}
    own = design.facts | unless_stated(facts, local.values) | clipped | {"outline": cut.outline}
    if local.along and not design.member.panel.leg:
        # A column has no direction of its own, so it is turned to lie across the beam.
        own["outline"] = shapely.transform(cut.outline, lambda points: points[:, ::-1] * [-1, 1])
    if "load_arm" in facts or "load_arm" in local.values:
        design.add_loaded("cantilever", local.place, values, own, N_local=local.load)
        return
    floors = 0.0 if local.beside is None else design.force[FROM_RIGHT:OWN].sum(axis=0) - local.beside
    stress = design.stress(cut, floors) * local.covered
    if stated and not local.covered:
        # Whatever else makes up the stated force is not modelled, and may well stand on the seat.
        stress = as_load(max(design.stated_force - stated, 0.0) / cut.outline.area)
    load = local.load
    if load.min() < 0:
        holding = _LEAST_UPLIFT + stress[part.BARE_WEIGHT] * local.width * local.depth
        load = np.maximum(load, 0) if design.greatest(-load) < holding else load
    loads = {"N_local": load, "sigma_main": stress}
    if sharing:
        loads["N_seats"] = sum((np.maximum(one.load, 0) for one in sharing), load)
    subject = design.add_loaded("bearing", local.place, values, own, **loads)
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
        "edge_1": facts.get("edge_distance", 0.0),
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
        widths, depths = zip(*(one.drawn or (one.width, one.depth) for one in (first, local)), strict=True)
        found[other] = first._replace(
            element="post" if weights[1] <= 2 * weights[0] else "beam",
            station=(first.station * first.depth + local.station * local.depth) / (first.depth + local.depth),
            width=min(first.width, local.width),
            depth=first.depth + local.depth,
            load=first.load + local.load,
            facts={},
            drawn=(min(widths), sum(depths)),
            takes_plate=False,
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
