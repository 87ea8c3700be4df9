from math import pi

import pytest

from ifc_masonry.errors import InputError
from ifc_masonry.rules.member import check_member
from ifc_masonry.rules.typed import read_outline


@pytest.fixture
def pier(blocks):
    return blocks("member-file.md")[0][1]


@pytest.fixture
def check(tmp_path):
    def run(text, encoding="utf-8"):
        (tmp_path / "m.toml").write_text(text, encoding=encoding)
        return check_member(tmp_path / "m.toml").elements[0]

    return run


def checks(element):
    return {check.id: check for check in element.members[0].checks}


def test_the_pier_of_the_manual(check, pier):
    element = check(pier)
    # With wind: e_0 = 112.5 mm and h_c = 285 mm. Table 7.1 at alpha = 1000 gives phi at 4.941 and 9.825.
    phi = (1 - 0.04 * (2520 / 510 - 4) / 2 + 0.92 - 0.04 * (2800 / 285 - 8) / 2) / 2
    capacity = phi * 1.5 * 1160 * 285 * (1 + 112.5 / 510) / 1000
    _, worst = element.governing
    assert (element.status, worst.id, str(worst.combination)) == (
        "pass",
        "compression.eccentric",
        "with wind",
    )
    assert worst.capacity == pytest.approx(capacity)
    assert (element.members[0].width, element.members[0].thickness) == pytest.approx((1.16, 0.51))
    assert check(pier.replace("450 kN", "900 kN")).status == "fail"


def test_the_bearing_of_the_manual(check, blocks):
    found = checks(check(blocks("member-file.md")[1][1]))
    assert found["bearing.local"].capacity == pytest.approx(
        0.75 * (960 / 200) ** (1 / 3) * 1.5 * 200 * 250 / 1000
    )
    assert not any(name.startswith("compression") for name in found)


def test_a_file_as_people_type_it(check, pier):
    typed = pier.replace("2.8 m", "2,8 м").replace('"M100"', '"м 100"').replace("450 kN", "450 кН")
    typed = typed.replace('"pier"', '"Pier"').replace("\n", "\r\n")
    assert check(typed, "cp1251") == check(typed, "utf-16") == check(pier)


def test_an_outline_may_lie_anywhere(check, pier):
    outline = 'outline = { points = [[5, 5], [121, 5], [121, 56], [5, 56]], unit = "cm" }'
    drawn = check(pier.replace('width = "1160 mm"', outline).replace('thickness = "510 mm"', ""))
    assert drawn.utilisation == pytest.approx(check(pier).utilisation)


def test_a_circle_keeps_its_area():
    assert read_outline("circle 400 mm").area == pytest.approx(pi * 0.04)


@pytest.mark.parametrize("key", ["support", "unit_kind", "unit_grade", "mortar_grade"])
def test_a_missing_input_is_incomplete_and_named(check, pier, key):
    element = check(pier.replace(f"\n{key} =", "\n#"))
    assert element.status == "incomplete"
    assert [reason.supply.split(".")[1] for reason in element.reasons] == [key.title().replace("_", "")]


def test_all_missing_grades_are_named_at_once(check, pier):
    element = check(pier.replace("\nunit_", "\n#").replace("\nmortar_", "\n#"))
    assert {reason.supply.split(".")[1] for reason in element.reasons} == {
        "UnitKind",
        "UnitGrade",
        "MortarGrade",
    }


def test_a_concrete_column_is_checked_to_the_concrete_norm(check):
    element = check("""diameter = "400 mm"
    height = "3 m"
    support = "cast"
    concrete_class = "B25"
    steel_class = "A400"
    bars = "6Ø18"
    ties = "Ø8/200"
    cover = "30 mm"
    forces.axial_force = "2500 kN"
    """)
    # More than concrete and bars can take with no buckling: 14.5 MPa · 0.126 m² + 400 MPa · 1527 mm².
    assert element.status == "fail"
    assert element.governing[1].clause.startswith("SN KR 52-02")


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("width", "widht", 'line 3, widht: .*Did you mean "width"'),
        ('"510 mm"', "510", "line 4, thickness: .*no unit"),
        ('"510 mm"', '"-510 mm"', "line 4, thickness"),
        ('"pier"', '"arch"', "line 2, shape"),
        ("height =", "#", "height is not given"),
        ("height =", 'H = "-3 m" #', "H: "),
        ("free_length =", "net_ratio = 5 #", "net_ratio: "),
        ("free_length =", "held_ends = 3 #", "held_ends: "),
        ("free_length", "diameter", "Give width and thickness, or"),
        ("free_length =", 'axial_force = "1 kN" #', r"line 6, .*belongs under \[\[forces"),
        ("free_length =", 'M_out = "90 kNm" #', r"line 6, .*belongs under \[\[forces"),
        ('axial_force = "450 kN"', "", "line 13, forces: AxialForce is missing"),
        ('"45 kNm"', '"45 kNm"\nmortar_grade = "M25"', "belongs above"),
        ('"45 kNm"', '"45 kNm"\n[[subjects]]\nkind = "bering"', 'Did you mean "bearing"'),
        ("free_length =", 'concrete_class = "B25" #', "Say what the member is"),
        ("name =", 'norm = "none"\nname =', "There is no norm none"),
    ],
)
def test_a_mistake_names_its_place(check, pier, old, new, problem):
    with pytest.raises(InputError, match=problem):
        check(pier.replace(old, new, 1))


@pytest.mark.parametrize(
    "text", ["", "subjects = []", "forces = 1", 'outline = "bent"', "outline = { points = [1] }"]
)
def test_a_file_that_checks_nothing_is_an_error(check, text):
    with pytest.raises(InputError, match=r"m\.toml, line 1"):
        check(text)
