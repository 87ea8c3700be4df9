import re
import tomllib

import pytest

from ifc_masonry.inputs.describe import describe
from ifc_masonry.inputs.matching import matches
from ifc_masonry.inputs.settings.project import load_settings
from ifc_masonry.inputs.settings.template import settings_template

AWKWARD = ['Brick [2*?] "A" \\ 1', "Brick\n[[materials]]", "Brick \x7f\x01 #", "*"]


@pytest.fixture
def model(building, element, material):
    return building(
        element("Kalksandstein"),
        element("KALKSANDSTEIN", kind="column"),
        element(material("кирпич пустотелый М125 на растворе М75", 0.38), material("Plaster", 0.02)),
        element("Бетон", kind="column"),
        element("Stahlbeton", kind="slab"),
        element(),
        *map(element, AWKWARD),
    )


def test_as_written_it_guesses_no_grade_and_no_load(model):
    text = settings_template(model)
    settings = load_settings(tomllib.loads(text))
    entries = {entry.match[0]: entry.values for entry in settings.materials}
    assert entries["Kalksandstein"] == {"unit_kind": "silicate_brick"}
    assert entries["кирпич пустотелый М125 на растворе М75"] == {
        "unit_kind": "clay_brick",
        "unit_grade": "M125",
        "mortar_grade": "M75",
    }
    assert entries[""] == entries["Бетон"] == entries["Stahlbeton"] == entries["Plaster"] == {}
    assert settings.model_copy(update={"materials": ()}) == load_settings()
    assert "# 1 IfcColumn, 1 IfcWall" in text


def test_each_name_matches_its_own_entry_alone(model):
    settings = load_settings(tomllib.loads(settings_template(model)))
    for name in AWKWARD:
        assert sum(matches(name, entry.match) for entry in settings.materials) == 1
    assert sum(matches("Anything", entry.match) for entry in settings.materials) == 0


def test_filling_in_the_prompts_leaves_nothing_missing(model):
    text = re.sub(r"^# (\[\w+\]|(?!family)\w+ = )", r"\1", settings_template(model), flags=re.MULTILINE)
    settings = load_settings(tomllib.loads(text))
    assert None not in (settings.floors.live, settings.roof.snow, settings.wind, settings.soil.level)
    for element in model.elements:
        found = describe(model, settings)[element.id]
        assert not found.problems
        assert element.kind == "slab" or found.get("concrete_class") or found.get("mortar_grade")
