"""Puts walls and columns to the rules."""

from collections.abc import Sequence

from ifc_masonry.details.lengthening import lengthen
from ifc_masonry.details.loaded_building import LoadedBuilding
from ifc_masonry.details.member_design import MemberDesign
from ifc_masonry.fixes.search import Search
from ifc_masonry.language.evaluation.findings import Outcome
from ifc_masonry.loads.combinations.design_forces import combine
from ifc_masonry.model.building import Element
from ifc_masonry.model.subject import Subject
from ifc_masonry.pipeline.element_results import element_result, skipped
from ifc_masonry.pipeline.subjects import design_members
from ifc_masonry.result.elements import ElementResult
from ifc_masonry.rules import Edition, evaluate

Batch = Sequence[tuple[LoadedBuilding, Sequence[Element]]]
"""Elements that go to the rules together, by the reading of the building that they are checked under."""


def check_elements(batch: Batch) -> list[list[ElementResult]]:
    """The result of each element, laid out like the batch. Its members are designed and put to the rules."""
    designs = [_designs(building, elements) for building, elements in batch]
    edition = batch[0][0].edition
    outcomes, search = (
        _outcomes(edition, [one for own in designs for each in own for one in each]),
        Search(edition),
    )
    return [
        [
            element_result(
                element, building, [(one, [outcomes[s] for s in one.subjects]) for one in each], search
            )
            for element, each in zip(elements, own, strict=True)
        ]
        for (building, elements), own in zip(batch, designs, strict=True)
    ]


def _designs(building: LoadedBuilding, elements: Sequence[Element]) -> list[list[MemberDesign]]:
    """The members of each element, with their loads combined and their subjects found."""
    gravity = building.gravity
    checked = [one for one in elements if not skipped(one, building.descriptions[one.id])]
    members = list(dict.fromkeys(m for one in checked for m in gravity.schedule.by_element.get(one.id, ())))
    combined = combine([(gravity.members[m], building.horizontal[m]) for m in members], gravity.cases)
    forces = dict(zip(members, combined, strict=True))
    return [design_members(element, building, forces if element in checked else None) for element in elements]


def _outcomes(edition: Edition, designs: list[MemberDesign]) -> dict[Subject, Outcome]:
    """What the rules say of each subject. An assumed seat that is too short gives way to a longer one."""
    subjects = [subject for design in designs for subject in design.subjects]
    outcomes = dict(zip(subjects, evaluate(edition, subjects), strict=True))
    longer = lengthen(
        edition, outcomes, {s: longest for design in designs for s, longest in design.longest_seats.items()}
    )
    for design in designs if longer else ():
        design.subjects = [longer[s][0] if s in longer else s for s in design.subjects]
    return outcomes | dict(longer.values())
