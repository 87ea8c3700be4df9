"""Runs an edition, and the concrete edition beside it, on subjects."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ifc_masonry.language.evaluation.evaluator import Evaluator
from ifc_masonry.language.evaluation.findings import Outcome, RivalValue
from ifc_masonry.language.evaluation.outcomes import run
from ifc_masonry.language.evaluation.rivals import settled
from ifc_masonry.model.subject import Fact, Subject
from ifc_masonry.rules.edition import Edition


def evaluate(
    edition: Edition, subjects: Sequence[Subject], rivals: Sequence[RivalValue] = ()
) -> list[Outcome]:
    """One outcome for each subject, in their order. `rivals` add to those that the rules raise."""
    return settled(partial(_under_defaults, edition), subjects, rivals)


def _under_defaults(edition: Edition, subjects: Sequence[Subject]) -> list[Outcome]:
    editions = {kind: edition.for_kind(kind) for kind in dict.fromkeys(subject.kind for subject in subjects)}
    outcomes: dict[int, Outcome] = {}
    for chosen in dict.fromkeys(editions.values()):
        places = [place for place, subject in enumerate(subjects) if editions[subject.kind] is chosen]
        outcomes.update(zip(places, run(chosen.program, [subjects[place] for place in places]), strict=True))
    return [outcomes[place] for place in range(len(subjects))]


def values_of(edition: Edition, subjects: Sequence[Subject], formula: str) -> list[Fact | None]:
    """A formula's value in the first row of each subject: in SI, or None where it is unknown."""
    if not subjects:
        return []
    node = edition.program.formula(formula)
    evaluator = Evaluator(edition.program, subjects)
    with np.errstate(all="ignore"):
        values = evaluator.spread(node, np.ones(evaluator.batch.size, bool))[evaluator.batch.starts]
    return [evaluator.fact(node, value) for value in values]
