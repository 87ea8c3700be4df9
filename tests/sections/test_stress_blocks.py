import numpy as np
import pytest
from shapely import Polygon, box

from ifc_masonry.language.functions import Objects
from ifc_masonry.sections.reinforced import block, depth_for_area, depth_for_moment, thinned, widened

TEE = Polygon(
    [(0, 0), (1.16, 0), (1.16, 0.51), (0.9, 0.51), (0.9, 1.03), (0.26, 1.03), (0.26, 0.51), (0, 0.51)]
)


def rows(polygon, *columns):
    return Objects([polygon], np.zeros(len(columns[0]), int)), *(np.array(c, float) for c in columns)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("depth", [0.1, 0.51, 0.7, 1.03])
def test_a_block_of_a_tee_agrees_with_shapely_and_is_found_again(side, depth):
    face = 1.03 if side > 0 else 0
    part = TEE.intersection(box(-1, face - depth, 2, face + depth))
    moment = part.area * abs(face - part.centroid.y)
    found = block(*rows(TEE, [side], [depth]))
    assert (found["area"][0], found["moment"][0]) == pytest.approx((part.area, moment))
    assert depth_for_area(*rows(TEE, [side], [part.area])) == pytest.approx([depth])
    pivots = [-0.3, 0.05]
    about = [moment - part.area * pivot for pivot in pivots]
    assert depth_for_moment(*rows(TEE, [side] * 2, pivots, about)) == pytest.approx([depth] * 2)


def test_a_depth_stays_within_the_section():
    assert depth_for_area(*rows(TEE, [1, 1], [-1, 9])) == pytest.approx([0, 1.03])
    assert depth_for_moment(*rows(TEE, [1, 1], [0.2, 0.2], [-9, 9])) == pytest.approx([0.2, 1.03])


def test_bands_widen_a_rectangle_where_they_are_put():
    low, middle, high = [0.1, 0, 0, 0.1, 0.25], [0, 0.1, 0, 0, 0], [0, 0, 0.1, 0.1, 0.25]
    found = widened(*rows(box(0, 0, 1, 0.5), [2] * 5, low, middle, high))
    assert all(polygon.is_valid for polygon in found.items)
    assert found.map(lambda p: p.area) == pytest.approx([0.7, 0.7, 0.7, 0.9, 1.5])
    assert found.map(lambda p: p.centroid.y) == pytest.approx([0.135 / 0.7, 0.25, 0.215 / 0.7, 0.25, 0.25])


def test_thinning():
    assert thinned(*rows(box(0, 0, 1, 0.5), [0.1]))[0].bounds == pytest.approx((0, 0, 1, 0.4))
