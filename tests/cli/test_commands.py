import json
import re
import tomllib
from pathlib import Path

import ifcopenshell
import jsonschema
import pytest
from ifctester import ids

from ifc_masonry.cli.arguments import parser
from ifc_masonry.rules import masonry_editions
from scripts.schemas import FOLDER
from tests.cli.test_check import ROOT, valid

SAMPLES = sorted((ROOT / "sample_models").glob("*/*.ifc"))
MEMBER = """
width = "640 mm"
thickness = "640 mm"
height = "2.5 m"
support = "pinned"
unit_kind = "clay_brick"
unit_grade = "M100"
mortar_grade = "M50"

[[forces]]
axial_force = "{force} kN"
"""


def test_init_writes_settings_that_check_reads_and_keeps_the_users_own(cli, columns):
    model = columns(300, settings=None)
    assert cli("init", model).status == 0
    settings = Path("masonry.toml")
    written = settings.read_text(encoding="utf-8")
    assert 'match = "Brick"' in written
    assert cli("check", model).status == 3
    settings.write_text("# mine")
    assert cli("init", model).status == 2
    assert cli("init", model, "--force", "--output", model).status == 2
    assert cli("init", model, "--output", "-").out == written
    assert settings.read_text() == "# mine"
    assert cli("init", model, "--force").status == 0
    assert settings.read_text(encoding="utf-8") == written


def test_explain_finds_a_global_id_a_mark_or_a_name(cli, columns):
    model = columns(300, 700)
    wanted = json.loads(cli("check", model, "--json", "-").out)["elements"][1]
    for key in (wanted["global_id"], wanted["members"][0]["mark"].lower(), "column  2"):
        run = cli("explain", model, key)
        assert run.status == 1
        assert "700 kN against 614.4 kN" in run.out  # 1.5 MPa x 0.64 m x 0.64 m, too stocky to buckle
        assert "Column 1" not in run.out
        assert "seismic" in run.out.lower()


def test_explain_shows_each_element_with_a_repeated_global_id(cli, columns):
    run = cli("explain", columns(300, 700, global_id="1" * 22), "1" * 22)
    assert run.status == 1
    assert "300 kN ≤" in run.out
    assert "700 kN ≤" in run.out


def test_explain_refuses_an_unknown_element(cli, columns):
    run = cli("explain", columns(300), "0")
    assert run.status == 2
    assert "single quotes" in run.err


@pytest.mark.parametrize(("force", "status"), [(614, 0), (615, 1)])
def test_member(cli, force, status):
    Path("pier.toml").write_text(MEMBER.format(force=force))
    run = cli("member", "pier.toml", "--json", "pier.json")
    assert run.status == status
    assert f"{force} kN against 614.4 kN" in run.out
    assert ("utilisation 1.01" in run.out) is bool(status)
    assert valid("pier.json", "result")["elements"][0]["members"][0]["checks"][0]["capacity"] == 614.4
    assert cli("member", "pier.toml", "--json", "pier.toml").status == 2


def test_compare_gives_what_check_gives_under_each_edition(cli, columns):
    model = columns(300, 900)
    run = cli("compare", model, "--json", "all.json")
    found = valid("all.json", "comparison")
    assert run.status == 1
    assert found["editions"].keys() == masonry_editions().keys()
    for norm in found["editions"]:
        alone = json.loads(cli("check", model, "--norm", norm, "--json", "-").out)["elements"]
        assert norm in run.out
        assert [one["editions"][norm]["utilisation"] for one in found["elements"]] == [
            one["utilisation"] for one in alone
        ]


def test_rules_lists_clauses_with_their_state(cli):
    run = cli("rules")
    assert run.status == 0
    assert re.search(r"^ +7\.7 +checked +.*compression", run.out, re.MULTILINE)
    assert re.search(r"^ +\S+ +not checked +\w", run.out, re.MULTILINE)
    assert cli("rules", "--norm", "en-1996").status == 2


def test_clean_removes_what_check_wrote(cli, columns):
    model = columns(300, 700)
    cli("check", model, "--output", "checked.ifc")
    assert cli("clean", "checked.ifc").status == 0
    assert "Masonry_Result" in Path("checked.ifc").read_text()
    original, cleaned = (ifcopenshell.open(path) for path in (model, "checked-clean.ifc"))
    assert sorted(map(str, cleaned)) == sorted(map(str, original))
    assert cli("clean", "checked.ifc").status == 2
    assert cli("clean", "checked.ifc", "--output", "checked.ifc").status == 2


def test_the_samples_meet_the_ids_and_the_settings_schema(cli):
    assert cli("ids", "--output", "inputs.ids").status == 0
    assert cli("ids").out.encode() == Path("inputs.ids").read_bytes()
    requirements = ids.open("inputs.ids", validate=True)
    schema = json.loads((FOLDER / "settings.schema.json").read_bytes())
    assert SAMPLES
    for sample in SAMPLES:
        requirements.validate(ifcopenshell.open(str(sample)))
        assert any(one.applicable_entities for one in requirements.specifications)
        assert [one.name for one in requirements.specifications if not one.status] == []
        settings = tomllib.loads(sample.with_name("masonry.toml").read_text(encoding="utf-8"))
        jsonschema.validate(settings, schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"floors": {"lve": "1.5 kPa"}}, schema)


def test_the_manual_names_every_command_and_option():
    page = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    commands = parser()._subparsers._group_actions[0].choices
    options = {flag for one in commands.values() for flag in re.findall(r"--[a-z]+", one.format_usage())}
    assert [name for name in commands if f"\n## {name}\n" not in page] == []
    assert [flag for flag in options if flag not in page] == []
