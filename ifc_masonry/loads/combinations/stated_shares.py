"""Forces that the user states for an element, shared among its members."""

from collections.abc import Sequence

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.combinations.design_forces import DesignForces
from ifc_masonry.loads.gravity.loaded_members import Gravity, LoadedMember
from ifc_masonry.loads.parts import design_total
from ifc_masonry.loads.walls.wall_reactions import OWN
from ifc_masonry.members.piers import Member
from ifc_masonry.model.description import Forces
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.structure.pieces import Panel
from ifc_masonry.text.messages import Message, msg

_SUPPLY = "Masonry_Loads.AxialForce"
_TOO_LIGHT = Reason(
    Status.INCOMPLETE,
    msg("The stated force is less than a quarter of the member's own weight. Was kN typed as N?"),
    _SUPPLY,
)
_NO_FORCE = Reason(
    Status.INCOMPLETE, msg("The stated forces are all zero. Fill them in or remove them."), _SUPPLY
)


def member_forces(
    element_id: int, members: Sequence[LoadedMember], gravity: Gravity
) -> tuple[dict[Member, DesignForces], list[Reason]]:
    """The stated forces of an element's members, and what is wrong with them.

    `members` are in the order of the result. Each storey of the element takes the whole force.
    """
    found, reasons = {}, []
    favourable = gravity.settings.load_norm.weight.favourable
    for number, loaded in enumerate(members, 1):
        member, forces = loaded.member, loaded.stated_on(loaded.member.panel)
        columns = [one.column for one in member.pilasters if one.column and one.column.description.forces]
        if not forces and not columns:
            continue
        # A pilaster's column is checked as part of its wall's tee, and the tee takes the forces of both.
        as_pilaster = member.panel.element.id != element_id
        peers = _peers(
            member, gravity.members_of[member.panel] if as_pilaster else [m.member for m in members]
        )
        numbers = [one.member for one in forces if one.member and not as_pilaster]
        reasons += [_no_such_member(stated) for stated in numbers if stated > len(members)]
        own = [one for one in forces if one.member is None or (one.member == number and not as_pilaster)]
        shares = [_share(one, member, [member] if one.member else peers) for one in own]
        weight = loaded.loadings[0].force[OWN, part.BARE_WEIGHT]
        portions = [one.axial * _portion(member, [member] if one.member else peers) for one in own]
        reasons += [_TOO_LIGHT for axial in portions if 0 < axial < weight / 4]
        for column in columns:
            own += column.description.forces
            shares += [_on_pilaster(one, column, loaded, peers) for one in loaded.stated_on(column)]
        if not own:
            continue
        gaps = dict.fromkeys(gap for one in own for gap in one.gaps)
        reasons += [Reason(Status.INCOMPLETE, gap, _SUPPLY) for gap in gaps]
        rows, cut = np.array(shares), min(member.cuts, key=lambda cut: round(cut.outline.area, 6))
        reasons += [_NO_FORCE] * (not rows.any())
        rows[:, 1] -= rows[:, 0] * (cut.offset - member.axis)
        lasting = rows[:, :3] * np.array(
            [[one.long_term_axial / one.axial if one.axial else 1.0] for one in own]
        )
        found[member] = DesignForces(
            cuts=(cut,),
            levels=np.array([member.height / 2]),
            values=np.hstack([rows, lasting, favourable * lasting[:, :1], rows[:, :1]]).T[None],
            combinations=tuple(
                Message("{name}", (("name", one.name),)) if one.name else one.source for one in own
            ),
            special=np.array([one.special for one in own]),
            stated=True,
        )
    return found, list(dict.fromkeys(reasons))


def _no_such_member(number: int) -> Reason:
    message = msg("Forces are stated for member {number}, which it does not have.", number=str(number))
    return Reason(Status.INCOMPLETE, message, _SUPPLY)


def _peers(member: Member, members: Sequence[Member]) -> list[Member]:
    """The members that stand beside one. Slots can leave several in one storey, one over another."""
    middle = sum(member.levels) / 2
    return [
        other
        for other in members
        if other is member
        or (other.panel.tier == member.panel.tier and other.levels[0] < middle <= other.levels[1])
    ]


def _portion(member: Member, peers: list[Member]) -> float:
    return (member.zone[1] - member.zone[0]) / sum(peer.zone[1] - peer.zone[0] for peer in peers)


def _in_axes(forces: Forces, source: Panel, member: Member) -> Floats:
    """The axial force, the moments out of and in the member's plane, and the shears likewise."""
    axes, placement = member.panel.axes, source.element.placement
    stated = np.array(
        [
            [forces.moment_in_plane, forces.moment_out_of_plane],
            [forces.shear_in_plane, forces.shear_out_of_plane],
        ]
    )
    if source.leg:
        turned = stated * [1, -1 if axes.normal @ placement[:2, 1] < -0.01 else 1]
    else:
        left = source.axes.normal * (-1 if source.axes.normal @ placement[:2, 1] < -0.01 else 1)
        turned = stated @ np.array([source.axes.direction, left]) @ np.array([axes.direction, axes.normal]).T
    return np.array([forces.axial, *turned[:, ::-1].ravel().round(6)])


def _share(forces: Forces, member: Member, peers: list[Member]) -> Floats:
    """A member's forces by its tributary length, along which an in-plane moment varies the load."""
    lengths = [peer.zone[1] - peer.zone[0] for peer in peers]
    whole, index = sum(lengths), peers.index(member)
    share, arm = lengths[index] / whole, sum(lengths[:index]) + (lengths[index] - whole) / 2
    row = _in_axes(forces, member.panel, member)
    row[0] += 12 * row[2] * arm / whole**2
    row[2] *= share**2
    return row * share


def _on_pilaster(forces: Forces, column: Panel, loaded: LoadedMember, peers: list[Member]) -> Floats:
    """The column's force at its own centroid, with the most that the wall puts on the flanges."""
    member, loading = loaded.member, loaded.loadings[0]
    row = _in_axes(forces, column, member)
    row[1] += row[0] * (member.panel.axes.station(column.axes.anchor)[1] - member.axis)
    if stated := loaded.stated_on(member.panel):
        flanges = max((_share(one, member, peers) for one in stated), key=lambda shared: shared[0])
        flanges[1] -= flanges[0] * member.axis
    else:
        flanges = np.array([design_total(loading.force).sum(), design_total(loading.moment).sum(), 0, 0, 0])
    whole: Floats = row + flanges
    return whole
