"""Checks the members that a question reaches under each of its readings, and settles their verdicts."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ifc_masonry.details.loaded_building import LoadedBuilding
from ifc_masonry.loads.differences import differing
from ifc_masonry.loads.gravity.loadings import WITH_LOST
from ifc_masonry.loads.readings import FIRST_READINGS, Topics
from ifc_masonry.model.building import Element
from ifc_masonry.model.questions import Question, Topic
from ifc_masonry.model.status import Status, ask, worst
from ifc_masonry.pipeline.checking import Batch
from ifc_masonry.pipeline.element_results import once
from ifc_masonry.pipeline.open_questions import Decisive, Reach, open_questions
from ifc_masonry.progress import Job, Progress
from ifc_masonry.result.elements import ElementResult, MemberResult
from ifc_masonry.result.questions import OpenQuestion
from ifc_masonry.text.messages import msg

Load = Callable[[Topics], Job[LoadedBuilding]]
Check = Callable[[Batch], list[list[ElementResult]]]
_Versions = dict[Topics, ElementResult]
"""An element's result under each set of readings that changes its loads, the first readings first."""


_BATCH = 800
"""Members that go to the rules together: enough for arrays to pay, few enough to stay responsive."""


class _Reading(NamedTuple):
    """The building under some readings, and the ids of the elements that are loaded otherwise by them."""

    building: LoadedBuilding
    reaches: set[int]


class Verdicts(NamedTuple):
    """The result of each element under all readings, and the questions that those come from."""

    elements: list[ElementResult]
    questions: tuple[OpenQuestion, ...]


def check_each_reading(
    first: LoadedBuilding, elements: Sequence[Element], load: Load, check: Check
) -> Job[Verdicts]:
    """Takes the building down once more for each topic, and checks again only what is loaded otherwise."""
    met, members = first.gravity.readings.met, first.gravity.schedule.by_element
    readings = {FIRST_READINGS: _Reading(first, {one.id for one in elements})}

    def read(topics: Topics) -> Job[None]:
        if topics not in readings:
            other = yield from load(topics)
            changed = differing(first.gravity, first.horizontal, other.gravity, other.horizontal)
            readings[topics] = _Reading(
                other, {key for key, own in members.items() if not changed.isdisjoint(own)}
            )

    def try_out(wanted: Mapping[Topics, Sequence[Element]], versions: dict[int, _Versions]) -> None:
        reached = {
            key: [one for one in own if one.id in readings[key].reaches] for key, own in wanted.items()
        }
        results = check([(readings[topics].building, own) for topics, own in reached.items()])
        for topics, own in zip(reached, results, strict=True):
            for result in own:
                versions[result.id][topics] = result

    # The first reading of a load path has the second's loads among its own, so a pass under it is final.
    for topic in dict.fromkeys(question.topic for question in met if question.topic is not Topic.LOAD_PATH):
        yield from read(frozenset([topic]))
    singles, reach, decisive, settled = list(readings), Reach(met), list[Decisive](), list[ElementResult]()
    sizes = [
        len(members.get(one.id, ())) * sum(one.id in own.reaches for own in readings.values())
        for one in elements
    ]
    for batch in _batches(elements, sizes):
        yield Progress(msg("Checking members"), len(settled), len(elements))
        versions: dict[int, _Versions] = {one.id: {} for one in batch}
        try_out(dict.fromkeys(singles, batch), versions)
        further = defaultdict(list)
        for element in batch:
            for topics in _further(versions[element.id], first):
                yield from read(topics)
                further[topics].append(element)
        if further:
            try_out(further, versions)
        settled += [_settled(own, reach, decisive) for own in versions.values()]
    return Verdicts(settled, open_questions(met, settled, decisive))


def _batches(elements: Sequence[Element], sizes: list[int]) -> Iterator[list[Element]]:
    batch, count = [], 0
    for element, size in zip(elements, sizes, strict=True):
        batch.append(element)
        count += size
        if count >= _BATCH or element is elements[-1]:
            yield batch
            batch, count = [], 0


def _further(versions: _Versions, first: LoadedBuilding) -> list[Topics]:
    """The readings that an element's results so far call for."""
    result, gravity = versions[FIRST_READINGS], first.gravity
    passes = all(version.status is Status.PASS for version in versions.values())
    members = [] if passes else gravity.schedule.by_element.get(result.id, [])
    lost = any(WITH_LOST in one.labels for member in members for one in gravity.members[member].loadings)
    return list(dict.fromkeys([*[frozenset([Topic.LOAD_PATH])] * lost, *_adding_up(versions)]))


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
