"""Checks the members that a question reaches under each of its readings, and settles their verdicts."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ifc_masonry.details.loaded_building import LoadedBuilding
from ifc_masonry.loads.differences import differing
from ifc_masonry.loads.readings import FIRST_READINGS, Topics
from ifc_masonry.model.building import Element
from ifc_masonry.model.questions import Question, Topic
from ifc_masonry.model.status import Status, ask, worst
from ifc_masonry.pipeline.element_results import once
from ifc_masonry.pipeline.open_questions import Decisive, Reach, open_questions
from ifc_masonry.progress import Job
from ifc_masonry.result.elements import ElementResult, MemberResult
from ifc_masonry.result.questions import OpenQuestion

Load = Callable[[Topics], Job[LoadedBuilding]]
Check = Callable[[LoadedBuilding, Sequence[Element]], Job[list[ElementResult]]]
_Versions = dict[Topics, ElementResult]
"""An element's result under each set of readings that changes its loads, the first readings first."""


class Verdicts(NamedTuple):
    """The result of each element under all readings, and the questions that those come from."""

    elements: list[ElementResult]
    questions: tuple[OpenQuestion, ...]


def check_each_reading(
    first: LoadedBuilding, elements: Sequence[Element], load: Load, check: Check
) -> Job[Verdicts]:
    """Takes the building down once more for each topic, and checks again only what is loaded otherwise."""
    versions = {one.id: {FIRST_READINGS: one} for one in (yield from check(first, elements))}

    def try_out(topics: Topics, chosen: Sequence[Element]) -> Job[None]:
        other, members = (yield from load(topics)), first.gravity.schedule.by_element
        changed = differing(first.gravity, first.horizontal, other.gravity, other.horizontal)
        reached = [one for one in chosen if not changed.isdisjoint(members.get(one.id, ()))]
        for result in (yield from check(other, reached)):
            versions[result.id][topics] = result

    met = first.gravity.readings.met
    on_paths = {one.id for question, own in met.items() if question.topic is Topic.LOAD_PATH for one in own}
    failing = [
        one
        for one in elements
        if one.id in on_paths and versions[one.id][FIRST_READINGS].status is Status.FAIL
    ]
    for topic in dict.fromkeys(question.topic for question in met):
        # The first reading of a load path has the second's loads among its own, so a pass is final.
        chosen = failing if topic is Topic.LOAD_PATH else elements
        if chosen:
            yield from try_out(frozenset([topic]), chosen)
    together = defaultdict(list)
    for element in elements:
        for topics in dict.fromkeys(_adding_up(versions[element.id])):
            together[topics].append(element)
    for topics, chosen in together.items():
        yield from try_out(topics, chosen)

    reach, decisive = Reach(met), list[Decisive]()
    settled = [_settled(own, reach, decisive) for own in versions.values()]
    return Verdicts(settled, open_questions(met, settled, decisive))


def _adding_up(versions: _Versions) -> Iterator[Topics]:
    """The sets of topics of which none changes a member's verdict alone, but which together may."""
    for index, member in enumerate(versions[FIRST_READINGS].members if len(versions) > 2 else ()):
        under = {topics: version.members[index] for topics, version in versions.items()}
        if not member.utilisation or any(one.status is not member.status for one in under.values()):
            continue
        failing, combined, chosen = member.utilisation > 1, member.utilisation, FIRST_READINGS
        for topics, other in under.items():
            factor = (other.utilisation or member.utilisation) / member.utilisation
            if (1 / factor if failing else factor) > 1.01:
                combined, chosen = combined * factor, chosen | topics
        # Eccentricity makes two effects somewhat more than their product.
        if len(chosen) > 1 and (combined < 1 if failing else combined > 0.95):
            yield chosen


def _settled(versions: _Versions, reach: Reach, decisive: list[Decisive]) -> ElementResult:
    """An element with each member at its worst. Members that the readings disagree on join `decisive`."""
    first = versions[FIRST_READINGS]
    if len(versions) == 1:
        return first
    members = []
    for index, member in enumerate(first.members):
        under = {topics: version.members[index] for topics, version in versions.items()}
        topics = max(under, key=lambda topics: round(under[topics].utilisation or 0, 3))
        readings = once(question.readings[1].text for question in reach.of(member, topics))
        chosen = replace(under[topics], readings=readings)
        deciding: dict[Question, MemberResult] = {}
        for topics, other in under.items():
            if _verdict(other) is not _verdict(member):
                deciding = dict.fromkeys(reach.of(member, topics), other) | deciding
        decisive += [Decisive(question, first, member, other) for question, other in deciding.items()]
        members.append(_undecided(chosen, list(under.values()), list(deciding)) if deciding else chosen)
    of_members = {reason for member in first.members for reason in member.reasons}
    reasons = [reason for reason in first.reasons if reason not in of_members]
    reasons += [reason for member in members for reason in member.reasons]
    return replace(
        first,
        status=worst([*(member.status for member in members), *(reason.status for reason in reasons)]),
        utilisation=max((m.utilisation for m in members if m.utilisation is not None), default=None),
        reasons=once(reasons),
        members=tuple(members),
        requirements=once(one for version in versions.values() for one in version.requirements),
        assumptions=once(text for version in versions.values() for text in version.assumptions),
    )


def _verdict(member: MemberResult) -> Status | None:
    return member.status if member.status in (Status.PASS, Status.FAIL) else None


def _undecided(member: MemberResult, under: list[MemberResult], questions: list[Question]) -> MemberResult:
    """A member that waits for answers. A check that fails under only some readings is no failure yet."""
    others = once(reason for other in under for reason in other.reasons)
    checks = (
        replace(one, status=Status.INCOMPLETE) if one.status is Status.FAIL else one for one in member.checks
    )
    return replace(
        member,
        status=Status.INCOMPLETE,
        checks=tuple(checks),
        reasons=(*map(ask, questions), *others),
        fixes=(),
    )
