"""The load combinations, as factors on the parts of a member's load."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ifc_masonry.geometry.arrays import Bools, Floats, Ints
from ifc_masonry.inputs.settings.load_norm import Combination, LoadNorm
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.walls.wall_reactions import ABOVE, FROM_LEFT, FROM_RIGHT, OWN
from ifc_masonry.text.messages import Message, msg

LIVE_PARTS = slice(part.LIVE, part.LIVE_HALLS + 1)


class Case(NamedTuple):
    """A combination with its side and its wind chosen."""

    rule: Combination
    side: int | None
    direction: int | None

    def factors(self, favourable: float) -> tuple[Floats, Floats]:
        """The factors on the whole load and on its long-term part, each by origin and design part."""
        rule = self.rule
        whole, lasting = np.zeros((2, OWN + 1, part.DESIGN))
        loaded = [FROM_RIGHT, FROM_LEFT] if self.side is None else [self.side]
        if rule.weight == "full":
            loaded.append(ABOVE)
        for origin in range(OWN + 1):
            carries = origin in loaded and bool(rule.live or rule.snow)
            if rule.weight == "full" or carries:
                whole[origin, [part.WEIGHT, part.EXTRA]] = 1.0
            else:
                whole[origin, part.BARE_WEIGHT] = favourable
            lasting[origin] = whole[origin]
            if carries:
                whole[origin, LIVE_PARTS] = lasting[origin, part.LIVE_LONG] = rule.live
                whole[origin, part.SNOW] = lasting[origin, part.SNOW_LONG] = rule.snow
        return whole, lasting


@dataclass(eq=False, repr=False)
class Cases:
    """All the cases. `whole` and `lasting` are their factors, by case, origin and design part."""

    cases: tuple[Case, ...]
    whole: Floats
    lasting: Floats
    wind: Floats
    """The factor on wind, by case and direction."""
    long_term: Floats
    special: Bools
    favourable: float


def expand(norm: LoadNorm) -> Cases:
    """A case for each combination of the norm, with each loaded side and wind direction that it has."""
    cases = tuple(
        Case(rule, side, direction)
        for rule in norm.combinations.values()
        for side in ((FROM_RIGHT, FROM_LEFT) if rule.pattern == "one_side" else (None,))
        for direction in (range(4) if rule.wind else [None])
    )
    whole, lasting = np.array([case.factors(norm.weight.favourable) for case in cases]).transpose(1, 0, 2, 3)
    wind = np.array(
        [[case.rule.wind * (case.direction == direction) for direction in range(4)] for case in cases]
    )
    return Cases(
        cases=cases,
        whole=whole,
        lasting=lasting,
        wind=wind,
        long_term=np.array([case.rule.long_term for case in cases]),
        special=np.array([case.rule.special for case in cases]),
        favourable=norm.weight.favourable,
    )


class Present(NamedTuple):
    """Which variable loads a member has at all."""

    live: tuple[bool, ...]
    """Whether it has live load, by origin. `snow` is laid out alike."""
    snow: tuple[bool, ...]
    wind: tuple[bool, ...]
    """Whether wind acts on it, by direction; false too where an earlier direction does the same."""
    azimuths: tuple[int, ...]


def select(cases: Cases, present: Present) -> tuple[Ints, tuple[Message, ...]]:
    """The indices of the cases that differ for a member with these loads, and their names."""
    chosen = [
        (index, name)
        for index, name in _distinct(cases, present.live, present.snow, present.azimuths)
        if (direction := cases.cases[index].direction) is None or present.wind[direction]
    ]
    return np.array([index for index, _ in chosen]), tuple(name for _, name in chosen)


@lru_cache(maxsize=1024)
def _distinct(
    cases: Cases, has_live: tuple[bool, ...], has_snow: tuple[bool, ...], azimuths: tuple[int, ...]
) -> list[tuple[int, Message]]:
    """The index and name of each case that differs for a member that gets wind from every side."""
    chosen: dict[Message, int] = {}
    two_sides = all(has_live[side] or has_snow[side] for side in (FROM_RIGHT, FROM_LEFT))
    for index, (rule, side, direction) in enumerate(cases.cases):
        if side is not None and rule.weight == "full" and not two_sides:
            continue
        origins = slice(side, side + 1) if side is not None and rule.weight == "least" else slice(OWN)
        live, snow = rule.live * any(has_live[origins]), rule.snow * any(has_snow[origins])
        # Without one of its loads, a combination repeats another or is lighter than it.
        whole = (bool(live), bool(snow)) == (bool(rule.live), bool(rule.snow))
        if whole or (rule.wind and (live or snow)):
            azimuth = None if direction is None else azimuths[direction]
            chosen.setdefault(_name(cases, index, live, snow, azimuth, two_sides), index)
    return [(index, name) for name, index in chosen.items()]


@lru_cache(maxsize=1024)
def _name(
    cases: Cases, index: int, live: float, snow: float, azimuth: int | None, two_sides: bool
) -> Message:
    case, favourable = cases.cases[index], cases.favourable
    rule = case.rule
    terms = [_times(favourable if rule.weight == "least" else 1.0, msg("weight"))]
    terms += [
        _times(factor, word) for factor, word in ((live, msg("live load")), (snow, msg("snow"))) if factor
    ]
    if azimuth is not None:
        terms.append(_times(rule.wind, msg("wind toward {way}", way=_direction_name(azimuth))))
    name = terms[0]
    for term in terms[1:]:
        name = Message("{a} + {b}", (("a", name), ("b", term)))
    if case.side is not None:
        side = msg("on the +Y side only") if case.side == FROM_LEFT else msg("on the −Y side only")
        name = qualified(name, side if two_sides else msg("on this floor only"))
    return qualified(name, msg("special")) if rule.special else name


def _direction_name(azimuth: int) -> str:
    """The name of a direction, in degrees counter-clockwise from the world's X."""
    return {0: "+X", 90: "+Y", 180: "−X", 270: "−Y"}.get(azimuth, f"{azimuth}°")


def _times(factor: float, word: Message) -> Message:
    return word if factor == 1 else Message("{factor:g} {word}", (("factor", factor), ("word", word)))


def qualified(name: Message, label: Message) -> Message:
    return Message("{name}, {label}", (("name", name), ("label", label)))
