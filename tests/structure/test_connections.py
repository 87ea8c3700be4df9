"""What rests on what and what holds it, as found in small models."""

import pytest
from pytest import approx

from ifc_masonry import Status
from sample_models.builder import Builder, rectangle
from tests.buildings import box, element, free_length, kilonewtons, member, run, two_walls


def test_corner_piers_have_the_clear_height_of_a_slab_that_stops_short_of_the_corner():
    b = Builder()
    b.wall("South", (-0.19, 0), (8.19, 0), 0.38, 0, 3.0, [(1.0, 6.0, 0.9, 1.5)])
    b.wall("North", (-0.19, 6), (8.19, 6), 0.38, 0, 3.0)
    b.slab("Roof", rectangle(0.19, 0.07, 7.81, 5.93), 3.0, 0.2, "ROOF")
    assert [m.height for m in element(run(b), "South").members] == approx([2.8, 2.8])


def test_walls_drawn_one_on_another_with_no_floor_between_are_one_height():
    b = box(height=4.0)
    b.wall("Plinth", (5, 0.38), (5, 5.62), 0.38, 0, 1.0)
    b.wall("Upper", (5, 0.38), (5, 5.62), 0.38, 1.0, 3.0)
    result = run(b)
    assert (member(result, "Plinth").height, member(result, "Upper").height) == approx((4.0, 4.0))


def test_a_wall_beside_a_long_void_is_held_only_by_the_next_floor():
    b = Builder()
    for level in (0, 3):
        b.wall(f"Hall {level}", (0, 0), (20, 0), 0.51, level, 3.0 if not level else 2.8)
        for y in (6, 10):
            b.wall("Rooms", (0, y), (20, y), 0.38, level, 2.8)
    b.slab("Gallery", rectangle(0, 5.81, 20, 10.19), 3, 0.2)
    b.slab("Roof", rectangle(0, -0.255, 20, 10.19), 6, 0.2, "ROOF")
    assert member(run(b), "Hall 0").height == approx(5.8)


@pytest.mark.parametrize(("cross", "free"), [(0.25, 13.62 - 5.125), (0.065, 13.24)])
def test_the_free_length_runs_between_cross_walls_that_are_thick_enough(cross, free):
    b = box(length=14.0)
    b.wall("Cross", (5, 0.38), (5, 5.62), cross, 0, 2.8)
    assert free_length(member(run(b), "South 1")) == approx(free, abs=0.13)


def test_the_free_length_runs_on_through_a_wall_drawn_in_pieces():
    b = Builder()
    for name, start, end in (("Left", 0, 5), ("Right", 5, 14)):
        b.wall(name, (start, 0), (end, 0), 0.38, 0, 2.8)
    b.wall("North", (0, 6), (14, 6), 0.38, 0, 2.8)
    for x in (0.19, 13.81):
        b.wall("End", (x, 0.19), (x, 5.81), 0.38, 0, 2.8)
    b.slab("Roof", rectangle(0, -0.19, 14, 6.19), 3, 0.2, "ROOF")
    assert free_length(member(run(b), "Left")) == approx(13.24, abs=0.13)


def test_a_wall_drawn_twice_does_not_halve_its_load():
    b = two_walls(storeys=2)
    b.wall("Copy", (0, 0.19), (8, 0.19), 0.38, 0, 2.8)
    result, single = run(b), member(run(two_walls(storeys=2)), "South 1")
    twins = sorted((element(result, name) for name in ("South 1", "Copy")), key=lambda e: e.status)
    assert twins[0].status == Status.INCOMPLETE
    assert kilonewtons(twins[1].members[0]) == approx(kilonewtons(single))


def test_a_canopy_that_hangs_on_a_wall_does_not_hold_it():
    b = Builder()
    b.wall("Wall", (0, 0), (6, 0), 0.51, 0, 5.0)
    b.slab("Canopy", rectangle(0, -1.2, 6, 0.255), 2.5, 0.12, "ROOF")
    (found,) = element(run(b), "Wall").members
    assert (found.support, found.height) == ("free", approx(5.0))
