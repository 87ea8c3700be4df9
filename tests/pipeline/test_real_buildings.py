"""Public exports from end to end."""

from functools import partial

import pytest
from pytest import approx

from ifc_masonry import Status, check
from ifc_masonry.ifc import open_model
from tests.buildings import BRICK, CONCRETE, WIND, check_of, settings

SILICATE = {
    "match": "Kalksandstein",
    "unit_kind": "silicate_brick",
    "unit_grade": "M150",
    "mortar_grade": "M100",
    "density": "1800 kg/m3",
}


@pytest.fixture(scope="module")
def institute(shared):
    given = partial(
        settings,
        materials=[SILICATE],
        floors={"finishes": "1.5 kPa", "live": "1.5 kPa"},
        roof={"tied": True},
        wind=WIND,
    )
    model = open_model(shared / "models" / "institute.ifc")
    # Its 200 mm walls are partitions, as they are marked, and its roof is tied.
    (doubtful,) = (one for one in check(model, given()).questions if one.question.topic == "floor_support")
    partitions = {"global_id": [element.global_id for element in doubtful.elements], "role": "partition"}
    return check(model, given(elements=[partitions]))


def test_the_institutes_load_reaches_the_ground_and_every_wall_has_a_verdict(institute):
    for balance in (institute.permanent, institute.live):
        assert balance.grounded == approx(balance.applied, rel=1e-3)
    walls = [element.status for element in institute.elements if "Wall" in element.ifc_class]
    assert len(walls) == 119 and set(walls) == {Status.PASS, Status.FAIL}


def test_wind_does_not_lift_the_institutes_partitions_as_flanges(institute):
    partitions = [m for element in institute.elements for m in element.members if m.role == "partition"]
    assert partitions and all(member.status == Status.PASS for member in partitions)


def test_an_overloaded_pier_of_the_institute_agrees_with_arithmetic(institute):
    (pier,) = (
        member for element in institute.elements for member in element.members if member.mark == "B1-30"
    )
    assert (pier.storey, pier.width, pier.thickness) == ("Keller", approx(0.4), approx(0.3))
    # It stands between windows of 1 m, under 300 mm slabs that span the wing's 12 m.
    area = (0.4 + 1.0) * 12 / 2
    for floor in pier.loads.sources[1:]:
        assert floor.floors / 1e3 == approx(area * (0.3 * CONCRETE + 1.5), rel=0.01)
        assert floor.live / 1e3 == approx(area * 1.5, rel=0.01)
    assert pier.loads.sources[-1].walls / 1e3 < 1.4 * 0.3 * 2.7 * BRICK
    # (7.4) at e = 26 mm. R is 2.2 MPa, by 0.8 for a small section and 0.8 for silicate brick in a basement.
    capacity = (0.897 + 0.817) / 2 * 2200 * 0.8 * 0.8 * 0.4 * (0.3 - 2 * 0.026) * (1 + 0.026 / 0.3)
    assert check_of(pier, "compression").capacity == approx(capacity, rel=0.01)


@pytest.mark.parametrize(
    ("name", "count"),
    [("renga5_house", 64), ("fzk_haus", 13), ("homemaker", 19), ("duplex", 57), ("schep_xella", 37)],
)
def test_every_wall_and_column_gets_a_status_and_a_reason_unless_it_passes_or_fails(shared, name, count):
    result = check(shared / "models" / f"{name}.ifc", settings(wind=WIND))
    assert len(result.elements) == count
    assert all(e.governing if e.status in (Status.PASS, Status.FAIL) else e.reasons for e in result.elements)
    assert result.permanent.grounded + result.permanent.unresolved == approx(result.permanent.applied)


def test_what_is_left_where_forces_cancel_is_no_force(shared):
    # The wind's pushes on one unloaded top cancel, and a moment over the remainder made 4e16 mm.
    anything = {**SILICATE, "match": "*"}
    result = check(shared / "models" / "schep_xella.ifc", settings(materials=[anything], wind=WIND))
    assert max(one.demand for e in result.elements for member in e.members for one in member.checks) < 1e6
