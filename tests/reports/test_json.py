import json
from dataclasses import replace

import pytest

from ifc_masonry.reports.json import render
from ifc_masonry.text.translation import translator
from scripts.schemas import FOLDER, schemas
from tests.reports.results import check, element, member, mixed, result


def read(found, lang="en"):
    return json.loads(render(found, translator(lang)), parse_constant=pytest.fail)


def holds(whole, part):
    return {key: whole[key] for key in part} == part


def test_the_fixed_keys():
    document = read(mixed())
    wall = document["elements"][1]
    pier = wall["members"][0]
    assert holds(document, {"format": 1, "norm": "sn-kr-51-01", "status": "fail"})
    assert holds(
        wall, {"name": "Wall", "ifc_class": "IfcWall", "status": "pass", "utilisation": 0.82, "reasons": []}
    )
    assert holds(pier, {"kind": "pier", "role": "load_bearing", "status": "pass"})
    assert holds(pier, {"width_mm": 1160, "thickness_mm": 510, "height_mm": 2780})
    assert holds(pier["loads"], {"permanent_kn": 410.2, "live_kn": 40.5})
    assert holds(pier["checks"][0], {"id": "compression.central", "clause": "7.1", "status": "pass"})
    assert holds(pier["checks"][0], {"demand": 410, "capacity": 500, "unit": "kN", "utilisation": 0.82})
    assert document["load_balance"]["permanent"] == {
        "applied_kn": 1000,
        "grounded_kn": 990,
        "unresolved_kn": 10,
    }
    assert document["limits"] == ["Seismic design is not checked."]
    assert "Masonry_Material.UnitGrade" in document["elements"][2]["reasons"][0]


def test_rounding_never_hides_a_failure():
    wall = read(result(element(1, 1.000001)))["elements"][0]
    assert wall["utilisation"] > 1
    assert wall["members"][0]["checks"][0]["utilisation"] > 1


def test_noise_in_the_last_bits_leaves_the_bytes_alone():
    files = {render(result(element(1, 0.82 + noise)), translator("en")) for noise in (0, 1e-13, -1e-13)}
    assert len(files) == 1
    assert b"-0.0" not in files.pop()


def test_it_is_valid_json_whatever_the_numbers_and_names():
    odd = replace(check(0.5), demand=float("nan"), capacity=float("inf"))
    document = read(replace(result(element(1, member(odd), name='Дубал "ң"\x00')), model="\udcd1.ifc"))
    assert holds(document["elements"][0]["members"][0]["checks"][0], {"demand": None, "capacity": None})
    assert document["elements"][0]["name"] == 'Дубал "ң"\x00'


def test_ids_and_units_do_not_depend_on_the_language():
    found = read(mixed(), "ru")["elements"][0]["members"][0]["checks"][0]
    assert holds(found, {"id": "compression.central", "unit": "kN", "status": "fail"})


def test_the_published_schemas_are_current():
    published = {path.name: path.read_text(encoding="utf-8") for path in FOLDER.glob("*.json")}
    stale = [name for name, text in schemas().items() if json.loads(text) != json.loads(published[name])]
    assert not stale, "run: python scripts/schemas.py"
