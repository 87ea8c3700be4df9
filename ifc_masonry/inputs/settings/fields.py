"""Building blocks of the settings' models. Quantities are written with a unit and held in SI."""

from collections.abc import Callable, Mapping
from math import inf
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict, GetPydanticSchema, model_validator
from pydantic_core import core_schema

from ifc_masonry.errors import InputError
from ifc_masonry.inputs import values
from ifc_masonry.text.messages import Message, msg


class Invalid(ValueError):
    """What a validator raises. Loading the settings adds the file, the line and the key."""

    def __init__(self, message: Message, *place: str | int) -> None:
        super().__init__(message)
        self.message = message
        self.place = place
        """The key at fault, where the validator looks at a whole table."""


class SettingsTable(BaseModel):
    """A table of the settings."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @classmethod
    def known_keys(cls) -> list[str]:
        return [field.alias or name for name, field in cls.model_fields.items()]

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, table: object) -> object:
        if isinstance(table, Mapping):
            known = cls.known_keys()
            for key in table:
                if key not in known:
                    raise Invalid(values.unknown_name(str(key), known), str(key))
        return table


def reading(read: Callable[[object], object], schema: dict[str, Any]) -> GetPydanticSchema:
    """An annotation that passes the input through `read`, and shows `schema` in the JSON Schema."""

    def validate(value: object) -> object:
        try:
            return read(value)
        except InputError as error:
            raise Invalid(error.message) from None

    return GetPydanticSchema(
        lambda source, handler: core_schema.no_info_before_validator_function(validate, handler(source)),
        lambda _schema, _handler: dict(schema),
    )


def quantity_schema(unit: str) -> dict[str, Any]:
    return {"type": "string", "pattern": r"\d.*[^\d\s.,]", "examples": [f"1.5 {unit}"]}


def quantity(unit: str, low: str | None = None, high: str | None = None) -> GetPydanticSchema:
    """A field with a unit, as in `quantity("kPa", "0 kPa", "50 kPa")`. The range settles `1,500 kPa`."""

    def read(value: object) -> float:
        lowest = values.read_number(low, unit) if low else -inf
        return values.read_number(value, unit, lowest, values.read_number(high, unit) if high else inf)

    return reading(read, quantity_schema(unit))


def ratio(low: float = 0, high: float = inf) -> GetPydanticSchema:
    return reading(lambda value: values.read_number(value, "", low, high), {"type": ["number", "string"]})


def choice(*choices: str, aliases: dict[str, str] | None = None) -> GetPydanticSchema:
    """A field that takes one of the given words, in any case and with Cyrillic look-alikes."""
    return reading(lambda value: values.read_choice(value, choices, aliases), {"enum": list(choices)})


def _refuse_tiny(pressure: float) -> float:
    if 0 < pressure < 10:
        raise Invalid(msg("{value:g} Pa is next to nothing. Did you mean kPa?", value=pressure))
    return pressure


Length = Annotated[float, quantity("m", "0 m", "1000 m")]
Level = Annotated[float, quantity("m", "-999 m", "9000 m")]
Pressure = Annotated[float, AfterValidator(_refuse_tiny), quantity("kPa", "0 kPa", "500 kPa")]
UnitWeight = Annotated[float, quantity("kN/m3", "0.05 kN/m3", "200 kN/m3")]
Density = Annotated[float, quantity("kg/m3", "5 kg/m3", "20000 kg/m3")]
Flag = Annotated[bool, reading(values.read_flag, {"type": "boolean"})]
