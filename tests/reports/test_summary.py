import re
from dataclasses import replace

import pytest

from ifc_masonry.model.status import Status
from ifc_masonry.reports.explanation import as_text, element_lines, member_lines
from ifc_masonry.reports.summary import causes, ranked_members, reason_text, schedule, verdict
from ifc_masonry.result.checks import Working
from ifc_masonry.result.formula import Number, Step
from ifc_masonry.text.translation import translator
from tests.reports.results import MORTAR, NO_GRADE, NO_LIVE, THICKER, TIMBER, check, element, member, result

EN = translator("en")


@pytest.mark.parametrize(
    ("elements", "status"),
    [
        ((), Status.INCOMPLETE),
        ((element(1, reasons=(TIMBER,)),), Status.INCOMPLETE),
        ((element(1, reasons=(TIMBER,)), element(2, 0.5)), Status.PASS),
        ((element(1, reasons=(NO_GRADE,)), element(2, 0.5)), Status.INCOMPLETE),
        ((element(1, reasons=(NO_GRADE,)), element(2, 1.5)), Status.FAIL),
    ],
)
def test_nothing_unchecked_is_a_pass(elements, status):
    assert verdict(result(*elements)) is status


def test_members_are_ranked_across_elements():
    ranked = ranked_members(result(element(1, 0.5), element(2, 1.5), element(3, 0.9)))
    assert [one.mark for _, one in ranked] == ["P2", "P3", "P1"]


def test_the_commonest_cause_comes_first_and_says_where_to_supply_it():
    found = causes(
        [
            element(1, reasons=(TIMBER,)),
            element(2, reasons=(NO_GRADE, NO_LIVE)),
            element(3, reasons=(NO_LIVE,)),
        ]
    )
    assert [(one.reason, len(one.elements)) for one in found] == [(NO_LIVE, 2), (NO_GRADE, 1), (TIMBER, 1)]
    assert EN(reason_text(NO_LIVE)).endswith("Set floors.live in the settings.")
    assert EN(reason_text(NO_GRADE)).endswith(
        "UnitGrade in the model, or unit_grade under [[materials]] in the settings."
    )


def test_the_schedule_runs_upward_prefers_grades_and_keeps_members_without_a_fix():
    rows = schedule(
        result(
            element(1, member(1.9, mark="A", storey="First", fixes=(MORTAR,))),
            element(
                2, member(1.3, mark="B", fixes=(THICKER, MORTAR)), member(1.2, mark="C", fixes=(MORTAR,))
            ),
            element(3, member(1.1, mark="D"), member(0.9, mark="E")),
        )
    )
    assert [(row.storey, row.fix, row.marks) for row in rows] == [
        ("Ground", MORTAR, ("B", "C")),
        ("Ground", None, ("D",)),
        ("First", MORTAR, ("A",)),
    ]


def test_an_explanation_runs_from_loads_to_fixes():
    text = as_text(element_lines(element(1, member(1.2, fixes=(MORTAR,)), reasons=(NO_LIVE,)), EN))
    expected = [
        "The live load is missing.",
        "P1: pier 1160×510 mm, height 2780 mm",
        "Ground: walls 300.0 kN, floors 110.2 kN, live 30.0 kN, snow 10.5 kN, area 20.0 m²",
        "Governing combination: full load",
        "R = 1.25 MPa  [Table 6.1; the table]",
        "N_u = φ · R · A = 0.8 · 1.25 MPa · 0.5 m² = 500 kN  [(7.1)]",
        "The formula is restored.",
        "600 kN ≤ 500 kN",
        "Use mortar M100. (utilisation 0.93)",
    ]
    places = [text.index(part) for part in expected]
    assert places == sorted(places)


def test_steps_are_shown_for_failing_checks_or_for_all_on_request():
    pier = member(check(1.3), check(1.1, "shear"), check(0.2, "slenderness"))
    assert as_text(member_lines(pier, EN)).count("Required:") == 2
    assert as_text(member_lines(pier, EN, every_check=True)).count("Required:") == 3


def test_a_step_is_left_out_only_while_its_symbol_still_has_that_value():
    def with_r(value):
        working = check(1.2).working()
        steps = (Step("R", Number(value, "MPa")),)
        return replace(check(1.2), working=lambda: Working(replace(working.calculation, steps=steps)))

    text = as_text(member_lines(member(with_r(1), with_r(1), with_r(2), with_r(1)), EN))
    assert re.findall(r"R = (\d)", text) == ["1", "2", "1"]


def test_a_member_that_is_not_described_gets_no_made_up_sizes():
    assert next(member_lines(replace(member(0.5), height=0.0, role=""), EN)).text == "P1: pier"
