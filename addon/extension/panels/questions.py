"""The questions that the model leaves open, with a button for each answer."""

import bpy

from ifc_masonry.model.status import Status, ask
from ifc_masonry.result.elements import Result
from ifc_masonry.result.questions import OpenQuestion
from ifc_masonry.text.messages import msg

from .. import language
from ..language import heading, t
from ..operators.answering import Answer, CopyEntry, SelectAsked, can_assign
from ..operators.settings import OpenSettings
from ..registry import registered
from ..state import current_run
from ..widgets import button, paragraph, status_dot
from .base import Panel, draw_cure

_SHOWN = 4


def _result() -> Result | None:
    run = current_run()
    return run.result if run else None


@registered
class MASONRY_PT_questions(Panel):
    header = msg("Questions")

    @classmethod
    def has_content(cls) -> bool:
        return bool((result := _result()) and result.questions)

    def draw(self, context: bpy.types.Context) -> None:
        from ifc_masonry.reports.questions import wording

        result = _result()
        assert result
        for number, one in wording.pressing(result).items():
            _draw_question(self.layout.box(), number, one, result)
        for one in result.questions:
            if not one.undecided:
                paragraph(self.layout, t(wording.left_open(one)), dim=True, icon="DOT")


def _draw_question(layout: bpy.types.UILayout, number: int, one: OpenQuestion, result: Result) -> None:
    from ifc_masonry.reports.questions import wording
    from ifc_masonry.reports.questions.answers import entry
    from ifc_masonry.reports.questions.lines import member_line, storey_line

    question, look = one.question, {"icon": "RESTRICT_SELECT_OFF"}
    paragraph(layout, t(wording.numbered(number, question)), icon_value=status_dot(Status.INCOMPLETE))
    about = msg("Elements that it is about: {count}", count=len(one.elements))
    button(layout, SelectAsked, t(about), **look).number = number
    _draw_few(layout, [storey_line(*pair, _SHOWN) for pair in wording.by_storey(one, result).items()])
    waiting = msg("Members that wait for it: {count}", count=len(one.undecided))
    select = button(layout, SelectAsked, t(waiting), **look)
    select.number, select.waiting = number, True
    _draw_few(layout, [member_line(member, language.current()) for member in wording.waiting(one)])
    for index, (letter, reading) in enumerate(zip(wording.LETTERS, question.readings, strict=True)):
        text = f"{letter}: {heading(reading.text)}"
        if reading.answer is not None and can_assign(one):
            answer = button(layout, Answer, text, icon="CHECKMARK")
            answer.number, answer.reading = number, index
        else:
            paragraph(layout, text)
    if one.conditions and not can_assign(one):
        paragraph(layout, t(msg("Some are in a linked file, so complete this entry in the settings:")))
        paragraph(layout, "\n".join(entry(one)))
        button(layout, CopyEntry, icon="COPYDOWN").number = number
        button(layout, OpenSettings, icon="TEXT")
    elif not one.conditions or any(reading.answer is None for reading in question.readings):
        draw_cure(layout, ask(question), (element.id for element in one.elements if not element.link))


def _draw_few(layout: bpy.types.UILayout, lines: list[str]) -> None:
    rest = [t(msg("And {count} more.", count=len(lines) - _SHOWN))] if lines[_SHOWN:] else []
    paragraph(layout, "\n".join([*lines[:_SHOWN], *rest]), dim=True)
