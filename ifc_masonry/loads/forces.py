"""Design forces at each of a member's cuts, in each combination."""

from cmath import phase
from dataclasses import dataclass
from functools import lru_cache, reduce
from math import degrees

import numpy as np

from ifc_masonry.base.arrays import Bools, Floats
from ifc_masonry.base.messages import Message, msg
from ifc_masonry.loads import parcels as part
from ifc_masonry.loads.combinations import LIVE_PARTS, Cases, Present, qualified, select
from ifc_masonry.loads.gravity import Loaded
from ifc_masonry.loads.lateral import AXIAL, MOMENT_IN, MOMENT_OUT, SHEAR_OUT, Lateral
from ifc_masonry.loads.loadings import Loading
from ifc_masonry.loads.walls import FROM_LEFT, FROM_RIGHT, OWN
from ifc_masonry.members.cuts import Cut
from ifc_masonry.model.subject import Rows

NAMES = ("N", "M_out", "M_in", "Q_out", "Q_in", "N_g", "M_out_g", "M_in_g", "N_min", "N_floor")
"""As the rules call them."""
_LASTING = 5
_LEAST, _FLOOR = 8, 9
_NOISE = 1e-5
"""Of a metre: an eccentricity that only rounding can cause."""
_WITH_SOIL = msg("with soil pressure")


@dataclass(eq=False, repr=False)
class DesignForces:
    cuts: tuple[Cut, ...]
    levels: Floats
    values: Floats
    """By cut, by name in NAMES, and by row."""
    combinations: tuple[Message, ...]
    special: Bools
    stated: bool = False

    def rows(self, **more: Floats) -> list[Rows]:
        """For each cut. `more` are by cut and row."""
        names = (*NAMES, "special", "stated", *more)
        block = np.empty((len(self.cuts), len(names), len(self.special)))
        block[:, : len(NAMES)] = self.values
        block[:, len(NAMES)], block[:, len(NAMES) + 1] = self.special, self.stated
        for index, values in enumerate(more.values(), len(NAMES) + 2):
            block[:, index] = values
        return [Rows(names, own) for own in block]


@dataclass(eq=False, repr=False)
class _Factors:
    """Of the combinations that differ for a member, which are the last axis."""

    names: tuple[Message, ...]
    special: Bools
    parts: Floats
    """By origin and design part: for the whole load in each combination, then for its long-term part."""
    wind: Floats
    """By direction."""
    stored: Floats
    """By origin and design part: what the long-term live load adds where the short-term one is less."""


def combine(loaded: Loaded, lateral: Lateral, cases: Cases) -> DesignForces:
    blocks, special = [], []
    names: tuple[Message, ...] = ()
    member, wind = loaded.member, _distinct(lateral.wind)
    # By cut: the share of each origin's load that is above it.
    above = np.array([(1.0, 1.0, 1.0, cut.weight_above) for cut in member.cuts])
    for loading in loaded.loadings:
        rows = loading.force.tolist()
        live = tuple([sum(row[LIVE_PARTS]) != 0 for row in rows])
        snow = tuple([row[part.SNOW] != 0 for row in rows])
        factors = _factors(cases, Present(live, snow, wind, _azimuths(lateral.directions)))
        values = _gravity(loaded, lateral, loading, factors, above)
        values[:, _LEAST] = (above @ [row[part.BARE_WEIGHT] * cases.favourable for row in rows])[:, None]
        if any(wind):
            pressure = lateral.wind.T @ factors.wind
            if loading.kept != 1:
                pressure[:, [MOMENT_OUT, SHEAR_OUT]] *= loading.kept
            values[:, :_LASTING] += pressure
            values[:, _LEAST] += np.minimum(pressure[:, AXIAL], 0.0)
        variants = [(values, loading.labels)]
        if lateral.earth is not None:
            # The wall also stands before it is backfilled, when the soil does not offset the floor's moment.
            pressed = values.copy()
            pressed[:, :_LASTING] += lateral.earth.T[:, :, None]
            pressed[:, _LASTING + MOMENT_OUT] += lateral.earth[MOMENT_OUT][:, None]
            variants.insert(0, (pressed, (_WITH_SOIL, *loading.labels)))
        for block, labels in variants:
            blocks.append(block)
            names += _labelled(factors, labels)
            special.append(factors.special)
    values = np.concatenate(blocks, axis=2)
    # The whole forces and their long-term parts are laid out alike.
    halves = values.reshape(len(values), 2, _LASTING, -1)
    axial, moments = halves[:, :, AXIAL : AXIAL + 1], halves[:, :, MOMENT_OUT : MOMENT_IN + 1]
    if any(offsets := [cut.offset - member.axis for cut in member.cuts]):
        moments[:, :, :1] -= axial * np.array(offsets)[:, None, None, None]
    moments[np.abs(moments) < _NOISE * np.abs(axial)] = 0
    return DesignForces(member.cuts, lateral.levels, values, names, np.concatenate(special))


@lru_cache(maxsize=64)
def _azimuths(directions: tuple[complex, ...]) -> tuple[int, ...]:
    return tuple(round(degrees(phase(way))) % 360 for way in directions)


@lru_cache(maxsize=1024)
def _factors(cases: Cases, present: Present) -> _Factors:
    rows, names = select(cases, present)
    whole, long_term = cases.whole[rows].transpose(1, 2, 0), cases.long_term[rows]
    stored = np.zeros_like(whole)
    stored[:, LIVE_PARTS], stored[:, part.LIVE_LONG] = -whole[:, LIVE_PARTS] * (long_term > 0), long_term
    parts = np.concatenate([whole, cases.lasting[rows].transpose(1, 2, 0)], axis=2)
    return _Factors(
        names, cases.special[rows], parts, cases.wind[rows].T.copy(), stored.reshape(-1, len(rows))
    )


def _distinct(wind: Floats) -> tuple[bool, ...]:
    if not np.count_nonzero(wind):
        return (False,) * len(wind)
    keys = [effects.tobytes() for effects in np.rint(wind * 1e3) + 0.0]
    return tuple(
        [bool(np.count_nonzero(wind[way])) and keys.index(key) == way for way, key in enumerate(keys)]
    )


@lru_cache(maxsize=1024)
def _labelled(factors: _Factors, labels: tuple[Message, ...]) -> tuple[Message, ...]:
    return tuple(reduce(qualified, labels, name) for name in factors.names)


def _gravity(loaded: Loaded, lateral: Lateral, loading: Loading, factors: _Factors, above: Floats) -> Floats:
    count, levels = len(factors.names), lateral.levels
    loads = np.array([loading.force, loading.moment, loading.turning])
    if loading.reductions != (1.0, 1.0):
        loads[0, :, part.LIVE_ROOMS : part.LIVE_HALLS + 1] *= loading.reductions
    # By origin; by force, moment and turning; by whole and long-term; and by combination.
    effects = (loads.swapaxes(0, 1) @ factors.parts).reshape(OWN + 1, 3, 2, count)
    values = np.zeros((len(levels), len(NAMES), count))
    halves = values.reshape(len(levels), 2, _LASTING, count)
    axial = (above @ effects[:, 0].reshape(OWN + 1, -1)).reshape(-1, 2, count)
    axial += np.maximum(loads[0].ravel() @ factors.stored, 0.0)
    halves[:, :, AXIAL] = np.minimum(axial, axial[:, :1])
    moments = effects[:, 1:].sum(axis=0).swapaxes(0, 1)
    # Between rigid floors the moment at the top dies away to the hinge at the foot.
    if lateral.support in ("pinned", "precast", "cast"):
        moments = np.multiply.outer(levels / max(levels.item(0), 1e-6), moments)
    halves[:, :, MOMENT_OUT : MOMENT_IN + 1] = moments
    if lateral.sway is not None:
        push = lateral.sway @ factors.parts[FROM_RIGHT:OWN].mean(axis=0)
        halves[:, :, MOMENT_OUT] += np.multiply.outer(loaded.member.height - levels, push.reshape(2, count))
    values[:, _FLOOR] = effects[FROM_RIGHT, 0, 0] + effects[FROM_LEFT, 0, 0]
    return values
