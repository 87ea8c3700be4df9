"""Puts walls and columns to the rules, a few hundred members at a time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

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
from ifc_masonry.progress import Job, Progress
from ifc_masonry.result.elements import ElementResult
from ifc_masonry.rules import Edition, evaluate
from ifc_masonry.text.messages import msg

_BATCH = 500
"""Members that go to the rules together: enough for arrays to pay, few enough to stay responsive."""


def check_elements(building: LoadedBuilding, elements: Sequence[Element]) -> Job[list[ElementResult]]:
    """The result of each element: its members are designed and put to the rules."""
    panels, search = defaultdict(list), Search(building.edition)
    for panel in building.gravity.structure.panels:
        for element in panel.elements:
            panels[element.id].append(panel)
    results: list[ElementResult] = []
    for batch in _batches(building, elements):
        yield Progress(msg("Checking members"), len(results), len(elements))
        designs = _designs(building, batch)
        outcomes = _outcomes(building.edition, [design for own in designs for design in own])
        for element, own in zip(batch, designs, strict=True):
            checked = [(design, [outcomes[subject] for subject in design.subjects]) for design in own]
            results.append(element_result(element, building, panels[element.id], checked, search))
    return results


def _batches(building: LoadedBuilding, elements: Sequence[Element]) -> Iterator[list[Element]]:
    batch, count = [], 0
    for element in elements:
        batch.append(element)
        count += len(building.gravity.schedule.by_element.get(element.id, ()))
        if count >= _BATCH or element is elements[-1]:
            yield batch
            batch, count = [], 0


def _designs(building: LoadedBuilding, elements: list[Element]) -> list[list[MemberDesign]]:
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
