"""Choosing what is shown. None of this changes the model."""

from typing import Annotated, Any, NamedTuple

import bpy
from bpy.props import EnumProperty, IntProperty, StringProperty

from ifc_masonry.model.status import Status
from ifc_masonry.result.checks import Check
from ifc_masonry.result.elements import ElementResult, MemberResult
from ifc_masonry.text.messages import Message, msg

from .. import display
from ..registry import registered
from ..state import active_entry, current_run, session, state
from .base import Command, OnResults

COLOURINGS = {"status": msg("Status"), "utilisation": msg("Utilisation")}


class Choice(NamedTuple):
    member: MemberResult
    position: int
    check: Check | None


def active_element() -> ElementResult | None:
    run, entry = current_run(), active_entry()
    return run.elements.get(entry.id) if run and entry else None


def chosen() -> Choice | None:
    """The member and check that were clicked; until then, the worst of the active element."""
    element = active_element()
    if element is None or not element.members:
        return None
    step_id, index, rank = session().member
    if step_id != element.id or index >= len(element.members):
        worst = element.governing[0] if element.governing else element.members[0]
        index, rank = next(n for n, member in enumerate(element.members) if member is worst), 0
    member = element.members[index]
    return Choice(member, index, next(iter(member.checks[rank:] or member.checks), None))


@registered
class Choose(OnResults):
    bl_idname = "masonry.choose"
    bl_options = {"INTERNAL"}
    title = msg("Show its calculation")

    member: Annotated[int, IntProperty(min=0)]
    rank: Annotated[int, IntProperty(min=0, options={"SKIP_SAVE"})]

    def run(self) -> None:
        if entry := active_entry():
            session().member = entry.id, self.member, self.rank


@registered
class Filter(OnResults):
    bl_idname = "masonry.filter"
    bl_options = {"INTERNAL"}
    title = msg("List only these")

    status: Annotated[str, EnumProperty(items=[(status.value, status.value, "") for status in Status])]

    def run(self) -> None:
        state().status = "" if state().status == self.status else self.status


@registered
class Colour(OnResults):
    bl_idname = "masonry.colour"
    bl_options = {"UNDO"}
    title = msg("Colour the walls and columns")

    by: Annotated[str, EnumProperty(items=[(key, key, "") for key in COLOURINGS])]

    def run(self) -> None:
        state().colours = self.by
        display.refresh()


@registered
class Isolate(Command):
    bl_idname = "masonry.isolate"
    bl_options = {"UNDO"}
    title = msg("Isolate failures")

    @classmethod
    def obstacle(cls) -> Message | None:
        run = current_run()
        return None if run and run.counts[Status.FAIL] else msg("No failure was found.")

    def run(self) -> None:
        state().isolated = not state().isolated
        display.refresh()


@registered
class Reset(Command):
    bl_idname = "masonry.reset"
    bl_options = {"UNDO"}
    title = msg("Reset")
    about = msg("Bring back your own colours, shading and visibility.")

    def run(self) -> None:
        display.reset()


@registered
class Explain(Command):
    """A label with a tooltip. Blender fixes a property's own tooltip before the language is known."""

    bl_idname = "masonry.explain"
    bl_options = {"INTERNAL"}
    title = msg("Help")

    text: Annotated[str, StringProperty()]

    @classmethod
    def description(cls, context: bpy.types.Context, properties: Any) -> str:
        return str(properties.text).removesuffix(".")

    def run(self) -> None:
        self.report({"INFO"}, self.text)
