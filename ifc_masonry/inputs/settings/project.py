"""The settings of a project: `masonry.toml`."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from ifc_masonry.errors import InputError
from ifc_masonry.inputs.settings.entries import ElementEntry, MaterialEntry, PropertyTable
from ifc_masonry.inputs.settings.fields import reading
from ifc_masonry.inputs.settings.force_settings import ForceSettings
from ifc_masonry.inputs.settings.load_settings import LoadSettings
from ifc_masonry.inputs.settings.validation import validate
from ifc_masonry.inputs.values import shown
from ifc_masonry.storage.files import parse_toml, read_text
from ifc_masonry.text.messages import msg
from ifc_masonry.text.spelling import tidy

FILE_NAME = "masonry.toml"
DEFAULT_NORM = "sn-kr-51-01"
FORMAT = 1


def _read_format(value: object) -> int:
    if shown(value) != str(FORMAT):
        raise InputError(msg("This version of ifc-masonry reads only format {format}.", format=FORMAT))
    return FORMAT


def _read_paths(value: object) -> object:
    folders = [value] if isinstance(value, str | Path) else value
    if not isinstance(folders, list | tuple):
        return value
    # A file written on Windows must work in a Linux CI job too.
    return [folder.replace("\\", "/") if isinstance(folder, str) else folder for folder in folders]


class Settings(LoadSettings):
    """Settings of ifc-masonry: what the model itself does not say."""

    format: Annotated[int, reading(_read_format, {"const": FORMAT})] = FORMAT
    norm: Annotated[str, reading(lambda value: tidy(shown(value)).lower(), {"type": "string"})] = Field(
        DEFAULT_NORM, description="The edition of the norm."
    )
    rule_folders: Annotated[
        tuple[Path, ...], reading(_read_paths, {"type": ["string", "array"], "items": {"type": "string"}})
    ] = Field((), description="Folders of your own rules, relative to this file.")
    links: Annotated[
        tuple[Path, ...], reading(_read_paths, {"type": ["string", "array"], "items": {"type": "string"}})
    ] = Field(
        (), description="Further IFC files of the building, relative to this file. They weigh and carry."
    )
    project: PropertyTable = Field(
        default_factory=PropertyTable, description="Properties for all elements, unless given anywhere else."
    )
    materials: tuple[MaterialEntry, ...] = ()
    elements: tuple[ElementEntry, ...] = ()
    forces: ForceSettings = Field(default_factory=ForceSettings)


def load_settings(source: Settings | str | os.PathLike[str] | Mapping[str, Any] | None = None) -> Settings:
    """The settings from a TOML file, or from a mapping of the same shape; with nothing, the defaults."""
    if isinstance(source, Settings):
        return source
    if source is None or isinstance(source, Mapping):
        return validate(Settings, dict(source or {}))
    path = Path(source)
    return parse_settings(read_text(path), path)


def parse_settings(text: str, path: Path) -> Settings:
    settings = validate(Settings, parse_toml(text, str(path)), str(path), text)
    here, table = path.absolute().parent, settings.forces.file
    folders = tuple(here / folder for folder in settings.rule_folders)
    tables = tuple(here / one for one in table) if isinstance(table, tuple) else table and here / table
    forces = settings.forces.model_copy(update={"file": tables})
    # An empty list stays as it is: the add-on tells `links = []` from no such key.
    links = {"links": tuple(here / link for link in settings.links)} if settings.links else {}
    return settings.model_copy(update={**links, "rule_folders": folders, "forces": forces})


def settings_schema() -> dict[str, Any]:
    """A JSON Schema, with which an editor completes and checks the file."""
    schema = Settings.model_json_schema()
    for table in (schema, *schema["$defs"].values()):
        for field in table.get("properties", {}).values():
            _as_written(field)
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


def _as_written(field: dict[str, Any]) -> None:
    """Rids a field's schema of nulls, which TOML lacks, and of defaults that are held in SI."""
    options = [option for option in field.pop("anyOf", ()) if option != {"type": "null"}]
    if options:
        field |= options[0] if len(options) == 1 else {"anyOf": options}
    if not isinstance(field.get("default"), str | bool):
        field.pop("default", None)
