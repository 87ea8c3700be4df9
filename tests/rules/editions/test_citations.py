"""Each edition speaks in its own clause numbers, and serves the stages that ask it for values."""

import re
from pathlib import Path

import pytest
from shapely import box

import ifc_masonry
from ifc_masonry.errors import InputError
from ifc_masonry.inputs.settings.project import load_settings
from ifc_masonry.model.subject import Subject
from ifc_masonry.rules import load_edition, values_of
from ifc_masonry.rules.clauses import clauses_in
from ifc_masonry.rules.coverage import _citation, coverage
from ifc_masonry.text.messages import msg

HOUSE = Path(__file__).parents[3] / "sample_models/house"
KMK, GUIDE = "kmk-2.03.07-98", "dstu-masonry-guide"


def citations(edition):
    program = edition.program
    return {*map(_citation, program.reachable()), *(rule.note.clause for rule in program.rules.values())}


@pytest.mark.parametrize("norm", [KMK, GUIDE])
def test_every_cited_clause_is_one_of_its_own(norm):
    edition = load_edition(norm)
    cited = {clause for text in citations(edition) for clause in clauses_in(text)}
    assert len(cited) > 100
    assert cited <= {found.clause for found in coverage(edition)}


def test_kmk_borrows_no_clause_table_or_formula_from_the_base():
    foreign = re.compile(r"51-01|[БВГДЖ]\.|Table \d+\.|\(\d+\.\d+\)")
    texts = [re.sub(r"SN KR 52-02 Table [\d.]+", "", text) for text in citations(load_edition(KMK))]
    assert [text for text in texts if foreign.search(text)] == []


@pytest.mark.parametrize(("norm", "clause", "borrows"), [(KMK, "4.7", False), (GUIDE, "8.1.3.4", True)])
def test_the_house_is_checked_in_its_numbers(norm, clause, borrows):
    settings = load_settings(HOUSE / "masonry.toml").model_copy(update={"norm": norm})
    result = ifc_masonry.check(HOUSE / "house.ifc", settings)
    assert {element.status for element in result.elements} == {"pass"}
    checks = [check for element in result.elements for member in element.members for check in member.checks]
    check = next(check for check in checks if check.id == "compression.eccentric")
    caveats = [str(step.caveat) for step in check.working().calculation.steps]
    assert check.clause == clause
    assert any("Borrowed from SN KR 51-01" in caveat for caveat in caveats) == borrows
    assert ("Draft" in str(result.norm_title)) == borrows


@pytest.mark.parametrize("norm", [KMK, GUIDE])
def test_the_load_stage_gets_its_values(norm):
    facts = {"shape": "wall", "outline": box(0, 0, 1, 0.38), "H": 3.0, "floor_kind": "precast"}
    facts |= {"unit_kind": "clay_brick", "unit_grade": "M100", "mortar_grade": "M50"}
    subject = Subject("member", msg("member"), {}, facts | {"H_building": 9.0, "building_width": 12.0})
    found = [values_of(load_edition(norm), [subject], name)[0] for name in ("E", "cross_wall_limit")]
    assert found == pytest.approx([0.8 * 1000 * 2 * 1.5e6, 42])


def test_a_shared_file_is_renumbered_and_a_gap_is_named(tmp_path):
    files = {
        "lender/edition.toml": 'title = "Lender"',
        "lender/a.rules": 'input N: force\ncheck c for section @ "1.1" title "C" require N <= 1 kN',
        "taker/edition.toml": 'title = "T"\n[shares]\nedition = "lender"\nfiles = ["a.rules"]\n',
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=r"number for 1\.1"):
        load_edition("taker", root=tmp_path)
    with (tmp_path / "taker/edition.toml").open("a") as file:
        file.write('clauses = { "1.1" = "9.9" }')
    assert load_edition("taker", root=tmp_path).program.rules["c"].note.clause == "9.9"
