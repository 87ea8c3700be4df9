"""Design forces against arithmetic: factors, eccentricities, combinations and stated forces. In kN and m."""

import math

import pytest
from pytest import approx

from ifc_masonry import InputError, Status
from sample_models.builder import Builder, rectangle
from tests.buildings import BRICK, CONCRETE, box, check_of, element, forces, member, run, two_walls

WALL = 0.38 * 2.8 * BRICK
SLAB = 0.2 * CONCRETE
PINNED = {"Masonry_Member": {"Support": "pinned"}}


def test_each_part_has_its_own_factor_and_two_variable_loads_take_nine_tenths():
    foot = forces(two_walls(storeys=2), "South 1")["foot"]
    weight = 1.1 * (16 * WALL + 48 * SLAB) + 1.3 * 24 * (1 + 1.5)
    live, snow = 1.2 * 2 * 24, 1.4 * 24
    assert {name: row["N"] for name, row in foot.items() if "only" not in name} == approx(
        {
            "weight": weight,
            "weight + live load": weight + live,
            "weight + snow": weight + snow,
            "weight + 0.9 live load + 0.9 snow": weight + 0.9 * (live + snow),
            "0.9 weight": 0.9 * (16 * WALL + 48 * SLAB + 24 * 2.5),
        }
    )
    assert foot["weight + 0.9 live load + 0.9 snow"]["N_g"] == approx(
        weight + 0.9 * (0.35 * live + 0.5 * snow)
    )


def test_storage_counts_as_a_long_term_load_at_095():
    foot = forces(two_walls(storeys=2), "South 1", floors={"live": None, "use": "archive"})["foot"]
    row = foot["weight + 0.9 live load + 0.9 snow"]
    assert row["N"] - foot["weight"]["N"] == approx(0.95 * 1.2 * 5 * 24 + 0.9 * 1.4 * 24)


def test_a_light_live_load_and_a_light_roof_take_the_higher_factors():
    b = two_walls(storeys=2)
    foot = forces(b, "South 1", floors={"live": "1.5 kPa"}, roof={"snow": "9 kPa"})["foot"]
    assert foot["weight + live load"]["N"] - foot["weight"]["N"] == approx(1.3 * 1.5 * 24)
    assert foot["weight + snow"]["N"] - foot["weight"]["N"] == approx(1.6 * 9 * 24)


@pytest.mark.parametrize(
    ("use", "live", "least", "area"), [("dwelling", 1.5 * 1.3, 0.4, 9), ("assembly", 4 * 1.2, 0.5, 36)]
)
def test_live_load_is_reduced_for_area_and_storeys(use, live, least, area):
    b = two_walls(storeys=5, span=8.0, openings=[(0.5, 2.9, 0.9, 1.5), (4.6, 2.9, 0.9, 1.5)])
    foot = forces(b, "South 1", 1, floors={"live": None, "use": use})["foot"]
    carried = 4.1 * 4
    by_area = least + (1 - least) / math.sqrt(carried / area) if carried > area else 1
    expected = (least + (by_area - least) / math.sqrt(4)) * 4 * carried * live
    assert foot["weight + live load"]["N"] - foot["weight"]["N"] == approx(expected)


def test_a_project_overrides_a_factor_and_adds_a_combination():
    norm = {"weight": {"structure": 1.2}, "combinations": {"mine": {"live": 0.8, "special": True}}}
    foot = forces(two_walls(storeys=2), "South 1", load_norm=norm)["foot"]
    row = foot["weight + 0.8 live load, special"]
    assert row["N"] == approx(1.2 * (16 * WALL + 48 * SLAB) + 1.3 * 60 + 0.8 * 1.2 * 48)
    assert row["special"] and not foot["weight"]["special"]


def test_a_misspelt_factor_is_an_error():
    with pytest.raises(InputError, match="structure"):
        run(two_walls(), load_norm={"weight": {"structur": 1.2}})


@pytest.mark.parametrize(("depth", "arm"), [(0.12, 0.255 - 0.04), (0.3, 0.255 - 0.07), (0.0, 0.255 - 0.04)])
def test_a_slab_bears_at_a_third_of_its_depth_or_70_mm_from_the_face(depth, arm):
    b = Builder()
    b.wall("South", (0, 0), (8, 0), 0.51, 0, 3.0, sets=PINNED)
    b.wall("North", (0, 6), (8, 6), 0.51, 0, 3.0)
    b.slab("Roof", rectangle(0, 0.255 - depth, 8, 5.745 + depth), 3.0, 0.2, "ROOF")
    rows = {place: cases["weight + snow"] for place, cases in forces(b, "South").items()}
    area = 8 * (2.745 + (depth or 0.12))  # a slab that is drawn up to the face bears 120 mm
    lying = 8 * depth * 1.1 * SLAB
    reaction = area * (1.1 * SLAB + 1.3 * 1.5 + 1.4)
    moment = (reaction - lying) * arm + lying * (0.255 - depth / 2)
    assert [rows[place]["M_out"] for place in ("top", "upper third", "mid-height", "foot")] == approx(
        [moment, moment * 2 / 3, moment / 2, 0], rel=0.002
    )
    assert rows["top"]["N"] == approx(reaction + 1.1 * 8 * 0.2 * 0.51 * BRICK, rel=0.001)


def test_a_thinner_wall_above_bears_at_its_own_axis():
    def moment(offset):
        b = Builder()
        b.wall("Lower", (0, 0), (4, 0), 0.64, 0, 1.5, sets=PINNED)
        b.wall("Upper", (0, offset), (4, offset), 0.38, 1.5, 1.5)
        return forces(b, "Lower")["top"]["weight"]["M_out"]

    weight = 1.1 * 4 * 0.38 * 1.5 * BRICK
    assert (moment(0.0), moment(-0.13)) == approx((0, -0.13 * weight))


def test_a_floors_moment_goes_on_through_a_band_of_masonry_drawn_as_its_own_wall():
    def moment(banded):
        b = Builder()
        b.wall("South", (0, 0), (8, 0), 0.38, 0, 2.4 if banded else 2.8, sets=PINNED)
        if banded:
            b.wall("Band", (8, 0), (0, 0), 0.38, 2.4, 0.4)
        b.wall("North", (0, 6), (8, 6), 0.38, 0, 2.8)
        b.slab("Roof", rectangle(0, -0.19, 8, 6.19), 3.0, 0.2, "ROOF")
        return forces(b, "South")["top"]["weight"]["M_out"]

    assert moment(True) == approx(moment(False) * 2.4 / 2.8)


def test_live_load_on_one_side_bends_an_inner_wall():
    b = box(storeys=2, length=14.0, width=10.0)
    for level in (0, 3):
        b.wall(f"Spine {level}", (0.38, 5), (13.62, 5), 0.38, level, 2.8)
    top = forces(b, "Spine 0")["top"]
    one_side = 1.2 * 2 * 4.81 / 2 * 13.24 * (0.19 - 0.19 / 3)
    assert top["weight + live load"]["M_out"] == approx(0, abs=0.01)
    assert top["weight + live load, on the +Y side only"]["M_out"] == approx(one_side, rel=0.01)
    assert top["weight + live load, on the −Y side only"]["M_out"] == approx(-one_side, rel=0.01)


def test_a_balcony_that_only_the_wall_holds_gives_it_the_whole_moment():
    def moment(balcony):
        b = two_walls(storeys=2, length=1.6, sets=PINNED)
        if balcony:
            b.slab("Balcony", rectangle(0, -1.2, 1.6, 0.1), 2.6, 0.15)
        rows = forces(b, "South 1")["top"]["weight"]
        return rows["M_out"]

    load = 1.1 * 0.15 * CONCRETE + 1.3 * 1.0
    assert moment(True) - moment(False) == approx(-load * 1.6 * 1.2 * (0.6 + 0.19), rel=0.02)


def test_a_long_wall_is_checked_where_a_beam_loads_it_and_not_on_average():
    b = Builder()
    for y in (0, 6):
        b.wall(f"Wall {y}", (0, y), (12, y), 0.38, 0, 3.0, sets=PINNED)
    b.beam(
        "Beam",
        (6, -0.19),
        (6, 6.19),
        0.25,
        0.4,
        3.4,
        sets={"Masonry_Floor": {"PointLoad": "200 kN", "LoadNature": "permanent"}},
    )
    (row,) = (row for name, row in forces(b, "Wall 0")["top"].items() if name.startswith("weight"))
    reaction = 1.3 * 100 + 1.1 * 0.25 * 0.4 * 3.19 * CONCRETE
    assert row["N"] / 12 == approx(reaction / 2.0, rel=0.01)


class TestStatedForces:
    def wall(self, openings=(), **loads):
        return two_walls(storeys=1, openings=openings, sets={"Masonry_Loads": loads, **PINNED})

    def test_they_replace_the_takedown(self):
        b = self.wall(AxialForce="500 kN", LongTermAxialForce="400 kN", MomentOutOfPlane="-20 kNm")
        (row,) = forces(b, "South 1")["stated forces"].values()
        assert [row[name] for name in ("N", "N_g", "M_out", "M_out_g")] == approx([500, 400, -20, -16])
        assert member(run(b, roof=None), "South 1").loads is None
        assert element(run(b, roof=None), "South 1").status == Status.PASS

    def test_piers_share_them_by_tributary_length(self):
        b = self.wall([(1.0, 2.0, 0.9, 1.5)], AxialForce="800 kN", ShearInPlane="40 kN")
        rows = [next(iter(forces(b, "South 1", index)["stated forces"].values())) for index in (0, 1)]
        assert [(row["N"], row["Q_in"]) for row in rows] == [approx((200, 10)), approx((600, 30))]

    def test_a_moment_in_the_plane_is_in_equilibrium_with_the_piers_shares(self):
        b = self.wall([(1.0, 2.0, 0.9, 1.5)], AxialForce="800 kN", MomentInPlane="300 kNm")
        left, right = (next(iter(forces(b, "South 1", index)["stated forces"].values())) for index in (0, 1))
        assert left["N"] + right["N"] == approx(800)
        assert left["N"] * -3 + right["N"] * 1 + left["M_in"] + right["M_in"] == approx(300)

    def test_kilonewtons_typed_as_newtons_do_not_pass(self):
        wall = element(run(self.wall(AxialForce="500 N")), "South 1")
        assert wall.status == Status.INCOMPLETE and "quarter" in str(wall.reasons[0].message)

    def test_forces_left_at_zero_do_not_pass(self):
        assert element(run(self.wall(AxialForce="0 kN")), "South 1").status == Status.INCOMPLETE

    @pytest.mark.parametrize("name", ["Pset_Masonry_Loads", "Pset_Masonry_Loads_Wind", "Masonry_Forces"])
    def test_forces_in_a_misnamed_set_are_not_passed_over(self, name):
        wall = element(run(two_walls(sets={name: {"AxialForce": "9000 kN"}})), "South 1")
        assert wall.status == Status.INCOMPLETE and "Masonry_Loads" in str(wall.reasons[0].message)

    def test_a_special_combination_alone_leaves_the_basic_ones_to_the_takedown(self):
        rows = forces(self.wall(AxialForce="300 kN", Combination="special"), "South 1")
        assert next(iter(rows["stated forces"].values()))["special"]
        assert "weight + snow" in rows["foot"]

    def test_the_wall_beneath_gets_no_less(self):
        b = Builder()
        b.wall("Upper", (0, 0), (2, 0), 0.38, 1.0, 2.0, sets={"Masonry_Loads": {"AxialForce": "900 kN"}})
        b.wall("Lower", (0, 0), (2, 0), 0.38, 0, 1.0, sets=PINNED)
        assert check_of(member(run(b), "Lower"), "compression").demand == approx(900, rel=0.02)

    def test_a_table_named_in_the_settings_is_read(self, tmp_path):
        table = tmp_path / "forces.csv"
        table.write_text("Name;Pier;AxialForce, тс\nSouth 1;2;50\n", encoding="cp1251")
        result = run(two_walls(openings=[(1.0, 2.0, 0.9, 1.5)]), forces={"file": str(table)})
        first, second = element(result, "South 1").members
        assert first.loads and check_of(second, "compression").demand == approx(50 * 9.80665)

    def test_a_row_for_one_pier_does_not_pass_the_others_of_a_wall_with_no_floor(self, tmp_path):
        table, b = tmp_path / "forces.csv", Builder()
        table.write_text("Name,Pier,AxialForce [kN]\nWall,1,100\n")
        b.wall("Wall", (0, 0), (5, 0), 0.51, 0, 2.8, [(2, 1, 0.9, 1.5)], sets=PINNED)
        statuses = [m.status for m in element(run(b, forces={"file": str(table)}), "Wall").members]
        assert statuses == [Status.PASS, Status.INCOMPLETE]

    def test_forces_for_a_pier_that_is_not_there_are_not_dropped(self, tmp_path):
        table = tmp_path / "forces.csv"
        table.write_text("Name,Pier,AxialForce [kN]\nSouth 1,3,500\n")
        assert element(run(two_walls(), forces={"file": str(table)}), "South 1").status == Status.INCOMPLETE


class TestStructuralActions:
    def test_a_vertical_action_on_a_slab_is_taken_down(self):
        b = two_walls()
        b.action(b.file.by_type("IfcSlab")[0], (4.0, 3.0, 3.0), (0.0, 0.0, -80e3))
        assert member(run(b), "South 1").loads.live / 1e3 == approx(24 + 40, rel=0.01)

    def test_an_action_on_a_wall_keeps_its_eccentricity(self):
        def top(force):
            b = two_walls(length=1.5, sets=PINNED)
            b.action(b.file.by_type("IfcWall")[0], (0.75, 0.29, 2.8), (0.0, 0.0, force))
            return forces(b, "South 1")["top"]["weight + live load"]

        light, heavy = top(-1e3), top(-101e3)
        assert (heavy["N"] - light["N"], heavy["M_out"] - light["M_out"]) == approx((130, 13))

    def test_a_sideways_point_action_is_not_dropped(self):
        b = two_walls()
        b.action(b.file.by_type("IfcWall")[0], (4.0, 0.19, 1.5), (0.0, 5e3, 0.0))
        assert element(run(b), "South 1").status == Status.INCOMPLETE
