"""Selecting and framing elements."""

from collections.abc import Iterable

import bpy
import numpy as np
from mathutils import Vector

from . import bridge

_ROOM = 1.2
_SMALLEST = 6.0  # m
_SENSOR = 72.0  # mm: what a viewport's lens is measured against


def view_areas(screens: Iterable[bpy.types.Screen]) -> list[bpy.types.Area]:
    return [area for screen in screens for area in screen.areas if area.type == "VIEW_3D"]


def open_screens() -> list[bpy.types.Screen]:
    return [window.screen for window in bpy.context.window_manager.windows]


def redraw(*, sidebars_only: bool = False) -> None:
    for screen in open_screens():
        for region in (region for area in screen.areas for region in area.regions):
            if region.type == "UI" or not sidebars_only:
                region.tag_redraw()


def selected_ids() -> list[int]:
    return [found for obj in bpy.context.view_layer.objects.selected if (found := bridge.id_of(obj))]


def select(step_ids: Iterable[int]) -> list[bpy.types.Object]:
    selectable = set(bpy.context.view_layer.objects)
    objects = [obj for obj in map(bridge.object_of, step_ids) if obj and obj in selectable]
    for obj in list(bpy.context.view_layer.objects.selected):
        obj.select_set(False)
    for obj in objects:
        obj.hide_set(False)
        obj.select_set(True)
    bpy.context.view_layer.objects.active = objects[0] if objects else None
    return objects


def frame(objects: Iterable[bpy.types.Object]) -> None:
    """Zooms each view to the objects, clear of the sidebar, with room to see where they stand."""
    solids = [obj for obj in objects if obj.type == "MESH"]
    if not solids:
        return
    corners = np.array([obj.matrix_world @ Vector(corner) for obj in solids for corner in obj.bound_box])
    low, high = corners.min(axis=0), corners.max(axis=0)
    size = max(float(np.linalg.norm(high - low)), _SMALLEST) * _ROOM
    for area in view_areas(open_screens()):
        space, view = area.spaces.active, area.spaces.active.region_3d
        sidebar = sum(region.width for region in area.regions if region.type == "UI")
        free = max(area.width - sidebar, area.width / 3)
        per_pixel = size / min(free, area.height)
        if view.view_perspective == "CAMERA":
            view.view_perspective = "PERSP"
        view.view_distance = per_pixel * max(area.width, area.height) * space.lens / _SENSOR
        aside = view.view_rotation @ Vector((per_pixel * sidebar / 2, 0, 0))
        view.view_location = Vector((low + high) / 2) + aside
