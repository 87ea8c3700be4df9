"""The quick way round an outline, against Shapely's general one."""

from itertools import pairwise

import numpy as np
import pytest
import shapely
from hypothesis import example, given
from hypothesis import strategies as st

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.rings import enclosed

SQUARES = st.sets(st.tuples(st.integers(0, 3), st.integers(0, 3)), min_size=1, max_size=16)


def sides(*rings):
    return [side for ring in rings for side in pairwise([*ring, ring[0]])]


def test_an_outline_keeps_its_hole_and_only_its_corners():
    found = enclosed(sides([1 + 1j, 1 + 2j, 2 + 2j, 2 + 1j], [0, 2, 4, 4 + 3j, 3j]))
    assert (found.area, len(found.exterior.coords), len(found.interiors)) == (11, 5, 1)


@pytest.mark.parametrize(
    "given_sides",
    [
        sides([0, 1, 1j])[:2],
        sides([0, 1, 1j], [5, 6, 5 + 1j]),
        sides([0, 1, 1j], [0, -1, -1j]),
        sides([0, 2, 1j, 2 + 1j]),
        sides([0, 3, 3j], [5, 5 + 1j, 6]),
    ],
    ids=["open", "two apart", "two that touch", "crossed", "a hole outside"],
)
def test_what_is_not_one_polygon_is_left_to_shapely(given_sides):
    assert enclosed(given_sides) is None


@given(SQUARES)
def test_a_plan_is_the_union_of_its_triangles(squares):
    halves = np.array([[(0, 0, 0), (1, 0, 0), (1, 1, 0)], [(0, 0, 0), (1, 1, 0), (0, 1, 0)]], float)
    triangles = np.concatenate([halves + np.array([x, y, 0]) for x, y in squares])
    expected = shapely.union_all([shapely.box(x, y, x + 1, y + 1) for x, y in squares])
    assert slicing.plan(triangles).symmetric_difference(expected).area < 1e-9


@given(SQUARES)
@example({(1, 0), (0, 1), (2, 1), (1, 2)})
def test_a_section_through_upright_faces_is_the_plan_that_they_stand_on(squares):
    expected = shapely.union_all([shapely.box(x, y, x + 1, y + 1) for x, y in squares])
    edges = [edge for ring in slicing.rings(expected) for edge in pairwise(ring.tolist())]
    faces = [[[(*a, 0), (*b, 0), (*b, 1)], [(*a, 0), (*b, 1), (*a, 1)]] for a, b in edges]
    found = slicing.section([np.array(faces, float).reshape(-1, 3, 3)], 2, 0.4)
    assert found.symmetric_difference(expected).area < 1e-5
