"""What carries a floor, through belts, beams and gaps, and in walls that are drawn in pieces."""

import pytest

from ifc_masonry import Status
from sample_models.builder import Builder, rectangle
from tests.buildings import SETTINGS, element, kilonewtons, member, run

WINDOWS = [(at, 1.8, 0.8, 1.5) for at in (1.0, 3.5, 6.0)]
PIERS = [(0.0, 1.0), (2.8, 3.5), (5.3, 6.0), (7.8, 9.0)]
WHOLE_SPAN = 2.5 * 3.38 * (2 + 1)
"""The live load and snow in kN on a middle pier: 2.5 m of facade by half the floors' width."""
MATERIALS = [
    *SETTINGS["materials"],
    *(
        {"match": name, "unit_kind": kind, "unit_grade": grade, "mortar_grade": "M50", "density": density}
        for name, kind, grade, density in (
            ("Silicate", "silicate_brick", "M150", "1900 kg/m3"),
            ("Aerated", "aerated_block", "M35", "600 kg/m3"),
        )
    ),
]


def house(inside=None, south=None, floor=(0, 0, 9, 6.76), storeys=2):
    """Floors that span 6 m between a facade with three windows and a plain wall."""
    b = Builder()
    for number in range(1, storeys + 1):
        z = 3.0 * (number - 1)
        b.storey(f"Storey {number}", z)
        if south:
            south(b, number, z)
        else:
            b.wall(f"South {number}", (0, 0.19), (9, 0.19), 0.38, z, 2.8, WINDOWS)
        b.wall(f"North {number}", (0, 6.57), (9, 6.57), 0.38, z, 2.8)
        for x in (0.19, 8.81):
            b.wall(f"End {number} {x}", (x, 0.38), (x, 6.38), 0.38, z, 2.8)
        b.slab(f"Slab {number}", rectangle(*floor), z + 3, 0.2, "ROOF" if number == storeys else "FLOOR")
        if inside:
            inside(b, number, z)
    return b


def inner(thickness, material="Brick", gap=0.0, belt=None, lowest=1):
    def draw(b, number, z):
        if number >= lowest:
            b.wall(f"Inner {number}", (0.38, 3.38), (8.62, 3.38), thickness, z, 2.8 - gap, (), material)
        if belt:
            b.beam(f"Belt {number}", (0.38, 3.38), (8.62, 3.38), thickness, gap, z + 2.8, belt)

    return draw


def live(result, name="South 1", index=1):
    return kilonewtons(member(result, name, index))[1]


def asked_about(result, why):
    return {e.name for one in result.questions if why in str(one.question.text) for e in one.elements}


def test_the_head_rail_of_a_stud_wall_carries_no_floor():
    assert live(run(house(inner(0.1, "Gypsum board", 0.05, "Steel")))) == pytest.approx(WHOLE_SPAN, rel=0.02)


def test_a_belt_carries_the_floor_only_if_its_wall_does():
    b = house(inner(0.12, gap=0.2, belt="Concrete"))
    assert asked_about(run(b), "thin or light") == {"Inner 1", "Inner 2"}
    carried, bearing = (
        run(b, elements=[{"name": "Inner*", "role": r}]) for r in ("partition", "load_bearing")
    )
    assert live(carried) == pytest.approx(WHOLE_SPAN, rel=0.02)
    assert live(carried, "Inner 1", 0) == 0
    assert live(bearing) == pytest.approx(2.5 * (0.38 + 2.94 / 2) * 3, rel=0.05)


@pytest.mark.parametrize(
    ("thickness", "material", "why"), [(0.15, "Brick", "thin or light"), (0.2, None, "material is not known")]
)
def test_a_plastered_half_brick_or_an_unknown_wall_does_not_relieve_the_facade(thickness, material, why):
    result = run(house(inner(thickness, material)))
    assert asked_about(result, why) == {"Inner 1", "Inner 2"}
    assert live(result) == pytest.approx(WHOLE_SPAN, rel=0.02)


def test_a_light_wall_under_beams_is_compared_with_the_walls_of_its_storey():
    def draw(b, number, z):
        inner(0.2, "Aerated", gap=0.4)(b, number, z)
        b.beam("Beam", (4.4, 0.13), (4.4, 6.63), 0.25, 0.4, z + 2.8)

    assert asked_about(run(house(draw, storeys=1), materials=MATERIALS), "thin or light") == {"Inner 1"}


def test_a_role_settles_stacked_walls_that_stop_far_under_their_floors():
    result = run(house(inner(0.25, gap=0.25)), elements=[{"name": "Inner*", "role": "load_bearing"}])
    assert element(result, "Inner 1").status == Status.PASS
    assert live(result, "Inner 1", 0) == pytest.approx(8.24 * (0.25 + 2.94) * 3, rel=0.05)


def test_walls_stacked_on_one_that_stands_on_a_floor_share_its_question():
    result = run(house(inner(0.25, lowest=2), storeys=3))
    assert asked_about(result, "stand only on a floor") == {"Inner 2", "Inner 3"}
    assert not asked_about(result, "off its edge")


def test_a_floor_that_stops_just_short_of_all_its_walls_still_holds_them():
    result = run(house(floor=(0.48, 0.48, 8.52, 6.28), storeys=1))
    assert {one.status for one in result.elements} == {Status.PASS}


def frame(column=0.4):
    b = Builder()
    for y in (0.0, 6.0):
        for x in (0.0, 6.0):
            b.column(f"Column {x} {y}", (x, y), (column, column), 0, 2.8, "Concrete")
        ends = (column / 2, y), (6 - column / 2, y)
        b.beam(f"Beam {y}", *ends, 0.25, 0.4, 2.8)
        b.wall(f"Infill {y}", *ends, 0.25, 0, 2.4)
    b.slab("Roof", rectangle(-0.2, -0.2, 6.2, 6.2), 3.0, 0.2, "ROOF")
    return b


def test_the_beams_of_a_frame_span_over_its_infill():
    assert asked_about(run(frame()), "fill a frame") == {"Infill 0.0", "Infill 6.0"}
    result = run(frame(), elements=[{"name": "Infill*", "role": "non_bearing"}])
    assert live(result, "Infill 0.0", 0) == 0
    assert live(result, "Column 0.0 0.0", 0) == pytest.approx(6.4 * 6.4 / 4, rel=0.02)


def test_cores_within_the_thickness_of_a_wall_are_no_frame():
    assert not asked_about(run(frame(column=0.25)), "fill a frame")


def test_a_wall_that_may_not_bear_is_no_sure_prop_for_a_ridge():
    b = house(storeys=1)
    for y in (0.125, 6.635):
        b.wall(f"Knee {y}", (0, y), (9, y), 0.25, 3, 1.0)
    b.wall("Attic wall", (0.25, 3.38), (8.75, 3.38), 0.25, 3, 3.2)
    for y in (0.0, 6.76):
        b.pitch(f"Pitch {y}", (0, 0), (9, 0), [(y, 3.92), (3.38, 6.2), (3.38, 6.4), (y, 4.12)])
    calm = {"pressure": "0 kPa"}
    assert element(run(b, wind=calm), "Knee 0.125").status == Status.INCOMPLETE
    propped = run(b, wind=calm, elements=[{"name": "Attic wall", "role": "load_bearing"}])
    assert element(propped, "Knee 0.125").status == Status.PASS


def in_pieces(spandrel="Brick", joint=0.0):
    def draw(b, number, z):
        for start, end in PIERS:
            b.wall(f"Pier {number} {start}", (start, 0.19), (end, 0.19), 0.38, z, 2.8)
        for at, width, _, _ in WINDOWS:
            ends = (at + joint, 0.19), (at + width - joint, 0.19)
            b.wall(f"Sill {number} {at}", *ends, 0.38, z, 0.8)
            b.wall(f"Spandrel {number} {at}", *ends, 0.38, z + 2.3, 0.5, (), spandrel)

    return draw


@pytest.mark.parametrize("drawn", [{"spandrel": "Silicate"}, {"joint": 0.03}])
def test_pieces_of_like_weight_or_with_wide_joints_give_what_one_wall_does(drawn):
    whole, pieced = run(house()), run(house(south=in_pieces(**drawn)), materials=MATERIALS)
    for number in (1, 2):
        expected = member(whole, f"South {number}", 1).utilisation
        assert member(pieced, f"Pier {number} 2.8").utilisation == pytest.approx(expected, rel=0.02)


def test_concrete_spandrels_hang_on_the_piers_of_a_joined_wall():
    result = run(house(south=in_pieces("Concrete")))
    assert live(result, "Pier 1 2.8", 0) == pytest.approx(WHOLE_SPAN, rel=0.03)
    assert not asked_about(result, "Nothing is beneath it")


def test_windows_that_reach_up_to_lintels_under_the_floor_leave_piers():
    def draw(b, number, z):
        openings = [(at, width, sill, 2.1) for at, width, sill, _ in WINDOWS]
        b.wall(f"South {number}", (0, 0.19), (9, 0.19), 0.38, z, 2.8, openings)
        for at, width, _, _ in WINDOWS:
            b.beam(f"Lintel {at}", (at - 0.25, 0.19), (at + width + 0.25, 0.19), 0.38, 0.5, z + 2.8)

    piers = element(run(house(south=draw, storeys=1)), "South 1").members
    assert [pier.width for pier in piers] == pytest.approx([end - start for start, end in PIERS], abs=0.01)
