"""Asks a program for single values and verdicts, as cases and worked examples do."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ifc_masonry.language.compiling.display import factor
from ifc_masonry.language.compiling.nodes import CompiledRule, Node, NodeType, sides
from ifc_masonry.language.compiling.program import Program
from ifc_masonry.language.evaluation.causes import Causes
from ifc_masonry.language.evaluation.evaluator import Evaluator
from ifc_masonry.language.evaluation.findings import Outcome
from ifc_masonry.language.evaluation.outcomes import NOTHING_APPLIES, run_rules
from ifc_masonry.language.functions import FLAG
from ifc_masonry.model.status import Reason, Status, worst
from ifc_masonry.model.subject import Fact, Subject
from ifc_masonry.text.messages import Message
from ifc_masonry.units.dimensions import NUMBER

NOT_APPLICABLE = "not_applicable"


class Seen(NamedTuple):
    """The answer to a query for one subject."""

    value: Fact | None
    """The value in SI. A check's value is its utilisation."""
    status: str
    """The verdict; empty for a formula that has a value."""
    reasons: tuple[Reason, ...] = ()


class Query(NamedTuple):
    """A formula, a rule, or one side of a check."""

    type: NodeType
    formula: Node | None = None
    rule: CompiledRule | None = None
    side: str = "utilisation"


def query(program: Program, key: str) -> Query:
    """What a key of a case asks for: a rule, a check's `_demand` or `_capacity`, or else a formula."""
    if rule := program.rules.get(key):
        return Query(NUMBER if rule.verb == "check" else FLAG, rule=rule)
    part = re.fullmatch(r"(.+)_(demand|capacity)", key)
    if part and key not in program.definitions and (rule := program.rules.get(part[1])) and rule.graded:
        pairs = filter(None, (sides(variant.body) for variant in rule.variants))
        type = next((side.type for pair in pairs for side in pair if side.type), None)
        return Query(type, rule=rule, side=part[2])
    node = program.formula(key, key)
    return Query(node.type, formula=node)


class Probe:
    """Answers queries about fixed subjects, keeping the values that it has worked out."""

    def __init__(self, program: Program, facts: Sequence[Mapping[str, Fact]]) -> None:
        self.evaluator = Evaluator(program, [Subject("", Message(""), {}, each) for each in facts])

    def ask(self, asked: Query, subjects: Sequence[int]) -> list[Seen]:
        """The answer for each of `subjects`, which are places in rising order."""
        only = np.zeros(self.evaluator.batch.size, bool)
        only[list(subjects)] = True
        if asked.rule:
            outcomes = run_rules(self.evaluator, [asked.rule], only)
            return [_verdict(asked.rule, asked.side, outcome) for outcome in outcomes]
        assert asked.formula
        with np.errstate(all="ignore"):
            values = self.evaluator.spread(asked.formula, only)
            causes = Causes(self.evaluator)
            causes.uses(asked.formula, only > self.evaluator.known([asked.formula], only))
            causes.trace_back()
        found = []
        for subject in subjects:
            value = self.evaluator.fact(asked.formula, values[subject])
            reasons = causes.reasons.get(subject, ())
            status = worst(reason.status for reason in reasons) if value is None else ""
            found.append(Seen(value, status, tuple(reasons)))
        return found


def _verdict(rule: CompiledRule, side: str, outcome: Outcome) -> Seen:
    reasons = tuple(reason for reason in outcome.reasons if reason is not NOTHING_APPLIES)
    statuses = [check.status for check in outcome.checks] + [reason.status for reason in reasons]
    status = worst(statuses) if statuses else NOT_APPLICABLE
    if rule.verb == "drawing":
        said = {requirement.message.template for requirement in outcome.requirements}
        return Seen(None, Status.INCOMPLETE) if said - {rule.title.template} else Seen(bool(said), "")
    if rule.verb != "check":
        own = any(_says(reason, rule) for reason in reasons)
        return Seen(own, "") if own or not reasons else Seen(None, status, reasons)
    if not outcome.checks:
        return Seen(None, status, reasons)
    value: float = getattr(outcome.checks[0], side)
    return Seen(value if side == "utilisation" else value * factor(rule.unit), status, reasons)


def _says(reason: Reason, rule: CompiledRule) -> bool:
    text = dict(reason.message.values).get("text")
    return isinstance(text, Message) and text.template == rule.title.template
