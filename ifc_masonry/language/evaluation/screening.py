"""Tells which subjects cannot pass, but not why: a speed-up, worth 15 % of a run with many fixes."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ifc_masonry.geometry.arrays import Bools
from ifc_masonry.language.compiling.operators import NO, YES
from ifc_masonry.language.compiling.program import Program
from ifc_masonry.language.evaluation.evaluator import Evaluator, FunctionError
from ifc_masonry.model.subject import Subject


def may_pass(program: Program, subjects: Sequence[Subject]) -> list[bool]:
    """For subjects of one kind, False where one cannot pass. Only a full run proves that one does."""
    evaluator = Evaluator(program, subjects)
    batch, hopeful = evaluator.batch, evaluator.everywhere()
    rules = [rule for rule in program.rules_for(subjects[0].kind) if rule.verb != "drawing"]
    with np.errstate(all="ignore"), suppress(FunctionError):
        for rule in sorted(rules, key=lambda rule: rule.verb != "check"):
            for variant in rule.variants:
                asked = evaluator.fit(hopeful, evaluator.size(variant.when, variant.body))
                needless = evaluator.where(variant.when, NO, asked)
                if needless is asked:
                    continue
                lost: Bools = asked if needless is None else asked > needless
                applies = evaluator.where(variant.when, YES, asked) if rule.verb == "check" else None
                if applies is not None and (holds := evaluator.where(variant.body, YES, applies)) is not None:
                    lost = lost > holds
                hopeful = hopeful > batch.narrow(lost)
                if not np.count_nonzero(hopeful):
                    return [False] * len(subjects)
    found: list[bool] = hopeful.tolist()
    return found
