"""Members as an office types them: what is left unsaid does not help, and what is added does not harm."""

import json

import pytest

from ifc_masonry.rules.edition import masonry_editions
from ifc_masonry.rules.member import check_member

# Short enough for φ = 1, or 0.99 under NiTU: it carries 765 kN, or 743 kN.
WALL = {
    "shape": "wall",
    "width": "1000 mm",
    "thickness": "510 mm",
    "height": "2 m",
    "support": "pinned",
    "external": False,
    "unit_kind": "clay_brick",
    "unit_grade": "M100",
    "mortar_grade": "M50",
}
CONCRETE = {
    "width": "3000 mm",
    "thickness": "200 mm",
    "height": "3 m",
    "support": "pinned",
    "concrete_class": "B25",
    "steel_class": "A500",
    "bars": "Ø12/200",
    "ties": "Ø8/200",
    "cover": "30 mm",
}


@pytest.fixture
def check(tmp_path):
    def run(keys, force, **others):
        forces = {"axial_force": f"{force} kN"} | others
        lines = [f"{key} = {json.dumps(value)}" for key, value in keys.items()]
        lines += ["[[forces]]", *(f'{key} = "{value}"' for key, value in forces.items())]
        (tmp_path / "m.toml").write_text("\n".join(lines), encoding="utf-8")
        return check_member(tmp_path / "m.toml").elements[0]

    return run


def checks(element):
    return {check.id: check for check in element.members[0].checks}


def asked(element):
    return [reason.supply.rpartition(".")[2] for reason in element.reasons]


# The member, a force between the two capacities, the value that fails, and what is asked for.
@pytest.mark.parametrize(
    ("keys", "force", "worse", "name"),
    [
        ({"unit_kind": "silicate_block"}, 950, {"void_ratio": 0.25}, "VoidRatio"),  # R = 2.0 or 1.7 MPa
        ({"unit_kind": "gypsum_block"}, 700, {"void_ratio": 0.4}, "VoidRatio"),  # 816 or 555 kN
        # 1851 or 1346 kN
        ({"unit_kind": "concrete_block", "unit_grade": "M200"}, 1600, {"void_ratio": 0.4}, "VoidRatio"),
        ({"existing": True}, 700, {"mortar_kind": "stiff_cement"}, "MortarKind"),  # 765 or 650 kN
        ({"existing": True, "norm": "nitu-120-55"}, 700, {"mortar_kind": "stiff_cement"}, "MortarKind"),
        # 1122 or 785 kN
        ({"existing": True, "unit_kind": "natural_stone"}, 900, {"dressing": "rough"}, "Dressing"),
        ({"existing": True, "location": "basement"}, 630, {"damp": True}, "Damp"),  # 765 or 612 kN
    ],
)
def test_what_decides_and_cannot_be_specified_is_asked_for(check, keys, force, worse, name):
    assert check(WALL | keys | worse, force).status == "fail"
    unsaid = check(WALL | keys, force)
    assert (unsaid.status, asked(unsaid)) == ("incomplete", [name])
    assert check(WALL | keys, force / 3).status == "pass"


def test_light_brick_may_be_hollow_under_nitu(check):
    # (1.6 kgf/cm² × 0.51 m² = 80 kN) + 0.8 × 0.7 × 270 kN = 231 kN; hollow, 100 + 0.8 × 0.3 × 270 = 165 kN.
    keys = WALL | {"norm": "nitu-120-55"}
    assert check(keys, 300, shear_out_of_plane="200 kN").status == "pass"
    assert asked(check(keys | {"density": "1300 kg/m3"}, 300, shear_out_of_plane="200 kN")) == ["VoidRatio"]


@pytest.mark.parametrize("norm", masonry_editions())
@pytest.mark.parametrize("keys", [{"mortar_grade": "M75"}, {"unit_kind": "lightweight_block"}])
def test_the_assumed_mortar_of_any_new_masonry_goes_on_the_drawings(check, norm, keys):
    element = check(WALL | keys | {"norm": norm}, 100)
    assert any("MortarKind" in str(one.message) for one in element.requirements)


@pytest.mark.parametrize("norm", masonry_editions())
def test_a_member_with_no_force_shows_what_it_could_carry(check, norm):
    element = check(WALL | {"norm": norm}, 0)
    assert element.status == "pass"
    assert all(one.has_figures for one in checks(element).values())
    expected = 0.99 * 15 * 5100 * 9.80665e-3 if norm == "nitu-120-55" else 765
    assert checks(element)["compression.central"].capacity == pytest.approx(expected)


@pytest.mark.parametrize("norm", masonry_editions())
def test_a_light_jacket_does_not_fail_a_pier_that_holds(check, norm):
    pier = WALL | {"norm": norm, "shape": "column", "damage_factor": 0.9}
    jacket = {
        "kmk_jackets": True,
        "jacket_kind": "mortar",
        "jacket_grade": "M100",
        "jacket_tie_area": "28 mm2",
        "jacket_tie_spacing": "150 mm",
    }
    bare, jacketed = (check(keys, 500, moment_out_of_plane="30 kNm") for keys in (pier, pier | jacket))
    assert bare.status == jacketed.status == "pass"


def test_a_pier_on_metal_ties_gains_nothing_at_a_large_eccentricity(check):
    pier = WALL | {"norm": "nitu-120-55", "thickness": "380 mm", "height": "3 m"}
    pier |= {"leaf_ties": "flexible", "facing_thickness": "120 mm", "cavity": "100 mm"}
    small = checks(check(pier, 100, moment_in_plane="22.49 kNm"))["compression.eccentric"]
    large = checks(check(pier, 100, moment_in_plane="22.51 kNm"))["compression.large_eccentricity"]
    assert large.capacity / small.capacity == pytest.approx(0.55 ** (2 / 3) * 1.45, rel=1e-3)


def test_concrete_in_unknown_surroundings_is_asked_for_them_where_they_decide(check):
    thin = CONCRETE | {"cover": "20 mm"}  # Table 10.1: 20 mm indoors, 30 mm outdoors
    assert asked(check(thin, 500)) == ["Exposure"]
    assert check(thin | {"exposure": "outdoors"}, 500).status == "fail"
    for keys in (CONCRETE, thin | {"exposure": "dry"}, thin | {"external": False}):
        assert check(keys, 500).status == "pass"
    assert asked(check(CONCRETE | {"cold_temperature": -45}, 500)) == ["FrostFactor"]


def test_a_long_concrete_section_with_bars_at_a_pitch_is_a_wall(check):
    assert check(CONCRETE, 500).members[0].kind == "wall"
    assert check(CONCRETE | {"bars": "30Ø12"}, 500).members[0].kind == "column"
    # The ties of a column stand at most 15 × 12 mm apart.
    assert checks(check(CONCRETE | {"shape": "column"}, 500))["detailing.ties"].status == "fail"
