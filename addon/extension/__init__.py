"""IFC Masonry: Bonsai's live model comes in; results go out to the sidebar, the viewport and the model.

Read `operators/checking.py` first. The add-on must load without Bonsai, to say that Bonsai is needed. So the
parts of the engine that rest on Bonsai's packages (ifcopenshell, shapely, lark, and pydantic through
typing_extensions) are imported where used.
"""

from . import display, overlay, panels, registry, state, watch, widgets

__all__ = ["panels", "register", "unregister"]

_PARTS = (registry, state, display, widgets, overlay, watch)


def register() -> None:
    for part in _PARTS:
        part.register()


def unregister() -> None:
    for part in reversed(_PARTS):
        part.unregister()
