from xml.etree.ElementTree import fromstring

import ifcopenshell
import ifcopenshell.api
import pytest
from ifctester import ids

from ifc_masonry.inputs.catalogue import properties as catalogue
from ifc_masonry.reports.ids import render
from ifc_masonry.text.translation import translator

VALUES, GRADES = "Masonry_Material holds valid values", "Masonry_Material.UnitKind comes with its grades"
BRICK = {"UnitKind": "clay_brick", "UnitGrade": "M100", "MortarGrade": "М 50", "Density": "1800 kg/m3"}


@pytest.fixture(scope="module")
def requirements(tmp_path_factory):
    path = tmp_path_factory.mktemp("ids") / "inputs.ids"
    path.write_bytes(render(translator("en")))
    return ids.open(str(path), validate=True)


def failed(requirements, properties, *, on_material=False, with_material=True):
    file = ifcopenshell.file(schema="IFC4")
    run = ifcopenshell.api.run
    run("root.create_entity", file, ifc_class="IfcProject")
    run("unit.assign_unit", file)
    wall = run("root.create_entity", file, ifc_class="IfcWallStandardCase")
    material = run("material.add_material", file, name="Brick")
    if with_material:
        run("material.assign_material", file, products=[wall], material=material)
    found = run("pset.add_pset", file, product=material if on_material else wall, name="Masonry_Material")
    run("pset.edit_pset", file, pset=found, properties=properties)
    requirements.validate(file)
    return [one.name for one in requirements.specifications if not one.status]


@pytest.mark.parametrize("on_material", [False, True])
@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, []),
        ({"UnitKind": "brick"}, [VALUES]),
        ({"MortarGrade": "B25"}, [VALUES, GRADES]),
        ({"UnitGrade": None}, [GRADES]),
        ({"Density": "1800"}, ["Masonry_Material.Density has a unit if it is text"]),
    ],
)
def test_ifctester_finds_wrong_and_missing_values(requirements, change, expected, on_material):
    properties = {name: value for name, value in (BRICK | change).items() if value}
    assert failed(requirements, properties, on_material=on_material) == expected


def test_ifctester_finds_a_wall_without_a_material(requirements):
    assert failed(requirements, BRICK, with_material=False) == ["Walls and columns have a material"]


def test_every_property_is_listed_with_a_data_type():
    facets = fromstring(render(translator("en"))).findall(".//{*}requirements/{*}property")
    assert all(facet.get("dataType") for facet in facets)
    listed = {".".join(node.text for node in facet.iterfind(".//{*}simpleValue")) for facet in facets}
    assert listed == {prop.path for prop in catalogue()}


@pytest.mark.parametrize(
    ("on_part", "expected"), [(True, []), (False, ["The parts of walls have a material"])]
)
def test_a_wall_may_have_its_materials_on_its_parts_and_its_quantities_as_measures(
    requirements, on_part, expected
):
    file, run = ifcopenshell.file(schema="IFC4"), ifcopenshell.api.run
    run("root.create_entity", file, ifc_class="IfcProject")
    run("unit.assign_unit", file)
    wall = run("root.create_entity", file, ifc_class="IfcWall")
    part = run("root.create_entity", file, ifc_class="IfcBuildingElementPart")
    run("aggregate.assign_object", file, products=[part], relating_object=wall)
    if on_part:
        run("material.assign_material", file, products=[part], material=run("material.add_material", file))
    found = run("pset.add_pset", file, product=wall, name="Masonry_Loads")
    run("pset.edit_pset", file, pset=found, properties={"AxialForce": file.createIfcForceMeasure(5e5)})
    requirements.validate(file)
    assert [one.name for one in requirements.specifications if not one.status] == expected
