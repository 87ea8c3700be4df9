import pytest

from ifc_masonry.errors import InputError


def table(axes, grid, more=""):
    return f'[t]\nsource = "Table 1"\naxes = {axes}\n{more}\ngrid = """\n{grid}\n"""'


def look_up(rules, tables, call="t(a)", **facts):
    text = (
        f'input a: number input b: number input w: word check it for s @ "1" title "It" require {call} <= 999'
    )
    outcome = rules(text, tables)(**facts)
    return outcome.checks[0].demand if outcome.checks else str(outcome.reasons[0].message)


BELOW = "Table 1 ends at x = 10, and this case lies beyond it."
ABOVE = "Table 1 ends at x = 30, and this case lies beyond it."


@pytest.mark.parametrize("falling", [False, True])
@pytest.mark.parametrize(
    ("kind", "a", "expected"),
    [
        ("exact", 20, 2),
        ("exact", 20 + 1e-12, 2),
        ("exact", 25, "Table 1 has no value for x = 25."),
        ("exact", 35, "Table 1 has no value for x = 35."),
        ("linear", 10, 1),
        ("linear", 25, 3),
        ("linear", 30 + 1e-12, 4),
        ("linear", 9.99, BELOW),
        ("linear", 30.01, ABOVE),
        ("up_to", -5, 1),
        ("up_to", 20 + 1e-12, 2),
        ("up_to", 20.01, 4),
        ("up_to", 31, ABOVE),
        ("from", 9, BELOW),
        ("from", 20 - 1e-12, 2),
        ("from", 19.99, 1),
        ("from", 1e9, 4),
    ],
)
def test_axes(rules, kind, a, expected, falling):
    grid = "\n".join(["10 1", "20 2", "30 4"][:: -1 if falling else 1])
    assert look_up(rules, table([f"x: {kind}"], grid), a=a) == pytest.approx(expected)


def test_open_ends_hold_their_value(rules):
    tables = table(["x: linear"], "<=10 1\n>=20 2")
    assert [look_up(rules, tables, a=a) for a in (0, 15, 50)] == [1, 1.5, 2]
    assert look_up(rules, table(["x: up_to"], "10 1\ninf 2"), a=1e9) == 2


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        (1.5, 15, 2.75),
        (2, 20, 5),
        (3, 10, 7),
        (2.5, 10, 5),
        (2.9, 19, "Table 1 has no value near x = 3, y = 20."),
    ],
)
def test_two_axes_and_a_dash(rules, a, b, expected):
    tables = table(["x: linear", "y: linear"], "10 20\n1 1 2\n2 3 5\n3 7 -")
    assert look_up(rules, tables, "t(a, b)", a=a, b=b) == pytest.approx(expected)


def test_three_axes_with_words_and_units(rules):
    tables = """[t]
    source = "Table 1"
    unit = "kPa"
    axes = ["grade: word", "h: linear mm", "n: exact"]
    grid."A|B" = "1 2\\n100 1 2\\n200 3 4"
    grid.C = "1 2\\n100 5 6\\n200 7 -"
    """
    call = "t(w, a * 1 m, b) / 1 Pa / 1000"
    assert look_up(rules, tables, call, w="B", a=0.15, b=2) == pytest.approx(3)
    assert look_up(rules, tables, call, w="C", a=0.15, b=1) == pytest.approx(6)
    assert look_up(rules, tables, call, w="D", a=0.15, b=1) == "Table 1 has no value for grade = D."
    assert look_up(rules, tables, call, a=0.15, b=1) == "w is not given."


def test_cells_may_be_words(rules):
    tables = table(["x: up_to"], "1 I\n2 II\n3 -", 'unit = "word"')
    found = [look_up(rules, tables, '(5 if t(a) == "II" else 6)', a=a) for a in (1, 2, 3)]
    assert found == [6, 5, "Table 1 has no value for x = 3."]


@pytest.mark.parametrize(
    ("tables", "problem"),
    [
        ('[t]\naxes = ["x: exact"]\ngrid = "1 2"', "needs its source"),
        (table(["x: exact"], "1 2 3"), "row 1 needs 1 cells"),
        (table(["x: exact"], "1 2,5"), "2,5 is not expected"),
        (table(["x: exact"], "1 inf"), "inf is not expected"),
        (table(["x: exact"], "1 2\n1 3"), "1 is not expected"),
        (table(["x: word"], "A 2\nA 3"), "A is not expected"),
        (table(["x: linear"], "1 2\n3 3\n2 4"), "rise or all fall"),
        (table(["x: linear"], "1 2\n<=3 3"), "<=3 is not expected"),
        (table(["x: curved"], "1 2"), "Write an axis"),
        (table(["x: exact"], "1 2*"), "needs its caveat"),
        (table(["x: exact"], "1 2", 'units = "mm"'), "units = mm"),
    ],
)
def test_a_faulty_table_is_refused(rules, tables, problem):
    with pytest.raises(InputError, match=f"tables.toml, line 2, .*{problem}"):
        rules("", "\n" + tables)
