"""What is outdoors, and whose wind each member takes. In kN and m."""

import pytest
from pytest import approx

from ifc_masonry import Status, check
from ifc_masonry.model.questions import Topic
from ifc_masonry.pipeline.recheck import Checker
from ifc_masonry.progress import finish
from sample_models.builder import Builder, rectangle
from tests.buildings import WIND, box, check_of, element, forces, member, run, settings

PRESSURE = 1.4 * 0.5 * 0.75
"""Of WIND below 5 m."""
HEIGHT = 2.8
WINDOWS = (2.0, 5.0)
"""The starts of two windows, 2 m wide, with a pier of 1 m between them."""


def wind_at(builder, name, index=0, place="mid-height", force="M_out", way="+Y", **changes):
    cases = forces(builder, name, index, wind=WIND, **changes)[place]
    return cases.get(f"weight + wind toward {way}", cases["weight"])[force] - cases["weight"][force]


def sag(width, factor=0.8):
    """The moment at mid-height of a propped cantilever."""
    return -factor * PRESSURE * width * HEIGHT**2 / 16


def asked(result, topic):
    return [one for one in result.questions if one.question.topic is topic]


def flagged(external):
    return {"Pset_WallCommon": {"IsExternal": external}}


def shed(eaves=0.0, sets=None, builder=None):
    """Three walls of a room 9 by 5 m, and its roof. The south, along y = 0, is left to the test."""
    b = builder or Builder()
    b.storey("Ground floor", 0.0)
    b.wall("North", (9, 5), (0, 5), 0.38, 0, HEIGHT, sets=sets)
    b.wall("West", (0.19, 4.81), (0.19, 0.19), 0.38, 0, HEIGHT, sets=sets)
    b.wall("East", (8.81, 0.19), (8.81, 4.81), 0.38, 0, HEIGHT, sets=sets)
    b.slab("Roof", rectangle(0, -0.19 - eaves, 9, 5.19), HEIGHT + 0.2, 0.2, "ROOF")
    return b


def south(b, openings=(), sets=None):
    b.wall("South", (0, 0), (9, 0), 0.38, 0, HEIGHT, openings, sets=sets)
    return b


def in_pieces(b, column=False, sills=True, spandrels=True):
    b.wall("First", (0, 0), (2, 0), 0.38, 0, HEIGHT)
    b.wall("Last", (7, 0), (9, 0), 0.38, 0, HEIGHT)
    if column:
        b.column("Pier", (4.5, 0), (1.0, 0.38), 0, HEIGHT)
    else:
        b.wall("Pier", (4, 0), (5, 0), 0.38, 0, HEIGHT)
    for at in WINDOWS:
        if sills:
            b.wall(f"Sill {at}", (at, 0), (at + 2, 0), 0.38, 0, 0.8)
        if spandrels:
            b.wall(f"Spandrel {at}", (at, 0), (at + 2, 0), 0.38, 2.3, 0.5)
    return b


@pytest.mark.parametrize("eaves", [0.0, 0.9, 2.5])
def test_wind_reaches_a_wall_through_its_coats_and_the_facing_hands_its_own_on(eaves):
    b = south(shed(eaves))
    b.wall("Wool", (0, -0.265), (9, -0.265), 0.15, 0, HEIGHT, material="Mineral wool")
    b.wall("Facing", (0, -0.44), (9, -0.44), 0.12, 0, HEIGHT)
    b.wall("Render", (0, -0.51), (9, -0.51), 0.02, 0, HEIGHT, material="Plaster")
    assert wind_at(b, "South") == approx(sag(9))
    assert wind_at(b, "Facing") == 0


def test_a_thin_wall_behind_thicker_insulation_keeps_its_wind():
    b = shed(0.6)
    b.wall("South", (0, 0), (9, 0), 0.12, 0, HEIGHT)
    b.wall("Wool", (0, -0.16), (9, -0.16), 0.2, 0, HEIGHT, material="Mineral wool")
    assert wind_at(b, "South") == approx(sag(9))


@pytest.mark.parametrize("others", [None, False, True])
def test_a_false_flag_does_not_keep_the_wind_off(others):
    b = south(shed(0.6, sets=None if others is None else flagged(others)), sets=flagged(False))
    assert wind_at(b, "South") == approx(sag(9))
    assert check_of(member(run(b), "South"), "movement")


def test_a_wall_behind_the_windows_of_a_facade_in_pieces_is_indoors():
    b = in_pieces(shed())
    b.wall("Inner", (2, 1.5), (4, 1.5), 0.25, 0, HEIGHT)
    assert wind_at(b, "Inner") == 0
    assert not asked(run(b, wind=WIND), Topic.OUTDOORS)


def test_the_side_of_a_wing_is_outdoors_though_the_eaves_run_along_before_it():
    b = south(shed(1.6))
    b.wall("Side", (8.81, -1.4), (8.81, -0.19), 0.38, 0, HEIGHT)
    b.wall("Front", (8.62, -1.59), (12, -1.59), 0.38, 0, HEIGHT)
    b.wall("Far side", (11.81, -1.4), (11.81, 5), 0.38, 0, HEIGHT)
    b.slab("Wing roof", rectangle(9, -1.79, 12, 5.19), HEIGHT + 0.2, 0.2, "ROOF")
    assert wind_at(b, "Side", way="+X") == approx(-sag(1.21))


def test_a_rooflight_puts_no_wall_outdoors():
    b = Builder()
    for y in (0, 3, 6):
        b.wall(f"Wall {y}", (0, y), (6, y), 0.38, 0, HEIGHT)
    b.slab("Roof", rectangle(0, -0.19, 6, 6.19), 3, 0.2, "ROOF", holes=[rectangle(2, 3.3, 4, 5)])
    assert not any(one.id.startswith("movement") for one in member(run(b), "Wall 3").checks)
    assert check_of(member(run(b), "Wall 0"), "movement")


@pytest.mark.parametrize(
    "drawing",
    [{}, {"column": True}, {"sills": False}, {"spandrels": False}, {"sills": False, "spandrels": False}],
)
def test_a_pier_takes_the_wind_of_half_of_each_window_however_they_are_drawn(drawing):
    assert wind_at(in_pieces(shed(), **drawing), "Pier") == approx(sag(3))


def test_a_wall_in_pieces_is_as_eccentric_at_its_foot_as_one_with_openings():
    whole = south(shed(), [(at, 2.0, 0.8, 1.5) for at in WINDOWS])
    rows = [
        forces(b, name, index, wind=WIND)["foot"]["0.9 weight + wind toward +Y"]
        for b, name, index in ((whole, "South", 1), (in_pieces(shed()), "Pier", 0))
    ]
    assert rows[0]["M_out"] == approx(0.8 * PRESSURE * 3 * HEIGHT**2 / 8)
    assert rows[1]["M_out"] / rows[1]["N"] == approx(rows[0]["M_out"] / rows[0]["N"], rel=0.05)


def test_a_sill_under_a_window_is_no_parapet():
    assert element(run(in_pieces(shed())), "Sill 2.0").status is Status.PASS


def test_light_infill_hands_its_wind_to_the_piers():
    b = in_pieces(shed(), sills=False, spandrels=False)
    for at in WINDOWS:
        b.wall("Panel", (at, 0), (at + 2, 0), 0.1, 0, HEIGHT, material="Mineral wool")
    assert wind_at(b, "Pier") == approx(sag(3))


def test_a_column_whose_own_axes_lie_across_the_facade_bends_in_its_other_plane():
    b = shed()
    b.wall("First", (0, 0), (2, 0), 0.38, 0, HEIGHT)
    b.wall("Last", (7, 0), (9, 0), 0.38, 0, HEIGHT)
    b.column("Pier", (4.5, 0.13), (0.38, 0.64), 0, HEIGHT)
    moments = [abs(wind_at(b, "Pier", force=name)) for name in ("M_out", "M_in")]
    assert max(moments) == approx(-sag(2.69))


def test_columns_with_nothing_between_them_may_be_glazed_or_stand_in_the_open():
    b = in_pieces(shed(), column=True, sills=False, spandrels=False)
    (question,) = asked(run(b, wind=WIND), Topic.OUTDOORS)
    assert [one.name for one in question.elements] == ["Pier"]
    answer = [{"name": "Pier", "outdoors": "both_sides"}]
    assert wind_at(b, "Pier", elements=answer) == approx(sag(1, factor=1.4))
    assert not asked(run(b, wind=WIND, elements=answer), Topic.OUTDOORS)


def test_a_wall_deep_under_a_canopy_is_a_question_that_the_property_answers():
    b = south(shed(5.0))
    for x in (0.2, 8.8):
        b.wall("Wing", (x, -5), (x, -0.19), 0.38, 0, HEIGHT)
    (question,) = asked(run(b, wind=WIND), Topic.OUTDOORS)
    assert [one.name for one in question.elements] == ["South"]
    assert question.question.setting == "Masonry_Member.Outdoors"
    assert wind_at(b, "South", elements=[{"name": "South", "outdoors": "one_side"}]) == approx(sag(9))
    assert wind_at(b, "South", elements=[{"name": "South", "outdoors": "no"}]) == 0


@pytest.mark.parametrize(("others", "questions"), [(False, 1), (True, 0)])
def test_a_flag_that_claims_more_than_is_found_is_a_question_unless_all_walls_have_it(others, questions):
    b = south(shed(sets=flagged(others)), sets=flagged(True))
    b.wall("Inner", (0.38, 2), (8.62, 2), 0.25, 0, HEIGHT, sets=flagged(True))
    assert len(asked(run(b, wind=WIND), Topic.OUTDOORS)) == questions


def one_storey(builder=None):
    b = box(builder=builder)
    b.file.remove(b.file.by_type("IfcSlab")[0])
    b.wall("Partition", (0.38, 3), (9.62, 3), 0.12, 0, HEIGHT, [(4.0, 0.9, 0.0, 2.1)])
    return b


def test_a_partition_in_an_export_of_one_storey_waits_for_an_answer_and_does_not_fail():
    result = run(one_storey(), wind=WIND)
    (question,) = (
        one for one in asked(result, Topic.MISSING_FLOOR) if one.question.setting.endswith("Support")
    )
    assert element(result, "Partition").status is Status.INCOMPLETE
    assert {one.statuses for one in question.undecided if one.element.name == "Partition"} == {
        (Status.PASS, Status.FAIL)
    }
    assert wind_at(one_storey(), "Partition") == 0
    assert wind_at(one_storey(), "South 1") == approx(sag(10))


@pytest.mark.parametrize(("support", "status"), [("pinned", Status.PASS), ("free", Status.FAIL)])
def test_support_says_whether_the_floor_is_missing(support, status):
    result = run(one_storey(), wind=WIND, elements=[{"name": "Partition", "support": support}])
    assert element(result, "Partition").status is status


def test_a_recheck_notices_the_answer():
    b, checker = in_pieces(shed(), column=True, sills=False, spandrels=False), Checker()
    answers = ([], [{"name": "Pier", "outdoors": "both_sides"}], [{"name": "Pier", "outdoors": "one_side"}])
    for given in (settings(wind=WIND, elements=answer) for answer in answers):
        again, fresh = finish(checker.run(b.file, given)), check(b.file, given)
        assert element(again, "Pier").utilisation == element(fresh, "Pier").utilisation
        assert len(again.questions) == len(fresh.questions)


def test_a_ring_of_parapets_misses_no_floor():
    b = box()
    corners = [(0.2, 0.2), (9.8, 0.2), (9.8, 5.8), (0.2, 5.8)]
    for number, start in enumerate(corners):
        b.wall(f"Parapet {number}", start, corners[(number + 1) % 4], 0.25, 3.0, 1.0)
    assert not asked(run(b, wind=WIND), Topic.MISSING_FLOOR)
    assert wind_at(b, "Parapet 0", place="foot") == approx(1.4 * PRESSURE * 9.6 / 2)


@pytest.mark.parametrize("column", [False, True])
def test_a_facade_in_pieces_behind_its_coat_is_the_same_turned_and_mirrored(column):
    def utilisation(builder):
        b = in_pieces(shed(0.8, builder=builder), column=column)
        b.wall("Wool", (0, -0.29), (9, -0.29), 0.2, 0, HEIGHT, material="Mineral wool")
        return element(run(b, wind={"pressure": "1 kPa"}), "Pier").utilisation

    plain = element(run(in_pieces(shed(0.8), column=column), wind={"pressure": "1 kPa"}), "Pier").utilisation
    assert utilisation(Builder(turn=0.6, shift=(300.0, -80.0, 0.0), mirror=True)) == approx(plain, rel=0.01)


def test_the_back_of_a_loggia_is_outdoors_or_asked_about():
    def loggia(facade):
        b = shed()
        if facade:
            b.wall("First", (0, 0), (3, 0), 0.38, 0, HEIGHT)
            b.wall("Last", (6, 0), (9, 0), 0.38, 0, HEIGHT)
        for x in (2.81, 6.19):
            b.wall("Cheek", (x, 0.19), (x, 1.5), 0.38, 0, HEIGHT)
        b.wall("Back", (2.62, 1.69), (6.38, 1.69), 0.38, 0, HEIGHT)
        return b

    # With no facade, it takes half of each gap to the end walls too.
    assert wind_at(loggia(facade=False), "Back") == approx(sag(3.76 + 2.24))
    questions = asked(run(loggia(facade=True), wind=WIND), Topic.OUTDOORS)
    assert "Back" in {one.name for question in questions for one in question.elements}
