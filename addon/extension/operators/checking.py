"""Checking the live model, and writing the results into it."""

from collections.abc import Callable
from dataclasses import replace
from time import monotonic
from typing import Annotated

import bpy
from bpy.props import BoolProperty

from ifc_masonry.errors import InputError
from ifc_masonry.progress import Job, Progress, collector_paused, finish
from ifc_masonry.result.elements import Result
from ifc_masonry.text.messages import Message, msg

from .. import bridge, language, project, runs, selection
from ..registry import registered
from ..state import current_run, session
from .base import Command, OnResults, Outcome, fresh_result, without_fresh_result

_SLICE = 0.15  # s of work between two looks at the keyboard
# Anything else could edit the model while it is being read.
_NAVIGATION = ("MIDDLEMOUSE", "WHEEL", "TRACKPAD", "NDOF_MOTION")


def _rewrite(operator: Command, change: Callable[[bridge.File], object]) -> None:
    """Changes the stored results, and shows Bonsai the colours that this adds or removes."""
    from ifc_masonry.ifc.products import Products
    from ifc_masonry.model.building import CHECKED_KINDS

    def styles(file: bridge.File) -> dict[int, bridge.Entity]:
        return {style.id(): style for style in file.by_type("IfcSurfaceStyle")}

    def edit(file: bridge.File) -> None:
        before = styles(file).keys()
        change(file)
        if (after := styles(file)).keys() != before:
            products = Products(file)
            checked = [product for product, kind in products.elements() if kind in CHECKED_KINDS]
            checked += project.products(run.entries, CHECKED_KINDS) if (run := current_run()) else ()
            checked = list({one.id(): one for one in checked}.values())
            shapes = [(piece, products.body(piece)) for one in checked for piece in products.pieces(one)]
            bridge.restyle(before - after.keys(), [after[key] for key in after if key not in before], shapes)

    bridge.edit(operator, edit)


def _write(operator: Command, result: Result, *, colours: bool) -> None:
    from ifc_masonry.ifc import write_back

    lang = language.current().lang
    _rewrite(operator, lambda file: write_back(file, result, colours=colours, lang=lang))
    runs.show(result)


def _selected_elements() -> set[int]:
    from ifc_masonry.model.building import CHECKED_KINDS

    found = {product.id() for product in project.products(selection.selected_ids(), CHECKED_KINDS)}
    if not found:
        raise InputError(msg("Select walls or columns first."))
    return found


def _only(result: Result, step_ids: set[int]) -> Result:
    from ifc_masonry.reports.questions.wording import only_for

    elements = tuple(element for element in result.elements if element.id in step_ids)
    if len(elements) == len(result.elements):
        return result
    limit = msg(
        "Only the selected elements were checked: {count} of {total}.",
        count=len(elements),
        total=len(result.elements),
    )
    narrowed = ((one, only_for(one, step_ids)) for one in result.questions)
    questions = tuple(own for one, own in narrowed if own.undecided or not one.undecided)
    return replace(result, elements=elements, limits=(limit, *result.limits), questions=questions)


@registered
class CheckModel(Command):
    bl_idname = "masonry.check"
    bl_options = {"UNDO"}
    title = msg("Check all")
    about = msg("Check the model as it is now, with loads from the whole building. Esc cancels.")

    selected: Annotated[bool, BoolProperty(options={"SKIP_SAVE"})]

    @classmethod
    def obstacle(cls) -> Message | None:
        return msg("Finish editing the shape first.") if bridge.is_editing() else None

    def run(self) -> None:
        finish(self._check())

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> Outcome:
        self._job = self._check()
        self._timer = context.window_manager.event_timer_add(0.02, window=context.window)
        session().progress = Progress(msg("Reading the model"), 0, 1)
        context.window_manager.modal_handler_add(self)
        selection.redraw()
        return {"RUNNING_MODAL"}

    def modal(self, context: bpy.types.Context, event: bpy.types.Event) -> Outcome:
        if event.type not in ("TIMER", "ESC"):
            return {"PASS_THROUGH"} if event.type.startswith(_NAVIGATION) else {"RUNNING_MODAL"}
        outcome: Outcome = {"CANCELLED"}
        try:
            if event.type == "TIMER":
                outcome = self.attempt(self._advance)
        finally:
            if "RUNNING_MODAL" not in outcome:
                self.cancel(context)
        return outcome

    def cancel(self, context: bpy.types.Context) -> None:
        self._job.close()
        context.window_manager.event_timer_remove(self._timer)
        session().progress = None
        selection.redraw()

    def refuse(self, message: Message) -> None:
        session().error = message
        super().refuse(message)

    def _advance(self) -> Outcome:
        deadline = monotonic() + _SLICE
        with collector_paused():
            for session().progress in self._job:
                if monotonic() > deadline:
                    return {"RUNNING_MODAL"}
        return {"FINISHED"}

    def _check(self) -> Job[None]:
        from ifc_masonry.pipeline import Checker

        now = session()
        now.error = None
        wanted = _selected_elements() if self.selected else None
        settings = project.settings()
        bpy.context.view_layer.update()
        if pending := [obj for obj in bpy.data.objects if bridge.is_pending(obj)]:
            bridge.transact(self, lambda: bridge.flush(pending))
            if stuck := next(filter(bridge.is_pending, pending), None):
                raise InputError(
                    msg("Bonsai cannot store the new shape of {name}. Undo it.", name=stuck.name)
                )
        now.checker = now.checker or Checker()
        result = yield from now.checker.run(project.model(), settings)
        result = replace(result, limits=(*result.limits, *project.unused_links()))
        _write(self, _only(result, wanted) if wanted else result, colours=False)


@registered
class SaveColours(Command):
    bl_idname = "masonry.save_colours"
    bl_options = {"UNDO"}
    title = msg("Save colours into the IFC")
    about = msg("Let other viewers show the colours. The next check takes them out again.")

    @classmethod
    def obstacle(cls) -> Message | None:
        return without_fresh_result()

    def run(self) -> None:
        _write(self, fresh_result(), colours=True)


@registered
class Clean(OnResults):
    bl_idname = "masonry.clean"
    bl_options = {"UNDO"}
    title = msg("Remove results from the IFC")

    def run(self) -> None:
        from ifc_masonry.ifc import clean

        _rewrite(self, clean)
        runs.show_stored()
