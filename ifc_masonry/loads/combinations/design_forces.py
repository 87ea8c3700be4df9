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
from ifc_masonry.loads.horizontal.lateral import AXIAL, MOMENT_IN, MOMENT_OUT, SHEAR_IN, SHEAR_OUT, Lateral
from ifc_masonry.loads.walls.wall_reactions import FROM_RIGHT, OWN
from ifc_masonry.members.cuts import Cut
from ifc_masonry.model.subject import Rows
from ifc_masonry.text.messages import Message, msg

NAMES = ("N", "M_out", "M_in", "Q_out", "Q_in", "N_g", "M_out_g", "M_in_g", "N_min", "N_floor")
"""The forces, as the rules call them."""
_LASTING = 5
_LEAST, _FLOOR = 8, 9
_NOTHING = 1e-6
"""The greatest force or moment, in N or N·m, that is taken as left over where others cancel."""
_NOISE = 1e-5
"""The greatest eccentricity, in metres, that is put down to rounding."""
_WITH_SOIL = msg("with soil pressure")


@dataclass(eq=False, repr=False)
class DesignForces:
    """A member's design forces, with a row for each combination. `levels` are its cuts' above its foot."""

    cuts: tuple[Cut, ...]
    levels: Floats
    values: Floats
    """Forces in N and moments in N·m, by cut, name in NAMES and row."""
    combinations: tuple[Message, ...]
    special: Bools
    stated: bool = False

    def rows(self, **more: Floats) -> list[Rows]:
        """The rows that the rules get at each cut. `more` are further arrays, by cut and row."""
        names = (*NAMES, "special", "stated", *more)
        forces = np.empty((len(self.cuts), len(names), len(self.special)))
        forces[:, : len(NAMES)] = self.values
        forces[:, len(NAMES)], forces[:, len(NAMES) + 1] = self.special, self.stated
        for index, values in enumerate(more.values(), len(NAMES) + 2):
            forces[:, index] = values
        return [Rows(names, own) for own in forces]


class _Variant(NamedTuple):
    """A member under one of its loadings."""

    loaded: LoadedMember
    lateral: Lateral
    loading: Loading


def combine(members: Sequence[tuple[LoadedMember, Lateral]], cases: Cases) -> list[DesignForces]:
    """Each member's design forces, in those combinations that differ for it."""
    variants: dict[int, list[_Variant]] = defaultdict(list)
    for loaded, lateral in members:
        variants[len(lateral.levels)] += [_Variant(loaded, lateral, loading) for loading in loaded.loadings]
    found_rows: dict[LoadedMember, list[tuple[Floats, tuple[Message, ...], Bools]]] = defaultdict(list)
    for alike in variants.values():
        values = _gravity(alike, cases)
        winds = np.array([variant.lateral.wind for variant in alike])
        _add_wind(values, winds, alike, cases)
        # The wall also stands before it is backfilled, when the soil does not offset the floor's moment.
        pressed = [
            None if variant.lateral.earth is None else _with_soil(own, variant.lateral.earth)
            for variant, own in zip(alike, values, strict=True)
        ]
        _drop_noise(values)
        for variant, own, soil, present in zip(alike, values, pressed, _present(alike, winds), strict=True):
            labels = variant.loading.labels
            for forces, named in ((soil, (_WITH_SOIL, *labels)), (own, labels)):
                if forces is not None:
                    rows, names, special = _chosen(cases, present, named)
                    found_rows[variant.loaded].append((forces.take(rows, 2), names, special))
    found = []
    for loaded, lateral in members:
        arrays, names_of, specials = zip(*found_rows[loaded], strict=True)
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


def _gravity(variants: list[_Variant], cases: Cases) -> Floats:
    """The design forces from gravity alone, by variant, cut, name and case."""
    members, count = [variant.loaded.member for variant in variants], len(cases.cases)
    # By variant; by force, moment and turning; by origin and design part.
    loads = np.array([(one.force, one.moment, one.turning) for _, _, one in variants])
    loads[:, 0, :, part.LIVE_ROOMS : part.LIVE_HALLS + 1] *= np.array(
        [variant.loading.reductions for variant in variants]
    )[:, None]
    force, levels = loads[:, 0], np.array([variant.lateral.levels for variant in variants])
    factors = np.concatenate([cases.whole, cases.lasting]).transpose(1, 2, 0)
    by_origin = (force.swapaxes(0, 1) @ factors).swapaxes(0, 1)
    # By variant, cut and origin: the share of the load that is above the cut.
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
    held = np.array([variant.lateral.support in ("pinned", "precast", "cast") for variant in variants])
    fading = np.where(held[:, None], levels / np.maximum(levels[:, :1], 1e-6), 1.0)[..., None, None]
    moments = loads[:, 1:].reshape(len(variants), 2, -1) @ factors.reshape(-1, 2 * count)
    for index, name in enumerate((MOMENT_OUT, MOMENT_IN)):
        halves[..., name, :] = fading * moments[:, index].reshape(-1, 1, 2, count)
    for own, (loaded, lateral, _) in zip(halves, variants, strict=True):
        if lateral.sway is not None:
            push = lateral.sway @ factors[FROM_RIGHT:OWN].mean(axis=0)
            own[:, :, MOMENT_OUT] += np.multiply.outer(
                loaded.member.height - lateral.levels, push.reshape(2, count)
            )
            own[:, 0, SHEAR_OUT] += push[:count]
        if lateral.thrust is not None:
            ends = lateral.thrust @ factors[FROM_RIGHT:OWN].mean(axis=0)
            for (top, foot), moment, shear in zip(
                ends.reshape(2, 2, 2, count), (MOMENT_OUT, MOMENT_IN), (SHEAR_OUT, SHEAR_IN), strict=True
            ):
                push = (foot - top) / loaded.member.height
                own[:, :, moment] += foot - np.multiply.outer(lateral.levels, push)
                own[:, 0, shear] += push[0]
    values[:, :, _FLOOR] = by_origin[:, None, FROM_RIGHT:OWN, :count].sum(axis=2)
    values[:, :, _LEAST] = above @ force[..., part.BARE_WEIGHT, None] * cases.favourable
    return values


def _add_wind(values: Floats, winds: Floats, variants: list[_Variant], cases: Cases) -> None:
    """Adds the wind to `values`, and moves their moments to the centroid of each cut."""
    kept = np.ones((len(variants), 1, _LASTING, 1))
    kept[:, 0, MOMENT_OUT, 0] = kept[:, 0, SHEAR_OUT, 0] = [variant.loading.kept for variant in variants]
    forces = winds.transpose(0, 3, 2, 1) * kept
    pressure = (forces.reshape(-1, 4) @ cases.wind.T).reshape(*forces.shape[:3], -1)
    values[:, :, :_LASTING] += pressure
    values[:, :, _LEAST] += np.minimum(pressure[:, :, AXIAL], 0.0)
    for own, (loaded, _, _) in zip(values, variants, strict=True):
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


def _present(variants: list[_Variant], winds: Floats) -> Iterator[Present]:
    force = np.array([variant.loading.force for variant in variants])
    # A roof may thrust on a wall that it does not span on to.
    for own, variant in zip(force, variants, strict=True):
        for pushed in (variant.lateral.sway, variant.lateral.thrust):
            if pushed is not None:
                own[FROM_RIGHT, part.SNOW] += np.abs(pushed[..., part.SNOW]).sum()
    effects = winds.reshape(len(variants), 4, -1)
    rounded = np.rint(effects * 1e3)
    repeats = np.tril((rounded[:, :, None] == rounded[:, None]).all(axis=3), -1).any(axis=2)
    flags = (
        force[..., LIVE_PARTS].sum(axis=2) != 0,
        force[..., part.SNOW] != 0,
        effects.any(axis=2) & ~repeats,
    )
    for variant, live, snow, wind in zip(variants, *(own.tolist() for own in flags), strict=True):
        yield Present(tuple(live), tuple(snow), tuple(wind), _azimuths(variant.lateral.directions))


def _azimuths(directions: tuple[complex, ...]) -> tuple[int, ...]:
    return tuple(round(degrees(phase(direction))) % 360 for direction in directions)


@lru_cache(maxsize=1024)
def _chosen(
    cases: Cases, present: Present, labels: tuple[Message, ...]
) -> tuple[Ints, tuple[Message, ...], Bools]:
    rows, names = select(cases, present)
    return rows, tuple(reduce(qualified, labels, name) for name in names), cases.special[rows]
