"""Follows docs/office-rules.md."""

import pytest

from ifc_masonry.inputs.settings.project import load_settings
from ifc_masonry.rules import load_edition
from ifc_masonry.rules.__main__ import main
from ifc_masonry.rules.member import check_member

COLUMN = """width = "1 m"
thickness = "1 m"
height = "3 m"
support = "precast"
unit_kind = "clay_brick"
unit_grade = "M100"
mortar_grade = "M50"
forces.axial_force = "1400 kN"
"""


@pytest.fixture
def project(blocks, tmp_path, monkeypatch):
    for name, text in blocks("office-rules.md"):
        if name:
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_pages_command_passes_and_notices_a_changed_rule(project, blocks):
    command = blocks("office-rules.md")[-1][1].split()[3:]
    assert main(command) == 0
    rules = project / "office" / "reserve.rules"
    rules.write_text(rules.read_text().replace("15 %", "10 %"))
    assert main(command) == 1


def test_the_settings_bring_the_rules_in(project):
    settings = load_settings("masonry.toml")
    assert "office.reserve" in load_edition(settings.norm, settings.rule_folders).program.rules


def test_a_column_that_passes_the_norm_fails_the_office(project):
    path = project / "column.toml"
    path.write_text(COLUMN)
    assert check_member(path).elements[0].status == "pass"
    path.write_text((project / "masonry.toml").read_text() + COLUMN)
    _, check = check_member(path).elements[0].governing
    assert (check.status, check.clause) == ("fail", "Office standard 3.1")
    assert check.utilisation == pytest.approx(1400 / 1275)
