"""The inputs of rules as they are typed in a TOML file."""

import re
from collections.abc import Mapping
from math import isfinite, pi, sin, sqrt
from typing import Any

from shapely import Point, Polygon, affinity

from ifc_masonry.errors import InputError
from ifc_masonry.inputs.values import read_flag, shown
from ifc_masonry.language.compiling.program import Program
from ifc_masonry.language.functions import FLAG, WORD, Type
from ifc_masonry.model.subject import Fact
from ifc_masonry.rules.datafile import expect_keys, within
from ifc_masonry.sections.outlines import rectangle
from ifc_masonry.text.messages import msg
from ifc_masonry.units.dimensions import LENGTH, NUMBER, UNITS, Dimension
from ifc_masonry.units.quantities import parse_quantity

_CIRCLE_SIDES = 64
_RECTANGLE = re.compile(r"\s*([\d.,]+)\s*([^\d\s.,x×х*]*)\s*[x×х*]\s*([\d.,]+)\s*(\D+)")


def read_facts(program: Program, typed: Mapping[str, Any]) -> dict[str, Fact]:
    facts = {}
    for name, value in typed.items():
        with within(name):
            facts[name] = read_fact(value, program.source(name).type)
    return facts


def read_fact(value: Any, type: Type) -> Fact:
    if isinstance(type, Dimension):
        return read_number(value, type)
    if type is FLAG:
        return read_flag(value)
    if type is WORD:
        return shown(value)
    if isinstance(value, dict) and "rows" in value:
        return _table(value, "rows")
    return read_outline(value)


def read_number(value: Any, dimension: Dimension) -> float:
    if dimension == NUMBER and type(value) in (int, float) and isfinite(value):
        return float(value)
    text = shown(value)
    # Our own spelling needs no guess at what 1.500 means.
    if (own := re.fullmatch(r"(-?\d+\.\d+) (\S+)", text)) and UNITS.get(own[2], (0, None))[1] == dimension:
        return float(own[1]) * UNITS[own[2]][0]
    return parse_quantity(text, dimension)


def read_outline(value: Any) -> Polygon:
    """The outline that is typed as sizes, a circle or points: in metres, with its centroid at the origin."""
    text = value if isinstance(value, str) else ""
    if isinstance(value, dict):
        points = _table(value, "points")
        outline = Polygon(points if len(points) > 2 and len(points[0]) == 2 else None)
    elif sizes := _RECTANGLE.fullmatch(text):
        width = read_number(f"{sizes[1]} {sizes[2] or sizes[4]}", LENGTH)
        outline = rectangle(width, read_number(f"{sizes[3]} {sizes[4]}", LENGTH))
    elif text.startswith("circle "):
        outline = circle(read_number(text.removeprefix("circle "), LENGTH))
    else:
        outline = Polygon()
    if not (outline.is_valid and outline.area > 0):
        example = '{ points = [[0, 0], [640, 0], [0, 510]], unit = "mm" }'
        raise InputError(msg("Give an outline that does not cross itself, like {example}.", example=example))
    return affinity.translate(outline, -outline.centroid.x, -outline.centroid.y)


def circle(diameter: float) -> Polygon:
    """A regular polygon with the area of a circle of this diameter."""
    angle = 2 * pi / _CIRCLE_SIDES
    return Point(0, 0).buffer(diameter / 2 * sqrt(angle / sin(angle)), quad_segs=_CIRCLE_SIDES // 4)


def _table(value: dict[str, Any], key: str) -> tuple[tuple[float, ...], ...]:
    expect_keys(value, {key: list[list[object]], "unit": str}, (key, "unit"))
    scale = (
        UNITS[value["unit"]][0] if value["unit"] in UNITS else parse_quantity(f"1 {value['unit']}", LENGTH)
    )
    rows = tuple(tuple(read_number(cell, NUMBER) * scale for cell in row) for row in value[key])
    if len(set(map(len, rows))) > 1:
        raise InputError(msg("{text} is not expected here.", text=shown(value[key])))
    return rows
