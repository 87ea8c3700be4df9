import re
import runpy
import tomllib
from pathlib import Path

import pytest

from ifc_masonry.inputs.forces.force_table import read_forces
from ifc_masonry.inputs.settings.project import Settings, load_settings

DOCS = Path(__file__).resolve().parents[2] / "docs"
STALE = "run: python docs/make_properties.py"


def read(name):
    return (DOCS / name).read_text(encoding="utf-8")


def example(page, language):
    return re.search(rf"```{language}\n(.*?)```", read(page), re.DOTALL)[1]


def test_the_page_of_properties_is_current():
    assert read("properties.md") == runpy.run_path(str(DOCS / "make_properties.py"))["page"](), STALE


def test_every_setting_is_described():
    assert [
        key for key in Settings.model_fields if not re.search(rf"`\[*{key}\]*`", read("settings.md"))
    ] == []


@pytest.mark.parametrize("page", ["settings.md", "forces.md"])
def test_the_examples_of_settings_load(page):
    assert load_settings(tomllib.loads(example(page, "toml"))) != load_settings()


def test_the_example_of_forces_reads(tmp_path):
    (tmp_path / "f.csv").write_text(example("forces.md", "csv"), encoding="utf-8")
    rows = read_forces(tmp_path / "f.csv", load_settings()).rows
    assert [(row.forces.axial, row.forces.special) for row in rows] == [
        (450e3, False),
        (380e3, True),
        (210e3, False),
    ]
