"""The result sorted and grouped, so that every output gives the same totals."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ifc_masonry.inputs.settings.entries import settable
from ifc_masonry.model.status import Reason, Status, worst
from ifc_masonry.result.checks import Check, Fix
from ifc_masonry.result.elements import ElementResult, MemberResult, Result
from ifc_masonry.result.left_out import LeftOut
from ifc_masonry.text.messages import Message, msg

_ORDER = {status: rank for rank, status in enumerate(Status)}


def verdict(result: Result) -> Status:
    """The worst status of the elements. It is never `skipped`: with nothing checked, it is incomplete."""
    return worst(element.status for element in result.elements if element.status is not Status.SKIPPED)


def nothing_checked(result: Result) -> bool:
    return all(element.status is Status.SKIPPED for element in result.elements)


def verdict_sentence(result: Result) -> Message:
    if verdict(result) is Status.FAIL:
        return msg("Some elements fail their checks.")
    if nothing_checked(result):
        return msg("Nothing was checked: no masonry or concrete wall or column was found.")
    if verdict(result) is Status.PASS:
        return msg("Every element that was checked passes.")
    return msg("No failure was found, but some elements could not be checked in full.")


def title(element: ElementResult) -> str:
    """What to call an element, which may have no name."""
    return " ".join(element.name.split()) or element.ifc_class


def headline_check(element: ElementResult) -> Check | None:
    """The worst check that fails, or else the worst: one that waits for an answer may be higher."""
    checks = (check for member in element.members for check in member.checks)
    return max(checks, key=lambda check: (check.status is Status.FAIL, check.utilisation), default=None)


def ranked_members(result: Result) -> list[tuple[ElementResult, MemberResult]]:
    """Members with at least one check, highest utilisation first."""
    pairs = [(element, member) for element in result.elements for member in element.members if member.checks]
    return sorted(pairs, key=lambda pair: -(pair[1].utilisation or 0))


class Cause(NamedTuple):
    """One reason, with the elements that have it."""

    reason: Reason
    elements: tuple[ElementResult, ...]

    @property
    def materials(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(element.material for element in self.elements if element.material))


def causes(elements: Iterable[ElementResult]) -> list[Cause]:
    """Each reason once, by status and then by how many elements it holds back."""
    groups: dict[Reason, list[ElementResult]] = defaultdict(list)
    for element in elements:
        for reason in element.reasons:
            groups[reason].append(element)
    found = [Cause(reason, tuple(group)) for reason, group in groups.items()]
    return sorted(found, key=lambda cause: (_ORDER[cause.reason.status], -len(cause.elements)))


def plain_causes(result: Result) -> list[Cause]:
    """The causes besides the questions, which are reported on their own."""
    asked = {one.question for one in result.questions}
    return [cause for cause in causes(result.elements) if cause.reason.question not in asked]


def remedy(reason: Reason) -> Message | None:
    """Where to supply what is missing."""
    if not reason.supply:
        return None
    if not reason.supply[0].isupper():
        return msg("Set {key} in the settings.", key=reason.supply)
    key = next((key for key, found in settable().items() if found.path == reason.supply), None)
    if key is None:
        return msg("Set {property} in the model.", property=reason.supply)
    return msg(
        "Set {property} in the model, or {key} under {table} in the settings.",
        property=reason.supply,
        key=key,
        table="[[materials]]" if is_about_material(reason) else "[[elements]]",
    )


def is_about_material(reason: Reason) -> bool:
    return "_Material." in (reason.supply or "")


def reason_text(reason: Reason) -> Message:
    """The reason, followed by its remedy."""
    cure = remedy(reason)
    return Message("{why} {cure}", (("why", reason.message), ("cure", cure))) if cure else reason.message


class ScheduleRow(NamedTuple):
    """The failing members of one storey and material that the same change makes pass."""

    storey: str
    material: str
    fix: Fix | None
    """None where no change was found that makes these members pass."""
    marks: tuple[str, ...]


def schedule(result: Result) -> list[ScheduleRow]:
    """Failing members from the bottom up, grouped by their first fix, grades and mesh before geometry.

    Rows are not merged into one grade for a storey: only these very changes were proved.
    """
    groups: dict[tuple[str, str, Message | None], list[tuple[Fix | None, str]]] = defaultdict(list)
    for element, member in ranked_members(result):
        if member.status is Status.FAIL:
            fix = min(member.fixes, key=lambda fix: not fix.properties, default=None)
            groups[member.storey, element.material, fix.message if fix else None].append((fix, member.mark))
    rows = [
        ScheduleRow(storey=storey, material=material, fix=found[0][0], marks=tuple(mark for _, mark in found))
        for (storey, material, _), found in groups.items()
    ]
    level = {storey: index for index, storey in enumerate(result.storeys)}
    return sorted(rows, key=lambda row: (level.get(row.storey, len(level)), row.storey, row.material))


def left_out_text(group: LeftOut, most: int | None = None) -> Message:
    """One reason with its classes, and with the names of at most `most` elements that could matter."""
    things = ", ".join(f"{count} {ifc_class}" for ifc_class, count in group.classes)
    if names := [one.name or one.global_id for one in group.elements]:
        hidden = len(names) - len(names[:most])
        things += f" ({', '.join(names[:most])}{f' +{hidden}' if hidden else ''})"
    return Message("{things}. {reason}", (("things", things), ("reason", group.reason)))
