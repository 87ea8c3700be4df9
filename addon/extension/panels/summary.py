"""The Check buttons and the result as a whole."""

from collections.abc import Callable
from functools import lru_cache
from itertools import groupby
from typing import TYPE_CHECKING, Any

import bpy

from ifc_masonry.errors import InputError
from ifc_masonry.model.status import Status
from ifc_masonry.progress import Progress
from ifc_masonry.reports import labels
from ifc_masonry.text.messages import msg
from ifc_masonry.text.spelling import fold

from .. import display, project
from ..language import heading, t
from ..operators.base import STALE, STORED, lacking
from ..operators.checking import CheckModel
from ..operators.settings import OpenSettings, SetEdition
from ..operators.viewing import Filter
from ..registry import registered
from ..state import CheckRun, ListEntry, current_run, is_stale, session, state
from ..widgets import button, dot, label, paragraph, sidebar_width, status_dot
from .base import Panel, draw_reason, draw_utilisation

if TYPE_CHECKING:
    from ifc_masonry.reports.summary import Cause

_CAUSES_SHOWN = 12
_WIDE = 330  # px of a sidebar that has room for the storey beside a name
_RANK = {status: rank for rank, status in enumerate(Status)}
_SORT_KEYS: dict[str, Callable[[ListEntry], Any]] = {
    "worst": lambda entry: (_RANK[entry.status], -(entry.utilisation or 0)),
    "name": lambda entry: entry.name.casefold(),
    "storey": lambda entry: (entry.level, _RANK[entry.status], -(entry.utilisation or 0)),
}


@registered
class MASONRY_MT_editions(bpy.types.Menu):
    bl_label = ""

    def draw(self, context: bpy.types.Context) -> None:
        for norm, title in project.editions().items():
            button(self.layout, SetEdition, t(title)).norm = norm


@registered
class MASONRY_PT_check(Panel):
    header = msg("Masonry check")

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        return True

    def draw(self, context: bpy.types.Context) -> None:
        layout = self.layout
        if why := lacking():
            paragraph(layout, t(why), icon="INFO")
            return
        error = session().error
        try:
            norm = project.settings().norm
            title = project.editions().get(norm, labels.verbatim(norm))
            layout.menu(MASONRY_MT_editions.__name__, text=t(title).rsplit(", ", 1)[0], translate=False)
        except InputError as problem:
            error = problem.message
            button(layout, OpenSettings, icon="TEXT")
        if progress := session().progress:
            _draw_progress(layout, progress)
        else:
            row = layout.row(align=True)
            row.scale_y = 1.4
            button(row, CheckModel, icon="PLAY")
            button(row, CheckModel, t(msg("Check selected"))).selected = True
        if error:
            paragraph(layout, t(error), alert=True, icon="ERROR")
        if run := current_run():
            _draw_verdict(layout, run)


def _draw_progress(layout: bpy.types.UILayout, progress: Progress) -> None:
    row = layout.row()
    row.scale_y = 1.4
    text = t(msg("{stage} (Esc cancels)", stage=progress.stage))
    row.progress(text=text, factor=progress.done / max(progress.total, 1), translate=False)


def _draw_verdict(layout: bpy.types.UILayout, run: CheckRun) -> None:
    from ifc_masonry.reports.summary import verdict_sentence

    stale = is_stale(run)
    if stale:
        paragraph(layout, t(STALE), alert=True, icon="ERROR")
    elif run.result is None:
        paragraph(layout, t(STORED), icon="INFO")
    else:
        paragraph(layout, t(verdict_sentence(run.result)))
    grid = layout.grid_flow(row_major=True, columns=2, even_columns=True, align=True)
    grid.active = not stale
    for status in Status:
        if count := run.counts[status]:
            text, pressed = f"{heading(labels.status(status))}: {count}", state().status == status
            button(grid, Filter, text, icon_value=status_dot(status), depress=pressed).status = status.value
    if run.result and (names := [link.name for link in run.result.links if link.alignment]):
        paragraph(layout, f"{t(labels.LINK)}: {', '.join(names)}", icon="LINKED")
    if run.limits:
        paragraph(layout, " ".join(map(t, run.limits)), icon="INFO")


@lru_cache(maxsize=1)
def listed(run: CheckRun, status: str, search: str, order: str) -> tuple[list[bool], list[int]]:
    """For each row, whether it is shown, and its place."""
    entries, words = list(run.entries.values()), [fold(word) for word in search.split()]
    shown = [
        status in ("", entry.status) and all(word in fold(f"{entry.name} {entry.storey}") for word in words)
        for entry in entries
    ]
    places = {entry.id: place for place, entry in enumerate(sorted(entries, key=_SORT_KEYS[order]))}
    return shown, [places[entry.id] for entry in entries]


@registered
class MASONRY_UL_elements(bpy.types.UIList):
    def draw_item(
        self, context: Any, layout: Any, data: Any, item: Any, icon: int, owner: Any, active: str
    ) -> None:
        run = current_run()
        assert run
        entry = run.entries[int(item.name)]
        wide = sidebar_width() > _WIDE
        names = layout.split(factor=0.68) if wide else layout
        label(names, entry.name, icon_value=dot(display.swatch_of(entry.status, entry.utilisation)))
        if wide:
            label(names, entry.storey)
        draw_utilisation(layout, entry.utilisation)

    def draw_filter(self, context: bpy.types.Context, layout: Any) -> None:
        layout.prop(self, "use_filter_sort_reverse", text="", icon="SORT_DESC")

    def filter_items(self, context: bpy.types.Context, data: Any, name: str) -> tuple[list[int], list[int]]:
        run = current_run()
        assert run
        shown, places = listed(run, data.status, data.search, data.order)
        return [self.bitflag_filter_item if one else 0 for one in shown], places


@registered
class MASONRY_PT_elements(Panel):
    header = msg("Walls and columns")

    @classmethod
    def has_content(cls) -> bool:
        return current_run() is not None

    def draw(self, context: bpy.types.Context) -> None:
        row = self.layout.row(align=True)
        row.prop(state(), "search", text="", icon="VIEWZOOM")
        row.prop(state(), "order", text="", translate=False)
        self.layout.template_list(MASONRY_UL_elements.__name__, "", state(), "rows", state(), "row", rows=6)


@lru_cache(maxsize=1)
def _causes(run: CheckRun | None) -> list["Cause"]:
    from ifc_masonry.reports.summary import plain_causes

    found = plain_causes(run.result) if run and run.result else []
    return [cause for cause in found if cause.reason.status is Status.INCOMPLETE]


def _held_back(cause: "Cause") -> str:
    count = t(msg("Elements: {count}", count=len(cause.elements)))
    return f"{count} ({cause.materials[0]})" if len(cause.materials) == 1 else count


@registered
class MASONRY_PT_missing(Panel):
    header = msg("Missing inputs")

    @classmethod
    def has_content(cls) -> bool:
        return bool(_causes(current_run()))

    def draw(self, context: bpy.types.Context) -> None:
        found = _causes(current_run())
        for title, group in groupby(found[:_CAUSES_SHOWN], key=_held_back):
            paragraph(self.layout, title, dim=True)
            for cause in group:
                draw_reason(self.layout, cause.reason, (element.id for element in cause.elements))
        if rest := found[_CAUSES_SHOWN:]:
            paragraph(self.layout, t(msg("And {count} more.", count=len(rest))), dim=True)
