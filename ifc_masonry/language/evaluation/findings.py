"""What the rules say about one subject."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from ifc_masonry.language.compiling.nodes import CompiledRule, Variant, compared, sides
from ifc_masonry.language.compiling.program import Program
from ifc_masonry.language.evaluation.trace import working
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.model.subject import Fact, Subject
from ifc_masonry.result.checks import Check, Requirement
from ifc_masonry.text.messages import Message, msg


class Finding(NamedTuple):
    """One check's worst case, as the arrays give it. Most never govern a member, and get no `Check`."""

    utilisation: float
    demand: float
    capacity: float
    row: int
    """The governing row of the subject; -1 if no row affects the check."""
    subject: Subject
    variant: Variant
    rule: CompiledRule
    program: Program

    def check(self) -> Check:
        rule, subject, row = self.rule, self.subject, self.row
        combination = subject.combinations[row] if row >= 0 and subject.combinations else None
        return Check(
            id=rule.name,
            title=rule.title,
            clause=rule.note.clause,
            demand=self.demand,
            capacity=self.capacity,
            unit=rule.unit,
            utilisation=self.utilisation,
            status=Status.FAIL if self.utilisation > 1 else Status.PASS,
            place=subject.place,
            combination=_labelled(combination, self.variant.labels),
            working=partial(working, self.program, rule, self.variant, subject, row),
            measured=sides(self.variant.body) is not None,
            has_figures=compared(self.variant.body) is not None,
        )


class RivalValue(NamedTuple):
    """Another plausible value of an input that is not given."""

    name: str
    shown: Message | float
    facts: tuple[tuple[str, Fact], ...]
    """That value, and whatever follows from it."""
    supply: str | None = None


class Outcome(NamedTuple):
    """All that the rules say of one subject: its checks' worst cases, and what could not be checked."""

    findings: Sequence[Finding]
    reasons: tuple[Reason, ...] = ()
    requirements: tuple[Requirement, ...] = ()
    assumptions: tuple[Message, ...] = ()
    """The defaults that were used."""
    rivals: Sequence[RivalValue] = ()

    @property
    def passes(self) -> bool:
        return not self.reasons and self.utilisation <= 1

    @property
    def checks(self) -> tuple[Check, ...]:
        return tuple(finding.check() for finding in self.findings)

    @property
    def utilisation(self) -> float:
        """The highest utilisation: above 1 exactly when a check fails, and 0 if none ran."""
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
    return tuple(finding.check() for finding in ranked)


def _labelled(combination: Message | None, labels: Sequence[Message]) -> Message | None:
    for label in labels:
        combination = msg("{first}, {second}", first=combination, second=label) if combination else label
    return combination
