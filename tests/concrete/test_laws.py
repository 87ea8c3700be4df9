"""What must hold for any concrete subject, tried on seeded random ones."""

import random
from functools import cache
from math import cos, pi, sin

import pytest
from shapely import Point, affinity, box

from ifc_masonry.model.status import Status
from ifc_masonry.model.subject import Subject
from ifc_masonry.rules import evaluate, load_edition, values_of
from ifc_masonry.text.messages import msg

COUNT = 30
CLASSES = ["B15", "B20", "B25", "B30", "B40", "B50"]
STEELS = ["A240", "A400", "A500"]


@pytest.fixture(scope="module")
def edition():
    return load_edition("sn-kr-52-02")


def rectangle(width, depth):
    return box(-width / 2, -depth / 2, width / 2, depth / 2)


def circle(diameter):
    return Point(0, 0).buffer(diameter / 2, 16)


def material(rng):
    return {"concrete_class": rng.choice(CLASSES), "steel_class": rng.choice(STEELS), "cover": 0.03}


def loaded(rng, facts, in_plane=True):
    """The member with forces of the order of what it can carry."""
    outline = facts["outline"]
    left, front, right, back = outline.bounds
    force = rng.choice([-0.05, 0, 0.02, 0.3, 1, 1, 1]) * rng.uniform(2e6, 16e6) * outline.area
    bending = rng.choice([0, 0.2, 1]) * rng.uniform(-1.2e6, 1.2e6) * outline.area
    return facts | {
        "support": "pinned",
        "statically_determinate": rng.random() < 0.5,
        "H": rng.uniform(1, 6),
        "N": force,
        "N_g": force * rng.uniform(0.3, 1),
        "M_out": bending * (back - front),
        "M_in": in_plane * rng.choice([0, 0, 1]) * bending * (right - left),
        "Q_out": rng.choice([0, 1]) * rng.uniform(0, 1e6) * outline.area,
    }


def reinforced(rng, bars):
    if rng.random() < 0.2:
        return material(rng) | {"reinforced": False}
    return material(rng) | {"bars": rng.choice(bars), "ties": rng.choice(["Ø6/100", "Ø8/100", "Ø10/100"])}


def column(rng):
    outline = rectangle(rng.uniform(0.3, 0.6), rng.uniform(0.3, 0.6))
    return loaded(rng, reinforced(rng, ["4Ø20", "4Ø28", "8Ø18"]) | {"shape": "column", "outline": outline})


def round_column(rng):
    facts = reinforced(rng, ["4Ø25", "5Ø20", "6Ø20", "8Ø16", "9Ø25"])
    return loaded(rng, facts | {"shape": "column", "round": True, "outline": circle(rng.uniform(0.3, 0.6))})


def wall(rng, length=None, in_plane=True):
    facts = reinforced(rng, ["Ø12/150", "Ø16/300", "Ø20/400", "1×Ø16/150"])
    outline = rectangle(length or rng.uniform(0.3, 3), rng.uniform(0.16, 0.4))
    return loaded(rng, facts | {"shape": "wall", "bonded": True, "outline": outline}, in_plane)


def section(rng):
    return rng.choice([column, round_column, wall])(rng)


def bearing(rng):
    outline = rng.choice([circle(0.4), rectangle(rng.uniform(0.2, 1), rng.uniform(0.15, 0.5))])
    sizes = {name: rng.uniform(0.05, 0.9) for name in ("a_1", "a_2")}
    edges = {name: rng.choice([0, rng.uniform(0, 1)]) for name in ("edge_1", "edge_2")}
    return material(rng) | sizes | edges | {"outline": outline, "uniform": True, "N": rng.uniform(1e5, 2e6)}


def punching(rng):
    slab = box(-rng.uniform(0.2, 1), -rng.uniform(0.2, 1), 4, 4)
    outline = rng.choice([circle(0.4), rectangle(0.4, 0.3)])
    forces = {"N": rng.uniform(1e5, 6e5), "M_out": rng.choice([0, rng.uniform(0, 5e4)])}
    return material(rng) | forces | {"outline": outline, "slab": slab, "depth": rng.uniform(0.18, 0.35)}


def corbel(rng):
    sizes = {"width": 0.3, "depth": rng.uniform(0.45, 0.7), "l_1": 0.3, "l_bearing": rng.uniform(0.1, 0.5)}
    return material(rng) | sizes | {"corbel_bars": "3Ø20", "N": rng.uniform(1e5, 6e5)}


def beam(rng):
    sizes = {"width": rng.uniform(0.15, 0.4), "depth": rng.uniform(0.28, 0.5), "span": rng.uniform(1, 4)}
    steel = {"bars": rng.choice(["2Ø16", "3Ø20"]), "ties": rng.choice(["Ø6/110", "1Ø6/110", "Ø8/100"])}
    return material(rng) | sizes | steel | {"q": rng.uniform(1e4, 8e4)}


def plate(rng):
    sizes = {"width": 0.25, "depth": rng.uniform(0.15, 0.3), "l_plate": rng.uniform(0.4, 1), "l_bearing": 0.2}
    return material(rng) | sizes | {"bars": "3Ø12", "ties": "Ø6/50", "N": rng.uniform(5e4, 3e5)}


KINDS = {make.__name__: make for make in (section, bearing, punching, corbel, beam, plate)}


def many(make, count=COUNT):
    rng = random.Random(5202)
    return [make(rng) for _ in range(count)]


@cache
def some(kind):
    return many(KINDS[kind], 2 * COUNT if kind == "section" else COUNT)


def subjects(kind, members):
    return [Subject(f"concrete_{kind}", msg("member"), {}, facts) for facts in members]


def uses(edition, kind, members):
    """For each member, the utilisation of each check of its strength or stiffness."""
    outcomes = evaluate(edition, subjects(kind, members))
    assert all(reason.status != Status.INCOMPLETE for outcome in outcomes for reason in outcome.reasons)
    found = [
        {check.id: check.utilisation for check in outcome.checks if not check.id.startswith("detailing")}
        for outcome in outcomes
    ]
    assert sum(map(bool, found)) > 0.9 * len(members)
    return found


def worst(use):
    return max(use.values(), default=0)


def compared(edition, kind, members, change):
    changed = [facts | change(facts) for facts in members]
    return zip(members, uses(edition, kind, members), uses(edition, kind, changed), strict=True)


def test_a_bearing_carries_no_more_than_the_whole_member(edition):
    members = [facts | {"reinforced": False} for facts in some("bearing")]
    strengths = values_of(edition, subjects("bearing", members), "R_b_p")
    for facts, strength, use in zip(members, strengths, uses(edition, "bearing", members), strict=True):
        assert facts["N"] / worst(use) <= strength * facts["outline"].area * 1.0001, facts


def test_a_punching_contour_lies_within_its_slab(edition):
    members = [facts | {"slab": rectangle(0.5, 0.6)} for facts in some("punching")]
    for contour in ("closed", "open", "beyond"):
        lengths = values_of(edition, subjects("punching", members), f'u("{contour}")')
        assert all(length <= facts["slab"].length for facts, length in zip(members, lengths, strict=True))


def test_a_corbel_bears_on_no_more_than_its_top(edition):
    members = [facts | {"b_bearing": 1.0} for facts in some("corbel")]
    strengths = values_of(edition, subjects("corbel", members), "R_b")
    for facts, strength, use in zip(members, strengths, uses(edition, "corbel", members), strict=True):
        assert facts["N"] / use["bearing.corbel"] <= strength * facts["width"] * facts["l_1"]


def turned(facts, angle):
    moment, shear = facts["M_out"], facts.get("Q_out", 0)
    return {
        "M_out": moment * cos(angle),
        "M_in": moment * sin(angle),
        "Q_out": shear * cos(angle),
        "Q_in": shear * sin(angle),
    }


@pytest.mark.parametrize("angle", [pi / 4, pi / 2, 3.5])
@pytest.mark.parametrize("kind", ["section", "punching"])
def test_a_round_section_is_the_same_in_every_direction(edition, kind, angle):
    own = {"M_in": 0} if kind == "section" else {"outline": circle(0.4), "slab": rectangle(8, 8)}
    members = [facts | own for facts in many(round_column if kind == "section" else punching)]
    for facts, before, after in compared(edition, kind, members, lambda facts: turned(facts, angle)):
        assert after == pytest.approx(before, rel=1e-3), facts


@pytest.mark.parametrize("length", [0.75, 1.13, 6])
def test_a_strip_has_the_same_capacity_per_metre_at_any_length(edition, length):
    def longer(facts):
        forces = {name: facts[name] * length for name in ("N", "N_g", "M_out", "Q_out")}
        return forces | {"outline": affinity.scale(facts["outline"], length, 1)}

    # Low enough not to bow along its length, as a piece of a longer wall cannot.
    members = [facts | {"H": min(facts["H"], 3)} for facts in many(lambda rng: wall(rng, 1, in_plane=False))]
    for facts, before, after in compared(edition, "section", members, longer):
        assert worst(after) == pytest.approx(worst(before), rel=0.005), facts


def smaller(facts, axis):
    low, high = facts["outline"].bounds[axis::2]
    share = 1 - 0.001 / (high - low)
    shares = (share, share) if facts.get("round") else (1, share) if axis else (share, 1)
    return {"outline": affinity.scale(facts["outline"], *shares)}


def plus(name, step):
    return lambda facts: {name: facts[name] + step}


def more_force(facts):
    """1 kN, or less where that would move a small force noticeably."""
    step = min(abs(facts["N"]) / 500, 1e3) or 1e3
    return {"N": facts["N"] + step, "N_g": facts.get("N_g", facts["N"]) + step}


NEGLIGIBLE = [
    ("section", more_force),
    ("section", plus("H", 0.001)),
    ("section", plus("M_out", 1)),
    ("section", plus("M_in", 1)),
    ("section", lambda facts: smaller(facts, 0)),
    ("section", lambda facts: smaller(facts, 1)),
    ("bearing", plus("a_1", -0.001)),
    ("bearing", plus("edge_1", 0.001)),
    ("punching", plus("depth", -0.001)),
    ("punching", more_force),
    ("corbel", plus("l_1", 0.001)),
    ("beam", plus("width", 0.001)),
    ("beam", plus("span", 0.001)),
    ("plate", plus("l_plate", 0.001)),
]


@pytest.mark.parametrize(("kind", "change"), NEGLIGIBLE)
def test_a_negligible_change_gives_no_jump_in_favour(edition, kind, change):
    for facts, before, after in compared(edition, kind, some(kind), change):
        # Far beyond failure the ratio means little. The edition lists its changes of method as jumps.
        if worst(before) < 1.5 and before.keys() == after.keys():
            assert worst(after) > worst(before) - 0.04, (facts, before, after)


def test_a_small_compression_does_not_lift_the_margin_over_cracking(edition):
    def lightly_reinforced(rng):
        bars = {"bars": "8Ø10", "concrete_class": "B50", "steel_class": "A240", "reinforced": True}
        sizes = {"outline": rectangle(0.4, rng.uniform(0.35, 0.5)), "H": 2}
        return column(rng) | bars | sizes | {"N": 0, "N_g": 0, "M_out": 2e4, "M_in": 0, "Q_out": 0}

    for facts, before, after in compared(edition, "section", many(lightly_reinforced, 10), more_force):
        assert worst(after) == pytest.approx(worst(before), rel=0.02), facts


def next_of(name, choices):
    return lambda facts: {name: choices[min(choices.index(facts[name]) + 1, len(choices) - 1)]}


@pytest.mark.parametrize("change", [next_of("concrete_class", CLASSES), next_of("steel_class", STEELS)])
@pytest.mark.parametrize("kind", KINDS)
def test_a_stronger_material_never_fails_what_a_weaker_one_passes(edition, kind, change):
    for facts, before, after in compared(edition, kind, some(kind), change):
        assert worst(after) <= 1 or worst(before) > 1, facts


MORE_STEEL = [
    ("section", {"confining_mesh": "Ø4/200", "mesh_pitch": 0.4}),
    ("section", {"confining_mesh": "Ø10/60", "mesh_pitch": 0.08}),
    ("bearing", {"bearing_mesh": "Ø4/200", "mesh_pitch": 0.4}),
    ("punching", {"punching_bars": "Ø4/200"}),
    ("punching", {"punching_bars": "Ø10/40"}),
    ("corbel", {"corbel_ties": "Ø6/300"}),
]


@pytest.mark.parametrize(("kind", "steel"), MORE_STEEL)
def test_further_steel_never_fails_a_member(edition, kind, steel):
    for facts, before, after in compared(edition, kind, some(kind), lambda _: steel):
        assert worst(after) <= 1 or worst(before) > 1, facts


def test_bars_below_the_least_ratio_leave_plain_concrete_as_it_is(edition):
    members = [facts | {"reinforced": False} for facts in many(column) if facts["N"] >= 0]
    few = {"reinforced": True, "bars": "4Ø6"}
    for facts, before, after in compared(edition, "section", members, lambda _: few):
        assert after == before, facts
