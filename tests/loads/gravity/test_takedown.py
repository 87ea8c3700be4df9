"""The takedown against arithmetic. Forces are in kN."""

import math

import pytest
from pytest import approx

from ifc_masonry import InputError, Status
from sample_models.builder import Builder, rectangle
from tests.buildings import (
    BRICK,
    CONCRETE,
    FLOOR,
    ROOF,
    SETTINGS,
    box,
    check_of,
    element,
    kilonewtons,
    member,
    run,
    two_walls,
)

WALL = 0.38 * 2.8 * BRICK
"""Of a metre of one storey."""


def said(result, name):
    found = element(result, name)
    return " ".join(str(text) for text in (*(reason.message for reason in found.reasons), *found.notes))


def test_each_of_two_walls_takes_half_of_every_floor():
    result = run(two_walls(storeys=3))
    area = 8 * 6 / 2
    for storey, floors in ((3, 0), (2, 1), (1, 2)):
        permanent = area * (ROOF + floors * FLOOR) + (floors + 1) * 8 * WALL
        assert kilonewtons(member(result, f"South {storey}")) == approx((permanent, area * (1 + 2 * floors)))


def test_the_balance_is_all_the_load_and_all_of_it_is_grounded():
    result = run(two_walls(storeys=2))
    assert result.permanent.applied / 1e3 == approx(48 * (ROOF + FLOOR) + 4 * 8 * WALL)
    assert result.live.applied / 1e3 == approx(48 * 3)
    assert (result.permanent.grounded, result.live.grounded) == approx(
        (result.permanent.applied, result.live.applied)
    )
    assert result.permanent.unresolved == result.live.unresolved == 0


def test_load_is_traced_storey_by_storey():
    top, low = member(run(two_walls(storeys=2)), "South 1").loads.sources
    assert (top.storey, low.storey) == ("Storey 2", "Storey 1")
    assert (top.walls, top.floors, top.live, top.snow, top.area) == approx(
        (8e3 * WALL, 24e3 * ROOF, 0, 24e3, 24)
    )
    assert (low.floors, low.live, low.snow) == approx((24e3 * FLOOR, 48e3, 0))


def test_piers_take_the_wall_from_the_middle_of_one_opening_to_the_next():
    result = run(two_walls(storeys=3, openings=[(1.0, 1.5, 0.9, 1.5), (3.5, 2.0, 0.0, 2.1)]))
    holes = (0.75 * 1.5, 0.75 * 1.5 + 1.0 * 2.1, 1.0 * 2.1)
    for pier, length, hole in zip(element(result, "South 1").members, (1.75, 2.75, 3.5), holes, strict=True):
        permanent = length * (3 * (ROOF + 2 * FLOOR) + 3 * WALL) - 3 * hole * 0.38 * BRICK
        assert kilonewtons(pier) == approx((permanent, length * 3 * 5), rel=1e-3)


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
    assert element(run(b), "Column").status == status


def test_an_overhang_levers_about_its_columns():
    b = Builder()
    for x, y in ((0, 0), (3, 0), (0, 4), (3, 4)):
        b.column(f"{x} {y}", (x, y), (0.51, 0.51), 0, 2.8)
    b.slab("Roof", rectangle(-0.255, -2, 3.255, 4.255), 3.0, 0.2, "ROOF")
    area = 3.51 * 6.255
    assert kilonewtons(member(run(b), "0 0"))[1] == approx(area / 2 * (4 - 1.1275) / 4, rel=0.03)


@pytest.mark.parametrize(
    ("ifc_class", "material", "weighed"),
    [
        ("IfcChimney", "Concrete", True),
        ("IfcBuildingElementProxy", "Concrete", True),
        ("IfcBuildingElementProxy", "Sofa", False),
    ],
)
def test_chimneys_and_heavy_proxies_weigh_and_other_proxies_are_noted(ifc_class, material, weighed):
    b = two_walls()
    b.column("Thing", (4, 3), (1.0, 1.0), 3.0, 2.0, material, ifc_class=ifc_class)
    result = run(b)
    assert kilonewtons(member(result, "South 1"))[0] == approx(24 * ROOF + 8 * WALL + weighed * CONCRETE)
    assert any("Proxy" in str(note) for note in result.notes) != weighed


@pytest.mark.parametrize("joint", [2.55, 2.64, 2.7, 2.78])
def test_a_floor_is_carried_wherever_the_wall_beside_it_is_split(joint):
    b = Builder()
    for name, y in (("South", 0.19), ("North", 5.81)):
        b.wall(name, (0, y), (8, y), 0.38, 0, joint)
        b.wall("Band", (0, y), (8, y), 0.38, joint, 3.0 - joint)
    b.slab("Roof", rectangle(0, 0.38, 8, 5.62), 3.0, 0.2, "ROOF")
    result = run(b)
    assert result.permanent.unresolved == 0
    assert kilonewtons(member(result, "South")) == approx((20.96 * ROOF + 8 * 3 * 0.38 * BRICK, 20.96))


def test_a_floor_drawn_as_a_proxy_still_carries_its_finishes_and_live_load():
    b = two_walls(storeys=2)
    drawn = kilonewtons(member(run(b), "South 1"))
    b.file.remove(b.file.by_type("IfcSlab")[0])
    b.column("Floor", (4, 3), (8.0, 6.0), 2.8, 0.2, "Concrete", ifc_class="IfcBuildingElementProxy")
    assert kilonewtons(member(run(b), "South 1")) == approx(drawn)
    assert drawn[1] == approx(24 * (2 + 1))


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


def test_a_wall_marked_non_bearing_under_a_floor_is_checked_both_ways():
    def building(flag):
        b = two_walls(span=10.0)
        if flag is not None:
            b.wall("Spine", (0, 5), (8, 5), 0.38, 0, 2.8, sets={"Pset_WallCommon": {"LoadBearing": flag}})
        return run(b)

    doubtful, sure, absent = building(False), building(True), building(None)
    assert kilonewtons(member(doubtful, "Spine")) == approx(kilonewtons(member(sure, "Spine")))
    assert member(doubtful, "Spine").role == "load_bearing"
    assert "LoadBearing is false" in said(doubtful, "Spine")
    outer = [check_of(member(r, "South 1"), "compression").utilisation for r in (doubtful, absent, sure)]
    assert outer[0] == approx(outer[1], rel=0.01) and outer[0] > 1.4 * outer[2]


def test_thin_walls_carry_a_slab_that_has_nothing_else():
    b = Builder()
    for y in (0, 3):
        b.wall(f"Thin {y}", (0, y), (5, y), 0.12, 0, 2.8, sets={"Pset_WallCommon": {"LoadBearing": False}})
    b.slab("Roof", rectangle(0, -0.06, 5, 3.06), 3.0, 0.2, "ROOF")
    thin = member(run(b), "Thin 0")
    assert (thin.role, kilonewtons(thin)[1]) == ("load_bearing", approx(5 * 1.56))


def test_a_slab_that_misses_its_walls_is_reported_and_they_do_not_pass():
    b = Builder()
    for y in (0, 6):
        b.wall(
            f"Wall {y}", (0, y), (8, y), 0.38, 0, 2.5, sets={"Masonry_Member": {"Role": "self_supporting"}}
        )
    b.slab("Roof", rectangle(0, -0.19, 8, 6.19), 3.0, 0.2, "ROOF")
    result = run(b)
    assert result.permanent.unresolved / 1e3 == approx(8 * 6.38 * ROOF)
    assert result.permanent.applied == approx(result.permanent.grounded + result.permanent.unresolved)
    assert {e.status for e in result.elements} == {Status.INCOMPLETE}
    assert any("Roof" in str(note) for note in result.notes)


def test_a_floating_wall_casts_doubt_on_the_walls_under_it_and_on_no_others():
    b = two_walls(storeys=2)
    b.wall("Floating", (0, 0.19), (8, 0.19), 0.38, 6.6, 1.5)
    b.wall("Far off", (30, 0), (34, 0), 0.38, 0, 1.2)
    result = run(b)
    assert result.permanent.unresolved / 1e3 == approx(8 * 0.38 * 1.5 * BRICK)
    statuses = [element(result, name).status for name in ("Floating", "South 2", "South 1", "Far off")]
    assert statuses == [Status.INCOMPLETE] * 3 + [Status.PASS]


def test_walls_with_no_floor_in_the_model_do_not_pass():
    b = Builder()
    b.wall("Upper", (0, 0), (8, 0), 0.51, 1.0, 2.5)
    b.wall("Plinth", (0, 0), (8, 0), 0.51, 0, 1.0)
    result = run(b)
    assert {e.status for e in result.elements} == {Status.INCOMPLETE}
    assert "has nothing on it" in said(result, "Plinth")


@pytest.mark.parametrize(("table", "affected"), [("floors", {"South 1"}), ("roof", {"South 1", "South 2"})])
def test_a_missing_floor_load_is_never_guessed(table, affected):
    result = run(two_walls(storeys=2), **{table: None})
    incomplete = [e for e in result.elements if e.name.startswith("South") and e.status == Status.INCOMPLETE]
    assert {e.name for e in incomplete} == affected
    assert f"{table}.finishes" in {reason.supply for reason in incomplete[0].reasons}


@pytest.mark.parametrize("kind", ["FLOOR", "NOTDEFINED"])
def test_a_slab_with_nothing_over_it_is_the_roof_whatever_its_type(kind):
    b = two_walls()
    b.file.by_type("IfcSlab")[0].PredefinedType = kind
    assert kilonewtons(member(run(b), "South 1")) == approx((24 * ROOF + 8 * WALL, 24))
    assert element(run(b, roof=None), "South 1").status == Status.INCOMPLETE


def test_a_base_slab_over_a_basement_loads_its_walls():
    b = two_walls(storeys=2)
    b.file.by_type("IfcSlab")[0].PredefinedType = "BASESLAB"
    assert kilonewtons(member(run(b), "South 1"))[1] == approx(24 * 3)


@pytest.mark.parametrize("gap", [0.0, 0.15])
def test_a_roof_reaches_its_walls_through_the_edge_of_the_attic_floor_and_a_missing_plate(gap):
    b = box()
    b.file.by_type("IfcSlab")[0].PredefinedType = "FLOOR"
    for start, end in (((0, 0), (10, 0)), ((10, 6), (0, 6))):
        b.pitch(
            "Pitch", start, end, [(y, z + gap) for y, z in ((-0.5, 2.65), (3, 5.1), (3, 5.3), (-0.5, 2.85))]
        )
    result = run(b)
    assert result.permanent.unresolved == 0
    assert kilonewtons(member(result, "South 1"))[1] == approx(30 * 2 + 35, rel=0.01)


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


def test_loads_and_densities_in_the_wrong_unit_are_refused():
    with pytest.raises(InputError, match="kPa"):
        run(two_walls(), floors={"live": "1.5 Pa"})
    light = [SETTINGS["materials"][0], {"match": "Concrete", "density": "25 kg/m3"}]
    assert element(run(two_walls(), materials=light), "South 1").status == Status.INCOMPLETE


def test_a_screed_adds_its_weight_but_no_second_live_load():
    b = two_walls(storeys=2)
    b.slab("Screed", rectangle(0, 0.38, 8, 5.62), 3.05, 0.05)
    permanent, live = kilonewtons(member(run(b), "South 1"))
    assert permanent == approx(24 * (ROOF + FLOOR) + 16 * WALL + 4 * 5.24 * 0.05 * CONCRETE, rel=0.002)
    assert live == approx(24 * 3)


def test_a_spandrel_drawn_as_its_own_wall_hangs_on_the_piers_beside_it():
    b = Builder()
    b.wall("Left", (0, 0), (2, 0), 0.38, 0, 2.8)
    b.wall("Right", (4, 0), (6, 0), 0.38, 0, 2.8)
    b.wall("Spandrel", (2, 0), (4, 0), 0.38, 2.2, 0.6)
    b.wall("North", (0, 5), (6, 5), 0.38, 0, 2.8)
    b.slab("Roof", rectangle(0, -0.19, 6, 5.19), 3.0, 0.2, "ROOF")
    expected = 3 * 2.69 * ROOF + 2 * WALL + 0.6 * 0.38 * BRICK
    assert kilonewtons(member(run(b), "Left"))[0] == approx(expected)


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


class TestFloorLoads:
    def live(self, builder, **floors):
        return kilonewtons(member(run(builder, floors=floors), "South 1"))[1] - 24

    def test_by_storey(self):
        assert self.live(two_walls(3), zones=[{"storey": "storey 2", "live": "5 kPa"}]) == approx(
            24 * (5 + 2)
        )

    def test_by_slab_and_use(self):
        assert self.live(two_walls(3), zones=[{"slab": "Slab 2", "use": "shop"}]) == approx(24 * (2 + 4))

    def test_by_space_name(self):
        b = two_walls(2)
        b.space("Archive 12", rectangle(0, 0, 4, 6), 3.0)
        assert self.live(b, zones=[{"space": "archive*", "use": "archive"}]) == approx(12 * (5 + 2), rel=0.02)

    def test_by_a_property_of_the_space(self):
        b = two_walls(2)
        b.space("Hall", rectangle(0, 0, 8, 6), 3.0, sets={"Masonry_Floor": {"LiveLoad": "400 кгс/м2"}})
        assert self.live(b) == approx(24 * 0.4 * 9.80665)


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


def test_a_round_column_weighs_what_a_circle_does():
    b = Builder()
    b.column("Round", (0, 0), 0.8, 0, 1.5)
    assert kilonewtons(member(run(b), "Round"))[0] == approx(math.pi * 0.16 * 1.5 * BRICK, rel=0.01)


@pytest.mark.parametrize(
    ("shapeless", "doubted"),
    [("Slab 2", {"South 1", "North 1", "West 1", "East 1"}), ("South 2", {"South 1"})],
)
def test_what_may_carry_an_element_with_no_shape_does_not_pass(shapeless, doubted):
    b = box(storeys=2)
    next(one for one in b.file.by_type("IfcElement") if one.Name == shapeless).Representation = None
    said = {
        one.name
        for one in run(b).elements
        if one.status != Status.PASS and any("weight is missing" in str(r.message) for r in one.reasons)
    }
    assert doubted <= said
    assert ("North 1" in said) == ("North 1" in doubted)


def test_a_wall_on_two_pads_stands_on_the_soil_between_them():
    b = Builder()
    b.wall("Wall", (0, 0), (4, 0), 0.38, 0, 1.5)
    for x in (0, 3):
        b.slab("Pad", rectangle(x, -0.5, x + 1, 0.5), 0, 0.3, "BASESLAB")
    assert [one.width for one in element(run(b), "Wall").members] == approx([4])
