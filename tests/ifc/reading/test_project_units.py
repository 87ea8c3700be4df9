import pytest

from ifc_masonry.errors import InputError
from ifc_masonry.inputs import catalogue


def stated(model, value):
    wall = model.wall()
    model.pset([wall], "Masonry_Bearing", It=value)
    return model.read(wall).properties["Masonry_Bearing"]["It"]


@pytest.mark.parametrize(("prefix", "number"), [(None, 7.08e-5), ("CENTI", 7080.0), ("MILLI", 7.08e7)])
def test_a_second_moment_of_area_is_read_in_the_projects_unit(any_model, prefix, number):
    if prefix:
        length = any_model.si("LENGTHUNIT", "METRE", prefix)
        any_model.declare(any_model.derived("MOMENTOFINERTIAUNIT", (length, 4)))
    found = stated(any_model, ("IfcMomentOfInertiaMeasure", number))
    assert catalogue.by_key()["beam_inertia"].read(found.value, found.dimension) == pytest.approx(7.08e-5)


def test_two_length_units_are_named_as_the_cause_if_they_differ(model):
    model.wall()
    model.declare(model.si("LENGTHUNIT", "METRE"))
    assert len(model.building().elements) == 1
    model.declare(model.si("LENGTHUNIT", "METRE", "MILLI"))
    with pytest.raises(InputError, match=r"two length units, of 1 m and 0\.001 m"):
        model.building()


def test_of_two_force_units_neither_is_guessed(model):
    model.declare(model.si("FORCEUNIT", "NEWTON"), model.si("FORCEUNIT", "NEWTON", "KILO"))
    assert stated(model, ("IfcForceMeasure", 450.0)).dimension is None
