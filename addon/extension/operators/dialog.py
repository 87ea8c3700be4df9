"""What the forms for properties and for settings share."""

from collections.abc import Iterable

import bpy

from ifc_masonry.reports import labels

from .. import forms
from ..language import heading, t
from ..widgets import button, paragraph
from .base import Command, Outcome
from .viewing import Explain

WIDTH = 420
_LABELS = 0.5


class Dialog(Command):
    def prepare(self) -> str:
        """Fill the fields, and give the title."""
        raise NotImplementedError

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> Outcome:
        manager = context.window_manager
        return self.attempt(
            lambda: manager.invoke_props_dialog(self, width=WIDTH, title=self.prepare(), translate=False)
        )


def labelled(layout: bpy.types.UILayout, label: str, tip: str = "") -> bpy.types.UILayout:
    """A row of a form; the caller adds the input."""
    split = layout.split(factor=_LABELS)
    left = split.row()
    left.alignment = "RIGHT"
    button(left, Explain, label, emboss=False).text = tip or label
    return split.row(align=True)


def draw_fields(layout: bpy.types.UILayout, fields: Iterable[forms.Field], focus: str) -> None:
    column = layout.column()
    for field in fields:
        spec, problem = forms.spec_of(field.name), forms.problem(field)
        label = heading(spec.label) + (f", {t(labels.unit(spec.unit))}" if spec.unit else "")
        row = labelled(column, label, t(spec.help) if spec.help.template else "")
        row.alert = bool(problem) or (field.name == focus and field.text == field.initial)
        if not spec.closed:
            row.prop(field, "text", text="", placeholder=field.inherited, translate=False)
        if spec.choices:
            row.prop(field, "choice", text="", icon_only=not spec.closed, translate=False)
        if problem:
            paragraph(column, t(problem), alert=True, width=WIDTH)
