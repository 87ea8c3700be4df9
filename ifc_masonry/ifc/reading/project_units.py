"""The project's units. Each kind stands alone: millimetres say nothing about areas or forces."""

from math import isclose, isfinite

from ifc_masonry.errors import InputError
from ifc_masonry.ifc.entities import MALFORMED, Entity, File, entities, instances, optional
from ifc_masonry.text.messages import msg
from ifc_masonry.units import dimensions
from ifc_masonry.units.dimensions import Dimension

_POWERS = {
    "EXA": 18, "PETA": 15, "TERA": 12, "GIGA": 9, "MEGA": 6, "KILO": 3, "HECTO": 2, "DECA": 1,
    "DECI": -1, "CENTI": -2, "MILLI": -3, "MICRO": -6, "NANO": -9, "PICO": -12, "FEMTO": -15, "ATTO": -18,
}  # fmt: skip

# Unit type -> its dimension and its measures, of which we write the first.
_KINDS: dict[str, tuple[Dimension, tuple[str, ...]]] = {
    "LENGTHUNIT": (
        dimensions.LENGTH,
        ("IfcLengthMeasure", "IfcPositiveLengthMeasure", "IfcNonNegativeLengthMeasure"),
    ),
    "AREAUNIT": (dimensions.AREA, ("IfcAreaMeasure",)),
    "VOLUMEUNIT": (dimensions.VOLUME, ("IfcVolumeMeasure",)),
    "MOMENTOFINERTIAUNIT": (dimensions.INERTIA, ("IfcMomentOfInertiaMeasure",)),
    "FORCEUNIT": (dimensions.FORCE, ("IfcForceMeasure",)),
    "TORQUEUNIT": (dimensions.MOMENT, ("IfcTorqueMeasure",)),
    "LINEARFORCEUNIT": (dimensions.LINE_LOAD, ("IfcLinearForceMeasure",)),
    "LINEARMOMENTUNIT": (dimensions.FORCE, ("IfcLinearMomentMeasure",)),
    "PRESSUREUNIT": (dimensions.PRESSURE, ("IfcPressureMeasure",)),
    "PLANARFORCEUNIT": (dimensions.PRESSURE, ("IfcPlanarForceMeasure",)),
    "MODULUSOFELASTICITYUNIT": (dimensions.PRESSURE, ("IfcModulusOfElasticityMeasure",)),
    "MASSUNIT": (Dimension(mass=1), ("IfcMassMeasure",)),
    "MASSDENSITYUNIT": (dimensions.DENSITY, ("IfcMassDensityMeasure",)),
    "RATIO": (dimensions.NUMBER, ("IfcRatioMeasure", "IfcPositiveRatioMeasure", "IfcNormalisedRatioMeasure")),
    "PLANEANGLEUNIT": (dimensions.NUMBER, ("IfcPlaneAngleMeasure", "IfcPositivePlaneAngleMeasure")),
}
_UNIT_TYPES = {measure: unit_type for unit_type, (_, measures) in _KINDS.items() for measure in measures}
_MADE_OF_FORCE = ("TORQUEUNIT", "LINEARFORCEUNIT", "LINEARMOMENTUNIT", "PLANARFORCEUNIT")


class Units:
    """The factors that take a file's measures to SI."""

    def __init__(self, file: File) -> None:
        self._factors: dict[str, float | None] = {}
        for project in instances(file, "IfcProject")[:1]:
            for assignment in entities(project.UnitsInContext):
                for unit in entities(assignment.Units):
                    if (unit_type := optional(unit, "UnitType")) in _KINDS:
                        self._declare(unit_type, _factor(unit))

    def _declare(self, unit_type: str, factor: float | None) -> None:
        first = self._factors.setdefault(unit_type, factor)
        if not first or not factor or isclose(first, factor):
            return
        if unit_type == "LENGTHUNIT":
            raise InputError(
                msg(
                    "The model declares two length units, of {first:g} m and {second:g} m. "
                    "Export it with one.",
                    first=first,
                    second=factor,
                )
            )
        if unit_type != "PLANEANGLEUNIT":  # exporters list the radian beside the degree that is made from it
            self._factors[unit_type] = None

    def factor(self, unit_type: str) -> float | None:
        """The factor from the project's unit to SI: 1 if undeclared, and None where that would be a guess."""
        if unit_type in self._factors:
            return self._factors[unit_type]
        # Beside forces in kN, an undeclared moment is kN m if lengths are metres. With millimetres it is
        # anyone's guess.
        if unit_type in _MADE_OF_FORCE and (force := self.factor("FORCEUNIT")) != 1:
            return force if self.factor("LENGTHUNIT") == 1 else None
        return 1.0

    def declared(self, measure: str) -> float | None:
        """The factor of a measure whose unit the project states."""
        return self._factors.get(_UNIT_TYPES.get(measure, ""))

    def to_si(self, value: float, measure: str, unit: Entity = None) -> tuple[float, Dimension | None]:
        """A value in SI with its dimension. It stays a bare number where no unit tells its size."""
        unit_type = _UNIT_TYPES.get(measure, "")
        if unit is not None and optional(unit, "UnitType") in _KINDS:
            unit_type = unit.UnitType
        factor = self.factor(unit_type) if unit is None else _factor(unit)
        if not unit_type or factor is None:
            return value, None
        return value * factor, _KINDS[unit_type][0]


def measure_of(dimension: Dimension) -> str | None:
    return next((measures[0] for own, measures in _KINDS.values() if own == dimension), None)


def _factor(unit: Entity) -> float | None:
    try:
        factor = _size(unit)
    except MALFORMED:
        return None
    return factor if isfinite(factor) and factor > 0 else None


def _size(unit: Entity) -> float:
    if unit.is_a("IfcSIUnit"):
        power = _POWERS[unit.Prefix] if unit.Prefix else 0
        power *= {"SQUARE_METRE": 2, "CUBIC_METRE": 3}.get(unit.Name, 1)
        return float(10 ** (power - 3 * (unit.Name == "GRAM")))
    if unit.is_a("IfcConversionBasedUnit"):
        conversion = unit.ConversionFactor
        return float(conversion.ValueComponent.wrappedValue) * _size(conversion.UnitComponent)
    if not unit.is_a("IfcDerivedUnit"):
        raise ValueError(unit.is_a())
    size = 1.0
    for element in unit.Elements:
        size *= _size(element.Unit) ** element.Exponent
    return size
