"""Bars as people write them: `4Ø18`, `4d20 + 4d16`, `Ø12/200`, `ф8 А240 шаг 150`."""

import re
from dataclasses import dataclass
from functools import lru_cache
from math import pi

from ifc_masonry.inputs.catalogue import by_key
from ifc_masonry.text.spelling import fold, squeeze

_NUMBER = r"\d{1,4}(?:[.,]\d{1,2})?"
_SIGN = fold(r"(?:ø|⌀|∅|φ|ϕ|ф|%%c|dia\.?|d|д)") + "=?"
_MM, _CM = fold("mm|мм"), fold("cm|см")
_TIMES = "[x×*]"
_PIECES = fold(r"шт\.?")
_EVERY = fold(r"/|@|-|–|c/c|s ?=|e=|at|(?:с ?)?шаг(?:ом)?|ш\.?|(?:з ?)?крок(?:ом)?|через")
_GROUP = re.compile(
    rf"(?:(?P<count>\d{{1,3}}) ?(?:{_PIECES})? ?(?:(?:{_TIMES}|-)? ?{_SIGN}|{_TIMES})|{_SIGN})? ?"
    rf"(?P<diameter>{_NUMBER}) ?(?:{_MM})?"
    rf"(?:,? ?(?:{_EVERY}) ?(?P<pitch>{_NUMBER})(?: ?[x×/] ?(?P=pitch))?"
    rf" ?(?:{_MM}|(?P<cm>{_CM}))?(?: ?c/c)?)?"
)
# Outside these, in mm, the text means something else, such as a size or a pitch in centimetres.
_DIAMETERS, _PITCHES = (3, 50), (35, 1000)


@dataclass(frozen=True)
class Notation:
    """The bars that a text describes, in metres."""

    diameters: tuple[float, ...]
    """One for each bar that is counted, largest first. With a pitch they are the layers or legs."""
    counted: bool
    pitch: float
    """The spacing of the bars; 0 if none is written."""
    steel: str
    """The steel class; empty if none is written."""

    @property
    def area(self) -> float:
        return sum(pi / 4 * diameter**2 for diameter in self.diameters)


@lru_cache(maxsize=1024)
def read_notation(text: str) -> Notation | None:
    """The bars that a text describes; None unless every part of it is understood."""
    steels, rest = _split_steel(fold(text))
    groups = [_GROUP.fullmatch(" ".join(part.split()).strip(" ,.")) for part in rest.split("+")]
    found = [group for group in groups if group]
    if len(found) < len(groups) or len(steels) > 1:
        return None
    sizes = [_number(group["diameter"]) for group in found]
    counts = [int(group["count"] or 1) for group in found]
    pitch = _number(found[0]["pitch"] or "0") * (10 if found[0]["cm"] else 1)
    if len(found) > 1 and any(group["pitch"] or not group["count"] for group in found):
        return None
    if 0 in counts or not all(_DIAMETERS[0] <= size <= _DIAMETERS[1] for size in sizes):
        return None
    if found[0]["pitch"] and not _PITCHES[0] <= pitch <= _PITCHES[1]:
        return None
    diameters = sorted(
        (size / 1000 for size, n in zip(sizes, counts, strict=True) for _ in range(n)), reverse=True
    )
    counted = bool(found[0]["count"])
    return Notation(diameters=tuple(diameters), counted=counted, pitch=pitch / 1000, steel="".join(steels))


def has_diameter_sign(text: str) -> bool:
    return bool(re.search(rf"{_SIGN} ?\d", fold(text)))


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _split_steel(text: str) -> tuple[set[str], str]:
    steel = by_key()["steel_class"]
    spellings = {**steel.aliases, **{choice: choice for choice in steel.choices}}
    classes = set()
    for spelling in sorted(spellings, key=lambda word: -len(squeeze(word))):
        letters = "[ -]?".join(map(re.escape, squeeze(spelling)))
        text, count = re.subn(rf"[-(]?(?<![^\W\d]){letters}(?!\w)\)?", " ", text)
        if count:
            classes.add(spellings[spelling])
    return classes, text
