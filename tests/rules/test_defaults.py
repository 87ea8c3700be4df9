"""A default never favours the member, and no input switches off a check."""

import json

import pytest

from ifc_masonry.cli import main
from ifc_masonry.rules import load_edition
from ifc_masonry.rules.coverage import State, coverage
from ifc_masonry.rules.edition import masonry_editions
from ifc_masonry.rules.member import check_member

# Short enough for φ = 1: it carries 1.5 MPa × 0.51 m² = 765 kN.
WALL = {
    "shape": "wall",
    "width": "1000 mm",
    "thickness": "510 mm",
    "height": "2 m",
    "support": "pinned",
    "unit_kind": "clay_brick",
    "unit_grade": "M100",
    "mortar_grade": "M50",
}
THIN = {"thickness": "250 mm", "height": "4.9 m"}


def lines(table):
    return "".join(f"{key} = {json.dumps(value)}\n" for key, value in table.items() if value is not None)


@pytest.fixture
def write(tmp_path):
    def run(*forces, **keys):
        tables = [one if isinstance(one, dict) else {"axial_force": f"{one} kN"} for one in forces]
        text = lines(WALL | keys) + "".join(f"[[forces]]\n{lines(table)}" for table in tables)
        (tmp_path / "m.toml").write_text(text, encoding="utf-8")
        return tmp_path / "m.toml"

    return run


@pytest.fixture
def check(write):
    return lambda *forces, **keys: check_member(write(*forces, **keys)).elements[0]


def capacity(element, name="compression"):
    return next(check.capacity for check in element.members[0].checks if check.id.startswith(name))


# The key, the value that passes, the one that fails, a force between the two capacities, and the member.
DECIDING = [
    ("shape", "wall", "pier", 330, {"width": "500 mm", "free_length": "4 m"}),  # 382.5 or 306 kN
    ("shape", "column", "pier", 65, {"width": "250 mm", "thickness": "250 mm"}),  # 69 kN, or 62 with 7.9
    ("bonded", True, False, 330, {"width": "500 mm"}),
    ("external", False, True, 100, {"location": "basement", "unit_kind": "silicate_brick"}),  # 9.1
    ("damp", False, True, 700, {"location": "foundation", "external": False}),  # 765 or 612 kN
    ("H_storey", "4.9 m", "5.2 m", 10, THIN | {"support": "precast"}),  # 0.8 × 25 × 250 mm = 5 m
    ("net_ratio", 0.9, 0.3, 10, THIN | {"shape": "pier", "free_length": "12 m"}),  # k = 0.95 or 0.6
    ("free_length", "1 m", "24 m", 10, {"thickness": "250 mm", "height": "6 m", "held_ends": 2}),
    ("void_ratio", 0, 0.4, 800, {"unit_kind": "lightweight_block"}),  # R = 2.0 or 1.36 MPa
    ("void_ratio", 0, 0.4, 700, {"density": "1300 kg/m3"}),  # R = 1.5 or 1.08 MPa
    ("density", "2200 kg/m3", "1600 kg/m3", 1070, {"unit_kind": "natural_stone"}),  # 1122 or 1020 kN
    ("course_height", "77 mm", "100 mm", 10, {"header_spacing": "450 mm"}),  # 462 or 400 mm
    ("cavity", "0 mm", "100 mm", 10, {"external": True, "facing_thickness": "120 mm", "humidity": "wet"}),
    (
        "heating",
        "heated",
        "unheated",
        10,
        {"external": True, "joint_spacing": "90 m", "cold_temperature": -20},
    ),
    (
        "base_surface",  # 0.8 × 90 kN times 0.7 or 0.5
        "masonry",
        "clay",
        {"axial_force": "100 kN", "shear_out_of_plane": "45 kN"},
        {"location": "foundation", "external": False, "damp": False, "sliding_safety_factor": 1},
    ),
]


@pytest.mark.parametrize(("key", "good", "bad", "force", "keys"), DECIDING, ids=[one[0] for one in DECIDING])
def test_a_default_that_decides_is_asked_for(check, key, good, bad, force, keys):
    assert check(force, **keys, **{key: good}).status == "pass"
    assert check(force, **keys, **{key: bad}).status == "fail"
    unsaid = check(force, **keys, **{key: None})
    assert unsaid.status == "incomplete"
    asked = [str(reason.message).split()[0].lower() for reason in unsaid.reasons]
    assert [name.replace("_", "") for name in asked] == [key.replace("_", "").lower()]


@pytest.mark.parametrize("norm", masonry_editions())
@pytest.mark.parametrize("kind", ["clay_brick", "lightweight_block", "natural_stone"])
def test_defaults_that_decide_nothing_are_not_asked_for(check, norm, kind):
    element = check(
        150, norm=norm, unit_kind=kind, shape=None, support="precast", location="basement", external=False
    )
    assert (element.status, element.reasons) == ("pass", ())


def test_defaults_that_decide_only_together_are_both_asked_for(check):
    # 1020 kN; 816 kN if damp; 694 kN if hollow; 555 kN if both.
    element = check(600, unit_kind="lightweight_block", location="foundation", external=False)
    assert {reason.supply for reason in element.reasons} == {
        "Masonry_Material.VoidRatio",
        "Masonry_Conditions.Damp",
    }


def test_a_long_section_of_no_stated_shape_takes_the_accidental_eccentricity(check):
    element = check(580, shape=None, width="2000 mm", thickness="250 mm", height="3 m")
    phi = (0.84 + 0.79 - 0.05 * (3000 / 210 - 14) / 2) / 2
    assert element.status == "fail"
    assert capacity(element) == pytest.approx((1 - 0.04 * 1.096) * phi * 1.5 * 2 * 210 * 1.08)


def test_a_plinth_is_out_of_doors(check):
    element = check(650, location="plinth")
    assert (element.status, capacity(element)) == ("fail", pytest.approx(612))


def test_every_default_is_listed(check):
    listed = " ".join(map(str, check(100, additive="none").assumptions))
    for name in ("external", "CourseHeight", "Damp", "MortarKind", "Location = above", "WinterMethod = none"):
        assert name in listed
    assert "Additive" not in listed


@pytest.mark.parametrize("norm", masonry_editions())
def test_the_thaw_cannot_be_switched_off(check, norm):
    frozen = {"norm": norm, "winter_method": "freezing"}
    outside = {"axial_force": "100 kN", "thawing": False}
    for element in (check(100, **frozen), check(100, **frozen, thawing=False), check(outside, **frozen)):
        assert element.status == "incomplete"
        assert [reason.supply for reason in element.reasons] == ["Masonry_Conditions.Thawing"]
    assert check(300, outside | {"thawing": True}, **frozen).status == "pass"


def test_nor_can_the_finished_building(check):
    # Warmed mortar gives 765 kN in the thaw, but 10.3 leaves 0.8 of that afterwards.
    element = check(700, winter_method="freezing_heated", thaw_mortar_grade="M50", thawing=True)
    assert (element.status, capacity(element)) == ("fail", pytest.approx(612))


def test_nor_the_factor_of_a_round_column(check):
    column = {"shape": "column", "width": None, "thickness": None, "diameter": "900 mm"}
    assert capacity(check(100, **column, round=False)) == pytest.approx(0.6 * 1.5 * 636.17, rel=1e-4)


@pytest.mark.parametrize("norm", masonry_editions())
@pytest.mark.parametrize("height", ["2.7 m", "3.3 m"])
def test_an_ordinary_partition_gets_a_verdict(check, norm, height):
    partition = {"role": "partition", "thickness": "120 mm", "height": height, "free_length": "5 m"}
    assert check(8, norm=norm, shape=None, **partition).status == "pass"
    assert check(200, norm=norm, shape=None, **partition).status == "fail"


def test_the_bars_of_a_jacket_belong_to_the_wall_as_it_is_described(check):
    jacket = {
        "norm": "dstu-masonry-guide",
        "jacket_kind": "concrete",
        "jacket_grade": "B15",
        "jacket_thickness": "60 mm",
        "through_tie_area": "200 mm2",
        "through_tie_spacing": "500 mm",
    }
    gain = capacity(check(100, **jacket, jacket_bar_area="1000 mm2")) - capacity(check(100, **jacket))
    assert gain == pytest.approx(43)  # Table 9.3


def test_a_condition_is_met_and_shows_only_figures_that_it_has(write, capsys, tmp_path):
    path = write(100, location="plinth", frost_grade="F150")
    assert main(["member", str(path), "--json", str(tmp_path / "m.json")]) == 0
    assert "Frost grade of the outer units, 5.2: 100 against 150; condition met" in capsys.readouterr().out
    result = json.loads((tmp_path / "m.json").read_text(encoding="utf-8"))
    found = {
        check["id"]: (check["demand"], check["capacity"], check["condition"])
        for check in result["elements"][0]["members"][0]["checks"]
    }
    assert found["material.frost"] == (100, 150, True)
    assert found["material.ground"] == (0, 1, True)
    assert found["compression.central"] == (100, 612, False)


def test_a_clause_that_only_speaks_to_the_drawings_is_not_called_checked():
    states = {one.clause: one.state for one in coverage(load_edition("sn-kr-51-01"))}
    assert [states[clause] for clause in ("9.8", "9.42", "9.41", "7.1")] == [State.DRAWING] * 2 + [
        State.CHECKED
    ] * 2
