"""The units that a table states above its header, as in `- Силы: Т` or `Усилия (кН, кН·м)`."""

import re
from collections.abc import Iterable
from contextlib import suppress
from math import isclose
from typing import NamedTuple

from ifc_masonry.errors import InputError
from ifc_masonry.text.messages import msg
from ifc_masonry.units.dimensions import FORCE, LENGTH, MOMENT, Dimension
from ifc_masonry.units.quantities import parse_unit

_WORD = re.compile(
    r"(?:[:(\[,;=]|\s[-–—]|\b(?:в|у|in|и|and) ) ?([^\W\d]+(?: ?[*·×/] ?[^\W\d]+|[.-][^\W\d]+| [смcm]{1,2})?)"
    r"(?=\.? ?(?:$|[,;\]]|\)(?!/))| (?:и|and) )",
    re.IGNORECASE,
)
_TONNES = re.compile(r"\b(?:тонн?(?:а|ы|ах)?|tonnes?)\b", re.IGNORECASE)
_FORCES_ARE = re.compile(r"\W*(?:силы|сили|forces?) ?: ?(\S+)", re.IGNORECASE)
_LEVER = re.compile("силов|force factors", re.IGNORECASE)
_OTHER_MATTERS = re.compile(r"\W*(?:список|list|масс?[аыи]\b|mass)", re.IGNORECASE)


class Unit(NamedTuple):
    """A unit as it is written, with its factor to SI."""

    text: str
    factor: float


def agreed(first: Unit | None, second: Unit | None) -> Unit | None:
    """The unit that two places give for one force. Raises if they differ."""
    if first and second and not isclose(first.factor, second.factor):
        raise InputError(
            msg(
                'The table gives both "{first}" and "{second}" as the unit. Correct one of them.',
                first=first.text,
                second=second.text,
            )
        )
    return first or second


def title_units(lines: Iterable[str]) -> dict[Dimension, Unit | None]:
    """The units of force and of moment that these lines state."""
    found: dict[Dimension, Unit | None] = {}
    for line in lines:
        if _OTHER_MATTERS.match(line):
            continue
        line = _TONNES.sub("т", line[:500])
        words = _WORD.findall(line)
        if stated := _FORCES_ARE.fullmatch(line):  # a unit that we do not know must not be passed over
            parse_unit(stated[1], FORCE)
        if "N" in words and any(re.fullmatch("[MQ][xyzk]?", word) for word in words):
            words.remove("N")  # the axial force, not newtons
        forces = _units(words, FORCE)
        units = {FORCE: forces, MOMENT: _units(words, MOMENT)}
        if _LEVER.search(line) or (forces and not units[MOMENT]):
            units[LENGTH] = _units(words, LENGTH)[:1]
        for dimension, own in units.items():
            for unit in own:
                found[dimension] = agreed(found.get(dimension), unit)
    if (force := found.get(FORCE)) and (lever := found.pop(LENGTH, None)) and MOMENT not in found:
        found[MOMENT] = Unit(f"{force.text}·{lever.text}", force.factor * lever.factor)
    return found


def _units(words: Iterable[str], dimension: Dimension) -> list[Unit]:
    units = []
    for word in words:
        with suppress(InputError):
            units.append(Unit(word, parse_unit(word, dimension)))
    return units
