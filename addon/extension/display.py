"""Colours and isolation. The user's own colours are kept on each object, where undo and saving find them."""

import json
from collections.abc import Iterable, Mapping

import bpy
from mathutils import Color

from ifc_masonry.model.status import Status
from ifc_masonry.result.palette import LEGEND, Swatch, swatch

from . import bridge, selection
from .state import ListEntry, current_run, state

_OWN_COLOUR = "masonry_own_colour"
_HIDDEN = "masonry_hidden"
_UNCHECKED = (0.8, 0.8, 0.8)  # white would show no edges, and a red slab would pass for a failure
# Unlit, so that a wall has exactly the colour of the legend; the cavities keep the shapes readable.
_SHADING = {
    "type": "SOLID",
    "color_type": "OBJECT",
    "light": "FLAT",
    "show_cavity": True,
    "cavity_type": "BOTH",
    "cavity_valley_factor": 2.0,
}


def _by_status() -> Mapping[Status, Swatch]:
    shades = {status: [one for one in LEGEND if one.status == status] for status in Status}
    return {status: found[len(found) // 2] for status, found in shades.items()}


BY_STATUS = _by_status()


def swatch_of(status: Status, utilisation: float | None) -> Swatch:
    return BY_STATUS[status] if state().colours == "status" else swatch(status, utilisation)


def refresh() -> None:
    """Bring every object in line with the current result and the chosen display."""
    run, scene = current_run(), state()
    for obj in bpy.context.view_layer.objects:
        if not obj.library:
            entry = run.owners.get(bridge.id_of(obj)) if run else None
            _paint(obj, _colour(entry) if scene.colours and obj.type == "MESH" else None)
            _hide(obj, scene.isolated and not (entry and entry.status is Status.FAIL))
    shade(anew=True)


def reset() -> None:
    state().colours, state().isolated = "", False
    refresh()


def shade(*, anew: bool = False) -> None:
    """Sets the one shading that shows object colours: once for each view, or `anew`; or restores it."""
    if state().colours:
        for shading in _shadings(selection.open_screens()):
            if anew and shading.masonry_own:
                _set(shading, _SHADING)
            elif not shading.masonry_own:
                shading.masonry_own = json.dumps({name: getattr(shading, name) for name in _SHADING})
                _set(shading, _SHADING)
    else:
        for shading in _shadings(bpy.data.screens):
            if shading.masonry_own:
                _set(shading, dict(reversed(json.loads(shading.masonry_own).items())))
                shading.masonry_own = ""


def _set(shading: bpy.types.View3DShading, values: Mapping[str, object]) -> None:
    for name, value in values.items():
        if getattr(shading, name) != value:  # Bonsai reacts to every assignment
            setattr(shading, name, value)


def _shadings(screens: Iterable[bpy.types.Screen]) -> list[bpy.types.View3DShading]:
    return [area.spaces.active.shading for area in selection.view_areas(screens)]


def _colour(entry: ListEntry | None) -> Color:
    rgb = swatch_of(entry.status, entry.utilisation).rgb if entry else _UNCHECKED
    return Color(rgb).from_srgb_to_scene_linear()


def _paint(obj: bpy.types.Object, colour: Color | None) -> None:
    if colour is not None:
        if _OWN_COLOUR not in obj:
            obj[_OWN_COLOUR] = obj.color[:]
        obj.color = (*colour, 1.0)
    elif _OWN_COLOUR in obj:
        obj.color = obj[_OWN_COLOUR]
        del obj[_OWN_COLOUR]


def _hide(obj: bpy.types.Object, hidden: bool) -> None:
    """Hides an object or shows it again, unless it was the user who hid it."""
    if hidden and not obj.hide_get():
        obj[_HIDDEN] = True
        obj.hide_set(True)
    elif not hidden and _HIDDEN in obj:
        del obj[_HIDDEN]
        obj.hide_set(False)


def register() -> None:
    bpy.types.View3DShading.masonry_own = bpy.props.StringProperty(options={"HIDDEN"})


def unregister() -> None:
    del bpy.types.View3DShading.masonry_own
