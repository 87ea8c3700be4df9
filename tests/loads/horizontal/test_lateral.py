"""Wind, earth and the elastic scheme, against the guide's examples and arithmetic. In kN and m."""

import tomllib

import numpy as np
import pytest
from ifcopenshell import guid
from pytest import approx

from ifc_masonry import Status, load_settings
from ifc_masonry.loads.horizontal import wind_shares
from ifc_masonry.loads.horizontal.bending import sloping_pressure
from ifc_masonry.loads.horizontal.earth import design_pressures
from sample_models.builder import Builder, rectangle
from tests.buildings import WIND, box, element, forces, member, run, two_walls

PRESSURE = 1.4 * 0.5 * 0.75
"""Of WIND below 5 m."""
RULE = load_settings().load_norm.bracing


def example(shared, number):
    data = tomllib.loads((shared / f"examples/masonry/ex{number}.toml").read_text(encoding="utf-8"))
    return data["inputs"], data["recomputed"]


def wind_alone(cases, way):
    return {
        name: cases[f"weight + wind toward {way}"][name] - cases["weight"][name]
        for name in cases["weight"]
        if name != "special"
    }


def test_example_10_sharing_among_cross_walls(shared):
    given, expected = example(shared, 10)
    area, inertia = np.array(given["wall_area_mm2"]) / 1e6, np.array(given["wall_inertia_mm4"]) / 1e12
    stiffness = 1 / wind_shares.flexibility(36.0, area, inertia, np.array(given["wall_shear_factor"]), RULE)
    total = stiffness @ given["wall_count"]
    for wall in (1, 3, 5, 15):
        assert stiffness[wall - 1] / total == approx(expected[f"wall_{wall}_stiffness_share"], rel=0.001)
    # The book gives no place for the lesser walls, which take no facade; they are set between the first two.
    main = stiffness[np.array(given["diaphragm_wall_numbers"]) - 1]
    lesser = np.full(12, (total - main.sum()) / 12)
    positions = np.concatenate([[0], np.cumsum(given["diaphragm_gaps_mm"]) / 1e3, 20.5 + 0.8 * np.arange(12)])
    shares = wind_shares.shares(
        np.concatenate([main, lesser]), positions, (0.0, 66.0), RULE.by_stiffness["precast"]
    )
    numerals = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
    assert 100 * shares[:9] == approx(
        [expected[f"diaphragm_{numeral}_kn"] for numeral in numerals], rel=0.001
    )


def test_example_11_strips_of_a_wall_with_doors(shared):
    given, expected = example(shared, 11)
    area, inertia = np.array(given["strip_area_mm2"]) / 1e6, np.array(given["strip_inertia_mm4"]) / 1e12
    stiffness = 1 / wind_shares.flexibility(38.0, area, inertia, np.array(given["strip_shear_factor"]), RULE)
    moments = wind_shares.shares(stiffness, np.zeros(3), (-6.0, 6.0), 0.65) * expected["base_moment_knm"]
    assert moments == approx([expected[f"strip_{n}_moment_knm"] for n in (1, 2, 3)], rel=0.005)


def test_overturning_of_a_tall_block_follows_the_table_of_heights():
    b = box(storeys=7, length=12.0, width=12.0, thickness=0.51, height=2.8)
    foot = forces(b, "West 1", wind={"pressure": "0.27 kPa", "terrain": "B"})["foot"]
    heights = np.linspace(0, 21, 2101)
    line = 1.4 * 0.27 * 1.4 * 12 * np.interp(heights, [5, 10, 20, 40], [0.5, 0.65, 0.85, 1.1])
    moment = (line * heights).mean() * 21
    # Half goes to each end wall, an I with flanges of six thicknesses, whose web takes its share by inertia.
    web = 0.51 * 10.98**3 / 12
    share = web / (web + 2 * 6 * 0.51**2 * 5.49**2)
    assert abs(wind_alone(foot, "+Y")["M_in"]) == approx(moment / 2 * share, rel=0.01)


def test_the_storey_shear_is_shared_out_in_full_and_flanges_carry_the_rest_of_the_moment():
    b = box(storeys=1)
    west, south = (wind_alone(forces(b, name, wind=WIND)["foot"], "+Y") for name in ("West 1", "South 1"))
    assert 2 * abs(west["Q_in"]) == approx(1.4 * PRESSURE * 10 * 1.6, rel=0.01)
    assert south["N"] < 0 < wind_alone(forces(b, "North 1", wind=WIND)["foot"], "+Y")["N"]


def test_the_wall_of_a_low_wing_gets_no_moment_from_above_and_the_tall_walls_take_its_part():
    b = Builder()
    for number, stations in enumerate([(0, 5, 10, 15), (0, 5, 10), (0, 5, 10)]):
        b.storey(f"Storey {number}", 3 * number)
        for x in stations:
            b.wall(f"Wall {x} {number}", (x, 0), (x, 8), 0.38, 3 * number, 2.8)
        b.slab("Slab", rectangle(-0.19, 0, stations[-1] + 0.19, 8), 3 * number + 3, 0.2)
    found = {x: forces(b, f"Wall {x} 0", wind=WIND, floors={"span": "x"}) for x in (0, 5, 10, 15)}
    top, foot = (
        {x: abs(wind_alone(own[at], "+Y")["M_in"]) for x, own in found.items()} for at in ("top", "foot")
    )
    assert top[15] == 0 < foot[15]
    # Two storeys of a facade 10 m long push on the walls' tops, with the pressure of 5 m to that of 10 m.
    least = 1.4 * PRESSURE * 10 * 6**2 / 2
    assert least < sum(top.values()) < least * 1.04 * 1.07 / 0.75


def test_piers_that_would_lift_alone_act_as_one_wall_in_equilibrium_and_their_spandrels_are_checked():
    b = Builder()
    windows = [(1.0 + 2.5 * n, 1.5, 0.9, 1.2) for n in range(3)]
    for level in (0, 3, 6):
        for x in (0, 30):
            b.wall(f"End {x} {level}", (x, 0), (x, 8.5), 0.38, level, 2.8, windows)
        b.slab("Slab", rectangle(-0.19, 0, 30.19, 8.5), level + 3, 0.2, "ROOF", "Timber")
    feet = [wind_alone(forces(b, "End 0 0", n, wind=WIND)["foot"], "+Y") for n in range(4)]
    heights = np.linspace(0, 9, 901)
    line = 1.4 * 0.5 * 1.4 * 30.38 * np.interp(heights, [5, 10], [0.75, 1.0])
    resisted = sum(foot["N"] * (0.5 + 2.5 * n - 4.25) + foot["M_in"] for n, foot in enumerate(feet))
    assert resisted == approx((line * heights).mean() * 9 / 2, rel=0.01)
    assert feet[0]["N"] < 0 < feet[3]["N"]
    assert any("spandrel" in check.id for check in member(run(b, wind=WIND), "End 0 0").checks)


@pytest.mark.parametrize("level", [120.0, -7.0])
def test_absolute_storey_levels_change_nothing(level):
    def utilisations(elevation):
        b = box(storeys=2, builder=Builder(shift=(0.0, 0.0, elevation)))
        for storey in b.file.by_type("IfcBuildingStorey"):
            storey.Elevation += elevation * 1e3
        return [element.utilisation for element in run(b, wind=WIND).elements]

    assert utilisations(level) == approx(utilisations(0.0))


def test_a_lone_stiff_wall_at_one_end_is_not_relieved_by_the_floor_turning():
    stiffness, positions = np.array([10.0, 1.0]), np.array([0.0, 10.0])
    added = wind_shares.twist(stiffness, positions, (0.0, 10.0), 0.0)
    # With two walls, statics gives each a half whatever their stiffness.
    assert added == approx([0, 0.5 - 1 / 11])


@pytest.mark.parametrize(("way", "factor"), [("+Y", 0.8), ("−Y", -0.6)])
def test_wind_bends_a_wall_as_a_fixed_beam_but_pinned_at_the_top_storey(way, factor):
    b = box(storeys=2, height=2.2)
    load = factor * PRESSURE * 10 * 2.2**2
    lower, upper = (
        {p: wind_alone(c, way)["M_out"] for p, c in forces(b, n, wind=WIND).items()}
        for n in ("South 1", "South 2")
    )
    assert (lower["top"], lower["mid-height"], lower["foot"]) == approx((load / 12, -load / 24, load / 12))
    assert (upper["top"], upper["mid-height"], upper["foot"]) == approx((0, -load / 16, load / 8))


def test_a_free_standing_wall_is_a_cantilever():
    b = Builder()
    b.wall("Fence", (0, 0), (5, 0), 0.25, 0, 1.6)
    assert wind_alone(forces(b, "Fence", wind=WIND)["foot"], "+Y")["M_out"] == approx(
        1.4 * PRESSURE * 5 * 1.6**2 / 2
    )


@pytest.mark.parametrize(
    ("length", "kind", "elastic"),
    [(40, "precast", False), (44, "precast", True), (44, "cast", False), (32, "timber", True)],
)
def test_table_9_2_decides_the_scheme(length, kind, elastic):
    support = member(run(box(length=float(length), width=8.0), floors={"kind": kind}), "South 1").support
    assert (support == "elastic_single") == elastic


def test_the_frame_of_the_elastic_scheme():
    b = two_walls(length=20.0)
    south, north = (
        wind_alone(forces(b, name, wind=WIND)["foot"], "+Y")["M_out"] for name in ("South 1", "North 1")
    )
    windward, leeward, at_roof = 0.8 * PRESSURE * 20, 0.6 * PRESSURE * 20, 1.4 * PRESSURE * 20 * 0.2
    # Two equal posts: the roof carries 3/16 of the difference of their loads across.
    link = 3 / 16 * (windward - leeward) * 2.8
    assert south == approx(windward * 2.8**2 / 2 + (at_roof / 2 - link) * 2.8, rel=0.005)
    assert north == approx(leeward * 2.8**2 / 2 + (at_roof / 2 + link) * 2.8, rel=0.005)


def test_in_a_symmetrical_frame_half_the_roofs_moment_comes_back_at_the_foot():
    rows = forces(two_walls(), "South 1")
    assert rows["foot"]["weight"]["M_out"] == approx(-rows["top"]["weight"]["M_out"] / 2)


def test_several_storeys_with_no_cross_walls_have_no_method_under_wind():
    assert element(run(two_walls(storeys=2), wind=WIND), "South 1").status in (
        Status.OUT_OF_SCOPE,
        Status.FAIL,
    )


SOIL = {"level": "0 m", "unit_weight": "16 kN/m3", "friction_angle": "38 deg"}


def basement(height=2.65):
    b = Builder()
    b.storey("Basement", -height)
    b.storey("Ground floor", 0.0)
    for name, start, end in (
        ("South", (0, 0), (10, 0)),
        ("North", (10, 6), (0, 6)),
        ("West", (0.2, 5.8), (0.2, 0.2)),
        ("East", (9.8, 0.2), (9.8, 5.8)),
    ):
        b.wall(name, start, end, 0.4, -height, height)
    b.wall("Inner", (5, 0.2), (5, 5.8), 0.4, -height, height)
    b.slab("Floor", rectangle(0, -0.2, 10, 6.2), 0.2, 0.2)
    return b


def test_example_17_soil_on_a_basement_wall(shared):
    _, expected = example(shared, 17)
    top, foot = design_pressures(load_settings({"soil": SOIL}), np.array([0, 2.65])) / 1e3
    assert (top, foot) == approx(
        (expected["pressure_top_kn_per_m"], expected["pressure_bottom_kn_per_m"]), rel=1e-4
    )
    moments, _ = sloping_pressure(False, 2.65, 2.65, top, foot, 2.65 * np.array([0.6, 0.4]))
    assert -moments == approx(
        [expected["soil_moment_at_0p4h_knm"], expected["soil_moment_at_0p6h_knm"]], rel=1e-3
    )


def test_soil_pushes_an_outer_basement_wall_inward_and_the_wall_is_also_checked_before_backfill():
    middle = forces(basement(), "South", soil=SOIL)["mid-height"]
    pressed = next(row for name, row in middle.items() if name.startswith("weight, with soil"))
    bare = next(row for name, row in middle.items() if name.startswith("weight") and "soil" not in name)
    assert pressed["M_out"] - bare["M_out"] == approx(-10 * (2.8546 + 14.9581) / 2 * 2.65**2 / 8, rel=0.001)
    assert not any("soil" in name for name in forces(basement(), "Inner", soil=SOIL)["foot"])


def test_a_ground_level_with_no_soil_is_incomplete_and_none_at_all_is_said():
    assert element(run(basement(), soil={"level": "0 m"}), "South").status == Status.INCOMPLETE
    assert any("earth pressure" in str(limit) for limit in run(basement()).limits)


def test_a_pressure_that_the_model_puts_on_a_wall_bends_it():
    b = Builder()
    wall, new = b.wall("Fence", (0, 0), (5, 0), 0.25, 0, 1.6), b.file.create_entity
    load = new("IfcStructuralLoadPlanarForce", PlanarForceY=500.0)
    action = new("IfcStructuralPlanarAction", guid.new(), AppliedLoad=load, GlobalOrLocal="GLOBAL_COORDS")
    new(
        "IfcRelConnectsStructuralActivity", guid.new(), RelatingElement=wall, RelatedStructuralActivity=action
    )
    worst = max(case["M_out"] for case in forces(b, "Fence")["foot"].values())
    assert worst == approx(1.4 * 0.5 * 5 * 1.6**2 / 2)
