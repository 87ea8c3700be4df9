"""Giving properties to elements, types, materials or the whole project."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any

import bpy
from bpy.props import BoolProperty, CollectionProperty, EnumProperty, IntProperty, StringProperty

from ifc_masonry.errors import InputError
from ifc_masonry.inputs import catalogue
from ifc_masonry.inputs.values import unknown_name
from ifc_masonry.model.description import Layer
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.translation import Translator

from .. import bridge, forms, language, project, selection
from ..language import t
from ..registry import registered
from ..state import current_run, is_stale
from ..widgets import paragraph
from .base import Command
from .dialog import WIDTH, Dialog, draw_fields, labelled
from .viewing import active_element, chosen

if TYPE_CHECKING:
    from ifc_masonry.ifc.entities import Entity

    from ..owners import Owners

_SHOWN_AT_FIRST = 10
_TARGETS = {
    "SELECTION": msg("Selected elements"),
    "TYPE": msg("Their types"),
    "MATERIAL": msg("Their material"),
    "PROJECT": msg("Whole project"),
}

_material_names: list[str] = []
"""The materials that the open form offers, kept here as a callback cannot reach its operator."""


def _assign(operator: Command, owners: Sequence["Entity"], values: Mapping[str, str | None]) -> None:
    from ifc_masonry.ifc import assign_properties

    bridge.edit(operator, lambda file: assign_properties(file, owners, values))


@cache  # Blender keeps no reference to the strings of a drop-down
def _targets(set_name: str, t: Translator) -> list[tuple[str, str, str]]:
    unsuited = {"MATERIAL": not set_name.endswith("_Material"), "PROJECT": set_name.endswith("_Loads")}
    return [(key, t(label), "") for key, label in _TARGETS.items() if not unsuited.get(key)]


@registered
class Assign(Dialog):
    bl_idname = "masonry.assign"
    bl_options = {"UNDO", "INTERNAL"}
    title = msg("Assign properties")

    pset: Annotated[str, StringProperty()]
    target: Annotated[
        str,
        EnumProperty(
            name="",
            items=lambda self, _context: _targets(self.pset, language.current()),
            options={"SKIP_SAVE"},
        ),
    ]
    material: Annotated[
        str,
        StringProperty(
            name="",
            search=lambda _self, _context, _text: _material_names,
            search_options=set(),
            options={"SKIP_SAVE"},
        ),
    ]
    combination: Annotated[str, StringProperty(name="", options={"SKIP_SAVE"})]
    elements: Annotated[str, StringProperty(options={"SKIP_SAVE"})]
    """STEP ids, in place of the selection."""
    focus: Annotated[str, StringProperty(options={"SKIP_SAVE"})]
    more: Annotated[bool, BoolProperty(name="", options={"SKIP_SAVE"})]
    fields: Annotated[Any, CollectionProperty(type=forms.Field, options={"SKIP_SAVE"})]

    def prepare(self) -> str:
        self._owners = self._find_owners()
        if self.elements:
            selection.select(element.id() for element in self._owners.elements)
        if not self._owners.elements and not self.pset.endswith("_Loads"):
            self.target = "PROJECT"
        _material_names[:] = self._owners.materials
        active = active_element()
        names = [active.material] if active and active.material in _material_names else _material_names
        self.material = self.material or next(iter(names), "")
        self._fill()
        return self.pset

    def check(self, context: bpy.types.Context) -> bool:
        self.attempt(self._fill)
        return True

    def draw(self, context: bpy.types.Context) -> None:
        layout = self.layout
        labelled(layout, t(msg("Assign to"))).prop(self, "target", text="", translate=False)
        if self.target == "MATERIAL":
            labelled(layout, t(msg("Material"))).prop(self, "material", text="")
        if self.pset.endswith("_Loads"):
            tip = msg("Leave it empty for the first combination; name each further one.")
            labelled(layout, t(msg("Name of the combination")), t(tip)).prop(self, "combination", text="")
        if self.target != "PROJECT":
            count = len(self._recipients(self._owners))
            paragraph(
                layout,
                t(msg("Entities that will change: {count}", count=count)),
                alert=not count,
                width=WIDTH,
            )
        layout.separator()
        usual = [
            field
            for index, field in enumerate(self.fields)
            if index < _SHOWN_AT_FIRST or field.text or field.initial or field.name == self.focus
        ]
        draw_fields(layout, self.fields if self.more else usual, self.focus)
        if len(usual) < len(self.fields):
            layout.prop(self, "more", text=t(msg("Show all properties")), translate=False)
        order = msg("An element's own value wins over its type's, its material's and then the settings.")
        paragraph(layout, t(order), width=WIDTH)

    def run(self) -> None:
        from ifc_masonry.inputs.settings.editing import edit_settings

        keys = {prop.path: prop for prop in self._properties()}
        changes = forms.changes(self.fields)
        if unknown := changes.keys() - keys.keys():
            raise InputError(unknown_name(min(unknown), keys))
        if self.target == "PROJECT":
            if changes:
                edit_settings(
                    project.writable_settings(), {("project", keys[p].key): v for p, v in changes.items()}
                )
            return
        recipients = self._recipients(self._find_owners())
        if not recipients:
            raise InputError(msg("Nothing in the selection can take {name}.", name=self.pset))
        _assign(self, recipients, {f"{self._set_name()}.{keys[p].name}": v for p, v in changes.items()})

    def _properties(self) -> tuple[catalogue.Property, ...]:
        if self.pset not in catalogue.sets():
            raise InputError(unknown_name(self.pset, catalogue.sets()))
        return catalogue.sets()[self.pset]

    def _set_name(self) -> str:
        name = self.combination.strip()
        return f"{self.pset}_{name}" if name else self.pset

    def _find_owners(self) -> "Owners":
        from ..owners import Owners

        step_ids = list(map(int, self.elements.split())) or selection.selected_ids()
        return Owners(
            project.products(step_ids, {kind for one in self._properties() for kind in one.applies_to})
        )

    def _recipients(self, owners: "Owners") -> list["Entity"]:
        if self.target == "MATERIAL":
            return owners.materials.get(self.material, [])
        return owners.types if self.target == "TYPE" else owners.elements

    def _fill(self) -> None:
        if self.target == "PROJECT":
            given = project.settings().project.values
            held = {
                prop.path: forms.as_text(prop.write(given[prop.key])) if prop.key in given else ""
                for prop in self._properties()
            }
        else:
            held = self._owners.held(self._recipients(self._owners), self._set_name(), self._properties())
        forms.fill(self.fields, held)
        layers = self._checked_layers()
        for field, prop in zip(self.fields, self._properties(), strict=True):
            found = {layer.values[prop.key].value if prop.key in layer.values else None for layer in layers}
            value = found.pop() if len(found) == 1 and not field.initial else None
            field.inherited = "" if value is None else forms.as_text(prop.write(value))

    def _checked_layers(self) -> list[Layer]:
        """The materials in question, as the last check saw them."""
        run = current_run()
        if not (run and run.result) or is_stale(run) or self.target == "PROJECT":
            return []
        elements = filter(None, (run.elements.get(element.id()) for element in self._owners.elements))
        names = {self.material} if self.target == "MATERIAL" else {element.material for element in elements}
        return [
            layer for layer in run.result.materials if layer.name in names and self.pset.endswith("_Material")
        ]


@registered
class ApplyFix(Command):
    bl_idname = "masonry.apply_fix"
    bl_options = {"UNDO", "INTERNAL"}
    title = msg("Apply")
    about = msg("Give these properties to the whole element. Then check again.")

    index: Annotated[int, IntProperty(min=0)]

    @classmethod
    def obstacle(cls) -> Message | None:
        return None if chosen() else msg("Select walls or columns first.")

    def run(self) -> None:
        from ifc_masonry.model.building import CHECKED_KINDS

        element, choice = active_element(), chosen()
        assert element and choice
        fix = next(iter(choice.member.fixes[self.index :]), None)
        if fix is None or not fix.properties:
            raise InputError(msg("This fix cannot be made by changing properties."))
        _assign(self, project.products([element.id], CHECKED_KINDS), fix.properties)
