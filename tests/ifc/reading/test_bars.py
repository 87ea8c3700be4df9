import numpy as np
from pytest import approx


def swept(model, points, diameter=0.016):
    return model.new("IfcSweptDiskSolid", model.polyline(points, closed=False), diameter / 2 * model.scale)


def runs(element):
    return np.array([[*bar.start, *bar.end, bar.diameter] for bar in element.bars])


def test_a_bar_is_cut_to_each_column_that_it_passes_through(any_model):
    columns = [any_model.product("IfcColumn", any_model.box(0.4), at=(5, 0, z)) for z in (0, 3, 6)]
    source = any_model.source(swept(any_model, [(0, 0, 0), (0, 0, 1), (0, 0, 4)]))
    any_model.product(
        "IfcReinforcingBar", any_model.mapped(source, (0.05, 0.05, 0)), at=(5, 0, 0), SteelGrade="A500"
    )
    lower, upper, top = map(any_model.read, columns)
    assert runs(lower) == approx(np.array([[5.05, 0.05, 0, 5.05, 0.05, 3, 0.016]]))
    assert runs(upper) == approx(np.array([[5.05, 0.05, 3, 5.05, 0.05, 4, 0.016]]))
    assert (lower.bars[0].steel, top.bars) == ("A500", ())


def test_a_tie_is_its_four_legs_at_its_nominal_size(model):
    column = model.product("IfcColumn", model.box(0.4))
    ring = [(0.03, 0.03, 1), (0.37, 0.03, 1), (0.37, 0.37, 1), (0.03, 0.37, 1), (0.03, 0.03, 1)]
    model.made_of(
        model.product("IfcReinforcingBar", swept(model, ring, 0.009), NominalDiameter=0.008), "A240"
    )
    bars = model.read(column).bars
    assert [(bar.diameter, bar.steel) for bar in bars] == [(0.008, "A240")] * 4


def test_an_extruded_bar(model):
    wall = model.wall()
    circle = model.new("IfcCircleProfileDef", "AREA", None, None, 0.006)
    model.product("IfcReinforcingBar", model.extrude(circle, 2), at=(1, 0.1, 0.5))
    (bar,) = model.read(wall).bars
    assert np.array(sorted([bar.start, bar.end], key=lambda end: end[2])) == approx(
        np.array([[1, 0.1, 0.5], [1, 0.1, 2.5]])
    )
    assert bar.diameter == approx(0.012)


def test_a_bar_in_the_notch_of_a_column_is_not_its_own(model):
    ell = model.polyline([(0, 0), (1, 0), (1, 0.3), (0.3, 0.3), (0.3, 1), (0, 1)])
    column = model.product("IfcColumn", model.extrude(ell, 3))
    for x in (0.1, 0.8):
        model.product("IfcReinforcingBar", swept(model, [(x, 0.8, 0), (x, 0.8, 3)]))
    assert [bar.start[0] for bar in model.read(column).bars] == [0.1]


def test_unreadable_bars_are_counted(model):
    model.product("IfcReinforcingBar")
    model.product("IfcReinforcingBar", swept(model, [(0, 0, 0), (0, 0, 1)], diameter=0))
    assert [str(note) for note in model.building().notes] == [
        "Reinforcing bars left out, as their shape cannot be read: 2."
    ]
