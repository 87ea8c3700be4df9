import pytest
from pytest import approx

from ifc_masonry.ifc import ShapeCache


@pytest.fixture
def scene(model):
    storey = model.product("IfcBuildingStorey")
    body, hole = model.box(), model.box(1, 1, 1, at=(1, -0.3, 1))
    wall = model.wall(model.mapped(model.source(body)), on=storey)
    return storey, wall, body, model.opening(wall, hole), hole


def test_a_property_edit_keeps_the_same_solids(model, scene):
    cache, wall = ShapeCache(), scene[1]
    before = model.read(wall, cache)
    model.pset([wall], "Masonry_Material", UnitGrade="M150")
    after = model.read(wall, cache)
    assert after.solids is before.solids
    assert after.properties["Masonry_Material"]["UnitGrade"].value == "M150"


def move(product, to):
    product.ObjectPlacement.RelativePlacement.Location.Coordinates = to


EDITS = {
    "depth inside a mapped item": lambda m, storey, wall, body, opening, hole: setattr(body, "Depth", 2.5),
    "profile": lambda m, storey, wall, body, opening, hole: setattr(body.SweptArea, "XDim", 3.999),
    "wall moved": lambda m, storey, wall, body, opening, hole: move(wall, (0.001, 0.0, 0.0)),
    "storey moved": lambda m, storey, wall, body, opening, hole: move(storey, (0.0, 0.0, 3.0)),
    "opening moved": lambda m, storey, wall, body, opening, hole: move(opening, (2.5, 0.0, 0.0)),
    "opening resized": lambda m, storey, wall, body, opening, hole: setattr(hole, "Depth", 1.5),
    "opening added": lambda m, storey, wall, body, opening, hole: m.opening(wall, m.box(0.5, 1, 1)),
    "opening removed": lambda m, storey, wall, body, opening, hole: m.file.remove(wall.HasOpenings[0]),
    "unit": lambda m, storey, wall, body, opening, hole: setattr(m.units.Units[0], "Prefix", "DECI"),
}


@pytest.mark.parametrize("edit", EDITS.values(), ids=EDITS)
def test_no_change_of_geometry_is_missed(model, scene, measure, edit):
    cache, wall = ShapeCache(), scene[1]
    before = model.read(wall, cache)
    edit(model, *scene)
    after, fresh = model.read(wall, cache), model.read(wall)
    figures = [[measure.volume(one), *measure.bounds(one)] for one in (before, after, fresh)]
    assert figures[1] == figures[2] != approx(figures[0])


def test_only_the_changed_element_is_rebuilt(model, scene):
    cache, other = ShapeCache(), model.wall(at=(0, 5, 0))
    before = model.read(other, cache)
    scene[2].Depth = 2.0
    assert model.read(other, cache).solids is before.solids


def test_a_cache_can_be_taken_to_another_model(sketch, measure):
    cache, one, other = ShapeCache(), sketch(), sketch()
    one.read(one.wall(), cache)
    assert measure.volume(other.read(other.wall(other.box(z=1)), cache)) == approx(1.6)


def test_an_edit_that_makes_a_loop_is_survived(model, scene, measure):
    cache, wall = ShapeCache(), scene[1]
    model.read(wall, cache)
    (item,) = wall.Representation.Representations[0].Items
    item.MappingSource.MappedRepresentation.Items = [item]
    assert "malformed" in measure.problems(model.read(wall, cache))
