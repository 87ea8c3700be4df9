"""Beams and posts on masonry and concrete."""

import pytest
from pytest import approx

from ifc_masonry import Status
from sample_models.builder import Builder, rectangle
from tests.buildings import BRICK, CONCRETE, element, member, run
from tests.details.helpers import CONCRETE_B25, R, brick, checks, required

OWN = 1.1 * CONCRETE
LOAD = {"Masonry_Floor": {"LineLoad": "10 kN/m", "LoadNature": "permanent"}}


def beam_on_walls(stations=(2.0,), sets=None, material="Timber", wall_sets=None, builder=None):
    """Beams of 200 x 400 over a clear span of 4 m, let 250 mm into walls that are 4 m long."""
    b = builder or Builder()
    b.wall("South", (0, 0), (4, 0), 0.38, 0, 3.0, sets=wall_sets)
    b.wall("North", (0, 4.38), (4, 4.38), 0.38, 0, 3.0)
    for x in stations:
        b.beam("Beam", (x, -0.06), (x, 4.44), 0.2, 0.4, 3.4, material, sets)
    return b


def stated(force, **more):
    return {"Masonry_Bearing": {"Reaction": f"{force} kN", **more}}


@pytest.mark.parametrize("builder", [{}, {"turn": 37.0, "mirror": True, "shift": (500.0, -70.0, 0.0)}])
def test_a_beam_brings_half_its_load_to_a_seat_that_spreads_both_ways(builder):
    result = run(beam_on_walls(sets=LOAD, builder=Builder(**builder)))
    found = checks(member(result, "South"))["bearing.local"]
    assert found.demand == approx((1.3 * 10 + 1.1 * 0.08 * BRICK * 500 / 1800) * 4.5 / 2, rel=1e-3)
    assert found.capacity == approx(0.75 * (0.96 / 0.2) ** (1 / 3) * R * 0.2 * 0.25, rel=1e-3)
    assert str(found.place) == "under Beam"


@pytest.mark.parametrize(
    ("stations", "spread"), [((0.1,), 0.2), ((0.3,), 0.6), ((1.5, 2.0, 2.5), 0.5)], ids=["end", "near", "row"]
)
def test_the_end_of_the_wall_and_the_next_beam_limit_the_spread(stations, spread):
    found = checks(member(run(beam_on_walls(stations, stated(40))), "South"))
    assert found["bearing.local"].capacity == approx(0.75 * (spread / 0.2) ** (1 / 3) * R * 0.05, rel=1e-3)
    assert ("bearing.splitting" in found) == (stations == (0.1,))


def test_stated_sizes_win_over_measured_ones():
    sets = stated(40, BearingWidth="150 mm", EdgeDistance="0 mm") | {
        "Masonry_Floor": {"BearingDepth": "200 mm"}
    }
    found = checks(member(run(beam_on_walls(sets=sets)), "South"))["bearing.local"]
    assert (found.demand, found.capacity) == approx((40, 0.75 * R * 0.15 * 0.2))


def test_a_concrete_beam_turns_on_its_seat():
    sets = stated(90, BeamModulus="30000 MPa")
    found = checks(member(run(beam_on_walls(sets=sets, material="Concrete")), "South"))["bearing.local"]
    slope = 90 * 4.25**2 / (12 * 30e6 * 0.2 * 0.4**3 / 12)
    useful = (2 * 90 / (50 * 2 * R * slope)) ** 0.5
    psi = 1 / (1 + (0.25 / useful) ** 2)
    assert found.capacity == approx(psi * (1.5 - psi / 2) * 4.8 ** (1 / 3) * R * 0.05, rel=1e-3)


@pytest.mark.parametrize("plate", ["beam", "slab", "stated"])
def test_example_6_a_plate_on_a_pilaster(plate):
    b, top = Builder(), 3.0 if plate == "stated" else 3.22
    b.wall("South", (0, 0), (4, 0), 0.38, 0, 3.0)
    b.column("Pilaster", (2, 0.385), (0.51, 0.39), 0, 3.0)
    b.wall("North", (0, 7), (4, 7), 0.38, 0, 3.0)
    sets = stated(250, PadOffset="250 mm", PlateModulus="26500 MPa")
    if plate == "beam":
        b.beam("Plate", (2, -0.06), (2, 0.58), 0.51, 0.22, top)
    elif plate == "slab":
        b.slab("Plate", rectangle(1.745, -0.06, 2.255, 0.58), top, 0.22)
    else:
        sets["Masonry_Bearing"] |= {
            "PlateWidth": "510 mm",
            "PlateDepth": "640 mm",
            "PlateThickness": "220 mm",
        }
    b.wall("Upstand", (0, 7), (4, 7), 0.38, 3.0, top - 3.0) if top > 3 else None
    b.beam(
        "Beam",
        (2, 0.1),
        (2, 7.1),
        0.2,
        0.6,
        top + 0.6,
        sets=sets | {"Masonry_Floor": {"BearingDepth": "210 mm"}},
    )
    result = run(b, materials=brick(unit_grade="M75", mortar_grade="M25"))
    found = checks(member(result, "Pilaster"))["bearing.local"]
    assert (found.demand, found.capacity) == approx((250, 317.694), rel=1e-3)
    assert ("Design the concrete beam or plate" in required(result, "Pilaster")) == (plate != "stated")


def test_a_bearing_that_is_not_modelled_can_be_stated():
    def south(**more):
        return member(run(beam_on_walls((), wall_sets=stated(30, **more))), "South")

    sizes = {"SeatWidth": "200 mm", "SeatDepth": "250 mm"}
    assert checks(south(**sizes))["bearing.local"].capacity == approx(0.75 * R * 0.05)
    fixed = checks(south(**sizes, LoadArm="200 mm"))["bearing.cantilever"]
    assert fixed.capacity == approx(R * 0.05 / (6 * 0.325 / 0.25 + 1))
    assert "SeatDepth" in " ".join(str(reason.message) for reason in south().reasons)


def test_stated_forces_say_nothing_of_a_reaction():
    forces = {"Masonry_Loads": {"AxialForce": "500 kN"}}
    result = run(beam_on_walls(sets=LOAD, wall_sets=forces))
    assert not any(name.startswith("bearing") for name in checks(member(result, "South")))
    assert "reaction of Beam" in " ".join(map(str, element(result, "South").notes))
    result = run(beam_on_walls(sets=stated(40), wall_sets=forces))
    assert checks(member(result, "South"))["bearing.local"].demand == approx(40)


def test_a_cantilever_beam():
    b = Builder()
    b.wall("Wall", (0, 0), (4, 0), 0.38, 0, 4.0)
    load = {"Masonry_Floor": {"PointLoad": "5 kN", "LoadX": "1.38 m", "LoadNature": "permanent"}}
    b.beam("Beam", (2, -0.19), (2, 1.19), 0.2, 0.2, 2.5, sets=load)
    found = checks(member(run(b), "Wall"))["bearing.cantilever"]
    weight = OWN * 0.04 * 1.38
    arm = (6.5 * 1.19 + weight * 0.5) / (6.5 + weight)
    assert found.demand == approx(6.5 + weight, rel=1e-3)
    assert found.capacity == approx(4.8 ** (1 / 3) * R * 0.38**2 * 0.2 / (6 * arm), rel=0.02)


@pytest.mark.parametrize("pieces", [[(0, 8)], [(0, 4), (4, 8)]], ids=["through", "butting"])
@pytest.mark.parametrize("axis", [0, 1])
def test_beams_from_both_sides_press_a_column_evenly(pieces, axis):
    b = Builder()
    for x in (0.19, 4, 7.81):
        b.column(f"Column {x}", (x, 0)[:: 1 - 2 * axis], (0.64, 0.64), 0, 3.0)
    for start, end in pieces:
        b.beam("Beam", (start, 0)[:: 1 - 2 * axis], (end, 0)[:: 1 - 2 * axis], 0.3, 0.4, 3.4, sets=LOAD)
    found = checks(member(run(b), "Column 4"))["bearing.local"]
    assert found.capacity == approx((0.64 / 0.3) ** (1 / 3) * R * 0.3 * 0.64, rel=1e-3)


@pytest.mark.parametrize("material", ["Brick", "Concrete"])
def test_a_post_on_a_wall(material):
    b, sets = Builder(), {"Concrete_Material": CONCRETE_B25 | {"Bars": "Ø16/200"}}
    b.wall(
        "Wall", (0, 0), (4, 0), 0.38, 0, 2.0, material=material, sets=sets if material == "Concrete" else None
    )
    b.column("Post", (2, 0), (0.2, 0.2), 2.0, 2.0, "Concrete", {"Masonry_Loads": {"AxialForce": "150 kN"}})
    found = checks(member(run(b), "Wall"))
    if material == "Brick":
        assert (found["bearing.local"].demand, found["bearing.local"].capacity) == approx(
            (150, 4.8 ** (1 / 3) * R * 0.04)
        )
        assert found["bearing.local"].status == Status.FAIL
    else:
        phi = 0.8 * (0.6 * 0.38 / 0.04) ** 0.5
        assert found["bearing.concrete"].capacity == approx(phi * 14500 * 0.9 * 0.85 * 0.04, rel=1e-3)


def test_a_corbel():
    b, sets = Builder(), {"Concrete_Material": CONCRETE_B25 | {"Bars": "4Ø20", "CorbelBars": "3Ø16"}}
    face = [(-0.2, 0), (0.2, 0), (0.2, 2.4), (0.45, 2.65), (0.45, 3), (0.2, 3), (0.2, 4), (-0.2, 4)]
    column = b.column("Column", (0, 0), (0.4, 0.4), 0, 4.0, "Concrete", sets)
    column.Representation.Representations[0].Items = [b._across(face, 0.4)]
    b.wall("Wall", (5, -2), (5, 2), 0.38, 0, 3.0)
    b.beam("Beam", (0.25, 0), (5.1, 0), 0.3, 0.5, 3.5, sets=stated(200))
    found = checks(member(run(b), "Column"))
    assert found["tension.corbel"].demand == approx(200 * 0.25 / (0.6 - 0.03 - 0.008), rel=0.01)
    assert found["bearing.corbel"].capacity == approx(0.75 * 14500 * 0.9 * 0.85 * 0.3 * 0.2, rel=0.01)
