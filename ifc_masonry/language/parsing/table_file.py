"""Reads the tables of a TOML file."""

import re
from collections.abc import Sequence
from itertools import pairwise
from math import isfinite, isnan, nan
from typing import Any

import numpy as np

from ifc_masonry.errors import InputError
from ifc_masonry.language.compiling.display import factor
from ifc_masonry.language.compiling.tables import AXIS_KINDS, Axis, NormTable
from ifc_masonry.language.functions import WORD
from ifc_masonry.language.parsing.syntax import Note, Place
from ifc_masonry.storage.files import parse_toml
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.units.dimensions import NUMBER, UNITS

_KEYS = {
    "source": str,
    "axes": list,
    "grid": str | dict,
    "unit": str,
    "caveat": str,
    "cure": str,
    "override": bool,
}
_AXIS = re.compile(rf"\s*([^:]+?)\s*:\s*({'|'.join(AXIS_KINDS)})(?:\s+(\S+))?\s*")


def parse_tables(text: str, file: str) -> list[NormTable]:
    """The tables of a TOML file, in SI. `file` names it in errors."""
    tables = []
    for name, entry in parse_toml(text, file).items():
        place = Place(file, text.count("\n", 0, max(text.find(f"[{name}]"), 0)) + 1, 1)
        try:
            tables.append(_table(name, entry if isinstance(entry, dict) else {}, place))
        except InputError as error:
            raise place.error(error.message) from None
    return tables


def _unexpected(text: object) -> InputError:
    return InputError(msg("{text} is not expected here.", text=str(text)))


def _table(name: str, entry: dict[str, Any], place: Place) -> NormTable:
    for key, value in entry.items():
        if key not in _KEYS or not isinstance(value, _KEYS[key]):
            raise _unexpected(f"{key} = {value}"[:60])
    for key in ("source", "axes", "grid"):
        if not entry.get(key):
            raise InputError(msg("{name} needs its {part}.", name=name, part=key))
    unit = entry.get("unit", "")
    if unit not in ("", "word", *UNITS):
        raise _unexpected(unit)
    heads, cells = _grid(entry["grid"], len(entry["axes"]))
    axes = tuple(_axis(str(text), keys) for text, keys in zip(entry["axes"], heads, strict=True))
    bare = [cell.removesuffix("*") for cell in cells]
    words = tuple(dict.fromkeys(cell for cell in bare if cell != "-")) if unit == "word" else ()
    values = [nan if cell == "-" else words.index(cell) if words else _cell(cell) for cell in bare]
    shape = [len(keys) for keys in heads]
    padded, starred = np.full([size + 1 for size in shape], nan), np.zeros([size + 1 for size in shape], bool)
    filled = tuple(slice(size) for size in shape)
    padded[filled] = np.reshape(values, shape) * factor(unit)
    starred[filled] = np.reshape([cell.endswith("*") for cell in cells], shape)
    if starred.any() and "caveat" not in entry:
        raise InputError(msg("{name} needs its {part}.", name=name, part="caveat"))
    if unit == "word" and any(axis.kind == "linear" for axis in axes):
        raise _unexpected("linear")
    return NormTable(
        name=name,
        place=place,
        note=Note(entry["source"], Message(entry["caveat"]) if "caveat" in entry else None),
        override=entry.get("override", False),
        axes=axes,
        type=WORD if unit == "word" else UNITS[unit][1] if unit else NUMBER,
        unit=unit,
        cells=padded,
        starred=starred,
        words=words,
        cure=Message(entry["cure"]) if "cure" in entry else None,
    )


def _grid(grid: Any, count: int) -> tuple[list[list[str]], list[str]]:
    """The keys of each axis, and the cells in reading order."""
    if count == 3 and isinstance(grid, dict):
        pages = [_grid(page, 2) for page in grid.values()]
        if any(heads != pages[0][0] for heads, _ in pages):
            raise InputError(msg("The grids of one table need the same rows and columns."))
        return [list(grid), *pages[0][0]], [cell for _, cells in pages for cell in cells]
    if count > 2 or not isinstance(grid, str):
        raise _unexpected("grid")
    rows = [cells for line in grid.split("\n") if (cells := line.partition("#")[0].split())]
    if len(rows) < count:
        raise _unexpected("grid")
    columns = [rows.pop(0)] if count == 2 else []
    width = len(columns[0]) if columns else 1
    for key, *cells in rows:
        if len(cells) != width:
            raise InputError(msg("The row {key} needs {count} cells.", key=key, count=width))
    return [[row[0] for row in rows], *columns], [cell for row in rows for cell in row[1:]]


def _number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = nan
    if isnan(value):
        raise _unexpected(text)
    return value


def _cell(text: str) -> float:
    if not isfinite(value := _number(text)):
        raise _unexpected(text)
    return value


def _axis(text: str, heads: Sequence[str]) -> Axis:
    found = _AXIS.fullmatch(text)
    if not found or found[3] not in (None, *UNITS):
        kinds = ", ".join(AXIS_KINDS)
        raise InputError(msg('Write an axis like "height: linear mm". Its kinds are: {known}.', known=kinds))
    name, kind, unit = found[1], found[2], found[3] or ""
    written = [(key, line) for line, head in enumerate(heads) for key in head.split("|")]
    if kind == "word":
        words, lines = zip(*written, strict=True)
        if twice := [word for word in words if words.count(word) > 1]:
            raise _unexpected(twice[0])
        return Axis(name=name, kind=kind, unit="", type=WORD, keys=words, lines=np.array(lines))
    read = _cell if kind in ("linear", "exact") else _number
    numbers = [(read(re.sub("^[<>]=", "", key)) * factor(unit), line, key) for key, line in written]
    rising = sorted(numbers)
    if kind != "exact" and [line for _, line, _ in rising] not in (
        [line for _, line in written],
        [line for _, line in reversed(written)],
    ):
        raise InputError(msg("The keys of {name} must all rise or all fall.", name=name))
    for (low, _, low_key), (high, _, high_key) in pairwise(rising):
        if low == high or high_key.startswith("<=") or low_key.startswith(">="):
            raise _unexpected(low_key if low_key.startswith(">=") else high_key)
    below, above = rising[0][2].startswith("<="), rising[-1][2].startswith(">=")
    if (below and kind not in ("linear", "up_to")) or (above and kind not in ("linear", "from")):
        raise _unexpected(rising[0 if below else -1][2])
    keys, lines, _ = zip(*rising, strict=True)
    return Axis(
        name=name,
        kind=kind,
        unit=unit,
        type=UNITS[unit][1] if unit else NUMBER,
        keys=keys,
        lines=np.array(lines),
        open_below=below,
        open_above=above,
    )
