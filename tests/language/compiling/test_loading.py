from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ifc_masonry.errors import InputError
from ifc_masonry.language.compiling import graph

HEAD = 'input N: force  input h: length  input k: "x", "y"  input p: flag\n'
CHECK = 'check it for s @ "1" title "It" '


@pytest.mark.parametrize(
    ("text", "column", "problem"),
    [
        ("let a = N + h", 11, "dimensions do not fit +: force, length"),
        ("let a = h > 0", 11, "dimensions do not fit >"),
        ("let a = h ^ (N / N)", 11, "dimensions do not fit ^"),
        ("let a = sin(h)", 9, "dimensions do not fit sin"),
        ("let a = N if p else h", 11, "This is length, where force is needed"),
        ("let a = N if h else N", 14, "This is length, where flag is needed"),
        ("let a = p + 1", 11, "This is flag, where number is needed"),
        ("let a in kN = h", 5, "This is length, where force is needed"),
        ("let a in kg = h", 10, "kg is not a unit"),
        ("let a = 3 metres", 11, "metres is not expected"),
        ("let a = 1,5", 10, ", is not expected"),
        ("let a = 2 *", 12, "ends too soon"),
        ("let a = 1 if p", 11, "if needs its else"),
        ("let a = 1 else 2", 11, "else is not expected"),
        ("let area = 1 let a = aera", 22, '"aera" is not known. Did you mean "area"?'),
        ('let a = k == "z"', 11, '"z" is not known'),
        ('let a = k in ("x", "z")', 20, '"z" is not known'),
        ('let a = h with (k = "z")', 21, '"z" is not known'),
        ("let a = h with (N = h)", 21, "This is length, where force is needed"),
        ("let b = 2 * h let a = b with (b = N)", 35, "This is force, where length is needed"),
        ("let a = b let b = a", 19, "circle: a → b → a"),
        ("let f(x) = f(x + 1) let a = f(1)", None, "nested too deeply"),
        ("words a = b words b = a", 23, "circle"),
        ("let f(x) = x let a = f(1, 2)", 22, "arguments of f is 1"),
        ("let f(x) = x * typo", 16, '"typo" is not known'),
        ("let a = given(2)", 15, "name of an input"),
        ("let h = 1", 5, "h is already defined"),
        ("let min = 1", 5, "min is already defined"),
        ("override let other = 1", 14, '"other" is not known'),
        ("input z: lenght", 10, 'Did you mean "length"?'),
        ("input z: length default 1", 25, "This is number, where length is needed"),
        ('let a = out_of_scope("{h.real}")', 22, "Only a name"),
        (CHECK, 7, "needs its require"),
        ('check it for s title "It" require p', 7, "needs its @"),
        (CHECK + "require N", 41, "where flag is needed"),
        (CHECK + "require N <= N unit mm", 7, "This is force, where length is needed"),
        (CHECK + "require p require p", 43, "require is not expected"),
        ("let a = " + "(" * 5000, 49, "nested too deeply"),
        ("let a = " + "-" * 5000 + "1", None, "nested too deeply"),
        ("let a = 1" + " + h / h" * 5000, None, "nested too deeply"),
        ("".join(f"let a{n} = a{n + 1} " for n in range(2000)), None, "nested too deeply"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_an_error_names_its_place(rules, text, column, problem):
    with pytest.raises(InputError) as caught:
        rules(HEAD + text)
    assert str(caught.value).startswith(
        f"test.rules, line 2, column {column}:" if column else "test.rules, line"
    )
    assert problem in str(caught.value)


def test_formulas_that_double_at_each_level_are_refused(rules, monkeypatch):
    monkeypatch.setattr(graph, "MOST_NODES", 2000)
    text = "".join(f"let f{n}(x) = f{n + 1}(x + 1) * f{n + 1}(x * 2)\n" for n in range(30))
    with pytest.raises(InputError, match="nested too deeply"):
        rules(text + "let f30(x) = x let a = f0(1)")


SOUND = """
input N : force input h : length default 1 m quietly input k : "x" , "y" input p : flag words set = "x"
let f ( x ) in mm = @ "1" | k in set -> x | p and not N > 0 kN -> - x ^ 1 | else -> out_of_scope ( "{h}" )
let g = f ( h ) with ( h = 2 m ) caveat "c"
check it for s @ "1" title "It" each p in true "t" , false when given ( N ) or k != "y"
require N / 1 kN * 1 m <= ( min ( g , h ) if p else t ( k ) ) unit mm
drawing d for s @ "2" when k not in ( "y" ) say "{g}" incomplete i for s @ "3" when h < 0 m say "No" supply h
""".split()  # noqa: SIM905
TABLE = '[t]\nsource = "T"\nunit = "m"\naxes = ["k: word"]\ngrid = "x 1"'
edits = st.tuples(st.integers(0, len(SOUND) - 1), st.sampled_from([*SOUND, ""]) | st.text(max_size=3))


@settings(max_examples=600)
@given(st.lists(edits, max_size=2))
def test_any_edit_is_refused_politely_or_runs(rules, changes):
    tokens = list(SOUND)
    for place, token in changes:
        tokens[place] = token
    try:
        program = rules(" ".join(tokens), TABLE)
    except InputError as error:
        assert changes
        assert ", line " in str(error)
        return
    outcome = program(N=[1e3, -1e3], k="x")
    assert outcome.checks or outcome.reasons or outcome.requirements
    for found in outcome.checks:
        assert found.working().calculation.condition


@settings(max_examples=200)
@given(st.integers(0, len(TABLE)), st.integers(0, 3), st.text('x1 -*|<=:"[].\n', max_size=3))
def test_any_edit_of_a_table_is_refused_politely_or_loads(rules, start, length, text):
    with suppress(InputError):
        assert rules("", TABLE[:start] + text + TABLE[start + length :]).program.kinds == ()
