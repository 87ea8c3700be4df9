"""What a wall's place in the building adds to its checks."""

import numpy as np
import pytest
from pytest import approx

from ifc_masonry import Status
from ifc_masonry.details.further_rows import moment_heights
from ifc_masonry.inputs.settings.project import load_settings
from ifc_masonry.loads.combinations.design_forces import NAMES, DesignForces
from ifc_masonry.pipeline import Checker
from ifc_masonry.progress import finish
from sample_models.builder import Builder, rectangle
from tests.buildings import BRICK, CONCRETE, SETTINGS, WIND, box, element, member, run, two_walls
from tests.details.helpers import brick, checks, required

WALL = 1.1 * BRICK * 0.38 * 2.8


def with_basement(sets=None, thickness=0.38):
    b = Builder()
    b.storey("Basement", -3.0)
    for name, y in (("Basement", 0.19), ("Other", 5.81)):
        b.wall(name, (0, y), (8, y), thickness, -3.0, 2.8, sets=sets)
    b.slab("Floor", rectangle(0, 0, 8, 6), 0.0, 0.2)
    return two_walls(builder=b)


def test_silicate_brick_fails_below_the_ground_unless_the_user_says_otherwise():
    silicate = brick(unit_kind="silicate_brick")
    result = run(with_basement(), materials=silicate)
    assert checks(member(result, "Basement"))["material.ground"].status == Status.FAIL
    assert "material.ground" not in checks(member(result, "South 1"))
    result = run(with_basement({"Masonry_Conditions": {"Location": "above_ground"}}), materials=silicate)
    assert "material.ground" not in checks(member(result, "Basement"))


def test_a_basement_wall_knows_the_thicker_wall_on_it():
    assert "foundation.overhang" in checks(member(run(with_basement(thickness=0.25)), "Basement"))
    assert "foundation.overhang" not in checks(member(run(with_basement()), "Basement"))


def test_a_low_free_wall_on_the_roof_is_a_parapet():
    b = box()
    b.wall("Parapet", (0, 0.125), (10, 0.125), 0.25, 3.0, 1.0)
    result = run(b, wind=WIND)
    eccentricity = (1.4 * 0.5 * 0.75 * 1.4 / 2) / (0.9 * BRICK * 0.25)
    assert checks(member(result, "Parapet"))["eccentricity.crown"].demand == approx(
        eccentricity * 1e3 + 10, rel=1e-3
    )
    assert "eccentricity.crown" not in checks(member(result, "South 1"))


@pytest.mark.parametrize(
    ("length", "stated", "status"),
    [(45.0, {}, "pass"), (55.0, {}, "fail"), (55.0, {"joint_spacing": "30 m"}, "pass")],
)
def test_the_facade_is_as_long_as_the_building(length, stated, status):
    result = run(box(length=length), project={"cold_temperature": -40, **stated})
    assert checks(member(result, "South 1"))["movement.joints"].status.value == status
    assert checks(member(result, "West 1"))["movement.joints"].status == Status.PASS


def faced(sets=None, mirror=False):
    b = Builder(mirror=mirror)
    layers = [("Facing", 0.12), ("Brick", 0.39)]
    b.wall("Pier", (0, 0), (0.9, 0), 0.51, 0, 3.0, material=layers, sets=sets)
    facing = {"match": "Facing", "unit_kind": "ceramic_stone", "unit_grade": "M125", "mortar_grade": "M75"}
    return run(b, materials=[facing | {"void_ratio": "25 %"}, *brick(mortar_grade="M75")])


@pytest.mark.parametrize("mirror", [False, True])
def test_example_13_takes_its_facing_from_the_layers(mirror):
    sets = {
        "Masonry_Layers": {"LeafTies": "rigid"},
        "Masonry_Member": {"Support": "pinned"},
        "Masonry_Loads": {"AxialForce": "500 kN", "MomentOutOfPlane": "20 kNm" if mirror else "-20 kNm"},
    }
    assert checks(member(faced(sets, mirror), "Pier"))["compression.eccentric"].capacity == approx(
        555.715, rel=1e-3
    )


def test_a_facing_on_flexible_ties_is_told_how_far_its_wall_moves():
    assert "between the leaves" in required(faced(), "Pier")


@pytest.mark.parametrize(("storeys", "status"), [(4, Status.PASS), (5, Status.FAIL)])
def test_freezing_counts_the_storeys_and_checks_the_thaw(storeys, status):
    result = run(box(storeys), project={"winter_method": "freezing"})
    found = checks(member(result, "South 1"))
    assert found["winter.height"].status == status
    assert "in the thaw" in str(found["compression.eccentric"].combination)
    assert not [reason for reason in element(result, "South 1").reasons if reason.status == Status.INCOMPLETE]


@pytest.mark.parametrize(("thawing", "status"), [(False, Status.INCOMPLETE), (True, Status.PASS)])
def test_stated_forces_on_frozen_masonry_must_include_the_thaw(thawing, status):
    b = Builder()
    b.storey("Ground", 0.0)
    sets = {
        "Masonry_Loads": {"AxialForce": "50 kN"},
        "Masonry_Member": {"Support": "pinned"},
        "Masonry_Conditions": {"WinterMethod": "freezing", "Thawing": thawing},
    }
    b.column("Post", (0, 0), (0.64, 0.64), 0.0, 2.5, sets=sets)
    assert member(run(b), "Post").status == status


def test_a_junction_carries_the_shear_of_its_flange():
    found = checks(member(run(box(), wind=WIND), "West 1"))
    web, flange, arm = 5.24, 0.38 * 1.0, 2.62
    inertia = 0.38 * web**3 / 12 + 2 * flange * arm**2
    shear = found["shear.diagonal"].demand
    assert found["shear.junction"].demand == approx(shear * flange * arm * 3.0 / inertia, rel=1e-3)


def test_spandrels_are_checked_where_a_stated_moment_counts_on_them():
    door = [(3.5, 1.0, 0, 2.0)]
    forces = {"AxialForce": "900 kN", "ShearInPlane": "40 kN", "MomentInPlane": "200 kNm"}
    found = checks(member(run(two_walls(openings=door, sets={"Masonry_Loads": forces})), "South 1"))[
        "shear.spandrel"
    ]
    assert (found.demand, found.capacity) == approx((40 * 3.0 * 1.5 / 8, 2 / 3 * 120 * 0.8 * 0.38))
    assert "shear.spandrel" not in checks(member(run(box(openings=door), wind=WIND), "South 1"))


def test_a_loaded_wall_shortens_more_than_the_one_bonded_to_it():
    b = box(5, length=30.0)
    result = run(b, roof={"finishes": "1 kPa", "snow": "0 kPa"}, floors={"live": "0 kPa"})
    floor = 1.1 * 0.2 * CONCRETE + 1.3
    strains = sum(n * floor * (3 - 0.38) / 0.38 for n in range(1, 6)) / 5 / (450 * 3000)
    assert checks(member(result, "South 5"))["strain.shortening"].demand == approx(
        strains * 14.8 * 1e3, rel=0.02
    )
    assert "strain.shortening" not in checks(member(result, "South 4"))


def test_a_moment_keeps_its_sign_up_to_the_next_cut_of_the_other():
    values = np.zeros((4, len(NAMES), 2))
    values[:, NAMES.index("M_out")] = [[5, 5], [1, 3], [-1, 1], [-2, 0]]
    forces = DesignForces((), np.array([3.0, 2.0, 1.0, 0.0]), values, (), np.zeros(2, bool))
    assert moment_heights(forces, 3.0).tolist() == [[2, 3], [2, 3], [2, 3], [2, 3]]


@pytest.mark.parametrize(
    ("name", "change"),
    [("Lintel", {"concrete_class": "B25", "bars": "2Ø6 A240"}), ("West 1", {"mortar_grade": "M25"})],
)
def test_a_change_to_another_element_reaches_a_remembered_result(name, change):
    b, checker = box(5, openings=[(3.0, 2.0, 0.8, 1.5)]), Checker()
    b.beam("Lintel", (2.75, 0.19), (5.25, 0.19), 0.38, 0.22, 2.52)
    changed = load_settings({**SETTINGS, "elements": [{"name": name, **change}]})
    before = finish(checker.run(b.file, load_settings(SETTINGS)))
    after = finish(checker.run(b.file, changed))
    assert after.elements == finish(Checker().run(b.file, changed)).elements
    wall = "South 1" if name == "Lintel" else "South 5"
    assert element(after, wall) != element(before, wall)
