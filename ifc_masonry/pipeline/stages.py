"""The way from a model and its settings to the result."""

from collections.abc import Mapping
from functools import cache, partial
from os import PathLike
from pathlib import Path
from typing import Any

from ifc_masonry.details.loaded_building import LoadedBuilding
from ifc_masonry.ifc import Linker, open_model, read_building
from ifc_masonry.inputs.describe import describe, unused_entries
from ifc_masonry.inputs.forces.force_table import ForceTable, read_forces
from ifc_masonry.inputs.misclassed import with_stray_masonry
from ifc_masonry.inputs.settings.project import DEFAULT_NORM, FILE_NAME, Settings, load_settings
from ifc_masonry.loads.gravity.load_paths import LoadPaths
from ifc_masonry.loads.gravity.loaded_members import Gravity, take_down
from ifc_masonry.loads.horizontal.lateral import Horizontal, share_horizontal
from ifc_masonry.loads.horizontal.scheme import Scheme, find_scheme
from ifc_masonry.loads.readings import FIRST_READINGS, Topics
from ifc_masonry.members.division import Members, find_members
from ifc_masonry.model.building import CHECKED_KINDS, Building
from ifc_masonry.model.description import Descriptions
from ifc_masonry.pipeline.checking import Batch, check_elements
from ifc_masonry.pipeline.each_reading import check_each_reading
from ifc_masonry.pipeline.model_result import model_result
from ifc_masonry.progress import Job, finish
from ifc_masonry.result.elements import ElementResult, Result
from ifc_masonry.rules import Edition, edition_ids, load_edition, masonry_editions
from ifc_masonry.structure.whole import Structure, build_structure


class Stages:
    """The stages that take time. Each gives the same for the same input, so a subclass may remember it."""

    def read(self, model: Any) -> Job[Building]:
        return read_building(model)

    def link(self, building: Building, model: Any, settings: Settings) -> Job[Building]:
        return Linker().link(building, model, settings.links)

    def structure(self, building: Building, descriptions: Descriptions, settings: Settings) -> Job[Structure]:
        return build_structure(building, descriptions, settings)

    def members(self, structure: Structure) -> Job[Members]:
        return find_members(structure)

    def paths(self, structure: Structure, members: Members, settings: Settings) -> LoadPaths:
        return LoadPaths(structure, members, settings)

    def gravity(self, paths: LoadPaths, topics: Topics, first: Gravity | None) -> Job[Gravity]:
        return take_down(paths, topics, first)

    def horizontal(self, gravity: Gravity, scheme: Scheme) -> Job[Horizontal]:
        return share_horizontal(gravity, scheme)

    def rules(self, batch: Batch) -> list[list[ElementResult]]:
        return check_elements(batch)


def run_stages(
    model: Any, settings: Settings, forces: ForceTable | None = None, stages: Stages | None = None
) -> Job[Result]:
    """Checks an `ifc.Model` or an open file. `forces` take the place of the table that the settings name."""
    stages, edition = stages or Stages(), _edition(settings)
    if forces is None and settings.forces.files:
        forces = read_forces(settings.forces.files, settings)

    building = yield from stages.read(model)
    building = yield from stages.link(building, model, settings)
    building = with_stray_masonry(building, settings)
    descriptions = describe(building, settings, forces)
    structure = yield from stages.structure(building, descriptions, settings)
    members = yield from stages.members(structure)
    paths = stages.paths(structure, members, settings)
    scheme = find_scheme(paths, descriptions, edition)

    def load(topics: Topics, first: Gravity | None = None) -> Job[LoadedBuilding]:
        gravity = yield from stages.gravity(paths, topics, first)
        horizontal = yield from stages.horizontal(gravity, scheme)
        return LoadedBuilding(building, descriptions, gravity, horizontal, edition)

    loaded = yield from load(FIRST_READINGS)
    checked = [one for one in building.elements if one.kind in CHECKED_KINDS and not one.link]
    verdicts = yield from check_each_reading(
        loaded, checked, partial(load, first=loaded.gravity), stages.rules
    )
    return model_result(loaded, verdicts, unused_entries(building, settings))


_shipped_edition = cache(load_edition)


def _edition(settings: Settings) -> Edition:
    folders, norm = settings.rule_folders, settings.norm
    if norm in edition_ids() and norm not in masonry_editions():
        norm = DEFAULT_NORM  # the concrete norm runs beside it
    # An office's rules are read afresh, as they may be being edited.
    return load_edition(norm, folders) if folders else _shipped_edition(norm)


def check(model: Any, settings: Settings | Mapping[str, Any] | str | PathLike[str] | None = None) -> Result:
    """Check a model, given as a path or an open `ifcopenshell.file`. It is not changed.

    `settings` is a path, a mapping laid out like the file, or what `load_settings` returned.
    By default it is the `masonry.toml` beside the model, if there is one.
    """
    if isinstance(model, str | PathLike):
        beside = Path(model).with_name(FILE_NAME)
        settings = beside if settings is None and beside.is_file() else settings
        model = open_model(model)
    return finish(run_stages(model, load_settings(settings)))
