"""A building that is split over several files gives what it gives in one."""

import hashlib
import json
import math
import tomllib
from pathlib import Path

import pytest
import tomlkit
from pytest import approx

from ifc_masonry import InputError, check
from ifc_masonry.cli import main
from ifc_masonry.ifc import open_model, stored_results
from ifc_masonry.pipeline import Checker
from ifc_masonry.progress import finish
from sample_models.builder import Builder, rectangle
from tests.buildings import (
    CONCRETE,
    FLOOR,
    ROOF,
    SETTINGS,
    WALL,
    WIND,
    box,
    element,
    kilonewtons,
    member,
    run,
    settings,
)

LENGTH, SPAN = 8.0, 6.0
FOOT = 2 * LENGTH * WALL + LENGTH * SPAN / 2 * (FLOOR + ROOF)
"""The permanent load in kN at the foot of each wall of the lower storey."""


def walls(b, storeys=(0, 1), thickness=0.38, height=2.8, material="Brick"):
    for storey in storeys:
        b.storey(f"Storey {storey + 1}", 3.0 * storey)
        for name, y in (("South", 0.19), ("North", SPAN - 0.19)):
            b.wall(f"{name} {storey + 1}", (0, y), (LENGTH, y), thickness, 3.0 * storey, height, (), material)
    return b


def slabs(b, thickness=0.2):
    for top, kind in ((3.0, "FLOOR"), (6.0, "ROOF")):
        b.storey(f"Level +{top}", top - 0.08)
        b.slab("Slab", rectangle(0, 0, LENGTH, SPAN), top - 0.2 + thickness, thickness, kind)
    return b


@pytest.fixture
def linked(tmp_path):
    def check_with(main, *others, **changes):
        paths = [str(one.write(tmp_path / f"link{number}.ifc")) for number, one in enumerate(others)]
        return run(main, links=paths, **changes)

    return check_with


def foot(result):
    return kilonewtons(member(result, "South 1"))[0]


def georeference(b, east, north, degrees):
    new, angle = b.file.create_entity, math.radians(degrees)
    crs = new(
        "IfcProjectedCRS", Name="EPSG:32643", MapUnit=new("IfcSIUnit", None, "LENGTHUNIT", None, "METRE")
    )
    context = b.file.by_type("IfcGeometricRepresentationContext", include_subtypes=False)[0]
    new("IfcMapConversion", context, crs, east, north, 700.0, math.cos(angle), math.sin(angle))
    return b


def without_site(b):
    b.file.by_type("IfcSite")[0].ObjectPlacement = None
    return b


@pytest.mark.parametrize("name", ["Slabs", "Walls"], ids=["own GlobalIds", "reused GlobalIds"])
def test_linked_slabs_in_other_units_load_the_walls(linked, name):
    result = linked(walls(Builder("Walls")), slabs(Builder(name, unit="ft")))
    assert foot(result) == approx(FOOT, rel=0.005)
    assert [(one.alignment, one.elements, one.repeated) for one in result.links] == [("as_drawn", 2, 0)]
    assert result.storeys == ("Storey 1", "Storey 2", "Level +6.0")


def by_map():
    # The link's origin is 100 m east of the walls', and its axes are turned a quarter to the left.
    link = without_site(Builder("Slabs", turn=-90, shift=(0, 100, 0)))
    return georeference(Builder("Walls"), 470000, 4740000, 0), georeference(link, 470100, 4740000, 90)


def by_map_coordinates():
    link = without_site(Builder("Slabs", turn=30, shift=(470000, 4740000, 700)))
    return georeference(Builder("Walls"), 470000, 4740000, 30), link


def by_north():
    link = without_site(Builder("Slabs", turn=90))
    context = link.file.by_type("IfcGeometricRepresentationContext", include_subtypes=False)[0]
    context.TrueNorth = link.file.create_entity("IfcDirection", (-1.0, 0.0))
    return Builder("Walls"), link


def by_site():
    return Builder("Walls", turn=25, shift=(300, -40, 12)), Builder("Slabs")


def one_georeferenced():
    return georeference(Builder("Walls"), 470000, 4740000, 30), Builder("Slabs")


def sites_apart():
    link = Builder("Slabs")
    link.file.by_type("IfcSite")[0].ObjectPlacement.RelativePlacement.Location.Coordinates = (
        1500.0,
        0.0,
        0.0,
    )
    return Builder("Walls"), link


@pytest.mark.parametrize(
    ("pair", "alignment"),
    [
        (by_map, "map"),
        (by_map_coordinates, "map"),
        (by_north, "north"),
        (by_site, "site"),
        (one_georeferenced, "as_drawn"),
        (sites_apart, "as_drawn"),
    ],
)
def test_the_files_are_lined_up(linked, pair, alignment):
    main, link = pair()
    result = linked(walls(main), slabs(link))
    assert result.links[0].alignment == alignment
    assert foot(result) == approx(FOOT, rel=0.005)


def test_a_link_that_lies_nowhere_near_is_refused(linked):
    with pytest.raises(InputError, match=r"link0\.ifc lies nowhere near the main model: 492 m"):
        linked(walls(Builder("Walls")), slabs(without_site(Builder("Slabs", shift=(500, 0, 0)))))


def planks(b):
    for top, kind in ((3.0, "FLOOR"), (6.0, "ROOF")):
        for x in range(8):
            b.slab("Plank", rectangle(x, 0.1, x + 1, SPAN - 0.1), top, 0.2, kind)
    return b


@pytest.mark.parametrize(
    "repeat",
    [
        lambda: slabs(walls(Builder("Walls"))),
        lambda: slabs(walls(Builder("Other", unit="m"))),
        lambda: walls(Builder("Plastered"), thickness=0.42),
        lambda: walls(Builder("Tall"), storeys=[0], height=6.0),
        lambda: planks(Builder("Planks")),
    ],
    ids=["same GlobalIds", "same solids", "thicker", "taller", "planks"],
)
def test_an_element_in_both_files_counts_once(linked, repeat):
    result = linked(slabs(walls(Builder("Walls"))), repeat())
    assert (result.links[0].elements, result.questions) == (0, ())
    assert foot(result) == approx(FOOT, rel=0.005)


def test_a_linked_wall_that_goes_on_above_the_main_one_keeps_its_weight_and_takes_no_load_off_it(linked):
    tall = slabs(walls(Builder("Tall"), storeys=[0], height=5.8))
    result = linked(walls(Builder("Walls"), storeys=[0]), tall)
    assert foot(result) == approx(FOOT, rel=0.03)
    assert element(result, "South 1").status == "pass"


def test_a_slab_on_a_slab_is_no_repeat(linked):
    topping = Builder("Topping")
    topping.slab("Topping", rectangle(0, 0, LENGTH, SPAN), 6.08, 0.08, "ROOF")
    result = linked(slabs(walls(Builder("Walls"))), topping)
    assert foot(result) == approx(FOOT + LENGTH * SPAN / 2 * 0.08 * CONCRETE, rel=0.005)


def test_linked_walls_weigh_but_get_no_verdict_and_need_no_grades(linked):
    ungraded = [*SETTINGS["materials"], {"match": "Old brick", "density": "1800 kg/m3"}]
    upper = slabs(walls(Builder("Upper"), storeys=[1], material="Old brick"))
    result = linked(walls(Builder("Walls"), storeys=[0]), upper, materials=ungraded)
    assert [(one.name, one.status) for one in result.elements] == [("South 1", "pass"), ("North 1", "pass")]
    assert foot(result) == approx(FOOT, rel=0.005)
    assert any("linked files weigh and carry, but are not checked: 2" in str(one) for one in result.limits)


def test_a_slip_in_a_linked_walls_density_is_no_pass_for_the_wall_beneath(linked):
    slip = [*SETTINGS["materials"], {"match": "Old brick", "density": "18 kg/m3"}]
    upper = slabs(walls(Builder("Upper"), storeys=[1], material="Old brick"))
    result = linked(walls(Builder("Walls"), storeys=[0]), upper, materials=slip)
    assert element(result, "South 1").status == "incomplete"


def test_a_question_about_a_linked_wall_says_where_it_is(linked):
    link = slabs(Builder("Slabs"))
    link.wall("Inner", (0, 3), (LENGTH, 3), 0.12, 0, 2.8)
    (question,) = linked(walls(Builder("Walls")), link).questions
    assert [(one.name, one.link) for one in question.elements] == [("Inner", "link0.ifc")]
    assert question.conditions == (("name", ("Inner",)),)


def test_linked_cross_walls_brace_as_if_they_were_in_the_file(linked):
    main, link = box(), box(builder=Builder("Cross"))
    for b, gone in ((main, ("West 1", "East 1")), (link, ("South 1", "North 1"))):
        for wall in b.file.by_type("IfcWall"):
            if wall.Name in gone:
                b.file.remove(wall)
    split, whole = (element(one, "South 1") for one in (linked(main, link, wind=WIND), run(box(), wind=WIND)))
    assert (split.status, split.utilisation) == (whole.status, approx(whole.utilisation))


def test_a_link_may_reach_the_main_model_through_another(linked):
    top = Builder("Top")
    top.slab("Block", rectangle(3, 2, 5, 4), 6.3, 0.3, "ROOF")
    result = linked(walls(Builder("Walls"), storeys=[0]), top, slabs(walls(Builder("Upper"), storeys=[1])))
    assert foot(result) == approx(FOOT + 2 * 0.3 * CONCRETE, rel=0.005)


def test_a_re_check_notices_a_changed_link(tmp_path):
    path, main, checker = (
        slabs(Builder("Slabs")).write(tmp_path / "slabs.ifc"),
        walls(Builder("Walls")),
        Checker(),
    )
    given = settings(links=[str(path)])
    first, again = (finish(checker.run(main.file, given)) for _ in range(2))
    assert again.elements[0] is first.elements[0]
    slabs(Builder("Slabs"), thickness=0.18).write(path)
    lighter = finish(checker.run(main.file, given))
    assert foot(first) - foot(lighter) == approx(LENGTH * SPAN * 0.02 * CONCRETE, rel=0.02)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    walls(Builder("Walls")).write(tmp_path / "walls.ifc")
    slabs(Builder("Slabs")).write(tmp_path / "slabs.ifc")
    Path("masonry.toml").write_text(tomlkit.dumps(SETTINGS))
    return tmp_path


def test_the_outputs_name_the_link_and_only_the_main_file_is_written(folder, capsys):
    digest = hashlib.sha256(Path("slabs.ifc").read_bytes()).hexdigest()
    outputs = ["--json", "a.json", "--report", "a.html", "--junit", "a.xml", "--output", "a.ifc"]
    assert main(["check", "walls.ifc", "--link", "slabs.ifc", *outputs]) == 0
    assert json.loads(Path("a.json").read_bytes())["links"][0]["sha256"] == digest
    assert all(digest in Path(name).read_text(encoding="utf-8") for name in ("a.html", "a.xml"))
    written = open_model("a.ifc").file
    assert (len(stored_results(written)), len(written.by_type("IfcSlab"))) == (4, 0)
    assert main(["explain", "walls.ifc", "South 1", "--link", "slabs.ifc"]) == 0
    assert capsys.readouterr().out.count(digest) == 2


def test_links_in_the_settings_count_from_that_file_and_may_name_the_main_one(folder):
    (folder / "set").mkdir()
    config = folder / "set" / "masonry.toml"
    config.write_text(tomlkit.dumps({"links": ["../walls.ifc", "..\\slabs.ifc"], **SETTINGS}))
    result = check("walls.ifc", config)
    assert [one.name for one in result.links] == ["slabs.ifc"]
    assert foot(result) == approx(FOOT, rel=0.005)


@pytest.mark.parametrize("in_settings", [False, True])
def test_no_output_replaces_a_link(folder, capsys, in_settings):
    before = Path("slabs.ifc").read_bytes()
    if in_settings:
        Path("masonry.toml").write_text(tomlkit.dumps({"links": "slabs.ifc", **SETTINGS}))
    assert (
        main(
            ["check", "walls.ifc", "--output", "slabs.ifc", *([] if in_settings else ["--link", "slabs.ifc"])]
        )
        == 2
    )
    assert "is an input" in capsys.readouterr().err and Path("slabs.ifc").read_bytes() == before


def test_a_missing_link_is_named(folder, capsys):
    assert main(["check", "walls.ifc", "--link", "gone.ifc"]) == 2
    assert "gone.ifc" in capsys.readouterr().err


def test_init_lists_the_link_and_its_materials(folder):
    assert main(["init", "walls.ifc", "--link", "slabs.ifc", "--output", "new/masonry.toml"]) == 0
    text = Path("new/masonry.toml").read_text(encoding="utf-8")
    assert tomllib.loads(text)["links"] == ["../slabs.ifc"] and "Concrete" in text
