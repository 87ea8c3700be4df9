"""What the model says about an element's concrete and steel, apart from our own property sets."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon

from ifc_masonry.concrete.notation import has_diameter_sign, read_notation
from ifc_masonry.concrete.reinforced_section import Bars
from ifc_masonry.errors import InputError
from ifc_masonry.geometry.arrays import Bools, Floats
from ifc_masonry.inputs.catalogue import by_key
from ifc_masonry.model.building import Element, Stated
from ifc_masonry.model.description import Description
from ifc_masonry.model.subject import Fact
from ifc_masonry.units.dimensions import LENGTH

_GENERAL = {
    "StrengthClass": "concrete_class",
    "ReinforcementStrengthClass": "steel_class",
    "ConcreteCover": "cover",
    "ConcreteCoverAtMainBars": "cover",
}
_PITCHES = {
    "Pset_ReinforcementBarPitchOfColumn": ("", "HoopBarPitch"),
    "Pset_ReinforcementBarPitchOfWall": ("VerticalBarPitch", "HorizontalBarPitch"),
    "Pset_ReinforcementBarPitchOfBeam": ("", "StirrupBarPitch"),
}
# A bar stops short of the end of its member by the cover; in metres.
_END_COVER = 0.1
# The sine of the largest angle at which a bar is still upright, or level.
_TILT = 0.26
# Bars nearer than this many diameters, centre to centre, are one bar and its lap.
_LAP = 1.6


def reinforcement_facts(
    element: Element,
    description: Description,
    outline: Polygon,
    origin: tuple[float, float],
    direction: tuple[float, float],
    level: float,
) -> dict[str, Fact]:
    """Facts for the subjects of a concrete member whose section at the world Z `level` is `outline`.

    The outline's axes start at `origin`, with x along `direction`. What the user gave in our own property
    sets or the settings wins; then come modelled bars, then buildingSMART's property sets.
    """
    facts = stated_reinforcement(element)
    if element.bars:
        facts |= _modelled(element, outline, origin, direction, level)
    if "bars" in description.values:
        facts.pop("placed_bars", None)
    elif "placed_bars" in facts:
        facts.pop("bars", None)
    return {key: fact for key, fact in facts.items() if key not in description.values}


def stated_reinforcement(element: Element) -> dict[str, Fact]:
    """The facts in buildingSMART's property sets. Exporters write any text, so the unreadable is ignored."""
    facts: dict[str, Fact] = {}
    general = element.properties.get("Pset_ConcreteElementGeneral", {})
    for name, key in _GENERAL.items():
        # A bare number could be a class of any norm.
        if (found := general.get(name)) and (key == "cover" or not str(found.value)[:1].isdigit()):
            with suppress(InputError):
                facts[key] = by_key()[key].read(found.value, found.dimension)
    for set_name, pitches in _PITCHES.items():
        if stated := element.properties.get(set_name):
            facts |= dict(_notations(stated, pitches))
    return facts


def _notations(stated: Mapping[str, Stated], pitches: tuple[str, str]) -> Iterator[tuple[str, str]]:
    """The bars and ties of a set of pitches, whose diameters come from a text such as `4Ø18; Ø8`."""
    for name in ("Description", "Reference"):
        parts = re.split(r";|, (?=[^,]*\d[^,]*$)", str(stated[name].value)) if name in stated else []
        if len(parts) > 2 or not parts or not all(has_diameter_sign(p) and read_notation(p) for p in parts):
            continue
        allocation = stated.get("BarAllocationType")
        single = allocation is not None and str(allocation.value).upper() in ("SINGLE", "ALTERNATE")
        for key, text, pitch_name in zip(("bars", "ties"), parts, pitches, strict=False):
            bars, pitch = read_notation(text), stated.get(pitch_name)
            if bars and not bars.pitch and pitch and pitch.dimension == LENGTH:
                text = f"{text.strip()}/{float(pitch.value) * 1000:.0f}"
                bars = read_notation(text)
            if bars and (bars.pitch or bars.counted):
                yield key, ("1×" if single and not bars.counted else "") + text.strip()
        return


@lru_cache(maxsize=256)
def _runs(element: Element) -> Floats:
    """The lower end, the upper end and the diameter of each run."""
    runs = []
    for bar in element.bars:
        low, high = sorted((bar.start, bar.end), key=lambda point: point[2])
        runs.append((*low, *high, bar.diameter))
    return np.array(runs)


def _modelled(
    element: Element,
    outline: Polygon,
    origin: tuple[float, float],
    direction: tuple[float, float],
    level: float,
) -> dict[str, Fact]:
    runs = _runs(element)
    x, y = np.array(direction) / np.hypot(*direction)
    axes = np.array([[x, -y], [y, x]])
    start, end = (np.column_stack([(runs[:, k : k + 2] - origin) @ axes, runs[:, k + 2]]) for k in (0, 3))
    diameters, length = runs[:, 6], np.linalg.norm(end - start, axis=1)
    rise = end[:, 2] - start[:, 2]
    upright = (np.hypot(*(end - start)[:, :2].T) < _TILT * length) & (length > 2 * _END_COVER)
    upright &= (start[:, 2] - _END_COVER <= level) & (level <= end[:, 2] + _END_COVER)
    share = ((level - start[:, 2]) / np.where(upright, rise, 1)).clip(0, 1)
    points = (start + share[:, None] * (end - start))[:, :2]
    upright &= shapely.contains_xy(outline, *points.T)
    facts: dict[str, Fact] = {}
    if upright.any():
        facts["placed_bars"] = _without_laps(points[upright], diameters[upright])
        if steel := _steel(element, upright):
            facts["steel_class"] = steel
    level_runs = (rise < _TILT * length) & shapely.intersects(
        outline, shapely.linestrings(np.stack([start, end], 1))
    )
    if ties := _ties(start[level_runs], end[level_runs], diameters[level_runs], outline):
        facts["ties"] = f"{ties} {_steel(element, level_runs)}".strip()
    return facts


def _without_laps(points: Floats, diameters: Floats) -> Bars:
    """The bars, with each lap counted as its smaller bar."""
    kept: list[int] = []
    for i in np.lexsort((points[:, 1], points[:, 0], diameters)):
        if (np.hypot(*(points[kept] - points[i]).T) > _LAP * diameters[i]).all():
            kept.append(int(i))
    return tuple(map(tuple, np.column_stack([points, diameters])[kept].round(5).tolist()))


def _steel(element: Element, chosen: Bools) -> str:
    """The steel class of the chosen bars; empty unless all are of one class that we know."""
    names = {element.bars[i].steel for i in np.flatnonzero(chosen)}
    try:
        classes = {str(by_key()["steel_class"].read(name)) for name in names}
    except InputError:
        return ""
    return classes.pop() if len(classes) == 1 else ""


def _ties(start: Floats, end: Floats, diameters: Floats, outline: Polygon) -> str:
    """The least diameter and the widest pitch of the runs along the longer side, in one or two layers."""
    low_x, low_y, high_x, high_y = outline.bounds
    along = int(high_y - low_y > high_x - low_x)
    run = np.abs(end - start)
    lengthwise = run[:, along] > run[:, 1 - along]
    if not lengthwise.any():
        return ""
    middles = ((start + end) / 2)[lengthwise]
    diameter = diameters[lengthwise].min()
    pitch = np.diff(np.sort(middles[:, 2])).max(initial=0)
    layers = 2 if np.ptp(middles[:, 1 - along]) > 3 * diameter else 1
    text = f"{layers}×Ø{diameter * 1000:.3g}/{pitch * 1000:.0f}"
    return text if read_notation(text) else ""
