"""The verdict follows the building, and not the way in which it is drawn."""

from dataclasses import fields, replace

import pytest

from tests.drawings.comparing import as_built, check_drawing, faults
from tests.drawings.generator import Drawing, House, mixture

HOUSE = House(
    storeys=2,
    storey_height=3.0,
    thickness=0.25,
    spans=(6.0,),
    bays=1,
    windows=2,
    window=1.8,
    pier=0.64,
    partitions=True,
    coats=False,
    faced=False,
    grades=("M75", "M25"),
)
WAYS = [{one.name: way} for one in fields(Drawing) for way in one.metadata["ways"][1:]]


@pytest.mark.parametrize("way", WAYS, ids=str)
def test_each_way_alone_keeps_a_failing_pier_failing(way, tmp_path):
    house = replace(HOUSE, coats=True, faced=True) if way.keys() & {"finishes", "leaves"} else HOUSE
    assert as_built(house)[0].status == "fail"
    assert faults(house, Drawing(**way), tmp_path) == []


@pytest.mark.parametrize("seed", range(24, 48))
def test_mixtures_of_ways_give_each_pier_its_utilisation(seed, tmp_path):
    assert faults(*mixture(seed), tmp_path) == []


def test_a_sill_or_spandrel_that_is_an_element_has_a_verdict_and_a_mark_of_its_own():
    result = check_drawing(replace(HOUSE, thickness=0.38), Drawing(piers="as walls"), None)
    members = [member for element in result.elements for member in element.members]
    assert all(element.governing for element in result.elements)
    assert len({member.mark for member in members}) == len(members)
    low = [member for member in members if member.levels[1] - member.levels[0] < 1]
    assert len(low) == 16
    assert not any(check.id.startswith("compression") for member in low for check in member.checks)
