import pytest

from ifc_masonry.errors import InputError
from ifc_masonry.model.subject import Subject
from ifc_masonry.rules import edition_ids, evaluate, load_edition, masonry_editions, values_of
from ifc_masonry.rules.clauses import clauses_in, expand
from ifc_masonry.rules.texts import texts
from ifc_masonry.text.messages import msg

SECTION = Subject("section", msg("here"), {}, {"N": 4e5, "grade": "M1"})
CONCRETE = Subject("concrete_section", msg("here"), {}, {"N": 1e3})
CHILD = """title = "Child"
extends = "base"
remove = ["extra.*"]
[clauses]
"1.1-1.3" = "3.5-3.7"
"(1.3)-(1.5)" = "(13)-(15)"
"Table 1.1" = "Table 2"
"""


def run(root, id, folders=()):
    return evaluate(load_edition(id, folders, root=root), [SECTION])[0]


def steps(outcome):
    return {step.symbol: step for step in outcome.checks[0].working().calculation.steps}


def test_only_folders_with_a_manifest_are_editions():
    assert "sn-kr-51-01" in masonry_editions()
    assert "sn-kr-52-02" not in masonry_editions()
    assert "snip-2.01.07" not in edition_ids()
    with pytest.raises(InputError, match=r"Choose from: .*sn-kr-51-01"):
        load_edition("snip-2.01.07")


def test_a_child_overrides_removes_and_renumbers(editions):
    root = editions({"child/edition.toml": CHILD, "child/own.rules": 'override let R = 4 MPa @ "3.1"'})
    base, child = run(root, "base"), run(root, "child")
    assert (base.checks[0].capacity, base.checks[0].clause, len(base.requirements)) == (1000, "1.2", 1)
    assert (child.checks[0].capacity, child.checks[0].clause, child.requirements) == (2000, "3.6", ())
    assert [step.clause for step in steps(child).values()] == ["", "3.1", "3.7", "3.6 (14)"]
    assert list(map(str, load_edition("child", root=root).limits)) == ["No quakes."]


def test_renumbering_passes_down_a_chain(editions):
    last = """title = "Last"
    extends = "child"
    borrowed = ["Table 2"]
    clauses = { "3.5 а" = "8 b", "3.6-3.7" = "9", "(14)" = "(2)" }"""
    root = editions({"child/edition.toml": CHILD, "last/edition.toml": last})
    found = steps(run(root, "last"))
    assert (found["R"].clause, str(found["R"].caveat)) == (
        "8 b, child Table 2, note 2",
        "Borrowed from child.",
    )
    assert (found["N_u"].clause, found["N_u"].caveat) == ("9 (2)", None)


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ('"Table 1.1" = "Table 2"', "", r"all.toml, line 2, .*number for Table 1.1 in"),
        ('"(1.3)-(1.5)" = "(13)-(15)"', "", r"all.rules, line 5, .*number for \(1.4\) in"),
        ('"1.1-1.3" = "3.5-3.7"', "", "number for 1.2, 1.1, 1.3 in"),
        ("3.5-3.7", "3.5-3.8", "differ in their number"),
        ("extra.*", "extras", '"extras" is not known'),
        ('"extra.*"', '"extra.*", "R"', '"R" is not known'),
        ('extends = "base"', 'extends = "child"', "circle"),
        ("extends", "extend", 'Did you mean "extends"'),
        ('["extra.*"]', '"extra.*"', "not expected"),
    ],
)
def test_a_faulty_child_is_refused(editions, old, new, problem):
    with pytest.raises(InputError, match=problem):
        run(editions({"child/edition.toml": CHILD.replace(old, new)}), "child")


def test_concrete_is_loaded_only_for_its_subjects_and_cited_by_name(editions):
    edition = load_edition("base", root=editions({"stone/all.rules": "broken"}))
    assert evaluate(edition, [SECTION])[0].checks
    editions()
    outcomes = evaluate(edition, [CONCRETE, SECTION, CONCRETE])
    assert [outcome.checks[0].clause for outcome in outcomes] == ["Stone 5.1", "1.2", "Stone 5.1"]
    assert steps(outcomes[0])["N_u"].clause == "5.2"
    assert [edition.checks(kind) for kind in ("concrete_section", "concrete_arch", "arch")] == [
        True,
        False,
        False,
    ]


def test_an_office_adds_to_either_edition(editions):
    root = editions(
        {
            "office/own.rules": "\ufeffoverride let N_u = 800 kN\r\n",
            "office/._own.rules": "\0",
            "office/stone/own.rules": 'check more for concrete_section @ "O 1" title "M" require N <= 2 kN',
        }
    )
    masonry, concrete = evaluate(load_edition("base", [root / "office"], root=root), [SECTION, CONCRETE])
    assert masonry.checks[0].utilisation == 0.5
    assert [(check.clause, check.utilisation) for check in concrete.checks] == [
        ("Stone 5.1", 0.25),
        ("O 1", 0.5),
    ]


def test_an_office_folder_with_no_rules_is_an_error(editions):
    with pytest.raises(InputError, match="no rule files"):
        run(editions(), "base", ["mistyped"])


def test_values_of_any_formula(editions):
    edition = load_edition("base", root=editions())
    assert values_of(edition, [SECTION, CONCRETE], "R") == [2e6, None]
    assert values_of(edition, [SECTION, CONCRETE], "N > 2 kN") == [True, False]


def test_texts_for_translation(editions):
    root = editions({"base/all.rules": ("strength(grade) @", 'strength(grade) caveat "Restored." @')})
    expected = {"The base", "No quakes.", "Squash", "Bond it.", "Restored.", "Stated.", "Not walls."}
    assert set(texts(load_edition("base", root=root))) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("9.9-9.11, Ж.1–Ж.2", ["9.9", "9.10", "9.11", "Ж.1", "Ж.2"]),
        ("8.1.9-8.1.10", ["8.1.9", "8.1.10"]),
        ("Table 18-19", ["Table 18", "Table 19"]),
        ("Table 6.1, note 2", ["Table 6.1, note 2"]),
        ("SN KR 51-01", ["SN KR 51-01"]),
        ("KMK 2.03.07-98 4.38", ["KMK 2.03.07-98 4.38"]),
    ],
)
def test_ranges(text, expected):
    assert expand(text) == expected


@pytest.mark.parametrize(
    ("citation", "expected"),
    [
        ("7.7 (7.4), Table 7.2, note 3", {"7.7"}),
        ("6.14 а, Ж.4", {"6.14", "Ж.4"}),
        ("9.81–9.83", {"9.81", "9.82", "9.83"}),
        ("Table 6.1-6.3", set()),
        ("SN KR 51-01 Table 6.1", set()),
    ],
)
def test_the_clauses_that_a_citation_names(citation, expected):
    assert set(clauses_in(citation)) == expected
