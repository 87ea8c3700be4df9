"""The nonlinear deformation model: the strains under given forces, and the load that a section can reach.

Both use Newton's method on the strain energy. It is convex, so a step that overshoots is cut back until the
energy's slope along it is small. Rows leave the iteration as they converge.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np
import shapely

from ifc_masonry.concrete.diagrams import Concrete, Steel
from ifc_masonry.concrete.reinforced_section import ConcreteSection
from ifc_masonry.concrete.stresses import ScaledSections, dot, scaled_sections
from ifc_masonry.geometry.arrays import Bools, Floats, Ints
from ifc_masonry.language.functions import Objects

T = TypeVar("T")

_TOLERANCE = 1e-5
_ITERATIONS = 300
# Keeps the stiffness regular where everything has yielded or cracked.
_DAMPING = 0.01
# The stiffness of a square of unit area, reach and modulus, by which planes are measured.
_SQUARE = np.array([[1], [1 / 3], [1 / 3]])
# Rows times edges and bars in one batch: larger arrays fall out of the cache.
_BATCH = 120_000


@dataclass(frozen=True)
class Problem:
    """Forces, shape (3, rows), each on its own section and materials. No row's forces are all zero."""

    sections: Objects[ConcreteSection]
    concrete: Objects[Concrete]
    steel: Objects[Steel]
    forces: Floats

    def take(self, rows: Ints) -> "Problem":
        return Problem(
            sections=_rows(self.sections, rows),
            concrete=_rows(self.concrete, rows),
            steel=_rows(self.steel, rows),
            forces=self.forces[:, rows],
        )

    def batches(self) -> Iterator[tuple[Ints, ScaledSections]]:
        """Sections of like size go together, so that little of a batch is padding."""
        sizes = self.sections.map(lambda s: 6 * len(s.corners) + len(s.diameters))
        classes = np.ceil(np.log2(sizes))
        for size in np.unique(classes):
            like = np.flatnonzero(classes == size)
            for rows in np.array_split(like, min(len(like), 1 + int(sizes[like].sum()) // _BATCH)):
                part = self.take(rows)
                yield rows, scaled_sections(part.sections, part.concrete, part.steel)


def load_factors(problem: Problem) -> Floats:
    """By how much all the forces can grow until a strain reaches its limit; 0 where nothing balances them."""
    factors = np.zeros(problem.forces.shape[1])
    possible = np.flatnonzero(_can_balance(problem))
    for rows, batch in problem.take(possible).batches():
        factors[possible[rows]] = _solve(batch, problem.forces[:, possible[rows]], _toward_limit)[1]
    return factors


def strain_planes(problem: Problem) -> Floats:
    """The strain at the centroid and the curvatures along x and y; NaN where nothing balances the forces."""
    planes = np.empty_like(problem.forces)
    for rows, batch in problem.batches():
        planes[:, rows] = (
            _solve(batch, problem.forces[:, rows], _toward_balance)[0] * batch.units[0] / batch.units
        )
    return planes


def _can_balance(problem: Problem) -> Bools:
    """Whether each row's forces can be balanced: with no bars, only compression inside the section is."""
    possible = np.ones(problem.forces.shape[1], dtype=bool)
    for section, rows in problem.sections.groups():
        if len(rows) and not len(section.diameters):
            force = problem.forces[0, rows]
            at = problem.forces[1:, rows] / np.where(force > 0, force, 1) + section.shape.centroid[:, None]
            possible[rows] = (force > 0) & shapely.contains_xy(section.shape.outline.convex_hull, *at)
    return possible


def _rows(objects: Objects[T], rows: Ints) -> Objects[T]:
    return Objects(objects.items, objects.index[rows])


class _State(NamedTuple):
    """What is known at one plane of strain."""

    plane: Floats
    factor: Floats
    error: Floats
    residual: Floats
    """The slope of the energy."""
    step: Floats


def _solve(
    batch: ScaledSections, forces: Floats, assess: Callable[[ScaledSections, Floats, Floats], _State]
) -> tuple[Floats, Floats]:
    load = forces / batch.units
    count = load.shape[1]
    planes, factors = np.full((3, count), np.nan), np.zeros(count)
    rows = np.arange(count)
    plane, step = load / _SQUARE / batch.concrete[2, 0], np.zeros((3, count))
    share, slope, least = np.ones(count), np.full(count, -np.inf), np.full(count, np.inf)
    with np.errstate(all="ignore"):
        for _ in range(_ITERATIONS):
            state = assess(batch, load, plane + share * step)
            done = state.error < _TOLERANCE
            planes[:, rows[done]], factors[rows[done]] = state.plane[:, done], state.factor[done]
            if done.all():
                break
            end_slope = dot(state.residual, step)
            good = (end_slope <= -slope / 2) | (state.error < least / 2) | (share < 1e-4)
            good &= dot(load, state.plane) > 0
            share = np.where(good, 1, share * np.fmin(np.fmax(slope / (slope - end_slope), 0.2), 0.7))
            least = np.where(good, np.minimum(state.error, least), least)
            plane, step = np.where(good, state.plane, plane), np.where(good, state.step, step)
            slope = np.where(good, dot(state.residual, state.step), slope)
            if done.any():
                left = np.flatnonzero(~done)
                batch, rows = batch.take(left), rows[left]
                load, plane, step = load[:, left], plane[:, left], step[:, left]
                share, slope, least = share[left], slope[left], least[left]
    return planes, factors


def _toward_balance(batch: ScaledSections, load: Floats, plane: Floats) -> _State:
    forces, stiffness = batch.respond(plane)
    residual = forces - load
    error = np.sqrt(dot(residual, residual) / dot(load, load))
    step = -(_flexibility(stiffness, plane, load, error) * residual).sum(axis=1)
    step = _restrained(step, plane)
    return _State(plane=plane, factor=np.ones_like(error), error=error, residual=residual, step=step)


def _toward_limit(batch: ScaledSections, load: Floats, plane: Floats) -> _State:
    """Scale the plane to its limit, then turn it until its forces point along the load."""
    use, gradient = _strain_use(batch, plane)
    plane = plane / use
    forces, stiffness = batch.respond(plane)
    factor = dot(forces, load) / dot(load, load)
    miss = forces - factor * load
    error = np.where(factor > 0, np.sqrt(dot(miss, miss) / dot(forces, forces)), np.inf)
    residual = forces - dot(forces, plane) / dot(load, plane) * load
    flexibility = _flexibility(stiffness, plane, forces, error)
    by_load, by_forces = (flexibility * load).sum(axis=1), (flexibility * forces).sum(axis=1)
    # A step that stays at the limit converges fast; one that keeps the load's work is sure to descend.
    fast, sure = (
        dot(held, by_forces) / dot(held, by_load) * by_load - by_forces for held in (gradient, load)
    )
    descends: Bools = (dot(gradient, by_load) > 0) & (dot(residual, fast) < 0.3 * dot(residual, sure))
    step = _restrained(np.where(descends, fast, sure), plane)
    return _State(plane=plane, factor=factor, error=error, residual=residual, step=step)


def _strain_use(batch: ScaledSections, plane: Floats) -> tuple[Floats, Floats]:
    """The largest ratio of a strain to its limit, and its derivatives by the plane."""
    rows = np.arange(plane.shape[1])

    def fibre(points: Floats, index: Ints) -> Floats:
        return np.array([np.ones(len(rows)), points[0, index, rows], points[1, index, rows]])

    uniform_limit, edge_limit, steel_limit = batch.limits
    strains = batch.corner_strains(plane)
    most, least = fibre(batch.edges, strains.argmax(0)), fibre(batch.edges, strains.argmin(0))
    # When the whole section is compressed the limit falls as the strain gets more even: (8.53).
    whole = dot(least, plane) > 0
    evenness = np.where(whole, dot(least, plane) / dot(most, plane), 0)
    drop = (edge_limit - uniform_limit) * whole
    limit = edge_limit - drop * evenness
    use = dot(most, plane) / limit
    gradient = (most * (limit - drop * evenness) + least * drop) / limit**2
    if batch.bars.shape[1]:
        stretch = -fibre(batch.bars, batch.bar_strains(plane).argmin(0)) / steel_limit
        steel_use = dot(stretch, plane) * (batch.bars[2, 0] > 0)
        gradient, use = np.where(steel_use > use, stretch, gradient), np.maximum(use, steel_use)
    return np.where(use > 0, use, np.nan), gradient


def _flexibility(stiffness: Floats, plane: Floats, forces: Floats, error: Floats) -> Floats:
    secant = dot(forces, plane) / dot(plane * _SQUARE, plane)
    damping = secant * (_DAMPING * np.minimum(error, 1) + 1e-12)
    (a, b, c), (_, d, e), (_, _, f) = stiffness + np.diag(_SQUARE[:, 0])[:, :, None] * damping
    xx, xy, xz, yz = d * f - e * e, c * e - b * f, b * e - c * d, b * c - a * e
    cofactors = np.array([[xx, xy, xz], [xy, a * f - c * c, yz], [xz, yz, a * d - b * b]])
    return np.asarray(cofactors / (a * xx + b * xy + c * xz))


def _restrained(step: Floats, plane: Floats) -> Floats:
    """The step, cut back to be no longer than the plane itself."""
    return np.asarray(step * np.fmin(1, np.sqrt(dot(plane * _SQUARE, plane) / dot(step * _SQUARE, step))))
