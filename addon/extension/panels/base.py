"""What the panels share."""

from collections.abc import Iterable
from typing import ClassVar

import bpy

from ifc_masonry.inputs import catalogue
from ifc_masonry.model.status import Reason
from ifc_masonry.reports import labels
from ifc_masonry.text.messages import Message

from .. import forms
from ..language import heading, t, word
from ..operators.assigning import Assign
from ..operators.base import lacking
from ..operators.settings import EditSettings, OpenSettings
from ..widgets import button, label, paragraph, status_dot


class Panel(bpy.types.Panel):
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Masonry"
    bl_label = ""  # fixed at registration, so the header is drawn instead
    header: ClassVar[Message]

    @classmethod
    def has_content(cls) -> bool:
        return True

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        return lacking() is None and cls.has_content()

    def draw_header(self, context: bpy.types.Context) -> None:
        label(self.layout, t(self.header))


def draw_utilisation(row: bpy.types.UILayout, utilisation: float | None) -> None:
    cell = row.row()
    cell.alignment, cell.ui_units_x = "RIGHT", 2.0
    label(cell, t(labels.utilisation(utilisation)))


def draw_reason(layout: bpy.types.UILayout, reason: Reason, step_ids: Iterable[int]) -> None:
    """Draws a reason, with a button that leads to the form where the cure goes."""
    column = layout.column()
    paragraph(column, t(reason.message), icon_value=status_dot(reason.status))
    draw_cure(column, reason, step_ids)


def draw_cure(column: bpy.types.UILayout, reason: Reason, step_ids: Iterable[int]) -> None:
    if not reason.supply:
        return
    form, _, name = reason.supply.partition(".")
    combination = ""
    if form.startswith(f"{catalogue.LOADS_SET}_"):
        form, combination = catalogue.LOADS_SET, form.removeprefix(f"{catalogue.LOADS_SET}_")
    spec = forms.specs().get(form, {}).get(f"{form}.{name}")
    text = f"{heading(spec.label) if spec else reason.supply}…"
    if form in catalogue.sets():
        assign = button(column, Assign, text, icon="GREASEPENCIL")
        assign.pset, assign.focus, assign.combination = form, f"{form}.{name}", combination
        assign.elements = " ".join(map(str, step_ids))
    elif form in forms.settings_specs():
        edit = button(
            column, EditSettings, f"{heading(word(form))}: {text}" if spec else text, icon="GREASEPENCIL"
        )
        edit.table, edit.focus = form, reason.supply
    else:
        button(column, OpenSettings, icon="TEXT")
