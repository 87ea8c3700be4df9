"""The tables were taken from the Russian half of the norm; here each cell meets the Kyrgyz half."""

import re
import tomllib
from pathlib import Path

import pytest

from ifc_masonry.model.subject import Subject
from ifc_masonry.rules import load_edition, values_of
from ifc_masonry.sections.outlines import rectangle
from ifc_masonry.text.messages import msg

FOLDER = Path(__file__).parents[3] / "rules" / "sn-kr-51-01" / "tables"
TABLES = {
    name: table
    for path in sorted(FOLDER.glob("*.toml"))
    for name, table in tomllib.loads(path.read_text(encoding="utf-8")).items()
}
HEADING = re.compile(r"\s*(\S+) – т а б л и ц а")
UNKEYED = "6.3 6.10 6.12 6.13 6.14 6.16 6.17 6.18 7.3 7.4 8.1 8.2 9.2 9.3 9.5 9.6 9.7 9.8 Г.2 Е.1"
CELL = re.compile(r"-|[0-9]+(?:[.,][0-9]+)?(?:·10-4)?")


def grid(name, keys=False):
    lines = [line.split() for line in TABLES[name]["grid"].strip("\n").splitlines()]
    rows = lines[len(TABLES[name]["axes"]) - 1 :]
    return [[cell(text) for text in row[0 if keys else 1 :]] for row in rows]


def columns(name):
    return [cell(text) for text in TABLES[name]["grid"].strip("\n").splitlines()[0].split()]


def cell(text):
    text = text.lstrip("<>=").rstrip("*").replace(",", ".").replace("·10-4", "e-4")
    return None if text == "-" else float(text)


def interleaved(first, second):
    return [
        [value for pair in zip(a, b, strict=True) for value in pair if value is not None]
        for a, b in zip(grid(first), grid(second), strict=True)
    ]


def with_second_scale(name):
    scale = {lambda_h: lambda_i for lambda_i, lambda_h in grid("lambda_h_of", keys=True)}
    return [[key, scale[key], *cells] for key, *cells in grid(name, keys=True)]


def as_printed_6_5():
    rows = grid("table_6_5", keys=True)
    assert rows[5][:2] == [300, 5.3]
    rows[5][1] = 5.8
    return rows


# The norm's table -> our tables that hold it, and our cells laid out as the norm prints them.
PRINTED = {
    **{f"6.{n}": ([f"table_6_{n}"], lambda n=n: grid(f"table_6_{n}", keys=True)) for n in (1, 2, 4, 6, 7, 9)},
    **{
        number: ([name], lambda name=name: grid(name))
        for number in UNKEYED.split()
        for name in ["table_" + number.replace(".", "_").replace("Г", "G").replace("Е", "E")]
    },
    "5.1": (["table_5_1"], lambda: grid("table_5_1")[:3] + grid("table_5_1")),
    "6.5": (["table_6_5"], as_printed_6_5),
    "6.8": (
        ["table_6_8_low", "table_6_8_high"],
        lambda: grid("table_6_8_low", keys=True) + grid("table_6_8_high", keys=True),
    ),
    "6.11": (["table_6_11"], lambda: [row[:-1] for row in grid("table_6_11")]),
    "6.15": (["table_6_15"], lambda: grid("table_6_15")),
    "7.1": (["table_7_1", "lambda_h_of"], lambda: with_second_scale("table_7_1")),
    "7.5": (["table_7_5"], lambda: [[value for (value,) in grid("table_7_5")]]),
    "7.6": (["table_7_6_m", "table_7_6_m_i"], lambda: interleaved("table_7_6_m", "table_7_6_m_i")),
    "7.7": (["table_7_7_m_i", "table_7_7_m"], lambda: interleaved("table_7_7_m_i", "table_7_7_m")),
    "10.1": (["table_10_1"], lambda: grid("table_10_1")),
    "Г.1": (["table_G_1"], lambda: [[value for (value,) in grid("table_G_1")]]),
}


@pytest.fixture(scope="module")
def kyrgyz(shared):
    """The numbers and dashes of each line, from a table's heading to the next."""
    found, lines = {}, []
    for line in (shared / "norms" / "sn-kr-51-01.txt").read_text(encoding="utf-8").split("\n")[:5031]:
        if heading := HEADING.match(line):
            lines = found.setdefault(heading[1], [])
        else:
            lines.append(
                [
                    cell(word)
                    for word in line.replace("q", "").replace("a", "").split()
                    if CELL.fullmatch(word)
                ]
            )
    return found


def holds(line, row):
    return any(line[start : start + len(row)] == row for start in range(len(line)))


@pytest.mark.parametrize("number", PRINTED)
def test_every_row_stands_in_the_kyrgyz_half_in_order(kyrgyz, number):
    lines = iter(kyrgyz[number])
    rows = PRINTED[number][1]()
    assert rows
    for row in rows:
        assert any(holds(line, row) for line in lines), row


@pytest.mark.parametrize("number", ["6.1", "6.2", "6.3", "6.4", "6.5", "6.6", "6.7", "6.9", "6.12", "7.1"])
def test_the_columns_are_those_of_the_kyrgyz_half(kyrgyz, number):
    # Our mortar 2 is the printed 0.2 MPa, and no strength is printed as a word.
    heading = [0.2 if key == 2 else key for key in columns(PRINTED[number][0][0]) if key != 0]
    assert any(holds(line, heading) for line in kyrgyz[number])


def test_no_printed_table_is_left_out_of_the_comparison():
    compared = {name for names, _ in PRINTED.values() for name in names}
    from_notes = {"table_6_2_large_voids"}
    assert {name for name in TABLES if name.startswith("table_")} - compared == from_notes


def test_the_splitting_formulas_give_the_printed_table(kyrgyz):
    ratios, stresses, heights = (line[-6:] for line in kyrgyz["Ж.2"][:3])
    facts = {"bearing_element": "lintel", "bearing_width": 1.0, "bearing_depth": 1.0, "N_local": 1.0}
    facts |= {"edge_distance": 0.0, "wall_thickness": 1.0, "bearing_direction": "along"}
    edition = load_edition("sn-kr-51-01")
    for ratio, stress, height in zip(ratios, stresses, heights, strict=True):
        subjects = [Subject("bearing", msg("Seat"), {}, facts | {"outline": rectangle(1 / ratio, 1.0)})]
        assert values_of(edition, subjects, 'sigma_split("end")') == [pytest.approx(stress, abs=0.0005)]
        assert values_of(edition, subjects, 'b_split("end")') == [pytest.approx(height, abs=0.005)]


def test_the_factors_that_are_written_as_rules_are_those_of_table_9_4(kyrgyz):
    edition, subjects = load_edition("sn-kr-51-01"), [Subject("member", msg("Wall"), {}, {"H": 3.0})]
    lines = iter(kyrgyz["9.4"])
    for formula in (
        'k_load with (role = "partition", thickness = 25 cm)',
        'k_load with (role = "partition", thickness = 10 cm)',
        'k_openings with (role = "partition", net_ratio = 0.5)',
        "k_length with (l_free = 9 m)",
        "k_length with (l_free = 12 m)",
        'k_rubble with (unit_kind = "rubble")',
    ):
        factor = values_of(edition, subjects, formula)
        assert any(line[-1:] == pytest.approx(factor) for line in lines), formula
