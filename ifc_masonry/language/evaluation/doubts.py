"""Finds the defaults that decide a verdict, by checking again under the other plausible values."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ifc_masonry.language.compiling.display import in_text
from ifc_masonry.language.compiling.nodes import CompiledRule
from ifc_masonry.language.compiling.operators import YES
from ifc_masonry.language.evaluation.evaluator import Evaluator
from ifc_masonry.language.evaluation.findings import Doubt, Outcome
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.model.subject import Subject
from ifc_masonry.text.messages import msg

Trial = tuple[int, tuple[Doubt, ...]]
"""The place of a subject, and the doubts that it is checked under."""


def doubts_of(evaluator: Evaluator, rules: Sequence[CompiledRule]) -> dict[int, list[Doubt]]:
    """By the place of each subject, the rival values of the inputs that it lacks and these rules read."""
    program, batch = evaluator.program, evaluator.batch
    read = 0
    for variant in (variant for rule in rules if rule.verb != "drawing" for variant in rule.variants):
        read |= variant.when.inputs | variant.body.inputs
    found: dict[int, list[Doubt]] = defaultdict(list)
    for declared, value, when in program.rivals:
        if not read & program.graph.bits.get(declared.name, 0):
            continue
        size = max(evaluator.size(value, when), batch.supplied(declared).given.size)
        lacking = ~batch.widen(batch.supplied(declared).given, size)
        if not lacking.any() or (doubted := evaluator.where(when, YES, lacking)) is None:
            continue
        places = np.flatnonzero(evaluator.known([value], doubted))
        subjects, firsts = batch.greatest(places, np.zeros(len(places)), size)
        values = evaluator.spread(value, doubted)[places[firsts]]
        for number in np.unique(values):
            fact = evaluator.fact(value, number)
            assert fact is not None
            shown = in_text(evaluator.read(value, number, declared.unit))
            doubt = Doubt(declared.name, shown, ((declared.name, fact),), program.supply.get(declared.name))
            for subject in subjects[values == number].tolist():
                found[subject].append(doubt)
    return found


def settled(
    run: Callable[[Sequence[Subject]], list[Outcome]], subjects: Sequence[Subject], shared: Sequence[Doubt]
) -> list[Outcome]:
    """The outcomes under the defaults; one that passes only thanks to them asks for those inputs.

    Doubts are tried singly, then in pairs and so on, so the fewest that overturn a pass are asked about.
    `shared` are doubts about every subject.
    """
    outcomes = run(subjects)
    passed: list[tuple[Trial, Outcome]] = [
        ((place, ()), outcome)
        for place, outcome in enumerate(outcomes)
        if (outcome.doubts or shared) and outcome.passes
    ]
    while trials := list(_further(passed, shared)):
        tried = list(zip(trials, run([_under(subjects[place], own) for place, own in trials]), strict=True))
        for (place, doubts), outcome in tried:
            if not outcome.passes:
                asked = dict.fromkeys([*outcomes[place].reasons, *map(_question, doubts)])
                outcomes[place] = outcomes[place]._replace(reasons=tuple(asked))
        passed = [(trial, outcome) for trial, outcome in tried if outcomes[trial[0]].passes]
    return outcomes


def _further(passed: Sequence[tuple[Trial, Outcome]], shared: Sequence[Doubt]) -> Iterator[Trial]:
    """Each of these trials with one more doubt, and each set of doubts once."""
    seen = set()
    for (place, doubts), outcome in passed:
        for doubt in (*outcome.doubts, *shared):
            key = place, frozenset([*doubts, doubt])
            if key not in seen and all(doubt.name != other.name for other in doubts):
                seen.add(key)
                yield place, (*doubts, doubt)


def _under(subject: Subject, doubts: Sequence[Doubt]) -> Subject:
    return replace(subject, facts={**subject.facts, **dict(pair for one in doubts for pair in one.facts)})


def _question(doubt: Doubt) -> Reason:
    text = msg(
        "{name} is not given, and must be: a check that passes would not if it were {value}.",
        name=(doubt.supply or doubt.name).rpartition(".")[2],
        value=doubt.shown,
    )
    return Reason(Status.INCOMPLETE, text, doubt.supply)
