"""Weighs all that a model says on whether each wall and column carries the floor over it."""

import re
from collections import Counter, defaultdict

from ifc_masonry.structure.measuring.panels import PARTITION
from ifc_masonry.structure.nearby import near
from ifc_masonry.structure.pieces import Beam, Bearing, CarriesFloor, Line, Panel, Slab
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.spelling import fold

_BOARD = 0.095
"""No wall thinner than this, in metres, is built to bear."""
_THINNEST_COLUMN = {"masonry": 0.245, "unknown": 0.195, "concrete": 0.145}
_STOUT = 0.235
"""A light wall of at least this thickness is more often built to bear than not."""
_HALF_BRICK = 0.165
"""Half a brick that is drawn as one layer with its plaster is up to this thick."""
_LIGHT = 1250.0
"""The density in kg/m³ below which walling may be mere infill."""
_DEFLECTION_GAP = 0.008
"""A gap at the head that is this much wider than at the floor's edges was drawn on purpose."""
_PARTITION_NAME = re.compile(
    "|".join(map(fold, ("перегород", "partition", "trennwand", "scheidingswand", "cloison")))
)

_GAP = msg("they stop short of it")
_SLIGHT = msg("they are thin or light")
_UNFOUNDED = msg("they stand only on a floor")
_INFILL = msg("they fill a frame")
_UNKNOWN = msg("their material is not known")
_MARKED = msg("they are marked as not load-bearing")


def judge_floor_supports(panels: list[Panel], slabs: list[Slab]) -> None:
    """Sets each panel's `flag`, `carries_floor` and `doubt`, once its contacts are known."""
    _read_flags(panels)
    gaps, edges = _head_gaps(slabs), _at_edges(slabs)
    coats = [panel for panel in panels if panel.description.leaf.family == "other"]
    stout = [panel for panel in panels if panel.mineral and panel.thickness > PARTITION]
    backed = {
        coat for coat, wall in near(coats, stout, 0.3, -0.3, -0.3) if not coat.leg or _alongside(coat, wall)
    }
    storeys = _storeys(panels, slabs)
    walling = _main_walling(storeys)
    named = any(panel.description.leaf.family in ("masonry", "concrete") for panel in panels)
    for panel in sorted(panels, key=lambda panel: panel.low):
        if panel.carries_floor == CarriesFloor.NEVER:  # a facing or a duplicate
            continue
        if role := panel.description.get("role"):
            panel.carries_floor = CarriesFloor.ALWAYS if role == "load_bearing" else CarriesFloor.NEVER
        elif panel.description.leaf.family == "other":
            # A framed wall is often exported as its insulation, and may be all that a roof's edge has.
            framed = panel.leg and panel.thickness > _BOARD and panel in edges and panel not in backed
            panel.carries_floor = CarriesFloor.LAST_RESORT if framed else CarriesFloor.NEVER
        else:
            _judge(
                panel,
                gap=gaps.get(panel, 0.0) > _DEFLECTION_GAP,
                light=_is_light(panel, walling[storeys[panel]]),
                unknown=named and panel.description.leaf.family == "unknown" and panel not in edges,
            )


def _judge(panel: Panel, gap: bool, light: bool, unknown: bool) -> None:
    family = panel.description.leaf.family
    if panel.leg:
        thin, light = panel.mineral and panel.thickness <= PARTITION, light or not panel.mineral
    else:
        thin = min(panel.thickness, panel.length) < _THINNEST_COLUMN.get(family, 0.0)
    slight = thin or (light and (gap or panel.thickness < _STOUT or not panel.mineral))
    unfounded = bool(panel.leg) and not panel.flag and _is_unfounded(panel, slight)
    marked = panel.flag is False or (not panel.flag and _named_partition(panel))
    signs = (
        (gap, _GAP),
        (thin or light, _SLIGHT),
        (unfounded, _UNFOUNDED),
        (not panel.flag and _fills_frame(panel), _INFILL),
        (marked, _MARKED),
    )
    against: list[Message] = [why for found, why in signs if found]
    plainly_carried = (marked and len(against) > 1) or (slight and unfounded)
    plainly_carried |= bool(panel.leg) and thin and (gap or panel.thickness < _BOARD)
    if not against and not panel.flag:
        against = [_UNKNOWN] if unknown else [_UNFOUNDED] if _on_unfounded(panel) else []
    if not against or (panel.flag and against == [_SLIGHT] and not panel.mineral):
        panel.carries_floor = CarriesFloor.ALWAYS
    elif plainly_carried and not panel.flag:
        panel.carries_floor = CarriesFloor.LAST_RESORT
    else:
        panel.carries_floor = CarriesFloor.UNLIKELY if slight and not panel.flag else CarriesFloor.LIKELY
        panel.doubt = against[0]


def _read_flags(panels: list[Panel]) -> None:
    """Exporters write one value on everything that nobody has marked."""
    flags: dict[bool, dict[int, bool | None]] = defaultdict(dict)
    for panel in panels:
        if panel.mineral:
            flags[bool(panel.leg)][panel.element.id] = panel.description.load_bearing
    idle = {is_wall for is_wall, own in flags.items() if len(own) > 2 and len(set(own.values())) == 1}
    for panel in panels:
        fellows = flags[bool(panel.leg)].values()
        silent = bool(panel.leg) in idle and panel.description.load_bearing == next(iter(fellows))
        panel.flag = None if silent else panel.description.load_bearing


def _named_partition(panel: Panel) -> bool:
    element = panel.element
    words = fold(f"{element.predefined_type} {element.name} {element.type_name}")
    return bool(_PARTITION_NAME.search(words))


def _is_edge(bearing: Bearing) -> bool:
    return not all(bearing.sides)


def _at_edges(slabs: list[Slab]) -> set[Line]:
    """The lines that are under the edge of a floor, or under a pitched roof."""
    return {one.line for slab in slabs for one in slab.bearings if _is_edge(one) or not slab.flat}


def _head_gaps(slabs: list[Slab]) -> dict[Line, float]:
    """The least gap over each line, beyond the bed of mortar that its floor has at its ends."""
    gaps: dict[Line, float] = {}
    for slab in slabs:
        ends = [one.gap for one in slab.bearings if _is_edge(one) and one.depth > 0.04]
        bed = min(ends or [one.gap for one in slab.bearings], default=0.0)
        for bearing in slab.bearings:
            gaps[bearing.line] = min(gaps.get(bearing.line, 1.0), bearing.gap - bed)
    return gaps


def _alongside(panel: Panel, other: Panel) -> bool:
    return bool(other.leg) and panel.parallel_to(other, panel.elevation.middle)


def _storeys(panels: list[Panel], slabs: list[Slab]) -> dict[Panel, int]:
    """For each panel, a label that it shares with those under the same floor, or under that floor's beams."""
    tops = {one.line: slab.high for slab in slabs for one in slab.bearings if isinstance(one.line, Beam)}
    found = {}
    for panel in panels:
        floors = [slab.high for slab in panel.slabs] or [tops[one] for one in panel.carries if one in tops]
        found[panel] = round(max(floors, default=panel.high))
    return found


def _mass(panel: Panel) -> float:
    """The mass of its leaf in kg on each square metre of its face."""
    return round(panel.thickness * panel.description.leaf.density)


def _main_walling(storeys: dict[Panel, int]) -> dict[int, float]:
    """For each storey, the mass of the heaviest walling that makes up a fair share of it."""
    lengths: dict[int, Counter[float]] = defaultdict(Counter)
    for panel, storey in storeys.items():
        lengths[storey][_mass(panel)] += round(1e3 * panel.length) if panel.leg and panel.mineral else 0
    return {
        storey: max(
            mass for mass, length in own.items() if length >= min(0.15 * own.total(), max(own.values()))
        )
        for storey, own in lengths.items()
    }


def _is_light(panel: Panel, walling: float) -> bool:
    """Whether it is light beside the storey's main walls, or is light infill between columns."""
    leaf = panel.description.leaf
    if not panel.mineral or leaf.density >= _LIGHT:
        half_brick = leaf.family == "masonry" and panel.thickness <= _HALF_BRICK
        return half_brick and _mass(panel) < 0.7 * walling
    posts = (joint.other for joint in panel.joints if not joint.other.leg)
    infill = any(post.description.leaf.family in ("concrete", "steel") for post in posts)
    return infill or _mass(panel) < 0.7 * walling


def _fills_frame(panel: Panel) -> bool:
    """Whether a masonry wall stands between the columns of a frame, rather than between its own cores."""
    if not panel.leg or panel.description.leaf.family != "masonry":
        return False
    stations = [joint.start for joint in panel.joints if _is_frame_column(joint.other, panel)]
    return bool(stations) and max(stations) - min(stations) > panel.length / 2


def _is_frame_column(column: Panel, wall: Panel) -> bool:
    family, stouter = (
        column.description.leaf.family,
        min(column.thickness, column.length) > wall.thickness + 0.01,
    )
    return not column.leg and (family == "steel" or (family == "concrete" and stouter))


def _on_unfounded(panel: Panel) -> bool:
    """Whether the only walls beneath a wall are in doubt for standing on a floor themselves."""
    beneath = [seat.support for seat in panel.seats if isinstance(seat.support, Line)]
    along = [one for one in beneath if panel.parallel_to(one, panel.elevation.middle)]
    return bool(panel.leg and along) and all(isinstance(o, Panel) and o.doubt == _UNFOUNDED for o in along)


def _is_unfounded(panel: Panel, slight: bool) -> bool:
    """Whether under two thirds of a wall there is only a floor, or a wall that is less fit to bear."""
    least, firm = CarriesFloor.UNLIKELY if slight else CarriesFloor.LIKELY, set[int]()
    for seat in panel.seats:
        below = seat.support
        suspended = isinstance(below, Slab) and not below.on_soil
        if below.carries_floor >= least if isinstance(below, Line) else not suspended:
            firm.update(panel.within(seat.start, seat.end))
    return bool(panel.seats) and float(panel.widths[list(firm)].sum()) < panel.length / 3
