"""What the rules are asked about each member of an element."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from ifc_masonry.base.messages import Message, msg
from ifc_masonry.base.status import Reason
from ifc_masonry.concrete.reinforcement import reinforcement_facts
from ifc_masonry.details.finding import find_details
from ifc_masonry.details.host import Host
from ifc_masonry.details.rows import is_frozen, moment_heights, with_thaw
from ifc_masonry.details.setting import add_setting, with_facing
from ifc_masonry.details.shear import end_flanges
from ifc_masonry.details.site import Site
from ifc_masonry.loads.forces import DesignForces
from ifc_masonry.loads.given import member_forces
from ifc_masonry.loads.gravity import Loaded
from ifc_masonry.loads.lateral import Lateral
from ifc_masonry.members.carriers import Panel
from ifc_masonry.members.cuts import Cut
from ifc_masonry.members.piers import Member
from ifc_masonry.model.building import Element
from ifc_masonry.model.description import Description
from ifc_masonry.model.subject import Fact, Subject
from ifc_masonry.pipeline.analysis import Analysis
from ifc_masonry.sections.outlines import depth_of

_WHOLE, _STATED = msg("member"), msg("stated forces")


@dataclass(eq=False, repr=False)
class Question:
    """One member, as it is put to the rules."""

    loaded: Loaded
    lateral: Lateral
    forces: list[DesignForces]
    derived: bool
    """Some of its forces come from the takedown."""
    subjects: list[Subject] = field(default_factory=list)
    reasons: list[Reason] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    assumptions: list[Message] = field(default_factory=list)
    room: dict[Subject, float] = field(default_factory=dict)
    """For each seat that is only assumed, the longest that would fit."""


def questions(
    element: Element, analysis: Analysis, site: Site, forces: Mapping[Member, DesignForces] | None
) -> list[Question]:
    """`forces` are from the takedown; None for an element that is not to be checked."""
    description = site.descriptions[element.id]
    members, laterals = analysis.members.get(element.id, []), analysis.lateral or {}
    stated, problems = member_forces(element.id, members, analysis.gravity)
    found = []
    hosts: dict[Panel, dict[Host, Question]] = defaultdict(dict)
    for loaded in members:
        lateral, own = laterals[loaded.member], stated.get(loaded.member)
        # Special combinations alone, such as seismic ones, leave the basic ones to the takedown.
        derived = own is None or bool(own.special.all())
        question = Question(loaded, lateral, [own] if own else [], derived, assumptions=[*loaded.assumptions])
        if forces is not None:
            question.reasons = [*loaded.member.panel.reasons, *problems]
            if derived:
                question.forces.append(forces[loaded.member])
                question.reasons += [
                    *sorted(loaded.doubts, key=lambda reason: str(reason.message)),
                    *lateral.reasons,
                ]
                question.notes += lateral.notes
            if description.leaf.family in ("masonry", "concrete") and not _unmeasured(question):
                hosts[loaded.member.panel][_host(site, description, question)] = question
        found.append(question)
    for own_hosts in hosts.values():
        find_details(sorted(own_hosts, key=lambda host: host.member.start))
        for host, question in own_hosts.items():
            frozen = host.masonry and host.derived and is_frozen(host.values)
            for subject in (*_subjects(element, host), *host.subjects):
                question.subjects.append(with_thaw(subject) if frozen else subject)
                if subject in host.room:
                    question.room[question.subjects[-1]] = host.room[subject]
    return found


def _host(site: Site, description: Description, question: Question) -> Host:
    masonry = description.leaf.family == "masonry"
    host = Host(
        *(site, question.loaded, question.lateral, description, question.forces, question.derived),
        values=with_facing(description, question.loaded.member.panel) if masonry else description.values,
        facts=_facts(description, question),
        reasons=question.reasons,
        notes=question.notes,
        assumptions=question.assumptions,
    )
    if masonry:
        add_setting(host)
    return host


def _unmeasured(question: Question) -> bool:
    """Its section is a stand-in, so no verdict on it would mean anything."""
    leg = question.loaded.member.panel.leg
    return bool(leg.reasons if leg else question.loaded.member.panel.reasons)


def _subjects(element: Element, host: Host) -> list[Subject]:
    """The member and its sections."""
    member, prefix = host.member, "" if host.masonry else "concrete_"
    stepped = member.buckling_outline

    def at(cut: Cut) -> dict[str, Fact]:
        own = host.facts | {"outline": cut.outline}
        if stepped is not None and depth_of(cut.outline) > depth_of(stepped) + 1e-3:
            own["buckling_outline"] = stepped
        if prefix:
            frame, middle = member.panel.frame, member.middle if member.panel.leg else 0.0
            centre, way = ((z.real, z.imag) for z in (frame.point(middle, cut.offset), frame.tangent(middle)))
            level = min(max(cut.level, member.levels[0] + 0.1), member.levels[1] - 0.1)
            own |= reinforcement_facts(element, host.description, cut.outline, centre, way, level)
        return own

    weakest = min(
        member.cuts, key=lambda cut: (round(cut.outline.area, 6), abs(2 * cut.level - sum(member.levels)))
    )
    subjects = [Subject(prefix + "member", _WHOLE, host.values, at(weakest))]
    for forces in host.forces:
        derived = host.masonry and not forces.stated
        bent = derived and host.lateral.support in ("pinned", "precast", "cast")
        heights = moment_heights(forces, member.height) if bent else None
        flanges = end_flanges(host.lateral) if derived else 0
        each = forces.rows() if heights is None else forces.rows(H_moment=heights)
        for cut, level, rows in zip(forces.cuts, forces.levels.tolist(), each, strict=True):
            facts = at(cut)
            facts["z"] = level
            if flanges:
                facts["flanges"] = float(flanges)
            place = _STATED if forces.stated else cut.place
            subjects.append(Subject(prefix + "section", place, host.values, facts, rows, forces.combinations))
    return subjects


def _facts(description: Description, question: Question) -> dict[str, Fact]:
    loaded, member = question.loaded, question.loaded.member
    facts: dict[str, Fact] = {
        "shape": member.shape,
        "round": member.panel.round,
        "role": loaded.role,
        "support": question.lateral.support,
        "H": member.height,
        "H_storey": member.storey_height,
        "H_opening": min(member.opening[1] - member.opening[0], member.height)
        if member.opening
        else member.height,
        "bonded": member.bonded,
        "own_weight_only": question.derived and len(question.forces) == 1 and loaded.own_weight_only,
        "external": any(loaded.exposed) if description.external is None else description.external,
        "moment_frame": question.lateral.moment_frame,
    }
    if member.bay:
        stated = description.get("free_length")
        facts["l_free"], facts["net_ratio"] = stated or member.bay.length, member.bay.net_ratio
        facts["held_ends"] = 2.0 if stated else float(member.bay.held_ends)
    return facts
