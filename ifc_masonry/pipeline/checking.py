"""Puts each wall and column to the rules, unless nothing that its result depends on has changed."""

from collections import defaultdict
from collections.abc import Mapping
from functools import partial

from ifc_masonry.base.arrays import make_room
from ifc_masonry.base.messages import msg
from ifc_masonry.base.progress import Job, Progress
from ifc_masonry.details.finding import dependencies
from ifc_masonry.details.lengthening import lengthen
from ifc_masonry.details.site import Site
from ifc_masonry.language.findings import Outcome
from ifc_masonry.model.building import Building, Element
from ifc_masonry.model.description import Description
from ifc_masonry.model.subject import Subject
from ifc_masonry.pipeline.analysis import Analysis
from ifc_masonry.pipeline.assembly import element_result, skipped
from ifc_masonry.pipeline.sharing import in_halves
from ifc_masonry.pipeline.subjects import Question, questions
from ifc_masonry.result.elements import ElementResult
from ifc_masonry.rules import Edition, evaluate

_BATCH = 500
"""Members that go to the rules together: enough for arrays to pay, few enough to stay responsive."""

Known = dict[int, tuple[object, ElementResult]]
"""By element, in the model's order: what its result depends on, and the result."""


def check_elements(
    building: Building,
    descriptions: Mapping[int, Description],
    analysis: Analysis,
    edition: Edition,
    earlier: Known | None,
    forks: bool,
) -> Job[Known]:
    """`earlier` is None for a run that will not be repeated."""
    elements = [element for element in building.elements if element.kind in ("wall", "column")]
    by_id = {element.id: element for element in building.elements}
    site = Site(
        analysis.gravity, analysis.blocks, analysis.cases, edition, by_id, descriptions, analysis.memory
    )
    keys = {element.id: _key(element, analysis, site) for element in elements if earlier is not None}
    results = {number: known for number, known in (earlier or {}).items() if known[0] == keys.get(number)}
    waiting = [element for element in elements if element.id not in results]
    check = partial(_check, analysis, site)
    found = yield from (in_halves(check, waiting, analysis, site) if forks else check(waiting))
    results |= {result.id: (keys.get(result.id), result) for result in found}
    return {element.id: results[element.id] for element in elements}


def _check(analysis: Analysis, site: Site, elements: list[Element]) -> Job[list[ElementResult]]:
    panels = defaultdict(list)
    for panel in analysis.gravity.structure.panels:
        panels[panel.element.id].append(panel)
    results: list[ElementResult] = []
    waiting = elements[::-1]
    while waiting:
        yield Progress(msg("Checking members"), len(results), len(elements))
        make_room()
        some, count = [], 0
        while waiting and count < _BATCH:
            some.append(waiting.pop())
            count += len(analysis.members.get(some[-1].id, ()))
        checked = {element.id for element in some if not skipped(element, site.descriptions[element.id])}
        forces = analysis.forces(
            [one for e in some if e.id in checked for one in analysis.members.get(e.id, ())]
        )
        batch = [(e, questions(e, analysis, site, forces if e.id in checked else None)) for e in some]
        outcomes = _answer(site.edition, [question for _, asked in batch for question in asked])
        for element, asked in batch:
            answers = [(question, [outcomes[s] for s in question.subjects]) for question in asked]
            description = site.descriptions[element.id]
            results.append(element_result(element, description, analysis, panels[element.id], answers))
    return results


def _answer(edition: Edition, asked: list[Question]) -> dict[Subject, Outcome]:
    """Also puts longer seats in the place of assumed ones that are too short."""
    subjects = [subject for question in asked for subject in question.subjects]
    outcomes = dict(zip(subjects, evaluate(edition, subjects), strict=True))
    longer = lengthen(edition, outcomes, {s: room for question in asked for s, room in question.room.items()})
    for question in asked if longer else ():
        question.subjects = [longer[s][0] if s in longer else s for s in question.subjects]
    return outcomes | dict(longer.values())


def _key(element: Element, analysis: Analysis, site: Site) -> tuple[object, ...]:
    """All that an element's result depends on."""
    laterals = analysis.lateral or {}
    members = [loaded.member for loaded in analysis.members.get(element.id, [])]
    forces = [laterals[member].fingerprint for member in members]
    own = (site.descriptions[element.id], element.storey, element.ifc_class, element.bars, element.properties)
    return analysis, site.edition, *own, forces, dependencies(site, members)
