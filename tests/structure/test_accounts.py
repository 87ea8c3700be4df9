"""Walls that are less masonry than their solid or their one material suggests."""

import pytest

from ifc_masonry import Status
from ifc_masonry.model.questions import Topic
from sample_models.builder import Builder, rectangle
from tests.buildings import SETTINGS, box, element, run

PROXY = "IfcBuildingElementProxy"


def topics(result):
    return [one.question.topic for one in result.questions if one.undecided]


def test_leaves_far_apart_in_one_solid_do_not_share_a_stated_force():
    b = Builder()
    sets = {"Masonry_Loads": {"AxialForce": "500 kN"}, "Masonry_Member": {"Support": "pinned"}}
    wall = b.wall("Pier", (0, 0), (1.2, 0), 0.9, 0, 2.8, sets=sets)
    b.recess(wall, rectangle(-1, -0.2, 2, 0.2), -1, 5)
    found = element(run(b), "Pier")
    # One leaf of 1200 by 250 mm carries less than 1.5 MPa * 0.3 m2 = 450 kN.
    assert (found.status, [round(one.thickness, 3) for one in found.members]) == (Status.FAIL, [0.25])


@pytest.mark.parametrize(
    ("name", "asked"),
    [
        ("Кирпич 250 + утеплитель 150 + кирпич 120", True),
        ("Brick with insulation", True),
        ("Brick cavity wall", True),
        ("Кирпич под утеплитель", False),
        ("Кирпич теплоизоляционный", False),
        ("Brick with plaster", False),
    ],
)
def test_one_material_that_is_named_as_layers_is_a_question(name, asked):
    b = box(thickness=0.52)
    next(one for one in b.file.by_type("IfcMaterial") if one.Name == "Brick").Name = name
    materials = [{**SETTINGS["materials"][0], "match": name}]
    assert topics(run(b, materials=materials)) == [Topic.MAKE_UP] * asked
    assert not topics(run(b, materials=materials, elements=[{"name": "* 1", "leaf_thickness": "380 mm"}]))


@pytest.mark.parametrize(
    ("ifc_class", "name", "y", "asked"),
    [
        ("IfcCurtainWall", "Shop front", 0.1, True),
        (PROXY, "Окно ОК-1", 0.1, True),
        ("IfcCurtainWall", "Rainscreen", -0.1, False),
        (PROXY, "Mirror", 0.1, False),
    ],
)
def test_glazing_of_another_class_in_a_solid_wall_is_a_question(ifc_class, name, y, asked):
    b = box()
    b.column(name, (0, 0), rectangle(1, y, 4, y + 0.04), 0.5, 2.0, "Glass", ifc_class=ifc_class)
    assert topics(run(b)) == [Topic.OPENING] * asked
    cut = run(b, elements=[{"name": "South 1", "uncut_openings": "through"}])
    assert (len(element(cut, "South 1").members), topics(cut)) == (1 + asked, [])
