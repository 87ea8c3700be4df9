import re
import tomllib
from pathlib import Path

import pytest

from ifc_masonry.rules import masonry_editions
from ifc_masonry.rules.member import check_member

ROOT = Path(__file__).parents[3]
KMK, GUIDE, BASE = "kmk-2.03.07-98", "dstu-masonry-guide", "sn-kr-51-01"
COLUMN = """
width = "640 mm"
thickness = "510 mm"
height = "2 m"
support = "pinned"
unit_kind = "clay_brick"
{}
[[forces]]
axial_force = "100 kN"
"""
GRADES = 'unit_grade = "M100"\nmortar_grade = "M50"\n'


@pytest.fixture
def member(tmp_path):
    def check(text, norm=None):
        (tmp_path / "m.toml").write_text(text, encoding="utf-8")
        return check_member(tmp_path / "m.toml", norm).elements[0]

    return check


def compression(element):
    return next(check for check in element.members[0].checks if check.id.startswith("compression"))


@pytest.mark.parametrize("norm", masonry_editions())
def test_damage_and_measured_strengths_work_in_every_edition(member, norm):
    sound = compression(member(COLUMN.format(GRADES), norm)).capacity
    measured = member(COLUMN.format('unit_strength = "11 MPa"\nmortar_strength = "60 kgf/cm2"'), norm)
    damaged = member(COLUMN.format(GRADES + "damage_factor = 0.6"), norm)
    assert measured.status == "pass"
    assert compression(measured).capacity == pytest.approx(sound)
    assert compression(damaged).capacity == pytest.approx(0.6 * sound)


@pytest.mark.parametrize("norm", [norm for norm in masonry_editions() if norm != GUIDE])
@pytest.mark.parametrize(
    "line",
    ['chase_depth = "50 mm"', "stress_ratio = 0.3", 'retained_height = "1 m"', "floors_grouted = false"],
)
def test_a_weakness_without_a_method_never_passes(member, norm, line):
    assert member(COLUMN.format(GRADES + line), norm).status == "out_of_scope"


def test_the_pier_of_the_manual_needs_its_jacket(member):
    text = re.search(r"```toml\n(.*?)```", (ROOT / "docs/existing-buildings.md").read_text("utf-8"), re.S)[1]
    clauses = {norm: compression(member(text, norm)).clause for norm in (BASE, KMK, GUIDE)}
    assert clauses == {BASE: "KMK 2.03.07-98 4.41", KMK: "4.41", GUIDE: "9.5.5"}
    assert member(text).status == "pass"
    assert compression(member(text, GUIDE)).capacity == pytest.approx(611.887, rel=1e-4)
    without = member(text.replace("kmk_jackets = true", ""))
    assert without.status == "fail"
    assert any("KmkJackets" in str(found.message) for found in without.requirements)


def test_every_property_of_ours_is_read_by_an_edition():
    rules = "\n".join(path.read_text("utf-8") for path in ROOT.glob("rules/*/*.rules"))
    inputs = dict(re.findall(r'^input (\w+): ((?:"\w+",?\s*)+|\w+)', rules, flags=re.MULTILINE))
    for file in ("existing", "existing_bars", "editions"):
        sets = tomllib.loads((ROOT / f"ifc_masonry/inputs/properties/{file}.toml").read_text("utf-8"))
        for name, entry in (item for entries in sets.values() for item in entries.items()):
            declared = inputs[re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", name).lower()]
            if entry["type"] == "choice":
                assert set(re.findall(r"\w+", declared)) == set(entry["choices"]), name


def test_an_unmet_condition_fails_just_above_one_and_is_not_measured(member):
    jacket = 'jacket_kind = "mortar"\njacket_grade = "M25"\n'
    jacket += 'jacket_tie_area = "50 mm2"\njacket_tie_spacing = "150 mm"'
    checks = {check.id: check for check in member(COLUMN.format(GRADES + jacket), KMK).members[0].checks}
    mortar = checks["jacket.mortar"]
    assert (mortar.status, mortar.utilisation, mortar.measured) == ("fail", 1.01, False)
    assert checks["compression.jacket"].measured
