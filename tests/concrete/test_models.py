"""Concrete members from an IFC file to their result."""

import re
from math import pi

import pytest

import ifc_masonry
from sample_models.builder import Builder

REINFORCED = {
    "ConcreteClass": "B25",
    "SteelClass": "A400",
    "Bars": "4Ø18",
    "Ties": "Ø8/200",
    "CastUpright": False,
}


def column(tmp_path, material, section=(0.4, 0.4), height=3.0, determinate=False, **loads):
    builder = Builder()
    sets = {"Concrete_Material": material, "Masonry_Member": {"Support": "pinned"}, "Masonry_Loads": loads}
    if determinate is not None:
        sets["Concrete_Member"] = {"StaticallyDeterminate": determinate}
    builder.column("C", (0, 0), section, 0, height, "Concrete", sets)
    return ifc_masonry.check(builder.write(tmp_path / "column.ifc"), None).elements[0]


def test_the_published_column(tmp_path):
    loads = {"AxialForce": "2200 kN", "LongTermAxialForce": "1980 kN", "MomentOutOfPlane": "20 kNm"}
    element = column(tmp_path, REINFORCED, height=6.0, **loads)
    _, check = element.governing
    assert (element.status, check.id) == ("pass", "compression.axial")
    assert check.capacity == pytest.approx(2020.32, rel=1e-3)
    figure = check.working().figure
    assert len(figure.bars) == 4
    assert figure.load_points == (pytest.approx((18e3, 1980e3)),)


@pytest.mark.parametrize(
    "section", [(0.4, 0.4), 0.4, [(0, 0), (0.6, 0), (0.6, 0.2), (0.2, 0.2), (0.2, 0.5), (0, 0.5)]]
)
@pytest.mark.parametrize(("height", "force"), [(3.0, "20000 kN"), (12.0, "2500 kN"), (3.0, "-2000 kN")])
def test_overload_and_buckling_fail(tmp_path, section, height, force):
    element = column(tmp_path, REINFORCED | {"Bars": "8Ø18"}, section, height, AxialForce=force)
    assert element.status == "fail"
    failed = [check for check in element.members[0].checks if check.status == "fail"]
    assert any(check.id.startswith(("compression", "tension")) for check in failed)
    assert all(check.working().calculation.steps for check in element.members[0].checks)


def test_the_steel_that_is_asked_for_is_enough_and_not_much_more(tmp_path):
    loads = {"AxialForce": "900 kN", "LongTermAxialForce": "100 kN", "MomentOutOfPlane": "190 kNm"}
    bare = column(tmp_path, {"ConcreteClass": "B25"}, **loads)
    assert bare.status == "incomplete"
    assert {reason.supply for reason in bare.reasons} == {"Concrete_Material.Bars"}
    (area,) = re.findall(r"(\d+) mm", " ".join(str(reason.message) for reason in bare.reasons))
    statuses = []
    for share in (1, 0.8):
        bars = f"4Ø{(share * int(area) / pi) ** 0.5:.1f}"
        material = {"ConcreteClass": "B25", "SteelClass": "A400", "Bars": bars}
        statuses.append(column(tmp_path, material, **loads).status)
    assert statuses == ["pass", "fail"]


def test_plain_concrete_needs_no_steel(tmp_path):
    element = column(tmp_path, {"ConcreteClass": "B15", "Reinforced": False}, height=4.0, AxialForce="500 kN")
    _, check = element.governing
    assert (element.status, check.id) == ("pass", "compression.plain")
    assert check.capacity == pytest.approx(0.9 * 8.5 * 0.9 * 0.9 * 0.85 * 160, rel=1e-3)


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({"Bars": "four"}, "incomplete"),
        ({"Ties": "Ø8"}, "incomplete"),
        ({"Prestressed": True}, "out_of_scope"),
    ],
)
def test_what_cannot_be_checked_does_not_pass(tmp_path, change, status):
    assert column(tmp_path, REINFORCED | change, AxialForce="500 kN").status == status


@pytest.mark.parametrize(("force", "status"), [(1500, "pass"), (2000, "incomplete"), (2100, "fail")])
def test_determinacy_is_asked_only_where_it_decides(tmp_path, force, status):
    # By φ the column carries 2020 kN; with the eccentricities added, (8.10) leaves it less than 2000 kN.
    loads = {"AxialForce": f"{force} kN", "MomentOutOfPlane": "20 kNm"}
    element = column(tmp_path, REINFORCED, height=6.0, determinate=None, **loads)
    assert element.status == status
    asked = {"Concrete_Member.StaticallyDeterminate"} if status == "incomplete" else set()
    assert {reason.supply for reason in element.reasons} == asked


@pytest.mark.parametrize(
    ("stated", "status"),
    [
        ({"Cover": "40 mm"}, "pass"),
        ({"Cover": "25 mm"}, "incomplete"),
        ({"Cover": "25 mm", "Exposure": "dry"}, "pass"),
    ],
)
def test_a_column_below_the_ground_is_asked_for_its_exposure(tmp_path, stated, status):
    builder = Builder()
    sets = {
        "Concrete_Material": REINFORCED | stated,
        "Masonry_Member": {"Support": "pinned"},
        "Masonry_Loads": {"AxialForce": "500 kN"},
    }
    builder.column("C", (0, 0), (0.4, 0.4), -3.0, 3.0, "Concrete", sets)
    assert ifc_masonry.check(builder.write(tmp_path / "column.ifc"), None).elements[0].status == status
