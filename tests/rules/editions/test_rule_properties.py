"""What must hold for any member, tried on seeded random ones."""

import random

import pytest
import shapely

from ifc_masonry.model.status import Status
from ifc_masonry.model.subject import Subject
from ifc_masonry.rules import evaluate, load_edition
from ifc_masonry.text.messages import msg

MATERIALS = [
    ("clay_brick", "M100", "M50"),
    ("clay_brick", "M150", "M100"),
    ("semidry_clay_brick", "M100", "M25"),
    ("silicate_brick", "M150", "M75"),
    ("ceramic_stone", "M125", "M75"),
    ("silicate_stone", "M150", "M100"),
    ("silicate_block", "M150", "M100"),
    ("aerated_block", "B3.5", "M50"),
    ("foam_block", "B2.5", "M25"),
    ("concrete_block", "M100", "M50"),
    ("large_concrete_block", "B7.5", "M100"),
    ("lightweight_block", "M50", "M50"),
    ("slag_block", "M50", "M25"),
    ("no_fines_block", "M50", "M25"),
    ("gypsum_block", "M35", "M25"),
    ("large_ceramic_stone", "M100", "M75"),
    ("natural_stone", "M400", "M50"),
    ("light_natural_stone", "M25", "M25"),
    ("adobe", "M15", "M10"),
    ("rubble", "M400", "M50"),
    ("bedded_rubble", "M400", "M25"),
]
FORCES = ("N", "N_g", "M_out", "M_in")


@pytest.fixture(scope="module")
def edition():
    return load_edition("sn-kr-51-01")


def random_facts(rng):
    length, thickness = rng.uniform(0.25, 2.5), rng.choice([0.2, 0.25, 0.38, 0.51, 0.64])
    outline = shapely.box(0, 0, length, thickness)
    if rng.random() < 0.2:
        start = rng.choice([0, length / 4])
        outline = outline.union(shapely.box(start, 0, start + length / 2, thickness + 0.26))
    height, force = rng.uniform(2.4, 3.6), rng.uniform(0.05e6, 1.2e6) * outline.area
    facts = {
        **dict(zip(("unit_kind", "unit_grade", "mortar_grade"), rng.choice(MATERIALS), strict=True)),
        "shape": rng.choice(["wall", "pier", "column"]),
        "outline": outline,
        "support": rng.choice(["pinned", "precast", "cast", "elastic_multi"]),
        "H": height,
        "z": rng.uniform(0.1, 0.9) * height,
        "stated": rng.random() < 0.5,
        "N": force,
        "N_g": force * rng.uniform(0.5, 1),
        "M_out": force * thickness * rng.choice([0, rng.uniform(-0.15, 0.15), rng.uniform(-0.6, 0.6)]),
        "M_in": force * length * rng.choice([0, 0, rng.uniform(-0.3, 0.3)]),
    }
    if rng.random() < 0.3:
        facts |= {"mesh_steel": "B500", "mesh_bar_diameter": 0.004, "mesh_cell": 0.05, "mesh_spacing": 0.231}
    return facts


@pytest.fixture(scope="module")
def members():
    rng = random.Random(51)
    return [random_facts(rng) for _ in range(160)]


def run(edition, members, kind="section"):
    return evaluate(edition, [Subject(kind, msg("Section"), {}, facts) for facts in members])


def compression(outcome):
    return max(check.utilisation for check in outcome.checks if check.id.startswith("compression."))


def passes(outcome):
    return not outcome.reasons and all(check.status is Status.PASS for check in outcome.checks)


@pytest.mark.parametrize("kind", ["member", "section"])
def test_three_facts_about_ordinary_masonry_give_a_verdict(edition, members, kind):
    for facts, outcome in zip(members, run(edition, members, kind), strict=True):
        # The norm leaves the bond of large ceramic stones to tests, which matters once the joints open.
        excused = (
            {"Masonry_Material.BondResistance"} if facts["unit_kind"] == "large_ceramic_stone" else set()
        )
        if facts["unit_kind"] in ("concrete_block", "lightweight_block", "slag_block"):
            excused = {"Masonry_Material.VoidRatio"}  # they are hollow as often as not
        assert outcome.checks and {reason.supply for reason in outcome.reasons} <= excused, facts


@pytest.mark.parametrize("factor", [1.01, 3])
def test_more_load_at_the_same_eccentricity_never_lowers_the_utilisation(edition, members, factor):
    heavier = [facts | {name: facts[name] * factor for name in FORCES} for facts in members]
    for before, after in zip(run(edition, members), run(edition, heavier), strict=True):
        assert compression(after) >= compression(before)
        assert compression(after) == pytest.approx(min(factor * compression(before), 99))


def test_a_moment_never_strengthens_plain_masonry(edition, members):
    plain = [
        facts for facts in members if "mesh_cell" not in facts and len(facts["outline"].exterior.coords) == 5
    ]
    central = [facts | {"M_out": 0.0, "M_in": 0.0} for facts in plain]
    for facts, without, bent in zip(plain, run(edition, central), run(edition, plain), strict=True):
        assert compression(bent) >= compression(without) * (1 - 1e-9), facts


def test_a_mirrored_member_has_the_same_utilisation(edition, members):
    mirrored = [
        facts
        | {"outline": shapely.transform(facts["outline"], lambda points: -points)}
        | {"M_out": -facts["M_out"], "M_in": -facts["M_in"]}
        for facts in members
    ]
    for first, second in zip(run(edition, members), run(edition, mirrored), strict=True):
        assert compression(first) == pytest.approx(compression(second), rel=1e-5)


@pytest.mark.parametrize(
    "name", ["unit_kind", "unit_grade", "mortar_grade", "shape", "outline", "support", "H", "N"]
)
def test_nothing_passes_without_a_required_input(edition, members, name):
    assert sum(map(passes, run(edition, members))) > 25
    lacking = [{key: value for key, value in facts.items() if key != name} for facts in members]
    assert not any(map(passes, run(edition, lacking)))


@pytest.mark.parametrize("name", ["mesh_steel", "mesh_bar_diameter", "mesh_cell", "mesh_spacing"])
def test_half_a_mesh_never_turns_a_failure_into_a_pass(edition, members, name):
    meshed = [facts for facts in members if name in facts]
    failing = [
        facts for facts, outcome in zip(meshed, run(edition, meshed), strict=True) if not passes(outcome)
    ]
    lacking = [{key: value for key, value in facts.items() if key != name} for facts in failing]
    assert lacking and not any(map(passes, run(edition, lacking)))


def test_every_working_can_be_shown(edition, members):
    for outcome in run(edition, members[:12]):
        for check in outcome.checks:
            working = check.working()
            assert working.calculation.steps
            assert working.figure or not check.id.startswith("compression.")
