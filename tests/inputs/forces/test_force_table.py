import openpyxl
import pytest

from ifc_masonry.errors import InputError
from ifc_masonry.inputs.describe import describe
from ifc_masonry.inputs.forces.force_table import read_forces
from ifc_masonry.inputs.settings.project import load_settings

CLEAN = """\
Name,Pier,Case,AxialForce [kN],LongTermAxialForce [kN],MomentOutOfPlane [kNm],Combination
Стена 1,,C1,1450.5,400,-12.125,basic
Стена 1,2,C2,300,,,special
"""
# name, N, long-term N, two moments, two shears, special, pier
EXPECTED = [("C1", 1450.5e3, 400e3, -12_125, 0, 0, 0, False, None), ("C2", 300e3, 300e3, 0, 0, 0, 0, True, 2)]
RUSSIAN = CLEAN.replace(",", ";").replace(".", ",").replace(" [kN]", ", кН").replace(" [kNm]", " (кН·м)")


@pytest.fixture
def read(tmp_path, building, element):
    model = building(
        element("Brick", name="Стена 1", tag="101"),
        element("Brick", name="Twin", tag="102"),
        element("Brick", name="Twin", tag="103"),
        element("Concrete", name="Стена 1", kind="slab"),
    )

    def run(content, element_id=1, **forces):
        path = tmp_path / "forces.csv"
        if isinstance(content, openpyxl.Workbook):
            content.save(path := tmp_path / "forces.xlsx")
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        settings = load_settings({"forces": forces})
        found = describe(model, settings, read_forces(path, settings))[element_id].forces
        return [(row.name, *row[2:10]) for row in found]

    return run


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace(" [kN]", ", kN").replace(" [kNm]", ", kNm"),
        CLEAN.replace("1450.5", '"1,450.5"').replace(",", ", ").replace("1, 450", "1,450"),
        CLEAN.upper().replace("AXIALFORCE", "axial force"),
        CLEAN.replace(" [kN]", "")
        .replace(" [kNm]", "")
        .replace("Combination\n", "Combination\n,,,kN,(kN),kNm\n"),
        CLEAN.replace("400", "0.4 MN").replace("300,,", "300,-,"),
        RUSSIAN.replace("\n", "\r\n").encode("cp1251"),
        RUSSIAN.replace("1450", "1\u00a0450").replace("-", "−"),
        "sep=;\nУсилия, вариант 2;;\n\n" + RUSSIAN.replace("basic\n", "basic\n;;;\nВторой лист\n") + "\n;;\n",
        RUSSIAN.replace("basic\n", "basic\n" + RUSSIAN.split("\n")[0] + "\n"),
    ],
)
def test_every_way_of_saving_gives_the_same(read, content):
    assert read(content) == EXPECTED


def test_workbook(read):
    book = workbook(
        ["Усилия"],
        [],
        [None, "Tag", *CLEAN.split("\n")[0].split(",")[1:]],
        [None, 101, None, "C1", 1450.5, "400,0", -12.125],
        [None, "101", 2, "C2", 300, None, None, "Особое"],
    )
    book.create_sheet("Notes", 0).append(["Nothing here"])
    assert read(book) == EXPECTED


def test_a_formula_with_no_value_is_not_zero(read):
    with pytest.raises(InputError, match=r"row 2: .*=B2/10.*not a number"):
        read(workbook(["Tag", "AxialForce, kN", "MomentInPlane, kNm"], [101, 450, "=B2/10"]))


def test_an_export_with_its_own_headings_and_signs(read):
    table = "№ элем;№ РСН;N (т);Mk (т*м);My (т*м);Qz\n101;1;-45,125;0,1;2,000;1\n101;Сейсм X;2;0;0;0\n"
    columns = {
        "tag": "№ элем",
        "case": "№ РСН",
        "axial_force": "N",
        "moment_out_of_plane": "-My",
        "shear_in_plane": "Qz",
    }
    settings = {"columns": columns, "compression": "negative", "force_unit": "кН", "special": "сейсм*"}
    first, second = read(table, ignore="Mk", **settings)
    assert first[1:] == pytest.approx((442_525.08125, 442_525.08125, -19_613.3, 0, 0, 1000, False, None))
    assert (second[1], second[7]) == (pytest.approx(-19_613.3), True)
    with pytest.raises(InputError, match=r'row 1: The column "Mk \(т\*м\)" seems to hold forces'):
        read(table, **settings)
    with pytest.raises(InputError, match='no column "Qz"'):
        read(table.replace("Qz", "Note"), ignore="Mk", **settings)


def test_a_second_key_tells_twins_apart(read):
    assert [row[:2] for row in read("Name,Tag,AxialForce [N]\nTwin,103,5\nTwin,103,6", 3)] == [
        ("1", 5),
        ("2", 6),
    ]


@pytest.mark.parametrize(
    ("table", "decimal", "kilonewtons"),
    [
        ("Tag;AxialForce [kN]\n101;1,500", None, 1.5),
        ("Tag,AxialForce [kN]\n101,1.500", None, 1.5),
        ("Tag\tAxialForce [kN]\n101\t1,500\n102\t0,250", None, 1.5),
        ('Tag,AxialForce [kN]\n101,"1,500"', "point", 1500),
        ('Tag,AxialForce [kN]\n101,"1,500"', "comma", 1.5),
    ],
)
def test_three_decimals_or_thousands(read, table, decimal, kilonewtons):
    assert read(table, decimal=decimal)[0][1] == kilonewtons * 1000


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Name,AxialForce [kN]\n\nNobody,1", 'row 3: No wall or column matches "Nobody"'),
        ("Name,AxialForce [kN]\nTwin,1", 'row 2: "Twin" matches 2 elements'),
        ("GlobalId,AxialForce [kN]\n0gid1,1", "row 2: No wall or column"),
        ("Tag,AxialForce [kN]\n,1", "row 2: The row names no element"),
        ("Tag,AxialForce [kN]\n102,1\n101,", "row 3: AxialForce is missing"),
        ("Tag,AxialForce\n101,1", "row 2: AxialForce: The column has no unit"),
        ("Tag,AxialForce [kPa]\n101,1", "row 1: .*not a unit"),
        ("Tag,AxialForce [kN]\n101,#REF!", "row 2: .*not a number"),
        ("Tag,AxialForce [kN]\n101,450,5", "row 2: The row has more cells"),
        ('Tag,AxialForce [kN]\n101,"1,500"', "row 2: .*1000 times"),
        ("Tag;AxialForce [kN]\n101;1.234\n102;2,5", "row 2: .*1000 times"),
        ("Tag,AxialForce [kN],MomentOutOfPlan\n101,1,1", "row 1: .*MomentOutOfPlane"),
        ("Tag,AxialForce [kN],AxialForce [tf]\n101,1,1", "row 1: .*twice"),
        ("Tag,Pier,AxialForce [kN]\n101,0,1", "row 2: .*outside the range"),
        ("Tag,AxialForse\n101,1", "row 1: .*one of AxialForce,"),
        ("Element,N\n101,1", "holds no forces"),
        ("", "holds no forces"),
        (b"PK\x03\x04 cut short", "not a table"),
        (b"\xd0\xcf\x11\xe0", "not a table"),
    ],
)
def test_errors_name_the_row(read, table, message):
    with pytest.raises(InputError, match=rf"forces\.csv.* {message}"):
        read(table)
