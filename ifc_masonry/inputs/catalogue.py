"""Every property that we read, from the data files in `properties/`.

A file holds a table for each property, `[Set_Name.PropertyName]`, with these keys:

- `type`: `quantity`, `ratio` (any pure number; `25 %` is 0.25), `count`, `flag`, `choice`, `grade` or `text`;
- `label`, and `help` in one line;
- `unit`: a quantity's usual unit, from `units.dimensions.UNITS`, which also gives its dimension;
- `min`, `max`: what is physically plausible (`"50 mm"`, `0.9`); the norm's own limits belong in rules;
- `choices`: all of a choice's words, or the usual grades to offer in a form;
- `aliases`: other spellings of a choice, as `{ "A-I" = "A240" }`;
- `letters`: what a grade may start with, as `["M", "B"]`;
- `applies_to`: kinds of element, by default `["wall", "column"]`;
- `required`: true where no check can do without it.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from math import inf
from pathlib import Path
from typing import Any, Literal, get_args

from ifc_masonry.inputs import values
from ifc_masonry.model.building import CHECKED_KINDS
from ifc_masonry.model.description import Value
from ifc_masonry.storage.files import read_toml
from ifc_masonry.text.spelling import tidy
from ifc_masonry.units.dimensions import NUMBER, UNITS, Dimension

PropertyType = Literal["quantity", "ratio", "count", "flag", "choice", "grade", "text"]
LOADS_SET = "Masonry_Loads"


@dataclass(frozen=True, eq=False)
class Property:
    """One property that we read, with the keys that the module describes. `min` and `max` are SI."""

    set: str
    name: str
    type: PropertyType
    label: str
    help: str
    unit: str = ""
    min: float = -inf
    max: float = inf
    choices: tuple[str, ...] = ()
    aliases: Mapping[str, str] = field(default_factory=dict)
    letters: tuple[str, ...] = ()
    applies_to: tuple[str, ...] = CHECKED_KINDS
    required: bool = False

    @cached_property
    def key(self) -> str:
        """Its name in the settings and in rules: `unit_grade`."""
        return re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", self.name).lower()

    @property
    def path(self) -> str:
        return f"{self.set}.{self.name}"

    @property
    def dimension(self) -> Dimension:
        return UNITS[self.unit][1] if self.unit else NUMBER

    def read(self, value: object, measured: Dimension | None = None) -> Value:
        """The value in SI or its one spelling, or an InputError. `measured` is an IFC measure's dimension."""
        match self.type:
            case "quantity" | "ratio":
                return values.read_number(value, self.unit, self.min, self.max, measured)
            case "count":
                return values.read_count(value, self.min, self.max)
            case "flag":
                return values.read_flag(value)
            case "choice":
                return values.read_choice(value, self.choices, self.aliases)
            case "grade":
                return values.read_grade(value, self.letters, self.choices)
            case "text":
                return tidy(value if isinstance(value, str) else values.shown(value))

    def write(self, value: Value) -> Value:
        """A value as a user would type it, so that `read` gives it back."""
        if self.type == "quantity":
            return f"{float(value) / UNITS[self.unit][0]:.10g} {self.unit}"
        return int(value) if self.type == "count" else value


@cache
def properties() -> tuple[Property, ...]:
    return tuple(
        _property(set_name, name, entry)
        for path in sorted((Path(__file__).parent / "properties").glob("*.toml"))
        for set_name, entries in read_toml(path).items()
        for name, entry in entries.items()
    )


@cache
def sets() -> Mapping[str, tuple[Property, ...]]:
    names = dict.fromkeys(found.set for found in properties())
    return {name: tuple(found for found in properties() if found.set == name) for name in names}


@cache
def by_key() -> Mapping[str, Property]:
    """The properties by key. Where two sets offer one, such as Density, the last file's stands for both."""
    return {found.key: found for found in properties()}


def _property(set_name: str, name: str, entry: dict[str, Any]) -> Property:
    if entry["type"] not in get_args(PropertyType) or (entry["type"] == "quantity" and "unit" not in entry):
        raise ValueError(f"{set_name}.{name} needs a known type, and a quantity needs a unit")
    fields: dict[str, Any] = {k: tuple(v) if isinstance(v, list) else v for k, v in entry.items()}
    for limit in fields.keys() & {"min", "max"}:
        fields[limit] = values.read_number(fields[limit], fields.get("unit", ""))
    return Property(set_name, name, **fields)
