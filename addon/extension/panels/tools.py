"""Display, properties, settings and export."""

import bpy

from ifc_masonry.inputs import catalogue
from ifc_masonry.reports import labels
from ifc_masonry.result.palette import LEGEND
from ifc_masonry.text.messages import msg

from .. import display, forms, project
from ..language import heading, preferences, t, word
from ..operators.assigning import Assign
from ..operators.checking import Clean, SaveColours
from ..operators.exporting import FORMATS, Export
from ..operators.settings import ChooseForces, EditSettings, OpenSettings
from ..operators.viewing import COLOURINGS, Colour, Isolate, Reset
from ..registry import registered
from ..state import current_run, state
from ..widgets import button, dot, label, paragraph
from .base import Panel


@registered
class MASONRY_PT_notes(Panel):
    bl_options = {"DEFAULT_CLOSED"}
    header = msg("Notes")

    @classmethod
    def has_content(cls) -> bool:
        return bool((run := current_run()) and run.result and run.result.notes)

    def draw(self, context: bpy.types.Context) -> None:
        run = current_run()
        assert run and run.result
        for note in run.result.notes:
            paragraph(self.layout, t(note), icon="INFO")


@registered
class MASONRY_PT_left_out(Panel):
    bl_options = {"DEFAULT_CLOSED"}
    header = labels.LEFT_OUT

    @classmethod
    def has_content(cls) -> bool:
        return bool((run := current_run()) and run.result and run.result.left_out)

    def draw(self, context: bpy.types.Context) -> None:
        from ifc_masonry.reports.summary import left_out_text  # it needs Bonsai's libraries

        run = current_run()
        assert run and run.result
        for group in run.result.left_out:
            paragraph(self.layout, t(left_out_text(group, 5)), icon="INFO")


@registered
class MASONRY_PT_display(Panel):
    header = msg("Colours")

    @classmethod
    def has_content(cls) -> bool:
        return current_run() is not None or bool(state().colours)

    def draw(self, context: bpy.types.Context) -> None:
        layout, scene = self.layout, state()
        row = layout.row(align=True)
        for key, name in COLOURINGS.items():
            button(row, Colour, t(name), depress=scene.colours == key).by = key
        legend = layout.column(align=True)
        if scene.colours == "status":
            for status, swatch in display.BY_STATUS.items():
                label(legend, heading(labels.status(status)), icon_value=dot(swatch))
        elif scene.colours:
            for swatch in LEGEND:
                paragraph(legend, t(swatch.label), icon_value=dot(swatch))
        layout.prop(scene, "marks", text=t(msg("Mark failing members")), translate=False)
        row = layout.row(align=True)
        button(row, Isolate, depress=scene.isolated)
        button(row, Reset, icon="LOOP_BACK")


@registered
class MASONRY_PT_properties(Panel):
    bl_options = {"DEFAULT_CLOSED"}
    header = msg("Assign properties")

    def draw(self, context: bpy.types.Context) -> None:
        column = self.layout.column(align=True)
        for name in sorted(catalogue.sets(), key=lambda name: not name.startswith("Masonry_M")):
            button(column, Assign, name).pset = name


@registered
class MASONRY_PT_settings(Panel):
    bl_options = {"DEFAULT_CLOSED"}
    header = msg("Settings")

    def draw(self, context: bpy.types.Context) -> None:
        layout = self.layout
        grid = layout.grid_flow(row_major=True, columns=2, even_columns=True, align=True)
        for table in forms.settings_specs():
            button(grid, EditSettings, heading(word(table))).table = table
        button(layout, OpenSettings, icon="TEXT")
        row, tables = layout.row(align=True), project.forces_paths()
        button(row, ChooseForces, ", ".join(table.name for table in tables) or None, icon="SPREADSHEET")
        if tables:
            row.operator_context = "EXEC_DEFAULT"
            button(row, ChooseForces, "", icon="X")
        layout.prop(preferences(), "language", text=t(msg("Language")), translate=False)


@registered
class MASONRY_PT_export(Panel):
    bl_options = {"DEFAULT_CLOSED"}
    header = msg("Export")

    def draw(self, context: bpy.types.Context) -> None:
        row = self.layout.row(align=True)
        for name in FORMATS:
            button(row, Export, name.upper()).format = name
        column = self.layout.column(align=True)
        button(column, SaveColours, icon="COLOR")
        button(column, Clean, icon="TRASH")
