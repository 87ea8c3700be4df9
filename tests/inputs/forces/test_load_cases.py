"""Load cases, against combinations worked out from SNiP 2.01.07-85. In kN."""

import pytest
from pytest import approx

from ifc_masonry.errors import InputError

HEADER = "№ элем;№ сечен;N (кН);My (кН*м);№ загруж;Составл\n"
DESIGN = {"program": "lira", "case_values": "design", "permanent": 1}


def cases(*forces, first=1):
    return HEADER + "".join(f"1;1;{-force};0;{case};-\n" for case, force in enumerate(forces, first))


def totals(rows, special=False):
    return sorted(row.axial / 1e3 for row in rows if row.special == special)


def test_one_variable_load_acts_in_full_and_two_at_nine_tenths(table):
    rows = table(cases(440, 250, 100), live=2, snow=3, **DESIGN)
    expected = [weight + more for weight in (440, 360) for more in (0, 250, 100, 315)]
    assert totals(rows) == approx(sorted(expected))
    assert max(rows, key=lambda row: row.axial).name == "[1] + 0.9·[2] + 0.9·[3]"
    assert all(row.long_term_axial == row.axial and not row.gaps for row in rows)


def test_normative_cases_get_their_load_factors(table):
    kinds = {"finishes": 2, "soil": 3, "long_term": 4, "live": 5, "snow": 6, "wind": 7}
    rows = table(cases(400, 50, 5, 30, 100, 20, 10), **kinds, **DESIGN | {"case_values": "normative"})
    most = 440 + 65 + 6 + 0.95 * 39 + 0.9 * (130 + 32 + 14)
    assert (totals(rows)[0], totals(rows)[-1]) == approx((0.9 * 450 - 14, most))


def test_the_cases_of_one_kind_are_one_load_and_one_that_relieves_is_left_out(table):
    assert totals(table(cases(440, 100, 50, -30), live=[2, 3, 4], **DESIGN))[-1] == approx(590)


def test_winds_act_one_at_a_time_and_either_way(table):
    expected = [weight + wind for weight in (440, 360) for wind in (0, 10, -10, 25, -25)]
    assert totals(table(cases(440, 10, 25), wind=[2, 3], **DESIGN)) == approx(sorted(expected))


def test_a_special_load_makes_special_combinations(table):
    rows = table(cases(440, 100, 60), live=2, special=3, **DESIGN)
    assert (totals(rows)[-1], totals(rows, special=True)[-1]) == approx((540, 440 + 80 + 60))


def test_each_section_is_combined_on_its_own(table):
    text = HEADER + "1;1;-440;0;1;-\n;;-100;0;2;-\n;2;-330;11;1;-\n;;-50;5;2;-\n"
    found = [(row.axial, row.moment_out_of_plane) for row in table(text, live=2, **DESIGN)]
    assert max(found) == approx((540e3, 0)) and max(found, key=lambda row: row[1]) == approx((380e3, 16e3))


def test_cases_in_several_files_are_combined_together(table):
    assert totals(table(cases(440), cases(100, first=2), live=2, **DESIGN))[-1] == approx(540)


def test_an_element_that_lacks_a_case_is_in_doubt(table):
    rows = table(cases(440, 100) + "2;1;-50;0;1;-", wall=2, live=2, snow=3, **DESIGN)
    assert {str(gap) for row in rows for gap in row.gaps} == {
        "The table of forces lacks these load cases for it: 2, 3."
    }


MAPPED = {"tag": "№ элем", "axial_force": "-N", "moment_out_of_plane": "My"}


@pytest.mark.parametrize(
    ("content", "settings"),
    [
        (cases(45, 25), {"program": "lira"}),
        (cases(45, 25), {"columns": MAPPED}),
        (cases(45, 25), {"columns": MAPPED | {"case": "№ загруж"}}),
        (cases(45, 25), {"columns": MAPPED | {"combination": "№ загруж"}}),
        (cases(45, 25).replace("№ загруж", "Завантаження"), {"columns": MAPPED}),
        (cases(45, 25).replace("№ загруж", "Имя загружения"), {"columns": MAPPED}),
        ("Tag;Case;Load case;AxialForce [kN]\n1;Weight;1;45\n1;People;2;25", {}),
        ("Tag;Load case;AxialForce [kN]\n1;1;45\n1;2;25", {}),
        ("Tag;Case;AxialForce [kN]\n1;Загружение 1;45\n1;Загружение 2;25", {}),
        ("Tag;AxialForce [kN]\nЗагружение 1\n1;45\nЗагружение 2\n1;25", {}),
        ("Name;AxialForce [kN]\nЗагружение 1\nA;45\nЗагружение 2\nA;25", {}),
        ({f"Загружение {n}": "Tag;AxialForce [kN]\n1;45" for n in (1, 2)}, {}),
    ],
)
def test_load_cases_are_never_taken_for_combinations(table, content, settings):
    with pytest.raises(InputError, match=r"are load cases, not combinations\. List each of 1, 2 "):
        table(content, **settings)


@pytest.mark.parametrize(
    ("content", "settings", "problem"),
    [
        (cases(45, 25), {"live": [1, 2]}, "List each of 1 under exactly one"),
        (cases(45), {"permanent": 9, "live": 1}, "weight is missing"),
        (cases(45), {"case_values": None}, "include their load factors"),
        (cases(45) + "1;1;-46;0;1;-", {}, "row 3: Load case 1 has other forces.*row 2"),
        (cases(45) + "1;1;-4;0;2;1", {"wind": 2}, "by modes"),
        (cases(*range(1, 15)), {"live": list(range(2, 15))}, "too many"),
    ],
)
def test_cases_that_cannot_be_combined_are_refused(table, content, settings, problem):
    with pytest.raises(InputError, match=problem):
        table(content, **DESIGN | settings)
