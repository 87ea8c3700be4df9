"""Finding the elements of a question, and answering it."""

from contextlib import suppress
from typing import TYPE_CHECKING, Annotated

import bpy
from bpy.props import BoolProperty, IntProperty

from ifc_masonry.errors import InputError
from ifc_masonry.result.questions import OpenQuestion
from ifc_masonry.text.messages import msg

from .. import bridge, selection
from ..registry import registered
from ..state import current_run
from .base import OnResults

if TYPE_CHECKING:
    from ifc_masonry.ifc.entities import Entity


def can_assign(one: OpenQuestion) -> bool:
    """Whether a property in this model answers it. A linked file is never written to."""
    return bool(one.conditions) and not any(element.link for element in one.elements)


def _question(number: int) -> OpenQuestion:
    from ifc_masonry.reports.questions.wording import pressing

    run = current_run()
    asked = pressing(run.result) if run and run.result else {}
    if number not in asked:
        raise InputError(msg("Check the model first."))
    return asked[number]


def _products(one: OpenQuestion) -> list["Entity"]:
    found = []
    for element in (element for element in one.elements if not element.link):
        with suppress(RuntimeError):  # deleted since the check
            found.append(bridge.file().by_id(element.id))
    return found


@registered
class SelectAsked(OnResults):
    bl_idname = "masonry.select_asked"
    bl_options = {"UNDO", "INTERNAL"}
    title = msg("Select")

    number: Annotated[int, IntProperty(min=1, default=1)]
    waiting: Annotated[bool, BoolProperty(options={"SKIP_SAVE"})]
    """The elements that wait for the answer, in place of those that it is about."""

    def run(self) -> None:
        from ifc_masonry.ifc.products import Products

        one, run = _question(self.number), current_run()
        assert run
        if self.waiting:
            entries = filter(None, (run.entries.get(member.element.id) for member in one.undecided))
            ids = [piece for entry in entries for piece in entry.pieces]
        else:
            products = Products(bridge.file())
            ids = [piece.id() for whole in _products(one) for piece in (whole, *products.pieces(whole))]
        selection.frame(selection.select(dict.fromkeys(ids)))


@registered
class Answer(OnResults):
    bl_idname = "masonry.answer"
    bl_options = {"UNDO", "INTERNAL"}
    title = msg("Answer")
    about = msg("Give this answer to all the elements that the question is about. Then check again.")

    number: Annotated[int, IntProperty(min=1, default=1)]
    reading: Annotated[int, IntProperty(min=0, max=1)]

    def run(self) -> None:
        from ifc_masonry.ifc import assign_properties

        one = _question(self.number)
        setting, answer = one.question.setting, one.question.readings[self.reading].answer
        if not setting or answer is None or not can_assign(one):
            raise InputError(msg("This answer cannot be given by changing properties."))
        owners = _products(one)
        bridge.edit(self, lambda file: assign_properties(file, owners, {setting: answer}))


@registered
class CopyEntry(OnResults):
    bl_idname = "masonry.copy_entry"
    bl_options = {"INTERNAL"}
    title = msg("Copy the entry")

    number: Annotated[int, IntProperty(min=1, default=1)]

    def run(self) -> None:
        from ifc_masonry.reports.questions.answers import entry

        bpy.context.window_manager.clipboard = "\n".join(entry(_question(self.number)))
