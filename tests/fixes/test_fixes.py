"""Each fix is applied to the model, which is then checked afresh."""

import re

import pytest

from ifc_masonry import Status
from ifc_masonry.ifc import assign_properties
from sample_models.builder import Builder
from tests.buildings import element, member, run, two_walls


def column(force, side=0.64, **sets):
    b = Builder()
    loads = {"Masonry_Loads": {"AxialForce": f"{force} kN"}, "Masonry_Member": {"Support": "pinned"}}
    b.column("Column", (0, 0), (side, side), 0, 2.5, sets=loads | sets)
    return b


def fixes(builder, name="Column", index=0, **settings):
    return {str(fix.message): fix for fix in member(run(builder, **settings), name, index).fixes}


def test_the_smallest_step_of_each_kind_is_offered():
    # 0.4096 m2 at phi = 1 needs R = 1.76 MPa. Table 6.1 has 1.8 for M100 on M100 and for M150 on M50.
    found = list(fixes(column(720)))
    assert found[:2] == ["mortar M100", "units M150"]
    assert found[2].startswith("mesh") and found[3] == "a section of 770×770 mm"


def test_grades_are_raised_together_only_when_neither_is_enough():
    # R = 3.4 MPa is beyond M300 on M50, M100 on any mortar, and twice the plain R with a mesh.
    (first, *_) = fixes(column(1390))
    assert first == "units M250; mortar M200"


@pytest.mark.parametrize("force", [720, 1000, 1390, 2200])
def test_a_model_with_the_properties_of_a_fix_passes_at_the_stated_utilisation(force):
    offered = [fix for fix in fixes(column(force)).values() if fix.properties]
    assert offered
    for fix in offered:
        b = column(force)
        assign_properties(b.file, b.file.by_type("IfcColumn"), fix.properties)
        found = element(run(b), "Column")
        assert (found.status, found.utilisation) == (Status.PASS, pytest.approx(fix.utilisation))


def test_a_wall_rebuilt_at_the_suggested_thickness_passes():
    def building(thickness):
        b = Builder()
        for y in (0, 7):
            b.wall(
                f"Wall {y}", (0, y), (8, y), thickness, 0, 4.5, sets={"Masonry_Member": {"Support": "pinned"}}
            )
        b.slab("Roof", [(0, -0.06), (8, -0.06), (8, 7.06), (0, 7.06)], 4.7, 0.2, "ROOF")
        return b

    thin = building(0.12)
    assert element(run(thin), "Wall 0").status == Status.FAIL
    (size,) = (
        int(found[1])
        for text in fixes(thin, "Wall 0")
        if (found := re.fullmatch(r"a thickness of (\d+) mm", text))
    )
    assert element(run(building(size / 1e3)), "Wall 0").status == Status.PASS


def test_a_narrow_pier_is_offered_more_width():
    b = two_walls(storeys=3, openings=[(1.0, 2.7, 0.9, 1.5), (4.34, 2.6, 0.9, 1.5)])
    assert any(text.startswith("a pier width") for text in fixes(b, "South 1", 1))


def test_an_existing_member_is_offered_a_jacket_and_no_new_bricks():
    def building():
        return column(720, Masonry_Existing={"Existing": True, "KmkJackets": True})

    (fix,) = fixes(building()).values()
    b = building()
    assign_properties(b.file, b.file.by_type("IfcColumn"), fix.properties)
    assert "jacket" in str(fix.message) and element(run(b), "Column").status == Status.PASS


def test_nothing_is_offered_where_nothing_would_do_or_nothing_fails():
    assert not fixes(column(90_000)) and not fixes(column(300))


def test_nothing_is_offered_while_a_load_is_missing():
    b = two_walls(storeys=4, openings=[(1.0, 2.7, 0.9, 1.5), (4.08, 2.9, 0.9, 1.5)])
    pier = member(run(b, floors=None), "South 1", 1)
    assert pier.status == Status.FAIL and not pier.fixes


def test_a_larger_column_on_one_of_its_own_size_says_so():
    b = column(720)
    b.column("Lower", (0, 0), (0.64, 0.64), -2.5, 2.5)
    assert "a section of 770×770 mm, also in what it stands on" in fixes(b)


def test_a_mesh_follows_the_courses_and_needs_a_joint_to_lie_in():
    def meshes(**material):
        found = fixes(column(760, Masonry_Material=material))
        return [fix.properties for text, fix in found.items() if text.startswith("mesh")]

    (mesh,) = meshes(UnitKind="ceramic_stone", VoidRatio="15 %")
    assert mesh["Masonry_Material.MeshSpacing"] in ("150 mm", "300 mm", "450 mm")
    assert not meshes(JointThickness="6 mm")


def test_a_round_column_is_offered_no_angles():
    b, sets = Builder(), {"Masonry_Loads": {"AxialForce": "250 kN"}, "Masonry_Member": {"Support": "pinned"}}
    b.column(
        "Column",
        (0, 0),
        0.51,
        0,
        2.5,
        sets=sets | {"Masonry_Existing": {"Existing": True, "KmkJackets": True}},
    )
    found = member(run(b), "Column")
    assert found.status == Status.FAIL and not found.fixes
