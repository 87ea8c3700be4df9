"""The seat of a lintel that is not modelled is the designer's choice, so it is made as long as it must be."""

from collections.abc import Mapping
from dataclasses import replace

from ifc_masonry.language.evaluation.findings import Outcome
from ifc_masonry.model.subject import Subject
from ifc_masonry.result.checks import Requirement
from ifc_masonry.rules import Edition, evaluate
from ifc_masonry.text.messages import msg

_LONGER = (0.38, 0.51)
"""A brick and a half, and two."""


def lengthen(
    edition: Edition, outcomes: Mapping[Subject, Outcome], longest_seats: Mapping[Subject, float]
) -> dict[Subject, tuple[Subject, Outcome]]:
    """For each seat that fails, the shortest that passes, if any does within its `longest_seats`."""
    trials = [
        (subject, depth, replace(subject, facts={**subject.facts, "bearing_depth": depth}))
        for subject, longest in longest_seats.items()
        if outcomes[subject].utilisation > 1
        for depth in dict.fromkeys(min(depth, longest) for depth in _LONGER)
        if isinstance(usual := subject.facts["bearing_depth"], float) and depth > usual
    ]
    found: dict[Subject, tuple[Subject, Outcome]] = {}
    answers = evaluate(edition, [longer for _, _, longer in trials])
    for (subject, depth, longer), outcome in zip(trials, answers, strict=True):
        if subject not in found and outcome.utilisation <= 1:
            clause = max(outcomes[subject].findings, key=lambda found: found.utilisation).rule.note.clause
            text = msg("Let the lintels bear at least {depth:.0f} mm at each end.", depth=depth * 1e3)
            requirements = (Requirement(clause, text), *outcome.requirements)
            found[subject] = longer, outcome._replace(requirements=requirements)
    return found
