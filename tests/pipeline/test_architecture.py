"""Data flows one way."""

import ast
from collections import Counter
from functools import cache
from pathlib import Path

import ifc_masonry

PACKAGE = Path(ifc_masonry.__file__).parent
STAGES = [
    "text",
    "units",
    "storage",
    "geometry",
    "model",
    "result",
    "inputs",
    "ifc",
    "language",
    "sections",
    "concrete",
    "rules",
    "structure",
    "members",
    "loads",
    "details",
    "fixes",
    "pipeline",
    "reports",
    "cli",
]


@cache
def imports():
    return list(_imports())


def _imports():
    for stage in STAGES:
        for path in (PACKAGE / stage).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.Import):
                    yield from ((stage, path.name, alias.name.split(".")) for alias in node.names)
                elif isinstance(node, ast.ImportFrom):
                    yield from (
                        (stage, path.name, [*node.module.split("."), alias.name]) for alias in node.names
                    )


def test_every_sub_package_has_its_place():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(STAGES)


def test_a_stage_imports_only_the_stages_before_it():
    own = [
        (stage, file, name[1])
        for stage, file, name in imports()
        if name[0] == "ifc_masonry" and name[1] in STAGES
    ]
    assert [found for found in own if STAGES.index(found[2]) > STAGES.index(found[0])] == []


def test_reports_see_nothing_of_the_calculation_but_its_result():
    seen = {name[1] for stage, _, name in imports() if stage == "reports" and name[0] == "ifc_masonry"}
    assert seen <= {
        "errors",
        "version",
        "text",
        "units",
        "storage",
        "geometry",
        "model",
        "result",
        "inputs",
        "reports",
    }


def test_only_the_ifc_stage_imports_ifcopenshell_and_none_imports_blender():
    assert {stage for stage, _, name in imports() if name[0] == "ifcopenshell"} == {"ifc"}
    assert not [file for _, file, name in imports() if name[0] in ("bpy", "bonsai")]


def test_no_folder_holds_more_than_fifteen_modules():
    folders = Counter(path.parent for path in PACKAGE.rglob("[!_]*.py"))
    assert [folder.name for folder, modules in folders.items() if modules > 15] == []


def test_every_package_says_what_it_is_for():
    assert [
        path for path in PACKAGE.rglob("__init__.py") if not path.read_text("utf-8").startswith('"""')
    ] == []
