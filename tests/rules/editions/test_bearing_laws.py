"""Laws that any bearing obeys, tried on seeded random seats under every masonry edition."""

import random
from itertools import pairwise

import numpy as np
import pytest
import shapely

from ifc_masonry.model.subject import Subject
from ifc_masonry.rules import evaluate, load_edition, values_of
from ifc_masonry.rules.edition import masonry_editions
from ifc_masonry.rules.typed import circle
from ifc_masonry.text.messages import msg

UNITS = {
    "clay_brick": ["M35", "M50", "M75", "M100", "M150", "M200"],
    "ceramic_stone": ["M75", "M100", "M150"],
    "aerated_block": ["M35", "M50", "M75"],
    "lightweight_block": ["M25", "M35", "M50", "M75"],
}
MORTARS = ["M4", "M10", "M25", "M50", "M75", "M100"]
CAPACITIES = {
    "bearing": "bearing.local",
    "cantilever": "bearing.cantilever",
    "hanging_wall": "bearing.hanging_wall",
}


@pytest.fixture(scope="module", params=masonry_editions())
def edition(request):
    return load_edition(request.param)


def bearing(rng, **facts):
    """A seat whose sizes pay no heed to its member's. `width` and `depth` give the outline."""
    kind = rng.choice(["clay_brick"] * 3 + list(UNITS))
    found = {
        "unit_kind": kind,
        "unit_grade": rng.choice(UNITS[kind]),
        "mortar_grade": "M50",
        "void_ratio": 0.25 if kind == "ceramic_stone" else 0.0,
        "shape": rng.choice(["wall", "pier", "column"]),
        "H": 3.0,
        "H_storey": 3.0,
        "width": rng.choice([0.25, 0.38, 0.64, 1.5]),
        "depth": rng.choice([0.25, 0.38, 0.51]),
        "bearing_element": rng.choice(["beam", "beam", "lintel", "post"]),
        "bearing_width": rng.uniform(0.1, 0.7),
        "bearing_depth": rng.uniform(0.12, 0.7),
        "edge_distance": rng.choice([0.0, rng.uniform(0, 1.5)]),
        "edge_from_plate": rng.random() < 0.5,
        "beam_material": "steel",
        "N_local": rng.uniform(5e3, 90e3),
        "sigma_main": rng.choice([0.0, rng.uniform(0, 6e5)]),
    }
    plate = {"plate_width": rng.uniform(0.3, 1), "plate_depth": rng.uniform(0.7, 1), "plate_thickness": 0.22}
    turning = {"beam_span": 5.0, "beam_inertia": rng.uniform(2e-5, 4e-4)}
    return found | rng.choice([{}, {}, plate, plate | {"pad_offset": 0.1}, turning]) | facts


def subjects(kind, seats):
    own = {"cantilever": {"load_arm": 0.05}, "hanging_wall": {"beam_height": 0.5, "beam_inertia": 2e-3}}
    boxes = ({"outline": shapely.box(0, 0, facts["width"], facts["depth"])} for facts in seats)
    return [
        Subject(kind, msg("Section"), {}, box | facts | own.get(kind, {}))
        for box, facts in zip(boxes, seats, strict=True)
    ]


def strength(outcome):
    """The greatest utilisation, but for conditions that are only met or not."""
    sizes = ("bearing.plate", "bearing.depth")
    return max((one.utilisation for one in outcome.findings if one.rule.name not in sizes), default=0)


def whole_section(edition, seats):
    """What all of each member's section carries in even compression."""
    formula = "m * m_k * R" if edition.id == "nitu-120-55" else "R"
    areas = (one.facts["outline"].area for one in seats)
    return [area * (R or np.nan) for area, R in zip(areas, values_of(edition, seats, formula), strict=True)]


@pytest.mark.parametrize("kind", CAPACITIES)
def test_no_bearing_carries_more_than_the_whole_section(edition, kind):
    rng = random.Random(1)
    seats = [bearing(rng, beam_support=rng.choice(["end", "middle"])) for _ in range(200)]
    tee = shapely.box(0, 0, 0.9, 0.25).union(shapely.box(0.3, 0, 0.6, 0.51))
    for _ in range(30 if kind == "bearing" else 0):
        seats.append(bearing(rng, outline=circle(0.38), shape="column", round=True))
        seats.append(bearing(rng, outline=tee, shape="pier", on_pilaster=rng.random() < 0.5))
    asked, compared = subjects(kind, seats), 0
    for facts, outcome, whole in zip(
        seats, evaluate(edition, asked), whole_section(edition, asked), strict=True
    ):
        for finding in (one for one in outcome.findings if one.rule.name == CAPACITIES[kind]):
            compared += 1
            assert (
                facts["N_local"] / finding.utilisation <= whole * (1 + 1e-6) or finding.utilisation == 99
            ), facts
    assert compared > 100


def test_bearings_together_carry_no_more_than_the_whole_section(edition):
    rng = random.Random(2)
    seats = [bearing(rng) for _ in range(200)]
    seats = [facts | {"N_seats": facts["N_local"] * rng.uniform(1.5, 4)} for facts in seats]
    asked = subjects("bearing", seats)
    found = zip(seats, evaluate(edition, asked), whole_section(edition, asked), strict=True)
    overloaded = [(facts, outcome) for facts, outcome, whole in found if facts["N_seats"] > whole]
    assert len(overloaded) > 20
    assert not [facts for facts, outcome in overloaded if outcome.passes]


# Each takes a bearing from the better end (0) to the worse (1), through the round figures of the norms.
WORSENINGS = {
    "reaction": lambda x: {"N_local": 1e3 + 198e3 * x},
    "wall above": lambda x: {"sigma_main": 1e6 * x},
    "edge": lambda x: {"edge_distance": 0.5 - 0.5 * x},
    "spacing": lambda x: {"beam_spacing": 1.7 - x},
    "other reactions": lambda x: {"N_local": 4e4, "N_seats": 4e4 + 2e5 * x},
}
STEPS = sorted(
    {min(max(x + step, 0), 1) for x in np.linspace(0, 1, 11).tolist() for step in (-2e-3, 0, 2e-3)}
)


@pytest.mark.parametrize("change", WORSENINGS)
def test_a_small_change_for_the_worse_never_helps_and_one_for_the_better_helps_little(edition, change):
    rng = random.Random(3)
    seats = [bearing(rng, width=rng.choice([0.64, 3.0]), shape="wall") for _ in range(40)]
    changed = [facts | WORSENINGS[change](x) for facts in seats for x in STEPS]
    found = list(
        zip(STEPS * len(seats), changed, evaluate(edition, subjects("bearing", changed)), strict=True)
    )
    compared = 0
    for (x, _, before), (y, facts, after) in pairwise(found):
        if y < x or before.reasons or after.reasons or strength(before) > 3:
            continue
        compared += 1
        assert not (after.passes and not before.passes), facts
        assert strength(after) >= 0.99 * strength(before), facts
        # A plate becomes obligatory above 100 kN, and sharing starts from the loaded area of a lone seat.
        if y - x < 0.003 and change not in ("reaction", "other reactions"):
            assert strength(after) <= 1.03 * strength(before) + 0.02, facts
    assert compared > 500


@pytest.mark.parametrize("key", ["unit_grade", "mortar_grade"])
@pytest.mark.parametrize("kind", CAPACITIES)
def test_a_stronger_material_never_fails_a_bearing_that_passed(edition, kind, key):
    rng = random.Random(4)
    seats = [bearing(rng, N_local=rng.uniform(5e3, 150e3)) for _ in range(80)]
    ladders = [MORTARS if key == "mortar_grade" else UNITS[facts["unit_kind"]] for facts in seats]
    pairs = [(one, pair) for one, ladder in zip(seats, ladders, strict=True) for pair in pairwise(ladder)]
    weak, strong = (
        evaluate(edition, subjects(kind, [one | {key: pair[i]} for one, pair in pairs])) for i in (0, 1)
    )
    assert any(outcome.passes for outcome in weak)
    for (facts, pair), before, after in zip(pairs, weak, strong, strict=True):
        assert not (before.passes and after.utilisation > 1), (pair, facts)
