"""Tables laid out as LIRA and SCAD write them."""

import pytest
from pytest import approx

from ifc_masonry.errors import InputError

TF = 9806.65
LIRA = """\
Усилия в стержнях

№ элем;№ сечен;N (т);Mk (т*м);My (т*м);Qz (т);Mz (т*м);Qy (т);Ry (т/м);Rz (т/м);Тип элем;№ РСН
1;1;-80;0,1;2;3;0;0;0;0;10;1
1;2;-70;0,1;0;0;0;0;0;0;10;1
2;1;-30;0;0;0;0;0;0;0;10;1
"""
TITLE = "Единицы измерения:\n - Силы: Т\n - Единицы длины для силовых факторов: м\nСписок факторов: N, My\n"
HEADER = "Элемент;Сечение;Комбинация;Значение\n;;;N;Mk;My;Qz;Mz;Qy\n"
ROWS = "1;1;1;-80;0,1;2;3;0;0\n;2;;-70;0,1;0;0;0;0\n2;1;1;-30;0;0;0;0;0\n"
SCAD = TITLE + HEADER + ROWS
RSU = """\
Силы: Т
Моменты: Т*м
УНГ;Элем.;Сеч.;Крит.;Значение;;;Тип
;;;;N;My;Qz
--;1;1;1;-80;2;3;C
--;;2;1;-70;0;0;C
"""


@pytest.mark.parametrize(
    "content",
    [
        LIRA,
        LIRA.replace("№ элем;№ сечен", "№ елем;№ перер").replace("N (т)", "N т").replace("Mk", "Mx"),
        LIRA.replace("№ РСН\n", "№ РСН\n1;2;3;4;5;6;7;8;9;10;11;12\n"),
        SCAD,
        SCAD.replace("\n1;1;1;", "\n1.0;1.0;1.0;"),
        {"Усилия": SCAD, "Заметки": "Ничего"},
        SCAD.replace("\n;2;", f"\n{HEADER};2;"),
        SCAD.replace("Комбинация", "Загружение").replace("Единицы измерения:", "Усилия от комбинаций"),
        "Усилия (тс, тс·м)\n" + HEADER + ROWS,
        "Усилия в тоннах и м\n" + HEADER + ROWS,
        "Units:;tf;m\n" + HEADER + ROWS,
        HEADER + ";;;т;т*м;т*м;т;т*м;т\n" + ROWS,
        "№;№;№;N;Mk;My;Qz;Mz;Qy\nэлем;сечен;РСН;т;т*м;т*м;т;т*м;т\n" + ROWS,
        RSU,
    ],
)
def test_every_layout_gives_the_same_forces(table, content):
    rows = table(content, program="lira")
    assert [row.name for row in rows] == ["1", "1, −My", "1"]
    found = [
        (row.axial, row.long_term_axial, row.moment_out_of_plane, row.shear_out_of_plane) for row in rows
    ]
    assert found == [
        approx([TF * x for x in row]) for row in ((80, 80, 2, 3), (80, 80, -2, -3), (70, 70, 0, 0))
    ]
    assert all(row.bar_axes and not row.gaps and not row.special for row in rows)


def test_the_titles_length_scales_the_moments(table):
    row = table(SCAD.replace("Силы: Т", "Силы: кН").replace("факторов: м", "факторов: см"), program="scad")[0]
    assert (row.axial, row.moment_out_of_plane) == approx((80e3, 20))


def test_the_element_says_which_moment_is_out_of_plane(table):
    row = table(LIRA, program="lira", project={"out_of_plane_moment": "Mz"})[0]
    assert row[4:8] == approx((0, 2 * TF, 0, 3 * TF)) and not row.bar_axes


def test_a_mapped_moment_fixes_the_axes_and_the_signs(table):
    row, _ = table(LIRA, program="lira", columns={"moment_in_plane": "-My"})
    assert row[4:8] == approx((0, -2 * TF, 0, 3 * TF)) and not row.bar_axes


def test_a_column_of_names_wins_over_the_bars_numbers(table):
    text = "Name;№ элем;№ РСН;N (кН);My (кН*м)\nB;1;1;-5;0\n;;2;-6;0\nA;2;1;-7;0"
    assert [row.axial for row in table(text, program="lira", wall=2)] == [5e3, 6e3]


def test_our_own_headings_keep_their_sign(table):
    assert table("Tag;AxialForce [kN]\n1;5", program="scad")[0].axial == 5e3


@pytest.mark.parametrize(
    ("content", "gap"),
    [
        ("№ элем;№ РСН;N (т)\n1;1;-5", "lacks a bending moment"),
        ("№ элем;№ РСН;N (т);My (т*м);Qy (т)\n1;1;-5;0;1", "lacks a bending moment"),
        ("№ элем;N (т);My (т*м)\n1;-5;0", "combinations or load cases"),
        (RSU.replace(";C", ";NL"), "only its normative"),
        ("РСУ нормативные\n" + RSU, "only its normative"),
    ],
)
def test_what_a_table_lacks_is_recorded(table, content, gap):
    assert gap in str(table(content, program="scad")[0].gaps[0])


@pytest.mark.parametrize(
    ("content", "settings", "problem"),
    [
        (SCAD, {"force_unit": "kN"}, 'unit "Т", and force_unit'),
        (SCAD, {"moment_unit": "kNm"}, 'unit "Т·м", and moment_unit'),
        ("Силы: кН\n" + LIRA, {}, 'both "кН" and "т"'),
        ("Силы: кН\n" + SCAD, {}, 'both "кН" and "Т"'),
        (LIRA.replace("№ РСН\n", "№ РСН\n;;кН\n"), {}, 'both "т" and "кН"'),
        (SCAD.replace("Силы: Т", "Силы: фунт"), {"force_unit": "kN"}, "not a unit"),
        (HEADER + ROWS, {}, "has no unit"),
        (LIRA.replace("Тип элем", "Распор (т)"), {}, "Распор.*seems to hold forces"),
        (LIRA.replace("Тип элем", "Распор кН·м"), {}, "Распор.*seems to hold forces"),
        (LIRA.replace("Rz (т/м)", "Rz (т)"), {}, "Rz.*seems to hold forces"),
        (LIRA.replace(";10;", ";10 кН;"), {}, "Тип элем.*seems to hold forces"),
        (LIRA.replace("№ РСН\n", "№ РСН\n;;т;;;;;;;;кН\n"), {}, "Тип элем.*seems to hold forces"),
        ("№ элем;№ РСН;N (т);Mx (т*м);My (т*м)\n1;1;-5;1;1", {}, "Mx.*seems to hold forces"),
        (SCAD + "2;2;1;-30;0", {}, "My.*not a number"),
        (SCAD + "3;1;1;-30;0;0;0;0;0", {}, 'No wall or column matches "3"'),
        (TITLE + HEADER + ";1;1;-30;0;0;0;0;0", {}, "names no element"),
        ({"1": SCAD, "2": "2;2;1;-90;0;0;0;0;0"}, {}, r"\[2\], row 1: .*no header"),
        ({"1": SCAD, "2": "Элемент;Сечение;Значение\n;;sX;sY;Mx\n1;Центр;1;1;1"}, {}, "results of plates"),
    ],
)
def test_nothing_is_guessed_or_left_unread(table, content, settings, problem):
    with pytest.raises(InputError, match=problem):
        table(content, program="scad", **settings)


@pytest.mark.parametrize("name", ["L1", "L1 - Собственный вес"])
def test_scads_load_cases_are_known_in_any_column(table, name):
    content = SCAD.replace("\n1;1;1;", f"\n1;1;{name};")
    with pytest.raises(InputError, match="load cases, not combinations"):
        table(content, program="scad")
    assert table(content.replace(name, "L1+0.9*L2"), program="scad")[0].axial == approx(80 * TF)


@pytest.mark.parametrize("heading", ["Нагрузка", "№ нагр.", "Load Pattern"])
def test_other_headings_of_load_cases(table, heading):
    with pytest.raises(InputError, match="load cases, not combinations"):
        table(f"Tag;{heading};AxialForce [kN]\n1;1;450\n1;2;350\n")


@pytest.mark.parametrize(
    ("names", "second", "doubted"),
    [(("Собственный вес", "Снег"), 100, True), (("Dead", "Live"), 100, True), (("Dead", "Snow"), 550, False)],
)
def test_rows_named_for_single_loads_are_not_taken_for_combinations(table, names, second, doubted):
    rows = table(f"Tag;Case;AxialForce [kN]\n1;{names[0]};450\n1;{names[1]};{second}\n")
    assert [bool(row.gaps) for row in rows] == [doubted] * 2


def test_a_sheet_or_caption_names_its_combination(table):
    page = "№ элем;N (т);My (т*м)\n1;-80;0\n"
    rows = table({"РСН1": page, "Лист2": "Усилия, РСН № 12\n" + page}, program="lira", special=["РСН 12"])
    assert [(row.name, row.special, row.gaps) for row in rows] == [("РСН 1", False, ()), ("РСН 12", True, ())]


@pytest.mark.parametrize("heading", ["Момент", "Изгибающий момент", "Поперечная сила", "Shear"])
def test_a_force_that_is_headed_in_words_is_not_passed_over(table, heading):
    with pytest.raises(InputError, match="seems to hold forces"):
        table(f"Tag;AxialForce [kN];{heading}\n1;450;60\n")
