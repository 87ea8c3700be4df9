"""What the rules say about one subject."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ifc_masonry.language.compiling.nodes import CompiledRule, sides
from ifc_masonry.language.compiling.program import Program
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.model.subject import Subject
from ifc_masonry.result.checks import Check, Requirement, Working
from ifc_masonry.text.messages import Message, msg


class Finding(NamedTuple):
    """One check's worst case, as the arrays give it. Most never govern a member, and get no `Check`."""

    utilisation: float
    demand: float
    capacity: float
    row: int
    """-1 if no row affects it."""
    subject: Subject
    variant: int
    rule: CompiledRule
    program: Program

    def check(self) -> Check:
        utilisation, demand, capacity, row, subject, number, rule, program = self
        combination = subject.combinations[row] if row >= 0 and subject.combinations else None
        variant = rule.variants[number]
        return Check(
            *(rule.name, rule.title, rule.note.clause, demand, capacity, rule.unit, utilisation),
            Status.FAIL if utilisation > 1 else Status.PASS,
            subject.place,
            _labelled(combination, variant.labels) if variant.labels else combination,
            _Working(program, rule.name, number, subject, row),
            sides(variant.body) is not None,
        )


@dataclass(slots=True)
class _Working:
    program: Program
    rule: str
    variant: int
    subject: Subject
    row: int

    def __call__(self) -> Working:
        from ifc_masonry.language.evaluation.trace import working  # most runs show none

        rule = self.program.rules[self.rule]
        return working(self.program, rule, rule.variants[self.variant], self.subject, self.row)


class Outcome(NamedTuple):
    findings: Sequence[Finding]
    reasons: tuple[Reason, ...] = ()
    requirements: tuple[Requirement, ...] = ()
    assumptions: tuple[Message, ...] = ()
    """The defaults that were used."""

    @property
    def checks(self) -> tuple[Check, ...]:
        return tuple(finding.check() for finding in self.findings)

    @property
    def utilisation(self) -> float:
        """Above 1 exactly when a check fails; 0 if none ran."""
        return max([finding.utilisation for finding in self.findings], default=0.0)


def governing(outcomes: Iterable[Outcome]) -> tuple[Check, ...]:
    """The worst case of each check, the worst first."""
    worst: dict[str, Finding] = {}
    for outcome in outcomes:
        for finding in outcome.findings:
            known = worst.get(finding.rule.name)
            if known is None or finding.utilisation > known.utilisation:
                worst[finding.rule.name] = finding
    ranked = sorted(worst.values(), key=lambda one: -one.utilisation)
    return tuple([finding.check() for finding in ranked])


def _labelled(combination: Message | None, labels: Sequence[Message]) -> Message | None:
    for label in labels:
        combination = msg("{first}, {second}", first=combination, second=label) if combination else label
    return combination
