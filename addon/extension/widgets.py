"""What Blender's layouts lack: wrapped text, coloured dots, and buttons in our own language."""

from collections.abc import Iterable
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import blf
import bpy
import bpy.utils.previews
import numpy as np

from ifc_masonry.model.status import Status
from ifc_masonry.result.palette import LEGEND, Swatch

from . import display
from .language import t
from .operators.base import Command

if TYPE_CHECKING:
    from ifc_masonry.reports.explanation import TextLine

_MARGINS = 62  # px of a sidebar that its tabs and paddings take
_DIALOG_MARGINS = 16
_ICON = 22
_GAP = 30
_DOT = 32

_dots: Any = None


def button(layout: bpy.types.UILayout, action: type[Command], text: str | None = None, **look: Any) -> Any:
    text = t(action.title) if text is None else text
    return layout.operator(action.bl_idname, text=text, translate=False, **look)


def label(layout: bpy.types.UILayout, text: str, **look: Any) -> None:
    """Draws text that Blender must not translate again: a wall called Cube keeps its name."""
    layout.label(text=text, translate=False, **look)


def sidebar_width() -> float:
    return float(bpy.context.region.width / (bpy.context.preferences.system.ui_scale or 1.0))


def paragraph(
    layout: bpy.types.UILayout,
    text: str,
    *,
    alert: bool = False,
    dim: bool = False,
    width: float | None = None,
    inset: float = 0,
    **icon: Any,
) -> None:
    """Draws wrapped text. `width` is a dialog's; `inset` is what the caller takes from a sidebar's."""
    room = width - _DIALOG_MARGINS if width else sidebar_width() - _MARGINS
    column = layout.column(align=True)
    column.scale_y, column.alert, column.active = 0.8, alert, not dim
    for line in _wrapped(text, room - inset - (_ICON if icon else 0)):
        label(column, line, **icon)
        icon = {"icon": "BLANK1"} if icon else {}


def lines(layout: bpy.types.UILayout, found: Iterable["TextLine"]) -> None:
    """Draws a calculation, with each step's source beside it where there is room, and else below it."""
    column = layout.column()
    for line in found:
        fits = len(_wrapped(f"{line.text} {line.aside}", sidebar_width() - _MARGINS - _GAP)) == 1
        cell = column.row() if fits else column.column(align=True)
        icon: dict[str, Any] = {"icon_value": status_dot(line.status)} if line.status else {}
        paragraph(cell, line.text, **icon)
        if line.aside:
            aside = cell.row()
            aside.alignment = "RIGHT"
            paragraph(aside, line.aside, dim=True)


def _wrapped(text: str, room: float) -> tuple[str, ...]:
    preferences = bpy.context.preferences
    scale = preferences.system.ui_scale or 1.0
    return _wrap(text, room * scale, preferences.ui_styles[0].widget.points * scale)


@lru_cache(maxsize=2048)
def _wrap(text: str, room: float, points: float) -> tuple[str, ...]:
    """The text in lines of `room` pixels. A long word is broken too, as Blender would cut out its middle."""
    blf.size(0, points)
    found = []
    for rest in text.splitlines():
        while blf.dimensions(0, rest)[0] > room and len(rest) > 1:
            fits = next(n for n in range(2, len(rest) + 1) if blf.dimensions(0, rest[:n])[0] > room) - 1
            end = space if (space := rest.rfind(" ", 0, fits + 1)) > 0 else fits
            found.append(rest[:end])
            rest = rest[end:].lstrip()
        found.append(rest)
    return tuple(found)


def dot(swatch: Swatch) -> int:
    return int(_dots[swatch.key].icon_id)


def status_dot(status: Status) -> int:
    return dot(display.BY_STATUS[status])


def register() -> None:
    global _dots
    _dots = bpy.utils.previews.new()
    radius = np.hypot(*(np.indices((_DOT, _DOT)) - (_DOT - 1) / 2))[..., None] / _DOT
    for swatch in LEGEND:
        # A pale rim, as the darkest colour is that of the panel itself.
        colour = np.where(radius < 0.33, swatch.rgb, 0.75)
        alpha = np.clip((0.39 - radius) * _DOT, 0, 1)
        icon = _dots.new(swatch.key)
        icon.icon_size = _DOT, _DOT
        icon.icon_pixels_float = np.dstack([colour * alpha, alpha]).ravel().tolist()


def unregister() -> None:
    bpy.utils.previews.remove(_dots)
