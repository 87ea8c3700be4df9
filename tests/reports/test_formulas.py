import operator
from fractions import Fraction
from functools import reduce

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from ifc_masonry.reports import labels
from ifc_masonry.reports.formulas import needs_brackets, plain, plain_step
from ifc_masonry.result.formula import Apply, Number, Step, Symbol, Word
from ifc_masonry.text.translation import translator

EN, RU = translator("en"), translator("ru")
a, b, c = map(Symbol, "abc")


def op(name, *operands):
    return Apply(name, operands)


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        (op("-", a, op("-", b, c)), "a − (b − c)"),
        (op("-", op("-", a, b), c), "a − b − c"),
        (op("/", a, op("*", b, c)), "a / (b · c)"),
        (op("*", op("/", a, b), c), "(a / b) · c"),
        (op("*", op("+", a, b), c), "(a + b) · c"),
        (op("^", op("neg", a), Number(2)), "(−a)^2"),
        (op("neg", op("^", a, Number(2))), "−a^2"),
        (op("^", Number(510, "mm"), Number(2)), "(510 mm)^2"),
        (op("^", a, op("/", Number(1), Number(3))), "a^(1 / 3)"),
        (op("+", a, op("*", Number(-2), b)), "a + (−2 · b)"),
        (op("<", a, Number(-2)), "a < −2"),
        (op("and", op("or", a, b), op("not", c)), "(a or b) and not c"),
        (op("in", a, Word("cast"), Word("precast")), "a ∈ {cast, precast}"),
        (op("<=", Symbol("lambda_h"), Symbol("phi_1")), "λ_h ≤ φ_1"),
        (op("sqrt", op("abs", op("-", a, b))), "√(|a − b|)"),
        (Symbol("unit_grade"), "unit_grade"),
    ],
)
def test_plain_text(formula, text):
    assert plain(formula, EN) == text


def test_a_decimal_comma_is_never_a_separator():
    assert plain(op("min", Number(1.5, "m2"), Number(1.45, "MPa")), RU) == "min(1,5 м²; 1,45 МПа)"


def test_a_fraction_bar_needs_no_brackets_but_its_power_does():
    fraction = op("/", op("+", a, b), c)
    assert not needs_brackets(fraction, 0, stacked=True)
    assert needs_brackets(op("^", fraction, Number(2)), 0, stacked=True)


def test_a_step_says_nothing_twice():
    assert plain_step(Step("h", Number(510, "mm"), Symbol("t"), Number(510, "mm")), EN) == "h = t = 510 mm"


def value(formula):
    if isinstance(formula, Number):
        return Fraction(formula.value)
    operands = [value(one) for one in formula.operands]
    if formula.operator == "neg":
        return -operands[0]
    functions = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": pow}
    return reduce(functions[formula.operator], operands)


TREES = st.recursive(
    st.sampled_from([2, 3, 5, 7, -11, -13]).map(Number),
    lambda inner: st.one_of(
        st.builds(op, st.sampled_from("+-*/"), inner, inner),
        st.builds(op, st.just("neg"), inner),
        st.builds(op, st.just("^"), inner, st.sampled_from([Number(2), Number(-1)])),
    ),
    max_leaves=7,
)


@settings(max_examples=200)
@given(TREES)
def test_the_printed_formula_has_the_value_of_the_tree(formula):
    try:
        expected = value(formula)
    except ZeroDivisionError:
        assume(False)
    python = plain(formula, EN).replace("−", "-").replace("·", "*").replace("^", "**")
    assert eval(python) == pytest.approx(float(expected))


@pytest.mark.parametrize(
    ("number", "text"),
    [(1.0, "1.00"), (1.0000001, "1.01"), (0.999, "1.00"), (1.256, "1.26"), (0, "0.00"), (None, "—")],
)
def test_a_failure_never_prints_as_one(number, text):
    assert EN(labels.utilisation(number)) == text


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (1234567.8, "1234568"),
        (0.00012346, "0.0001235"),
        (1.5, "1.5"),
        (100, "100"),
        (-1e-14, "0"),
        (1e999, "∞"),
    ],
)
def test_numbers_have_no_exponent_or_trailing_zero(number, text):
    assert EN(labels.number(number)) == text
