"""Dimensions and units. Inside the engine every number is SI: m, N, Pa, kg, rad."""

from math import pi
from typing import NamedTuple

GRAVITY = 9.80665


class Dimension(NamedTuple):
    """The exponents of length, force and mass in a quantity. Fractional ones arise under roots."""

    length: float = 0
    force: float = 0
    mass: float = 0


NUMBER = Dimension()
LENGTH = Dimension(length=1)
AREA = Dimension(length=2)
VOLUME = Dimension(length=3)
INERTIA = Dimension(length=4)
FORCE = Dimension(force=1)
MOMENT = Dimension(length=1, force=1)
LINE_LOAD = Dimension(length=-1, force=1)
PRESSURE = Dimension(length=-2, force=1)
UNIT_WEIGHT = Dimension(length=-3, force=1)
DENSITY = Dimension(length=-3, mass=1)

# The spelling used in rule files and outputs -> SI factor and dimension.
UNITS: dict[str, tuple[float, Dimension]] = {
    "%": (0.01, NUMBER),
    "deg": (pi / 180, NUMBER),
    "mm": (1e-3, LENGTH),
    "cm": (1e-2, LENGTH),
    "m": (1.0, LENGTH),
    "mm2": (1e-6, AREA),
    "cm2": (1e-4, AREA),
    "m2": (1.0, AREA),
    "m3": (1.0, VOLUME),
    "mm4": (1e-12, INERTIA),
    "cm4": (1e-8, INERTIA),
    "m4": (1.0, INERTIA),
    "N": (1.0, FORCE),
    "kN": (1e3, FORCE),
    "MN": (1e6, FORCE),
    "kgf": (GRAVITY, FORCE),
    "tf": (1e3 * GRAVITY, FORCE),
    "kNm": (1e3, MOMENT),
    "kN/m": (1e3, LINE_LOAD),
    "Pa": (1.0, PRESSURE),
    "kPa": (1e3, PRESSURE),
    "MPa": (1e6, PRESSURE),
    "kgf/cm2": (1e4 * GRAVITY, PRESSURE),
    "kN/m3": (1e3, UNIT_WEIGHT),
    "kg/m3": (1.0, DENSITY),
}
