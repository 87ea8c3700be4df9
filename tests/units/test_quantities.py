import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifc_masonry.errors import InputError
from ifc_masonry.inputs import catalogue
from ifc_masonry.units import dimensions
from ifc_masonry.units.dimensions import (
    DENSITY,
    FORCE,
    LENGTH,
    LINE_LOAD,
    MOMENT,
    NUMBER,
    PRESSURE,
    UNIT_WEIGHT,
)
from ifc_masonry.units.quantities import parse_quantity


@pytest.mark.parametrize(
    ("text", "dimension", "si"),
    [
        ("450 kN", FORCE, 450e3),
        ("450кН", FORCE, 450e3),
        (" 450\u00a0KH ", FORCE, 450e3),
        ("45 тс", FORCE, 441_299.25),
        ("45 тc", FORCE, 441_299.25),
        ("−1 250,5 кН", FORCE, -1_250_500),
        ("1,250.5 kN", FORCE, 1_250_500),
        ("1.250,5 kN", FORCE, 1_250_500),
        ("1,250,000 N", FORCE, 1_250_000),
        ("12.345 kN", FORCE, 12_345),
        ("0,125 MN", FORCE, 125e3),
        ("4.5E+02 kN", FORCE, 450e3),
        ("3 кН·м/м", FORCE, 3e3),
        ("12 kN·m", MOMENT, 12e3),
        ("12 кНм", MOMENT, 12e3),
        ("12 кН х м", MOMENT, 12e3),
        ("2 т*м", MOMENT, 19_613.3),
        ("1,5 кПа", PRESSURE, 1500),
        ("1.5 kN/m^2", PRESSURE, 1500),
        ("150 кг/м²", PRESSURE, 1470.9975),
        ("150 кг/кв. м", PRESSURE, 1470.9975),
        ("15 кгс/см2", PRESSURE, 1_470_997.5),
        ("1.5 N/mm²", PRESSURE, 1.5e6),
        ("3 кН/м", LINE_LOAD, 3e3),
        ("1800 кг/м³", DENSITY, 1800),
        ("1800 кг/куб.м", DENSITY, 1800),
        ("1,8 т/м3", DENSITY, 1800),
        ("9.80665 kN/m3", DENSITY, 1000),
        ("1000 kg/m3", UNIT_WEIGHT, 9806.65),
        ("38 см", LENGTH, 0.38),
        ("25 %", NUMBER, 0.25),
        ("180°", NUMBER, math.pi),
    ],
)
def test_reads_as_people_type(text, dimension, si):
    assert parse_quantity(text, dimension) == pytest.approx(si, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("450", "no unit"),
        ("1,500 kN", "1000 times"),
        ("1,234 kN", "1000 times"),
        ("1.500 kN", "1000 times"),
        ("5 mN", "not a unit"),
        ("5 мН", "not a unit"),
        ("450 kPa", "not a unit"),
        ("10³ kN", "not a unit"),
        ("40-50 kN", "not a unit"),
        ("4 50 kN", "not a number"),
        ("1,2,3 kN", "not a number"),
        ("nan kN", "not a number"),
        ("1e999 kN", "not a number"),
        ("", "not a number"),
    ],
)
def test_refuses_what_could_be_misread(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_quantity(text, FORCE)


@pytest.mark.parametrize(
    ("key", "typed", "value"),
    [
        ("height", "2,780 m", 2.78),
        ("height", "2,780 mm", 2.78),
        ("density", "1.800 kg/m3", 1800),
        ("unit_grade", " м-100", "M100"),
        ("unit_grade", "В3,50", "B3.5"),
        ("mortar_grade", 75.0, "M75"),
        ("role", "Load Bearing", "load_bearing"),
        ("void_ratio", "25 %", 0.25),
        ("skip", "Да", True),
        ("moment_in_plane", 0, 0),
    ],
)
def test_properties_come_out_in_one_spelling(key, typed, value):
    assert catalogue.by_key()[key].read(typed) == pytest.approx(value)


@pytest.mark.parametrize(
    ("key", "typed"),
    [
        ("height", "2780 m"),
        ("height", 2.78),
        ("height", True),
        ("void_ratio", 25),
        ("void_ratio", math.nan),
        ("unit_grade", "100"),
        ("concrete_class", "B2-5"),
        ("concrete_class", "C25/30"),
        ("mortar_grade", -50),
        ("skip", "maybe"),
    ],
)
def test_properties_refuse_doubtful_values(key, typed):
    with pytest.raises(InputError):
        catalogue.by_key()[key].read(typed)


@given(st.floats(-1e6, 1e6), st.sampled_from(sorted(dimensions.UNITS)), st.sampled_from(".,"))
def test_any_number_with_any_unit_reads_back(number, unit, mark):
    factor, dimension = dimensions.UNITS[unit]
    text = f"{number:.4f}".replace(".", mark)
    assert parse_quantity(f"{text} {unit}", dimension) == pytest.approx(round(number, 4) * factor)


@given(st.text("0123456789.,' eе-−kNкНmм/²%MB\u200b\n", max_size=12) | st.text(max_size=8))
def test_any_text_gives_a_value_that_reads_back_or_a_message(text):
    for known in catalogue.properties():
        try:
            value = known.read(text)
        except InputError as error:
            assert str(error)
        else:
            assert known.read(known.write(value)) == pytest.approx(value)


def test_a_key_means_one_thing():
    for known in catalogue.properties():
        other = catalogue.by_key()[known.key]
        assert (known.type, known.unit, known.choices) == (other.type, other.unit, other.choices), known.path
        assert set(known.aliases.values()) <= set(known.choices), known.path
