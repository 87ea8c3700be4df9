"""Noticing a newly opened project, moved objects and undo."""

from typing import Any

import bpy
from bpy.app.handlers import persistent

from . import bridge, display, runs, selection
from .state import Session, current_run, is_stale, session

_INTERVAL = 0.5

_seen: Session | None = None
_was_stale = False


def look() -> float:
    """Looks for a new project or a changed file, as Bonsai announces neither. Returns the seconds to wait."""
    global _seen, _was_stale
    now = session()
    if now.file is None or now.progress:
        return _INTERVAL
    if now is not _seen:
        _seen = now
        if current_run() is None:
            runs.show_stored()
        selection.redraw()
    bridge.offer_templates()
    display.shade()  # Bonsai changes the workspace after it has opened a project
    run = current_run()
    if (stale := bool(run and is_stale(run))) != _was_stale:
        _was_stale = stale
        selection.redraw()
    return _INTERVAL


def _after_update(_scene: bpy.types.Scene, graph: bpy.types.Depsgraph) -> None:
    if current_run():
        changed = (one.id for one in graph.updates if one.is_updated_transform or one.is_updated_geometry)
        session().touched.update(one.name for one in changed if isinstance(one, bpy.types.Object))


def _after_undo(*_scene: object) -> None:
    global _seen
    if current_run():
        session().touched.update(bpy.data.objects.keys())
    elif session().runs:
        _seen = None  # Bonsai may not have undone its part yet, so the stored results are read later
    display.shade()  # which undo leaves alone


def _handlers() -> list[tuple[Any, object]]:
    handlers = bpy.app.handlers
    return [
        (handlers.depsgraph_update_post, _after_update),
        (handlers.undo_post, _after_undo),
        (handlers.redo_post, _after_undo),
    ]


def register() -> None:
    for handlers, handler in _handlers():
        handlers.append(persistent(handler))
    bpy.app.timers.register(look, first_interval=_INTERVAL, persistent=True)


def unregister() -> None:
    for handlers, handler in _handlers():
        handlers.remove(handler)
    if bpy.app.timers.is_registered(look):
        bpy.app.timers.unregister(look)
