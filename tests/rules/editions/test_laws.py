"""Laws that any check obeys, tried on seeded random members under every masonry edition."""

import random
from itertools import pairwise
from math import cos, sin

import numpy as np
import pytest
import shapely

from ifc_masonry.model.subject import Subject
from ifc_masonry.rules import evaluate, load_edition
from ifc_masonry.rules.edition import masonry_editions
from ifc_masonry.rules.typed import circle
from ifc_masonry.text.messages import msg

UNITS = {
    "clay_brick": ["M75", "M100", "M150", "M200"],
    "silicate_brick": ["M100", "M150", "M200"],
    "ceramic_stone": ["M75", "M100", "M150"],
    "silicate_block": ["M200", "M300", "M400"],
    "aerated_block": ["M35", "M50", "M75"],
    "concrete_block": ["M50", "M75", "M100"],
    "large_concrete_block": ["M50", "M100", "M150"],
    "lightweight_block": ["M25", "M35", "M50", "M75"],
    "natural_stone": ["M50", "M200", "M400"],
    "rubble": ["M100", "M200", "M400"],
}
MORTARS = ["M4", "M10", "M25", "M50", "M75", "M100"]
MESH = {"mesh_steel": "B500", "mesh_bar_diameter": 0.004, "mesh_cell": 0.05, "mesh_spacing": 0.231}
BARS = {"bar_area_positive": 6e-4, "bar_area_negative": 6e-4, "bar_inset": 0.03, "bar_spacing": 0.5}
JACKET = {
    "kmk_jackets": True,
    "jacket_kind": "concrete",
    "jacket_grade": "B15",
    "jacket_thickness": 0.06,
    "jacket_tie_area": 5e-5,
    "jacket_tie_spacing": 0.15,
    "jacket_bar_area": 4e-4,
}
WALL_JACKET = JACKET | {"through_tie_area": 2e-4, "through_tie_spacing": 0.3, "jacket_bar_spacing": 1.0}
FACING = {
    "facing_thickness": 0.12,
    "facing_side": "positive",
    "facing_unit_kind": "clay_brick",
    "facing_unit_grade": "M150",
}
DETAILS = {
    "support_node": {},
    "hanging_wall": {"bearing_depth": 0.4, "beam_height": 0.4, "beam_inertia": 2e-3, "N_local": 1.5e5},
    "lintel": {"clear_span": 1.5, "density": 1800.0, "floor_load": 1e4, "lintel_capacity": 1.6e4},
    "spandrel": {"spandrel_depth": 0.9, "clear_span": 1.2, "wall_length": 10.0, "Q_wall": 3e4},
    "junction": {"flange_area": 0.5, "flange_arm": 3.0, "wall_inertia": 15.0, "Q_wall": 4e5},
    "shortening": {"H_wall": 18.0, "sigma_long": 5e5, "shortening_other": 0.0},
}
KINDS = ["member", "section", *DETAILS]
BY_LENGTH = ("N", "N_g", "M_out", "Q_out", "seat_area")


@pytest.fixture(scope="module", params=masonry_editions())
def edition(request):
    return load_edition(request.param)


def member(rng, shape=None, **facts):
    """Plain masonry under a load that is near its strength. `width` and `depth` give the outline."""
    kind = facts.get("unit_kind") or rng.choice(["clay_brick"] * 3 + list(UNITS))
    shape = shape or rng.choice(["wall", "pier", "column"])
    depth = facts.get("depth") or rng.choice([0.2, 0.25, 0.38, 0.51, 0.64])
    width = facts.get("width") or (rng.uniform(1, 2) * depth if shape == "column" else rng.uniform(0.3, 2))
    force = rng.uniform(0.1e6, 1.3e6) * width * depth
    found = {
        "unit_kind": kind,
        "unit_grade": rng.choice(UNITS[kind]),
        "mortar_grade": rng.choice(["M25", "M50", "M50"]),
        "void_ratio": 0.25 if kind == "ceramic_stone" else 0.0,
        "shape": shape,
        "width": width,
        "depth": depth,
        "support": rng.choice(["pinned", "precast", "cast", "elastic_multi"]),
        "H": rng.uniform(2.4, 4),
        "l_free": rng.uniform(2, 12),
        "N": force,
        "N_g": force * rng.uniform(0.5, 1),
        "M_out": force * depth * rng.choice([0, rng.uniform(-0.15, 0.15), rng.uniform(-0.4, 0.4)]),
        "M_in": force * width * rng.choice([0, 0, rng.uniform(-0.2, 0.2)]),
        "Q_out": force * rng.choice([0, 0.1]),
        "Q_in": force * rng.choice([0, 0.1]),
        "seat_area": 0.1 * width,
    }
    return found | facts


def run(edition, kind, members):
    subjects = []
    for facts in members:
        outline = shapely.box(0, 0, facts["width"], facts["depth"])
        own = {"outline": outline} | DETAILS.get(kind, {}) | facts
        subjects.append(Subject(kind, msg("Section"), {}, own))
    return evaluate(edition, subjects)


def kinds_of(edition, kinds=KINDS):
    return [kind for kind in kinds if edition.checks(kind)]


def figures(outcome):
    return {finding.rule.name: finding.utilisation for finding in outcome.findings}


def fails(outcome):
    return outcome.utilisation > 1


def test_a_round_section_is_the_same_in_every_direction(edition):
    rng = random.Random(1)
    columns = []
    for _ in range(40):
        size = rng.choice([0.38, 0.51, 0.77])
        facts = member(rng, "column", width=size, depth=size, outline=circle(size), round=True)
        columns.append(facts | rng.choice([{}, MESH, BARS, JACKET, {"anchor_area": 1e-4}]))

    def turned(facts, angle):
        moment, shear = abs(facts["M_out"]), facts["Q_out"]
        across, along = cos(angle), sin(angle)
        forces = moment * across, moment * along, shear * across, shear * along
        return facts | dict(zip(("M_out", "M_in", "Q_out", "Q_in"), forces, strict=True))

    first = run(edition, "section", [turned(facts, 0) for facts in columns])
    assert sum(bool(outcome.findings) for outcome in first) > 25
    for angle in (np.pi / 4, np.pi / 2, 2, 4):
        others = run(edition, "section", [turned(facts, angle) for facts in columns])
        for facts, one, other in zip(columns, first, others, strict=True):
            assert figures(other) == pytest.approx(figures(one)), facts
            assert set(other.reasons) == set(one.reasons), facts


def test_a_strip_has_the_same_capacity_per_metre_at_any_length(edition):
    rng = random.Random(2)
    extras = [{}, {}, MESH, BARS, WALL_JACKET, {"anchor_area": 1e-4, "anchor_spacing": 2.0}]
    extras += [FACING | {"leaf_ties": ties} for ties in ("flexible", "rigid")]
    walls = [
        member(rng, "wall", width=1.0, M_in=0.0, Q_in=0.0, H=rng.uniform(2.4, 6)) | rng.choice(extras)
        for _ in range(80)
    ]
    for kind in kinds_of(edition, ["member", "section", "support_node"]):
        metre = run(edition, kind, walls)
        assert sum(bool(outcome.findings or outcome.requirements) for outcome in metre) > 40
        for length in (0.1, 0.255, 0.6, 6.0):
            cut = [one | {"width": length} | {key: one[key] * length for key in BY_LENGTH} for one in walls]
            for facts, one, other in zip(cut, metre, run(edition, kind, cut), strict=True):
                assert other.utilisation == pytest.approx(one.utilisation), (kind, facts)
                assert bool(other.reasons) == bool(one.reasons), (kind, facts)


def scaled(facts, factor, keys):
    return facts | {key: facts[key] * factor for key in keys}


# Each takes a member from the better end (0) to the worse (1).
WORSENINGS = {
    "height": lambda facts, x: facts | {"H": 2 + 5 * x},
    "free length": lambda facts, x: facts | {"l_free": 1 + 10 * x},
    "load": lambda facts, x: scaled(facts, 0.01 + 2 * x, ("N", "N_g", "M_out", "M_in", "Q_out", "Q_in")),
    "eccentricity": lambda facts, x: facts | {"M_out": facts["N"] * facts["depth"] * 0.5 * x},
    "eccentricity along": lambda facts, x: facts | {"M_in": facts["N"] * facts["width"] * 0.5 * x},
    "shear": lambda facts, x: facts | {"Q_in": facts["N"] * 0.5 * x},
    "thickness": lambda facts, x: facts | {"depth": 0.65 - 0.5 * x},
    "width": lambda facts, x: facts | {"width": 1.5 - 1.25 * x},
    "voids": lambda facts, x: facts | {"void_ratio": 0.5 * x},
    "damage": lambda facts, x: facts | {"damage_factor": 1 - 0.5 * x},
}


# Round figures, on which a norm's limits lie, each with a step of a millimetre or less beyond it.
STEPS = [x + step for x in np.linspace(0, 1, 21).tolist() for step in (0, 1e-4)][:-1]


def between_jumps(facts):
    """Which side a member is on of each jump that the editions' pages list, and that can help it."""
    length, sides = facts["l_free"] / facts["H"], facts["width"] / facts["depth"]
    limits = [(length, 2), (length, 2.5), (length, 3.5), (sides, 4), (1 / sides, 1)]
    limits += [(facts["void_ratio"], 0), (facts["void_ratio"], 0.13)]
    return [value > limit * (1 + 1e-9) for value, limit in limits]


def strength(outcome):
    """The limits on slenderness are alternatives on different scales, so only their verdict compares."""
    return max((value for name, value in figures(outcome).items() if "slenderness" not in name), default=0)


@pytest.mark.parametrize("change", WORSENINGS)
def test_a_small_change_for_the_worse_never_helps(edition, change):
    rng = random.Random(3)
    members = [member(rng) | (MESH if index % 4 == 0 else {}) for index in range(24)]
    changed = [WORSENINGS[change](facts, x) for facts in members for x in STEPS]
    compared = 0
    for kind in kinds_of(edition, ["member", "section", "support_node"]):
        found = list(zip(changed, run(edition, kind, changed), strict=True))
        for start in range(0, len(found), len(STEPS)):
            for (one, before), (other, after) in pairwise(found[start : start + len(STEPS)]):
                if after.passes and between_jumps(one) == between_jumps(other):
                    compared += 1
                    assert not fails(before), (kind, other)
                    assert strength(after) >= 0.99 * strength(before), (kind, other)
    assert compared > 300


@pytest.mark.parametrize("key", ["unit_grade", "mortar_grade"])
def test_a_stronger_material_never_fails_a_member_that_passed(edition, key):
    rng = random.Random(4)
    extras = [{}, {}, {}, MESH, BARS, FACING | {"leaf_ties": "rigid"}, {"mortar_kind": "light"}]
    members = [member(rng) | rng.choice(extras) for _ in range(60)]
    ladders = [MORTARS if key == "mortar_grade" else UNITS[facts["unit_kind"]] for facts in members]
    pairs = [(one, pair) for one, ladder in zip(members, ladders, strict=True) for pair in pairwise(ladder)]
    for kind in kinds_of(edition):
        weak, strong = (run(edition, kind, [one | {key: pair[i]} for one, pair in pairs]) for i in (0, 1))
        assert any(outcome.passes for outcome in weak), kind
        for (facts, pair), before, after in zip(pairs, weak, strong, strict=True):
            assert not (before.passes and fails(after)), (kind, pair, facts)


UNCOUNTED = {
    "too little mesh": MESH | {"mesh_bar_diameter": 0.003, "mesh_cell": 0.12},
    "mesh in a slender member": MESH,
    "too few bars": BARS | {"bar_area_positive": 5e-6, "bar_area_negative": 5e-6},
    "a jacket without through ties": JACKET,
}


@pytest.mark.parametrize("name", UNCOUNTED)
def test_reinforcement_that_is_not_counted_changes_no_verdict(edition, name):
    rng = random.Random(5)
    members = [member(rng, "wall", mortar_grade="M50") for _ in range(40)]
    for _ in range(20):
        facts = {"unit_kind": "clay_brick", "mortar_grade": "M50", "outline": circle(0.51), "round": True}
        members.append(member(rng, "column", width=0.51, depth=0.51, **facts))
    if name == "mesh in a slender member":
        members = [
            scaled(one, 0.5, BY_LENGTH) | {"H": 17 * one["depth"], "support": "pinned", "l_free": 50.0}
            for one in members
        ]
    for kind in kinds_of(edition, ["member", "section", "support_node", "spandrel", "junction"]):
        plain, reinforced = (
            run(edition, kind, [one | more for one in members]) for more in ({}, UNCOUNTED[name])
        )
        assert any(outcome.findings or outcome.requirements for outcome in plain), kind
        for facts, before, after in zip(members, plain, reinforced, strict=True):
            assert after.utilisation == pytest.approx(before.utilisation), (kind, facts)
