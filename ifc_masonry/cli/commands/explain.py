"""`explain`: the calculation of one element or member."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ifc_masonry.cli.exits import Exit, exit_for
from ifc_masonry.cli.input_files import open_with_settings
from ifc_masonry.cli.model_summary import limits
from ifc_masonry.cli.terminal import progress_bar, show
from ifc_masonry.errors import InputError
from ifc_masonry.model.status import worst
from ifc_masonry.reports.explanation import TextLine, element_lines, link_lines, listed
from ifc_masonry.reports.questions import wording
from ifc_masonry.reports.questions.lines import question_lines
from ifc_masonry.result.elements import ElementResult, MemberResult, Result
from ifc_masonry.text.messages import msg
from ifc_masonry.text.spelling import fold
from ifc_masonry.text.translation import Translator

_Found = Sequence[tuple[ElementResult, Sequence[MemberResult]]]


def run(arguments: Namespace, t: Translator) -> Exit:
    project = open_with_settings(arguments.model, arguments.config, arguments.forces, arguments.link)
    with progress_bar(t) as watch:
        result = project.check(arguments.norm, watch)
    found = _find(result, arguments.element.strip())
    lines = [TextLine(f"{result.model}: {t(result.norm_title)}"), *link_lines(result, t)]
    if len(found) > 1:
        several = msg(
            "Elements that match {key}: {count}. Each is shown.", key=arguments.element, count=len(found)
        )
        lines.append(TextLine(t(several)))
    for element, members in found:
        lines += element_lines(element, t, members, every_check=arguments.all)
    show([*lines, *_questions(result, found, t), *limits(result.limits, t)])
    return exit_for(worst(element.status for element, _ in found))


def _questions(result: Result, found: _Found, t: Translator) -> Iterator[TextLine]:
    """The questions that these members wait for or are the subject of, and then those left open."""
    ids = {element.id for element, _ in found}
    marks = {"", *(member.mark for _, members in found for member in members)}
    raised = {reason.question for element, _ in found for reason in element.reasons}
    lines: list[TextLine] = []
    for number, one in wording.pressing(result).items():
        own = tuple(member for member in wording.only_for(one, ids).undecided if member.mark in marks)
        if own or one.question in raised or any(element.id in ids for element in one.elements):
            lines += question_lines(number, replace(one, undecided=own or one.undecided), result, t)
    if lines:
        yield from (TextLine(t(wording.HEADING), heading=True), *lines)
    left = (wording.left_open(one) for element, _ in found for one in wording.reaching(result, element))
    yield from listed(msg("Questions among the assumptions"), dict.fromkeys(left), t)


def _find(result: Result, key: str) -> _Found:
    """The elements and members that match by GlobalId, in which case matters, else by mark, else by name."""
    elements, word = result.elements, fold(key)
    found = (
        [(element, element.members) for element in elements if element.global_id == key]
        or [(element, (one,)) for element in elements for one in element.members if fold(one.mark) == word]
        or [(element, element.members) for element in elements if word and fold(element.name) == word]
    )
    if not found:
        raise InputError(
            msg(
                "{model} has no wall or column with the GlobalId, mark or name {key}. "
                "Put a GlobalId in single quotes, as a shell changes what follows a $.",
                model=result.model,
                key=key,
            )
        )
    return found
