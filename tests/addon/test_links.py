"""Bonsai's linked models weigh on the open project."""

import pytest


def write_tank(folder, thickness, **placing):
    """A concrete block of 2 by 2 m on the middle of the lodge's roof."""
    from sample_models.builder import Builder, rectangle

    build = Builder("Tank", **placing)
    build.slab("Tank", rectangle(3, 2, 5, 4), 3.0 + thickness, thickness)
    return build.write(folder / "tank.ifc")


def link(blender, name):
    found = blender.context.scene.BIMProjectProperties.links.add()
    found.name = name
    return found


def test_a_link_weighs_and_its_change_is_noticed(checked, blender, tmp_path):
    link(blender, write_tank(tmp_path, 0.2).name)
    assert checked.stale
    checked.run("check")
    before = checked.result.permanent.applied
    assert "Linked file: tank.ifc" in checked.panel("check").text
    write_tank(tmp_path, 0.35)
    assert checked.stale
    checked.run("check")
    assert checked.result.permanent.applied - before == pytest.approx(4 * 0.15 * 2500 * 9.80665, rel=0.01)


def test_links_that_cannot_be_used_are_named_and_do_not_stop_the_check(checked, blender, tmp_path):
    alone = checked.result.permanent.applied
    link(blender, str(write_tank(tmp_path, 0.2, shift=(80, 0, 0))))
    link(blender, "gone.ifc")
    checked.run("check")
    limits = " ".join(map(str, checked.result.limits))
    assert "tank.ifc lies nowhere near" in limits and "gone.ifc was not found" in limits
    assert checked.result.permanent.applied == alone


def test_the_settings_list_of_links_takes_the_place_of_bonsais(app, blender, tmp_path):
    link(blender, write_tank(tmp_path, 0.2).name)
    app.settings.write_text("links = []\n" + app.settings.read_text())
    app.run("check")
    assert app.result.links == ()
