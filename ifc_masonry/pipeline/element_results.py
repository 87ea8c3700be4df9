"""An element's result, from what the rules said of its members."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ifc_masonry.details.loaded_building import LoadedBuilding
from ifc_masonry.details.member_design import MemberDesign
from ifc_masonry.fixes.search import Search
from ifc_masonry.language.evaluation.findings import Outcome, governing
from ifc_masonry.loads import parts as part
from ifc_masonry.members.division import why_unchecked
from ifc_masonry.members.schedule import Infill
from ifc_masonry.model.building import Element
from ifc_masonry.model.description import Description
from ifc_masonry.model.status import Reason, Status, worst
from ifc_masonry.result.checks import Point
from ifc_masonry.result.elements import ElementResult, LoadSource, MemberLoads, MemberResult
from ifc_masonry.structure.pieces import Panel
from ifc_masonry.text.messages import msg

T = TypeVar("T")

_NO_SHAPE = Reason(
    Status.INCOMPLETE, msg("It has no solid that can be measured. Correct its shape in the model.")
)


def once(items: Iterable[T]) -> tuple[T, ...]:
    """The items in their order, without repeats."""
    return tuple(dict.fromkeys(items))


def skipped(element: Element, description: Description) -> tuple[Reason, ...]:
    """The reasons to leave an element unchecked; none if it is to be checked."""
    return tuple(r for r in (*element.problems, *description.problems) if r.status == Status.SKIPPED)


def element_result(
    element: Element,
    building: LoadedBuilding,
    checked: Sequence[tuple[MemberDesign, Sequence[Outcome]]],
    search: Search,
) -> ElementResult:
    """An element's result, from each member's design and the outcomes of its subjects."""
    description, gravity = building.descriptions[element.id], building.gravity
    left_out = skipped(element, description)
    own = left_out or once((*element.problems, *description.problems))
    # A pilaster that is drawn as a column has its members in its wall.
    panels = once([*gravity.structure.panels_of[element.id], *(design.member.panel for design, _ in checked)])
    offsets = _leg_offsets(panels)
    members = tuple(_member(design, outcomes, own, offsets) for design, outcomes in checked)
    # A fix proves nothing while the loads or the inputs are in doubt.
    members = tuple(
        replace(member, fixes=search.admit(description, design.loaded, design.subjects, outcomes))
        if member.status == Status.FAIL and not own and not design.reasons
        else member
        for member, (design, outcomes) in zip(members, checked, strict=True)
    )
    if infill := gravity.schedule.infills.get(element.id):
        members = tuple(_as_infill(member, infill) for member in members)
    reasons = [*own, *(reason for member in members for reason in member.reasons)]
    if not left_out:
        reasons += [reason for panel in panels for reason in why_unchecked(panel, gravity.members_of)]
        reasons += [_NO_SHAPE] if not panels and not element.problems else []
    outcomes = [outcome for _, own_outcomes in checked for outcome in own_outcomes]
    notes = [note for design, _ in checked for note in design.notes]
    notes += [note for panel in panels for note in gravity.notes[panel]]
    assumptions = [*description.assumptions, *(text for panel in panels for text in panel.assumptions)]
    assumptions += [text for design, _ in checked if not left_out for text in design.assumptions]
    points = np.concatenate([solid.vertices for solid in element.solids] or [np.zeros((0, 3))])
    (x0, y0, z0), (x1, y1, z1) = (
        (points.min(axis=0).tolist(), points.max(axis=0).tolist()) if len(points) else [[0.0] * 3] * 2
    )
    return ElementResult(
        id=element.id,
        global_id=element.global_id,
        name=element.name,
        ifc_class=element.ifc_class,
        storey=element.storey,
        material=description.leaf.name,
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
    design: MemberDesign,
    outcomes: Sequence[Outcome],
    inherited: tuple[Reason, ...],
    offsets: dict[object, float],
) -> MemberResult:
    loaded, member, gravity = design.loaded, design.member, design.building.gravity
    checks = governing(outcomes)
    reasons = once(
        [*inherited, *design.reasons, *(reason for outcome in outcomes for reason in outcome.reasons)]
    )
    storeys, offset = gravity.structure.storeys, offsets[member.panel.leg]
    sources = tuple(
        LoadSource(storey.name, *traced[: part.AREA + 1])
        for storey, traced in zip(storeys[::-1], part.by_storey(loaded.foot)[::-1].tolist(), strict=True)
        if abs(sum(traced[: part.AREA])) > 1
    )
    permanent, live = part.permanent_and_live(loaded.foot)
    return MemberResult(
        mark=gravity.schedule.marks[member],
        kind=member.shape,
        role=loaded.role,
        support=design.lateral.support,
        storey=storeys[gravity.schedule.storeys[member]].name,
        width=member.width,
        thickness=member.panel.thickness,
        height=member.height,
        plan=tuple((corner.real, corner.imag) for corner in member.corners),
        levels=member.levels,
        span=(member.start + offset, member.end + offset),
        status=worst([*(check.status for check in checks), *(reason.status for reason in reasons)]),
        utilisation=checks[0].utilisation if checks else None,
        checks=checks,
        reasons=reasons,
        loads=MemberLoads(permanent, live, sources) if design.derived else None,
        concrete=design.description.leaf.family == "concrete",
    )


def _as_infill(pier: MemberResult, infill: Infill) -> MemberResult:
    """The result of the pier before a sill or spandrel, with the piece's own mark and place."""
    face, before = infill.face, infill.piers[0]
    offset, half = pier.span[0] - before.start, before.panel.thickness / 2
    corners = before.panel.axes.corners(face.start, face.end, -half, half)
    return replace(
        pier,
        mark=pier.mark + ("a" if infill.is_spandrel else "b"),
        kind="wall",
        width=face.end - face.start,
        plan=tuple((corner.real, corner.imag) for corner in corners),
        levels=(face.low, face.high),
        span=(face.start + offset, face.end + offset),
        loads=MemberLoads(permanent=0.0, live=0.0, sources=()),
    )


def _leg_offsets(panels: Sequence[Panel]) -> dict[object, float]:
    """What to add to each leg's stations to lay the legs of a wall end to end, from zero."""
    offsets: dict[object, float] = {}
    reached = 0.0
    for panel in panels:
        if panel.leg not in offsets:
            face = panel.leg.elevation if panel.leg else panel.elevation
            offsets[panel.leg] = reached - face.start
            reached += face.end - face.start
    return offsets


def _elevation(panels: Sequence[Panel], offsets: dict[object, float]) -> tuple[tuple[Point, ...], ...]:
    legs = once(panel.leg for panel in panels if panel.leg)
    return tuple(
        tuple((x + offsets[leg], z) for x, z in ring) for leg in legs for ring in leg.elevation.rings
    )
