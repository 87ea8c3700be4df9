"""Stated reactions load their members, and stated seats lie on the masonry."""

import pytest
from pytest import approx

from ifc_masonry import Status
from ifc_masonry.ifc import assign_properties
from ifc_masonry.inputs.settings.project import load_settings
from ifc_masonry.pipeline import Checker
from ifc_masonry.progress import finish
from sample_models.builder import Builder
from tests.buildings import SETTINGS, box, element, member, run
from tests.details.helpers import R, checks
from tests.details.test_beams import beam_on_walls, stated

CALM = {"pressure": "0 kPa"}
SEAT = {"SeatWidth": "200 mm", "SeatDepth": "250 mm"}
PLATE = {"PlateWidth": "640 mm", "PlateDepth": "380 mm", "PlateThickness": "220 mm"}


def force(builder, name, index=0):
    """The greatest axial force among a member's checks of compression."""
    found = checks(member(run(builder), name, index))
    return max(check.demand for key, check in found.items() if key.startswith("compression"))


def on_columns(sets, side=0.38, depth=0.38, offset=0.0):
    """A timber beam on two columns, each of which stands on another."""
    b, pinned = Builder(), {"Masonry_Member": {"Support": "pinned"}}
    for x in (0, 5):
        b.column(f"Lower {x}", (x, 0), (side, side), 0, 2.0, sets=pinned)
        b.column(f"Upper {x}", (x, 0), (side, side), 2.0, 2.0, sets=pinned)
    start = side / 2 - depth
    b.beam("Beam", (start, offset), (5 - start, offset), 0.2, 0.4, 4.4, "Timber", sets)
    return b


@pytest.mark.parametrize("name", ["Upper 0", "Lower 5"])
def test_a_beams_reaction_loads_its_column_and_the_one_beneath(name):
    assert force(on_columns(stated(100)), name) - force(on_columns(stated(60)), name) == approx(40)


def test_a_reaction_replaces_a_smaller_one_and_takes_nothing_from_a_greater():
    load = {"Masonry_Floor": {"LineLoad": "10 kN/m", "LoadNature": "permanent"}}
    assert force(on_columns(load | stated(60)), "Upper 0") == approx(force(on_columns(stated(60)), "Upper 0"))
    assert force(on_columns(load | stated(5)), "Upper 0") == approx(force(on_columns(load), "Upper 0"))


def test_a_reaction_stated_on_a_column_loads_it_off_its_axis():
    def column(reaction):
        b = Builder()
        b.column("Column", (0, 0), (0.51, 0.51), 0, 2.0, sets=stated(reaction, **SEAT))
        return b

    assert force(column(50), "Column") - force(column(20), "Column") == approx(30)
    # 70 mm from the face is 185 mm from the axis, beyond 0.7 y, where the joints open.
    assert "compression.eccentric" in checks(member(run(column(50)), "Column"))


def test_a_row_of_stated_beams_loads_a_wall_with_each():
    def wall(reaction):
        b = Builder()
        b.wall("Wall", (0, 0), (1.2, 0), 0.38, 0, 3.0, sets=stated(reaction, **SEAT, BeamSpacing="500 mm"))
        return b

    assert force(wall(20), "Wall") - force(wall(10), "Wall") == approx(30)


def test_a_lintels_reaction_loads_its_pier():
    def wall(reaction):
        b = Builder()
        b.wall("Wall", (0, 0), (2.5, 0), 0.38, 0, 3.0, openings=[(0.5, 1.5, 0.0, 2.1)])
        b.beam("Lintel", (0.25, 0), (2.25, 0), 0.38, 0.22, 2.32, sets=stated(reaction))
        return b

    assert force(wall(60), "Wall") - force(wall(30), "Wall") == approx(30)


def test_reactions_above_a_stated_force_are_refused():
    forces = {"Masonry_Loads": {"AxialForce": "50 kN"}}
    south = member(run(beam_on_walls((1.0, 3.0), stated(30), wall_sets=forces)), "South")
    assert south.status == Status.INCOMPLETE and "exceed" in str(south.reasons[0].message)


def test_a_stated_force_presses_on_a_beam_on_top_of_the_wall():
    forces = {"Masonry_Loads": {"AxialForce": "800 kN"}}
    found = checks(member(run(beam_on_walls(sets=stated(40), wall_sets=forces)), "South"))
    assert found["bearing.total"].demand == approx(40 + 760 * 0.05 / 1.52)


def test_the_wall_of_the_next_storey_presses_on_a_beam_that_is_built_into_it():
    b = beam_on_walls(sets=stated(40))
    b.wall("Above", (0, 0), (4, 0), 0.38, 3.0, 3.0)
    assert checks(member(run(b), "South"))["bearing.total"].demand > 42


@pytest.mark.parametrize(
    ("station", "sets", "length", "depth", "spread"),
    [
        (2.0, stated(20) | {"Masonry_Floor": {"BearingDepth": "600 mm"}}, 0.2, 0.38, 0.96),
        (0.1, stated(20, BearingWidth="400 mm"), 0.3, 0.25, 0.3),
        (0.2, stated(20, EdgeDistance="900 mm"), 0.2, 0.25, 0.4),
    ],
    ids=["depth", "width", "edge"],
)
def test_stated_sizes_end_with_the_wall(station, sets, length, depth, spread):
    found = checks(member(run(beam_on_walls((station,), sets)), "South"))["bearing.local"]
    assert found.capacity == approx(0.75 * (spread / length) ** (1 / 3) * R * length * depth, rel=1e-3)


@pytest.mark.parametrize(("stations", "width"), [((0.2,), 400), ((1.75, 2.25), 500)], ids=["end", "row"])
def test_a_stated_plate_ends_with_the_wall_and_at_the_next_plate(stations, width):
    wide, fitting = (
        checks(member(run(beam_on_walls(stations, stated(20, **PLATE | {"PlateWidth": size}))), "South"))
        for size in ("900 mm", f"{width} mm")
    )
    assert wide["bearing.local"].capacity == approx(fitting["bearing.local"].capacity)


def test_a_beam_at_the_side_of_a_column_spreads_no_further():
    found = checks(member(run(on_columns(stated(20), 0.64, 0.25, offset=0.22)), "Upper 0"))
    assert found["bearing.local"].capacity == approx(0.75 * R * 0.05)


def near_the_end():
    return beam_on_walls((0.3,), stated(95)), "South", (600, 380)


def on_stout_columns():
    b = Builder()
    for x in (0, 5):
        b.column(f"Column {x}", (x, 0), (0.64, 0.64), 0, 2.0, sets={"Masonry_Member": {"Support": "pinned"}})
    b.beam("Beam", (-0.19, 0), (5.19, 0), 0.2, 0.4, 2.4, "Timber", stated(170))
    return b, "Column 0", (640, 640)


@pytest.mark.parametrize("building", [near_the_end, on_stout_columns])
def test_a_plate_that_is_offered_fits_and_passes(building):
    b, name, room = building()
    plates = [
        fix for fix in member(run(b, wind=CALM), name).fixes if "Masonry_Bearing.PlateWidth" in fix.properties
    ]
    assert plates
    for fix in plates:
        for size, most in zip(("PlateWidth", "PlateDepth"), room, strict=True):
            assert float(fix.properties[f"Masonry_Bearing.{size}"].split()[0]) <= most
        b, *_ = building()
        assign_properties(
            b.file, [one for one in b.file.by_type("IfcElement") if one.Name == name], fix.properties
        )
        fixed = element(run(b, wind=CALM), name)
        assert (fixed.status, fixed.utilisation) == (Status.PASS, approx(fix.utilisation))


def test_no_plate_is_offered_that_carries_more_than_its_column():
    # The whole column has 0.8 R A = 173 kN.
    found = member(run(on_columns(stated(180)), wind=CALM), "Upper 0")
    assert found.status == Status.FAIL and found.fixes
    assert not any(str(fix.message).startswith("a concrete bearing plate") for fix in found.fixes)


def test_a_changed_reaction_reaches_a_remembered_takedown():
    b, checker = on_columns(None), Checker()
    first, second = (
        load_settings({**SETTINGS, "elements": [{"name": "Beam", "reaction": size}]})
        for size in ("20 kN", "60 kN")
    )
    before, after = (finish(checker.run(b.file, settings)) for settings in (first, second))
    assert after.elements == finish(Checker().run(b.file, second)).elements
    assert element(after, "Lower 0") != element(before, "Lower 0")


def test_a_shallow_beam_of_unknown_stiffness_bears_on_one_and_a_half_heights():
    b = Builder()
    for y in (0, 4.38):
        b.wall(f"Wall {y}", (0, y), (4, y), 0.38, 0, 3.0)
    b.beam("Beam", (2, -0.19), (2, 4.57), 0.2, 0.16, 3.16, "Timber", stated(20))
    found = checks(member(run(b), "Wall 0"))["bearing.local"]
    assert found.capacity == approx(0.75 * 4.8 ** (1 / 3) * R * 0.2 * 0.24, rel=1e-3)


def test_a_beam_must_reach_its_pad():
    def asked(offset):
        wall = member(run(beam_on_walls(sets=stated(60, **PLATE, PadOffset=offset)), wind=CALM), "South")
        return [reason.supply for reason in wall.reasons]

    assert "Masonry_Bearing.PadOffset" in asked("260 mm")
    assert "Masonry_Bearing.PadOffset" not in asked("100 mm")


@pytest.mark.parametrize(("given", "wanted"), [(SEAT, "Reaction"), ({"Reaction": "60 kN"}, "SeatDepth")])
def test_half_a_stated_bearing_is_asked_about(given, wanted):
    wall = element(run(box(sets={"Masonry_Bearing": given})), "South 1")
    assert (wall.status, [reason.supply for reason in wall.reasons]) == (
        Status.INCOMPLETE,
        [f"Masonry_Bearing.{wanted}"],
    )


@pytest.mark.parametrize(("load", "role"), [("30 kN", "partition"), ("300 kN", "load_bearing")])
def test_stated_forces_overrule_the_role_of_a_partition(load, role):
    b, sets = Builder(), {"Masonry_Member": {"Role": "partition"}, "Masonry_Loads": {"AxialForce": load}}
    b.wall("Wall", (0, 0), (3, 0), 0.12, 0, 3.0, sets=sets)  # it weighs 19 kN
    assert member(run(b), "Wall").role == role
