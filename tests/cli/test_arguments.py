from pathlib import Path

import pytest


@pytest.mark.parametrize("order", [("light.csv", "heavy.csv"), ("heavy.csv", "light.csv")])
@pytest.mark.parametrize(
    "command", [["check"], ["explain", "Column 1"], ["compare", "--norm", "kmk-2.03.07-98"]]
)
def test_every_table_of_forces_is_used(cli, columns, command, order):
    for name, force in (("light.csv", 100), ("heavy.csv", 700)):
        Path(name).write_text(f"Name,AxialForce [kN]\nColumn 1,{force}\n")
    run = cli(command[0], columns(300), *command[1:], "--forces", order[0], "--forces", order[1])
    assert (run.status, run.err) == (1, "")


def test_every_report_is_written(cli, columns):
    assert cli("check", columns(300), "--report", "a.html", "--report", "b.xlsx").status == 0
    assert b"<html" in Path("a.html").read_bytes() and Path("b.xlsx").read_bytes().startswith(b"PK")


@pytest.mark.parametrize(
    ("options", "problem"),
    [
        (["--report", "a.txt", "--report", "b.html"], "a report's name ends in"),
        (["--report", "a.html", "--report", "a.html"], "Two outputs"),
        (["--forces", "a.xlsx", "--forces", "b.xlsx", "--report", "a.xlsx"], "is an input"),
        (["other.ifc", "--report", "a.html", "--report", "{model}.docx"], "With several models"),
    ],
)
def test_each_repeated_file_is_guarded(cli, options, problem):
    run = cli("check", "model.ifc", *options)
    assert run.status == 2 and problem in run.err


@pytest.mark.parametrize(
    "line",
    [
        "check m.ifc --config a.toml --config b.toml",
        "check m.ifc --json=a.json --json b.json",
        "check m.ifc --lang en --lang ru",
        "check m.ifc --all --all",
        "member m.toml --norm a --norm b",
        "ids --output a.ids --output b.ids",
    ],
)
def test_any_other_repeated_option_is_refused(cli, line):
    run = cli(*line.split())
    assert run.status == 2 and "is given more than once" in run.err
