"""What the rules are asked about each member of an element."""

from collections import defaultdict
from collections.abc import Mapping

from ifc_masonry.concrete.reinforcement import reinforcement_facts
from ifc_masonry.details.finding import find_details
from ifc_masonry.details.further_rows import is_frozen, moment_heights, with_thaw
from ifc_masonry.details.loaded_building import LoadedBuilding
from ifc_masonry.details.member_design import MemberDesign
from ifc_masonry.details.position import add_location, add_position, with_facing
from ifc_masonry.details.shear import end_flanges
from ifc_masonry.inputs.layers import CHECKED_FAMILIES
from ifc_masonry.loads.combinations.design_forces import DesignForces
from ifc_masonry.loads.combinations.stated_shares import member_forces
from ifc_masonry.members.cuts import Cut
from ifc_masonry.members.piers import Member
from ifc_masonry.members.schedule import Infill
from ifc_masonry.model.building import Element
from ifc_masonry.model.roles import CARRIED
from ifc_masonry.model.subject import Fact, Subject
from ifc_masonry.rules.defaults.winter_stages import with_both_stages
from ifc_masonry.sections.outlines import depth_of
from ifc_masonry.structure.pieces import Panel
from ifc_masonry.text.messages import msg

_WHOLE, _STATED = msg("member"), msg("stated forces")
_NO_MOMENT = msg("The stated forces have no moment, and none is added for the floors or the wind.")


def design_members(
    element: Element, building: LoadedBuilding, forces: Mapping[Member, DesignForces] | None
) -> list[MemberDesign]:
    """An element's members with their subjects. `forces` are the takedown's; None if it is to be skipped."""
    description, gravity = building.descriptions[element.id], building.gravity
    members = [gravity.members[member] for member in gravity.schedule.by_element.get(element.id, [])]
    stated, problems = member_forces(element.id, members, gravity)
    moments = [one.moment_out_of_plane or one.moment_in_plane for one in description.forces]
    central = bool(moments) and not any(moments)
    found = []
    by_panel: dict[Panel, list[MemberDesign]] = defaultdict(list)
    for loaded in members:
        panel, own = loaded.member.panel, stated.get(loaded.member)
        design = MemberDesign(
            building=building,
            loaded=loaded,
            lateral=building.horizontal[loaded.member],
            description=description,
            forces=[own] if own else [],
            # Special combinations alone, such as seismic ones, leave the basic ones to the takedown.
            derived=own is None or bool(own.special.all()),
            values=description.values,
            assumptions=[*loaded.assumptions],
        )
        found.append(design)
        if forces is None:
            continue
        design.reasons += [*panel.reasons, *problems]
        if own and central:
            design.assumptions.append(_NO_MOMENT)
        if design.derived:
            design.forces.append(forces[loaded.member])
            design.reasons += sorted(loaded.doubts, key=lambda reason: str(reason.message))
            design.reasons += design.lateral.reasons
            design.notes += design.lateral.notes
        # The section of a solid that could not be measured is a stand-in, on which a verdict means nothing.
        if description.leaf.family in CHECKED_FAMILIES and not (panel.leg or panel).reasons:
            by_panel[panel].append(design)
    for designs in by_panel.values():
        _add_subjects(element, designs)
    infill = gravity.schedule.infills.get(element.id)
    return [_of_infill(infill, found)] if infill else found


def _of_infill(infill: Infill, piers: list[MemberDesign]) -> MemberDesign:
    """A sill or spandrel shares the checks of its wall as a whole, and a spandrel those over its opening."""
    first, kinds = piers[0], ("member", "lintel", "spandrel") if infill.is_spandrel else ("member",)
    first.subjects += [one for pier in piers[1:] for one in pier.subjects if one.kind == "spandrel"]
    first.subjects, first.longest_seats = [one for one in first.subjects if one.kind in kinds], {}
    return first


def _add_subjects(element: Element, designs: list[MemberDesign]) -> None:
    """Gives the members of one panel their sections and details."""
    for design in designs:
        design.facts = _facts(design)
        if design.masonry:
            design.values = with_facing(element, design.description, design.member.panel)
            add_position(design)
        else:
            add_location(design)
    find_details(sorted(designs, key=lambda design: design.member.start))
    for design in designs:
        design.subjects[:0] = _subjects(element, design)
        if design.masonry and (is_frozen(design.values) or "thawing" in design.values):
            derived = design.derived and is_frozen(design.values)
            staged = map(with_thaw, design.subjects) if derived else with_both_stages(design.subjects)
            thawed = dict(zip(design.subjects, staged, strict=True))
            design.subjects = list(thawed.values())
            design.longest_seats = {
                thawed[subject]: longest
                for subject, longest in design.longest_seats.items()
                if subject in thawed
            }


def _subjects(element: Element, design: MemberDesign) -> list[Subject]:
    """The subjects for a member as a whole and for each of its sections."""
    member, prefix = design.member, "" if design.masonry else "concrete_"
    stepped = member.buckling_outline

    def at(cut: Cut) -> dict[str, Fact]:
        own = design.facts | {"outline": cut.outline}
        if stepped is not None and depth_of(cut.outline) > depth_of(stepped) + 1e-3:
            own["buckling_outline"] = stepped
        if prefix:
            axes, middle = member.panel.axes, member.middle if member.panel.leg else 0.0
            centre, direction = (
                (z.real, z.imag) for z in (axes.point(middle, cut.offset), axes.tangent(middle))
            )
            level = min(max(cut.level, member.levels[0] + 0.1), member.levels[1] - 0.1)
            own |= reinforcement_facts(element, design.description, cut.outline, centre, direction, level)
        return own

    weakest = min(
        member.cuts, key=lambda cut: (round(cut.outline.area, 6), abs(2 * cut.level - sum(member.levels)))
    )
    subjects = [Subject(prefix + "member", _WHOLE, design.values, at(weakest))]
    for forces in design.forces:
        kind, names = prefix + "section", forces.combinations
        derived = design.masonry and not forces.stated
        bent = derived and design.lateral.support in ("pinned", "precast", "cast")
        heights = moment_heights(forces, member.height) if bent else None
        flanges = end_flanges(design.lateral) if derived else 0
        each = forces.rows() if heights is None else forces.rows(H_moment=heights)
        for cut, level, rows in zip(forces.cuts, forces.levels.tolist(), each, strict=True):
            facts = at(cut)
            facts["z"] = level
            if flanges:
                facts["flanges"] = float(flanges)
            place = _STATED if forces.stated else cut.place
            subjects.append(Subject(kind, place, design.values, facts, rows=rows, combinations=names))
    return subjects


def _facts(design: MemberDesign) -> dict[str, Fact]:
    description, loaded, member = design.description, design.loaded, design.member
    facts: dict[str, Fact] = {
        "shape": member.shape,
        "round": member.panel.round,
        "role": loaded.role,
        "role_overruled": description.get("role") in CARRIED and loaded.role not in CARRIED,
        "support": design.lateral.support,
        "H": member.height,
        "H_storey": member.storey_height,
        "H_opening": min(member.opening[1] - member.opening[0], member.height)
        if member.opening
        else member.height,
        "bonded": member.bonded,
        "own_weight_only": design.derived and len(design.forces) == 1 and loaded.own_weight_only,
        "external": loaded.exposure.outdoors,
        "moment_frame": design.lateral.moment_frame,
    }
    if member.bay:
        stated = description.get("free_length")
        facts["l_free"], facts["net_ratio"] = stated or member.bay.length, member.bay.net_ratio
        facts["held_ends"] = 2.0 if stated else float(member.bay.held_ends)
    return facts
