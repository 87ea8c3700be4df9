"""`[forces]`: how to read a table that an analysis program wrote."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, GetPydanticSchema

from ifc_masonry.inputs.matching import Patterns
from ifc_masonry.inputs.settings.fields import SettingsTable, choice, reading
from ifc_masonry.units import dimensions
from ifc_masonry.units.dimensions import Dimension
from ifc_masonry.units.quantities import parse_unit

CASE_KINDS = ("permanent", "finishes", "soil", "long_term", "live", "snow", "wind", "special")
"""What a load case can be; the settings list the cases of each kind under its name."""


def _read_files(value: object) -> object:
    if isinstance(value, list | tuple):
        return tuple(map(_read_files, value))
    return str(value).replace("\\", "/")


def _unit_of(dimension: Dimension) -> GetPydanticSchema:
    return reading(lambda value: parse_unit(str(value), dimension), {"type": "string"})


class ForceColumns(SettingsTable):
    """The table's own heading for each column, without its unit. A minus before a force reverses it."""

    global_id: str | None = None
    tag: str | None = None
    name: str | None = None
    pier: str | None = None
    case: str | None = None
    load_case: str | None = None
    combination: str | None = None
    axial_force: str | None = None
    long_term_axial_force: str | None = None
    moment_out_of_plane: str | None = None
    moment_in_plane: str | None = None
    shear_out_of_plane: str | None = None
    shear_in_plane: str | None = None


class ForceSettings(SettingsTable):
    """How to read the table of forces."""

    file: (
        Annotated[
            Path | tuple[Path, ...],
            reading(_read_files, {"type": ["string", "array"], "items": {"type": "string"}}),
        ]
        | None
    ) = Field(default=None, description="The table of forces (.csv, .xlsx), relative to this file.")
    program: (
        Annotated[Literal["lira", "scad"], choice("lira", "scad", aliases={"лира": "lira", "скад": "scad"})]
        | None
    ) = Field(default=None, description="The program that wrote the table, so that its headings are known.")
    columns: ForceColumns = Field(default_factory=ForceColumns)
    compression: Annotated[Literal["positive", "negative"], choice("positive", "negative")] = Field(
        default="positive",
        description="The sign of a compressive force in the table. LIRA and SCAD write it negative.",
    )
    force_unit: Annotated[float, _unit_of(dimensions.FORCE)] | None = Field(
        default=None, description="The unit of forces whose heading gives none, such as kN or тс."
    )
    moment_unit: Annotated[float, _unit_of(dimensions.MOMENT)] | None = Field(
        default=None, description="The unit of moments whose heading gives none, such as kNm or тс·м."
    )
    decimal: Annotated[Literal["point", "comma"], choice("point", "comma")] | None = Field(
        default=None, description="The decimal mark, where the numbers themselves do not show it."
    )
    sheet: Patterns = Field(
        default=("*",), description="The sheets of a workbook to read: globs in any case."
    )
    special: Patterns = Field(
        default=(), description="The combinations or load cases that are special: globs in any case."
    )
    ignore: Patterns = Field(default=(), description="Columns of forces to leave unread, such as torsion.")
    case_values: Annotated[Literal["design", "normative"], choice("design", "normative")] | None = Field(
        default=None, description="Whether load cases already include their load factors, or are normative."
    )
    permanent: Patterns = Field(default=(), description="The load cases of the structure's own weight.")
    finishes: Patterns = Field(default=(), description="The load cases of finishes and other added weight.")
    soil: Patterns = Field(default=(), description="The load cases of soil pressure.")
    long_term: Patterns = Field(
        default=(), description="The load cases of storage and other long-term loads."
    )
    live: Patterns = Field(default=(), description="The load cases of short-term live load.")
    snow: Patterns = Field(default=(), description="The load cases of snow.")
    wind: Patterns = Field(default=(), description="The load cases of wind, which act one at a time.")

    @property
    def files(self) -> tuple[Path, ...]:
        return (self.file,) if isinstance(self.file, Path) else self.file or ()
