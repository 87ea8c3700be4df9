import numpy as np
import pytest
from shapely import box

from ifc_masonry.concrete.reinforcement import reinforcement_facts
from ifc_masonry.model.building import Bar, Element, Stated
from ifc_masonry.model.description import Description, Given
from ifc_masonry.text.messages import Message
from ifc_masonry.units.dimensions import LENGTH

SOURCE = Message("test")
OUTLINE = box(-0.3, -0.2, 0.3, 0.2)
# The column stands at (10, 20), with its x along the world's Y.
CORNERS = [(10 - y, 20 + x) for x, y in ((-0.25, -0.15), (0.25, -0.15), (0.25, 0.15), (-0.25, 0.15))]
MAIN = [Bar((*corner, 0.03), (*corner, 2.97), 0.02, "А500С") for corner in CORNERS]
HOOPS = [
    Bar((*start, level), (*end, level), 0.008, "A240")
    for level in (0.1, 0.2, 0.3, 0.55, 0.8)
    for start, end in zip(CORNERS, CORNERS[1:] + CORNERS[:1], strict=True)
]


def facts(runs=(), sets=None, level=1.5, **values):
    properties = {
        name: {key: Stated(v, LENGTH if isinstance(v, float) else None, SOURCE) for key, v in found.items()}
        for name, found in (sets or {}).items()
    }
    element = Element(
        1, "", "", "", "IfcColumn", "", "", "column", "", np.eye(4), (), (), properties, (), tuple(runs)
    )
    given = {key: Given(value, SOURCE) for key, value in values.items()}
    return reinforcement_facts(
        element, Description((), 0, given, None, None, (), (), ()), OUTLINE, (10, 20), (0, 1), level
    )


@pytest.mark.parametrize("level", [0, 1.5, 3])
def test_modelled_bars_and_ties(level):
    found = facts(MAIN + HOOPS, level=level)
    assert set(found["placed_bars"]) == {(x, y, 0.02) for x in (-0.25, 0.25) for y in (-0.15, 0.15)}
    assert (found["steel_class"], found["ties"]) == ("A500", "2×Ø8/250 A240")


def test_a_lap_counts_once_and_as_its_smaller_bar():
    starters = [Bar((x + 0.02, y, -0.5), (x + 0.02, y, 0.8), 0.016, "A500") for x, y in CORNERS]
    assert [bar[2] for bar in facts(MAIN + starters, level=0.1)["placed_bars"]] == [0.016] * 4
    assert "placed_bars" not in facts(starters)


def test_mixed_or_foreign_steel_is_left_to_the_user():
    assert "steel_class" not in facts([*MAIN, Bar((10, 20, 0), (10, 20, 3), 0.02, "A400")])
    assert "steel_class" not in facts([Bar((10, 20, 0), (10, 20, 3), 0.02, "B500B")])


def test_what_the_user_gave_wins():
    assert facts(MAIN + HOOPS, bars="4Ø16", steel_class="A400", ties="Ø6/200") == {}


def test_buildingsmart_sets_of_a_column():
    sets = {
        "Pset_ConcreteElementGeneral": {
            "StrengthClass": "В25",
            "ReinforcementStrengthClass": "A400",
            "ConcreteCover": 0.025,
            "ConcreteCoverAtMainBars": 0.035,
        },
        "Pset_ReinforcementBarPitchOfColumn": {"Description": "4Ø18, Ø8", "HoopBarPitch": 0.2},
    }
    expected = {
        "concrete_class": "B25",
        "steel_class": "A400",
        "cover": 0.035,
        "bars": "4Ø18",
        "ties": "Ø8/200",
    }
    assert facts(sets=sets) == expected


@pytest.mark.parametrize(("allocation", "layers"), [("DOUBLE", ""), ("SINGLE", "1×")])
def test_buildingsmart_set_of_a_wall(allocation, layers):
    stated = {
        "Description": "Ø12; Ø10",
        "VerticalBarPitch": 0.15,
        "HorizontalBarPitch": 0.3,
        "BarAllocationType": allocation,
    }
    found = facts(sets={"Pset_ReinforcementBarPitchOfWall": stated})
    assert found == {"bars": f"{layers}Ø12/150", "ties": f"{layers}Ø10/300"}


@pytest.mark.parametrize("text", ["(нет)", 'Generic - 8"', "12 x 12", "D400", "Ø12"])
def test_what_exporters_leave_in_those_sets_is_no_reinforcement(text):
    sets = {
        "Pset_ReinforcementBarPitchOfWall": {"Reference": text},
        "Pset_ConcreteElementGeneral": {"StrengthClass": "25"},
    }
    assert facts(sets=sets) == {}
