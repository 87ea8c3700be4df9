"""The takedown as a whole: its balance, its loads and its doubts. Forces are in kN."""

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
    WALL,
    box,
    check_of,
    element,
    kilonewtons,
    member,
    run,
    said,
    two_walls,
)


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


@pytest.mark.parametrize(
    ("ifc_class", "material", "weighed"),
    [
        ("IfcChimney", "Concrete", True),
        ("IfcBuildingElementProxy", "Concrete", True),
        ("IfcBuildingElementProxy", "Sofa", False),
    ],
)
def test_chimneys_and_heavy_proxies_weigh_and_small_proxies_are_listed(ifc_class, material, weighed):
    b = two_walls()
    b.column("Thing", (4, 3), (1.0, 1.0), 3.0, 1.0, material, ifc_class=ifc_class)
    result = run(b)
    assert kilonewtons(member(result, "South 1"))[0] == approx(24 * ROOF + 8 * WALL + weighed * CONCRETE / 2)
    assert bool(result.left_out) != weighed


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
    result = run(b, wind={"pressure": "0 kPa"})
    assert result.permanent.unresolved / 1e3 == approx(8 * 0.38 * 1.5 * BRICK)
    assert element(result, "Floating").status == Status.INCOMPLETE
    reached = {one.name for question in result.questions for one in question.elements}
    assert reached >= {"South 2", "South 1"} and "Far off" not in reached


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


def test_loads_and_densities_in_the_wrong_unit_are_refused():
    with pytest.raises(InputError, match="kPa"):
        run(two_walls(), floors={"live": "1.5 Pa"})
    light = [SETTINGS["materials"][0], {"match": "Concrete", "density": "25 kg/m3"}]
    assert element(run(two_walls(), materials=light), "South 1").status == Status.INCOMPLETE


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
        if one.status != Status.PASS
        and any(r.question and "shape cannot be read" in str(r.message) for r in one.reasons)
    }
    assert doubted <= said
    assert ("North 1" in said) == ("North 1" in doubted)


def test_a_wall_on_two_pads_stands_on_the_soil_between_them():
    b = Builder()
    b.wall("Wall", (0, 0), (4, 0), 0.38, 0, 1.5)
    for x in (0, 3):
        b.slab("Pad", rectangle(x, -0.5, x + 1, 0.5), 0, 0.3, "BASESLAB")
    assert [one.width for one in element(run(b), "Wall").members] == approx([4])
