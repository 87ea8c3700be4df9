import pytest

from ifc_masonry.model.description import Given
from ifc_masonry.reports.formulas import plain, plain_step
from ifc_masonry.text.messages import msg
from ifc_masonry.text.translation import translator

RULES = """
input N: force  input b: length  input h: length  input grade: word  input idle: number
input wet: flag default false quietly
input k: number default 0.5 @ "2.9"
let A = b * h @ "(1)"
let R = @ "2.1"
    | wet -> idle * 1 MPa
    | h > 200 mm -> k * strength(grade) @ "2.1 а"
    | else -> 1 MPa caveat "Restored."
let side(plane) = 2 * h if plane == "out" else 2 * other_name
let other_name = b
check it for s @ "3" title "It" require N <= R * A
check ratio for s @ "4" title "Ratio" caveat "Borrowed."
    require side("in") / side("out") <= (A with (h = 2 * h)) / A
"""
TABLES = """[strength]
source = "Table 2"
unit = "MPa"
axes = ["grade: word"]
caveat = "Unclear."
grid = "M1 2\\nM2 4*"
"""


@pytest.fixture
def work(rules):
    def calculations(grade="M1", h=0.25):
        values = {"grade": Given(grade, msg("settings"))}
        outcome = rules(RULES, TABLES)(values=values, N=[1e4, 9e4, 2e4], b=0.4, h=h)
        return [check.working().calculation for check in outcome.checks]

    return calculations


def test_steps_come_in_reading_order_with_their_sources(work):
    calculation, t = work()[0], translator()
    assert [(plain_step(step, t), step.clause, str(step.source or "")) for step in calculation.steps] == [
        ("N = 90 kN", "", "governing combination"),
        ("h = 250 mm", "", "from the model"),
        ("k = 0.5", "2.9", "default"),
        ("grade = M1", "", "settings"),
        ("R = k · f(grade) = 0.5 · 2 MPa = 1 MPa", "2.1 а, Table 2", ""),
        ("b = 400 mm", "", "from the model"),
        ("A = b · h = 400 mm · 250 mm = 0.1 m²", "(1)", ""),
    ]
    assert plain(calculation.condition, t) == "N ≤ R · A"
    assert plain(calculation.substituted, t) == "90 kN ≤ 1 MPa · 0.1 m²"


def test_a_caveat_shows_only_where_its_cell_or_branch_was_used(work):
    def caveats(calculation):
        return [str(step.caveat) for step in calculation.steps if step.caveat]

    assert caveats(work()[0]) == []
    assert caveats(work(grade="M2")[0]) == ["Unclear."]
    assert caveats(work(h=0.1)[0]) == ["Restored."]
    assert caveats(work()[1]) == ["Borrowed."]


def test_steps_of_one_name_are_told_apart(work):
    assert plain(work()[1].condition, translator()) == "side_in / side_out ≤ A′ / A"


def test_a_step_that_only_renames_another_is_left_out(work):
    assert [plain_step(step, translator()) for step in work()[1].steps[:2]] == [
        "b = 400 mm",
        "side_in = 2 · b = 2 · 400 mm = 800 mm",
    ]


def test_factors_that_all_come_to_one_are_a_single_step(rules):
    program = rules("""input a: number
    let k_1 = 0.5 if a > 5 else 1  let k_2 = 1  let k = k_1 * k_2
    check it for s @ "1" title "It" require a <= 10 * k""")
    symbols = [[step.symbol for step in program(a=a).checks[0].working().calculation.steps] for a in (1, 6)]
    assert symbols == [["a", "k"], ["a", "k_1", "k_2", "k"]]


def test_a_made_up_unit_keeps_the_value(rules):
    program = rules('input N: force let D = N * 2 m2 check it for s @ "1" title "It" require D <= 2 * D')
    (check,) = program(N=3e3).checks
    assert (check.demand, check.unit) == (6, "kN·m2")
    assert plain(check.working().calculation.steps[-1].value, translator()) == "6 kN·m²"
