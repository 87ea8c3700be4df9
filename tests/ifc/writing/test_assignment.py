import ifcopenshell
import ifcopenshell.api.pset
import ifcopenshell.validate
import pytest
from ifcopenshell.util.element import get_psets

from ifc_masonry.errors import InputError
from ifc_masonry.ifc import assign_properties, write_templates
from ifc_masonry.inputs import catalogue

GRADE = "Masonry_Material.UnitGrade"


def sets(owner):
    found = get_psets(owner, should_inherit=False)
    return {name: {key: value for key, value in held.items() if key != "id"} for name, held in found.items()}


def test_quantities_are_measures_where_the_project_has_a_unit_and_text_elsewhere(any_model):
    wall = any_model.wall()
    values = {"Masonry_Member.Height": "280 см", "Masonry_Loads_Wind.AxialForce": "450 kN", GRADE: "м150"}
    assign_properties(any_model.file, [wall], values)
    assert sets(wall) == {
        "Masonry_Member": {"Height": 2.8 * any_model.scale},
        "Masonry_Loads_Wind": {"AxialForce": "450 kN"},
        "Masonry_Material": {"UnitGrade": "M150"},
    }
    assert any_model.read(wall).properties["Masonry_Member"]["Height"].value == pytest.approx(2.8)
    assign_properties(any_model.file, [wall], {"Masonry_Member.Height": "2.8 m"}, as_text=True)
    assert catalogue.by_key()["height"].read(sets(wall)["Masonry_Member"]["Height"]) == pytest.approx(2.8)


def test_types_and_materials_take_them_and_removal_leaves_no_trace(any_model):
    wall = any_model.wall()
    owners = [wall, any_model.wall_type(wall), any_model.made_of(wall, "Brick")]
    before = any_model.file.to_string()
    for grade in ("M100", "M150"):
        assign_properties(any_model.file, owners[1:], {GRADE: grade})
    read = any_model.read(wall)
    for holder in (read, read.materials[0]):
        assert holder.properties["Masonry_Material"]["UnitGrade"].value == "M150"
    assign_properties(any_model.file, owners[:1], {GRADE: "M75"})
    assign_properties(any_model.file, owners, {GRADE: None})
    assert any_model.file.to_string() == before


def test_a_shared_set_or_property_stays_as_it_was_for_the_others(model):
    one, other, third = model.wall(), model.wall(), model.wall()
    shared = model.pset([one, other], "Masonry_Material", UnitGrade="M100", MortarGrade="M50")
    model.pset([third], "Masonry_Material", *shared.HasProperties)
    assign_properties(model.file, [one, third], {GRADE: "M200"})
    grades = [sets(wall)["Masonry_Material"] for wall in (one, other, third)]
    assert grades == [{"UnitGrade": grade, "MortarGrade": "M50"} for grade in ("M200", "M100", "M200")]


def test_assigning_settles_two_sets_of_one_name(model):
    wall = model.wall()
    model.pset([wall], "Masonry_Material", UnitGrade="M100", MortarGrade="M50")
    model.pset([wall], "masonry_material", unit_grade="M75")
    assign_properties(model.file, [wall], {GRADE: "M200"})
    assert sets(wall) == {"Masonry_Material": {"UnitGrade": "M200", "MortarGrade": "M50"}}


@pytest.mark.parametrize("bad", [{"Masonry_Member.Hieght": "3 m"}, {"Masonry_Member.Height": "3 kN"}])
def test_a_bad_value_changes_nothing(model, bad):
    wall = model.wall()
    with pytest.raises(InputError):
        assign_properties(model.file, [wall], {GRADE: "M100", **bad})
    assert sets(wall) == {}


def test_templates_are_valid_repeatable_and_type_the_values(model, tmp_path):
    for name in ("a.ifc", "b.ifc"):
        write_templates(tmp_path / name)
    assert (tmp_path / "a.ifc").read_bytes() == (tmp_path / "b.ifc").read_bytes()
    file, log = ifcopenshell.open(tmp_path / "a.ifc"), ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log)
    assert log.statements == []
    templates = {template.Name: template for template in file.by_type("IfcPropertySetTemplate")}
    assert set(templates) == set(catalogue.sets())
    wall = model.wall()
    pset = ifcopenshell.api.pset.add_pset(model.file, wall, "Masonry_Member")
    typed = {"Height": 2.8, "Role": ["partition"]}
    ifcopenshell.api.pset.edit_pset(
        model.file, pset, properties=typed, pset_template=templates["Masonry_Member"]
    )
    read = model.read(wall).properties["Masonry_Member"]
    assert (read["Height"].dimension, read["Role"].value) == (
        catalogue.by_key()["height"].dimension,
        "partition",
    )
