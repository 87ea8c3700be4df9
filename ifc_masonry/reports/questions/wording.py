"""What every output says of a question: its number, its readings, its elements and who waits for it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ifc_masonry.model.questions import Question
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.reports import labels
from ifc_masonry.result.elements import ElementResult, MemberResult, Result
from ifc_masonry.result.questions import NamedElement, OpenQuestion, Undecided
from ifc_masonry.text.messages import Message, msg

HEADING = msg("Questions that need an answer")
LETTERS = ("A", "B")
"""What the readings are called, in their order."""


def pressing(result: Result) -> dict[int, OpenQuestion]:
    """The questions that need an answer, by the number that they have in every output."""
    return dict(enumerate((one for one in result.questions if one.undecided), 1))


def numbered(number: int, question: Question) -> Message:
    return Message("{number}. {text}", (("number", str(number)), ("text", question.text)))


def reference(reason: Reason, result: Result) -> Message | None:
    """What stands for a reason that is a question which needs an answer, so that it is asked only once."""
    for number, one in pressing(result).items():
        if one.question == reason.question:
            return msg("It waits for the answer to question {number}.", number=str(number))
    return None


def left_open(one: OpenQuestion) -> Message:
    """A question that no member waits for, as an assumption."""
    return msg("Left open, as no verdict depends on the answer: {question}", question=one.question.text)


def assumptions(result: Result) -> list[Message]:
    """The questions that need no answer, and then every default that was used."""
    return [*(left_open(one) for one in result.questions if not one.undecided), *result.assumptions]


def reaching(result: Result, element: ElementResult) -> Iterator[OpenQuestion]:
    """The questions that need no answer and are about an element, or among its reasons."""
    raised = {reason.question for reason in element.reasons}
    for one in result.questions:
        if not one.undecided and (one.question in raised or any(e.id == element.id for e in one.elements)):
            yield one


def only_for(one: OpenQuestion, element_ids: Iterable[int]) -> OpenQuestion:
    """The question with just the waiting members of these elements."""
    wanted = set(element_ids)
    return replace(one, undecided=tuple(member for member in one.undecided if member.element.id in wanted))


def waiting(one: OpenQuestion) -> list[Undecided]:
    """The members that wait for an answer, the most heavily used first."""
    return sorted(one.undecided, key=lambda member: -max(filter(None, member.utilisations), default=0))


def element_name(element: NamedElement) -> str:
    name = " ".join(element.name.split()) or element.ifc_class
    return f"{name} ({element.link})" if element.link else name


def member_name(member: Undecided) -> str:
    """A waiting member by its mark, its storey and its element."""
    return ", ".join(filter(None, (member.mark, member.storey, element_name(member.element))))


def outcomes(member: Undecided) -> list[tuple[Status, Message]]:
    """A member's utilisation and status under each reading; none where these cannot be computed."""
    return [
        (status, _outcome(status, utilisation))
        for status, utilisation in zip(member.statuses, member.utilisations, strict=True)
    ]


def _outcome(status: Status, utilisation: float | None) -> Message:
    if utilisation is None:
        return labels.status(status)
    values = (("value", labels.utilisation(utilisation)), ("status", labels.status(status)))
    return Message("{value} {status}", values)


def by_storey(one: OpenQuestion, result: Result) -> dict[str, list[str]]:
    """The elements that a question is about, from the bottom up: by their marks, or else by name."""
    members = {element.id: element.members for element in result.elements}
    found: dict[str, Counter[str]] = defaultdict(Counter, {storey: Counter() for storey in result.storeys})
    for element in one.elements:
        for member in members.get(element.id, ()):
            found[member.storey][member.mark] = 1
        if not members.get(element.id):
            found[element.storey][element_name(element)] += 1
    return {
        storey: [name if count == 1 else f"{name} ×{count}" for name, count in names.items()]
        for storey, names in found.items()
        if names
    }


def figures_for(member: MemberResult) -> list[Message]:
    """A sentence for each second reading that a member's figures and loads are for."""
    return [msg("Its figures are for the reading that {reading}.", reading=one) for one in member.readings]
