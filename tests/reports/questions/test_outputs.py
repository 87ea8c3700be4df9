"""Every output asks each question once, and says enough to answer it."""

import json
import re
import tomllib
import zipfile
from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import fromstring

import jsonschema
import pytest
import tomlkit
from openpyxl import load_workbook

from ifc_masonry.cli import main
from ifc_masonry.cli.model_summary import Summary
from ifc_masonry.ifc import open_model, stored_results
from ifc_masonry.model.status import Status
from ifc_masonry.reports.questions.answers import entry
from ifc_masonry.reports.verdict_text import headline
from ifc_masonry.text.translation import translator
from sample_models.builder import rectangle
from scripts.schemas import FOLDER
from tests.buildings import SETTINGS, member, run, two_walls
from tests.pipeline.test_each_reading import overloaded, room, topics, under_each_answer
from tests.reports import results

ASKED = "Do these walls"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """All outputs for a house whose piers fail unless the inner walls carry the floors."""
    folder = tmp_path_factory.mktemp("asked")
    (folder / "masonry.toml").write_text(tomlkit.dumps(SETTINGS))
    model = str(overloaded(3.5).write(folder / "house.ifc"))
    files = {"--json": "a.json", "--bcf": "a.bcf", "--output": "a.ifc", "--report": "a.html"}
    assert (
        main(["check", model, *(x for flag, name in files.items() for x in (flag, str(folder / name)))]) == 3
    )
    return folder


@pytest.fixture(scope="module")
def answered():
    """The south pier in two runs that leave nothing open: with the inner walls bearing, and not."""
    return under_each_answer(3.5)


def printed(capsys, *arguments):
    capsys.readouterr()
    main(list(map(str, arguments)))
    return capsys.readouterr().out


def completed(lines, value):
    return tomllib.loads("\n".join(lines).replace("...", f'"{value}"'))["elements"]


def test_the_terminal_asks_once_and_its_entry_answers_the_question(folder, answered, capsys):
    out = printed(capsys, "check", folder / "house.ifc")
    carrying, free = answered
    assert out.count(ASKED) == 1 and "Missing or unreadable inputs" not in out
    assert (
        f"{free.mark}, Storey 1, South 0: A {carrying.utilisation:.2f} pass; B {free.utilisation:.2f} fail"
        in out
    )
    assert 'B: they carry no floor (role = "partition")' in out
    assert "Its figures are for the reading that they carry no floor." in out
    lines = re.search(r"\[\[elements]].*?role = \.\.\.", out, re.S)[0].splitlines()
    result = run(overloaded(3.5), elements=completed(lines, "partition"))
    assert "floor_support" not in topics(result) and member(result, "South 0").status == "fail"


@pytest.mark.parametrize(("other", "key"), [("Canopy", "name"), ('Slab [1] "a*"', "global_id")])
def test_the_entry_picks_its_slab_and_no_other(other, key):
    b = room(into_cross=0.12)
    b.file.by_type("IfcSlab")[0].Name = 'Slab [1] "a*"'
    b.slab(other, rectangle(20, 0, 22, 2), 0, 0.2, "BASESLAB")
    (one,) = run(b, floors={"span": None}).questions
    assert [name for name, _ in one.conditions] == [key]
    result = run(b, floors={"span": None}, elements=completed(entry(one), "long"))
    assert result.questions == () and not any("[[elements]]" in str(note) for note in result.notes)


def test_a_doubt_is_answered_where_it_arose_and_not_on_the_walls_beneath():
    b = two_walls()
    b.storey("Storey 2", 3.0)
    b.wall("Bare", (0, 0.19), (8, 0.19), 0.38, 3.0, 2.8)
    (one,) = (one for one in run(b).questions if one.question.topic == "missing_floor")
    assert {waiting.element.name for waiting in one.undecided} >= {"Bare", "South 1"}
    assert [element.name for element in one.elements] == ["Bare"]


def test_json(folder, answered):
    document = json.loads((folder / "a.json").read_bytes())
    jsonschema.validate(document, json.loads((FOLDER / "result.schema.json").read_bytes()))
    (question,) = (one for one in document["questions"] if one["needs_answer"])
    assert (question["setting"], question["settings_key"]) == ("Masonry_Member.Role", "role")
    assert [one["answer"] for one in question["readings"]] == ["load_bearing", "partition"]
    assert [one["name"] for one in question["elements"]] == [f"Inner {n}" for n in range(4)]
    waiting = next(one for one in question["members"] if one["mark"] == answered[0].mark)
    assert waiting["readings"] == [
        {"status": one.status, "utilisation": pytest.approx(one.utilisation, rel=0.01)} for one in answered
    ]
    pier = next(one for one in document["elements"] if one["name"] == "South 0")["members"][0]
    assert pier["readings"] == ["they carry no floor"]
    assert (pier["checks"][0]["status"], pier["utilisation"] > 1) == ("incomplete", True)


def test_a_waiting_member_is_known_to_a_baseline_and_new_once_it_fails(folder, tmp_path):
    arguments = ["check", str(folder / "house.ifc"), "--baseline", str(folder / "a.json")]
    assert main(arguments) == 0
    config = tmp_path / "answered.toml"
    config.write_text(tomlkit.dumps({**SETTINGS, "elements": [{"name": "Inner*", "role": "partition"}]}))
    assert main([*arguments, "--config", str(config)]) == 1


def test_bcf_has_a_topic_that_selects_the_elements(folder):
    with zipfile.ZipFile(folder / "a.bcf") as archive:
        markup, view = (
            fromstring(archive.read(name)) for name in sorted(archive.namelist()) if name.partition("/")[2]
        )
    walls = open_model(folder / "house.ifc").file.by_type("IfcWall")
    assert markup.findtext("Topic/Title").startswith(ASKED)
    assert "[[elements]]" in markup.findtext("Topic/Description")
    assert {one.get("IfcGuid") for one in view.iter("Component")} == {
        wall.GlobalId for wall in walls if wall.Name.startswith("Inner")
    }


def test_the_note_asks_once_and_does_not_call_a_waiting_member_failed(folder, answered):
    note = (folder / "a.html").read_text(encoding="utf-8")
    assert note.count(ASKED) == 1
    assert f"{answered[1].utilisation:.2f} fail" in note
    assert "The condition fails under this reading" in note and "The condition fails." not in note
    assert "missing or unusable input" not in note


def test_the_workbook(folder, answered, tmp_path):
    main(["check", str(folder / "house.ifc"), "--report", str(tmp_path / "a.xlsx")])
    _, question, *rows = load_workbook(tmp_path / "a.xlsx")["Questions"].values
    row = next(row for row in rows if row[1] == answered[0].mark)
    assert ASKED in question[0]
    assert (row[7], row[10]) == pytest.approx([one.utilisation for one in answered], rel=0.01)


def test_the_stored_result_says_which_reading_its_utilisation_is_for(folder):
    file = open_model(folder / "a.ifc").file
    stored = {file.by_id(number).Name: one for number, one in stored_results(file).items()}["South 0"]
    assert (stored["Status"], stored["Readings"]) == ("incomplete", "they carry no floor")


def test_explain_asks_once_for_all_members(folder, capsys):
    out = printed(capsys, "explain", folder / "house.ifc", "South 0")
    assert out.count(ASKED) == 1 and "[[elements]]" in out
    assert out.count("Its figures are for the reading") == 2


def test_a_question_that_changes_no_verdict_is_an_assumption(tmp_path, capsys):
    (tmp_path / "masonry.toml").write_text(tomlkit.dumps(SETTINGS))
    model, note = overloaded(1.0).write(tmp_path / "house.ifc"), tmp_path / "note.html"
    out = printed(capsys, "check", model, "--all", "--report", note)
    for text in (out, Path(note).read_text(encoding="utf-8")):
        assert text.count(ASKED) == 1 and text.index("Assumptions") < text.index(ASKED)
        assert "need an answer" not in text


def test_a_waiting_member_does_not_hide_a_failure():
    waiting = results.member(replace(results.check(1.5), status=Status.INCOMPLETE), mark="P2")
    mixed = results.element(1, results.member(1.1), waiting)
    result, t = results.result(mixed, results.element(2, replace(waiting, mark="P3"))), translator("en")
    lines = [getattr(line, "text", "") for line in Summary(t, 10).model("model.ifc", result)]
    assert lines[2].startswith("1.10 fail")
    assert headline(mixed, t).endswith("1.10, fail")
