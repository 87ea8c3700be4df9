import tomllib

import jsonschema
import pytest

from ifc_masonry.errors import InputError
from ifc_masonry.inputs.settings.editing import edit_settings
from ifc_masonry.inputs.settings.project import Settings, load_settings, settings_schema

TEXT = """\
format = 1
norm = "sn-kr-51-01"
rule_folders = ["office/rules"]

[[materials]]  # the first match wins
match = "*Kalksandstein*"
unit_kind = "silicate_brick"
unit_grade = "M150"  # from the supplier

[[materials]]
match = "Stahlbeton*"
density = "2500 kg/m3"

[[elements]]
tag = ["A1", "A2"]
support = "free"

[floors]
live = "1.5 kPa"

[[floors.zones]]
storey = "Attic"
live = "0.7 kPa"

[wind]
pressure = "0.38 kPa"
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "masonry.toml").write_text(TEXT, encoding="utf-8")
    return tmp_path / "masonry.toml"


def test_a_file_and_a_mapping_give_the_same(path):
    settings = load_settings(path)
    assert settings.materials[0].values == {"unit_kind": "silicate_brick", "unit_grade": "M150"}
    assert settings.floors.live == 1500
    assert settings.rule_folders == (path.parent / "office" / "rules",)
    assert load_settings({**tomllib.loads(TEXT), "rule_folders": [path.parent / "office/rules"]}) == settings
    assert Settings(materials=settings.materials).materials[1].values == {"density": 2500}


def test_as_typed_on_windows_in_russian(path):
    clean = load_settings(path)
    typed = TEXT.replace("M150", " м 150").replace("1.5 kPa", "1,5 кПа").replace("office/", "office\\\\")
    path.write_bytes(typed.replace(" = ", " =\xa0").replace("\n", "\r\n").encode("cp1251"))
    assert load_settings(path) == clean


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("unit_grade", "unit_grad", r'line 8, materials.unit_grad: .*Did you mean "unit_grade"'),
        ("density", "Density", r'line 12, .*Did you mean "density"'),
        ("[floors]", "[floor]", r'line 18, floor: .*Did you mean "floors"'),
        ('"2500 kg/m3"', "2500", r'line 12, materials.density: .*"2500 kg/m3"'),
        ('"0.7 kPa"', '"0.7 kN"', r"line 23, floors.zones.live: .*not a unit"),
        ('"free"', '"fixed"', r"line 16, .*Choose from: pinned"),
        ('match = "Stahlbeton*"', "", r"line 10, materials.match: This key is required"),
        ('tag = ["A1", "A2"]', "", r"line 14, elements: Say which elements"),
        ("[[elements]]", "[elements]", r"line 14, .*headed \[\[elements\]\]"),
        ("[wind]", "[[wind]]", r"line 25, .*headed \[wind\]"),
        ('support = "free"', 'axial_force = "1 kN"', r"line 16, .*not known"),
        ("format = 1", "format = 2", r"line 1, .*only format 1"),
    ],
)
def test_errors_name_the_line_and_the_cure(path, old, new, message):
    path.write_text(TEXT.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=rf"masonry\.toml, {message}"):
        load_settings(path)


def test_schema_accepts_good_settings_and_refuses_slips():
    schema = settings_schema()
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator(schema)
    assert validator.is_valid(tomllib.loads(TEXT))
    for old, new in [("unit_grade", "unit_grad"), ('"2500 kg/m3"', '"2500"'), ('"free"', '"fixed"')]:
        assert not validator.is_valid(tomllib.loads(TEXT.replace(old, new)))


def test_editing_changes_only_what_is_asked(path):
    edit_settings(path, {("floors", "live"): "2 kPa", ("roof", "finishes"): None})
    assert path.read_text() == TEXT.replace("1.5 kPa", "2 kPa")
    settings = edit_settings(path, {("roof", "snow"): "1 kPa", ("wind",): None, ("norm",): "nitu-120-55"})
    assert (settings.roof.snow, settings.wind, settings.norm) == (1000, None, "nitu-120-55")
    assert load_settings(path) == settings


def test_an_invalid_edit_writes_nothing(path):
    with pytest.raises(InputError, match="no unit"):
        edit_settings(path, {("floors", "live"): "2"})
    assert path.read_text() == TEXT


@pytest.mark.parametrize(
    "text", [None, "materials = []\n", '[[materials]]\nmatch = "A"\n[roof]\n[[materials]]\nmatch = "*"']
)
def test_editing_any_layout(tmp_path, text):
    if text:
        (tmp_path / "m.toml").write_text(text)
    edit_settings(tmp_path / "m.toml", {("norm",): "nitu-120-55", ("floors", "live"): "2 kPa"})
    settings = load_settings(tmp_path / "m.toml")
    assert (settings.norm, settings.floors.live) == ("nitu-120-55", 2000)
