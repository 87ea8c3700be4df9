"""Design forces at each of a member's cuts, in each combination."""

from cmath import phase
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from math import degrees
from typing import NamedTuple

import numpy as np

from ifc_masonry.geometry.arrays import Bools, Floats, Ints
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.combinations.factors import LIVE_PARTS, Cases, Present, qualified, select
from ifc_masonry.loads.gravity.loaded_members import LoadedMember
from ifc_masonry.loads.gravity.loadings import Loading
from ifc_masonry.loads.horizontal.lateral import AXIAL, MOMENT_IN, MOMENT_OUT, SHEAR_OUT, Lateral
from ifc_masonry.loads.walls.wall_reactions import FROM_RIGHT, OWN
from ifc_masonry.members.cuts import Cut
from ifc_masonry.model.subject import Rows
from ifc_masonry.text.messages import Message, msg

NAMES = ("N", "M_out", "M_in", "Q_out", "Q_in", "N_g", "M_out_g", "M_in_g", "N_min", "N_floor")
"""As the rules call them."""
_LASTING = 5
_LEAST, _FLOOR = 8, 9
_NOTHING = 1e-6
"""A force or moment, in SI, that is left where others cancel."""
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


class _Way(NamedTuple):
    """One of the ways in which a member is loaded."""

    loaded: LoadedMember
    lateral: Lateral
    loading: Loading


def combine(members: Sequence[tuple[LoadedMember, Lateral]], cases: Cases) -> list[DesignForces]:
    """Many at once, in every case; each then keeps the cases that differ for it."""
    ways: dict[int, list[_Way]] = defaultdict(list)
    for loaded, lateral in members:
        ways[len(lateral.levels)] += [_Way(loaded, lateral, loading) for loading in loaded.loadings]
    blocks: dict[LoadedMember, list[tuple[Floats, tuple[Message, ...], Bools]]] = defaultdict(list)
    for chunk in ways.values():
        values = _gravity(chunk, cases)
        winds = np.array([way.lateral.wind for way in chunk])
        _add_wind(values, winds, chunk, cases)
        # The wall also stands before it is backfilled, when the soil does not offset the floor's moment.
        pressed = [
            None if way.lateral.earth is None else _with_soil(own, way.lateral.earth)
            for way, own in zip(chunk, values, strict=True)
        ]
        _drop_noise(values)
        for way, own, soil, present in zip(chunk, values, pressed, _present(chunk, winds), strict=True):
            labels = way.loading.labels
            for block, named in ((soil, (_WITH_SOIL, *labels)), (own, labels)):
                if block is not None:
                    rows, names, special = _chosen(cases, present, named)
                    blocks[way.loaded].append((block.take(rows, 2), names, special))
    found = []
    for loaded, lateral in members:
        arrays, names_of, specials = zip(*blocks[loaded], strict=True)
        found.append(
            DesignForces(
                cuts=loaded.member.cuts,
                levels=lateral.levels,
                values=np.concatenate(arrays, 2),
                combinations=sum(names_of, ()),
                special=np.concatenate(specials),
            )
        )
    return found


def _gravity(ways: list[_Way], cases: Cases) -> Floats:
    """By way, cut, name and case."""
    members, count = [way.loaded.member for way in ways], len(cases.cases)
    # By way; by force, moment and turning; by origin and design part.
    loads = np.array([(one.force, one.moment, one.turning) for _, _, one in ways])
    loads[:, 0, :, part.LIVE_ROOMS : part.LIVE_HALLS + 1] *= np.array(
        [way.loading.reductions for way in ways]
    )[:, None]
    force, levels = loads[:, 0], np.array([way.lateral.levels for way in ways])
    factors = np.concatenate([cases.whole, cases.lasting]).transpose(1, 2, 0)
    by_origin = (force.swapaxes(0, 1) @ factors).swapaxes(0, 1)
    # By way, cut and origin: the share of the load that is above the cut.
    above = np.ones((*levels.shape, OWN + 1))
    above[..., OWN] = [[cut.weight_above for cut in member.cuts] for member in members]
    values = np.zeros((*levels.shape, len(NAMES), count))
    # The whole forces and their long-term parts are laid out alike.
    halves = values.reshape(*levels.shape, 2, _LASTING, count)
    short_term = np.einsum("wop,cop->wc", force[..., LIVE_PARTS], cases.whole[..., LIVE_PARTS])
    stored = force[..., part.LIVE_LONG].sum(axis=1)[:, None] * cases.long_term - short_term
    axial = (above @ by_origin).reshape(*levels.shape, 2, count)
    axial += (np.maximum(stored, 0.0) * (cases.long_term > 0))[:, None, None]
    halves[..., AXIAL, :] = axial = np.minimum(axial, axial[:, :, :1])
    # Between rigid floors the moment at the top dies away to the hinge at the foot.
    held = np.array([way.lateral.support in ("pinned", "precast", "cast") for way in ways])
    fading = np.where(held[:, None], levels / np.maximum(levels[:, :1], 1e-6), 1.0)[..., None, None]
    moments = loads[:, 1:].reshape(len(ways), 2, -1) @ factors.reshape(-1, 2 * count)
    for index, name in enumerate((MOMENT_OUT, MOMENT_IN)):
        halves[..., name, :] = fading * moments[:, index].reshape(-1, 1, 2, count)
    for own, (loaded, lateral, _) in zip(halves, ways, strict=True):
        if lateral.sway is not None:
            push = lateral.sway @ factors[FROM_RIGHT:OWN].mean(axis=0)
            own[:, :, MOMENT_OUT] += np.multiply.outer(
                loaded.member.height - lateral.levels, push.reshape(2, count)
            )
    values[:, :, _FLOOR] = by_origin[:, None, FROM_RIGHT:OWN, :count].sum(axis=2)
    values[:, :, _LEAST] = above @ force[..., part.BARE_WEIGHT, None] * cases.favourable
    return values


def _add_wind(values: Floats, winds: Floats, ways: list[_Way], cases: Cases) -> None:
    """Also moves the moments to the centroid of each cut."""
    kept = np.ones((len(ways), 1, _LASTING, 1))
    kept[:, 0, MOMENT_OUT, 0] = kept[:, 0, SHEAR_OUT, 0] = [way.loading.kept for way in ways]
    forces = winds.transpose(0, 3, 2, 1) * kept
    pressure = (forces.reshape(-1, 4) @ cases.wind.T).reshape(*forces.shape[:3], -1)
    values[:, :, :_LASTING] += pressure
    values[:, :, _LEAST] += np.minimum(pressure[:, :, AXIAL], 0.0)
    for own, (loaded, _, _) in zip(values, ways, strict=True):
        member = loaded.member
        if any(offsets := [cut.offset - member.axis for cut in member.cuts]):
            own[:, MOMENT_OUT::_LASTING] -= own[:, AXIAL::_LASTING] * np.array(offsets)[:, None, None]


def _with_soil(values: Floats, earth: Floats) -> Floats:
    pressed = values.copy()
    pressed[:, :_LASTING] += earth.T[:, :, None]
    pressed[:, _LASTING + MOMENT_OUT] += earth[MOMENT_OUT][:, None]
    _drop_noise(pressed)
    return pressed


def _drop_noise(values: Floats) -> None:
    values[np.abs(values) < _NOTHING] = 0
    for start in (0, _LASTING):
        moments = values[..., start + MOMENT_OUT : start + MOMENT_IN + 1, :]
        moments[np.abs(moments) < _NOISE * np.abs(values[..., start : start + 1, :])] = 0


def _present(ways: list[_Way], winds: Floats) -> Iterator[Present]:
    force = np.array([way.loading.force for way in ways])
    effects = winds.reshape(len(ways), 4, -1)
    rounded = np.rint(effects * 1e3)
    repeats = np.tril((rounded[:, :, None] == rounded[:, None]).all(axis=3), -1).any(axis=2)
    flags = (
        force[..., LIVE_PARTS].sum(axis=2) != 0,
        force[..., part.SNOW] != 0,
        effects.any(axis=2) & ~repeats,
    )
    for way, live, snow, wind in zip(ways, *(own.tolist() for own in flags), strict=True):
        yield Present(tuple(live), tuple(snow), tuple(wind), _azimuths(way.lateral.directions))


def _azimuths(directions: tuple[complex, ...]) -> tuple[int, ...]:
    return tuple(round(degrees(phase(way))) % 360 for way in directions)


@lru_cache(maxsize=1024)
def _chosen(
    cases: Cases, present: Present, labels: tuple[Message, ...]
) -> tuple[Ints, tuple[Message, ...], Bools]:
    rows, names = select(cases, present)
    return rows, tuple(reduce(qualified, labels, name) for name in names), cases.special[rows]
