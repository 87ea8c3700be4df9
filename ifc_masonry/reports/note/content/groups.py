"""Like members, of which only the most heavily used is calculated in print."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

from ifc_masonry.model.status import Status
from ifc_masonry.reports.summary import ranked_members
from ifc_masonry.result.checks import Check
from ifc_masonry.result.elements import ElementResult, MemberResult, Result


@dataclass(frozen=True, slots=True)
class Group:
    """Members of one material, thickness and status."""

    number: int
    element: ElementResult
    """The element that the first member belongs to."""
    members: tuple[MemberResult, ...]
    """Its members, the highest utilisation first."""

    @property
    def anchor(self) -> str:
        return f"group_{self.number}"

    @property
    def worked(self) -> list[tuple[MemberResult, list[Check]]]:
        """The first member's governing and failing checks, and the worst case of compression in the group.

        A reviewer always asks for that, and a lightly loaded member can lead its group by its eccentricity.
        """
        first = self.members[0]
        checks = [
            check for check in first.checks if check is first.checks[0] or check.status is not Status.PASS
        ]
        pairs = [(member, check) for member in self.members if (check := _compression(member))]
        if not pairs:
            return [(first, checks)]
        member, check = max(pairs, key=lambda pair: round(pair[1].utilisation, 2))
        if member is not first:
            return [(first, checks), (member, [check])]
        return [(first, checks if check in checks else [*checks, check])]


def groups(result: Result) -> list[Group]:
    """The groups, the worst first. The first member of each fails every check that any other in it fails."""
    found: list[tuple[ElementResult, list[MemberResult]]] = []
    alike: dict[Hashable, list[list[MemberResult]]] = defaultdict(list)
    for element, member in ranked_members(result):
        candidates = alike[
            element.material, round(member.thickness, 2), member.kind == "column", member.status
        ]
        members = next((group for group in candidates if _failures(member) <= _failures(group[0])), [])
        if not members:
            candidates.append(members)
            found.append((element, members))
        members.append(member)
    return [Group(number, element, tuple(members)) for number, (element, members) in enumerate(found, 1)]


def _failures(member: MemberResult) -> set[str]:
    return {check.id for check in member.checks if check.status is Status.FAIL}


def _compression(member: MemberResult) -> Check | None:
    return next((check for check in member.checks if check.id.partition(".")[0] == "compression"), None)
