from itertools import combinations
from math import cos, radians, sin

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import Polygon, box

from ifc_masonry.reports.note.document import PAGE_WIDTH
from ifc_masonry.reports.note.drawing import Label, Shape
from ifc_masonry.reports.note.pictures.paper import rectangle
from ifc_masonry.reports.note.pictures.plan_view import Footprint, grid_angle, plans
from ifc_masonry.reports.note.pictures.section_view import section
from ifc_masonry.result.checks import Figure
from ifc_masonry.result.palette import LEGEND
from ifc_masonry.text.translation import Translator

T = Translator()
PAGE_HEIGHT = 250


def labels(drawing):
    return [item for item in drawing.items if isinstance(item, Label)]


def assert_legible(drawing):
    assert drawing.size[0] <= PAGE_WIDTH and drawing.size[1] <= PAGE_HEIGHT
    for a, b in combinations(labels(drawing), 2):
        (ax0, ay0, ax1, ay1), (bx0, by0, bx1, by1) = a.box, b.box
        assert min(ax1, bx1) - max(ax0, bx0) < 1e-6 or min(ay1, by1) - max(ay0, by0) < 1e-6, (a, b)


def footprints(outlines):
    return [Footprint(o, LEGEND[n % 7], f"12-{n}", f"member_{n}", "hint") for n, o in enumerate(outlines)]


def marks(sheets):
    return sorted(label.text for sheet in sheets for label in labels(sheet) if label.link)


PIERS = st.builds(
    lambda x, y, length, along: rectangle(
        x, y, *((x + length, y + 0.38) if along else (x + 0.38, y + length))
    ),
    st.integers(0, 60),
    st.integers(0, 12),
    st.sampled_from([0.25, 1.0, 6.0]),
    st.booleans(),
)


@settings(max_examples=15)
@given(st.lists(PIERS, min_size=1, max_size=60))
def test_every_member_is_marked_once_and_no_marks_overlap(outlines):
    members = footprints(outlines)
    sheets = plans(members, 0, T)
    assert marks(sheets) == sorted(member.mark for member in members)
    for sheet in sheets:
        assert_legible(sheet)


def test_a_storey_too_crowded_for_one_sheet_is_drawn_on_several():
    members = footprints([rectangle(0, 0, 0.5, 0.5)] * 40)
    sheets = plans(members, 0, T)
    assert len(sheets) > 1
    assert marks(sheets) == sorted(member.mark for member in members)
    for sheet in sheets:
        assert_legible(sheet)


def test_a_turned_building_is_drawn_square_to_the_page():
    c, s = cos(radians(30)), sin(radians(30))
    walls = [rectangle(0, 0, 10, 0.4), rectangle(0, 0, 0.4, 6)]
    outlines = [tuple((5e5 + c * x - s * y, 4e6 + s * x + c * y) for x, y in wall) for wall in walls]
    assert grid_angle(outlines) == pytest.approx(radians(30), abs=1e-3)
    (sheet,) = plans(footprints(outlines), grid_angle(outlines), T)
    drawn = [item for item in sheet.items if isinstance(item, Shape) and item.link]
    assert [Polygon(d.rings[0]).area / box(*d.box).area for d in drawn] == pytest.approx([1, 1], abs=0.02)


def test_the_force_and_the_zone_are_drawn_on_the_side_where_they_are():
    figure = Figure(rectangle(-0.5, -0.25, 0.5, 0.25), (0, 0.125), rectangle(-0.5, 0, 0.5, 0.25))
    drawing = section(figure, T)
    outline, zone, force = [item.box for item in drawing.items if isinstance(item, Shape) and item.fill]
    depth = outline[3] - outline[1]
    assert zone == pytest.approx((*outline[:3], outline[1] + depth / 2))
    assert (force[1] + force[3]) / 2 == pytest.approx(outline[1] + depth / 4)
    assert {"1000", "500"} <= {label.text for label in labels(drawing)}


@pytest.mark.parametrize("size", [0.013, 1, 37])
def test_a_load_outside_the_capacity_is_drawn_outside_the_curve(size):
    curve = tuple((m * size, n * size) for m, n in ((0, -4e5), (1.5e5, 9e5), (0, 25e5), (-1.5e5, 9e5)))
    loads = ((3e4 * size, 1e6 * size), (2e5 * size, 3e6 * size))
    drawing = section(Figure(rectangle(-0.2, -0.2, 0.2, 0.2), interaction=curve, load_points=loads), T)
    *_, capacity, inner, outer = [
        Polygon(i.rings[0]) for i in drawing.items if isinstance(i, Shape) and len(i.rings[0]) > 2
    ]
    assert capacity.contains(inner) and capacity.disjoint(outer)
    assert_legible(drawing)
