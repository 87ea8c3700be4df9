"""Every element is checked, weighed, or left out with its reason."""

import json

import pytest
from pytest import approx

from ifc_masonry.cli.model_summary import Summary
from ifc_masonry.model import left_out
from ifc_masonry.model.questions import Topic
from ifc_masonry.model.status import Status
from ifc_masonry.reports.json import render
from ifc_masonry.reports.note.content import basis
from ifc_masonry.reports.note.content.writer import Writer
from ifc_masonry.text.translation import translator
from sample_models.builder import rectangle
from tests.buildings import ROOF, WALL, element, kilonewtons, member, run, two_walls

PROXY = "IfcBuildingElementProxy"


def omitted(model):
    return {one.ifc_class: one.why for one in model.building().omissions}


def test_furniture_services_and_fixings_are_left_out_by_class(model):
    expected = {
        "IfcFurniture": left_out.CONTENTS,
        "IfcPipeSegment": left_out.CONTENTS,
        "IfcChiller": left_out.PLANT,
        "IfcRailing": left_out.JOINERY,
        "IfcMechanicalFastener": left_out.FIXINGS,
        "IfcGeographicElement": left_out.OTHER_CLASS,
    }
    for ifc_class in expected:
        model.product(ifc_class, model.box())
    model.opening(model.wall(), model.box(1, 1, 1))
    assert [one.kind for one in model.building().elements] == ["wall"]
    assert omitted(model) == expected


def test_parts_count_once(any_model):
    model = any_model
    wall, assembly = model.wall(), model.product("IfcElementAssembly", model.box(at=(0, 5, 0)))
    inside = model.product("IfcBuildingElementPart", model.box(2))
    outside = model.product("IfcCovering", model.box(4, 0.02, 3, at=(0, 0.4, 0)), name="Plaster")
    model.aggregate(wall, inside, outside)
    model.aggregate(assembly, model.product("IfcPlate", model.box(at=(0, 5, 0)), name="Gusset"))
    model.aggregate(model.product("IfcCurtainWall"), model.product("IfcPlate", model.box()))
    assert [one.name for one in model.building().elements[1:]] == ["Plaster", "Gusset"]
    assert omitted(model) == {
        "IfcElementAssembly": left_out.REPEAT,
        "IfcBuildingElementPart": left_out.REPEAT,
        "IfcPlate": left_out.JOINERY,
    }


@pytest.mark.parametrize(
    ("ifc_class", "size", "kind"),
    [
        (PROXY, (4, 0.25, 3), "wall"),
        (PROXY, (0.5, 0.5, 3), "column"),
        ("IfcBuildingElementPart", (4, 0.12, 3), "wall"),
        ("IfcCovering", (4, 0.12, 3), "wall"),
        ("IfcRailing", (4, 0.25, 1), "wall"),
        ("IfcMember", (0.38, 0.38, 3), "column"),
        ("IfcSlab", (4, 0.38, 3), "wall"),
        ("IfcCovering", (4, 0.02, 3), "attachment"),
        (PROXY, (1.5, 0.3, 0.07), "attachment"),
        ("IfcBeam", (2, 0.38, 0.3), "beam"),
        ("IfcChimney", (0.5, 0.5, 3), "beam"),
    ],
)
def test_masonry_in_another_class_goes_by_its_shape(model, ifc_class, size, kind):
    product = model.product(ifc_class, model.box(*size))
    model.made_of(product, "Brick")
    assert model.read(product).kind == kind


@pytest.mark.parametrize(("material", "status"), [("Brick", Status.FAIL), (None, Status.INCOMPLETE)])
def test_forces_on_a_proxy_are_never_dropped(material, status):
    b, forces = two_walls(), {"Masonry_Loads": {"AxialForce": "900 kN"}}
    b.column("Other", (0, 10), (1.2, 0.25), 0, 3.0, material, forces, PROXY)  # 0.3 m² at 1.5 MPa is 450 kN
    assert element(run(b), "Other").status is status


def test_loose_blocks_that_are_laid_on_each_other_make_the_run_incomplete():
    b = two_walls()
    for name, x, level in (("Lower", 0, 0), ("Upper", 0.3, 0.26), ("Step", 5, 0)):
        b.column(name, (x, 10), (0.6, 0.3), level, 0.25, "Brick", ifc_class="IfcBuildingElementPart")
    found = {one.name: one.status for one in run(b).elements[2:]}
    assert found == {"Lower": Status.INCOMPLETE, "Upper": Status.INCOMPLETE}


@pytest.mark.parametrize(
    ("set_name", "name", "value", "gone"),
    [
        ("Pset_WallCommon", "Status", "DEMOLISH", True),
        ("EPset_Status", "Status", "TEMPORARY", True),
        ("Phasing", "Phase Demolished", "New Construction", True),
        ("Стадии", "Стадия сноса", "Новая конструкция", True),
        ("AC_Pset_RenovationAndPhasing", "Renovation Status", "To Be Demolished", True),
        ("AC_Pset_Umbau", "Umbau-Status", "Abbruch", True),
        ("Свойства", "Статус", "Демонтируемый", True),
        ("Свойства", "Статус реконструкции", "Подлежащий сносу", True),
        ("Свойства", "Демонтаж", True, True),
        ("Pset_WallCommon", "Status", "EXISTING", False),
        ("Phasing", "Phase Demolished", "None", False),
        ("Стадии", "Стадия сноса", "Нет", False),
        ("Phasing", "Phase Created", "Demolition", False),
        ("Свойства", "Статус", "Не демонтируется", False),
        ("Свойства", "Демонтаж", False, False),
    ],
)
def test_the_ways_to_say_demolished(model, measure, set_name, name, value, gone):
    wall = model.wall()
    model.pset([wall], set_name, **{name: value})
    read = model.read(wall)
    assert (not read.solids, measure.problems(read).startswith("skipped: It is demolished")) == (gone, gone)


def test_a_status_passes_from_a_type_and_to_the_parts(model):
    typed, kept, roof, pitch = (
        model.wall(),
        model.wall(),
        model.product("IfcRoof"),
        model.product("IfcSlab", model.box()),
    )
    status = model.new("IfcPropertyEnumeratedValue", "Status", None, [model.new("IfcLabel", "DEMOLISH")])
    model.pset([model.wall_type(typed, kept)], "Pset_WallCommon", status)
    model.pset([kept], "Pset_WallCommon", Status="NEW")
    model.pset([roof], "Pset_RoofCommon", Status="DEMOLISH")
    model.aggregate(roof, pitch)
    assert [bool(one.solids) for one in model.building().elements] == [False, True]
    assert omitted(model) == {"IfcSlab": left_out.ABSENT}


def test_a_demolished_window_is_no_opening_in_the_wall_that_replaces_it():
    b, gone = two_walls(), {"Pset_WindowCommon": {"Status": "DEMOLISH"}}
    b.column("Old window", (4, 0.19), (1.5, 0.1), 0.9, 1.4, None, gone, "IfcWindow")
    result = run(b)
    assert (element(result, "South 1").status, result.questions) == (Status.PASS, ())


def test_a_demolished_wall_takes_no_floor_off_the_others():
    b = two_walls()
    b.wall("Spine", (0, 3), (8, 3), 0.38, 0, 2.8, sets={"Pset_WallCommon": {"Status": "DEMOLISH"}})
    result = run(b)
    assert element(result, "Spine").status is Status.SKIPPED
    assert kilonewtons(member(result, "South 1"))[0] == approx(24 * ROOF + 8 * WALL)


@pytest.mark.parametrize(("ifc_class", "status"), [("IfcRoof", Status.PASS), ("IfcSlab", Status.INCOMPLETE)])
def test_an_empty_container_is_no_missing_roof_but_a_slab_with_no_shape_is_a_question(ifc_class, status):
    b = two_walls()
    b.column("Empty", (0, 0), (1.0, 1.0), 3.0, 1.0, None, ifc_class=ifc_class).Representation = None
    result = run(b)
    assert element(result, "South 1").status is status
    assert [one.question.topic for one in result.questions] == [Topic.WEIGHT] * (status is not Status.PASS)
    assert [one.name for group in result.left_out for one in group.elements] == ["Empty"]


def test_the_outputs_count_furniture_and_name_what_could_matter():
    b, t = two_walls(), translator("en")
    for name, ifc_class in (("Desk", "IfcFurniture"), ("Sofa", "IfcFurniture"), ("Chiller 1", "IfcChiller")):
        b.column(name, (0, 0), rectangle(1, 1, 2, 2), 3.0, 1.0, None, ifc_class=ifc_class)
    result = run(b)
    groups = json.loads(render(result, t))["left_out"]
    assert [(one["classes"], [e["name"] for e in one["elements"]]) for one in groups] == [
        ({"IfcChiller": 1}, ["Chiller 1"]),
        ({"IfcFurniture": 2}, []),
    ]
    brief, full = (str(list(Summary(t, rows).model("", result))) for rows in (10, None))
    assert "1 IfcChiller (Chiller 1)" in brief
    assert ("2 IfcFurniture" in brief, "2 IfcFurniture" in full) == (False, True)


def test_the_note_names_what_is_left_out():
    b = two_walls()
    b.column("Chiller 1", (0, 0), rectangle(1, 1, 2, 2), 3.0, 1.0, None, ifc_class="IfcChiller")
    blocks = basis.chapter(Writer(run(b), translator("en")))
    assert "1 IfcChiller (Chiller 1)" in str(list(blocks))
