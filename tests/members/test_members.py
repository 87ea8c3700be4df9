"""Members as they are found in small models."""

import tomllib

import pytest
from pytest import approx

from ifc_masonry import Status, check
from sample_models.builder import Builder, rectangle
from tests.buildings import BRICK, box, check_of, element, free_length, kilonewtons, member, run, two_walls


def outline(member):
    return check_of(member, "compression").working().figure.outline


def extent(points, axis):
    return max(p[axis] for p in points) - min(p[axis] for p in points)


def test_piers_lie_between_openings_in_order_along_the_wall():
    piers = element(
        run(box(openings=[(6.0, 1.5, 0.9, 1.5), (1.2, 1.0, 0, 2.1), (3.0, 1.8, 0.9, 1.5)])), "South 1"
    ).members
    assert [(m.kind, m.width, m.thickness, m.height) for m in piers] == [
        ("pier", approx(width), approx(0.38), approx(2.8)) for width in (1.2, 0.8, 1.2, 2.5)
    ]


def test_openings_that_touch_or_leave_a_sliver_are_one_opening():
    openings = [(1, 1, 0.9, 1.5), (2, 1, 0, 2.4), (3.02, 1, 0.9, 1.5)]
    assert [m.width for m in element(run(box(openings=openings)), "South 1").members] == approx([1, 5.98])


@pytest.mark.parametrize(
    ("floors", "support"),
    [
        ({"kind": "precast"}, "precast"),
        ({"kind": "cast"}, "cast"),
        ({"kind": "timber"}, "pinned"),
        ({"kind": None}, "pinned"),
    ],
)
def test_the_support_follows_from_the_floor(floors, support):
    assert member(run(box(), floors=floors), "South 1").support == support


def test_stated_properties_override_the_geometry():
    stated = {"Role": "self_supporting", "Support": "free", "Height": "3,4 м"}
    found = member(run(box(sets={"Masonry_Member": stated})), "South 1")
    assert (found.role, found.support, found.height) == ("self_supporting", "free", approx(3.4))
    found = member(run(box(sets={"Masonry_Member": {"FreeLength": "12 m"}})), "South 1")
    assert free_length(found) == approx(12)


def test_a_short_end_in_a_corner_shares_its_load_and_a_free_one_does_not():
    openings = [(0.45, 2.4, 0.9, 1.5)]
    cornered, free = (member(run(make(storeys=4, openings=openings)), "South 1") for make in (box, two_walls))
    assert check_of(cornered, "compression").demand < 0.65 * check_of(free, "compression").demand
    assert free.status == Status.FAIL


def test_the_wall_that_takes_a_share_of_a_corner_is_checked_for_it():
    plain, loaded = (member(run(box(storeys=4, openings=o)), "West 1") for o in ((), [(0.45, 2.4, 0.9, 1.5)]))
    assert check_of(loaded, "compression").demand > 1.5 * check_of(plain, "compression").demand


def test_a_niche_that_stops_short_of_the_axis_still_thins_the_section():
    b = Builder()
    wall = b.wall("Wall", (0, 0), (1.2, 0), 0.51, 0, 2.8, sets={"Masonry_Loads": {"AxialForce": "300 kN"}})
    b.recess(wall, rectangle(-0.1, 0.125, 1.3, 0.4), 0.3, 0.6)
    assert extent(outline(member(run(b), "Wall")), 1) == approx(0.38)


TEE = [(0, 0), (1.16, 0), (1.16, 0.51), (0.9, 0.51), (0.9, 1.03), (0.26, 1.03), (0.26, 0.51), (0, 0.51)]


class TestPilasters:
    @pytest.mark.parametrize("ifc_class", ["IfcWall", "IfcColumn"])
    def test_example_1_from_a_model(self, ifc_class):
        forces = {"AxialForce": "850 kN", "MomentOutOfPlane": "102 kNm"}
        b = Builder()
        sets = {"Masonry_Loads": forces, "Masonry_Member": {"Support": "precast"}}
        b.column("Tee", (0, 0), TEE, 0, 4.78, sets=sets, ifc_class=ifc_class)
        assert check_of(member(run(b), "Tee"), "compression.eccentric").capacity == approx(1102.76, rel=0.005)

    @pytest.mark.parametrize(("height", "flange"), [(3.0, 1.0), (7.5, 6 * 0.38)])
    def test_a_column_against_a_wall_has_flanges_of_a_third_of_the_height_or_six_thicknesses(
        self, height, flange
    ):
        b = box(height=height, length=12.0)
        b.column("Pilaster", (6, 0.38 + 0.195), (0.51, 0.39), 0, height)
        result = run(b)
        tee = outline(member(result, "Pilaster"))
        assert (extent(tee, 0), extent(tee, 1)) == approx((0.51 + 2 * flange, 0.77))
        assert [m.width for m in element(result, "South 1").members] == approx(
            [5.745 - flange, 0.51 + 2 * flange, 5.745 - flange]
        )
        assert result.permanent.grounded - run(box(height=height, length=12.0)).permanent.grounded == approx(
            0.51 * 0.39 * height * BRICK * 1e3
        )

    def test_the_wall_fails_with_its_pilaster(self):
        b = box(length=12.0)
        b.column(
            "Pilaster", (6, 0.575), (0.51, 0.39), 0, 2.8, sets={"Masonry_Loads": {"AxialForce": "3000 kN"}}
        )
        assert element(run(b), "South 1").status == Status.FAIL

    def test_a_flange_stops_at_an_opening(self):
        b = box(length=12.0, openings=[(3.9, 1.5, 0.9, 1.5)])
        b.column("Pilaster", (6, 0.575), (0.51, 0.39), 0, 2.8)
        assert member(run(b), "Pilaster").width == approx(6.255 + 2.8 / 3 - 5.4)

    def test_a_force_stated_on_the_column_adds_to_what_the_flanges_carry(self):
        def tee(sets):
            b = box(length=12.0)
            b.column("Pilaster", (6, 0.575), (0.51, 0.39), 0, 2.8, sets=sets)
            return member(run(b), "Pilaster")

        permanent, live = kilonewtons(tee(None))
        demand = check_of(tee({"Masonry_Loads": {"AxialForce": "200 kN"}}), "compression").demand
        assert 200 + 1.1 * permanent < demand < 200 + 1.3 * permanent + 1.4 * live


def test_a_stepped_wall_buckles_as_its_thinnest_section_in_the_middle_third():
    b = box(height=6.0, length=16.0, width=14.0, thickness=0.51)
    b.wall("Lower", (8, 0.51), (8, 13.49), 0.51, 0, 2.5, sets={"Masonry_Loads": {"AxialForce": "5000 kN"}})
    b.wall("Upper", (8, 0.51), (8, 13.49), 0.38, 2.5, 3.5)
    # Table 7.1, alpha = 1000: phi is 0.749 at l0 / i = 6 / 0.1097, where its own thickness would give 0.845.
    assert check_of(member(run(b), "Lower"), "compression").capacity == approx(
        0.749 * 1500 * 0.51 * 12.98, rel=0.005
    )


def test_piers_of_real_exports_are_within_5_mm_of_an_independent_reading(shared):
    walls = tomllib.loads((shared / "models/truth.toml").read_text(encoding="utf-8"))["wall"]
    for file in sorted({wall["file"] for wall in walls}):
        elements = {e.global_id: e for e in check(shared / "models" / file).elements}
        for wall in (wall for wall in walls if wall["file"] == file):
            level = wall["origin"][2] + wall["section_z"]
            found = [m for m in elements[wall["global_id"]].members if m.levels[0] < level < m.levels[1]]
            assert [m.thickness for m in found] == approx([wall["thickness"]] * len(found), abs=0.005), wall[
                "name"
            ]
            if "Gable" in wall["note"]:
                # Its end piers run on under the slope; the window between them is what can be compared.
                assert found[1].span[0] - found[0].span[1] == approx(1.0, abs=0.005)
            else:
                assert [m.width for m in found] == approx(wall["pier_widths"], abs=0.005), wall["name"]
