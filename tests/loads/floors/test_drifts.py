"""Snow drifts by annex Б of SP 20.13330.2016, worked out from its formulas."""

import pytest
from pytest import approx

from ifc_masonry.loads.floors.drifts import Fetch, parapet_drift, step_drift, superstructure_drift
from sample_models.builder import Builder, rectangle
from tests.buildings import run, settings, two_walls

NORM = settings().load_norm.drifts


@pytest.mark.parametrize(
    ("height", "snow", "upper", "lower", "canopy", "peak", "length"),
    [
        (6, 1.0, 12, 24, False, 1 + 0.4 * 36 / 6, 12),
        (12, 1.0, 12, 24, False, 1 + 0.4 * 36 / 8, 16),
        (3, 1.0, 12, 24, False, 4, 6),
        (3, 1.0, 12, 24, True, 5.8, 6),
        (6, 1.0, 60, 24, False, 5, 12),
        (2, 1.5, 6, 9, False, 4 / 1.5, 4 * (4 - 0.2) / (4 / 1.5 - 0.2)),
        (1, 1.0, 24, 24, False, 2, 5),
    ],
)
def test_a_step(height, snow, upper, lower, canopy, peak, length):
    drift = step_drift(height, snow * 1e3, Fetch(upper, 0.4), Fetch(lower, 0.4), canopy, NORM)
    assert drift[:2] == approx((peak, length))


def test_parapets_and_superstructures():
    assert parapet_drift(0.9, 1500, NORM)[:2] == approx((1.2, 1.8))
    assert parapet_drift(1.2, 500, NORM)[:2] == approx((3, 2.4))
    assert superstructure_drift(3, 1000, 2, NORM) == (1.5, 4, True)
    assert superstructure_drift(1, 1000, 12, NORM) == (2, 2, True)


def with_parapet(height, **options):
    b = two_walls(builder=Builder(**options))
    b.wall("Parapet", (0, 0.19), (8, 0.19), 0.38, 3.0, height)
    return b


@pytest.mark.parametrize("options", [{}, {"turn": 40, "mirror": True}])
@pytest.mark.parametrize(("height", "drift"), [(0.45, 0), (1.0, 8 * (2 - 1) * 2 / 2)])
def test_snow_lies_against_a_parapet_that_is_high_enough(height, drift, options):
    result = run(with_parapet(height, **options))
    assert (result.live.applied / 1e3 - 48, result.live.unresolved) == approx((drift, 0), rel=0.03, abs=1e-3)
    assert any("borrowed from SP 20.13330.2016" in str(text) for text in result.assumptions) == bool(drift)


def test_a_stated_snow_load_includes_its_drifts():
    result = run(with_parapet(1.0), elements=[{"name": "Slab 1", "snow_load": "1 kPa"}])
    assert result.live.applied == approx(48e3)


@pytest.mark.parametrize("tall", [False, True], ids=["by storey", "one tall wall"])
def test_snow_from_a_higher_roof_lies_on_the_lower_one(tall):
    b = Builder()
    for y in (-0.19, -11.81):
        for level, height in [(0, 5.8)] if tall else [(0, 3.0), (3.0, 2.8)]:
            b.wall("High", (0, y), (24, y), 0.38, level, height)
    b.slab("Upper", rectangle(0, -12, 24, 0), 6.0, 0.2, "ROOF")
    for y in (0.19, 7.81):
        b.wall("Low", (0, y), (24, y), 0.38, 0, 2.8)
    b.slab("Lower", rectangle(0, 0, 24, 8), 3.0, 0.2, "ROOF")
    peak = 1 + (0.4 * 12 + 0.4 * 8) / 3
    assert run(b).live.applied / 1e3 - 24 * 20 == approx(24 * (peak - 1) * 6 / 2, rel=0.01)
