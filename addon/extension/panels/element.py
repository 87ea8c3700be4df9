"""The active element: its members, their checks, loads and fixes, and the calculation."""

from functools import lru_cache
from typing import TYPE_CHECKING, Any

import bpy

from ifc_masonry.reports import labels
from ifc_masonry.result.checks import Check
from ifc_masonry.result.elements import ElementResult, MemberLoads, MemberResult
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.translation import Translator

from .. import display, language
from ..language import heading, t
from ..operators.assigning import ApplyFix
from ..operators.viewing import Choice, Choose, active_element, chosen
from ..registry import registered
from ..state import CheckRun, active_entry, current_run
from ..widgets import button, dot, label, lines, paragraph, sidebar_width, status_dot
from .base import Panel, draw_reason, draw_utilisation

if TYPE_CHECKING:
    from ifc_masonry.reports.explanation import TextLine

_MEMBER_WIDTH = 115  # px of a member's button, with its share of the margins


def _choice(layout: bpy.types.UILayout, text: str, one: MemberResult | Check, *, pressed: bool) -> Any:
    icon = dot(display.swatch_of(one.status, one.utilisation))
    return button(layout, Choose, text, icon_value=icon, depress=pressed)


@registered
class MASONRY_PT_element(Panel):
    header = msg("Active element")

    @classmethod
    def has_content(cls) -> bool:
        return active_entry() is not None

    def draw(self, context: bpy.types.Context) -> None:
        layout, entry, element, choice = self.layout, active_entry(), active_element(), chosen()
        assert entry
        names = (entry.name, entry.storey, element.material if element else "")
        text = f"{heading(labels.status(entry.status))}: {' · '.join(filter(None, names))}"
        paragraph(layout, text, icon_value=dot(display.swatch_of(entry.status, entry.utilisation)))
        if element is None:
            paragraph(layout, t(msg("Check again to see the calculation.")), dim=True)
            return
        _draw_reasons(layout, element)
        for note in element.notes:
            paragraph(layout, t(note), icon="INFO")
        if choice:
            _draw_members(layout, element, choice)


def _draw_reasons(layout: bpy.types.UILayout, element: ElementResult) -> None:
    """A question goes by its number: its answer is for other elements than those that wait for it."""
    from ifc_masonry.reports.questions import wording

    run = current_run()
    assert run and run.result
    for reason in element.reasons:
        if waits := wording.reference(reason, run.result):
            paragraph(layout, t(waits), icon_value=status_dot(reason.status))
        else:
            draw_reason(layout, reason, [element.id])


def _draw_readings(layout: bpy.types.UILayout, member: MemberResult) -> None:
    from ifc_masonry.reports.questions.wording import figures_for

    for reading in figures_for(member):
        paragraph(layout, t(reading), icon="INFO")


def _draw_members(layout: bpy.types.UILayout, element: ElementResult, choice: Choice) -> None:
    from ifc_masonry.reports.explanation import check_text, member_text

    if len(element.members) > 1:
        columns = max(int(sidebar_width() // _MEMBER_WIDTH), 1)
        grid = layout.grid_flow(row_major=True, columns=columns, even_columns=True, align=True)
        for index, member in enumerate(element.members):
            text = f"{member.mark}: {t(labels.utilisation(member.utilisation))}"
            _choice(grid, text, member, pressed=member is choice.member).member = index
    paragraph(layout, t(member_text(choice.member)))
    _draw_readings(layout, choice.member)
    if check := choice.check:
        icon = dot(display.swatch_of(check.status, check.utilisation))
        paragraph(layout, heading(check_text(check)), icon_value=icon)
        if check.combination:
            paragraph(layout, t(msg("Governing combination: {name}", name=check.combination)))


class _Detail(Panel):
    bl_parent_id = MASONRY_PT_element.__name__


@registered
class MASONRY_PT_fixes(_Detail):
    header = msg("Suggested fixes")

    @classmethod
    def has_content(cls) -> bool:
        return bool((choice := chosen()) and choice.member.fixes)

    def draw(self, context: bpy.types.Context) -> None:
        from ifc_masonry.reports.explanation import fix_text

        choice = chosen()
        assert choice
        units = 4.0
        for index, fix in enumerate(choice.member.fixes):
            row = self.layout.row()
            paragraph(row, heading(fix_text(fix)), inset=20 * units + 8 if fix.properties else 0)
            if fix.properties:
                cell = row.row()
                cell.ui_units_x = units
                button(cell, ApplyFix).index = index


@registered
class MASONRY_PT_checks(_Detail):
    header = msg("Checks")

    @classmethod
    def has_content(cls) -> bool:
        return bool((choice := chosen()) and choice.check)

    def draw(self, context: bpy.types.Context) -> None:
        choice = chosen()
        assert choice
        column = self.layout.column(align=True)
        for rank, check in enumerate(choice.member.checks):
            row = column.row(align=True)
            choose = _choice(row, heading(check.title), check, pressed=check is choice.check)
            choose.member, choose.rank = choice.position, rank
            draw_utilisation(row, check.utilisation if check.measured else None)


@registered
class MASONRY_PT_loads(_Detail):
    bl_options = {"DEFAULT_CLOSED"}
    header = msg("Loads at the foot, unfactored")

    @classmethod
    def has_content(cls) -> bool:
        return bool((choice := chosen()) and choice.member.loads)

    def draw(self, context: bpy.types.Context) -> None:
        choice = chosen()
        assert choice and choice.member.loads
        _draw_readings(self.layout, choice.member)
        _draw_loads(self.layout, choice.member.loads)


def _draw_loads(layout: bpy.types.UILayout, loads: MemberLoads) -> None:
    from ifc_masonry.reports.explanation import load_lines

    columns = {"walls": msg("Walls"), "floors": msg("Floors"), "live": msg("Live"), "snow": msg("Snow")}
    split = layout.split(factor=0.3)
    storeys, numbers = split.column(align=True), split.grid_flow(columns=len(columns), even_columns=True)
    for name in (t(labels.unit("kN")), *(source.storey or t(labels.DASH) for source in loads.sources)):
        label(storeys, name)
    for key, title in columns.items():
        column = numbers.column(align=True)
        for cell in (title, *(labels.number(getattr(source, key) / 1e3, 1) for source in loads.sources)):
            row = column.row()
            row.alignment = "RIGHT"
            label(row, t(cell))
    *_, total = load_lines(loads, language.current())
    paragraph(layout, total.text)


@lru_cache(maxsize=8)
def _steps(check: Check, t: Translator, _identity: tuple[CheckRun | None, int]) -> list["TextLine"]:
    """A check's lines. `_identity` tells apart checks that are equal in figures and differ in steps."""
    from ifc_masonry.reports.explanation import check_lines

    return list(check_lines(check, t))


@registered
class MASONRY_PT_calculation(_Detail):
    bl_options = {"DEFAULT_CLOSED"}
    header = msg("Calculation")

    @classmethod
    def has_content(cls) -> bool:
        return bool((choice := chosen()) and choice.check)

    def draw(self, context: bpy.types.Context) -> None:
        choice = chosen()
        assert choice and choice.check
        lines(self.layout, _steps(choice.check, language.current(), (current_run(), id(choice.check))))


@registered
class MASONRY_PT_assumptions(_Detail):
    bl_options = {"DEFAULT_CLOSED"}
    header = msg("Assumptions")

    @classmethod
    def has_content(cls) -> bool:
        return bool((element := active_element()) and element.assumptions)

    def draw(self, context: bpy.types.Context) -> None:
        element = active_element()
        assert element
        _draw_list(
            self.layout, tuple(labels.assumption(one, language.current()) for one in element.assumptions)
        )


@registered
class MASONRY_PT_requirements(_Detail):
    bl_options = {"DEFAULT_CLOSED"}
    header = msg("The drawings must show")

    @classmethod
    def has_content(cls) -> bool:
        return bool((element := active_element()) and element.requirements)

    def draw(self, context: bpy.types.Context) -> None:
        from ifc_masonry.reports.explanation import requirement_text

        element = active_element()
        assert element
        _draw_list(self.layout, tuple(map(requirement_text, element.requirements)))


def _draw_list(layout: bpy.types.UILayout, items: tuple[Message, ...]) -> None:
    for item in items:
        paragraph(layout, t(item), icon="DOT")
