"""An element's result, from what the rules said of its members."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ifc_masonry.base.messages import msg
from ifc_masonry.base.status import Reason, Status, worst
from ifc_masonry.language.findings import Outcome, governing
from ifc_masonry.loads import parcels as part
from ifc_masonry.members.carriers import Panel
from ifc_masonry.model.building import Element
from ifc_masonry.model.description import Description
from ifc_masonry.pipeline.analysis import Analysis
from ifc_masonry.pipeline.subjects import Question
from ifc_masonry.result.checks import Point
from ifc_masonry.result.elements import ElementResult, LoadSource, MemberLoads, MemberResult

T = TypeVar("T")

_NO_SHAPE = Reason(
    Status.INCOMPLETE, msg("It has no solid that can be measured. Correct its shape in the model.")
)


def once(items: Iterable[T]) -> tuple[T, ...]:
    """Most repeats are the very same object, and need not be hashed."""
    return tuple(dict.fromkeys({id(item): item for item in items}.values()))


def skipped(element: Element, description: Description) -> tuple[Reason, ...]:
    return tuple(r for r in (*element.problems, *description.problems) if r.status == Status.SKIPPED)


def element_result(
    element: Element,
    description: Description,
    analysis: Analysis,
    panels: Sequence[Panel],
    answers: Sequence[tuple[Question, Sequence[Outcome]]],
) -> ElementResult:
    left_out = skipped(element, description)
    own = left_out or once((*element.problems, *description.problems))
    # A pilaster that is drawn as a column has its members in its wall.
    panels = once([*panels, *(question.loaded.member.panel for question, _ in answers)])
    offsets = _leg_offsets(panels)
    concrete = description.leaf.family == "concrete"
    members = tuple(_member(analysis, *answer, own, offsets, concrete) for answer in answers)
    # A fix proves nothing while the loads or the inputs are in doubt.
    members = tuple(
        replace(
            member, fixes=analysis.search.admit(description, question.loaded, question.subjects, outcomes)
        )
        if member.status == Status.FAIL and not own and not question.reasons
        else member
        for member, (question, outcomes) in zip(members, answers, strict=True)
    )
    reasons = [*own, *(reason for member in members for reason in member.reasons)]
    if not left_out:
        reasons += [reason for panel in panels for reason in panel.reasons]
        reasons += [_NO_SHAPE] if not panels and not element.problems else []
    outcomes = [outcome for _, own_outcomes in answers for outcome in own_outcomes]
    notes = [note for question, _ in answers for note in question.notes]
    notes += [note for panel in panels for note in analysis.gravity.notes[panel]]
    assumptions = [*description.assumptions, *(text for panel in panels for text in panel.assumptions)]
    assumptions += [text for question, _ in answers if not left_out for text in question.assumptions]
    points = np.concatenate([solid.vertices for solid in element.solids] or [np.zeros((0, 3))])
    (x0, y0, z0), (x1, y1, z1) = (
        (points.min(axis=0).tolist(), points.max(axis=0).tolist()) if len(points) else [[0.0] * 3] * 2
    )
    return ElementResult(
        *(
            element.id,
            element.global_id,
            element.name,
            element.ifc_class,
            element.storey,
            description.leaf.name,
        ),
        status=worst([*(member.status for member in members), *(reason.status for reason in reasons)]),
        utilisation=max((m.utilisation for m in members if m.utilisation is not None), default=None),
        reasons=once(reasons),
        members=members,
        bounds=(x0, y0, z0, x1, y1, z1) if len(points) else None,
        elevation=_elevation(panels, offsets),
        notes=() if left_out else once(notes),
        requirements=once(requirement for outcome in outcomes for requirement in outcome.requirements),
        assumptions=once([*assumptions, *(text for outcome in outcomes for text in outcome.assumptions)]),
    )


def _member(
    analysis: Analysis,
    question: Question,
    outcomes: Sequence[Outcome],
    inherited: tuple[Reason, ...],
    offsets: dict[object, float],
    concrete: bool,
) -> MemberResult:
    loaded, member = question.loaded, question.loaded.member
    checks = governing(outcomes, analysis.explains)
    reasons = once(
        [*inherited, *question.reasons, *(reason for outcome in outcomes for reason in outcome.reasons)]
    )
    storeys, offset = analysis.gravity.structure.storeys, offsets[member.panel.leg]
    sources = tuple(
        LoadSource(storey.name, *traced[: part.AREA + 1])
        for storey, traced in zip(storeys[::-1], part.by_storey(loaded.foot)[::-1].tolist(), strict=True)
        if abs(sum(traced[: part.AREA])) > 1
    )
    permanent, live = part.permanent_and_live(loaded.foot)
    return MemberResult(
        *(analysis.marks[member], member.shape, loaded.role, question.lateral.support),
        storey=storeys[analysis.storeys[member]].name,
        width=member.width,
        thickness=member.panel.thickness,
        height=member.height,
        plan=tuple([(corner.real, corner.imag) for corner in member.corners]),
        levels=member.levels,
        span=(member.start + offset, member.end + offset),
        status=worst([*(check.status for check in checks), *(reason.status for reason in reasons)]),
        utilisation=checks[0].utilisation if checks else None,
        checks=checks,
        reasons=reasons,
        loads=MemberLoads(permanent, live, sources) if question.derived else None,
        concrete=concrete,
    )


def _leg_offsets(panels: Sequence[Panel]) -> dict[object, float]:
    """Lays the legs of a wall end to end, from zero."""
    offsets: dict[object, float] = {}
    reached = 0.0
    for panel in panels:
        if panel.leg not in offsets:
            face = panel.leg.elevation if panel.leg else panel.profile
            offsets[panel.leg] = reached - face.start
            reached += face.end - face.start
    return offsets


def _elevation(panels: Sequence[Panel], offsets: dict[object, float]) -> tuple[tuple[Point, ...], ...]:
    legs = once(panel.leg for panel in panels if panel.leg)
    return tuple(
        tuple((x + offsets[leg], z) for x, z in ring) for leg in legs for ring in leg.elevation.rings
    )
