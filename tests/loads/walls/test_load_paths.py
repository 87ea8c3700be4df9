"""How walls and columns pass their load down, against arithmetic. Forces are in kN."""

import math

import pytest
from pytest import approx

from ifc_masonry import Status
from sample_models.builder import Builder, rectangle
from tests.buildings import (
    BRICK,
    FLOOR,
    ROOF,
    WALL,
    element,
    kilonewtons,
    member,
    run,
    said,
    two_walls,
)


def test_piers_take_the_wall_from_the_middle_of_one_opening_to_the_next():
    result = run(two_walls(storeys=3, openings=[(1.0, 1.5, 0.9, 1.5), (3.5, 2.0, 0.0, 2.1)]))
    holes = (0.75 * 1.5, 0.75 * 1.5 + 1.0 * 2.1, 1.0 * 2.1)
    for pier, length, hole in zip(element(result, "South 1").members, (1.75, 2.75, 3.5), holes, strict=True):
        permanent = length * (3 * (ROOF + 2 * FLOOR) + 3 * WALL) - 3 * hole * 0.38 * BRICK
        assert kilonewtons(pier) == approx((permanent, length * 3 * 5), rel=1e-3)


def test_a_partition_takes_no_floor_and_loads_the_slab_that_it_stands_on():
    plain, b = run(two_walls(storeys=2)), two_walls(storeys=2)
    b.wall("Partition", (0, 2.19), (8, 2.19), 0.12, 3.0, 2.8)
    result = run(b)
    weight = 8 * 0.12 * 2.8 * BRICK
    assert kilonewtons(member(result, "Partition")) == approx((weight, 0))
    assert member(result, "Partition").role == "partition"
    added = kilonewtons(member(result, "South 1"))[0] - kilonewtons(member(plain, "South 1"))[0]
    assert added == approx(weight * 3.62 / 5.62, rel=0.04)


def test_a_wall_with_no_wall_beneath_it_goes_through_the_slab_and_says_so():
    b = two_walls(storeys=2)
    b.wall("Spine", (0, 3), (8, 3), 0.38, 3.0, 2.8, sets={"Pset_WallCommon": {"LoadBearing": True}})
    result = run(b)
    whole = 24 * (ROOF + FLOOR) + 2.5 * 8 * WALL
    assert kilonewtons(member(result, "South 1"))[0] == approx(whole, rel=0.005)
    assert "does not stand on a wall" in said(result, "Spine")


@pytest.mark.parametrize("shift", [0.3, 0.6, -0.2, -0.5])
def test_a_bearing_wall_set_off_the_one_beneath_never_lets_that_pass(shift):
    b = two_walls()
    b.file.by_type("IfcSlab")[0].PredefinedType = "FLOOR"
    b.slab("Ledge", rectangle(0, -0.7, 8, 0), 3.0, 0.2)
    for level in (3.0, 6.0):
        b.wall("Upper", (0, 0.19 - shift), (8, 0.19 - shift), 0.38, level, 2.8)
        b.wall("Upper north", (0, 5.81), (8, 5.81), 0.38, level, 2.8)
        b.slab("Slab", rectangle(0, -shift, 8, 6), level + 3, 0.2)
    assert element(run(b), "South 1").status != Status.PASS


def test_a_spandrel_drawn_as_its_own_wall_hangs_on_the_piers_beside_it():
    b = Builder()
    b.wall("Left", (0, 0), (2, 0), 0.38, 0, 2.8)
    b.wall("Right", (4, 0), (6, 0), 0.38, 0, 2.8)
    b.wall("Spandrel", (2, 0), (4, 0), 0.38, 2.2, 0.6)
    b.wall("North", (0, 5), (6, 5), 0.38, 0, 2.8)
    b.slab("Roof", rectangle(0, -0.19, 6, 5.19), 3.0, 0.2, "ROOF")
    expected = 3 * 2.69 * ROOF + 2 * WALL + 0.6 * 0.38 * BRICK
    assert kilonewtons(member(run(b), "Left"))[0] == approx(expected)


def test_a_round_column_weighs_what_a_circle_does():
    b = Builder()
    b.column("Round", (0, 0), 0.8, 0, 1.5)
    assert kilonewtons(member(run(b), "Round"))[0] == approx(math.pi * 0.16 * 1.5 * BRICK, rel=0.01)
