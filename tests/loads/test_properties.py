"""Seeded properties of generated buildings."""

import random

import pytest
from pytest import approx

from sample_models.builder import Builder, rectangle
from tests.buildings import BRICK, CONCRETE, WIND, run


def generate(seed, **placing):
    """Returns the building, and its weight and its live load in kN as the generator counts them."""
    dice, b = random.Random(seed), Builder(**placing)
    length, width = dice.choice([9.3, 12.7, 16.1]), dice.choice([7.1, 10.3])
    spine, cross, storeys = (
        width * dice.uniform(0.35, 0.45),
        length * dice.uniform(0.25, 0.4),
        dice.randint(1, 3),
    )
    weight = live = 0.0

    def wall(name, start, end, thickness, level, windows):
        span = abs(end[0] - start[0]) + abs(end[1] - start[1])
        step = span / windows if windows else 0
        openings = [
            (step * (i + 0.3), step * dice.uniform(0.25, 0.5), dice.choice([0, 0.9]), 1.5)
            for i in range(windows)
        ]
        # With no question left, every member's load is from the same takedown.
        role = {"Masonry_Member": {"Role": "partition" if thickness < 0.2 else "load_bearing"}}
        b.wall(name, start, end, thickness, level, 2.8, openings, sets=role)
        return BRICK * thickness * (span * 2.8 - sum(o[1] * o[3] for o in openings))

    b.storey("Basement", -3.0)
    for number in range(storeys + 1):
        level, outer = 3.0 * (number - 1), 0.51 if number < 2 else dice.choice([0.38, 0.51])
        half = outer / 2
        if number:
            b.storey(f"Storey {number}", level)
        weight += wall("South", (-half, 0), (length + half, 0), outer, level, dice.randint(0, 4))
        weight += wall("North", (length + half, width), (-half, width), outer, level, dice.randint(1, 4))
        weight += wall("West", (0, width - half), (0, half), outer, level, dice.randint(0, 2))
        weight += wall("East", (length, half), (length, width - half), outer, level, 0)
        weight += wall("Cross", (cross, half), (cross, spine - 0.19), dice.choice([0.12, 0.25]), level, 1)
        if number == storeys and dice.random() < 0.5:
            b.beam("Beam", (-0.1, spine), (length + 0.1, spine), 0.38, 0.4, level + 2.8)
            b.column("Column", (length * 0.55, spine), (0.51, 0.38), level, 2.4)
            weight += CONCRETE * 0.38 * 0.4 * (length + 0.2) + BRICK * 0.51 * 0.38 * 2.4
        else:
            weight += wall("Spine", (half, spine), (length - half, spine), 0.38, level, dice.randint(0, 3))
        roof, area = number == storeys, (length + 0.1) * (width + 0.1)
        holes = [] if roof else [rectangle(length - 3, width - 2.5, length - 1, width - 1.5)]
        b.slab(
            "Slab",
            rectangle(-0.05, -0.05, length + 0.05, width + 0.05),
            level + 3,
            0.2,
            "ROOF" if roof else "FLOOR",
            holes=holes,
        )
        area -= 2 * len(holes)
        weight += area * (0.2 * CONCRETE + (1.5 if roof else 1.0))
        live += area * (1.0 if roof else 2.0)
    return b, weight, live


def check(seed, **placing):
    b, weight, live = generate(seed, **placing)
    floors = {"span": ["short", "both", "long"][seed % 3], "kind": ["precast", "cast"][seed % 2]}
    soil = {"level": "-0.5 m", "unit_weight": "18 kN/m3", "friction_angle": "30 deg"}
    return run(b, floors=floors, wind=WIND, soil=soil), weight, live


def figures(result):
    members = [member for element in result.elements for member in element.members]
    numbers = [
        (m.width, m.height, m.loads.permanent / 1e3, m.loads.live / 1e3, m.utilisation) for m in members
    ]
    return [(m.kind, m.role, m.support) for m in members], [n for row in numbers for n in row]


@pytest.mark.parametrize("seed", range(9))
def test_load_is_conserved(seed):
    result, weight, live = check(seed)
    assert (result.permanent.grounded / 1e3, result.live.grounded / 1e3) == approx((weight, live), rel=1e-6)
    feet = [m.loads for e in result.elements for m in e.members if m.storey == "Basement"]
    assert sum(loads.permanent for loads in feet) / 1e3 == approx(weight, rel=1e-6)


@pytest.mark.parametrize("seed", range(6))
def test_results_do_not_change_with_place_direction_hand_or_units(seed):
    dice = random.Random(seed)
    words, numbers = figures(check(seed)[0])
    for placing in (
        {"shift": (7_450_000.0, 4_740_000.0, 760.0)},
        {"turn": dice.uniform(0, 360)},
        {"mirror": True, "turn": dice.choice([0, 90, 45])},
        {"unit": dice.choice(["m", "ft"])},
    ):
        other_words, other_numbers = figures(check(seed, **placing)[0])
        assert other_words == words, placing
        assert other_numbers == approx(numbers, rel=2e-3, abs=1e-3), placing
