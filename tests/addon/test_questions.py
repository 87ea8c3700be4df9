"""The list of questions, and answering from it."""

import pytest


@pytest.fixture
def asked(app, tmp_path):
    """Narrow piers that fail unless the inner walls, which stop 30 mm under the floors, carry them."""
    from sample_models.builder import Builder, rectangle
    from tests.addon.lodge import SETTINGS

    b = Builder("House")
    for storey in range(4):
        level = 3.0 * storey
        b.storey(f"Storey {storey + 1}", level)
        b.wall(f"South {storey}", (0, 0.19), (5, 0.19), 0.38, level, 2.8, [(0.75, 3.5, 0.8, 1.5)])
        b.wall(f"North {storey}", (0, 6.19), (5, 6.19), 0.38, level, 2.8)
        b.wall(f"Inner {storey}", (0, 3.19), (5, 3.19), 0.25, level, 2.77)
        b.slab("Slab", rectangle(0, 0, 5, 6.38), level + 3, 0.2, "ROOF" if storey == 3 else "FLOOR")
    app.settings.write_text(SETTINGS.replace("12 kPa", "1.5 kPa"))
    app.open(b.write(tmp_path / "house.ifc"))
    app.run("check")
    return app


def test_a_question_is_listed_once_and_selects_its_elements(asked, blender):
    asked.select("South 0")
    sidebar = asked.panel()
    assert sidebar.text.count("Do these walls") == 1
    assert "It waits for the answer to question 1." in sidebar.text
    asked.press(sidebar.button("Elements that it is about: 4"))
    assert set(blender.context.view_layer.objects.selected) == {asked.object(f"Inner {n}") for n in range(4)}


def test_an_answer_is_one_undoable_step(asked):
    before = asked.content()
    assert asked.element("South 0").status == "incomplete"
    asked.press(asked.panel("questions").button("B: They carry no floor"))
    assert [asked.pset(f"Inner {n}", "Masonry_Member") for n in range(4)] == [{"Role": "partition"}] * 4
    asked.undo()
    assert asked.content() == before
    asked.redo()
    asked.run("check")
    assert asked.element("South 0").status == "fail"
    assert "Do the 250 mm walls" not in asked.panel().text
