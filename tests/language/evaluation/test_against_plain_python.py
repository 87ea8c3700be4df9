"""Random rules, worked out on arrays and again one row at a time by a few lines of plain Python."""

import random
from math import nan

import numpy as np
import pytest

from ifc_masonry.language.evaluation.screening import may_pass
from ifc_masonry.language.functions import function
from ifc_masonry.units.dimensions import NUMBER

INPUTS = "input a: number input b: number input c: number default a + 1 input p: flag "
TABLE = '[t]\nsource = "T"\naxes = ["x: linear"]\ngrid = "0 1\\n4 3"'


@function(NUMBER, returns=NUMBER)
def half(x):
    return np.where(x == 3, nan, x / 2)


def strict(operation, *parts):
    return lambda row: None if None in (values := [part(row) for part in parts]) else operation(*values)


def junction(decisive, *parts):
    def value(row):
        values = [part(row) for part in parts]
        return decisive if decisive in values else None if None in values else not decisive

    return value


class Writer:
    """Gives each formula as text and as a Python function, in which None is unknown."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.lets = []
        self.leaves = [(name, lambda row, name=name: row[name]) for name in "ab"]
        self.leaves += [("2", lambda _: 2), ("-1", lambda _: -1), ('out_of_scope("No.")', lambda _: None)]
        self.leaves.append(
            ("c", lambda row: row["c"] if row["c"] is not None or row["a"] is None else row["a"] + 1)
        )

    def number(self, depth):
        if depth == 0:
            return self.random.choice(self.leaves)
        (x, f), (y, g), (when, holds) = self.number(depth - 1), self.number(depth - 1), self.flag(depth - 1)
        text, value = self.random.choice(
            [
                (f"{x} - {y}", strict(lambda a, b: a - b, f, g)),
                (f"max({x}, {y})", strict(max, f, g)),
                (f"half({x})", strict(lambda a: None if a == 3 else a / 2, f)),
                (f"t({x})", strict(lambda a: 1 + a / 2 if 0 <= a <= 4 else None, f)),
                *[(f"{x} if {when} else {y}", lambda r: None if (h := holds(r)) is None else (g, f)[h](r))]
                * 3,
            ]
        )
        self.lets.append(f"let x{len(self.lets)} = {text}")
        self.leaves.append((f"x{len(self.lets) - 1}", value))
        return self.leaves[-1]

    def flag(self, depth):
        if depth == 0:
            (x, f), (y, g) = self.number(0), self.number(0)
            return self.random.choice(
                [("p", lambda row: row["p"]), *[(f"{x} < {y}", strict(lambda a, b: a < b, f, g))] * 3]
            )
        (x, f), (y, g) = self.flag(depth - 1), self.flag(depth - 1)
        options = [(f"({x} and {y})", junction(False, f, g)), (f"({x} or {y})", junction(True, f, g))]
        return self.random.choice([*options, (f"(not {x})", strict(lambda a: not a, f))])


@pytest.mark.parametrize("seed", range(200))
def test_arrays_agree_with_plain_python(rules, seed):
    writer = Writer(seed)
    checks = [(writer.number(2), writer.flag(1)) for _ in range(3)]
    text = " ".join(
        f'check k{n} for s @ "1" title "K" when {when[0]} require {value[0]} + 100 <= 102'
        for n, (value, when) in enumerate(checks)
    )
    program = rules(
        INPUTS + " ".join(writer.lets) + " " + text + ' drawing d for s @ "1" say "D"', TABLE, [half]
    )

    def picker(*values):
        # An input that is the same for a whole batch is worked out in another way.
        options = writer.random.choices([None, *values * 2], k=writer.random.choice([1, 2, 20, 20]))
        return lambda: writer.random.choice(options)

    a, b, c, p = picker(-1, 0, 2, 3, 5), picker(-2, 1, 3), picker(0), picker(True, False)
    facts = [{"b": b(), "c": c(), "p": p()} for _ in range(40)]
    rows = [[a()] * 2 if seed % 5 == 0 else [a() for _ in range(1 + n % 3)] for n in range(40)]
    subjects = [
        program.subject(**own, a=[nan if a is None else a for a in column])
        for own, column in zip(facts, rows, strict=True)
    ]
    hopes = may_pass(program.program, subjects)
    for own, column, outcome, hope in zip(facts, rows, program.run(subjects), hopes, strict=True):
        worst, lacking = {}, False
        for n, ((_, value), (_, when)) in enumerate(checks):
            for row in ({**own, "a": a} for a in column):
                if when(row) and value(row) is not None:
                    worst[f"k{n}"] = max(worst.get(f"k{n}", 0), value(row) + 100)
                elif when(row) is not False:
                    lacking = True
        assert {check.id: check.demand for check in outcome.checks} == pytest.approx(worst)
        assert bool(outcome.reasons) == lacking
        assert hope == (not lacking and max(worst.values(), default=0) <= 102)
    for check in outcome.checks:
        assert check.working().calculation.substituted.operator == "<="
