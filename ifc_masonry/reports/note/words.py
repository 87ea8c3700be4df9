"""The headings and facts that several parts of the note and the workbook share."""

from ifc_masonry.inputs import catalogue
from ifc_masonry.model.status import Reason
from ifc_masonry.reports import labels
from ifc_masonry.result.checks import Check
from ifc_masonry.result.elements import ElementResult, MemberResult, Result
from ifc_masonry.text import terms
from ifc_masonry.text.messages import Message, msg

ANSWERED_BY = msg("Answered by")
CHECK = msg("Check")
CLAUSE = msg("Clause")
DEMAND = msg("Demand")
ELEMENT = msg("Element")
ELEMENTS = msg("Elements")
GOVERNING = msg("Governing check")
GROUP = msg("Group")
HEIGHT = msg("Height")
KIND = msg("Kind")
LIMIT = msg("Limit")
LIVE_AND_SNOW = msg("Live and snow")
MARK = msg("Mark")
MATERIAL = msg("Material")
MEMBERS = msg("Members")
NO_FIX = msg("No fix was found.")
NOT_CHECKED = msg("Not checked")
PERMANENT = msg("Permanent")
PLACE = msg("Place")
REASON = msg("Reason")
REQUIREMENTS = msg("Requirements for the drawings")
SECTION = msg("Section")
STATUS = msg("Status")
STOREY = msg("Storey")
SUMMARY = msg("Summary")
THICKNESS = msg("Thickness")
TOTAL = msg("Total")
UTILISATION = msg("Utilisation")
UTILISATION_SHORT = msg("Util.")


def in_unit(title: Message, unit: str) -> Message:
    return Message("{title}, {unit}", (("title", title), ("unit", labels.unit(unit))))


def reading(letter: str) -> Message:
    return msg("Reading {letter}", letter=letter)


def cited(check: Check) -> Message:
    return Message("{title}, {clause}", (("title", check.title), ("clause", terms.clause(check.clause))))


def property_label(key: str) -> Message | None:
    known = catalogue.by_key().get(key)
    return Message(known.label) if known else None


def provenance(result: Result) -> list[tuple[Message, Message | str]]:
    """What was checked, against what, and by what."""
    facts: list[tuple[Message, Message | str]] = [
        (msg("Norm"), result.norm_title),
        (msg("File"), result.model),
        (labels.verbatim("SHA-256"), result.sha256),
        *((labels.LINK, labels.link(one)) for one in result.links),
        (msg("Program"), f"ifc-masonry {result.version}"),
    ]
    return [(name, value) for name, value in facts if value]


def reasons(element: ElementResult, member: MemberResult) -> list[Reason]:
    """The member's own, then those that hold for its whole element."""
    of_members = {reason for other in element.members for reason in other.reasons}
    return [*member.reasons, *(reason for reason in element.reasons if reason not in of_members)]
