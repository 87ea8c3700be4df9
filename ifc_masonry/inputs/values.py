"""Reading one value of each type. Errors say what is wrong; the caller adds where."""

import re
from collections.abc import Iterable, Mapping, Sequence
from math import inf, isfinite

from ifc_masonry.errors import InputError
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.spelling import closest, squeeze
from ifc_masonry.units import dimensions
from ifc_masonry.units.dimensions import GRAVITY, UNITS, Dimension
from ifc_masonry.units.quantities import parse_quantity

_FLAGS = {
    **dict.fromkeys(map(squeeze, ("true", "yes", "1", ".T.", "да", "так", "истина")), True),
    **dict.fromkeys(map(squeeze, ("false", "no", "0", ".F.", "нет", "ні", "ложь")), False),
}
_WEIGHTS = {
    (dimensions.UNIT_WEIGHT, dimensions.DENSITY): 1 / GRAVITY,
    (dimensions.DENSITY, dimensions.UNIT_WEIGHT): GRAVITY,
}


def read_number(
    value: object, unit: str, low: float = -inf, high: float = inf, measured: Dimension | None = None
) -> float:
    """A number in SI. `unit` is a key of UNITS, or empty; `measured` is an IFC measure's dimension."""
    factor, dimension = UNITS[unit] if unit else (1.0, dimensions.NUMBER)

    def plausible(number: float) -> bool:
        # Converting units must not push a value that is on the limit over it.
        return low - 1e-9 * abs(low) <= number <= high + 1e-9 * abs(high)

    if isinstance(value, str) and value.strip() == "0":
        number = 0.0
    elif isinstance(value, str):
        if unit == "deg" and value.strip()[-1:].isdigit():
            raise _no_unit(value, unit)
        number = parse_quantity(value, dimension, plausible=plausible, unit=unit or "%")
    elif isinstance(value, bool) or not isinstance(value, int | float) or not _finite(value):
        raise InputError(msg('"{text}" is not a number.', text=shown(value)))
    elif measured is None and (dimension != dimensions.NUMBER or unit == "deg") and value != 0:
        raise _no_unit(shown(value), unit)
    elif measured in (None, dimension):
        number = float(value)
    elif measured and (measured, dimension) in _WEIGHTS:
        number = value * _WEIGHTS[measured, dimension]
    else:
        raise InputError(msg("This is a measure of the wrong kind. Use one like {unit}.", unit=unit or "%"))
    if not plausible(number):
        text = value if isinstance(value, str) else f"{number / factor:g} {unit}".strip()
        raise _out_of_range(text, f"{low / factor:g} … {high / factor:g} {unit}".strip().replace("inf", "∞"))
    return number


def read_count(value: object, low: float = 0, high: float = inf) -> float:
    number = read_number(value, "", low, high)
    if not number.is_integer():
        raise InputError(msg('"{text}" is not a whole number.', text=shown(value)))
    return number


def read_flag(value: object) -> bool:
    flag = _FLAGS.get(squeeze(shown(value)))
    if flag is None:
        raise _not_among(shown(value), ("true", "false"))
    return flag


def read_choice(value: object, choices: Sequence[str], aliases: Mapping[str, str] | None = None) -> str:
    spellings = {**(aliases or {}), **{choice: choice for choice in choices}}
    wanted = squeeze(shown(value)).replace(",", ".")
    for spelling, choice in spellings.items():
        if squeeze(spelling) == wanted:
            return choice
    raise _not_among(shown(value), choices)


def read_grade(value: object, letters: Sequence[str], usual: Sequence[str] = ()) -> str:
    """A grade in its one spelling: `м 100` is `M100`. A number will do where only one letter can be meant."""
    found = re.fullmatch(r"([^\W\d]*)([0-9]{1,4}(?:[.,][0-9]{1,2})?)", squeeze(shown(value)))
    if found and not re.search(r"^\s*-|\d[^\d.,]+\d", shown(value)):
        number = f"{float(found[2].replace(',', '.')):g}"
        grades = [letter + number for letter in letters if found[1] in ("", squeeze(letter))]
        if len(grades) == 1:
            return grades[0]
    examples = ", ".join(usual or [f"{letter}…" for letter in letters])
    raise InputError(
        msg('"{text}" is not a grade. Write it like {examples}.', text=shown(value), examples=examples)
    )


def unknown_name(name: str, known: Iterable[str]) -> Message:
    """The message for a key, property or column that nothing reads, with the nearest known name."""
    names = list(known)
    if guess := closest(name, names):
        return msg('"{name}" is not known. Did you mean "{guess}"?', name=name, guess=guess)
    return msg('"{name}" is not known. Choose from: {choices}.', name=name, choices=", ".join(names))


def shown(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.12g}" if isinstance(value, float) else str(value)[:100]


def _finite(value: float) -> bool:
    return abs(value) < 1e300 and isfinite(value)


def _no_unit(text: str, unit: str) -> InputError:
    return InputError(msg('"{text}" has no unit. Write it like "{text} {unit}".', text=text, unit=unit))


def _out_of_range(text: str, limits: str) -> InputError:
    return InputError(
        msg('"{text}" is outside the range {limits}. Check the unit.', text=text, limits=limits)
    )


def _not_among(text: str, choices: Sequence[str]) -> InputError:
    return InputError(
        msg('"{name}" is not known. Choose from: {choices}.', name=text, choices=", ".join(choices))
    )
