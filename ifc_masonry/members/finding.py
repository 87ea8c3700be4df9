"""The members of every panel. Nothing else depends on them until load reaches the walls."""

from collections.abc import Sequence
from typing import NamedTuple

from ifc_masonry.base.messages import msg
from ifc_masonry.base.progress import Job, Progress
from ifc_masonry.base.status import Reason, Status
from ifc_masonry.members.bays import find_bays, voids
from ifc_masonry.members.carriers import Panel
from ifc_masonry.members.piers import Member, find_members
from ifc_masonry.members.restraint import fill_holds
from ifc_masonry.members.structure import Structure


class Found(NamedTuple):
    """A panel's members, and all that finding them changed in it, as this may be another process's work."""

    members: list[Member]
    held: list[bool]
    held_foot: list[bool]
    floor: list[float]
    ceiling: list[float]


def find_all(panels: Sequence[Panel], least_cross_wall: float) -> Job[list[Found]]:
    void_cells = {panel: voids(panel) for panel in panels}
    bays = {panel: find_bays(panel, void_cells, least_cross_wall) if panel.leg else [] for panel in panels}
    for panel in panels:
        fill_holds(panel, bays[panel])
    found = []
    for done, panel in enumerate(panels):
        if done % 50 == 0:
            yield Progress(msg("Finding members"), done, len(panels))
        members = find_members(panel, void_cells, bays[panel])
        found.append(Found(members, panel.held, panel.held_foot, panel.floor, panel.ceiling))
    return found


def adopt(structure: Structure, found: Sequence[Found]) -> None:
    for panel, own in zip(structure.panels, found, strict=True):
        structure.members[panel], panel.held, panel.held_foot, panel.floor, panel.ceiling = own
        panel.measure_clear()
        _judge(panel, own.members)


def _judge(panel: Panel, members: list[Member]) -> None:
    if not members and panel.high - panel.low > 0.35:
        message = msg("No part of it is solid from floor to ceiling, so it has no pier to check.")
        panel.reasons.append(Reason(Status.OUT_OF_SCOPE, message))
    elif not panel.seats and sum(hanger is not None for hanger in panel.hangers) == 1:
        message = msg("Nothing is beneath it and it hangs from one end; the norm has no method for that.")
        panel.reasons.append(Reason(Status.OUT_OF_SCOPE, message))
