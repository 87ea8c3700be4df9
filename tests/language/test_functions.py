import numpy as np

from ifc_masonry.language.functions import FIGURE, FLAG, OBJECT, WORD, Objects, Partial, function
from ifc_masonry.result.checks import Figure
from ifc_masonry.text.messages import msg
from ifc_masonry.units.dimensions import NUMBER

INPUTS = "input shape: object  input a: number  input b: number  input w: word "


def test_a_function_gets_only_the_rows_that_need_it_and_each_once(rules):
    seen = []

    @function(NUMBER, returns=NUMBER)
    def double(a):
        seen.extend(a)
        return 2 * a

    text = """let k = double(a) + 1
    check one for s @ "1" title "One" when a > 2 require k <= 100
    check two for s @ "1" title "Two" when a != 0 require (k if a > 1 else 0) >= 1"""
    one, two = rules(INPUTS + text, functions=[double])(a=[0, 1, 2, 3, np.nan]).checks
    assert sorted(seen) == [2, 3]
    assert (one.demand, two.utilisation) == (7, 99)


def test_what_no_row_affects_is_worked_out_once_for_each_subject(rules):
    seen = []

    @function(OBJECT, returns=NUMBER)
    def total(shape):
        seen.append((len(shape), len(shape.items)))
        return shape.map(sum)

    program = rules(INPUTS + 'check it for s @ "1" title "It" require a <= total(shape)', functions=[total])
    found = program.run([program.subject(shape=(1, size), a=[1, 2, 3]) for size in (5, 9, 5)])
    assert seen == [(3, 2)]
    assert [outcome.checks[0].capacity for outcome in found] == [6, 10, 6]


@function(NUMBER, WORD, returns={"half": NUMBER, "big": FLAG, "rest": OBJECT})
def split(a, w):
    rest = Objects([[word] for word in w.items], w.index)
    return Partial(
        {"half": np.where(a == 4, np.nan, a / 2), "big": a > 1, "rest": rest}, a < 0, msg("Negative.")
    )


@function(OBJECT, returns=NUMBER)
def letters(rest):
    return rest.map(lambda item: len(item[0]))


def test_named_results_objects_and_refusals(rules):
    text = """let parts = split(a, w)
    check it for s @ "1" title "It" when parts.big require parts.half <= letters(split(a, w).rest)"""
    program = rules(INPUTS + text, functions=[split, letters])
    outcome = program(a=[0.5, 3, -1], w="word")
    assert (outcome.checks[0].demand, outcome.checks[0].capacity) == (1.5, 4)
    assert [str(reason.message) for reason in outcome.reasons] == ["Negative."]
    assert [reason.status for reason in program(a=4, w="word").reasons] == ["out_of_scope"]


def test_groups_give_each_item_its_rows():
    groups = Objects(["a", "b"], np.array([1, 0, 1])).groups()
    assert [(item, rows.tolist()) for item, rows in groups] == [("a", [1]), ("b", [0, 2])]


def test_a_figure_gets_every_known_row_and_the_one_that_governs(rules):
    @function(NUMBER, returns=FIGURE)
    def sketch(a, *, row):
        return Figure((), force=(a[row], 0), load_points=tuple((value, 0) for value in a))

    text = 'check it for s @ "1" title "It" when a > 1 require a <= 9 figure sketch(a)'
    (found,) = rules(INPUTS + text, functions=[sketch])(a=[np.nan, 1, 5, 2]).checks
    assert found.working().figure == Figure((), force=(5, 0), load_points=((1, 0), (5, 0), (2, 0)))


def test_a_function_that_breaks_on_one_subject_does_not_stop_the_others(rules):
    @function(OBJECT, returns=NUMBER)
    def first(shape):
        return shape.map(lambda item: item[0])

    program = rules(INPUTS + 'check it for s @ "1" title "It" require first(shape) <= 9', functions=[first])
    found = program.run([program.subject(shape=shape) for shape in ((1,), (2,), (), (4,), (5,))])
    assert [[check.demand for check in outcome.checks] for outcome in found] == [[1], [2], [], [4], [5]]
    (reason,) = found[2].reasons
    assert reason.status == "incomplete"
    assert "first: IndexError" in str(reason.message)
