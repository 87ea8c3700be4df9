"""Loads that are easily left out, and would govern: a roof's thrust, wind and soil. In kN and m."""

import pytest
from ifcopenshell.api.root import remove_product
from ifcopenshell.util.schema import reassign_class
from pytest import approx

from ifc_masonry import Status
from ifc_masonry.model.questions import Topic
from sample_models.builder import Builder, rectangle
from tests.buildings import WIND, G, box, element, forces, run

SPAN, LENGTH, KNEE, EAVES = 8.0, 10.0, 1.2, 4.2
PERMANENT = 0.1 * 500 * G / 1e3 * 1.1 + 1.5 * 1.3
"""The design weight of a roof that is 100 mm deep, with its finishes, in kN/m2."""
SOIL = {"unit_weight": "18 kN/m3", "friction_angle": "30 deg"}


def attic(ridge_at=SPAN / 2, rise=2.0, lift=0.0, builder=None):
    """Two pitches on knee walls whose axes are SPAN apart, `lift` above the walls."""
    b = box(length=LENGTH, width=SPAN + 0.38, builder=builder)
    eaves, ridge = EAVES + lift, EAVES + lift + rise
    for name, y in (("South knee", 0.0), ("North knee", SPAN)):
        b.wall(
            name,
            (0, y + 0.19),
            (LENGTH, y + 0.19),
            0.38,
            3.0,
            KNEE,
            sets={"Masonry_Member": {"Support": "pinned"}},
        )
        profile = [(y, eaves), (ridge_at, ridge), (ridge_at, ridge + 0.1), (y, eaves + 0.1)]
        b.pitch("Roof", (0, 0.19), (LENGTH, 0.19), profile[:: -1 if y else 1])
    return b


def raftered():
    b = attic(lift=0.15)
    for x in range(11):
        x = min(max(x, 0.05), LENGTH - 0.05)
        for y in (0.0, SPAN):
            profile = [(y, EAVES), (4.0, EAVES + 2), (4.0, EAVES + 2.15), (y, EAVES + 0.15)]
            rafter = b.pitch("Rafter", (x - 0.025, 0.19), (x + 0.025, 0.19), profile[:: -1 if y else 1])
            rafter.PredefinedType = None
            reassign_class(b.file, rafter, "IfcBeam")
    return b


def thrusts(builder, **changes):
    return [one for one in run(builder, **changes).questions if one.question.topic is Topic.THRUST]


def push(builder, name, case="weight", **changes):
    return forces(builder, name, **changes)["foot"][case]["Q_out"]


@pytest.mark.parametrize("ridge_at", [4.0, 3.0])
def test_two_pitches_thrust_as_a_three_hinged_arch(ridge_at):
    b = attic(ridge_at)
    thrust = PERMANENT * ridge_at * (SPAN - ridge_at) / 2 / 2.0 * LENGTH
    assert (push(b, "South knee"), push(b, "North knee")) == approx((-thrust, thrust), rel=0.02)
    assert forces(b, "North knee")["foot"]["weight"]["M_out"] == approx(thrust * KNEE, rel=0.02)


def test_snow_adds_to_the_thrust():
    thrust = (PERMANENT + 1.4) * SPAN**2 / 8 / 2.0 * LENGTH
    assert push(attic(), "North knee", "weight + snow") == approx(thrust, rel=0.02)


def test_rafters_thrust_as_the_roof_that_they_carry():
    rafters = 11 * 0.05 * 0.15 * 500 * G / 1e3 * 1.1
    thrust = (PERMANENT * LENGTH + rafters) * SPAN**2 / 8 / 2.0
    assert push(raftered(), "North knee") == approx(thrust, rel=0.05)


def test_the_thrust_is_a_question_that_the_setting_and_the_property_answer():
    b = attic(builder=Builder(shift=(40.0, -7.0, 0.0)))
    (question,) = thrusts(b)
    assert {one.statuses for one in question.undecided if "knee" in one.element.name} == {
        (Status.FAIL, Status.PASS)
    }
    assert element(run(b, roof={"tied": False}), "South knee").status is Status.FAIL
    assert element(run(b, roof={"tied": True}), "South knee").status is Status.PASS
    own = [{"name": "Roof", "tied": True}]
    assert element(run(b, roof={"tied": False}, elements=own), "South knee").status is Status.PASS


def ridge_wall(b):
    b.wall(
        "Ridge wall",
        (0, 4.19),
        (LENGTH, 4.19),
        0.25,
        3.0,
        3.2,
        sets={"Masonry_Member": {"Role": "load_bearing"}},
    )


def purlins(b):
    for y in (2.19, 6.19):
        b.beam("Purlin", (0, y), (LENGTH, y), 0.15, 0.2, EAVES + 1.0, "Timber")
        for x in (0.2, 5.0, 9.8):
            b.column("Post", (x, y), (0.15, 0.15), 3.0, 2.0, "Timber")


def ties(b):
    for x in (1, 4, 6, 9):
        b.beam("Tie", (x, 0.19), (x, SPAN + 0.19), 0.1, 0.2, EAVES, "Timber")


def ceiling(b):
    b.slab("Ceiling", rectangle(0, 0.19, LENGTH, SPAN + 0.19), EAVES, 0.15)


@pytest.mark.parametrize("roof", [attic, raftered])
@pytest.mark.parametrize("add", [ridge_wall, purlins, ties, ceiling])
def test_a_roof_that_is_propped_or_tied_raises_no_question(roof, add):
    b = roof()
    add(b)
    assert not thrusts(b)


def test_collars_are_no_ties():
    b = attic()
    for x in (1, 4, 6, 9):
        b.beam("Collar", (x, 3.0), (x, 5.4), 0.1, 0.15, EAVES + 1.4, "Timber")
    assert thrusts(b)


def test_a_single_pitch_does_not_thrust():
    b = Builder()
    b.wall("Low", (0, 0), (6, 0), 0.38, 0, 2.5)
    b.wall("High", (0, 4), (6, 4), 0.38, 0, 3.5)
    b.pitch("Roof", (0, 0), (6, 0), [(-0.4, 2.4), (4.4, 3.6), (4.4, 3.7), (-0.4, 2.5)])
    assert not thrusts(b)


def wanted(result, name):
    return [reason.supply for reason in element(result, name).reasons]


def test_a_fence_and_a_parapet_need_wind_and_a_held_wall_and_a_kerb_do_not():
    b = box()
    b.wall("Fence", (20, 0), (25, 0), 0.38, 0, 1.5)
    b.wall("Parapet", (0, 0.19), (10, 0.19), 0.38, 3.0, 0.9)
    b.wall("Kerb", (0, 5.81), (10, 5.81), 0.38, 3.0, 0.36)
    result, calm = run(b), run(b, wind={"pressure": "0 kPa"})
    for name in ("Fence", "Parapet"):
        assert (element(result, name).status, wanted(result, name)) == (Status.INCOMPLETE, ["wind.pressure"])
        assert element(calm, name).status is Status.PASS
    assert element(result, "South 1").status is element(result, "Kerb").status is Status.PASS


def test_a_gable_needs_wind():
    b = attic()
    b.wall("West gable", (0.19, 0.38), (0.19, SPAN), 0.38, 3.0, KNEE + 0.095, ridge=1.905)
    assert "wind.pressure" in wanted(run(b, roof={"tied": True}), "West gable")
    assert "wind.pressure" not in wanted(run(b, roof={"tied": True}, wind=WIND), "West gable")


def test_an_outer_basement_wall_needs_a_ground_level_which_may_be_at_its_foot():
    b = Builder()
    b.storey("Basement", -2.6)
    b.storey("Ground floor", 0.0)
    for y in (0, 3, 6):
        b.wall(f"Wall {y}", (0, y), (8, y), 0.51, -2.6, 2.4)
    b.slab("Floor", rectangle(0, -0.255, 8, 6.255), 0.0, 0.2)
    assert (wanted(run(b), "Wall 0"), wanted(run(b), "Wall 3")) == (["soil.level"], [])
    assert element(run(b, soil={"level": "-2.6 m"}), "Wall 0").status is Status.PASS
    assert not wanted(run(b, soil={"level": "-1.8 m", **SOIL}), "Wall 0")


def test_a_roof_of_one_solid_on_wall_plates_thrusts_when_turned_and_mirrored():
    b = box(length=LENGTH, width=SPAN + 0.38, builder=Builder(turn=1.0, mirror=True))
    for name, y in (("South knee", 0.19), ("North knee", SPAN + 0.19)):
        b.wall(name, (0, y), (LENGTH, y), 0.38, 3.0, KNEE, sets={"Masonry_Member": {"Support": "pinned"}})
        b.beam("Wall plate", (0, y), (LENGTH, y), 0.15, 0.3, EAVES + 0.3, "Timber")
    under = [(0.0, EAVES + 0.3), (4.0, EAVES + 2.3), (8.0, EAVES + 0.3)]
    b.pitch("Roof", (0, 0.19), (LENGTH, 0.19), [*under, *((y, z + 0.1) for y, z in under[::-1])])
    assert abs(push(b, "North knee")) == approx(PERMANENT * SPAN**2 / 8 / 2.0 * LENGTH, rel=0.02)


def test_the_wall_under_a_knee_wall_takes_its_moment_and_the_floor_its_force():
    thrust = PERMANENT * SPAN**2 / 8 / 2.0 * LENGTH
    pushed, tied = (forces(attic(), "South 1", roof={"tied": answer}) for answer in (False, True))
    added = [pushed[at]["weight"]["M_out"] - tied[at]["weight"]["M_out"] for at in ("top", "foot")]
    assert added == approx([-thrust * KNEE, 0], rel=0.02, abs=0.01)


def test_a_wall_under_a_belt_is_one_cantilever_with_it():
    b = Builder()
    for name, y in (("South", 0.0), ("North", SPAN)):
        b.wall(name, (0, y), (LENGTH, y), 0.38, 0, EAVES - 0.6)
        b.wall("Belt", (0, y), (LENGTH, y), 0.38, EAVES - 0.6, 0.6, material="Concrete")
        profile = [(y, EAVES), (4.0, EAVES + 2), (4.0, EAVES + 2.1), (y, EAVES + 0.1)]
        b.pitch("Roof", (0, 0), (LENGTH, 0), profile[:: -1 if y else 1])
    thrust = PERMANENT * SPAN**2 / 8 / 2.0 * LENGTH
    pushed, tied = (forces(b, "North", roof={"tied": one})["foot"]["weight"] for one in (False, True))
    assert pushed["M_out"] - tied["M_out"] == approx(thrust * EAVES, rel=0.03)


@pytest.mark.parametrize("section", [(0.64, 0.38), (0.38, 0.64)])
def test_a_column_takes_the_thrust_on_its_length_of_an_eaves_beam(section):
    b = Builder(turn=20)
    for name, y in (("South", 0.0), ("North", SPAN)):
        for x in (0.0, 5.0, LENGTH):
            b.column(f"{name} {x:.0f}", (x, y), section, 0, EAVES - 0.2)
        b.beam("Eaves", (0, y), (LENGTH, y), 0.2, 0.2, EAVES, "Timber")
        profile = [(y, EAVES), (4.0, EAVES + 2), (4.0, EAVES + 2.1), (y, EAVES + 0.1)]
        b.pitch("Roof", (0, 0), (LENGTH, 0), profile[:: -1 if y else 1])
    pushed, tied = (forces(b, "North 5", roof={"tied": one})["foot"]["weight"] for one in (False, True))
    moment = abs(complex(*(pushed[name] - tied[name] for name in ("M_out", "M_in"))))
    assert moment == approx(PERMANENT * SPAN**2 / 8 / 2.0 * 5 * (EAVES - 0.2), rel=0.05)
    assert thrusts(b)


@pytest.mark.parametrize(("storey", "asks"), [("Подвал", True), ("Keller", True), ("Над подвалом", False)])
def test_a_basement_is_known_by_its_name_where_the_zero_is_at_its_floor(storey, asks):
    b = box(storeys=2)
    b.file.by_type("IfcBuildingStorey")[0].Name = storey
    result = run(b)
    assert (wanted(result, "South 1"), wanted(result, "South 2")) == (["soil.level"] * asks, [])
    assert element(run(b, soil={"level": "0 m"}), "South 1").status is Status.PASS


def test_a_column_in_an_export_of_one_storey_does_not_take_the_wind_of_the_building():
    b = box()
    (roof,) = b.file.by_type("IfcSlab")
    remove_product(b.file, roof)
    b.column("Column", (5, 3), (0.38, 0.38), 0, 2.8)
    assert element(run(b, wind=WIND), "Column").status is Status.INCOMPLETE


@pytest.mark.parametrize(("cross_wall", "width"), [(False, 3.5), (True, 1.0)])
def test_a_cross_wall_takes_the_wind_on_a_bare_gap_beside_it(cross_wall, width):
    b = Builder()
    b.wall("Pier", (0, 0.19), (1, 0.19), 0.38, 0, 2.8)
    b.wall("Next", (6, 0.19), (7, 0.19), 0.38, 0, 2.8)
    b.wall("North", (0, 5.81), (7, 5.81), 0.38, 0, 2.8)
    for x in (0.19, 6.81, *[0.81] * cross_wall):
        b.wall("Cross", (x, 0.38), (x, 5.62), 0.38, 0, 2.8)
    b.slab("Roof", rectangle(0, 0, 7, 6), 3.0, 0.2, "ROOF")
    shear = max(abs(case["Q_out"]) for case in forces(b, "Pier", wind=WIND)["foot"].values())
    assert shear == approx(5 / 8 * 1.4 * 0.5 * 0.75 * 0.8 * width * 2.8, rel=0.02)
