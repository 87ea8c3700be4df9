"""Editing `masonry.toml`, the same file that the command line reads."""

from pathlib import Path
from typing import Annotated, Any

import bpy
from bpy.props import CollectionProperty, StringProperty

from ifc_masonry.errors import InputError
from ifc_masonry.inputs.values import unknown_name
from ifc_masonry.progress import finish
from ifc_masonry.storage.files import read_bytes, read_toml, write_atomically
from ifc_masonry.text.messages import Message, msg

from .. import bridge, forms, language, project
from ..registry import registered
from .base import Command, Outcome
from .dialog import Dialog, draw_fields


class _OnSettings(Command):
    @classmethod
    def obstacle(cls) -> Message | None:
        return None if bridge.path() else project.UNSAVED


@registered
class SetEdition(_OnSettings):
    bl_idname = "masonry.set_edition"
    bl_options = {"INTERNAL"}
    title = msg("Edition")

    norm: Annotated[str, StringProperty()]

    def run(self) -> None:
        from ifc_masonry.inputs.settings.editing import edit_settings

        if self.norm not in project.editions():
            raise InputError(unknown_name(self.norm, project.editions()))
        edit_settings(project.writable_settings(), {("norm",): self.norm})


@registered
class EditSettings(_OnSettings, Dialog):
    bl_idname = "masonry.edit_settings"
    bl_options = {"INTERNAL"}
    title = msg("Edit the settings")

    table: Annotated[str, StringProperty()]
    focus: Annotated[str, StringProperty(options={"SKIP_SAVE"})]
    fields: Annotated[Any, CollectionProperty(type=forms.Field, options={"SKIP_SAVE"})]

    def prepare(self) -> str:
        written = self._written()
        texts = {f"{self.table}.{key}": forms.as_text(value) for key, value in written.items()}
        forms.fill(self.fields, {path: texts.get(path, "") for path in forms.settings_specs()[self.table]})
        return language.heading(language.word(self.table))

    def draw(self, context: bpy.types.Context) -> None:
        draw_fields(self.layout, self.fields, self.focus)

    def run(self) -> None:
        from ifc_masonry.inputs.settings.editing import edit_settings

        typed = {path.partition(".")[2]: text for path, text in forms.changes(self.fields).items()}
        changes: dict[tuple[str, ...], object] = {
            (self.table, key): forms.spec_of(f"{self.table}.{key}").setting(text)
            for key, text in typed.items()
        }
        if all(value is None for value in (self._written() | typed).values()):
            changes = {(self.table,): None}  # an empty [wind] would be a wind without a pressure
        if typed:
            edit_settings(project.writable_settings(), changes)

    def _written(self) -> dict[str, Any]:
        if self.table not in forms.settings_specs():
            raise InputError(unknown_name(self.table, forms.settings_specs()))
        project.settings()  # a faulty file is reported with its line
        path = project.writable_settings()
        return dict(read_toml(path).get(self.table, {})) if path.exists() else {}


@registered
class ChooseForces(_OnSettings):
    bl_idname = "masonry.choose_forces"
    bl_options = {"INTERNAL"}
    title = msg("Table of forces (CSV or XLSX)")

    filepath: Annotated[str, StringProperty(subtype="FILE_PATH", options={"SKIP_SAVE"})]
    """The table to use; with none, the table is no longer used."""
    files: Annotated[
        Any, CollectionProperty(type=bpy.types.OperatorFileListElement, options={"HIDDEN", "SKIP_SAVE"})
    ]
    """The names of all that are selected, in the folder of `filepath`."""
    filter_glob: Annotated[str, StringProperty(default="*.csv;*.tsv;*.txt;*.xlsx", options={"HIDDEN"})]

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> Outcome:
        tables = project.forces_paths()
        self.filepath = str(tables[0] if tables else project.writable_settings().with_name("forces.csv"))
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def run(self) -> None:
        from ifc_masonry.inputs.settings.editing import edit_settings

        settings, names = project.writable_settings(), []
        if self.filepath:
            active = Path(bpy.path.abspath(self.filepath))
            for table in [active.with_name(one.name) for one in self.files if one.name] or [active]:
                read_bytes(table)
                # Relative where it can be, so that the project's folder can be moved.
                inside = settings.parent in table.parents
                names.append((table.relative_to(settings.parent) if inside else table).as_posix())
        edit_settings(settings, {("forces", "file"): names[0] if len(names) == 1 else names or None})


@registered
class OpenSettings(_OnSettings):
    bl_idname = "masonry.open_settings"
    title = msg("Open masonry.toml")
    about = msg("Open the settings in a text editor. A new file starts from the model's materials.")

    def run(self) -> None:
        from ifc_masonry.ifc import read_building
        from ifc_masonry.inputs.settings.template import settings_template

        path = project.writable_settings()
        if not path.exists():
            building = finish(read_building(project.model()))
            write_atomically(path, settings_template(building, language.current()).encode())
        if not bpy.app.background:
            bpy.ops.wm.path_open(filepath=str(path))
