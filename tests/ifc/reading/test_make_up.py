"""One sandwich pier, brick 250, wool 150 and brick 120, as exporters give it."""

import pytest

from ifc_masonry.model.questions import Topic
from ifc_masonry.model.status import Status
from ifc_masonry.pipeline.recheck import Checker
from ifc_masonry.progress import finish
from tests.buildings import BRICK, SETTINGS, run, settings

SANDWICH = (("Brick", 0.25, 0.0), ("Mineral wool", 0.15, 0.25), ("Brick", 0.12, 0.4))
LEAF = "Masonry_Member.LeafThickness"


def solids(model, layers=SANDWICH):
    return [model.box(1.2, width, at=(0, offset, 0)) for _, width, offset in layers]


def pier(model, *items, force="500 kN", **attributes):
    """R = 1.5 MPa, so 1.2 m by 250 mm takes under 450 kN, and by 520 mm under 936 kN."""
    wall = model.product("IfcWall", *items, **attributes)
    model.pset([wall], "Masonry_Member", Support="pinned")
    if force:
        model.pset([wall], "Masonry_Loads", AxialForce=force)
    return wall


def layer_set(model, *layers):
    made = [
        model.new("IfcMaterialLayer", name and model.new("IfcMaterial", name), width, *ventilated)
        for name, width, *ventilated in layers
    ]
    return model.new("IfcMaterialLayerSet", made)


def sandwich(model):
    return layer_set(model, *(layer[:2] for layer in SANDWICH))


def constituents(model, owner, fractions=(None, None, None), names=("A", "B", "C")):
    """The set lists the two bricks first."""
    made = [
        model.new("IfcMaterialConstituent", name, None, model.new("IfcMaterial", layer[0]), fraction)
        for name, layer, fraction in zip(names, SANDWICH, fractions, strict=True)
    ]
    model.made_of(owner, model.new("IfcMaterialConstituentSet", None, None, [made[0], made[2], made[1]]))


def add_aspects(model, shape, items):
    for name, item in zip("ABC", items, strict=True):
        model.new("IfcShapeAspect", [model.representation([item])], name, None, True, shape)


def add_parts(model, wall, ifc_class="IfcBuildingElementPart", shaped=True):
    for (name, *_), item in zip(SANDWICH, solids(model), strict=True):
        part = model.product(ifc_class, *[item] * shaped)
        model.made_of(part, name)
        model.aggregate(wall, part)


def outcome(model, **changes):
    """The first wall's status and leaf in mm, and the settings that answer its questions on its make-up."""
    result = run(model, **changes)
    wall = result.elements[0]
    asked = [one.question.setting for one in result.questions if one.question.topic is Topic.MAKE_UP]
    return wall.status, round(wall.members[0].thickness * 1000), asked


def answer(**values):
    return {"elements": [{"name": "Thing", **values}]}


@pytest.mark.parametrize("own_body", [False, True])
@pytest.mark.parametrize("one_layer", [False, True])
def test_parts_say_more_than_the_walls_one_material(model, own_body, one_layer):
    wall = pier(model, *[model.box(1.2, 0.52)] * own_body)
    model.made_of(wall, layer_set(model, ("Brick", 0.52)) if one_layer else "Brick")
    add_parts(model, wall)
    assert outcome(model) == (Status.FAIL, 250, [])


@pytest.mark.parametrize("ifc_class", ["IfcWall", "IfcCovering"])
def test_parts_of_other_classes_within_the_body_are_layers_too(model, ifc_class):
    wall = pier(model, model.box(1.2, 0.52))
    model.made_of(wall, "Brick")
    add_parts(model, wall, ifc_class)
    assert outcome(model) == (Status.FAIL, 250, [])


def test_parts_with_no_shape_are_a_list_of_materials(model):
    wall = pier(model, model.box(1.2, 0.52))
    model.made_of(wall, "Brick")
    add_parts(model, wall, shaped=False)
    assert outcome(model) == (Status.INCOMPLETE, 520, [LEAF])


def test_layers_in_another_order_than_the_solids_are_a_question(model):
    layers = layer_set(model, ("Brick", 0.25), ("Brick", 0.12), ("Mineral wool", 0.15))
    model.made_of(pier(model, *solids(model)), layers)
    assert outcome(model) == (Status.INCOMPLETE, 370, [LEAF])


def test_a_columns_parts_are_compared_with_its_material(model):
    column = model.product("IfcColumn")
    model.made_of(column, "Brick")
    add_parts(model, column)
    assert "Masonry_Material.Family" in outcome(model)[2]


def test_a_lintel_among_the_parts_is_no_layer(model):
    wall = pier(model)
    model.made_of(wall, "Brick")
    blocks = model.product("IfcBuildingElementPart", model.box(1.2, 0.52, 2.8))
    lintel = model.product("IfcBuildingElementPart", model.box(1.2, 0.52, 0.2, at=(0, 0, 2.8)))
    model.made_of(blocks, "Brick")
    model.made_of(lintel, "Concrete")
    model.aggregate(wall, blocks, lintel)
    assert outcome(model) == (Status.PASS, 520, [])


@pytest.mark.parametrize("mapped", [False, True])
def test_shape_aspects_place_the_constituents(model, mapped):
    items = solids(model)
    source = model.source(*items)
    wall = pier(model, *([model.mapped(source, at=(0, 2, 0))] if mapped else items), x=(1, 1, 0))
    constituents(model, wall)
    add_aspects(model, source if mapped else wall.Representation, items)
    assert outcome(model) == (Status.FAIL, 250, [])


def test_solids_place_constituents_by_their_fractions(model):
    constituents(model, pier(model, *solids(model)), (250 / 520, 150 / 520, 120 / 520))
    assert outcome(model) == (Status.FAIL, 250, [])


def test_constituents_in_no_order_are_not_one_leaf_for_being_listed_together(model):
    constituents(
        model, pier(model, model.box(1.2, 0.52), force="100 kN"), names=("250 mm", "150 mm", "120 mm")
    )
    assert outcome(model) == (Status.INCOMPLETE, 370, [LEAF])
    assert outcome(model, **answer(leaf_thickness="250 mm")) == (Status.PASS, 250, [])


def test_fractions_by_weight_are_not_thicknesses(model):
    constituents(model, pier(model, model.box(1.2, 0.52)), (0.653, 0.033, 0.314))
    assert outcome(model) == (Status.INCOMPLETE, 520, [LEAF])
    assert outcome(model, **answer(leaf_thickness="250 mm")) == (Status.FAIL, 250, [])


def test_one_layer_is_compared_with_the_solid(model):
    model.made_of(pier(model, model.box(1.2, 0.52)), layer_set(model, ("Brick", 0.25)))
    assert outcome(model) == (Status.INCOMPLETE, 520, [LEAF])
    (question,) = run(model).questions
    assert [reading.answer for reading in question.question.readings] == ["250 mm", "520 mm"]
    assert outcome(model, **answer(leaf_thickness="250 mm")) == (Status.FAIL, 250, [])
    assert outcome(model, **answer(leaf_thickness="520 mm")) == (Status.PASS, 520, [])
    assert outcome(model, **answer(leaf_thickness="640 mm")) == (Status.INCOMPLETE, 520, [])


def test_a_wall_that_fails_at_its_thickest_fails(model):
    model.made_of(pier(model, model.box(1.2, 0.52), force="1000 kN"), layer_set(model, ("Brick", 0.25)))
    assert outcome(model)[0] is Status.FAIL


@pytest.mark.parametrize(("side", "faces"), [("positive", (0, 0.25)), ("negative", (0.27, 0.52))])
def test_a_stated_leaf_lies_opposite_the_facing(model, side, faces):
    model.made_of(pier(model, model.box(1.2, 0.52)), "Brick")
    result = run(model, **answer(leaf_thickness="250 mm", facing_side=side))
    across = [y for _, y in result.elements[0].members[0].plan]
    assert (min(across), max(across)) == pytest.approx(faces)


def test_layers_that_do_not_add_up_are_a_question(model):
    model.made_of(pier(model, model.box(1.2, 0.6)), sandwich(model))
    assert outcome(model)[::2] == (Status.INCOMPLETE, [LEAF])
    assert outcome(model, **answer(leaf_thickness="250 mm")) == (Status.FAIL, 250, [])


@pytest.mark.parametrize(
    "layers",
    [
        None,
        [("Brick", 0.52)],
        [("Brick", 0.25)],
        [("Brick", 0.25), ("Brick", 0.12)],
        [("Brick", 0.25), ("Stone", 0.12)],
    ],
)
def test_a_cavity_between_solids_is_not_masonry(model, layers):
    wall = pier(model, *solids(model, SANDWICH[::2]), x=(3, 4, 0))
    model.made_of(wall, layer_set(model, *layers) if layers else "Brick")
    assert outcome(model) == (Status.FAIL, 250, [])


def test_a_cavity_within_one_solid_is_not_masonry(model):
    wall = pier(model, model.box(1.2, 0.52))
    model.opening(wall, model.box(2, 0.15, 4, at=(-0.4, 0.25, -0.5)))
    model.made_of(wall, "Brick")
    assert outcome(model) == (Status.FAIL, 250, [])


def test_solids_side_by_side_may_not_all_be_the_one_material(model):
    model.made_of(pier(model, *solids(model)), "Brick")
    assert outcome(model) == (Status.INCOMPLETE, 520, [LEAF])
    assert outcome(model, **answer(leaf_thickness="250 mm")) == (Status.FAIL, 250, [])
    assert outcome(model, **answer(leaf_thickness="520 mm")) == (Status.PASS, 520, [])


def test_coats_drawn_as_solids_are_taken_off(model):
    coated = ("", 0.02, 0.0), ("", 0.51, 0.02), ("", 0.02, 0.53)
    model.made_of(pier(model, *solids(model, coated)), "Brick")
    assert outcome(model) == (Status.PASS, 510, [])


def test_the_types_layers_say_more_than_the_occurrences_material(model):
    wall = pier(model, model.box(1.2, 0.52))
    model.made_of(wall, "Brick")
    model.made_of(model.wall_type(wall), sandwich(model))
    assert outcome(model) == (Status.FAIL, 250, [])


def test_the_types_layers_are_compared_with_the_occurrences(model):
    wall = pier(model, model.box(1.2, 0.52))
    model.made_of(wall, layer_set(model, ("Brick", 0.52)))
    model.made_of(model.wall_type(wall), sandwich(model))
    assert outcome(model) == (Status.INCOMPLETE, 520, [LEAF])


@pytest.mark.parametrize(
    ("own", "of_type", "status", "asked"),
    [
        ("Brick", "Aerated concrete", Status.INCOMPLETE, ["Masonry_Material.UnitKind"]),
        ("Timber", "Brick", Status.INCOMPLETE, ["Masonry_Material.Family"]),
        ("Brick", "Red brick", Status.PASS, []),
        ("Brick", "Default", Status.PASS, []),
    ],
)
def test_the_types_material_is_compared_with_the_occurrences(model, own, of_type, status, asked):
    wall = pier(model, model.box(1.2, 0.52))
    model.made_of(wall, own)
    model.made_of(model.wall_type(wall), of_type)
    assert outcome(model) == (status, 520, asked)
    brick = {key: value for key, value in SETTINGS["materials"][0].items() if key != "match"}
    assert outcome(model, **answer(family="masonry", **brick)) == (Status.PASS, 520, [])


@pytest.mark.parametrize("gap", [(None, 0.1, "UNKNOWN"), (None, 0.1, True), ("Layer 2", 0.1, True)])
def test_an_air_gap_weighs_nothing(model, gap):
    layers = layer_set(model, ("Brick", 0.25, "UNKNOWN"), gap, ("Brick", 0.12, "UNKNOWN"))
    model.made_of(pier(model, model.box(1.2, 0.47), force=None), layers)
    (member,) = run(model).elements[0].members
    assert member.loads.permanent / 1e3 == pytest.approx(1.2 * 3 * 0.37 * BRICK)


def test_masonry_that_is_flagged_as_an_air_gap_is_a_question(model):
    model.made_of(pier(model, model.box(1.2, 0.64)), layer_set(model, ("Brick", 0.52, True), ("Stone", 0.12)))
    assert outcome(model)[::2] == (Status.INCOMPLETE, ["Masonry_Material.UnitKind"])


def test_insulation_drawn_inside_a_wall_is_a_question(model):
    model.made_of(pier(model, model.box(1.2, 0.52)), "Brick")
    model.made_of(model.wall(solids(model)[1]), "Mineral wool")
    assert outcome(model) == (Status.INCOMPLETE, 520, [LEAF])
    assert outcome(model, **answer(leaf_thickness="250 mm")) == (Status.FAIL, 250, [])


def test_a_copy_of_a_wall_is_a_question(model):
    for name in ("One", "Other"):
        model.made_of(pier(model, model.box(1.2, 0.52), name=name), "Brick")
    assert outcome(model) == (Status.INCOMPLETE, 520, ["Masonry_Member.Skip"])
    result = run(model, elements=[{"name": "One", "skip": True}])
    assert [wall.status for wall in result.elements] == [Status.SKIPPED, Status.PASS]


def test_a_recheck_notices_the_answer(model):
    wall, checker = pier(model, model.box(1.2, 0.52)), Checker()
    model.made_of(wall, layer_set(model, ("Brick", 0.25)))
    assert finish(checker.run(model.file, settings())).elements[0].status is Status.INCOMPLETE
    model.pset([wall], "Masonry_Member", LeafThickness="250 mm")
    assert finish(checker.run(model.file, settings())).elements[0].status is Status.FAIL


@pytest.mark.parametrize(
    ("name", "thickness", "skipped"),
    [
        ("Brick cladding", 0.05, True),
        ("Brick cladding", 0.12, False),
        ("Plaster on brick", 0.09, False),
        ("Frame for concrete tiles", 0.14, True),
    ],
)
@pytest.mark.parametrize("layered", [False, True])
def test_a_finish_named_after_masonry_is_skipped_only_if_thin(model, name, thickness, skipped, layered):
    wall = pier(model, model.box(4, thickness), force="1 kN")
    model.made_of(wall, layer_set(model, (name, thickness)) if layered else name)
    assert (outcome(model)[0] is Status.SKIPPED) == skipped
