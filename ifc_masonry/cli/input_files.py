"""A model with its settings and forces, as the commands that check it open them."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ifc_masonry.errors import InputError
from ifc_masonry.ifc import Model, open_model
from ifc_masonry.inputs.forces.force_table import ForceTable, read_forces
from ifc_masonry.inputs.settings.project import FILE_NAME, Settings, load_settings
from ifc_masonry.pipeline import Checker
from ifc_masonry.progress import Progress, finish
from ifc_masonry.result.elements import Result

Watch = Callable[[Progress], object] | None


def settings_path(model: Path, config: Path | None) -> Path | None:
    beside = model.parent / FILE_NAME
    return config or (beside if os.path.lexists(beside) else None)


def named_files(config: Path | None) -> list[Path]:
    """The inputs that the settings name. Bad settings are reported later, for their own model alone."""
    try:
        settings = load_settings(config)
    except InputError:
        return []
    rules = [
        path
        for folder in settings.rule_folders
        for kind in ("*.rules", "*.toml")
        for path in folder.rglob(kind)
    ]
    return [*settings.forces.files, *settings.links, *rules]


@dataclass(frozen=True)
class OpenModel:
    """A model with its settings and forces, ready to be checked under one edition or several."""

    model: Model
    settings: Settings
    forces: ForceTable | None
    checker: Checker = field(default_factory=Checker)

    def check(self, norm: str | None, watch: Watch) -> Result:
        return finish(self.checker.run(self.model, with_norm(norm, self.settings), forces=self.forces), watch)


def with_norm(norm: str | None, settings: Settings) -> Settings:
    return settings.model_copy(update={"norm": norm}) if norm else settings


def read_inputs(
    model: Path, config: Path | None, forces: Sequence[Path], links: Sequence[Path]
) -> tuple[Settings, ForceTable | None]:
    """The settings and the tables of forces. Read before the model, they report a slip at once."""
    settings = load_settings(settings_path(model, config))
    settings = settings.model_copy(update={"links": (*settings.links, *links)})
    return settings, read_forces(forces, settings) if forces else None


def open_with_settings(
    model: Path, config: Path | None, forces: Sequence[Path], links: Sequence[Path]
) -> OpenModel:
    settings, table = read_inputs(model, config, forces, links)
    return OpenModel(open_model(model), settings, table)
