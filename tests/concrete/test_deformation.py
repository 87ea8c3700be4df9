from dataclasses import replace

import numpy as np
import pytest
from shapely import Point, Polygon, affinity, box

from ifc_masonry.concrete.deformation import Problem, load_factors, strain_planes
from ifc_masonry.concrete.diagrams import Concrete, Steel
from ifc_masonry.concrete.figure import figure_of
from ifc_masonry.concrete.reinforced_section import with_bars
from ifc_masonry.language.functions import Objects

CONCRETE = Concrete.through(0.0015, 14.5e6, 0.0015, 14.5e6, 0.002, 0.0035)
STEEL = Steel.yielding(2e11, 340e6, 340e6, 0.025)
SQUARE = box(-0.2, -0.2, 0.2, 0.2)
BARS = tuple((x, y, 0.02) for x in (-0.16, 0.16) for y in (-0.16, 0.16))
BAR = np.pi * 0.01**2


def problem(section, forces, concrete=CONCRETE, steel=STEEL):
    forces = np.array(forces, dtype=float).reshape(-1, 3).T
    index = np.zeros(forces.shape[1], dtype=np.intp)
    return Problem(Objects([section], index), Objects([concrete], index), Objects([steel], index), forces)


def test_axial_capacities():
    factors = load_factors(problem(with_bars(SQUARE, BARS), [(1, 0, 0), (-1, 0, 0)]))
    assert factors == pytest.approx([14.5e6 * 0.16 + 340e6 * 4 * BAR, 340e6 * 4 * BAR])


def test_even_compression_stops_at_the_lower_strain():
    strong = Steel.yielding(2e11, 600e6, 600e6, 0.025)
    (factor,) = load_factors(problem(with_bars(SQUARE, BARS), (1, 0, 0), steel=strong))
    assert factor == pytest.approx(14.5e6 * 0.16 + 2e11 * 0.002 * 4 * BAR)


def test_plain_concrete_follows_the_stress_block():
    # Of the compressed depth, 3/7 is a triangle and 4/7 is level.
    fullness, centre = 11 / 14, (4 / 7 * 2 / 7 + 3 / 14 * 5 / 7) / (11 / 14)
    (factor,) = load_factors(problem(with_bars(SQUARE), (1, 0, 0.15)))
    assert factor == pytest.approx(14.5e6 * 0.4 * fullness * 0.05 / centre, rel=1e-4)


def test_plain_concrete_carries_nothing_outside_itself_or_in_tension():
    factors = load_factors(problem(with_bars(SQUARE), [(1, 0.21, 0), (-1, 0, 0), (0, 1, 0)]))
    assert factors.tolist() == [0, 0, 0]


def test_an_overload_has_no_plane_of_strain():
    assert np.isnan(strain_planes(problem(with_bars(SQUARE, BARS), (9e6, 0, 0)))).all()


def test_turning_and_moving_a_section_changes_nothing():
    angle = box(0, 0, 0.6, 0.2) | box(0, 0, 0.2, 0.5)
    places = angle.buffer(-0.04, join_style="mitre").exterior.coords[:-1]
    turn = np.array([[0.6, -0.8], [0.8, 0.6]])
    moved = affinity.affine_transform(angle, [*turn.ravel(), 500, -70])
    first = with_bars(angle, tuple((x, y, 0.016) for x, y in places))
    second = with_bars(moved, tuple((*(turn @ place + (500, -70)), 0.016) for place in places))
    moment = np.array([4e4, -9e4])
    expected = load_factors(problem(first, (5e5, *moment)))
    assert load_factors(problem(second, (5e5, *turn @ moment))) == pytest.approx(expected, rel=1e-4)


def test_every_direction_of_load_has_a_capacity_that_can_be_balanced():
    random = np.random.default_rng(3)
    ring = Point(0, 0).buffer(0.3, 4) - Point(0, 0).buffer(0.18, 4)
    sections = [
        with_bars(SQUARE, BARS),
        with_bars(SQUARE, ((0.1, -0.15, 0.008),)),
        with_bars(box(0, 0, 6, 0.2), tuple((x, 0.1, 0.01) for x in np.linspace(0.05, 5.95, 25))),
        with_bars(ring, tuple((x, y, 0.02) for x, y in Point(0, 0).buffer(0.24, 2).exterior.coords[:-1])),
    ]
    forces = random.normal(size=(2000, 3)) * 10 ** random.uniform(-3, 0, (2000, 3))
    mixed = replace(problem(sections[0], forces), sections=Objects(sections, random.integers(0, 4, 2000)))
    factors = load_factors(mixed)
    assert (factors > 0).all()
    assert np.isfinite(strain_planes(replace(mixed, forces=mixed.forces * factors * 0.97))).all()
    alone = [load_factors(mixed.take(np.array([row])))[0] for row in range(12)]
    assert alone == pytest.approx(factors[:12], rel=1e-4)


def test_agrees_with_structuralcodes():
    pytest.importorskip("structuralcodes")
    from benchmarks.deformation_model import library_capacity, library_section, our_factors, samples

    cases = samples(12, seed=7)
    forces = [library_capacity(library_section(case), case) for case in cases]
    assert our_factors(cases, forces) == pytest.approx(1, rel=0.005)


def test_the_figure_holds_what_passes_and_not_what_fails():
    loads = problem(with_bars(SQUARE, BARS), [(1e6, 0, -1e5), (1e6, 0, 3e5), (-2e5, 0, 0)])
    figure = figure_of(loads, 0)
    curve = Polygon(figure.interaction)
    assert [curve.contains(Point(point)) for point in figure.load_points] == [True, False, True]
    assert figure.load_points[0] == (-1e5, 1e6)
    assert figure.force == pytest.approx((0, -0.1))
    assert np.array(figure.bars) == pytest.approx(np.array(BARS))
    assert curve.bounds[3] == pytest.approx(14.5e6 * 0.16 + 340e6 * 4 * BAR)
