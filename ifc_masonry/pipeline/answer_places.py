"""Finds the elements on which each question's answer goes, and how the settings can pick them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ifc_masonry.details.loaded_building import LoadedBuilding
from ifc_masonry.inputs.settings.entries import settable_at
from ifc_masonry.inputs.settings.picking import conditions_for
from ifc_masonry.model.building import Element
from ifc_masonry.model.status import ask
from ifc_masonry.pipeline.open_questions import named_element
from ifc_masonry.result.questions import OpenQuestion


def place_answers(questions: Sequence[OpenQuestion], building: LoadedBuilding) -> Iterator[OpenQuestion]:
    for one in questions:
        about = _subjects(one, building)
        one = replace(one, elements=tuple(map(named_element, about)))
        if about and (answer := settable_at(one.question.setting)):
            kinds, chosen = {*answer.applies_to, *(element.kind for element in about)}, set(about)
            others = [e for e in building.model.elements if e.kind in kinds and e not in chosen]
            one = replace(one, conditions=conditions_for(about, others))
        yield one


def _subjects(one: OpenQuestion, building: LoadedBuilding) -> list[Element]:
    """A doubt travels down with the load, but is answered where it arose, not on the walls beneath."""
    reason, doubts = ask(one.question), building.gravity.takedown.paths.doubts
    ids = {piece.element.id for piece, reasons in doubts.items() if reason in reasons}
    if ids:
        ids |= {
            element.id
            for element in building.model.elements
            if reason in (*element.problems, *building.descriptions[element.id].problems)
        }
    ids = ids or {element.id for element in one.elements}
    return [element for element in building.model.elements if element.id in ids]
