"""The figures of the load norm, from `rules/`, with a project's overrides laid over them."""

from collections.abc import Mapping
from functools import cache
from typing import Annotated, Any, Literal

from ifc_masonry.inputs.settings.fields import Density, Flag, Length, Pressure, SettingsTable, quantity, ratio
from ifc_masonry.storage.files import read_toml
from ifc_masonry.storage.paths import rules_root

Factor = Annotated[float, ratio(0.1, 20)]
Share = Annotated[float, ratio(0, 1)]


class WeightFactors(SettingsTable):
    structure: Factor
    steel: Factor
    finishes: Factor
    light_below: Density
    favourable: Share


class LiveFactors(SettingsTable):
    factor: Factor
    light_factor: Factor
    light_below: Pressure
    long_term: Share
    storage_from: Pressure


class SnowFactors(SettingsTable):
    factor: Factor
    light_roof_factor: Factor
    light_roof_below: Factor
    long_term: Share


class DriftFactors(SettingsTable):
    source: str
    unit_weight: Annotated[float, quantity("kN/m3", "0.5 kN/m3", "10 kN/m3")]
    length_heights: Factor
    longest_heights: Factor
    longest: Length
    greatest_height: Length
    gap: Length
    share: Share
    steep_share: Share
    steep_over: Annotated[float, quantity("deg", "0 deg", "90 deg")]
    narrow_below: Length
    narrow_share: Share
    least_share: Share
    step_lengths: tuple[Length, Length]
    step_most: tuple[Factor, Factor]
    canopy_most: Factor
    parapet_most: Factor
    parapet_as_step: Length
    parapet_fetch: Length
    superstructure_diagonals: tuple[Length, Length, Length, Length]
    superstructure_most: tuple[Factor, Factor, Factor, Factor]
    superstructure_lengths: Factor


class Reduction(SettingsTable):
    least: Share
    area: Annotated[float, quantity("m2", "1 m2", "1000 m2")]


class Reductions(SettingsTable):
    rooms: Reduction
    halls: Reduction


class Use(SettingsTable):
    live: Pressure
    long_term: Pressure
    reduction: Literal["rooms", "halls", "none"] = "none"


class WindFactors(SettingsTable):
    factor: Factor
    windward: Factor
    leeward: Factor
    free_standing: Factor
    partition: Share
    mean_only_height: Length
    heights: tuple[Length, ...]
    terrain: dict[str, tuple[Factor, ...]]


class BracingFactors(SettingsTable):
    bending: Share
    shear: Factor
    shear_below: Factor
    by_stiffness: dict[str, Share]
    flange_heights: Share
    flange_thicknesses: Factor


class SoilFactors(SettingsTable):
    factor: Factor
    surcharge_factor: Factor
    surcharge: Pressure


class BearingFactors(SettingsTable):
    depth_share: Share
    greatest: Length
    depth: Length
    spread: Annotated[float, ratio(0.01, 1)]


class WallLimits(SettingsTable):
    cross_thickness: Length
    storey_height: Length


class Combination(SettingsTable):
    weight: Literal["full", "least"] = "full"
    pattern: Literal["all", "one_side"] = "all"
    live: Share = 0
    long_term: Share = 0
    snow: Share = 0
    wind: Share = 0
    special: Flag = False


class CaseFactors(SettingsTable):
    short_term: Share
    long_term: Share


class LoadCaseFactors(SettingsTable):
    basic: CaseFactors
    special: CaseFactors


class LoadNorm(SettingsTable):
    source: str
    weight: WeightFactors
    live: LiveFactors
    snow: SnowFactors
    drifts: DriftFactors
    reductions: Reductions
    uses: dict[str, Use]
    wind: WindFactors
    bracing: BracingFactors
    soil: SoilFactors
    bearing: BearingFactors
    walls: WallLimits
    load_cases: LoadCaseFactors
    combinations: dict[str, Combination]


@cache
def _shipped() -> dict[str, Any]:
    return read_toml(rules_root() / "snip-2.01.07" / "loads.toml")


def overridden(overrides: Mapping[str, Any], base: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """The shipped tables with `overrides` laid over them key by key."""
    merged = dict(_shipped() if base is None else base)
    for key, value in overrides.items():
        nested = isinstance(value, Mapping) and isinstance(merged.get(key), Mapping)
        merged[key] = overridden(value, merged[key]) if nested else value
    return merged
