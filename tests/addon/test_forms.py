import sys
import tomllib

import pytest

GRADES = {"UnitKind": "clay_brick", "UnitGrade": "M100", "MortarGrade": "M50"}


def form(app, title):
    return app.panel("properties", "settings").button(title)


def written(app):
    return tomllib.loads(app.settings.read_text())


@pytest.mark.parametrize(
    ("options", "owner", "east"),
    [
        ({"target": "SELECTION"}, "West", "incomplete"),
        ({"target": "TYPE"}, "Side", "pass"),
        ({"target": "MATERIAL", "material": "Old brick"}, "Old brick", "pass"),
    ],
)
def test_assigning_to_the_selection_its_type_or_its_material(app, options, owner, east):
    before = app.content()
    app.select("West", "Roof")
    app.assign("Masonry_Material", GRADES, **options)
    assert [name for name in ("West", "Side", "Old brick") if app.pset(name, "Masonry_Material")] == [owner]
    assert app.pset(owner, "Masonry_Material") == GRADES
    app.run("check")
    assert (app.element("West").status, app.element("East").status) == ("pass", east)
    app.undo()
    app.undo()
    assert app.content() == before


def test_assigning_to_the_project_edits_the_settings(app):
    app.assign("Masonry_Material", GRADES, target="PROJECT")
    assert written(app)["project"] == {"unit_kind": "clay_brick", "unit_grade": "M100", "mortar_grade": "M50"}


def test_a_missing_input_leads_to_its_form(checked):
    def typing(form):
        assert form.operator.focus.endswith(".UnitGrade")
        form["UnitKind"].choice, form["UnitGrade"].choice = "clay_brick", "M100"
        form["MortarGrade"].text = "м50"

    checked.fill(checked.panel("missing").button("Unit grade…"), typing)
    assert checked.pset("West", "Masonry_Material") == checked.pset("East", "Masonry_Material") == GRADES
    checked.run("check")
    assert not checked.panel("missing").labels


def test_a_missing_setting_leads_to_its_form(app):
    app.settings.write_text(app.settings.read_text().replace('snow = "0.7 kPa"', ""))
    app.run("check")
    button = app.panel("missing").button("Roof: Snow…")
    app.fill(button, lambda form: setattr(form["snow"], "text", "0,7"))
    app.run("check")
    assert app.element("Back").status == "pass"


def test_a_form_shows_what_is_there_and_writes_only_what_changed(app):
    app.select("Front")
    app.assign("Masonry_Member", {"Height": "2.5", "Role": "partition", "FreeLength": "3000 mm"})
    assert app.pset("Front", "Masonry_Member") == {"Height": 2500, "Role": "partition", "FreeLength": 3000}
    app.select("Front", "Back")
    app.assign("Masonry_Member", {"Height": "250 cm"})

    def typing(form):
        assert [form[name].text for name in ("Height", "Role", "Support")] == ["2.5 m", "…", ""]
        assert "Clear height, m" in form.draw().labels
        form["Height"].text, form["Support"].choice = "", "cast"
        form.set(target="TYPE")
        form.set(target="SELECTION")
        form["Height"].text = ""

    app.fill(form(app, "Masonry_Member"), typing)
    assert app.pset("Front", "Masonry_Member") == {"Role": "partition", "FreeLength": 3000, "Support": "cast"}
    assert app.pset("Back", "Masonry_Member") == {"Support": "cast"}


def test_an_empty_field_shows_the_value_in_force_and_does_not_write_it(checked):
    def look(form):
        assert (form["UnitGrade"].text, form["UnitGrade"].inherited) == ("", "M100")
        form["MortarGrade"].choice = "M75"

    checked.select("Back")
    checked.fill(form(checked, "Masonry_Material"), look)
    assert checked.pset("Back", "Masonry_Material") == {"MortarGrade": "M75"}


def test_a_further_combination(app):
    app.select("Post")
    app.assign("Masonry_Loads", {"AxialForce": "70 тс"}, combination="Wind")
    app.run("check")
    assert app.element("Post").utilisation == pytest.approx(70 * 9.80665 / (0.8 * 1500 * 0.51**2), rel=1e-3)


def test_a_bad_value_is_shown_at_once_and_nothing_is_written(app):
    def typing(form):
        form["Role"].choice, form["Height"].text = "partition", "2800"
        assert "2800 m" in form.draw().text

    before = app.content()
    app.select("Front")
    with pytest.raises(RuntimeError, match="2800 m"):
        app.fill(form(app, "Masonry_Member"), typing)
    assert app.content() == before


def test_there_must_be_something_to_assign_to(app):
    app.select("Front")
    with pytest.raises(RuntimeError, match="Nothing in the selection"):
        app.assign("Masonry_Material", GRADES, target="TYPE")


def test_every_property_has_a_field(app):
    from ifc_masonry.inputs import catalogue

    drawn = set()

    def look(form):
        form.set(more=True)
        drawn.update(form.draw().fields)
        return {"CANCELLED"}

    for button in app.panel("properties").buttons:
        app.fill(button, look)
    assert {prop.path for prop in catalogue.properties()} <= drawn


def test_every_plain_load_setting_has_a_field(app):
    from ifc_masonry.inputs.settings import load_settings as models

    for title in ("Floors", "Roof", "Wind", "Soil"):
        keys = {f"{title.lower()}.{key}" for key in getattr(models, title).model_fields if key != "zones"}

        def look(form, keys=keys):
            assert set(form.draw().fields) == keys

        app.fill(form(app, title), look)


def test_settings_keep_their_comments_and_wind_can_be_added_and_removed(checked):
    def add(form):
        form["pressure"].text, form["terrain"].choice = "0.38", "B"

    def remove(form):
        assert (form["pressure"].text, form["terrain"].choice) == ("0.38 kPa", "B")
        form["pressure"].text, form["terrain"].choice = "", "-"

    checked.fill(form(checked, "Wind"), add)
    assert written(checked)["wind"] == {"pressure": "0.38 kPa", "terrain": "B"}
    assert checked.stale
    checked.fill(form(checked, "Wind"), remove)
    assert "wind" not in written(checked)
    assert checked.settings.read_text().startswith("# The office's usual brickwork.")


def test_choosing_an_edition(app):
    for norm in app.module("project").editions():
        app.run("set_edition", norm=norm)
        assert written(app)["norm"] == norm
        app.run("check")
        assert app.pset("Post")["Norm"] == norm
    with pytest.raises(RuntimeError, match="eurocode"):
        app.run("set_edition", norm="eurocode")


def test_new_settings_start_from_the_models_materials(app):
    before = app.settings.read_text()
    app.run("open_settings")
    assert app.settings.read_text() == before
    app.settings.unlink()
    app.run("open_settings")
    assert "Old brick" in app.settings.read_text()


def test_applying_a_fix_makes_the_member_pass(checked):
    checked.select("Post")
    checked.press(checked.panel("fixes").button("Apply"))
    assert checked.stale
    checked.run("check")
    assert checked.element("Post").status == "pass"


def test_bonsais_editor_knows_our_sets(app):
    known = sys.modules["bonsai.bim.schema"].ifc.psetqto
    app.module("watch").look()
    assert known.get_applicable_names("IfcWall", pset_only=True).count("Masonry_Material") == 1


def test_what_is_entered_in_bonsais_editor_is_checked(real_bonsai, app, blender):
    from tests.addon.lodge import POST_ON_M100

    app.select("Post")
    post = app.object("Post")
    owner = {"obj": post.name, "obj_type": "Object"}
    blender.ops.bim.enable_pset_editing(pset_id=0, pset_name="Masonry_Material", pset_type="PSET", **owner)
    grade = post.PsetProperties.properties["MortarGrade"].metadata
    grade.string_value, grade.is_null = "M100", False
    blender.ops.bim.edit_pset(**owner)
    app.run("check")
    assert app.element("Post").utilisation == pytest.approx(POST_ON_M100, abs=1e-3)


def test_load_cases_in_two_files_are_named_in_the_form(checked):
    pages = [checked.path.with_name(name) for name in ("weight.csv", "live.csv")]
    pages[0].write_text("Name;Load case;N, kN;My, kNm\nBack;1;-100;0\n")
    pages[1].write_text("Name;Load case;N, kN;My, kNm\nBack;2;-50;0\nBack;3;-9000;0\n")
    checked.run("choose_forces", filepath=str(pages[0]), files=[{"name": page.name} for page in pages])

    def typing(form):
        form["program"].choice, form["case_values"].choice = "lira", "design"
        form["permanent"].text, form["live"].text = "1", "2, 3"

    checked.fill(form(checked, "Forces"), typing)
    assert 'live = ["2", "3"]' in checked.settings.read_text()
    checked.run("check")
    assert checked.element("Back").status == "fail"
