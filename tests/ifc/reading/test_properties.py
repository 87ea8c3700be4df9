import pytest
from pytest import approx

from ifc_masonry.units import dimensions


def values(owner):
    return {
        f"{s}.{name}": stated.value for s, held in owner.properties.items() for name, stated in held.items()
    }


def stated(model, value, unit=None):
    wall = model.wall()
    model.pset([wall], "Masonry_Loads", model.property("It", value, unit))
    found = model.read(wall).properties["Masonry_Loads"]["It"]
    return found.value, found.dimension


def test_the_occurrence_wins_over_its_type_property_by_property(any_model):
    wall = any_model.wall()
    wall_type = any_model.wall_type(wall)
    any_model.pset([wall_type], "Masonry_Material", UnitGrade="M100", MortarGrade="M50")
    any_model.pset([wall_type], "Pset_WallCommon", LoadBearing=True)
    any_model.pset([wall], "masonry material", unitgrade="M150")
    read = any_model.read(wall)
    assert values(read) == {
        "masonry material.unitgrade": "M150",
        "masonry material.MortarGrade": "M50",
        "Pset_WallCommon.LoadBearing": True,
    }
    assert "Type A" in str(read.properties["masonry material"]["MortarGrade"].source)
    assert (read.type_name, read.problems) == ("Type A", ())


def test_only_sets_that_can_matter_are_kept(model):
    wall = model.wall()
    kept = [
        "Маsonry_Member",
        "CONCRETE_Material",
        "Pset_ConcreteElementGeneral",
        "Pset_ReinforcementBarPitchOfWall",
    ]
    for name in (*kept, "Masonry_Result", "Dimensions", "Pset_ManufacturerTypeInformation"):
        model.pset([wall], name, It="x")
    assert list(model.read(wall).properties) == kept


@pytest.mark.parametrize(
    ("name", "prop", "second", "conflict"),
    [
        ("Masonry_Material", "UnitGrade", "M150", True),
        ("Masonry_Material", "UnitGrade", "м100", False),
        ("Pset_WallCommon", "LoadBearing", "M150", True),
        ("Pset_WallCommon", "FireRating", "M150", False),
    ],
)
def test_two_sets_of_one_name(model, measure, name, prop, second, conflict):
    wall = model.wall()
    model.pset([wall], name, **{prop: "M100"})
    model.pset([wall], name, **{prop: second, "Extra": "x"})
    read = model.read(wall)
    assert f"{name}.Extra" in values(read)
    assert (f"incomplete: {name}.{prop} is given twice" in measure.problems(read)) == conflict


def test_each_kind_of_unit_is_converted_on_its_own(sketch):
    model = sketch(millimetres=True)
    kilonewton, metre = model.si("FORCEUNIT", "NEWTON", "KILO"), model.si("LENGTHUNIT", "METRE")
    model.declare(
        kilonewton,
        model.si("PRESSUREUNIT", "PASCAL", "MEGA"),
        model.si("AREAUNIT", "SQUARE_METRE", "CENTI"),
        model.derived("TORQUEUNIT", (kilonewton, 1), (metre, 1)),
        model.derived(
            "MASSDENSITYUNIT",
            (model.si("MASSUNIT", "GRAM"), 1),
            (model.si("LENGTHUNIT", "METRE", "CENTI"), -3),
        ),
    )
    for measure, value, dimension in [
        ("IfcPositiveLengthMeasure", 0.002, dimensions.LENGTH),
        ("IfcAreaMeasure", 2e-4, dimensions.AREA),
        ("IfcVolumeMeasure", 2, dimensions.VOLUME),
        ("IfcForceMeasure", 2e3, dimensions.FORCE),
        ("IfcPressureMeasure", 2e6, dimensions.PRESSURE),
        ("IfcTorqueMeasure", 2e3, dimensions.MOMENT),
        ("IfcMassDensityMeasure", 2e3, dimensions.DENSITY),
        ("IfcRatioMeasure", 2, dimensions.NUMBER),
        ("IfcReal", 2, None),
        ("IfcLinearForceMeasure", 2, None),  # undeclared beside kN, so its size is unknown
    ]:
        assert stated(model, (measure, 2.0)) == (approx(value), dimension)


def test_undeclared_units_are_si(sketch):
    assert stated(sketch(millimetres=True), ("IfcTorqueMeasure", 2.0)) == (2, dimensions.MOMENT)


def test_a_property_may_have_a_unit_of_its_own(model):
    size = model.new(
        "IfcMeasureWithUnit", model.new("IfcForceMeasure", 9.80665), model.si("FORCEUNIT", "NEWTON", "KILO")
    )
    exponents = model.new("IfcDimensionalExponents", 1, 1, -2, 0, 0, 0, 0)
    tonne = model.new("IfcConversionBasedUnit", exponents, "FORCEUNIT", "tf", size)
    for ifc_type in ("IfcForceMeasure", "IfcReal"):
        assert stated(model, (ifc_type, 2.0), tonne) == (approx(19613.3), dimensions.FORCE)


def test_a_model_in_feet(model, measure):
    size = model.new("IfcMeasureWithUnit", model.new("IfcLengthMeasure", 0.3048), model.units.Units[0])
    exponents = model.new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
    model.units.Units = [model.new("IfcConversionBasedUnit", exponents, "LENGTHUNIT", "foot", size)]
    wall = model.read(model.wall(model.box(10, 1, 10), at=(10, 0, 0)))
    assert measure.bounds(wall) == approx([3.048, 0, 0, 6.096, 0.3048, 3.048])


def test_choices_blanks_and_values_that_are_not_plain(model, measure):
    def chosen(name, *words):
        return model.new("IfcPropertyEnumeratedValue", name, None, [model.new("IfcLabel", w) for w in words])

    wall = model.wall()
    unset = model.new("IfcPropertySingleValue", "Height")
    properties = [chosen("Role", "partition"), chosen("Support", "cast", "free"), unset]
    model.pset([wall], "Masonry_Member", *properties, FreeLength=" ")
    read = model.read(wall)
    assert values(read) == {"Masonry_Member.Role": "partition"}
    assert measure.problems(read) == "incomplete: Masonry_Member.Support must hold one plain value."


def test_a_material_has_its_own_sets(model):
    wall = model.wall()
    brick = model.made_of(wall, "Brick")
    model.new("IfcMaterialProperties", "Masonry_Material", None, [model.property("UnitGrade", "M75")], brick)
    assert values(model.read(wall).materials[0]) == {"Masonry_Material.UnitGrade": "M75"}


def test_density_as_ifc2x3_gives_it(sketch):
    model = sketch("IFC2X3")
    wall = model.wall()
    model.new("IfcGeneralMaterialProperties", model.made_of(wall, "Brick"), MassDensity=1800.0)
    assert values(model.read(wall).materials[0]) == {"Pset_MaterialCommon.MassDensity": 1800}
