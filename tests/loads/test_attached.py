"""Coverings, plates, proxies and tanks weigh where they stand or hang."""

import pytest
from ifcopenshell.util.schema import reassign_class
from pytest import approx

from ifc_masonry.model.questions import Topic
from ifc_masonry.model.status import Status
from ifc_masonry.pipeline import Checker
from ifc_masonry.progress import finish
from sample_models.builder import Builder, rectangle
from tests.buildings import (
    BRICK,
    CONCRETE,
    ROOF,
    SETTINGS,
    WALL,
    G,
    box,
    element,
    kilonewtons,
    member,
    run,
    settings,
    two_walls,
)

BARE = 24 * ROOF + 8 * WALL
"""On each wall of `two_walls`, in kN. Its roof has 1.5 kPa of finishes."""
PROXY = "IfcBuildingElementProxy"


def thing(b, ifc_class, plan, level, height, material, name="Thing", sets=None):
    return b.column(name, (0, 0), rectangle(*plan), level, height, material, sets, ifc_class)


def added(result, name="South 1"):
    assert result.permanent.applied == approx(result.permanent.grounded)
    return kilonewtons(member(result, name))[0] - BARE


@pytest.mark.parametrize(
    ("thickness", "expected"), [(0.05, 0), (0.1, 24 * (0.1 * CONCRETE - 1.5))], ids=["lighter", "heavier"]
)
@pytest.mark.parametrize("turn", [0, 33])
def test_a_screed_counts_in_place_of_lighter_finishes(thickness, expected, turn):
    b = two_walls(builder=Builder(turn=turn))
    thing(b, "IfcCovering", (0, 0, 8, 6), 3.0, thickness, "Concrete")
    result = run(b)
    assert added(result) == approx(expected, abs=0.05)
    assert "carrying nothing: Thing." in str(result.notes[-1])
    assert any("whichever is more" in str(text) for text in result.assumptions)


def test_a_screed_and_a_ceiling_add_up_only_where_both_are():
    b = two_walls()
    thing(b, "IfcCovering", (0, 0, 8, 6), 3.0, 0.05, "Concrete")
    thing(b, "IfcCovering", (0, 1, 4, 5), 2.3, 0.04, "Concrete")
    assert added(run(b)) == approx(16 * (0.09 * CONCRETE - 1.5) / 2, rel=0.01)


def test_a_screed_weighs_the_same_as_a_slab_and_as_a_covering():
    covering, slab = two_walls(), two_walls()
    thing(covering, "IfcCovering", (0, 0, 8, 6), 3.0, 0.1, "Screed")
    slab.slab("Screed", rectangle(0, 0, 8, 6), 3.1, 0.1, material="Screed")
    assert [added(run(one)) for one in (covering, slab)] == approx([24 * (0.19 * G - 1.5)] * 2, rel=0.005)


@pytest.mark.parametrize("ifc_class", ["IfcPlate", PROXY, "IfcBuildingElementPart", "IfcElementAssembly"])
def test_what_stands_on_a_slab_goes_to_the_walls_by_the_lever_rule(ifc_class):
    b = two_walls()
    thing(b, ifc_class, (3, 1, 5, 2), 3.0, 2.0, "Timber")
    result, weight = run(b), 4 * 0.5 * G
    assert added(result) + added(result, "North 1") == approx(weight)
    assert added(result, "North 1") == approx(weight * (1.5 - 0.19) / 5.62, rel=0.1)


@pytest.mark.parametrize("ifc_class", ["IfcCovering", "IfcPlate", PROXY])
def test_a_cladding_hangs_on_each_storey_of_its_wall(ifc_class):
    plain, clad = two_walls(storeys=2), two_walls(storeys=2)
    thing(clad, ifc_class, (0, -0.13, 8, -0.1), 0.0, 5.8, "Timber")
    before, after = run(plain), run(clad)
    gains = [
        kilonewtons(member(after, name))[0] - kilonewtons(member(before, name))[0]
        for name in ("South 2", "South 1", "North 1")
    ]
    weight = 8 * 5.8 * 0.03 * 0.5 * G
    assert gains == approx([weight / 2, weight, 0], abs=0.01)


def test_a_thin_covering_round_the_building_is_shared_by_its_walls():
    plain, clad = box(), box()
    band = clad.slab(
        "Band",
        rectangle(-0.03, -0.03, 10.03, 6.03),
        2.5,
        2.0,
        material="Timber",
        holes=[rectangle(0, 0, 10, 6)],
    )
    reassign_class(clad.file, band, "IfcCovering")
    before, after = run(plain), run(clad)
    metre = 2 * 0.03 * 0.5 * G
    assert (after.permanent.grounded - before.permanent.grounded) / 1e3 == approx(32.12 * metre)
    gain = kilonewtons(member(after, "South 1"))[0] - kilonewtons(member(before, "South 1"))[0]
    assert gain == approx(10.82 * metre, rel=0.05)


def test_a_projection_is_of_its_walls_material():
    b = two_walls()
    cornice = thing(b, "IfcProjectionElement", (0, -0.2, 8, 0), 2.4, 0.3, None)
    wall = b.file.by_type("IfcWall")[0]
    b.file.create_entity(
        "IfcRelProjectsElement", "0" * 22, RelatingElement=wall, RelatedFeatureElement=cornice
    )
    assert added(run(b)) == approx(8 * 0.2 * 0.3 * BRICK)


def test_a_plate_holds_no_wall_and_is_asked_about_if_it_may_be_the_roof():
    b = Builder()
    for name, y in (("South", 0.19), ("North", 5.81)):
        b.wall(name, (0, y), (8, y), 0.38, 0, 2.8, sets={"Masonry_Member": {"Role": "self_supporting"}})
    thing(b, "IfcPlate", (0, 0, 8, 6), 2.8, 0.05, "Timber")
    result = run(b)
    south = member(result, "South")
    assert (south.support, south.status) == ("free", Status.INCOMPLETE)
    assert kilonewtons(south)[0] == approx(8 * WALL + 24 * 0.05 * 0.5 * G)
    assert Topic.WEIGHT in [one.question.topic for one in result.questions]


def tank(ifc_class=PROXY, name="Water tank", size=2.0):
    b = two_walls()
    thing(b, ifc_class, (4 - size / 2, 3 - size / 2, 4 + size / 2, 3 + size / 2), 3.0, 2.5, "Steel", name)
    return b


@pytest.mark.parametrize(("ifc_class", "name"), [(PROXY, "Бак"), ("IfcTank", "T1"), (PROXY, "Machine")])
def test_a_tank_is_asked_about_by_name_and_checked_full(ifc_class, name):
    result = run(tank(ifc_class, name))
    (asked,) = result.questions
    assert ([one.name for one in asked.elements], asked.undecided) == ([name], ())
    assert sum(kilonewtons(member(result, "South 1"))) == approx(BARE + 24 + 10 * G / 2)


def test_a_tank_that_decides_a_verdict_waits_for_its_weight():
    b = Builder()
    for name, y in (("South", 0.125), ("North", 5.875)):
        b.wall(name, (3.4, y), (4.6, y), 0.25, 0, 2.8)
    b.slab("Roof", rectangle(3.4, 0, 4.6, 6), 3.0, 0.2, "ROOF")
    thing(b, "IfcTank", (3.4, 0.5, 4.6, 5.5), 3.0, 20.0, "Steel", "Silo")

    def status(weight=None):
        entries = [{"name": "Silo", "total_weight": weight}] if weight else []
        return element(run(b, elements=entries), "South").status

    assert [status(), status("0 kN"), status("1200 kN")] == [Status.INCOMPLETE, Status.PASS, Status.FAIL]


def test_a_stated_weight_is_noticed_by_the_recheck():
    b, checker = tank(), Checker()
    for weight in (20, 60):
        given = settings(elements=[{"name": "Water tank", "total_weight": f"{weight} kN"}])
        result = finish(checker.run(b.file, given))
        assert (kilonewtons(member(result, "South 1"))[1], result.questions) == (approx(24 + weight / 2), ())


def test_small_things_and_things_outside_are_listed_and_ask_nothing():
    b = two_walls()
    thing(b, PROXY, (3, 3, 4, 4), 3.0, 0.8, None, "Chair")
    thing(b, PROXY, (20, 20, 24, 22), 0.0, 1.5, None, "Car")
    thing(b, PROXY, (-20, -20, 30, 30), -3.0, 3.0, None, "Terrain")
    result = run(b)
    assert (added(result), result.questions) == (approx(0, abs=1e-6), ())
    assert [([one.name for one in group.elements], group.count) for group in result.left_out] == [
        (["Car", "Terrain"], 2),
        ([], 1),
    ]


def test_masonry_that_only_the_settings_name_is_not_mere_weight():
    b = two_walls()
    thing(b, PROXY, (0, 10, 4, 10.25), 0.0, 2.0, "Type 7")
    materials = [*SETTINGS["materials"], {**SETTINGS["materials"][0], "match": "Type 7"}]
    assert element(run(b, materials=materials), "Thing").status is Status.INCOMPLETE


def test_a_concrete_tank_that_is_a_proxy_may_be_full():
    b = two_walls()
    tank = thing(b, PROXY, (2, 1.5, 6, 4.5), 3.0, 2.0, "Concrete", "Water tank")
    b.recess(tank, rectangle(2.2, 1.7, 5.8, 4.3), 3.2, 2.0)
    inside = 3.6 * 2.6 * 1.8
    full, found = (24 - inside) * CONCRETE + inside * G, run(b)
    stated = run(b, elements=[{"name": "Water tank", "total_weight": f"{full} kN"}])
    assert [one.question.topic for one in found.questions] == [Topic.WEIGHT]
    assert kilonewtons(member(found, "South 1")) == approx(kilonewtons(member(stated, "South 1")), rel=0.005)


@pytest.mark.parametrize("as_footing", [True, False])
def test_a_foundation_on_an_upper_floor_weighs_on_it(as_footing):
    b = two_walls()
    base = b.slab("Machine base", rectangle(2, 2, 6, 4), 3.5, 0.5, "BASESLAB")
    if as_footing:
        base.PredefinedType = None
        reassign_class(b.file, base, "IfcFooting")
    assert added(run(b)) == approx(4 * CONCRETE / 2, rel=0.01)
