"""Reading our property sets. What is misspelt or unreadable becomes a problem and is never passed over."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from ifc_masonry.errors import InputError
from ifc_masonry.inputs import catalogue
from ifc_masonry.inputs.catalogue import LOADS_SET, Property
from ifc_masonry.inputs.values import unknown_name
from ifc_masonry.model.building import Properties, Stated
from ifc_masonry.model.description import Given
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.spelling import closest, squeeze, tidy

Found = tuple[tuple[str, str, Stated], ...]
"""Set name, property name and value: unlike `Properties`, it can key a cache."""

_OTHER_WORDS = {"force": LOADS_SET, "forces": LOADS_SET, "actions": LOADS_SET, "element": "Masonry_Member"}


@dataclass(frozen=True)
class Reading:
    """The values that our property sets give, by key, and the problems found in them."""

    values: dict[str, Given]
    loads: dict[str, dict[str, Given]]
    """The stated forces, by the name of the combination."""
    problems: list[Reason]


class _SetName(NamedTuple):
    ours: str
    combination: str = ""
    misspelt: bool = False


def ours(properties: Properties) -> Found:
    """The properties of our sets, without the blanks that a form leaves for fields not filled in."""
    return tuple(
        (set_name, name, stated)
        for set_name, found in properties.items()
        if _identify(set_name)
        for name, stated in found.items()
        if not isinstance(stated.value, str) or tidy(stated.value)
    )


def read(found: Found) -> Reading:
    reading = Reading({}, {}, [])
    for set_name, name, stated in found:
        identity = _identify(set_name)
        assert identity
        if identity.misspelt:
            reading.problems.append(problem(set_name, unknown_name(set_name, [identity.ours]), identity.ours))
            continue
        known = _by_spelling(identity.ours).get(squeeze(name))
        if known is None:
            reading.problems.append(_unknown_property(set_name, name, identity.ours))
            continue
        place = f"{tidy(set_name) if identity.combination else known.set}.{known.name}"
        try:
            given = Given(known.read(stated.value, stated.dimension), stated.source)
        except InputError as error:
            reading.problems.append(problem(place, error.message))
            continue
        is_load = identity.ours == LOADS_SET
        values = (
            reading.loads.setdefault(identity.combination or LOADS_SET, {}) if is_load else reading.values
        )
        if values.setdefault(known.key, given).value != given.value:
            reading.problems.append(problem(place, msg("It is given twice, with different values.")))
    return reading


def problem(place: str, message: Message, supply: str | None = None) -> Reason:
    return Reason(Status.INCOMPLETE, msg("{place}: {problem}", place=place, problem=message), supply or place)


def _unknown_property(set_name: str, name: str, our_set: str) -> Reason:
    place = f"{set_name}.{name}"
    for other in catalogue.sets():
        if elsewhere := _by_spelling(other).get(squeeze(name)):
            return problem(place, msg("It belongs in the set {set}.", set=other), elsewhere.path)
    return problem(place, unknown_name(name, [known.name for known in catalogue.sets()[our_set]]))


@cache
def _by_spelling(set_name: str) -> Mapping[str, Property]:
    return {squeeze(known.name): known for known in catalogue.sets()[set_name]}


@lru_cache(maxsize=4096)
def _identify(name: str) -> _SetName | None:
    """Which of our sets this is, or was meant to be."""
    spelt = squeeze(name)
    for set_name in catalogue.sets():
        if spelt == squeeze(set_name):
            return _SetName(set_name)
    if spelt.startswith(squeeze(LOADS_SET)):
        rest = re.sub(rf"^(?:[\s_-]*[^\s_-]){{{len(squeeze(LOADS_SET))}}}[\s_-]*", "", tidy(name))
        return _SetName(LOADS_SET, rest)
    if spelt.startswith("masonryresult"):
        return None
    words = re.split(r"[\s_]+", re.sub(r"(?i)^[ec]?pset[\s_]*", "", tidy(name)))
    guess = closest("_".join(words[:2]), catalogue.sets(), likeness=0.88)
    # A longer name, such as Concrete_Material_Cost, is somebody else's set.
    if guess and (len(words) <= 2 or guess.startswith("Masonry") or guess.endswith("_Loads")):
        return _SetName(guess, misspelt=True)
    if squeeze(words[0]) == "masonry" and len(words) == 2 and squeeze(words[1]) in _OTHER_WORDS:
        return _SetName(_OTHER_WORDS[squeeze(words[1])], misspelt=True)
    return None
