"""Runs a program's rules on subjects."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import repeat

import numpy as np

from ifc_masonry.geometry.arrays import Bools
from ifc_masonry.language.compiling.display import factor
from ifc_masonry.language.compiling.nodes import CompiledRule, Node, Saying, Variant
from ifc_masonry.language.compiling.operators import NO, YES
from ifc_masonry.language.compiling.program import Program
from ifc_masonry.language.evaluation.causes import Causes, no_value
from ifc_masonry.language.evaluation.evaluator import Evaluator, FunctionError
from ifc_masonry.language.evaluation.findings import Finding, Outcome
from ifc_masonry.language.evaluation.rivals import rivals_of
from ifc_masonry.language.evaluation.verdicts import judge
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.model.subject import Subject
from ifc_masonry.result.checks import Requirement
from ifc_masonry.text.messages import Message, msg

BATCH_ROWS = 50_000
"""The most rows in a batch. All its values are held until its end, so this bounds the memory."""
NOTHING_APPLIES = Reason(Status.OUT_OF_SCOPE, msg("The norm has no check for this case."))


def run(program: Program, subjects: Sequence[Subject]) -> list[Outcome]:
    """One outcome for each subject, in their order."""
    outcomes: dict[int, Outcome] = {}
    for kind, places in _batches(subjects):
        found = _run_batch(program, program.rules_for(kind), [subjects[place] for place in places])
        outcomes.update(zip(places, found, strict=True))
    return [outcomes[place] for place in range(len(subjects))]


def _run_batch(program: Program, rules: Sequence[CompiledRule], subjects: Sequence[Subject]) -> list[Outcome]:
    """The outcomes of one batch. One that breaks is halved until the odd subject is found."""
    try:
        return run_rules(Evaluator(program, subjects), rules)
    except FunctionError as error:
        if len(subjects) == 1:
            problem = msg("The calculation broke down ({cause}). Please report this.", cause=str(error))
            return [Outcome((), (Reason(Status.INCOMPLETE, problem),))]
    half = len(subjects) // 2
    return _run_batch(program, rules, subjects[:half]) + _run_batch(program, rules, subjects[half:])


def run_rules(
    evaluator: Evaluator, rules: Sequence[CompiledRule], only: Bools | None = None
) -> list[Outcome]:
    """The outcomes of these rules for the evaluator's subjects, or for those marked in `only`."""
    with np.errstate(all="ignore"):
        return _Run(evaluator, evaluator.everywhere() if only is None else only).outcomes(rules)


def _batches(subjects: Sequence[Subject]) -> Iterator[tuple[str, list[int]]]:
    kinds: dict[str, list[int]] = {}
    for place, subject in enumerate(subjects):
        kinds.setdefault(subject.kind, []).append(place)
    for kind, places in kinds.items():
        rows = sum(len(subjects[place].combinations) or 1 for place in places)
        step = max(len(places) * BATCH_ROWS // rows, 1)
        for start in range(0, len(places), step):
            yield kind, places[start : start + step]


def _by_hand(saying: Saying) -> Message:
    text = Message(saying.template, tuple((name, "…") for name in saying.names))
    return msg("The model does not tell enough, so check this by hand: {text}", text=text)


class _Run:
    def __init__(self, evaluator: Evaluator, only: Bools) -> None:
        self.only = only
        self.evaluator = evaluator
        self.batch = evaluator.batch
        self.causes = Causes(evaluator)
        self.findings: list[list[Finding]] = [[] for _ in self.batch.subjects]
        self.requirements: dict[int, list[Requirement]] = defaultdict(list)

    def outcomes(self, rules: Sequence[CompiledRule]) -> list[Outcome]:
        for rule in rules:
            if rule.verb == "check":
                self._check(rule)
                continue
            for variant in rule.variants:
                if rule.verb == "drawing":
                    self._drawing(rule, variant)
                else:
                    self.causes.uses(variant.body, self._applies(variant))
        self.causes.trace_back()
        outcomes, causes, rivals = [], self.causes, rivals_of(self.evaluator, rules)
        for subject in np.flatnonzero(self.only).tolist():
            findings, requirements = self.findings[subject], tuple(self.requirements.get(subject, ()))
            reasons = tuple(dict.fromkeys(causes.reasons.get(subject, ())))
            if not (findings or reasons or requirements):
                reasons = (NOTHING_APPLIES,)
            assumptions = tuple(causes.assumptions.get(subject, ()))
            outcomes.append(Outcome(findings, reasons, requirements, assumptions, rivals.get(subject, ())))
        return outcomes

    def _asked(self, *nodes: Node) -> Bools:
        return self.evaluator.fit(self.only, self.evaluator.size(*nodes))

    def _applies(self, variant: Variant) -> Bools | None:
        asked = self._asked(variant.when)
        self.causes.uses(variant.when, asked)
        return self.evaluator.where(variant.when, YES, asked)

    def _drawing(self, rule: CompiledRule, variant: Variant) -> None:
        evaluator, clause = self.evaluator, rule.note.clause
        asked = self._asked(variant.when, variant.body)
        needless = evaluator.where(variant.when, NO, asked)
        self.causes.uses(variant.when, needless)
        if needless is asked:
            return
        found: list[tuple[int, Requirement]] = []
        left = asked if needless is None else asked > needless
        if (applies := evaluator.where(variant.when, YES, asked)) is not None:
            said = evaluator.known(variant.body.args, applies)
            for node in (variant.when, *variant.body.args):
                self.causes.uses(node, said)
            found += self.causes.texts(variant.body, said, partial(Requirement, clause))
            left = left > said
        found += zip(self.batch.having(left), repeat(Requirement(clause, _by_hand(variant.body.data))))
        for subject, requirement in found:
            listed = self.requirements[subject]
            if len(rule.variants) == 1 or requirement not in listed:
                listed.append(requirement)

    def _check(self, rule: CompiledRule) -> None:
        applying = [
            (n, one, mask) for n, one in enumerate(rule.variants) if (mask := self._applies(one)) is not None
        ]
        if not applying:
            return
        evaluator, batch = self.evaluator, self.batch
        # For each subject: utilisation, demand, capacity, row and variant.
        worst = np.full((5, len(batch.subjects)), -np.inf)
        for index, variant, applies in applying:
            applies = evaluator.fit(applies, evaluator.size(variant.when, variant.body))
            self.causes.uses(variant.body, applies)
            verdicts = judge(evaluator, variant.body, applies)
            if len(verdicts.boundless):
                boundless = np.bincount(verdicts.boundless, minlength=len(applies)) > 0
                self.causes.add(boundless, no_value(rule.name))
            subjects, places = batch.greatest(verdicts.rows, verdicts.utilisation, len(applies))
            worse = verdicts.utilisation[places] > worst[0, subjects]
            subjects, places = subjects[worse], places[worse]
            worst[:3, subjects] = [column[places] for column in verdicts[1:4]]
            if len(applies) > len(batch.subjects):
                worst[3, subjects] = verdicts.rows[places] - batch.starts[subjects]
            else:
                worst[3, subjects] = 0 if evaluator.varies(variant.when, variant.body) else -1
            worst[4, subjects] = index
        worst[1:3] /= factor(rule.unit)
        ran = np.flatnonzero(worst[0] > -np.inf)
        for owner, entry in zip(ran.tolist(), worst.T[ran].tolist(), strict=True):
            utilisation, demand, capacity, row, number = entry
            finding = Finding(
                utilisation=utilisation,
                demand=demand,
                capacity=capacity,
                row=int(row),
                subject=batch.subjects[owner],
                variant=rule.variants[int(number)],
                rule=rule,
                program=evaluator.program,
            )
            self.findings[owner].append(finding)
