"""What our operators share: translated texts, reasons for being disabled, and errors as messages."""

from collections.abc import Callable
from typing import Any, ClassVar, Literal

import bpy

from ifc_masonry.errors import InputError
from ifc_masonry.result.elements import Result
from ifc_masonry.text.messages import Message, msg

from .. import bridge, selection
from ..language import t
from ..state import current_run, is_stale, session

Outcome = set[Literal["RUNNING_MODAL", "CANCELLED", "FINISHED", "PASS_THROUGH", "INTERFACE"]]

STALE = msg("The results are out of date. Check again.")
STORED = msg("These results were saved in the model. Check again to be sure.")
_NO_RESULT = msg("Check the model first.")


def lacking() -> Message | None:
    """What has to be done before anything can be checked."""
    if not bridge.is_enabled():
        return msg("Install and enable Bonsai, from Edit > Preferences > Get Extensions.")
    if bridge.file() is None:
        return msg("Open an IFC project, with File > Open IFC Project.")
    return None


def without_fresh_result() -> Message | None:
    run = current_run()
    if run is None or run.result is None:
        return _NO_RESULT
    return STALE if is_stale(run) else None


def fresh_result() -> Result:
    """The current result, or an InputError if any object, seen moving or not, has changed since."""
    session().touched.update(bpy.data.objects.keys())
    if why := without_fresh_result():
        raise InputError(why)
    run = current_run()
    assert run and run.result
    return run.result


class Command(bpy.types.Operator):
    """An operator that does its work in `run`, and reports an InputError as a message."""

    title: ClassVar[Message]
    about: ClassVar[Message | None] = None

    @classmethod
    def obstacle(cls) -> Message | None:
        """Why the button is disabled, given that a project is open."""
        return None

    def run(self) -> None:
        raise NotImplementedError

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        why = lacking() or (msg("A check is running.") if session().progress else cls.obstacle())
        if why:
            cls.poll_message_set(t(why))
        return why is None

    @classmethod
    def description(cls, context: bpy.types.Context, properties: Any) -> str:
        # Blender ends a tooltip with its own full stop.
        return t(cls.about or cls.title).removesuffix(".")

    def execute(self, context: bpy.types.Context) -> Outcome:
        return self.attempt(self.run)

    def attempt(self, step: Callable[[], Outcome | None]) -> Outcome:
        try:
            return step() or {"FINISHED"}
        except InputError as error:
            self.refuse(error.message)
            return {"CANCELLED"}
        finally:
            selection.redraw(sidebars_only=session().progress is not None)  # a large model is slow to draw

    def refuse(self, message: Message) -> None:
        self.report({"ERROR"}, t(message))


class OnResults(Command):
    @classmethod
    def obstacle(cls) -> Message | None:
        return None if current_run() else _NO_RESULT
