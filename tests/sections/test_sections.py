from math import pi, sqrt

import numpy as np
import pytest
import shapely
from shapely import Point, Polygon, affinity, box

from ifc_masonry.language.functions import Objects
from ifc_masonry.sections.rule_functions import geometry, section_figure, with_layer, zone

TEE = box(0, 0, 1.16, 0.51).union(box(0.26, 0.51, 0.9, 1.03))
TUBE = box(0, 0, 1, 1).difference(box(0.25, 0.25, 0.75, 0.75))
TRIANGLE = Polygon([(0, 0), (1, 0), (0, 1)])
SHAPES = {
    "rectangle": box(2, 3, 2.64, 3.51),
    "tee": TEE,
    "angle": box(0, 0, 1, 0.38).union(box(0, 0, 0.38, 1)),
    "channel": box(0, 0, 1.2, 0.9).difference(box(0.25, 0.25, 0.95, 1)),
    "tube": TUBE,
    "triangle": TRIANGLE,
    "circle": Point(0, 0).buffer(0.3),
}


def repeated(polygon, count=1):
    return Objects([polygon], np.zeros(count, dtype=np.intp))


def one(function, polygon, *arguments):
    found = function(repeated(polygon), *(np.array([float(value)]) for value in arguments))
    return {name: column[0] for name, column in found.items()}


def centroid_of(path):
    points = np.array(path)
    following = np.roll(points, -1, axis=0)
    cross = points[:, 0] * following[:, 1] - following[:, 0] * points[:, 1]
    return cross.sum() / 2, (points + following).T @ cross / (3 * cross.sum())


@pytest.mark.parametrize("polygon", [TEE, TEE.reverse()])
def test_a_tee_by_parallel_axes(polygon):
    area = 1.16 * 0.51 + 0.64 * 0.52
    centroid = (1.16 * 0.51 * 0.255 + 0.64 * 0.52 * 0.77) / area
    inertia = 1.16 * 0.51**3 / 3 + 0.64 * (1.03**3 - 0.51**3) / 3 - area * centroid**2
    found = one(geometry, polygon)
    assert not found["rectangular"]
    assert [found[name] for name in ("area", "centroid_y", "high_y", "i_y")] == pytest.approx(
        [area, centroid, 1.03 - centroid, sqrt(inertia / area)]
    )


def test_a_rectangle_with_spare_vertices_is_a_rectangle():
    found = one(geometry, shapely.segmentize(box(0, 0, 1, 0.4), 0.1))
    assert found["rectangular"]
    assert [found["i_min"], found["web"], found["high_x"]] == pytest.approx([0.4 / sqrt(12), 0.4, 0.5])


def test_the_least_radius_does_not_depend_on_the_axes():
    assert one(geometry, affinity.rotate(box(0, 0, 1, 0.4), 30))["i_min"] == pytest.approx(0.4 / sqrt(12))


def test_a_hole_counts():
    found = one(geometry, TUBE)
    assert [found["area"], found["i_x"], found["web"]] == pytest.approx([0.75, sqrt((1 - 0.5**4) / 9), 0.5])


def test_rows_of_different_outlines_are_kept_apart():
    outlines = Objects([TEE, box(0, 0, 1, 0.5)], np.array([1, 0, 1, 0]))
    found = zone(outlines, np.array([0.1, 0, 0, 0]), np.array([0.05, 0.45, -0.3, 0]))
    assert found["area"] == pytest.approx([0.8 * 0.4, 0.64 * 2 * (0.589591 - 0.45), 0, TEE.area], rel=1e-5)
    assert list(found["rectangular"][[0, 1, 3]]) == [True, True, False]


def test_half_a_circle_balances_a_force_at_its_centroid():
    circle = Point(0, 0).buffer(1, quad_segs=64)
    assert one(zone, circle, 0, 4 / (3 * pi))["area"] == pytest.approx(pi / 2, rel=1e-3)


@pytest.mark.parametrize("name", SHAPES)
def test_the_zone_lies_in_the_section_with_its_centroid_at_the_force(name):
    polygon = SHAPES[name]
    points = np.random.default_rng(7).uniform(polygon.bounds[:2], polygon.bounds[2:], (60, 2))
    points = points[shapely.contains_xy(polygon, *points.T)]
    e_x, e_y = (points - polygon.centroid.coords[0]).T
    outlines = repeated(polygon, len(points))
    areas = zone(outlines, e_x, e_y)["area"]
    for row, point in enumerate(points):
        figure = section_figure(outlines, e_x, e_y, row=row)
        area, centroid = centroid_of(figure.compressed_zone)
        assert figure.force == pytest.approx(point)
        assert [area, *centroid] == pytest.approx([areas[row], *point], abs=1e-6)
        assert polygon.buffer(1e-9).contains(shapely.MultiPoint(figure.compressed_zone))


def test_a_sharp_corner_still_has_a_zone():
    assert 0 < one(zone, TRIANGLE, -0.26, 0.53)["area"] < 0.03


@pytest.mark.parametrize("name", SHAPES)
def test_a_force_outside_has_no_zone(name):
    assert one(zone, SHAPES[name], 0.1, 2)["area"] == 0
    figure = section_figure(repeated(SHAPES[name]), np.array([0.1]), np.array([2.0]), row=0)
    assert figure.compressed_zone == ()
    assert centroid_of(figure.outline)[0] == pytest.approx(SHAPES[name].area)


def test_a_layer_and_its_web():
    values = [[-1, 1], [0.12, 0.12], [1.5, 0.5], [0, 0.14], [1, 0.1]]
    faced, cavity = (with_layer(repeated(box(0, 0, 1, 0.38), 2), *np.array(values))[row] for row in (0, 1))
    assert faced.bounds == pytest.approx((-0.25, -0.12, 1.25, 0.38))
    assert cavity.is_valid
    assert [faced.area, cavity.area] == pytest.approx([0.38 + 0.18, 0.38 + 0.014 + 0.06])
