"""The bearings of a member file. Its brick has R = 1.5 MPa; forces are in kN."""

import pytest
from pytest import approx

from ifc_masonry import Status
from ifc_masonry.rules.member import check_member

BRICK = {"unit_kind": "clay_brick", "unit_grade": "M100", "mortar_grade": "M50", "void_ratio": "0 %"}
WALL = {"width": "2 m", "thickness": "380 mm", "height": "3 m", "support": "pinned", "shape": "wall"}
SEAT = {"kind": "bearing", "bearing_width": "200 mm", "bearing_depth": "250 mm", "edge_distance": "900 mm"}
SPREAD = 0.75 * 4.8 ** (1 / 3) * 75


@pytest.fixture
def checked(tmp_path):
    def check(*seats, force=None, **top):
        tables = [("", BRICK | WALL | top), *(("[[subjects]]", SEAT | seat) for seat in seats)]
        tables += [("[[forces]]", {"axial_force": f"{force} kN"})] if force else []
        lines = (
            line for head, table in tables for line in (head, *(f'{k} = "{v}"' for k, v in table.items()))
        )
        (path := tmp_path / "member.toml").write_text("\n".join(lines), encoding="utf-8")
        (member,) = check_member(path).elements[0].members
        return member, {check.id: check for check in member.checks}

    return check


def reasons(member):
    return " ".join(str(reason.message) for reason in member.reasons)


def test_the_members_force_presses_on_its_bearing(checked):
    member, checks = checked({"N_local": "85 kN"}, force=1000)
    assert checks["bearing.local"].capacity == approx(SPREAD)
    assert checks["bearing.total"].demand == approx(85 + 915 * 0.05 / 0.76)
    assert member.status == Status.FAIL


def test_a_force_that_may_leave_the_reaction_out_is_asked_about_where_that_decides(checked):
    # With 0.75 * 1.687 * 75 = 94.9 kN to spend, 90 kN passes alone and fails with 90 / 0.76 kPa more.
    member, _ = checked({"N_local": "90 kN"}, force=90)
    assert member.status == Status.INCOMPLETE and "sigma_main" in reasons(member)
    assert checked({"N_local": "90 kN", "sigma_main": "0 MPa"}, force=90)[0].status == Status.PASS


def test_a_force_below_the_reactions_is_refused(checked):
    member, _ = checked({"N_local": "30 kN"}, {"N_local": "30 kN"}, force=50)
    assert member.status == Status.INCOMPLETE and "exceed" in reasons(member)


def test_two_bearings_share_a_pier(checked):
    seat = {"N_local": "60 kN", "edge_distance": "100 mm"}
    pier = {"width": "400 mm", "thickness": "250 mm"}
    assert checked(seat, **pier)[1]["bearing.local"].status == Status.PASS
    member, checks = checked(seat, seat, **pier)
    assert (member.status, checks["bearing.together"].capacity) == (Status.FAIL, approx(0.75 * 1500 * 0.05))


def test_seats_that_may_be_side_by_side_ask_for_their_spacing(checked):
    first, second = ({"N_local": "80 kN", "edge_distance": edge} for edge in ("900 mm", "650 mm"))
    member, _ = checked(first, second)
    assert member.status == Status.INCOMPLETE and "BeamSpacing" in reasons(member)
    apart = {"beam_spacing": "1 m"}
    assert checked(first | apart, second | apart)[0].status == Status.PASS


def test_a_plate_that_would_overhang_the_end_asks_what_the_edge_is_measured_from(checked):
    plate = {"plate_width": "640 mm", "plate_depth": "380 mm", "plate_thickness": "220 mm"}
    member, _ = checked(plate | {"N_local": "80 kN", "edge_distance": "0 mm"})
    assert member.status == Status.INCOMPLETE and "edge_from_plate" in reasons(member)


def test_the_properties_of_a_bearing_are_not_ignored(checked):
    _, checks = checked(force=500, reaction="70 kN", seat_width="200 mm", seat_depth="250 mm")
    assert (checks["bearing.local"].demand, checks["bearing.local"].capacity) == approx((70, 0.75 * 75))
    _, checks = checked({"N_local": "20 kN", "edge_distance": "0 mm", "load_arm": "200 mm"})
    assert checks["bearing.cantilever"].capacity == approx(75 / (6 * 0.325 / 0.25 + 1))


def test_a_beam_of_unknown_material_may_be_timber(checked):
    # As concrete, a0 = 0.33 m covers the seat; as timber it is 0.21 m, with a triangular diagram: 67 kN.
    member, _ = checked({"N_local": "85 kN", "beam_span": "6 m", "beam_inertia": "100000 cm4"})
    assert member.status == Status.INCOMPLETE and "BeamMaterial" in reasons(member)
