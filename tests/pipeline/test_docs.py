"""The manual's links lead somewhere, and its examples do what it says."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path
from pkgutil import resolve_name

import pytest

from ifc_masonry import check
from ifc_masonry.rules.__main__ import main as rules_tool
from tests.buildings import element

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.S)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(
        r"\]\((?!https?:)([\w./-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")
    ):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), anchor


def test_the_readme_names_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if page.relative_to(ROOT).as_posix() not in readme] == []


def test_the_library_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(blocks("library.md", "python")[0], {})
    assert "Facade south, floor 1 1-7 7.15" in capsys.readouterr().out


def test_the_tutorials_mesh_mends_the_facade():
    block = ROOT / "sample_models" / "block"
    settings = tomllib.loads((block / "masonry.toml").read_text(encoding="utf-8"))
    result = check(block / "block.ifc", settings | tomllib.loads(blocks("tutorial.md", "toml")[1]))
    assert element(result, "Facade south, floor 1").status == "pass"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_files_that_a_page_names_exist(page):
    folders = "ifc_masonry|rules|tests|scripts|benchmarks|addon|sample_models|docs"
    paths = re.findall(rf"(?<![\w/.])(?:{folders})/[\w./*-]*[\w*]", page.read_text(encoding="utf-8"))
    placeholders = re.compile("CODE|EDITION")
    assert [path for path in paths if not placeholders.search(path) and not any(ROOT.glob(path))] == []


def test_the_architecture_lists_the_packages_as_they_are():
    table = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8").split("## Packages")[1]
    rows = re.findall(r"^\| `(\w+)` \|.*\|(.*)\|$", table, re.M)

    def packages(folder):
        return {path.parent.name for path in folder.glob("*/__init__.py")}

    source = ROOT / "ifc_masonry"
    listed = {name: set(re.findall(r"`(\w+)`", inner)) for name, inner in rows}
    assert listed == {name: packages(source / name) for name in packages(source)}


def test_the_examples_of_extending_are_extracts_from_the_files_they_name():
    text = (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")
    extracts = re.findall(r"^`(\S+)`:\n\n```\w*\n(.*?)\n```", text, re.S | re.M)
    assert len(extracts) == text.count("```") // 2 - len(blocks("extending.md", "sh"))
    for path, extract in extracts:
        source = (ROOT / path).read_text(encoding="utf-8")
        assert [part for part in extract.split("\n\n") if part not in source] == [], path


def test_the_commands_of_extending_pass_and_write_the_pages_that_are_shipped(tmp_path):
    commands = re.findall(r"python -m ifc_masonry.rules (.*)", "".join(blocks("extending.md", "sh")))
    for command in commands:
        assert rules_tool([*command.split(), "--into", str(tmp_path)]) == 0
    written = {page.name: page.read_text(encoding="utf-8") for page in tmp_path.iterdir()}
    assert len(written) == 2
    assert written == {name: (ROOT / "docs/editions" / name).read_text(encoding="utf-8") for name in written}


# What the manual of a release has shown. Names are added here, and never taken out.
RELEASED_NAMES = {
    "ifc_masonry": "check load_settings write_back Result Status InputError __version__",
    "ifc_masonry.reports.note": "write_report",
    "ifc_masonry.language.functions": "FIGURE FLAG OBJECT WORD Objects Partial function",
    "ifc_masonry.sections": "FUNCTIONS",
    "ifc_masonry.concrete": "FUNCTIONS",
}


@pytest.mark.parametrize(
    "name", [f"{module}:{name}" for module, names in RELEASED_NAMES.items() for name in names.split()]
)
def test_a_released_import_still_works(name):
    assert resolve_name(name) is not None


@pytest.mark.parametrize("module", ["ifc_masonry", "ifc_masonry.rules"])
def test_a_released_module_still_runs(module):
    run = subprocess.run([sys.executable, "-m", module, "--help"], cwd=ROOT, capture_output=True, text=True)
    assert (run.returncode, run.stdout[:6]) == (0, "usage:"), run.stderr
