"""Where a model can be read in two ways, each member is checked under both."""

import pytest
from pytest import approx

from ifc_masonry.ifc import assign_properties
from ifc_masonry.pipeline import Checker
from ifc_masonry.progress import finish
from sample_models.builder import Builder, rectangle
from tests.buildings import BRICK, CONCRETE, SETTINGS, element, member, run, settings

AERATED = {
    "match": "Aerated",
    "unit_kind": "aerated_block",
    "unit_grade": "B3.5",
    "mortar_grade": "M50",
    "density": "600 kg/m3",
}
MATERIALS = [*SETTINGS["materials"], AERATED]
INDOORS = {"Masonry_Member": {"Outdoors": "no"}}
"""The house has no gable walls to show it."""
LENGTH, WIDTH = 5.0, 6.38
HALF_SPAN = LENGTH * WIDTH / 2
"""The floor, in m², that each long wall takes if nothing stands between them."""


def flag(value):
    return {} if value is None else {"Pset_WallCommon": {"LoadBearing": value}}


def house(
    thickness=0.0, material="Brick", gap=0.0, outer=None, inner=None, window=1.0, name="Inner", storeys=1
):
    """Slabs across two 380 mm walls 6 m apart, and an inner wall midway between them."""
    b = Builder()
    for storey in range(storeys):
        level = 3.0 * storey
        b.storey(f"Storey {storey + 1}", level)
        opening = [((LENGTH - window) / 2, window, 0.8, 1.5)]
        b.wall(f"South {storey}", (0, 0.19), (LENGTH, 0.19), 0.38, level, 2.8, opening, sets=flag(outer))
        b.wall(f"North {storey}", (0, 6.19), (LENGTH, 6.19), 0.38, level, 2.8, sets=flag(outer))
        if thickness:
            ends = (0, 3.19), (LENGTH, 3.19)
            b.wall(
                f"{name} {storey}", *ends, thickness, level, 2.8 - gap, (), material, flag(inner) | INDOORS
            )
        kind = "ROOF" if storey == storeys - 1 else "FLOOR"
        b.slab("Slab", rectangle(0, 0, LENGTH, WIDTH), level + 3, 0.2, kind)
    return b


def floor_area(result, name):
    """The floor of the lowest storey that an element carries, at its worst."""
    return sum(one.loads.sources[-1].area for one in element(result, name).members)


def topics(result):
    return [one.question.topic for one in result.questions]


@pytest.mark.parametrize(
    "inner",
    [
        {"thickness": 0.2, "material": "Aerated"},
        {"thickness": 0.2, "material": "Aerated", "gap": 0.03},
        {"thickness": 0.2, "material": "Aerated", "gap": 0.03, "outer": True, "inner": True},
        {"thickness": 0.25, "gap": 0.02},
        {"thickness": 0.25, "gap": 0.03, "inner": True},
        {"thickness": 0.25, "outer": True, "inner": False},
        {"thickness": 0.12},
        {"thickness": 0.12, "outer": False, "inner": False},
        {"thickness": 0.12, "outer": True, "inner": True},
    ],
    ids=str,
)
def test_a_doubtful_wall_is_checked_with_the_floor_and_its_neighbour_without_its_help(inner):
    result = run(house(**inner), materials=MATERIALS)
    (question,) = result.questions
    assert [one.name for one in question.elements] == ["Inner 0"]
    assert floor_area(result, "North 0") == approx(HALF_SPAN, rel=0.01)
    assert floor_area(result, "Inner 0") == approx(LENGTH * 3.0, rel=0.01)


@pytest.mark.parametrize(
    ("inner", "area"),
    [
        ({"thickness": 0.25}, LENGTH * 1.69),
        ({"thickness": 0.25, "outer": False, "inner": False}, LENGTH * 1.69),
        ({"thickness": 0.12, "outer": True, "inner": False}, HALF_SPAN),
        ({"thickness": 0.12, "gap": 0.03}, HALF_SPAN),
        ({"thickness": 0.065}, HALF_SPAN),
        ({"thickness": 0.12, "name": "Перегородка"}, HALF_SPAN),
        ({"thickness": 0.2, "material": "Mineral wool", "inner": True}, HALF_SPAN),
    ],
    ids=str,
)
def test_where_the_accounts_agree_nothing_is_asked(inner, area):
    result = run(house(**inner))
    assert result.questions == ()
    assert floor_area(result, "North 0") == approx(area, rel=0.01)


@pytest.mark.parametrize(
    ("section", "material", "asked"),
    [((0.12, 0.12), "Brick", True), ((0.3, 0.3), "Aerated", True), ((0.4, 0.4), "Gypsum board", False)],
)
def test_a_slight_column_or_a_casing_takes_no_load_off_the_walls(section, material, asked):
    b = house()
    b.column("Post", (2.5, 3.19), section, 0, 2.8, material)
    result = run(b, materials=MATERIALS)
    assert bool(result.questions) == asked
    assert floor_area(result, "North 0") == approx(HALF_SPAN, rel=0.01)


def test_a_wall_that_stops_a_belt_short_of_the_floor_may_carry_it_or_stand_free():
    b = house(0.25, gap=0.2)
    assert topics(run(b)) == ["floor_support"]
    carrying, free = (run(b, elements=[{"name": "Inner*", "role": r}]) for r in ("load_bearing", "partition"))
    assert floor_area(carrying, "Inner 0") == approx(LENGTH * 3.0, rel=0.01)
    assert [member(one, "Inner 0").support == "free" for one in (carrying, free)] == [False, True]


def overloaded(window):
    return house(0.25, gap=0.03, window=window, storeys=4)


def under_each_answer(window):
    roles = ("load_bearing", "partition")
    return [
        member(run(overloaded(window), elements=[{"name": "Inner*", "role": role}]), "South 0")
        for role in roles
    ]


@pytest.mark.parametrize(
    ("window", "statuses", "settled"),
    [(1.0, ["pass", "pass"], "pass"), (3.5, ["pass", "fail"], "incomplete"), (4.4, ["fail", "fail"], "fail")],
)
def test_a_member_waits_only_if_the_answer_changes_its_verdict(window, statuses, settled):
    result, answered = run(overloaded(window)), under_each_answer(window)
    pier, (question,) = member(result, "South 0"), result.questions
    assert [one.status for one in answered] == statuses
    assert pier.status == settled
    assert pier.utilisation == approx(max(one.utilisation for one in answered), rel=0.01)
    waiting = [one for one in question.undecided if one.mark == pier.mark]
    if settled == "incomplete":
        assert waiting[0].utilisations == approx([one.utilisation for one in answered], rel=0.01)
        assert [reason.supply for reason in pier.reasons] == ["Masonry_Member.Role"]
        assert "fail" not in [check.status for check in pier.checks]
    else:
        assert not waiting


def test_a_re_check_takes_the_answer():
    b, checker, given = overloaded(3.5), Checker(), settings()
    assert finish(checker.run(b.file, given)).questions
    inner = [wall for wall in b.file.by_type("IfcWall") if wall.Name.startswith("Inner")]
    assign_properties(b.file, inner, {"Masonry_Member.Role": "partition"})
    result = finish(checker.run(b.file, given))
    assert (result.questions, element(result, "South 0").status) == ((), "fail")


def room(into_long=0.12, into_cross=0.0):
    """A bay of 4.8 by 6 m in the clear. The long way is between the south wall and the north."""
    b = Builder()
    b.storey("Storey 1", 0)
    b.wall("South", (-0.38, -0.19), (5.18, -0.19), 0.38, 0, 2.8)
    b.wall("North", (-0.38, 6.19), (5.18, 6.19), 0.38, 0, 2.8)
    b.wall("West", (-0.19, 0), (-0.19, 6), 0.38, 0, 2.8)
    b.wall("East", (4.99, 0), (4.99, 6), 0.38, 0, 2.8)
    b.slab("Slab", rectangle(-into_cross, -into_long, 4.8 + into_cross, 6 + into_long), 3, 0.2, "ROOF")
    return b


@pytest.mark.parametrize(
    ("into_cross", "floors", "asked"),
    [
        (0.0, {"span": None}, []),
        (0.05, {"span": None}, []),
        (0.0, {"span": "short"}, ["span"]),
        (0.0, {"span": None, "kind": "cast"}, ["span"]),
        (0.12, {"span": None}, ["span"]),
    ],
)
def test_the_long_way_is_not_ruled_out_in_silence(into_cross, floors, asked):
    result = run(room(into_cross=into_cross), floors=floors)
    assert topics(result) == asked
    assert floor_area(result, "South") == approx((4.8 + 2 * into_cross) * 6.24 / 2, rel=0.02)


def test_a_span_that_is_stated_for_the_slab_is_final():
    result = run(room(), elements=[{"name": "Slab", "span_direction": "short"}])
    assert result.questions == ()
    assert floor_area(result, "West") == approx(4.8 * 6 / 2, rel=0.05)


@pytest.mark.parametrize("short", [0.07, 0.15])
def test_a_slab_that_misses_its_wall_by_a_little_still_bears_on_it(short):
    result = run(room(into_long=-short), floors={"span": "y"})
    assert floor_area(result, "South") == approx(4.8 * 6 / 2, rel=0.02)
    assert element(result, "South").status == "pass"


def test_a_slab_with_a_wall_of_its_own_does_not_cross_a_movement_joint():
    b = house()
    b.wall("Neighbour", (0, -0.29), (LENGTH, -0.29), 0.38, 0, 3.0)
    assert member(run(b), "Neighbour").loads.live == 0


def test_a_question_that_cannot_be_computed_is_asked_once_for_all_that_it_reaches():
    b = Builder()
    b.storey("Storey 1", 0)
    for y in (0, 6):
        b.wall(f"Wall {y}", (0, y), (5, y), 0.38, 0, 2.8)
    (question,) = run(b).questions
    assert [(one.element.name, one.statuses) for one in question.undecided] == [
        ("Wall 0", ()),
        ("Wall 6", ()),
    ]


@pytest.mark.parametrize(("carried", "leaves"), [(True, 0.5), (False, 0.38), (None, 0.5)])
def test_a_facing_across_a_cavity_may_stand_on_its_own(carried, leaves):
    b, layers = Builder(), [("Brick", 0.12), ("Air", 0.05), ("Brick", 0.38)]
    b.storey("Storey 1", 0)
    sets = {} if carried is None else {"Masonry_Member": {"FacingCarried": carried}}
    b.wall("Cavity wall", (0, 0), (4, 0), 0.55, 0, 1.5, material=layers, sets=sets)
    result = run(b, wind={"pressure": "0 kPa"})
    assert topics(result) == ["make_up"] * (carried is None)
    assert member(result, "Cavity wall").loads.permanent / 1e3 == approx(4 * 1.5 * leaves * BRICK, rel=1e-3)
    assert result.permanent.grounded / 1e3 == approx(4 * 1.5 * 0.5 * BRICK, rel=1e-3)


@pytest.mark.parametrize(("depth", "status"), [(0.2, "pass"), (3.0, "incomplete")])
def test_load_that_finds_no_path_is_put_on_the_wall_beneath_unless_it_is_too_much(depth, status):
    b = house()
    b.beam("Loose", (0.5, 0.3), (4.5, 0.3), 0.5, depth, 3.5 + depth)
    result = run(b)
    assert result.permanent.unresolved / 1e3 == approx(4 * 0.5 * depth * CONCRETE, rel=1e-3)
    assert "load_path" in topics(result)
    assert element(result, "South 0").status == status
