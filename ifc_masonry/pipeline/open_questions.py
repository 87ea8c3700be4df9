"""Gathers the questions of a run, each once, with the members that wait for its answer."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.loads.readings import Topics
from ifc_masonry.model.building import Element
from ifc_masonry.model.questions import Question
from ifc_masonry.model.status import Status
from ifc_masonry.result.elements import ElementResult, MemberResult
from ifc_masonry.result.questions import NamedElement, OpenQuestion, Undecided

Met = Mapping[Question, Iterable[Element]]
"""The questions whose readings were computed, with the elements that each is about."""


class Decisive(NamedTuple):
    """A member's results under the two readings of a question that decides its verdict."""

    question: Question
    element: ElementResult
    first: MemberResult
    second: MemberResult


class Reach:
    """Tells which of a topic's questions is behind a change in a member, as all were read together."""

    def __init__(self, met: Met) -> None:
        self._met = met

    def of(self, member: MemberResult, topics: Topics) -> list[Question]:
        """For each topic, the question about what is nearest to the member in plan and not beneath it."""
        by_topic = defaultdict(list)
        for question in self._met:
            if question.topic in topics:
                by_topic[question.topic].append(question)
        return [
            min(own, key=lambda question: self._distance(question, member)) if own[1:] else own[0]
            for own in by_topic.values()
        ]

    @cached_property
    def _boxes(self) -> dict[Question, Floats]:
        """By element, least and greatest, and axis."""
        corners = {
            question: [np.concatenate([solid.vertices for solid in one.solids]) for one in elements]
            for question, elements in self._met.items()
        }
        return {
            question: np.array([(points.min(axis=0), points.max(axis=0)) for points in own])
            for question, own in corners.items()
        }

    def _distance(self, question: Question, member: MemberResult) -> float:
        least, greatest = self._boxes[question].transpose(1, 0, 2)
        centre = np.mean(member.plan, axis=0)
        apart = np.hypot(*(centre - centre.clip(least[:, :2], greatest[:, :2])).T)
        return float((apart + 1e3 * (greatest[:, 2] < member.levels[0] + 0.1)).min())


def open_questions(
    met: Met, elements: Sequence[ElementResult], decisive: Sequence[Decisive]
) -> tuple[OpenQuestion, ...]:
    """The computed questions, and those that elements raise as reasons; the most pressing first."""
    about = {question: list(map(named_element, own)) for question, own in met.items()}
    undecided: dict[Question, list[Undecided]] = defaultdict(list)
    for question, element, first, second in decisive:
        undecided[question].append(
            Undecided(
                element=named_element(element),
                mark=first.mark,
                storey=first.storey,
                statuses=(first.status, second.status),
                utilisations=(first.utilisation, second.utilisation),
            )
        )
    for element in elements:
        for reason in element.reasons:
            if reason.question and reason.question not in met:
                named = named_element(element)
                about.setdefault(reason.question, []).append(named)
                members = [member for member in element.members if reason in member.reasons]
                undecided[reason.question] += [
                    Undecided(named, one.mark, one.storey)
                    for one in members
                    if one.status is Status.INCOMPLETE
                ]
                if not members and element.status is Status.INCOMPLETE:
                    undecided[reason.question].append(Undecided(named, "", element.storey))
    found = [
        OpenQuestion(question, tuple(own), tuple(undecided[question])) for question, own in about.items()
    ]
    return tuple(sorted(found, key=lambda one: -len(one.undecided)))


def named_element(element: Element | ElementResult) -> NamedElement:
    return NamedElement(
        id=element.id,
        global_id=element.global_id,
        name=element.name,
        ifc_class=element.ifc_class,
        storey=element.storey,
        link=element.link if isinstance(element, Element) else "",
    )
