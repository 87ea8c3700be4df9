"""Legs, leaves, storeys and columns, as they are measured in small models."""

import math

import pytest
from pytest import approx

from ifc_masonry import Status
from sample_models.builder import Builder, rectangle
from tests.buildings import BRICK, box, element, kilonewtons, member, run


def area(points):
    return (
        abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(points, [*points[1:], points[0]], strict=True))) / 2
    )


def test_a_wall_through_three_storeys_is_split_at_its_slabs():
    b = Builder()
    for y in (0, 6):
        b.wall(f"Wall {y}", (0, y), (8, y), 0.51, 0, 9.8, [(3, 1.5, 0.9 + 3 * n, 1.5) for n in range(2)])
    for number in (1, 2, 3):
        b.slab("Slab", rectangle(0, 0.135, 8, 5.865), 3 * number, 0.22, "ROOF" if number == 3 else "FLOOR")
    members = element(run(b), "Wall 0").members
    assert [(m.kind, m.levels, m.height) for m in members[::2]] == [
        ("pier", approx((0, 2.78)), approx(2.78)),
        ("pier", approx((3, 5.78)), approx(2.78)),
        ("wall", approx((6, 8.78)), approx(2.78)),
    ]
    assert (members[-1].support, members[-1].height) == ("free", approx(0.8))


@pytest.mark.parametrize("flipped", [False, True])
def test_a_layered_wall_is_checked_on_its_leaf_where_that_is(flipped):
    layers = [("Brick", 0.25), ("Mineral wool", 0.15)][:: -1 if flipped else 1]
    b = Builder()
    b.wall("Wall", (0, 0), (3, 0), 0.4, 0, 1.2, material=layers)
    found = member(run(b), "Wall")
    assert found.thickness == approx(0.25)
    assert sorted({round(y, 3) for _, y in found.plan}) == ([-0.05, 0.2] if flipped else [-0.2, 0.05])


def test_layers_that_do_not_add_up_to_the_solid_are_not_guessed_at():
    b = Builder()
    b.wall("Wall", (0, 0), (3, 0), 0.3, 0, 1.2, material=[("Brick", 0.38), ("Mineral wool", 0.1)])
    wall = element(run(b), "Wall")
    assert wall.status == Status.INCOMPLETE and "480 mm" in str(wall.reasons[0].message)


@pytest.mark.parametrize(
    "section", [0.64, (0.51, 0.38), [(0, 0), (0.9, 0), (0.9, 0.38), (0.38, 0.38), (0.38, 0.9), (0, 0.9)]]
)
def test_columns_keep_their_section(section):
    b = Builder(turn=30)
    b.column("Column", (3, 2), section, 0, 3.0, sets={"Masonry_Loads": {"AxialForce": "100 kN"}})
    expected = math.pi * 0.32**2 if section == 0.64 else 0.51 * 0.38 if len(section) == 2 else area(section)
    found = member(run(b), "Column")
    assert (found.kind, area(found.plan)) == ("column", approx(expected, rel=0.005))


def plan_wall(outline, height=1.5):
    """A wall drawn as a plan shape, as some exporters write them."""
    b = Builder()
    b.column("Wall", (0, 0), outline, 0, height, ifc_class="IfcWall")
    return element(run(b, wind={"pressure": "0 kPa"}), "Wall")


def test_a_wall_that_turns_a_corner_has_a_member_for_each_leg():
    wall = plan_wall([(0, 0), (5, 0), (5, 0.38), (0.38, 0.38), (0.38, 3), (0, 3)])
    assert sorted(m.width for m in wall.members) == approx([2.81, 4.81])
    assert sum(kilonewtons(m)[0] for m in wall.members) == approx(7.62 * 0.38 * 1.5 * BRICK)
    assert wall.status == Status.PASS


def test_a_curved_wall_is_measured_along_its_arc():
    arc = [[(r * math.cos(a / 20), r * math.sin(a / 20)) for a in range(33)] for r in (4.19, 3.81)]
    (found,) = plan_wall(arc[0] + arc[1][::-1]).members
    assert (found.width, found.thickness) == approx((4 * 1.6, 0.38), abs=0.005)


@pytest.mark.parametrize(
    ("outline", "height"),
    [(rectangle(0, 0, 4, 0.02), 2.5), (rectangle(0, 0, 4, 0.4), 0.02), ([(0, 0), (4, 0), (2, 3)], 1.0)],
)
def test_boards_finishes_and_lumps_are_out_of_scope(outline, height):
    assert plan_wall(outline, height).status in (Status.OUT_OF_SCOPE, Status.INCOMPLETE)
    assert not any(m.checks for m in plan_wall(outline, height).members)


@pytest.mark.parametrize(("openings", "status"), [([], Status.INCOMPLETE), ([(2, 2, 0.9, 1.5)], Status.PASS)])
def test_a_window_with_no_opening_does_not_leave_its_wall_solid(openings, status):
    b = box(openings=openings)
    b.column("Window", (3, 0.19), (2.0, 0.07), 0.9, 1.5, "Glass", ifc_class="IfcWindow")
    result = run(b)
    assert (element(result, "South 1").status, element(result, "North 1").status) == (status, Status.PASS)
