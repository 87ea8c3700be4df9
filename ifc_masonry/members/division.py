"""Divides a structure's walls and columns into the members that the norm checks."""

from ifc_masonry.members.piers import Member, members_of
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.progress import Job, Progress
from ifc_masonry.structure.pieces import Panel
from ifc_masonry.structure.whole import Structure
from ifc_masonry.text.messages import msg

Members = dict[Panel, list[Member]]
"""Every panel's members, in order along it."""

_LOWEST = 0.35
"""A panel lower than this, in metres, is a kerb or a filler, and needs no member."""
_NO_PIER = Reason(
    Status.OUT_OF_SCOPE, msg("No part of it is solid from floor to ceiling, so it has no pier to check.")
)


def find_members(structure: Structure) -> Job[Members]:
    """The members of every panel of the structure."""
    found = {}
    for done, panel in enumerate(structure.panels):
        if done % 50 == 0:
            yield Progress(msg("Finding members"), done, len(structure.panels))
        found[panel] = members_of(panel)
    return found


def why_unchecked(panel: Panel, members: Members) -> list[Reason]:
    """The reasons why some of a panel gets no verdict."""
    empty = not members[panel] and panel.high - panel.low > _LOWEST
    return [*panel.reasons, *([_NO_PIER] if empty else [])]
