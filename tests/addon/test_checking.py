from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest


@pytest.fixture
def lodge(blender):
    from tests.addon import lodge

    return lodge


def statuses(app):
    return {name: app.pset(name).get("Status") for name in ("Front", "Back", "West", "Post")}


def test_without_a_project_the_panel_says_so(app, monkeypatch):
    monkeypatch.setattr(app.module("bridge"), "file", lambda: None)
    assert "Open an IFC project" in app.panel().text
    assert not app.panel().buttons
    assert not app.can("check")


def test_check_writes_results_and_shows_them(checked, lodge):
    assert statuses(checked) == {"Front": "fail", "Back": "pass", "West": "incomplete", "Post": "fail"}
    assert checked.pset("Post")["Utilisation"] == pytest.approx(lodge.POST_ON_M50, abs=1e-3)
    text = checked.panel("check").text
    assert "Fail: 2 Incomplete: 2 Pass: 1" in text
    assert checked.result.limits
    assert all(str(limit) in text for limit in checked.result.limits)


def test_one_undo_takes_back_the_whole_check(app):
    before, shading = app.content(), app.view.shading.color_type
    app.run("check")
    after = app.content()
    app.undo()
    assert app.content() == before
    assert tuple(app.object("Post").color) == (1, 1, 1, 1)
    assert app.view.shading.color_type == shading != "OBJECT"
    assert "Fail" not in app.panel().text
    app.redo()
    assert app.content() == after
    assert app.view.shading.color_type == "OBJECT"
    assert not app.stale


def test_assign_recheck_undo_save_reopen(checked, lodge):
    checked.select("Post")
    checked.assign("Masonry_Material", {"MortarGrade": "M100"})
    assert checked.stale
    assert "out of date" in checked.panel("check").text
    checked.run("check")
    assert checked.pset("Post")["Utilisation"] == pytest.approx(lodge.POST_ON_M100, abs=1e-3)
    checked.undo()
    assert (checked.pset("Post")["Status"], checked.element("Post").status) == ("fail", "fail")
    assert checked.stale
    checked.undo()
    assert not checked.pset("Post", "Masonry_Material")
    assert not checked.stale
    checked.redo()
    checked.redo()
    colour = tuple(checked.object("Post").color)
    checked.save()
    assert not checked.stale

    checked.open(checked.path)
    assert checked.pset("Post", "Masonry_Material") == {"MortarGrade": "M100"}
    assert tuple(checked.object("Post").color) == colour
    checked.select("Post")
    text = checked.panel().text
    assert "saved in the model" in text
    assert "Fail: 1 Incomplete: 2 Pass: 2" in text
    assert "Seismic" in text
    assert not checked.can("export")


def test_a_failure_half_way_leaves_the_model_unchanged(checked, monkeypatch):
    from ifc_masonry.ifc.writing import results

    before, attach, calls = checked.content(), results.attach_set, []

    def attach_twice(*arguments):
        calls.append(arguments)
        if len(calls) > 2:
            raise MemoryError("half-way")
        attach(*arguments)

    monkeypatch.setattr(results, "attach_set", attach_twice)
    with pytest.raises(RuntimeError, match="half-way"):
        checked.run("check")
    assert checked.content() == before
    assert not checked.stale


def test_check_selected_takes_loads_from_the_whole_building(checked):
    whole = checked.element("Front")
    checked.select("Front", "Roof")
    checked.run("check", selected=True)
    assert checked.listed() == ["Front"]
    assert checked.element("Front").utilisation == whole.utilisation
    assert statuses(checked) == {"Front": "fail", "Back": None, "West": None, "Post": None}
    assert "Only the selected elements were checked: 1 of 5." in checked.panel("check").text


def test_check_selected_needs_a_wall(app):
    app.select("Roof")
    with pytest.raises(RuntimeError, match="Select walls or columns"):
        app.run("check", selected=True)


def test_an_unsaved_move_makes_results_stale_and_is_checked(checked):
    checked.object("Post").location.x += 2
    checked.push()
    assert checked.stale
    assert not checked.can("export")
    checked.undo()
    assert not checked.stale
    checked.redo()
    assert checked.stale
    checked.run("check")
    assert checked.element("Post").bounds[0] == pytest.approx(14 - 0.255)
    assert not checked.stale


def test_an_unsaved_change_of_shape_is_checked(real_bonsai, checked):
    checked.object("Post").scale.x = 2
    checked.push()
    assert checked.stale
    checked.run("check")
    (member,) = checked.element("Post").members
    assert member.width * member.thickness == pytest.approx(2 * 0.51**2)


def test_a_shape_that_bonsai_cannot_store_is_refused(real_bonsai, app):
    app.object("Front").scale.y = 2  # it has openings
    with pytest.raises(RuntimeError, match="cannot store the new shape of IfcWall/Front"):
        app.run("check")


def test_a_deleted_element_leaves_the_list_usable(real_bonsai, checked, blender):
    checked.select("Post")
    blender.ops.bim.override_object_delete("EXEC_DEFAULT", True)
    assert checked.stale
    for index in range(len(checked.state.rows)):
        checked.state.row = index
        checked.panel()
    checked.run("check")
    assert "Post" not in checked.listed()


def test_faulty_settings_are_named_and_change_nothing(checked):
    before = checked.content()
    checked.settings.write_text("[floors]\nlive = 1.5\n")
    assert checked.stale
    with pytest.raises(RuntimeError, match="line 2") as raised:
        checked.run("check")
    assert "Traceback" not in str(raised.value)
    assert "line 2" in checked.panel("check").text
    assert checked.content() == before


def test_a_table_of_forces(checked):
    table = checked.path.with_name("forces.csv")
    table.write_text("Name;AxialForce, kN\nBack;9000\n")
    checked.run("choose_forces", filepath=str(table))
    assert 'file = "forces.csv"' in checked.settings.read_text()
    assert checked.stale
    checked.run("check")
    assert checked.element("Back").status == "fail"
    table.write_text("Name;AxialForce, kN\nNo such wall;100\n")
    assert checked.stale
    with pytest.raises(RuntimeError, match="No such wall"):
        checked.run("check")
    checked.press(checked.panel("settings").button(""))
    checked.run("check")
    assert checked.element("Back").status == "pass"


@pytest.mark.parametrize("escape", [False, True])
def test_a_long_run_shows_progress_and_stops_on_escape(app, monkeypatch, escape):
    monkeypatch.setattr(app.module("operators.checking"), "_SLICE", -1)
    before, context = app.content(), MagicMock()

    def events(operator):
        def send(kind):
            return operator.modal(context, SimpleNamespace(type=kind))

        assert operator.invoke(context, None) == send("TIMER") == send("TIMER") == {"RUNNING_MODAL"}
        assert "Reading the model (Esc cancels)" in app.panel("check").text
        assert not app.can("assign")
        assert (send("X"), send("WHEELUPMOUSE")) == ({"RUNNING_MODAL"}, {"PASS_THROUGH"})
        while (outcome := send("ESC" if escape else "TIMER")) == {"RUNNING_MODAL"}:
            pass
        return outcome

    with app.inside("check", events):
        assert app.run("check") == ({"CANCELLED"} if escape else {"FINISHED"})
    context.window_manager.event_timer_remove.assert_called_once()
    assert (app.content() == before) == escape
    app.run("check")
    assert statuses(app)["Back"] == "pass"


def test_colours_go_into_the_model_only_on_request_and_all_can_be_removed(app):
    before = app.content()
    app.run("check")
    assert not app.file.by_type("IfcSurfaceStyle")
    app.run("save_colours")
    assert len(app.file.by_type("IfcStyledItem")) == 5
    assert not app.stale
    app.run("clean")
    assert not app.file.by_type("IfcSurfaceStyle")
    assert not app.pset("Post")
    assert set(before) <= set(app.content())
    assert tuple(app.object("Post").color) == (1, 1, 1, 1)


@pytest.mark.parametrize("undone", [False, True])
def test_saved_colours_can_be_replaced_without_harm_to_the_shapes(checked, undone):
    def solids():
        return [str(solid) for solid in checked.file.by_type("IfcExtrudedAreaSolid")]

    before = solids()
    checked.run("save_colours")
    checked.save()
    checked.open(checked.path)
    checked.run("check")
    if undone:
        checked.undo()
    checked.save()
    checked.open(checked.path)
    assert bool(checked.file.by_type("IfcSurfaceStyle")) == undone
    assert checked.pset("Front")["Status"] == "fail"
    assert solids() == before


def test_saving_colours_can_be_undone(checked):
    before = checked.content()
    checked.run("save_colours")
    checked.undo()
    checked.save()
    assert checked.content() == before


def test_bonsais_panel_shows_the_results(real_bonsai, app):
    from bonsai.bim.module.pset.data import ObjectPsetsData

    app.select("Post")
    ObjectPsetsData.load()
    app.run("check")
    assert not ObjectPsetsData.is_loaded
    ObjectPsetsData.load()
    assert "Masonry_Result" in [pset["Name"] for pset in ObjectPsetsData.data["psets"]]


def test_a_new_project_can_be_checked_and_has_settings_once_saved(real_bonsai, app, blender):
    blender.ops.wm.read_homefile()
    blender.ops.bim.create_project()
    app.run("check")
    assert "Nothing was checked" in app.panel().text
    assert not app.can("edit_settings")
    app.path = app.path.parent / "new" / "project.ifc"
    app.path.parent.mkdir()
    app.save()
    app.run("set_edition", norm="nitu-120-55")
    assert "nitu-120-55" in app.path.with_name("masonry.toml").read_text()
