"""A section with its bars, and its capacity against the loads, for the calculation note."""

from dataclasses import replace

import numpy as np

from ifc_masonry.concrete.deformation import Problem, load_factors
from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.result.checks import Figure, Point
from ifc_masonry.sections.outlines import one_path

_RAYS = 96


def figure_of(problem: Problem, row: int) -> Figure:
    """The section, and its N-M curve toward the moment of `row`. Other rows show their resultant moment."""
    section = problem.sections[row].as_laid
    centroid, forces = section.shape.centroid, problem.forces
    moment = forces[1:, row]
    direction = moment / np.hypot(*moment) if moment.any() else np.array([0.0, 1.0])
    if direction[np.abs(direction).argmax()] < 0:
        direction = -direction
    moments = np.copysign(np.hypot(*forces[1:]), direction @ forces[1:])
    return Figure(
        outline=one_path([section.shape.outline]),
        force=_points(centroid + moment[None] / forces[0, row])[0] if forces[0, row] else None,
        bars=tuple(
            (x, y, d) for x, y, d in np.column_stack([section.points + centroid, section.diameters]).tolist()
        ),
        interaction=_curve(problem, row, direction),
        load_points=tuple(dict.fromkeys(_points(np.column_stack([moments, forces[0]])))),
    )


def _curve(problem: Problem, row: int, direction: Floats) -> tuple[Point, ...]:
    angles = np.linspace(0, 2 * np.pi, _RAYS, endpoint=False)
    # Rays are even on a diagram that is about as wide as it is high.
    lever = np.ptp(problem.sections[row].corners @ direction) / 4
    rays = np.array([lever * np.sin(angles), np.cos(angles)])
    forces = np.vstack([rays[1], np.outer(direction, rays[0])])
    factors = load_factors(replace(problem.take(np.full(_RAYS, row)), forces=forces))
    points = tuple(dict.fromkeys(_points((rays * factors).T)))
    return (*points, points[0])


def _points(table: Floats) -> tuple[Point, ...]:
    return tuple((x, y) for x, y in table.tolist())
