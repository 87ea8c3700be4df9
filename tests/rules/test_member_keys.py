"""Each key of a member file is used, or refused by name."""

import pytest
from pytest import approx

from ifc_masonry import Status
from ifc_masonry.rules.member import check_member

SIZES = 'width = "{}"\nthickness = "{}"\nheight = "3 m"\nsupport = "pinned"\n'
CONCRETE = SIZES.format("400 mm", "400 mm") + 'concrete_class = "B25"\nbars = "4Ø16 A500"\nexposure = "dry"\n'
BRICK = (
    SIZES.format("3 m", "120 mm") + 'unit_kind = "clay_brick"\nunit_grade = "M100"\nmortar_grade = "M50"\n'
)
SEAT = 'seat_width = "100 mm"\nseat_depth = "100 mm"\n'


@pytest.fixture
def checked(tmp_path):
    def check(text, force, norm=None):
        path = tmp_path / "member.toml"
        path.write_text(f'{text}\n[[forces]]\naxial_force = "{force} kN"\n', encoding="utf-8")
        return check_member(path, norm).elements[0]

    return check


def test_a_reaction_bears_on_concrete(checked):
    (member,) = checked(CONCRETE + SEAT + 'reaction = "900 kN"', 1000).members
    (bearing,) = (check for check in member.checks if check.id == "bearing.concrete")
    # At a corner, under long-term load, in concrete that is cast upright.
    assert (member.status, bearing.capacity) == (Status.FAIL, approx(0.75 * 14.5 * 0.9 * 0.85 * 10))


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (CONCRETE + 'resistance = "1 MPa"', "resistance: This key is for masonry"),
        (CONCRETE + 'unit_strength = "5 MPa"', "unit_strength: This key is for masonry"),
        (CONCRETE + "net_ratio = 0.5", "net_ratio: This key is for masonry"),
        (CONCRETE + 'reaction = "90 kN"', "seat_width is not given"),
        (CONCRETE + '[[subjects]]\nkind = "bearing"', "concrete_bearing"),
        (BRICK + 'bearing_mesh = "Ø8/60 A400"', "bearing_mesh: This key is for concrete"),
        (BRICK + SEAT, "reaction is not given"),
    ],
)
def test_a_key_that_would_change_nothing_is_named(checked, text, says):
    element = checked(text, 100)
    assert any(says in str(one) for one in (*element.notes, *(reason.message for reason in element.reasons)))


@pytest.mark.parametrize(
    ("more", "force", "role"),
    [("", 30, "partition"), ("", 100, "load_bearing"), (SEAT + 'reaction = "5 kN"', 30, "load_bearing")],
)
def test_a_partition_carries_only_itself(checked, more, force, role):
    element = checked(BRICK + 'role = "partition"\n' + more, force)  # it weighs 19 kN
    assert element.members[0].role == role
    assert any("as load-bearing" in str(text) for text in element.assumptions) == (role != "partition")


@pytest.mark.parametrize("norm", ["kmk-2.03.07-98", "nitu-120-55"])
def test_a_norm_with_no_method_for_a_pad_says_so(checked, norm):
    plate = 'plate_width = "380 mm"\nplate_depth = "120 mm"\nplate_thickness = "220 mm"\n'
    element = checked(BRICK + SEAT + plate + 'reaction = "5 kN"\npad_offset = "20 mm"', 30, norm)
    assert "PadOffset is not counted" in str(element.requirements)
