"""NiTU 120-55: the misprints of its scan, and what must hold for any member."""

import random
import re
from pathlib import Path

import pytest
import shapely

import ifc_masonry
from ifc_masonry.inputs.catalogue import by_key
from ifc_masonry.model.status import Status
from ifc_masonry.model.subject import Subject
from ifc_masonry.rules import evaluate, load_edition, values_of
from ifc_masonry.rules.member import check_member
from ifc_masonry.storage.files import read_toml
from ifc_masonry.text.messages import msg

KGF_CM2 = 98066.5
PIER = {
    "unit_kind": "clay_brick",
    "unit_grade": "M100",
    "mortar_grade": "M50",
    "shape": "pier",
    "support": "precast",
    "outline": shapely.box(0, 0, 1, 0.5),
    "H": 4.0,
    "N": 1e5,
}
BARS = {"bar_area_positive": 5e-4, "bar_area_negative": 5e-4, "bar_inset": 0.05}


@pytest.fixture(scope="module")
def edition():
    return load_edition("nitu-120-55")


def subjects(members, kind="section"):
    return [Subject(kind, msg("member"), {}, facts) for facts in members]


def value(edition, formula, **facts):
    return values_of(edition, subjects([PIER | facts]), formula)[0]


# The formula, what the scan prints, and what its other witnesses give.
MISPRINTS = [
    ("table_16(100, 2) / 1 kgf/cm2", 3, 8),
    ("table_16(35, 50) / 1 kgf/cm2", 3, 8),
    ("table_17(600, 2) / 1 kgf/cm2", 63, 53),
    ("table_17(400, 50) / 1 kgf/cm2", 63, 53),
    ("table_18(50, 75) / 1 kgf/cm2", 11.6, 11.5),
    ("table_20(400, 0) / 1 kgf/cm2", 1.3, 1.5),
    ("beta_of_lambda(24.5)", 34.5, 7),
    ("beta_of_lambda(28)", 25, 8),
    ("beta_of_lambda(63)", 68, 18),
    ('m_b("none")', 0.36, 0.35),
    ('m_a("bars", "wire")', 0.9, 0.7),
    ("m_kb", 0.66, 0.85),
    ('table_36(10, "II")', 171, 17),
    ('table_36(50, "III")', 11, None),
    ("table_37(10 cm, 10)", 36, 35),
    ("table_34_clay(-35, 50) / 1 m", 30, 50),
    ("table_34_clay(-25, 25) / 1 m", 0, 90),
]


@pytest.mark.parametrize(
    ("formula", "adopted"),
    [
        pytest.param(formula, adopted, id=f"{formula} is not {printed}")
        for formula, printed, adopted in MISPRINTS
    ],
)
def test_a_misprint_is_not_copied(edition, formula, adopted):
    assert value(edition, formula, **BARS) == pytest.approx(adopted)


def test_table_16_is_the_brick_table_of_later_norms(edition):
    base = load_edition("sn-kr-51-01")
    members = subjects(
        PIER | {"unit_grade": f"M{grade}", "mortar_grade": f"M{mortar}"}
        for grade in (35, 50, 75, 100, 150, 200, 300)
        for mortar in (0, 2, 4, 10, 25, 50, 75)
    )
    later = [stress / 1e5 for stress in values_of(base, members, "R")]
    assert [stress / KGF_CM2 for stress in values_of(edition, members, "R")] == pytest.approx(later)


def test_table_29_follows_a_smooth_curve(edition):
    slenderness = range(4, 55)
    found = values_of(edition, subjects(PIER | {"H": beta * 0.5} for beta in slenderness), "phi")
    assert found == pytest.approx([750 / (750 + beta**2) for beta in slenderness], abs=0.013)


def utilisation(outcome, family=""):
    return max(check.utilisation for check in outcome.checks if check.id.startswith(family))


@pytest.mark.parametrize("moment", ["M_out", "M_in"])
@pytest.mark.parametrize("support", ["precast", "free"])
def test_the_restored_root_lets_no_eccentricity_add_strength(edition, moment, support):
    half = 0.25 if moment == "M_out" else 0.5
    members = [PIER | {"support": support, moment: 1e5 * half * step / 50} for step in range(46)]
    found = [utilisation(outcome, "compression") for outcome in evaluate(edition, subjects(members))]
    assert found == sorted(found)


def test_a_result_on_a_restored_formula_says_so(edition):
    (outcome,) = evaluate(edition, subjects([PIER | {"M_out": 2e4}]))
    assert {check.id: check.clause for check in outcome.checks} == {
        "compression.large_eccentricity": "73 (19)",
        "eccentricity.limit": "113",
        "joint_opening.bed_joints": "112 (90)",
    }
    strength = next(check for check in outcome.checks if check.id.startswith("compression"))
    restored = {
        step.clause for step in strength.working().calculation.steps if "restored" in str(step.caveat)
    }
    assert {"50 (12)", "67"} <= restored


def random_section(rng):
    length, thickness = rng.uniform(0.25, 2.5), rng.choice([0.25, 0.38, 0.51, 0.64])
    outline = shapely.box(0, 0, length, thickness)
    if rng.random() < 0.2:
        outline = outline.union(shapely.box(0, 0, length / 2, thickness + 0.26))
    force = rng.choice([-1, 0, *[1] * 8]) * rng.uniform(0.05e6, 1.2e6) * outline.area
    extras = [
        {"mesh_steel": "B500", "mesh_bar_diameter": 0.004, "mesh_cell": 0.05, "mesh_spacing": 0.231},
        {"jacket_kind": "steel", "jacket_tie_area": 3e-4, "jacket_tie_spacing": 0.3},
        {"core_class": "B15", "core_width": 0.12, "core_depth": 0.12},
        BARS,
    ]
    return {
        **PIER,
        "mortar_grade": rng.choice(["M4", "M25", "M100"]),
        "shape": rng.choice(["wall", "pier", "column"]),
        "outline": outline,
        "H": 3.0,
        "z": rng.uniform(0, 3),
        "stated": rng.random() < 0.5,
        "N": force,
        "M_out": max(force, 0)
        * thickness
        * rng.choice([0, rng.uniform(-0.15, 0.15), rng.uniform(-0.7, 0.7)]),
        "M_in": max(force, 0) * length * rng.choice([0, 0, rng.uniform(-0.6, 0.6)]),
        **{key: fact for extra in extras if rng.random() < 0.25 for key, fact in extra.items()},
    }


@pytest.fixture(scope="module")
def sections():
    rng = random.Random(1955)
    return [random_section(rng) for _ in range(300)]


def test_every_brick_section_gets_exactly_one_check_of_its_axial_force(edition, sections):
    for facts, outcome in zip(sections, evaluate(edition, subjects(sections)), strict=True):
        unloaded = not any(facts[key] for key in ("N", "M_out", "M_in"))
        family = "compression" if facts["N"] > 0 or unloaded else "tension"
        assert not outcome.reasons, facts
        assert sum(check.id.startswith(family) for check in outcome.checks) == 1, facts


def test_a_force_beyond_any_capacity_always_fails(edition, sections):
    crushed = [
        facts | {key: facts[key] * 400 for key in ("N", "M_out", "M_in")} for facts in sections if facts["N"]
    ]
    for outcome in evaluate(edition, subjects(crushed)):
        assert any(check.status == Status.FAIL for check in outcome.checks)


def test_damage_never_helps(edition, sections):
    plain = [facts for facts in sections if facts["N"] > 0 and "bar_inset" not in facts]
    damaged = [facts | {"damage_factor": 0.8} for facts in plain]
    for sound, weak in zip(*(evaluate(edition, subjects(each)) for each in (plain, damaged)), strict=True):
        assert utilisation(weak, "compression") >= utilisation(sound, "compression")


STEELS = [
    {"mesh_steel": "A240", "mesh_bar_diameter": 0.005, "mesh_cell": 0.05, "mesh_spacing": 0.154},
    {"mesh_steel": "B500", "mesh_bar_diameter": 0.006, "mesh_cell": 0.05, "mesh_spacing": 0.5},
    {"jacket_kind": "steel", "jacket_tie_area": 2e-5, "jacket_tie_spacing": 0.3},
    {"core_class": "B15", "core_width": 0.12, "core_depth": 0.12},
    BARS,
]


@pytest.mark.parametrize("steel", STEELS)
def test_steel_never_fails_a_section_that_passes_without_it(edition, sections, steel):
    plain = [facts for facts in sections if not facts.keys() & steel.keys()]
    pairs = zip(
        *(evaluate(edition, subjects(each)) for each in (plain, [f | steel for f in plain])), strict=True
    )
    after = [reinforced.passes for bare, reinforced in pairs if bare.passes]
    assert len(after) > 20
    assert all(after)


# A stocky pier of 0.5 m² carries 0.99 R. By default R is 20 kgf/cm²; `least` is R under the other value.
@pytest.mark.parametrize(
    ("facts", "least", "asked"),
    [
        ({"unit_kind": "natural_stone", "density": 2400}, 0.7 * 20, {"Dressing"}),
        ({"unit_kind": "concrete_block"}, 17, {"VoidRatio"}),
        ({"unit_kind": "slag_block", "void_ratio": 0}, 0.8 * 20, {"SlagKind", "ServiceLife"}),
    ],
)
def test_a_default_is_asked_for_only_where_it_decides(edition, facts, least, asked):
    members = [PIER | facts | {"H": 1.0, "N": share * 0.99 * least * KGF_CM2 * 0.5} for share in (0.99, 1.01)]
    safe, doubtful = evaluate(edition, subjects(members))
    assert safe.passes
    assert {reason.supply.partition(".")[2] for reason in doubtful.reasons} == asked


def test_an_ordinary_partition_gets_a_verdict(tmp_path):
    path = tmp_path / "partition.toml"
    keys = {
        "norm": "nitu-120-55",
        "role": "partition",
        "width": "3 m",
        "thickness": "120 mm",
        "height": "2.7 m",
    }
    keys |= {"support": "pinned", "unit_kind": "clay_brick", "unit_grade": "M75", "mortar_grade": "M25"}
    lines = [f'{key} = "{text}"' for key, text in keys.items()]
    path.write_text("\n".join([*lines, "[[forces]]", 'axial_force = "10 kN"']), encoding="utf-8")
    assert check_member(path).elements[0].status == Status.PASS


def test_it_answers_every_kind_of_subject_that_the_base_does(edition):
    assert set(edition.program.kinds) >= set(load_edition("sn-kr-51-01").program.kinds)


def test_it_takes_every_word_that_a_property_offers(edition):
    rules = "\n".join(path.read_text(encoding="utf-8") for path in Path(edition.folder).glob("*.rules"))
    lists = dict(re.findall(r'^input (\w+): ((?:"\w+",?\s*)+)', rules, flags=re.MULTILINE))
    shared = lists.keys() & by_key().keys()
    assert {"unit_kind", "work_class", "slag_kind", "hot_rolled_steel"} <= shared
    for key in shared:
        assert set(re.findall(r"\w+", lists[key])) == set(by_key()[key].choices), key


def test_the_sample_house_passes_with_the_same_settings():
    folder = Path(__file__).parents[3] / "sample_models" / "house"
    result = ifc_masonry.check(
        folder / "house.ifc", read_toml(folder / "masonry.toml") | {"norm": "nitu-120-55"}
    )
    assert {element.status for element in result.elements} == {Status.PASS}
    clauses = {
        check.clause for element in result.elements for member in element.members for check in member.checks
    }
    assert {"72 (17)", "113", "125"} <= clauses
