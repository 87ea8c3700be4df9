"""What users wrote and stored with format 1 still works. The files in `v1` are never edited."""

import json
from pathlib import Path

import jsonschema
import pytest

import ifc_masonry
from ifc_masonry import check
from ifc_masonry.cli import main
from ifc_masonry.cli.arguments import parser
from ifc_masonry.ifc import clean, open_model, stored_results
from ifc_masonry.inputs.catalogue import properties
from ifc_masonry.inputs.settings.project import settings_schema
from ifc_masonry.rules import edition_ids
from ifc_masonry.rules.member import check_member
from tests.buildings import check_of, element

V1 = Path(__file__).parent / "v1"
SCHEMAS = Path(__file__).parents[2] / "docs" / "schemas"


def interface():
    """Every name that a user's script, model or settings may hold."""
    yield from (f"library {name}" for name in ifc_masonry.__all__)
    yield from (f"edition {name}" for name in edition_ids())
    (commands,) = (action.choices for action in parser()._actions if action.dest == "command")
    for name, command in commands.items():
        yield from (f"command {name} {flag}" for action in command._actions for flag in action.option_strings)
    for found in properties():
        yield f"property {found.path}"
        yield from (f"property {found.path} = {word}" for word in found.choices if found.type == "choice")
    schema = settings_schema()
    for name, table in schema["properties"].items():
        yield f"setting {name}"
        if "$ref" in table and name != "project":
            keys = schema["$defs"][table["$ref"].rpartition("/")[2]].get("properties", ())
            yield from (f"setting {name}.{key}" for key in keys)


def paths(data, prefix=""):
    if isinstance(data, list):
        return {path for item in data for path in paths(item, prefix)}
    items = data.items() if isinstance(data, dict) else ()
    return {prefix} | {path for key, value in items for path in paths(value, f"{prefix}.{key}")}


def test_no_released_name_has_gone():
    assert set((V1 / "names.txt").read_text(encoding="utf-8").splitlines()) <= set(interface())


def test_settings_properties_forces_and_rules_still_take_effect():
    result = check(V1 / "checked.ifc")
    assert element(result, "East 1").status == "skipped"
    # 0.85 R A of a 380 mm wall: R is 1.5 MPa for M100, and 1.8 MPa for the south wall's own M150.
    north = check_of(element(result, "North 1").members[0], "office")
    assert (north.demand, north.capacity) == pytest.approx((9000, 0.85 * 1500 * 3.8))
    south = [check_of(member, "office") for member in element(result, "South 1").members]
    assert sum(one.demand for one in south) == pytest.approx(800)
    assert sum(one.capacity for one in south) == pytest.approx(0.85 * 1800 * 8 * 0.38)


def test_the_member_file_still_reads():
    _, worst = check_member(V1 / "member.toml").elements[0].governing
    assert worst.utilisation == pytest.approx(1400 / 1275)


def test_results_in_a_model_are_read_and_can_be_removed_with_their_colours():
    file = open_model(V1 / "checked.ifc").file
    statuses = {file.by_id(number).Name: one["Status"] for number, one in stored_results(file).items()}
    assert statuses == {"South 1": "pass", "North 1": "fail", "West 1": "pass", "East 1": "skipped"}
    assert file.by_type("IfcStyledItem")
    assert clean(file) == 4
    assert not file.by_type("IfcStyledItem") and "Masonry_Result" not in file.to_string()


def test_a_json_result_is_still_valid_and_a_baseline_and_none_of_its_keys_has_gone(tmp_path):
    old, new = V1 / "result.json", tmp_path / "result.json"
    assert main(["check", str(V1 / "checked.ifc"), "--baseline", str(old), "--json", str(new)]) == 0
    before, after, schema = (
        json.loads(path.read_text(encoding="utf-8")) for path in (old, new, SCHEMAS / "result.schema.json")
    )
    jsonschema.validate(before, schema)
    assert paths(before) <= paths(after)
