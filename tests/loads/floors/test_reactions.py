"""How slabs and beams share their load among their supports, against arithmetic. Forces are in kN."""

import pytest
from pytest import approx

from ifc_masonry import Status
from sample_models.builder import Builder, rectangle
from tests.buildings import (
    BRICK,
    CONCRETE,
    FLOOR,
    ROOF,
    WALL,
    box,
    element,
    kilonewtons,
    member,
    run,
    two_walls,
)


def test_a_one_way_slab_spans_the_short_way_and_the_end_walls_carry_only_what_lies_in_them():
    result = run(box())
    ends = 2 * 0.38 * 5.24 * 0.2 * CONCRETE
    assert kilonewtons(member(result, "South 1")) == approx((30 * ROOF - ends / 2 + 10 * WALL, 30), rel=0.005)
    assert kilonewtons(member(result, "West 1")) == approx((ends / 2 + 5.24 * WALL, 0), abs=0.5)
    assert [member(result, name).role for name in ("South 1", "West 1")] == [
        "load_bearing",
        "self_supporting",
    ]


@pytest.mark.parametrize("span", ["long", "x"])
def test_a_slab_can_be_told_to_span_the_long_way(span):
    result = run(box(), floors={"span": span})
    # The strips that lie in the long walls stay there.
    assert kilonewtons(member(result, "West 1"))[1] == approx(5.24 * 10 / 2, rel=0.01)


def test_a_two_way_slab_splits_at_45_degrees():
    result = run(box(), floors={"span": "both"})
    between = 6 - 0.38
    triangle = between**2 / 4 + 0.19 * 5.24
    assert kilonewtons(member(result, "West 1"))[1] == approx(triangle, rel=0.03)
    assert kilonewtons(member(result, "South 1"))[1] == approx(30 - triangle, rel=0.02)


def test_a_hole_takes_its_load_from_both_walls_by_the_lever_rule():
    b = Builder()
    b.wall("South", (0, 0), (8, 0), 0.38, 0, 2.8)
    b.wall("North", (0, 6), (8, 6), 0.38, 0, 2.8)
    b.slab("Roof", rectangle(0, -0.19, 8, 6.19), 3.0, 0.2, "ROOF", holes=[rectangle(2, 1, 5, 2)])
    result = run(b)
    assert kilonewtons(member(result, "South"))[1] == approx(8 * 3.19 - 3 * 0.75)
    assert kilonewtons(member(result, "North"))[1] == approx(8 * 3.19 - 3 * 0.25)


def overhanging(span, overhang):
    b = Builder()
    b.wall("Near", (0, 0), (6, 0), 0.38, 0, 2.8)
    b.wall("Far", (0, span), (6, span), 0.38, 0, 2.8)
    b.slab("Roof", rectangle(0, -overhang, 6, span + 0.19), 3.0, 0.2, "ROOF")
    return run(b)


def test_an_overhang_levers_about_its_wall():
    length = 3 + 5.19
    near = 6 * length * (5 - (length / 2 - 3)) / 5
    assert kilonewtons(member(overhanging(5, 3), "Near"))[1] == approx(near, rel=0.005)


def test_a_slab_that_would_tip_does_not_pass():
    assert element(overhanging(2.0, 2.9), "Far").status == Status.FAIL


@pytest.mark.parametrize(("offset", "status"), [(0.0, Status.PASS), (0.5, Status.FAIL)])
def test_a_canopy_off_its_only_column_topples_it(offset, status):
    b = Builder()
    b.column("Column", (offset, 0), (0.51, 0.51), 0, 2.4)
    b.slab("Canopy", rectangle(-1, -1, 1, 1), 2.6, 0.2, "ROOF")
    assert element(run(b, wind={"pressure": "0 kPa"}), "Column").status == status


def test_an_overhang_levers_about_its_columns():
    b = Builder()
    for x, y in ((0, 0), (3, 0), (0, 4), (3, 4)):
        b.column(f"{x} {y}", (x, y), (0.51, 0.51), 0, 2.8)
    b.slab("Roof", rectangle(-0.255, -2, 3.255, 4.255), 3.0, 0.2, "ROOF")
    area = 3.51 * 6.255
    assert kilonewtons(member(run(b), "0 0"))[1] == approx(area / 2 * (4 - 1.1275) / 4, rel=0.03)


def test_an_inner_wall_takes_half_of_each_bay():
    b = box(length=14.0, width=10.0)
    b.wall("Spine", (0.38, 4), (13.62, 4), 0.38, 0, 2.8)
    assert kilonewtons(member(run(b), "Spine"))[1] == approx((10 - 0.38) / 2 * 13.24, rel=0.01)


def test_a_pitched_roof_spans_from_eave_to_eave_past_its_gables():
    b = Builder()
    b.wall("South", (0, 0), (10, 0), 0.38, 0, 2.9)
    b.wall("North", (0, 6), (10, 6), 0.38, 0, 2.9)
    for x in (0.19, 9.81):
        b.wall(f"Gable {x}", (x, 0.19), (x, 5.81), 0.38, 0, 3.095, ridge=1.405)
    for start, end in (((0, 0), (10, 0)), ((10, 6), (0, 6))):
        b.pitch("Pitch", start, end, [(-0.5, 2.75), (3, 4.5), (3, 4.7), (-0.5, 2.95)])
    result = run(b)
    assert kilonewtons(member(result, "South"))[1] == approx(3.5 * 10, rel=0.01)
    assert result.permanent.unresolved == 0


def test_a_beam_carries_its_strip_of_floor_to_a_column_and_a_wall():
    b = Builder()
    b.wall("South", (0, 0), (6, 0), 0.38, 0, 2.8)
    b.wall("North", (0, 8), (6, 8), 0.38, 0, 2.8)
    b.beam("Beam", (0, 4), (6, 4), 0.3, 0.4, 2.8)
    for x in (0.19, 5.81):
        b.column(f"Column {x}", (x, 4), (0.38, 0.38), 0, 2.4)
    b.slab("Roof", rectangle(0, -0.19, 6, 8.19), 3.0, 0.2, "ROOF")
    column = member(run(b), "Column 0.19")
    weight = 0.3 * 0.4 * 3 * CONCRETE + 0.38**2 * 2.4 * BRICK
    assert kilonewtons(column) == approx((4 * 3 * ROOF + weight, 4 * 3), rel=0.005)


def test_columns_under_a_flat_slab_take_what_is_nearest():
    b = Builder()
    for x in (0, 4, 8):
        for y in (0, 5, 10):
            b.column(f"{x} {y}", (x, y), (0.51, 0.51), 0, 2.8)
    b.slab("Roof", rectangle(-0.255, -0.255, 8.255, 10.255), 3.0, 0.2, "ROOF")
    result = run(b)
    assert kilonewtons(member(result, "4 5"))[1] == approx(20, rel=0.03)
    assert kilonewtons(member(result, "0 0"))[1] == approx(2.255 * 2.755, rel=0.03)


def test_a_timber_wall_takes_its_share_though_it_is_not_checked():
    b = Builder()
    b.wall("Brick wall", (0, 0), (8, 0), 0.38, 0, 2.8)
    b.wall("Stud wall", (0, 6), (8, 6), 0.15, 0, 2.8, material="Timber")
    b.slab("Roof", rectangle(0, -0.19, 8, 6.075), 3.0, 0.2, "ROOF")
    result = run(b)
    assert element(result, "Stud wall").status == Status.SKIPPED
    assert kilonewtons(member(result, "Brick wall"))[1] == approx(8 * 3.19, rel=0.02)
    assert result.permanent.unresolved == 0


def test_thin_walls_carry_a_slab_that_has_nothing_else():
    b = Builder()
    for y in (0, 3):
        b.wall(f"Thin {y}", (0, y), (5, y), 0.12, 0, 2.8, sets={"Pset_WallCommon": {"LoadBearing": False}})
    b.slab("Roof", rectangle(0, -0.06, 5, 3.06), 3.0, 0.2, "ROOF")
    thin = member(run(b), "Thin 0")
    assert (thin.role, kilonewtons(thin)[1]) == ("load_bearing", approx(5 * 1.56))


def test_a_screed_adds_its_weight_but_no_second_live_load():
    b = two_walls(storeys=2)
    b.slab("Screed", rectangle(0, 0.38, 8, 5.62), 3.05, 0.05)
    permanent, live = kilonewtons(member(run(b), "South 1"))
    assert permanent == approx(24 * (ROOF + FLOOR) + 16 * WALL + 4 * 5.24 * 0.05 * CONCRETE, rel=0.002)
    assert live == approx(24 * 3)


def test_a_slab_bridges_the_gap_between_piers_drawn_as_separate_walls():
    b = Builder()
    for name, start, end in (("Left", 0, 2), ("Middle", 3.5, 4.5), ("Right", 6, 8)):
        b.wall(name, (start, 0), (end, 0), 0.38, 0, 2.8)
    b.wall("North", (0, 5), (8, 5), 0.38, 0, 2.8)
    b.slab("Roof", rectangle(0, -0.19, 8, 5.19), 3.0, 0.2, "ROOF")
    assert kilonewtons(member(run(b), "Middle"))[1] == approx(2.5 * 2.69)


def test_a_stair_carries_the_stair_load_to_its_walls():
    b = two_walls()
    b.slab("Landing", rectangle(0, 0, 2, 6), 1.5, 0.15, "LANDING")
    assert kilonewtons(member(run(b), "South 1"))[1] == approx(24 + 6 * 3.0)


class TestLoadsOnSlabsAndBeams:
    def slab(self, **properties):
        b = Builder()
        b.wall("South", (0, 0), (8, 0), 0.38, 0, 2.8)
        b.wall("North", (0, 6), (8, 6), 0.38, 0, 2.8)
        b.slab("Roof", rectangle(0, -0.19, 8, 6.19), 3.0, 0.2, "ROOF", sets={"Masonry_Floor": properties})
        return run(b)

    def test_a_point_load(self):
        result = self.slab(PointLoad="60 kN", LoadX="4 m", LoadY="1.5 m")
        assert kilonewtons(member(result, "South"))[1] == approx(8 * 3.19 + 45, rel=0.02)

    def test_a_permanent_line_load(self):
        ends = {"LoadX": "1 m", "LoadY": "0 m", "LoadEndX": "1 m", "LoadEndY": "6 m"}
        result = self.slab(LineLoad="10 kN/m", LoadNature="permanent", **ends)
        assert kilonewtons(member(result, "North"))[0] == approx(8 * 3.19 * ROOF + 8 * WALL + 30, rel=0.002)

    @pytest.mark.parametrize("place", [{}, {"LoadX": "40 m", "LoadY": "1 m"}])
    def test_a_load_with_no_place_on_the_slab_is_not_dropped(self, place):
        assert element(self.slab(PointLoad="60 kN", **place), "South").status == Status.INCOMPLETE

    def test_a_point_load_on_a_beam_follows_the_lever_rule(self):
        b = Builder()
        for x in (0, 6):
            b.column(f"Column {x}", (x, 0), (0.51, 0.51), 0, 2.4)
        loads = {"Masonry_Floor": {"PointLoad": "100 kN", "LoadX": "2.255 m"}}
        b.beam("Beam", (-0.255, 0), (6.255, 0), 0.3, 0.4, 2.8, sets=loads)
        reach = 0.255 - 0.07
        expected = 100 * (6 - reach - 2) / (6 - 2 * reach)
        assert kilonewtons(member(run(b), "Column 0"))[1] == approx(expected)
