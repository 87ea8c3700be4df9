"""Finds the defaults that decide a verdict, by checking again under the other plausible values."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ifc_masonry.language.compiling.display import in_text
from ifc_masonry.language.compiling.nodes import CompiledRule
from ifc_masonry.language.compiling.operators import YES
from ifc_masonry.language.evaluation.evaluator import Evaluator
from ifc_masonry.language.evaluation.findings import Outcome, RivalValue
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.model.subject import Subject
from ifc_masonry.text.messages import msg

Trial = tuple[int, tuple[RivalValue, ...]]
"""The place of a subject, and the rivals that it is checked under."""


def rivals_of(evaluator: Evaluator, rules: Sequence[CompiledRule]) -> dict[int, list[RivalValue]]:
    """By the place of each subject, the rival values of the inputs that it lacks and these rules read."""
    program, batch = evaluator.program, evaluator.batch
    read = 0
    for variant in (variant for rule in rules if rule.verb != "drawing" for variant in rule.variants):
        read |= variant.when.inputs | variant.body.inputs
    found: dict[int, list[RivalValue]] = defaultdict(list)
    for declared, value, when in program.rivals:
        if not read & program.graph.bits.get(declared.name, 0):
            continue
        size = max(evaluator.size(value, when), batch.supplied(declared).given.size)
        lacking = ~batch.widen(batch.supplied(declared).given, size)
        if not lacking.any() or (plausible := evaluator.where(when, YES, lacking)) is None:
            continue
        places = np.flatnonzero(evaluator.known([value], plausible))
        subjects, firsts = batch.greatest(places, np.zeros(len(places)), size)
        values = evaluator.spread(value, plausible)[places[firsts]]
        for number in np.unique(values):
            fact = evaluator.fact(value, number)
            assert fact is not None
            shown = in_text(evaluator.read(value, number, declared.unit))
            rival = RivalValue(
                declared.name, shown, ((declared.name, fact),), program.supply.get(declared.name)
            )
            for subject in subjects[values == number].tolist():
                found[subject].append(rival)
    return found


def settled(
    run: Callable[[Sequence[Subject]], list[Outcome]],
    subjects: Sequence[Subject],
    shared: Sequence[RivalValue],
) -> list[Outcome]:
    """The outcomes under the defaults; one that passes only thanks to them asks for those inputs.

    Rivals are tried singly, then in pairs and so on, so the fewest that overturn a pass are asked about.
    `shared` are rivals for every subject.
    """
    outcomes = run(subjects)
    passed: list[tuple[Trial, Outcome]] = [
        ((place, ()), outcome)
        for place, outcome in enumerate(outcomes)
        if (outcome.rivals or shared) and outcome.passes
    ]
    while trials := list(_further(passed, shared)):
        tried = list(zip(trials, run([_under(subjects[place], own) for place, own in trials]), strict=True))
        for (place, rivals), outcome in tried:
            if not outcome.passes:
                asked = dict.fromkeys([*outcomes[place].reasons, *map(_question, rivals)])
                outcomes[place] = outcomes[place]._replace(reasons=tuple(asked))
        passed = [(trial, outcome) for trial, outcome in tried if outcomes[trial[0]].passes]
    return outcomes


def _further(passed: Sequence[tuple[Trial, Outcome]], shared: Sequence[RivalValue]) -> Iterator[Trial]:
    """Each of these trials with one more rival, and each set of rivals once."""
    seen = set()
    for (place, rivals), outcome in passed:
        for rival in (*outcome.rivals, *shared):
            key = place, frozenset([*rivals, rival])
            if key not in seen and all(rival.name != other.name for other in rivals):
                seen.add(key)
                yield place, (*rivals, rival)


def _under(subject: Subject, rivals: Sequence[RivalValue]) -> Subject:
    return replace(subject, facts={**subject.facts, **dict(pair for one in rivals for pair in one.facts)})


def _question(rival: RivalValue) -> Reason:
    text = msg(
        "{name} is not given, and must be: a check that passes would not if it were {value}.",
        name=(rival.supply or rival.name).rpartition(".")[2],
        value=rival.shown,
    )
    return Reason(Status.INCOMPLETE, text, rival.supply)
