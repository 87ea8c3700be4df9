"""The names of types, and the units in which values are shown."""

from ifc_masonry.language.compiling.nodes import NodeType
from ifc_masonry.language.functions import FLAG, OBJECT, WORD, Sort, Type
from ifc_masonry.result.formula import Number, Word
from ifc_masonry.text import terms
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.units import dimensions
from ifc_masonry.units.dimensions import UNITS, Dimension

TYPES: dict[str, Type] = {
    "flag": FLAG,
    "word": WORD,
    "object": OBJECT,
    "number": dimensions.NUMBER,
    "length": dimensions.LENGTH,
    "area": dimensions.AREA,
    "volume": dimensions.VOLUME,
    "inertia": dimensions.INERTIA,
    "force": dimensions.FORCE,
    "moment": dimensions.MOMENT,
    "line_load": dimensions.LINE_LOAD,
    "pressure": dimensions.PRESSURE,
    "unit_weight": dimensions.UNIT_WEIGHT,
    "density": dimensions.DENSITY,
}

_USUAL = {
    UNITS[unit][1]: unit for unit in ("mm", "m2", "m3", "m4", "kN", "kNm", "kN/m", "MPa", "kN/m3", "kg/m3")
}
_SMALL = {"m2": (1e-2, "mm2"), "m4": (1e-4, "cm4"), "MPa": (1e4, "kPa")}
"""Below this SI value, a smaller unit reads better."""


def type_name(type: NodeType) -> str:
    if isinstance(type, Dimension):
        return next((name for name, known in TYPES.items() if known == type), usual_unit(type))
    return type.value if isinstance(type, Sort) else f"({', '.join(type or ())})"


def usual_unit(dimension: Dimension) -> str:
    powers = (
        ("kN" if dimension.force == 1 else "N", dimension.force),
        ("kg", dimension.mass),
        ("m", dimension.length),
    )
    return _USUAL.get(dimension) or "·".join(
        name + f"{power:.3g}" * (power != 1) for name, power in powers if power
    )


def factor(unit: str) -> float:
    """The SI value of a listed unit, or of one that `usual_unit` made up."""
    return UNITS[unit][0] if unit in UNITS else 1e3 if unit.startswith("kN·") else 1.0


def shown(value: float, dimension: Dimension, unit: str | None) -> Number:
    """An SI value in `unit`, or else in the unit that suits its dimension and size."""
    if unit is None:
        unit = usual_unit(dimension)
        if unit in _SMALL and 0 < abs(value) < _SMALL[unit][0]:
            unit = _SMALL[unit][1]
    return Number(value / factor(unit), unit)


def in_text(value: Number | Word) -> Message | float:
    """A value as it stands in a sentence: a number has four significant digits."""
    if isinstance(value, Word):
        return terms.word(value.text)
    number = float(f"{value.value:.4g}")
    number = int(number) if number.is_integer() else number
    return msg("{number} {unit}", number=number, unit=Message(value.unit)) if value.unit else number
