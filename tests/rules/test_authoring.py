"""The tools that test an edition must notice each kind of fault."""

import runpy
from pathlib import Path

import pytest

from ifc_masonry.errors import InputError
from ifc_masonry.rules import load_edition
from ifc_masonry.rules.__main__ import faults
from ifc_masonry.rules.coverage import coverage
from ifc_masonry.rules.pages import page

CASES, COVERAGE, EXAMPLE = "base/cases/all.toml", "base/coverage.toml", "base/verification/one.toml"


def test_a_sound_edition_has_no_faults(editions):
    assert list(faults(load_edition("base", root=editions()))) == []


@pytest.mark.parametrize(
    ("file", "old", "new", "fault"),
    [
        (CASES, '"2 MPa"', '"2.01 MPa"', "loaded #1: R is 2 MPa, not 2.01 MPa"),
        (CASES, '"500 kN"', '"1500 kN"', "squash is 1.5 fail, not pass"),
        (CASES, '"1000 kN"', '"990 kN"', "squash is 0.99 pass, not boundary"),
        (CASES, '"0 kN"', '"-"', "squash is incomplete (N is not given.), not not_applicable"),
        (CASES, "bond = true", "bond = false", "extra.bond is True, not False"),
        (CASES, '"M0"', '"M1"', "2 * R is 4 MPa, not out_of_scope"),
        (CASES, '"boundary"', '"-"', "squash has no boundary case"),
        (CASES, "1.1,", '"-",', "squash has no fail case"),
        (COVERAGE, '"А.1, А.2"', '"А.1"', "А.2 is missing"),
        (COVERAGE, '["1.1-1.3"', '["1.1-1.4"', "1.4 is listed twice"),
        (COVERAGE, '["1.1-1.3"', '["3.1", "1.1-1.3"', "3.1 is not among"),
        ("base/all.rules", '"1.1 а"', '"Table 1.1"', "1.1 is called checked, but no rule cites it"),
        (
            "base/all.rules",
            'strength(grade) @ "1.1 а"',
            'strength(grade) let idle = 1 @ "1.1"',
            "1.1 is called",
        ),
        (EXAMPLE, '"1000 kN"', '"1020 kN"', "squash_capacity is 1000 kN, not 1020 kN"),
        (EXAMPLE, ', recomputed = "1000 kN"', "", "not 980 kN"),
        (EXAMPLE, '"M1"', '"M9"', "squash_capacity is out_of_scope"),
    ],
)
def test_a_fault_is_found(editions, file, old, new, fault):
    assert fault in "\n".join(faults(load_edition("base", root=editions({file: (old, new)}))))


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("grade =", "grad =", 'Did you mean "grade"'),
        ('"2 MPa"', '"2 kN"', "not a unit that fits"),
        ('"2 MPa"', '["2 MPa"]', "equally long"),
        ("expect.R", "expect.Q", '"Q" is not known'),
        ('like = "loaded"', 'like = "laden"', '"laden" is not known'),
    ],
)
def test_a_mistyped_case_is_refused(editions, old, new, problem):
    with pytest.raises(InputError, match=f"all.toml, .*{problem}"):
        list(faults(load_edition("base", root=editions({CASES: (old, new)}))))


def test_coverage_and_its_page(editions):
    edition = load_edition("base", root=editions())
    assert [(row.clause, row.state, row.rules) for row in coverage(edition)][2:5] == [
        ("1.3", "checked", ("squash",)),
        ("1.4", "input_only", ()),
        ("2.1", "for_the_drawings", ("extra.bond",)),
    ]
    lines = page(edition).splitlines()
    assert "| А.1–А.2 | not checked | Not walls. |" in lines
    assert "| 1.1 | As printed. |" in lines
    assert "| `squash_capacity` | 980 kN | 1000 kN | 1000 kN | +2.04 % | 0.00 % |" in lines


def test_mutation_lists_what_no_case_catches(editions, capsys):
    main = runpy.run_path(str(Path(__file__).parents[2] / "scripts" / "mutate_rules.py"))["main"]
    assert main(["base", "--root", str(editions())]) == 1
    assert capsys.readouterr().out.splitlines() == [
        "all.rules:4:21  spare: 7 to 7.7",
        "all.rules:6:66  squash: 0 to 1 kN",
        "4 of 6 changes caught (66.7%)",
    ]
