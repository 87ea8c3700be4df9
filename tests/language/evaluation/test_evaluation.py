from math import inf, nan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifc_masonry.language.evaluation import outcomes
from ifc_masonry.model.description import Given
from ifc_masonry.model.status import Status
from ifc_masonry.text.messages import msg


def check(require, when="true", extra=""):
    return f"""
    input a: number  input b: number  input c: number  input p: flag  input q: flag  input w: word
    {extra}
    check it for s @ "1.1" title "It" when {when} require {require}"""


def said(outcome):
    return [str(reason.message) for reason in outcome.reasons]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("1 + 2 * 3", 7),
        ("8 - 2 - 1", 5),
        ("8 / 2 / 2", 2),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2^-1 * 4", 2),
        ("2 * -3 + 1", -5),
        ("(1 + 2) * 3", 9),
        ("1 if false else 2 if false else 3", 3),
        ("1 + 1 if not 1 > 2 and 1 < 2 <= 2 else 0", 2),
        ("1 if true or false and false else 0", 1),
        ("1 if 1 < 3 < 2 else 0", 0),
        ("1 if 2 in (1, 2) and 3 not in (1, 2) else 0", 1),
        ("1 if 0.1 m + 0.2 m <= 300 mm and 0.1 m + 0.2 m == 30 cm else 0", 1),
        ("1 if 0.1 m + 0.2 m > 300 mm else 0", 0),
        ("min(3, 1, 2) + max(1, 5) + abs(-1)", 7),
        ("sqrt(4 m2) / cbrt(8 m3) * (27 m3)^(1/3) / 1 m", 3),
        ("ln(exp(2)) + sin(30 deg) + cos(pi) + tan(atan(2))", 3.5),
        ("floor(0.3 / 0.1) + ceil(0.1 * 3 / 0.1)", 6),
        ("ramp(15, 10, 1, 20, 3) + ramp(5, 10, 10, 20, 30) + ramp(99, 10, 100, 20, 300)", 312),
        ('number_in("B3.5") + 25 %', 3.75),
        ("1 kgf/cm2 / 1 kPa", 98.0665),
    ],
)
def test_arithmetic(rules, formula, expected):
    (found,) = rules(check(f"({formula}) <= 1000"))().checks
    assert found.demand == pytest.approx(expected)


@pytest.mark.parametrize(
    ("require", "a", "b", "utilisation"),
    [
        ("a <= b", 1, 4, 0.25),
        ("a >= b", 4, 1, 0.25),
        ("a >= b", 1, 4, 4),
        ("a <= b", 0.1 + 0.2, 0.3, 1),
        ("a <= b", 0, 0, 0),
        ("a <= b", -1, 4, 0),
        ("a <= b", 1, 0, 99),
        ("a <= b", 1, -1, 99),
        ("a <= b", 0, -1, 99),
        ("a <= b", -4, -1, 0.25),
        ("a <= b", -1, -4, 4),
        ("a <= b", 1e300, 1e-300, 99),
        ("1 / a <= b", 0, 5, 99),
        ("a <= -1 / b", 1, 0, 99),
        ("a == b", 1, 1, 0),
        ("a == b", 1, 2, 1.01),
    ],
)
def test_utilisation(rules, require, a, b, utilisation):
    (found,) = rules(check(require))(a=a, b=b).checks
    assert found.utilisation == pytest.approx(utilisation)
    assert (found.status is Status.FAIL) == (utilisation > 1)
    assert np.isfinite([found.demand, found.capacity]).all()


def test_a_strict_requirement_fails_at_equality(rules):
    (found,) = rules(check("a < b"))(a=2, b=2).checks
    assert found.status is Status.FAIL
    assert found.utilisation > 1


@given(st.floats(), st.floats(), st.sampled_from(["a <= b", "b >= a"]))
def test_utilisation_is_finite_and_above_one_exactly_on_failure(rules, a, b, require):
    outcome = rules(check(require))(a=a, b=b)
    assert bool(outcome.checks) == bool(np.isfinite([a, b]).all()) != bool(outcome.reasons)
    for found in outcome.checks:
        assert 0 <= found.utilisation <= 99
        assert (found.utilisation > 1) == (found.status is Status.FAIL) == (a - b > 1e-9 * abs(b))


@pytest.mark.parametrize(
    "require",
    ["a <= 1 / b", "-1 / b <= a", "a <= b / b", "a <= sqrt(b - 1)", "a <= max(b / b, 9)", "b <= (b / b)^0"],
)
def test_nan_and_infinity_never_pass(rules, require):
    outcome = rules(check(require))(a=1, b=0)
    assert not outcome.checks
    assert [reason.status for reason in outcome.reasons] == [Status.OUT_OF_SCOPE]


@pytest.mark.parametrize("value", [nan, inf, "text", True, None])
def test_an_unusable_input_is_incomplete(rules, value):
    outcome = rules(check("a <= 1"))(a=value)
    assert not outcome.checks
    assert [reason.status for reason in outcome.reasons] == [Status.INCOMPLETE]


def test_an_unusable_input_does_not_fall_back_to_its_default(rules):
    assert not rules(check("d <= 1", extra="input d: number default 0"))(d=inf).checks


@pytest.mark.parametrize(
    ("when", "p", "runs"),
    [
        ("p and q", False, False),
        ("q and p", False, False),
        ("p and q", True, None),
        ("p or q", True, True),
        ("q or p", True, True),
        ("p or q", False, None),
        ("not q", True, None),
        ("p == q", True, None),
        ("given(q) and q", True, False),
    ],
)
def test_logic_has_three_values(rules, when, p, runs):
    outcome = rules(check("1 <= 2", when))(p=p)
    assert bool(outcome.checks) == bool(runs)
    assert (
        said(outcome)
        == {None: ["q is not given."], True: [], False: [str(outcomes.NOTHING_APPLIES.message)]}[runs]
    )


def test_a_missing_input_matters_only_in_the_rows_that_use_it(rules):
    program = rules(check("(b if a > 5 else a) <= 4"))
    assert not program(a=[1, 2]).reasons
    outcome = program(a=[1, 6, 3])
    assert said(outcome) == ["b is not given."]
    assert (outcome.checks[0].demand, str(outcome.checks[0].combination)) == (3, "row 2")


def test_all_missing_inputs_are_named_with_their_properties(rules):
    text = check('a <= (b * c if w == "x" else b)')
    outcome = rules(text, supply={"a": "Set.A", "b": "Set.B", "c": "Set.C", "w": "Set.W"})()
    assert sorted(reason.supply for reason in outcome.reasons) == ["Set.A", "Set.B", "Set.W"]


def test_a_default_is_an_assumption_only_where_it_was_used(rules):
    extra = 'input d: length default 2 * 5 mm @ "3.1"  input e: flag default false quietly'
    program = rules(check("(d if p and not e else 1 mm) <= 1 m", extra=extra))
    assert list(map(str, program(p=True).assumptions)) == ["d is not given, and is taken as 10 mm. [3.1]"]
    assert not program(p=False).assumptions
    assert not program(p=True, d=0.5).assumptions


def test_rows_win_over_facts_and_facts_over_values(rules):
    program, values = rules(check("a <= 9")), {"a": Given(1.0, msg("settings"))}
    subjects = [program.subject(values, a=[3.0]), program.subject(values, a=2.0), program.subject(values)]
    assert [outcome.checks[0].demand for outcome in program.run(subjects)] == [3, 2, 1]


def test_a_word_outside_the_list_is_out_of_scope(rules):
    outcome = rules(check('k != "x"', extra='input k: "x", "y"'))(k="z")
    assert not outcome.checks
    assert said(outcome) == ["This norm does not cover k = z."]


def test_choices_take_the_first_branch_and_cite_their_clause(rules):
    extra = """words ones = "x", "y"
    let k = @ "2.1"
        | w in ones -> 1
        | w in ("x", "z") -> 2
        | a > 1 -> incomplete("Give more than {a}.", b) @ "2.2"
    """
    program = rules(check("k <= 9", extra=extra), supply={"b": "Set.B"})
    assert [program(w=w).checks[0].demand for w in "xyz"] == [1, 1, 2]
    assert said(program(w="q", a=0)) == ["The norm gives no value of k for this case. [2.1]"]
    (reason,) = program(w="q", a=[2.5, 7.0]).reasons
    assert (reason.status, str(reason.message), reason.supply) == (
        "incomplete",
        "Give more than 7. [2.2]",
        "Set.B",
    )


def test_with_reaches_into_other_formulas(rules):
    extra = "let twice = 2 * a  let more = twice + b  let asked = given(c)"
    program = rules(check("(more with (a = b + 1)) <= more", "asked with (c = 1)", extra))
    (found,) = program(a=10, b=1).checks
    assert (found.demand, found.capacity) == (5, 21)


def test_each_gives_the_worst_of_its_variants(rules):
    program = rules("""
    input N: force  input N_g: force  input long: flag default false quietly
    let load = 2 * N_g if long else N
    let limit(plane) = 10 kN if plane == "out" else 20 kN
    check it for s @ "1" title "It"
        each plane in "in", "out"
        each long in false "all loads", true "long-term loads"
        require load <= limit(plane)""")
    (found,) = program(N=[5e3, 6e3], N_g=[4e3, 1e3]).checks
    assert (found.demand, found.capacity, found.unit) == (8, 10, "kN")
    assert str(found.combination) == "row 0, long-term loads"


def test_statements_that_say_something(rules):
    program = rules("""
    input h: length  input t: length
    out_of_scope thin for s @ "1" when h < 100 mm say "Too thin: {h}."
    drawing ties for s @ "2" when h > 200 mm say "Tie it every {t}." """)
    assert said(program(h=0.05)) == ["Too thin: 50 mm. [1]"]
    tied = program(h=0.3, t=[0.5, 0.75])
    assert [(r.clause, str(r.message)) for r in tied.requirements] == [("2", "Tie it every 750 mm.")]
    unsure = program(h=0.3)
    by_hand = "The model does not tell enough, so check this by hand: Tie it every …."
    assert ([str(r.message) for r in unsure.requirements], unsure.reasons) == ([by_hand], ())


def test_a_subject_that_no_rule_is_written_for_is_not_a_pass(rules):
    assert rules("input a: number")(a=1).reasons == (outcomes.NOTHING_APPLIES,)


def test_a_value_that_an_edition_lacks_fits_any_type(rules):
    extra = 'let gone = out_of_scope("Not here.")'
    for require in ("a * 1 m <= gone * 2 kN", "gone", 'gone == "x"', "(gone if a > 0 else p)"):
        assert said(rules(check(require, extra=extra))(a=1)) == ["Not here."]


maybe = st.none() | st.sampled_from([-1.0, 0.0, 0.5, 2.0, 7.0])
subjects = st.fixed_dictionaries(
    {
        "a": maybe | st.lists(st.sampled_from([nan, -1.0, 0.5, 3.0]), min_size=1, max_size=3),
        "b": maybe,
        "d": maybe,
        "p": st.none() | st.booleans(),
        "w": st.sampled_from([None, "x", "y"]),
    }
)


@given(st.lists(subjects, min_size=1, max_size=6))
def test_a_batch_gives_what_its_subjects_give_alone(rules, facts):
    extra = """input d: number default b + 1
    let k = | w == "x" and a > 0 -> sqrt(b) | p or a > 1 -> d / a | b > 1 -> 3
    drawing note for s @ "2" when b > 0 say "Use {k}." """
    program = rules(check("a <= k", "a > 0 or p", extra))
    together, alone = program.run([program.subject(**each) for each in facts]), [program(**f) for f in facts]
    assert [(one.checks, *one[1:]) for one in together] == [(one.checks, *one[1:]) for one in alone]


def test_long_lists_are_cut_into_batches(rules, monkeypatch):
    monkeypatch.setattr(outcomes, "BATCH_ROWS", 5)
    program = rules(check("a <= 100"))
    found = program.run([program.subject(a=[0.0, float(a)]) for a in range(11)])
    assert [outcome.checks[0].demand for outcome in found] == list(range(11))
