"""What is typeset must say what was evaluated, however it is broken into lines."""

from math import isfinite, sqrt

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from ifc_masonry.reports.note.maths import (
    Atom,
    Fenced,
    Fraction,
    Root,
    Script,
    formula_maths,
    row_width,
    step_maths,
)
from ifc_masonry.result.formula import Apply, Number, Step, Symbol
from ifc_masonry.text.translation import Translator

ENGLISH, COMMAS = Translator(), Translator("ru", "Русский", ",")
ARITHMETIC = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a / b,
    "^": lambda a, b: a**b,
    "neg": lambda a: -a,
    "min": min,
    "sqrt": sqrt,
}
FORMULAS = st.recursive(
    st.sampled_from([-7.5, -2.0, 0.25, 3.0, 11.0, 1234.0]).map(Number),
    lambda inner: st.one_of(
        st.builds(Apply, st.sampled_from(["+", "-", "*", "/", "min"]), st.tuples(inner, inner)),
        st.builds(Apply, st.just("^"), st.tuples(inner, st.just(Number(2.0)))),
        st.builds(Apply, st.sampled_from(["neg", "sqrt"]), st.tuples(inner)),
    ),
    max_leaves=25,
)


def value(formula):
    if isinstance(formula, Number):
        return formula.value
    return ARITHMETIC[formula.operator](*map(value, formula.operands))


def read(row):
    """As a person would read it aloud, in Python's notation."""

    def node(item):
        match item:
            case Atom(_, text):
                return text.replace("−", "-").replace("·", "*").replace("√", "sqrt").replace("\u00a0", " ")
            case Fraction(above, below):
                return f"(({read(above)})/({read(below)}))"
            case Script(base, script, raised):
                return f"{read(base)}**({read(script)})" if raised else f"{read(base)}_{read(script)}"
            case Root(body):
                return f"sqrt({read(body)})"
            case Fenced(body, left, right):
                return left + read(body) + right

    return "".join(map(node, row))


@pytest.mark.parametrize("width", [35, 140])
@given(formula=FORMULAS)
def test_the_printed_formula_has_the_value_of_its_tree_and_fits_the_line(formula, width):
    try:
        expected = value(formula)
    except (ArithmeticError, ValueError):
        assume(False)
    assume(isfinite(expected))
    lines = formula_maths(formula, ENGLISH, width).lines
    assert eval("".join(map(read, lines)), {"sqrt": sqrt}) == pytest.approx(expected)
    assert max(map(row_width, lines)) <= width


def mean(a, b):
    return Apply("/", (Apply("+", (a, b)), Number(2)))


STEP = Step("phi_1", Number(0.9), mean(Symbol("phi"), Symbol("phi_c")), mean(Number(0.95), Number(0.85)))


def test_a_step_reads_symbol_formula_numbers_result():
    (line,) = step_maths(STEP, ENGLISH, 140).lines
    assert read(line) == "φ_1=((φ+φ_c)/(2))=((0.95+0.85)/(2))=0.9"


def test_a_long_step_breaks_before_an_equals_sign():
    lines = [read(line) for line in step_maths(STEP, ENGLISH, 35).lines]
    assert lines == ["φ_1=((φ+φ_c)/(2))", "=((0.95+0.85)/(2))=0.9"]


def test_a_prime_stays_with_its_letter_and_a_cube_root_has_its_degree():
    ((root,),) = formula_maths(Apply("cbrt", (Symbol("phi_c′"),)), ENGLISH, 140).lines
    assert (root.degree, read(root.body)) == ("3", "φ′_c")


def test_a_constant_is_not_repeated():
    one = Number(1)
    (line,) = step_maths(Step("s", Number(-1), Apply("neg", (one,))), ENGLISH, 140).lines
    assert read(line) == "s=-1"
    assert [read(line) for line in step_maths(Step("m_g", one, one, one), ENGLISH, 140).lines] == ["m_g=1"]


def test_with_decimal_commas_arguments_are_parted_by_semicolons():
    (line,) = formula_maths(Apply("min", (Number(1.5, "m2"), Number(1.45, "m2"))), COMMAS, 140).lines
    assert read(line) == "min(1,5 m²; 1,45 m²)"
