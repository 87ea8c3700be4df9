from dataclasses import replace

import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.validate
import pytest
from pytest import approx

from ifc_masonry.errors import InputError
from ifc_masonry.ifc import Model, ShapeCache, clean, open_model, save_model, stored_results, write_back
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.result.checks import Check
from ifc_masonry.result.elements import Balance, ElementResult, MemberResult, Result
from ifc_masonry.result.palette import LEGEND, swatch
from ifc_masonry.text.messages import msg

GREEN = (0.0, 1.0, 0.0)


def verdict(product, status=Status.PASS, utilisation=0.3):
    check = Check(
        "compression.central",
        msg("Compression"),
        "7.1",
        1,
        2,
        "kN",
        utilisation,
        status,
        msg("top"),
        None,
        None,
    )
    member = MemberResult(
        "P1", "pier", "load_bearing", "cast", "", 1, 1, 1, (), (0, 1), (0, 1), status, utilisation, (check,)
    )
    reasons = () if status == Status.PASS else (Reason(status, msg("{it}", it="Кирпич 'M' \\ " * 30)),)
    return ElementResult(
        product.id(), product.GlobalId, "", "IfcWall", "", "", status, utilisation, reasons, (member,)
    )


def result_of(*elements):
    nothing = Balance(0, 0, 0)
    return Result(
        "sn-kr-51-01", msg("Norm"), "", "", "0.1", elements, nothing, nothing, limits=(msg("Seismic."),)
    )


def paint_green(model, item):
    shading = model.new("IfcSurfaceStyleShading", model.new("IfcColourRgb", None, *GREEN))
    style = model.new("IfcSurfaceStyle", "Green", "BOTH", [shading])
    if model.file.schema == "IFC2X3":
        style = model.new("IfcPresentationStyleAssignment", [style])
    model.new("IfcStyledItem", item, [style], "Own name")
    return item


def seen(product):
    """The colours that IfcOpenShell, and so Bonsai, shows."""
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), product)
    return {tuple(round(c, 2) for c in material.diffuse.components) for material in shape.geometry.materials}


def colour(status, utilisation=0.3):
    return {tuple(round(share, 2) for share in swatch(status, utilisation).rgb)}


def lines(file):
    return sorted(str(entity) for entity in file)


def errors(file):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log)
    return len(log.statements)


@pytest.fixture
def scene(any_model):
    """Every way in which exporters share geometry, with a beam that shares it too and is not checked."""
    model = any_model
    source, item = model.source(paint_green(model, model.box())), paint_green(model, model.box())
    walls = [model.wall(model.mapped(source)), model.wall(model.mapped(source)), model.wall(item)]
    model.wall_type(*walls[:2], RepresentationMaps=[source])
    beams = [
        model.product("IfcBeam", one) for one in (model.mapped(source), item, paint_green(model, model.box()))
    ]
    walls.append(model.product("IfcWall", Representation=beams[2].Representation))
    walls += [model.wall(paint_green(model, model.box())), model.wall()]
    statuses = [Status.PASS, Status.FAIL, Status.INCOMPLETE, Status.OUT_OF_SCOPE, Status.FAIL, Status.SKIPPED]
    return model, walls, beams, result_of(*map(verdict, walls, statuses))


def test_the_result_is_an_ordinary_property_set(any_model, tmp_path):
    wall = any_model.wall()
    result = result_of(verdict(wall, Status.FAIL, 1.00001))
    write_back(any_model.file, result)
    save_model(Model(any_model.file, ""), tmp_path / "out.ifc")
    file = open_model(tmp_path / "out.ifc").file
    written = ifcopenshell.util.element.get_pset(file.by_id(wall.id()), "Masonry_Result")
    del written["id"]
    assert stored_results(file) == {wall.id(): written}
    assert written == {
        "Status": "fail",
        "Utilisation": 1.0001,
        "GoverningCheck": "compression.central",
        "Clause": "7.1",
        "Norm": "sn-kr-51-01",
        "MemberType": "pier",
        "GoverningMember": "P1",
        "Reasons": str(result.elements[0].reasons[0].message),
        "NotChecked": "Seismic.",
        "Version": "0.1",
        "Format": 1,
    }


def test_each_wall_gets_its_own_colour_and_nothing_else_changes_look(scene):
    model, walls, beams, result = scene
    write_back(model.file, result)
    assert [seen(wall) for wall in walls] == [colour(element.status) for element in result.elements]
    assert [seen(beam) for beam in beams] == [{GREEN}] * 3


def test_a_wall_of_parts_is_coloured(model):
    wall, part = model.product("IfcWall"), model.product("IfcBuildingElementPart", model.box())
    model.aggregate(wall, part)
    write_back(model.file, result_of(verdict(wall, utilisation=0.9)))
    assert seen(part) == colour(Status.PASS, 0.9) != colour(Status.PASS, 0.3)


def test_clean_restores_every_entity_after_saving_and_a_second_run(scene, tmp_path):
    model, _, _, result = scene
    before = lines(model.file)
    write_back(model.file, result)
    save_model(Model(model.file, ""), tmp_path / "out.ifc")
    file = open_model(tmp_path / "out.ifc").file
    write_back(file, result)
    assert len(lines(file)) == len(lines(model.file))
    assert clean(file) == 6
    assert lines(file) == before


def test_the_look_is_restored_even_after_renumbering(scene, tmp_path):
    model, walls, _, result = scene
    before = [seen(wall) for wall in walls]
    write_back(model.file, result)
    renumbered = ifcopenshell.file(schema=model.file.schema_identifier)
    for entity in sorted(model.file, key=lambda one: -one.id()):
        renumbered.add(entity)
    clean(renumbered)
    assert [seen(renumbered.by_guid(wall.GlobalId)) for wall in walls] == before


def test_clean_keeps_what_the_user_changed_meanwhile(scene, measure):
    model, walls, _, result = scene
    write_back(model.file, result)
    for wall in (walls[2], walls[4]):
        wall.Representation.Representations[0].Items[0].Depth = 1.0 * model.scale
    clean(model.file)
    for wall in (walls[2], walls[4]):
        assert (measure.volume(model.read(wall)), seen(wall)) == (approx(1.6), {GREEN})


def test_without_colours_the_old_ones_go(scene):
    model, walls, _, result = scene
    write_back(model.file, result)
    write_back(model.file, result_of(verdict(walls[1])), colours=False)
    assert seen(walls[1]) == {GREEN}
    assert [stored["Status"] for stored in stored_results(model.file).values()] == ["pass"]


def test_the_output_keeps_every_entity_validates_no_worse_and_repeats(scene):
    model, _, _, result = scene
    twin = ifcopenshell.file.from_string(model.file.to_string())
    before, classes = errors(model.file), {(one.id(), one.is_a()) for one in model.file}
    for file in (model.file, twin):
        write_back(file, result)
    assert errors(model.file) <= before
    assert classes < {(one.id(), one.is_a()) for one in model.file}
    assert model.file.to_string() == twin.to_string()


def test_a_transaction_undoes_and_redoes_it(scene):
    model, walls, _, result = scene
    states = [lines(model.file)]
    for edit in (
        lambda f: write_back(f, result),
        lambda f: write_back(f, result_of(verdict(walls[1]))),
        clean,
    ):
        model.file.begin_transaction()
        edit(model.file)
        model.file.end_transaction()
        states.append(lines(model.file))
    for step, expected in [("undo", 2), ("undo", 1), ("undo", 0), ("redo", 1), ("redo", 2), ("redo", 3)]:
        getattr(model.file, step)()
        assert lines(model.file) == states[expected]


def test_writing_changes_nothing_that_is_read(scene):
    model, _, _, result = scene
    cache = ShapeCache()
    before = model.building(cache).elements
    write_back(model.file, result)
    for old, new in zip(before, model.building(cache).elements, strict=True):
        assert new.solids is old.solids
        assert new.properties == old.properties


def test_repeated_global_ids_get_their_own_results(model):
    one, other = model.wall(), model.wall()
    other.GlobalId = one.GlobalId
    write_back(model.file, result_of(verdict(one), verdict(other, Status.FAIL)))
    assert {n: stored["Status"] for n, stored in stored_results(model.file).items()} == {
        one.id(): "pass",
        other.id(): "fail",
    }
    assert len({definition.GlobalId for definition in model.file.by_type("IfcPropertySet")}) == 2


def test_a_result_of_another_model_is_refused(model):
    with pytest.raises(InputError, match="another model"):
        write_back(model.file, result_of(replace(verdict(model.wall()), global_id="0" * 21 + "z")))


def test_a_shape_that_contains_itself_still_gets_its_result(model):
    source = model.source(model.box())
    wall = model.wall(model.mapped(source))
    source.MappedRepresentation.Items = [model.mapped(source) for _ in range(4)]
    before = lines(model.file)
    write_back(model.file, result_of(verdict(wall, Status.INCOMPLETE)))
    assert clean(model.file) == 1
    assert lines(model.file) == before


@pytest.mark.parametrize(
    ("utilisation", "key"), [(None, "pass_low"), (0.5, "pass_low"), (0.51, "pass_medium"), (1.0, "pass_high")]
)
def test_the_bands_of_a_pass(utilisation, key):
    assert swatch(Status.PASS, utilisation).key == key


def test_every_status_has_a_colour_of_its_own():
    assert {one.status for one in LEGEND} == set(Status)
    assert len({one.hex for one in LEGEND}) == len(LEGEND)
