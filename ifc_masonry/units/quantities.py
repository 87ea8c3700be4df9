"""Numbers with units as people type them: `450 kN`, `45 тс`, `1,5 кПа`, `1800 кг/м³`."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache
from math import isfinite, pi

from ifc_masonry.errors import InputError
from ifc_masonry.text.messages import msg
from ifc_masonry.text.spelling import fold, tidy
from ifc_masonry.units import dimensions
from ifc_masonry.units.dimensions import GRAVITY, UNITS, Dimension

_LENGTHS = {"mm мм": 1e-3, "cm см": 1e-2, "m м": 1.0}
# Engineers write кг and т for кгс and тс, and the dimension asked for tells which is meant.
_FORCES = {
    "N Н": 1.0,
    "daN даН": 10.0,
    "kN кН": 1e3,
    "MN МН": 1e6,
    "kgf кгс kg кг": GRAVITY,
    "tf тс t т": 1e3 * GRAVITY,
}
_PRESSURES = {"Pa Па": 1.0, "kPa кПа": 1e3, "MPa МПа": 1e6, "GPa ГПа": 1e9}
_PURE = {"%": 0.01, "deg ° град градусов градуса градусів degrees": pi / 180, "rad рад": 1.0}

_QUANTITY = re.compile(r"([+-]?) ?([0-9.,][0-9.,' ]*(?:[eEеЕ][+-]?[0-9]{1,3})?) ?(.*)")
_PLAIN = re.compile(r"(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[+-]?[0-9]+)?")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([ ',.])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")
# None of our languages groups digits with a point, so only a round number such as 1.500 suggests it.
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3}|\.[0-9]{2}0)")
_SIGNS = str.maketrans("−–—’", "---'")
_LONGEST = 100


def parse_quantity(
    text: str,
    dimension: Dimension,
    *,
    plausible: Callable[[float], bool] | None = None,
    unit: str | None = None,
) -> float:
    """The SI value of a number that is typed with its unit.

    `plausible` can settle whether `2,780 m` is 2.78 m or 2780 m. `unit` is the one that errors suggest.
    """
    number, written = split_quantity(text)
    unit = unit or usual_unit(dimension)
    if not written and dimension != dimensions.NUMBER:
        raise InputError(msg('"{text}" has no unit. Write it like "{text} {unit}".', text=number, unit=unit))
    factor = parse_unit(written, dimension, unit=unit) if written else 1.0
    values = [reading * factor for reading in number_readings(number)]
    if len(values) > 1 and plausible:
        values = [value for value in values if plausible(value)] or values[:1]
    if not values or not isfinite(values[0]):
        raise _not_a_number(text)
    if len(values) > 1:
        raise ambiguous_number(text)
    return values[0]


def split_quantity(text: str) -> tuple[str, str]:
    """The number and the unit, as written."""
    found = _QUANTITY.fullmatch(tidy(text).translate(_SIGNS)) if len(text) <= _LONGEST else None
    if not found:
        raise _not_a_number(text)
    return found[1] + found[2].strip(), found[3]


def number_readings(number: str) -> list[float]:
    """What a number can mean: nothing, one value, or two (decimal first) if a mark may group thousands."""
    sign = -1 if number.startswith("-") else 1
    digits = re.sub("[EеЕ]", "e", number.lstrip("+-"))
    readings = []
    if _PLAIN.fullmatch(digits):
        readings.append(float(digits.replace(",", ".")))
    if (grouped := _GROUPED.fullmatch(digits)) and (not readings or _EITHER_WAY.fullmatch(digits)):
        readings.append(float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"))
    return [sign * reading for reading in readings]


def parse_unit(text: str, dimension: Dimension, *, unit: str | None = None) -> float:
    """The factor that takes a number in this unit to SI."""
    if text in UNITS and UNITS[text][1] == dimension:
        return UNITS[text][0]
    factor = _spellings().get((_unit_key(text), dimension))
    # A small m is milli: someone who types mN may mean kN or MN.
    if factor is None or (_unit_key(text)[:2] in ("mn", "mh") and tidy(text)[0].islower()):
        example = unit or usual_unit(dimension)
        raise InputError(
            msg('"{text}" is not a unit that fits here. Use one like {unit}.', text=text, unit=example)
        )
    return factor


def ambiguous_number(text: str) -> InputError:
    return InputError(
        msg(
            '"{text}" can be read in two ways, 1000 times apart. '
            "Leave out the thousands mark, or change the number of decimals.",
            text=text,
        )
    )


def usual_unit(dimension: Dimension) -> str:
    preferred = ("m", "kN", "kPa", *UNITS)
    return next((name for name in preferred if UNITS[name][1] == dimension), "")


def _not_a_number(text: str) -> InputError:
    return InputError(msg('"{text}" is not a number.', text=text[:_LONGEST]))


def _unit_key(text: str) -> str:
    plain = re.sub(r"[\s^*·⋅∙•×.\-]", "", fold(unicodedata.normalize("NFKC", text)))
    plain = re.sub("/kb(c?m+)$", r"/\g<1>2", plain).replace("/kyбm", "/m3")  # кв. м and куб. м, folded
    return re.sub(r"(?<=[nhfctgг])x(?=[mc])", "", plain)


def _each(table: dict[str, float]) -> list[tuple[str, float]]:
    return [(name, factor) for names, factor in table.items() for name in names.split()]


@cache
def _spellings() -> dict[tuple[str, Dimension], float]:
    found = [(name, dimension, factor) for name, (factor, dimension) in UNITS.items()]
    found += [(name, dimensions.NUMBER, factor) for name, factor in _each(_PURE)]
    found += [(name, dimensions.PRESSURE, factor) for name, factor in _each(_PRESSURES)]
    found += [(name, dimensions.FORCE, factor) for name, factor in _each(_FORCES)]
    found += [(name, dimensions.DENSITY, 1e3) for name in ("g/cm3", "г/см3")]
    for length, metres in _each(_LENGTHS):
        found += [(f"{length}{n if n > 1 else ''}", Dimension(length=n), metres**n) for n in (1, 2, 3, 4)]
        for force, newtons in _each(_FORCES):
            found += [
                (f"{force}{length}", dimensions.MOMENT, newtons * metres),
                (f"{force}{length}/m", dimensions.FORCE, newtons * metres),
                (f"{force}/{length}", dimensions.LINE_LOAD, newtons / metres),
                (f"{force}/{length}2", dimensions.PRESSURE, newtons / metres**2),
                (f"{force}/{length}3", dimensions.UNIT_WEIGHT, newtons / metres**3),
                (f"{force}/{length}3", dimensions.DENSITY, newtons / GRAVITY / metres**3),
            ]
    return {(_unit_key(name), dimension): factor for name, dimension, factor in found}
