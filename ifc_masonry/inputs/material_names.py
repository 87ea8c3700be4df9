"""What a material's name says: its family, a usual density, and any grades that it states outright."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal

from ifc_masonry.model.description import Family
from ifc_masonry.storage.files import read_toml
from ifc_masonry.text.spelling import fold

_LONGEST = 300
_Entry = dict[str, Any]

# These are matched against folded text, in which Cyrillic М, В, Н, Р, С and others have become Latin.
_NUMBER = r"(\d{1,4}(?:[.,]\d{1,2})?)(?![\d.,]*\d|\s*[x×*]\s*\d|\s*(?:mm|cm)\b)"
_ALTERNATIVE = re.compile(rf"(?<![^\W\d])[mb][ -]?\d[\d.,]*\s*(?:-|–|\.\.+|…|{fold('или|або')}|or)\s*[mb]?\d")
_MARK = re.compile(rf"(?<![^\W\d])(?<!\dm)m[ -]?{_NUMBER}|{fold('марк')}\w* {_NUMBER}")
# В is also a preposition, as in "стена в 1,5 кирпича".
_CLASS = re.compile(rf"(?<!\w)b(?! [\d.,]+ (?:{fold('кирп|цегл|блок|кам|сло|шар|ряд')}))[ -]?{_NUMBER}")
_MORTAR = re.compile(fold(r"раствор|розчин|\bр-р|\bцпр\b|\bкле[йеюї]|mortar|m[oö]rtel"))
_GOST_530 = re.compile(fold(r"\d ?нф ?/ ?м?(\d{2,4}) ?/"))
_GOST_379 = re.compile(fold(r"\bс[оу]?[рл][ -]+(\d{2,3}) ?/"))
_DRY_DENSITY = re.compile(r"(?<!\w)[dд] ?(\d{3,4})(?!\d)")


@dataclass(frozen=True)
class Recognised:
    """What a name says of a material. `density` is the usual one, in kg/m³."""

    family: Family
    density: float
    role: Literal["finish", "joint", "void", ""] = ""
    kind: str | None = None
    """The likely unit kind. It is in `stated` too only where the name leaves no doubt."""
    hollow: bool = False
    stated: Mapping[str, str] = field(default_factory=dict)
    if_thick: "Recognised | None" = None
    """What it is instead if it is as thick as a leaf: "brick cladding" may be slips or whole bricks."""


@lru_cache(maxsize=4096)
def recognise(name: str, category: str = "") -> Recognised:
    """What a material's name says of it; if nothing, what its category says."""
    text = fold(name[:_LONGEST].replace("_", " "))
    mentioned = _entry(text)
    entry = _subject_entry(text, mentioned)
    if entry is None:
        # A category is coarse: good for the family and the weight, but not for a kind or a grade.
        unknown = Recognised("unknown", float(_lexicon()["unknown_density"]))
        return replace(recognise(category), kind=None, stated={}) if category else unknown
    found = _recognised(entry, text)
    if found.role != "finish" or mentioned is None or not _is_structural(mentioned):
        return found
    leaf = _recognised(mentioned, text)
    if_thick = leaf if entry.get("may_be_leaf") else recognise("")
    return replace(found, density=max(found.density, leaf.density), if_thick=if_thick)


def _recognised(entry: _Entry, text: str) -> Recognised:
    data = _lexicon()
    family: Family = entry["family"]
    density = float(entry.get("density", data["unknown_density"]))
    if family == "concrete":
        return Recognised(family, density, stated=_only("concrete_class", _grades("B", _CLASS, text)))
    if family != "masonry":
        return Recognised(family, density, role=entry.get("role", ""), kind=entry.get("kind"))
    if dry := _DRY_DENSITY.search(text):
        density = int(dry[1]) * data["built_to_dry_density"] or density
    stated = _masonry_grades(text, classed=not entry.get("kind", "").endswith("brick"))
    if _mentions(text, entry.get("certain", ())) and not _several_kinds(text):
        stated["unit_kind"] = entry["kind"]
    if _mentions(text, data["horizontal_voids"]):
        stated["voids"] = "horizontal"
    hollow = _mentions(text, data["hollow"])
    return Recognised(family, density, kind=entry.get("kind"), hollow=hollow, stated=stated)


@lru_cache(maxsize=4096)
def names_layers(name: str) -> bool:
    """Whether a name speaks of insulation or a cavity, other than as what the material is for."""
    text = fold(name[:_LONGEST].replace("_", " "))
    return _mentions(_pattern("purpose").sub(" ", text), _lexicon()["layered"])


def density_of_kind(kind: str) -> float:
    densities = (entry["density"] for entry in _lexicon()["material"] if entry.get("kind") == kind)
    return float(next(densities, _lexicon()["unknown_density"]))


def _masonry_grades(text: str, *, classed: bool) -> dict[str, str]:
    mortar = _MORTAR.search(text)
    if mortar is None:
        of_units, of_mortar = text, ""
    elif re.search(r"\bm ?\d+ $", text[: mortar.start()]) and not _MARK.search(text, mortar.end()):
        return {}  # in "brick M75 mortar" the grade may be either's
    else:
        of_units, of_mortar = text[: mortar.start()], text[mortar.end() :]
    if _mentions(of_mortar, ["кирпич", "цегл", "brick", "блок", "block"]):
        return {}  # the order is not the usual one
    marks = (
        _grades("M", _MARK, of_units) | _grades("M", _GOST_530, of_units) | _grades("M", _GOST_379, of_units)
    )
    # Aerated blocks may carry both; the class is the one that the norm's tables go by.
    units = (_grades("B", _CLASS, of_units) if classed else None) or marks
    return _only("unit_grade", units) | _only("mortar_grade", _grades("M", _MARK, of_mortar))


def _grades(letter: str, pattern: re.Pattern[str], text: str) -> set[str]:
    if _ALTERNATIVE.search(text):
        return set()
    numbers = (next(filter(None, found.groups())) for found in pattern.finditer(text))
    return {f"{letter}{float(number.replace(',', '.')):g}" for number in numbers} & set(_lexicon()["grades"])


def _only(key: str, grades: set[str]) -> dict[str, str]:
    """The one grade under its key. A name with two different grades states neither."""
    return {key: grades.pop()} if len(grades) == 1 else {}


def _several_kinds(text: str) -> bool:
    silicate = _mentions(text, ["силикатн", "силікатн"])
    ceramic = _mentions(text, ["керамич", "кераміч", "глинян"])
    return (silicate and ceramic) or _mentions(text, [r"\b(или|або|or)\b", r"\+"])


def _subject_entry(text: str, mentioned: _Entry | None) -> _Entry | None:
    """The entry for what the thing is, whatever it is for, is fixed to or looks like."""
    data = _lexicon()
    phrases = _pattern("purpose")
    subject = " ".join(phrases.sub(" ", text).split())
    purpose = " ".join(found[1] for found in phrases.finditer(text))
    served = (_accessory(purpose) or _entry(purpose)) if purpose else None
    entry = _entry(subject) if purpose else mentioned
    if entry is None and _is_structural(served) and not _is_structural(mentioned):
        entry = mentioned  # the lexicon knows the whole phrase
    if entry is None or _is_structural(entry):
        entry = _accessory(subject) or entry
    if entry and entry.get("role") == "joint" and served and served["family"] != "masonry":
        return _entry("render")  # a glue or mortar for anything but masonry is a coat
    if served and (not entry or entry["family"] == "steel") and _mentions(subject, data["subframe"]["words"]):
        return dict(data["subframe"])
    # In "blocks for outer walls of aerated concrete" the whole name says more of the same thing.
    alike = entry and mentioned and _is_structural(entry) and entry["family"] == mentioned["family"]
    return mentioned if alike else entry


def _accessory(text: str) -> _Entry | None:
    """The entry for a finish or a fixing that heads a name, unless masonry or concrete is named beside it."""
    first, *others = _pattern("beside").split(text)
    first = _pattern("substrate").split(first)[0]
    for entry in _lexicon()["accessory"]:
        # Russian and Ukrainian put the head before any other noun, and the other languages put it last.
        if found := _search(first, entry["first"]):
            rest = _pattern("adjective").sub(" ", first[: found.start()])
        elif found := _search(first, entry["last"]):
            rest = first[found.end() :]
        else:
            continue
        if not any(_is_structural(_entry(part)) for part in (rest, *others)):
            return dict(entry)
    return None


def _is_structural(entry: _Entry | None) -> bool:
    return entry is not None and (entry["family"] in ("masonry", "concrete") or "kind" in entry)


def _search(text: str, words: Iterable[str]) -> re.Match[str] | None:
    return re.search(fold("|".join(words)), text)


@cache
def _pattern(name: str) -> re.Pattern[str]:
    return re.compile(fold(_lexicon()["grammar"][name]))


def _entry(text: str) -> _Entry | None:
    return next((entry for entry in _lexicon()["material"] if _mentions(text, entry["words"])), None)


def _mentions(text: str, words: Iterable[str]) -> bool:
    plain, pattern = _compiled(tuple(words))
    return any(word in text for word in plain) or bool(pattern and pattern.search(text))


@cache
def _compiled(words: tuple[str, ...]) -> tuple[list[str], re.Pattern[str] | None]:
    """The words split into plain ones, which are searched for as they are, and a pattern of the rest."""
    folded = [fold(word) for word in words]
    patterns = "|".join(word for word in folded if not word.isalnum())
    return [word for word in folded if word.isalnum()], re.compile(patterns) if patterns else None


@cache
def _lexicon() -> dict[str, Any]:
    return read_toml(Path(__file__).with_name("materials.toml"))
