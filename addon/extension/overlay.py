"""Marks over the model: the failing piers within their walls, and a warning when results are stale."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import blf
import bpy
import gpu
import numpy as np
from bpy_extras.view3d_utils import location_3d_to_region_2d
from gpu_extras.batch import batch_for_shader
from mathutils import Vector

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.model.status import Status
from ifc_masonry.reports import labels
from ifc_masonry.result.elements import MemberResult

from . import bridge
from .language import t
from .operators.base import STALE, STORED
from .operators.viewing import chosen
from .state import CheckRun, active_entry, current_run, is_stale, state

_Colour = tuple[float, float, float, float]

_PROUD = 0.015  # m outside the wall's faces, which would otherwise hide the mark
_FAILING = (0.3, 0.0, 0.05, 0.9)
_WHITE = (1.0, 1.0, 1.0, 1.0)
_BLACK = (0.0, 0.0, 0.0, 0.85)
_WARNING = (1.0, 0.75, 0.2, 1.0)
_FONT = 0

_handles: list[object] = []


@dataclass(frozen=True, eq=False)
class Mark:
    """A member's prism in the scene, by the corners of its foot and top, as (corner, 3)."""

    member: MemberResult
    foot: Floats
    top: Floats

    @cached_property
    def edges(self) -> Floats:
        rings = [(ring, np.roll(ring, -1, axis=0)) for ring in (self.foot, self.top)]
        return np.concatenate([np.stack(ends, axis=1) for ends in (*rings, (self.foot, self.top))])

    @cached_property
    def sides(self) -> Floats:
        foot, top = (np.roll(ring, -1, axis=0) for ring in (self.foot, self.top))
        return np.stack([self.foot, foot, top, self.foot, top, self.top], axis=1)


@lru_cache(maxsize=1)
def _known(run: CheckRun) -> dict[int, list[Mark]]:
    return {}


def _marks(run: CheckRun, step_id: int) -> list[Mark]:
    """Each member's prism in the scene's coordinates, made when first drawn."""
    from ifc_masonry.ifc.reading.project_units import Units

    known = _known(run)
    if step_id not in known and step_id in run.elements:
        metres = Units(bridge.file()).factor("LENGTHUNIT") or 1.0
        known[step_id] = [_mark(one, metres) for one in run.elements[step_id].members if len(one.plan) > 2]
    return known.get(step_id, [])


def _mark(member: MemberResult, metres: float) -> Mark:
    from shapely import Polygon

    plan = np.array(Polygon(member.plan).buffer(_PROUD, join_style="mitre").exterior.coords)[:-1]
    foot, top = (np.column_stack([plan, np.full(len(plan), level)]) for level in member.levels)
    return Mark(member, bridge.to_blender(foot, metres), bridge.to_blender(top, metres))


def _marked_run() -> CheckRun | None:
    run = current_run()
    return run if run and state().colours and state().marks and not is_stale(run) else None


def failing_marks() -> list[Mark]:
    if (run := _marked_run()) is None:
        return []
    return [
        mark
        for step_id, entry in run.entries.items()
        if entry.status is Status.FAIL and _is_shown(entry.pieces)
        for mark in _marks(run, step_id)
        if mark.member.status is Status.FAIL
    ]


def chosen_marks() -> list[Mark]:
    """The marks of the member whose checks the sidebar shows."""
    run, entry, choice = _marked_run(), active_entry(), chosen()
    if not (run and entry and choice and _is_shown(entry.pieces)):
        return []
    return [mark for mark in _marks(run, entry.id) if mark.member is choice.member]


def _is_shown(pieces: Sequence[int]) -> bool:
    return any(obj and obj.visible_get() for obj in map(bridge.object_of, pieces))


def _draw_marks() -> None:
    failing, picked = failing_marks(), chosen_marks()
    gpu.state.depth_test_set("LESS_EQUAL")
    _draw([mark.sides for mark in failing], _FAILING)
    _draw([mark.edges for mark in failing], _WHITE, width=1)
    gpu.state.depth_test_set("NONE")
    # White on black shows against every colour of the legend.
    _draw([mark.edges for mark in picked], _BLACK, width=4)
    _draw([mark.edges for mark in picked], _WHITE, width=1.5)


def _draw(parts: list[Floats], colour: _Colour, width: float = 0) -> None:
    """Draws the points as lines of the given width, or else as triangles."""
    if not parts:
        return
    shader = gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR" if width else "UNIFORM_COLOR")
    shader.bind()
    shader.uniform_float("color", colour)
    if width:
        shader.uniform_float("viewportSize", gpu.state.viewport_get()[2:])
        shader.uniform_float("lineWidth", width * bpy.context.preferences.system.ui_scale)
    points = np.concatenate([part.reshape(-1, 3) for part in parts]).astype(np.float32)
    gpu.state.blend_set("ALPHA")
    batch_for_shader(shader, "LINES" if width else "TRIS", {"pos": points}).draw(shader)
    gpu.state.blend_set("NONE")


def _draw_text() -> None:
    run, context = current_run(), bpy.context
    if run is None or not state().colours:
        return
    if warning := STALE if is_stale(run) else STORED if run.result is None else None:
        _text(t(warning), context.region.width * 0.4, 24 * context.preferences.system.ui_scale, _WARNING)
    for mark in chosen_marks():
        centre = Vector(mark.top.mean(axis=0))
        if place := location_3d_to_region_2d(context.region, context.region_data, centre):
            text = f"{mark.member.mark}: {t(labels.utilisation(mark.member.utilisation))}"
            _text(text, place.x, place.y + 22 * context.preferences.system.ui_scale, _WHITE)


def _text(text: str, centre: float, y: float, colour: _Colour) -> None:
    size = 14 * bpy.context.preferences.system.ui_scale
    blf.size(_FONT, size)
    half = blf.dimensions(_FONT, text)[0] / 2
    corners = [(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, -1, 0), (1, 1, 0), (-1, 1, 0)]
    _draw([np.array(corners) * (half + size / 2, size * 0.8, 0) + (centre, y, 0)], _BLACK)
    blf.color(_FONT, *colour)
    blf.position(_FONT, centre - half, y - size * 0.35, 0)
    blf.draw(_FONT, text)


def register() -> None:
    _handles.append(bpy.types.SpaceView3D.draw_handler_add(_draw_marks, (), "WINDOW", "POST_VIEW"))
    _handles.append(bpy.types.SpaceView3D.draw_handler_add(_draw_text, (), "WINDOW", "POST_PIXEL"))


def unregister() -> None:
    while _handles:
        bpy.types.SpaceView3D.draw_handler_remove(_handles.pop(), "WINDOW")
