"""A 3 m wall under 800 kN: solid it has 1710 kN at R = 1.5 MPa, but two 600 mm piers have only 684."""

import pytest

from ifc_masonry.model.questions import Topic
from ifc_masonry.model.status import Status
from ifc_masonry.pipeline.recheck import Checker
from ifc_masonry.progress import finish
from tests.buildings import run, settings


@pytest.fixture
def wall(model):
    made = model.wall(model.box(3, 0.38), x=(3, 4, 0), at=(10, 5, 0))
    model.made_of(made, "Brick")
    model.pset([made], "Masonry_Member", Support="pinned")
    model.pset([made], "Masonry_Loads", AxialForce="800 kN")
    return made


def leaf(model, wall, offset=-0.27, material="Mineral wool"):
    made = model.wall(model.box(3, 0.12, at=(0, offset, 0)), on=wall)
    model.made_of(made, material)
    return made


def opening(model, host, width=1.8, across=(-0.5, 0.5), height=1.6, at=0.6):
    return model.opening(host, model.box(width, across[1] - across[0], height), at=(at, across[0], 0.8))


def window(model, wall, fills=None, across=0.15, width=1.8, at=0.6, depth=0.07):
    made = model.product(
        "IfcWindow", model.box(width, depth, 1.6), on=wall, at=(at, across, 0.8), OverallWidth=width
    )
    if fills:
        model.root("IfcRelFillsElement", RelatingOpeningElement=fills, RelatedBuildingElement=made)
    return made


UNCUT = {
    "no opening": lambda m, w: window(m, w),
    "at the face": lambda m, w: window(m, w, across=-0.06),
    "with its swing": lambda m, w: window(m, w, depth=2.0),
    "shallow opening": lambda m, w: window(m, w, opening(m, w, across=(-0.05, 0.18))),
    "opening beside the wall": lambda m, w: window(m, w, opening(m, w, across=(1.0, 1.5))),
    "opening past the end": lambda m, w: window(m, w, opening(m, w, at=4)),
    "opening of the other leaf": lambda m, w: window(m, w, opening(m, leaf(m, w))),
    "window in the other leaf": lambda m, w: window(m, w, opening(m, leaf(m, w), across=(-0.3, -0.1)), -0.25),
    "empty opening of the other leaf": lambda m, w: opening(m, leaf(m, w), across=(-0.3, -0.1)),
    "opening of a far wall": lambda m, w: opening(m, leaf(m, w, offset=5)),
}


def asked(result):
    return [one.question.setting for one in result.questions if one.question.topic is Topic.OPENING]


@pytest.mark.parametrize("draw", UNCUT.values(), ids=UNCUT)
def test_a_wall_that_is_solid_at_a_window_is_a_question(model, wall, draw):
    draw(model, wall)
    result = run(model)
    assert (result.elements[0].status, asked(result)) == (Status.INCOMPLETE, ["Masonry_Member.UncutOpenings"])


@pytest.mark.parametrize(
    ("answer", "status", "widths"), [("through", Status.FAIL, [0.6, 0.6]), ("blind", Status.PASS, [3.0])]
)
def test_the_answer_cuts_the_opening_or_leaves_it(model, wall, answer, status, widths):
    window(model, wall, opening(model, leaf(model, wall)))
    result = run(model, elements=[{"name": "*", "uncut_openings": answer}])
    assert (result.elements[0].status, asked(result)) == (status, [])
    assert [member.width for member in result.elements[0].members] == pytest.approx(widths)


def test_a_window_wider_than_its_opening_is_a_question(model, wall):
    window(model, wall, opening(model, wall, width=0.5))
    assert asked(run(model))


SOUND = {
    "cut": lambda m, w: window(m, w, opening(m, w)),
    "frame behind a rebate": lambda m, w: window(m, w, opening(m, w), width=2.06, at=0.47),
    "loose frame behind a rebate": lambda m, w: (opening(m, w), window(m, w, width=2.06, at=0.47)),
    "both leaves cut": lambda m, w: (
        window(m, w, opening(m, w)),
        opening(m, leaf(m, w, material="Brick"), 1.6, at=0.7),
    ),
    "niche": lambda m, w: opening(m, w, across=(-0.05, 0.12)),
    "hatch in the lining": lambda m, w: opening(m, leaf(m, w), 0.4, (-0.3, -0.1), 0.4),
    "window across a passage": lambda m, w: window(m, w, opening(m, leaf(m, w, -0.9), across=(-2, 1)), -0.88),
    "door in a cross wall": lambda m, w: m.product(
        "IfcDoor", m.box(0.9, 0.07, 2), on=w, at=(1, 0.38, 0), x=(0, 1, 0)
    ),
}


@pytest.mark.parametrize("draw", SOUND.values(), ids=SOUND)
def test_rebates_niches_and_other_walls_windows_are_no_question(model, wall, draw):
    draw(model, wall)
    assert not asked(run(model))


def test_a_recheck_notices_a_new_window(model, wall):
    checker = Checker()
    assert finish(checker.run(model.file, settings())).elements[0].status is Status.PASS
    window(model, wall)
    assert finish(checker.run(model.file, settings())).elements[0].status is Status.INCOMPLETE
