import pytest


def layers(element):
    return [
        (one.name, *(None if size is None else round(size, 6) for size in (one.thickness, one.offset)))
        for one in element.materials
    ]


def layer_set(model, **thicknesses):
    made = [
        model.new("IfcMaterialLayer", model.new("IfcMaterial", n), t * model.scale)
        for n, t in thicknesses.items()
    ]
    return model.new("IfcMaterialLayerSet", made)


def constituents(model, wall, **names):
    made = [
        model.new("IfcMaterialConstituent", n, None, model.new("IfcMaterial", m)) for m, n in names.items()
    ]
    model.made_of(wall, model.new("IfcMaterialConstituentSet", None, None, made))


@pytest.mark.parametrize(
    ("sense", "start", "offsets"),
    [("POSITIVE", 0.0, (0, 0.3)), ("NEGATIVE", 0.4, (0.1, 0)), ("NEGATIVE", 0.0, (-0.3, -0.4))],
)
def test_layers_lie_where_their_usage_puts_them(any_model, sense, start, offsets):
    wall, both = any_model.wall(), layer_set(any_model, Brick=0.3, Wool=0.1)
    any_model.made_of(
        wall, any_model.new("IfcMaterialLayerSetUsage", both, "AXIS2", sense, start * any_model.scale)
    )
    assert layers(any_model.read(wall)) == [("Brick", 0.3, offsets[0]), ("Wool", 0.1, offsets[1])]


def test_a_bare_layer_set_on_the_type_does_not_say_which_side_is_which(model):
    wall = model.wall()
    model.made_of(model.wall_type(wall), layer_set(model, Brick=0.3, Wool=0.1))
    assert layers(model.read(wall)) == [("Brick", 0.3, None), ("Wool", 0.1, None)]


def test_a_single_layer_fills_its_wall(model):
    wall = model.wall(model.box(at=(0, -0.2, 0)))
    model.made_of(wall, layer_set(model, Brick=0.4))
    assert [layer[:2] for layer in layers(model.read(wall))] == [("Brick", 0.4)]


def test_a_negative_layer_is_a_problem(model, measure):
    wall = model.wall()
    model.made_of(wall, layer_set(model, Brick=-0.4))
    assert "material cannot be read" in measure.problems(model.read(wall))


def test_renga_names_the_thickness_and_its_solids_give_the_side(model):
    wall = model.wall(model.box(y=0.12, at=(0, 0.25, 0)), model.box(y=0.25), x=(0, 1, 0), at=(3, 4, 0))
    constituents(model, wall, Facing="Слой 1: 120,00 мм", Film="Слой 2: 0.00 мм", Brick="Слой 3: 250.00 мм")
    assert layers(model.read(wall)) == [("Brick", 0.25, 0), ("Facing", 0.12, 0.25)]


def test_the_size_of_a_unit_is_not_a_thickness(model):
    wall = model.wall()
    constituents(model, wall, Brick="Кирпич 250х120х65 мм")
    assert layers(model.read(wall)) == [("Brick", None, None)]


def test_revit_gives_widths_as_quantities(sketch):
    model = sketch(millimetres=True)
    wall = model.wall()
    constituents(model, wall, Brick="A", Wool="B")
    widths = [
        model.new(
            "IfcPhysicalComplexQuantity",
            name,
            None,
            [model.new("IfcQuantityLength", "Width", LengthValue=width)],
            "Layer",
        )
        for name, width in (("B", 100.0), ("A", 300.0))
    ]
    quantities = model.root("IfcElementQuantity", Quantities=widths)
    model.root("IfcRelDefinesByProperties", RelatedObjects=[wall], RelatingPropertyDefinition=quantities)
    assert layers(model.read(wall)) == [("Brick", 0.3, None), ("Wool", 0.1, None)]


def test_lists_profiles_and_nothing(model):
    listed, profiled, bare = model.wall(), model.product("IfcColumn", model.box()), model.wall()
    a, b = model.new("IfcMaterial", "A"), model.new("IfcMaterial", "B", Category="concrete")
    model.made_of(listed, model.new("IfcMaterialList", [a, b]))
    profile = model.new("IfcMaterialProfile", Material=b, Profile=model.box().SweptArea)
    profiles = model.new("IfcMaterialProfileSet", MaterialProfiles=[profile])
    model.made_of(profiled, model.new("IfcMaterialProfileSetUsage", profiles))
    assert layers(model.read(listed)) == [("A", None, None), ("B", None, None)]
    assert [(one.name, one.category) for one in model.read(profiled).materials] == [("B", "concrete")]
    assert model.read(bare).materials == ()


def test_parts_side_by_side_become_layers(model):
    wall = model.product("IfcWall")
    for name, thickness, at in (
        ("Facing", 0.12, (0, 0.3, 0)),
        ("Block", 0.25, (0, 0, 0)),
        ("Block", 0.25, (0, 0, 3)),
    ):
        part = model.product("IfcBuildingElementPart", model.box(y=thickness, at=at))
        model.made_of(part, name)
        model.aggregate(wall, part)
    assert layers(model.read(wall)) == [("Block", 0.25, 0), ("Air", 0.05, 0.25), ("Facing", 0.12, 0.3)]
