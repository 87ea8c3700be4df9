"""The settings that give the loads. Values are characteristic."""

from collections.abc import Mapping
from typing import Annotated, Literal, get_args

from pydantic import Field

from ifc_masonry.inputs.settings.fields import (
    Flag,
    Length,
    Level,
    Pressure,
    SettingsTable,
    UnitWeight,
    choice,
    quantity,
    reading,
)
from ifc_masonry.inputs.settings.load_norm import LoadNorm, overridden

_Kind = Literal["precast", "cast", "timber"]
_Span = Literal["short", "long", "both", "x", "y", "drawn"]
_Use = Literal[
    "dwelling",
    "office",
    "laboratory",
    "reading_room",
    "dining",
    "assembly",
    "shop",
    "archive",
    "attic",
    "balcony",
    "corridor",
    "stairs",
]
FloorKind = Annotated[_Kind, choice(*get_args(_Kind))]
Span = Annotated[_Span, choice(*get_args(_Span))]
FloorUse = Annotated[_Use, choice(*get_args(_Use))]


class SlabLoads(SettingsTable):
    kind: FloorKind | None = Field(
        None, description="Precast, cast or timber. By default, from the material."
    )
    span: Span | None = Field(None, description="Which way each bay spans; x and y are the slab's own axes.")
    finishes: Pressure | None = Field(None, description="Permanent load beside the slab's own weight.")
    live: Pressure | None = Field(None, description="Live load.")
    bearing_depth: Length | None = Field(
        None, description="How far slabs bear on walls. By default, measured."
    )


class Floor(SlabLoads):
    use: FloorUse | None = Field(
        None, description="Sets the live load, its long-term part and its reduction."
    )


class Zone(Floor):
    storey: str | None = Field(None, description="A storey's name; case-insensitive glob.")
    slab: str | None = Field(None, description="A slab's name, type name or GlobalId; case-insensitive glob.")
    space: str | None = Field(None, description="A space's name or long name; case-insensitive glob.")


class Floors(Floor):
    zones: tuple[Zone, ...] = Field((), description="Other values for some floors. The first match wins.")


class Roof(SlabLoads):
    snow: Pressure | None = Field(None, description="Snow on the roof's plan, shape factor included.")
    tied: Flag | None = Field(None, description="Whether pitched roofs are tied, and so do not thrust.")


class Wind(SettingsTable):
    pressure: Annotated[Pressure, Field(le=5000)] = Field(description="Basic wind pressure w0 of the region.")
    terrain: Annotated[Literal["A", "B", "C"], choice("A", "B", "C")] = Field(
        "A", description="A: open country; B: towns and woods; C: city centres."
    )


class Soil(SettingsTable):
    level: Level | None = Field(None, description="Ground level, counted like the storeys' elevations.")
    unit_weight: UnitWeight | None = Field(None, description="Unit weight of the backfill.")
    friction_angle: Annotated[float, quantity("deg", "5 deg", "50 deg")] | None = Field(
        None, description="Angle of internal friction of the backfill."
    )
    surcharge: Pressure | None = Field(None, description="Load on the ground beside the building.")


def _with_shipped(overrides: object) -> object:
    return overridden(overrides) if isinstance(overrides, Mapping) else overrides


class LoadSettings(SettingsTable):
    floors: Floors = Field(default_factory=lambda: Floors.model_validate({}))
    roof: Roof = Field(default_factory=lambda: Roof.model_validate({}))
    wind: Wind | None = None
    soil: Soil = Field(default_factory=lambda: Soil.model_validate({}))
    load_norm: Annotated[LoadNorm, reading(_with_shipped, {"type": "object"})] = Field(
        default_factory=lambda: LoadNorm.model_validate(overridden({})),
        description="Overrides any figure of rules/snip-2.01.07/loads.toml.",
    )
