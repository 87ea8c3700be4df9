"""Keeps a stated `thawing` from leaving out either stage of masonry that is laid in frost."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ifc_masonry.geometry.arrays import Bools
from ifc_masonry.model.subject import Subject
from ifc_masonry.text.messages import msg

_KEY = "thawing"
_HARDENED = msg("once hardened")


def with_both_stages(subjects: Sequence[Subject]) -> list[Subject]:
    """One member's subjects. If none of a kind is in the thaw, the flag is dropped, so that the rules ask."""
    thawed = {subject.kind for subject in subjects if _thawing(subject).any()}
    return [_completed(subject) if subject.kind in thawed else _unstated(subject) for subject in subjects]


def _thawing(subject: Subject) -> Bools:
    if _KEY in subject.rows:
        return np.asarray(subject.rows[_KEY] == 1)
    stated = subject.values.get(_KEY)
    return np.full(len(subject.combinations) or 1, bool(stated and stated.value))


def _unstated(subject: Subject) -> Subject:
    if _KEY not in subject.values and _KEY not in subject.rows:
        return subject
    values = {key: value for key, value in subject.values.items() if key != _KEY}
    return replace(
        subject, values=values, rows={key: row for key, row in subject.rows.items() if key != _KEY}
    )


def _completed(subject: Subject) -> Subject:
    """The subject with a stage in every row. Forces that act in the thaw still act after it."""
    thawing, names = _thawing(subject), subject.combinations
    if not names:
        return subject
    if not thawing.all():
        return replace(subject, rows={**subject.rows, _KEY: thawing})
    rows: dict[str, Any] = {key: np.tile(row, 2) for key, row in subject.rows.items()}
    later = [msg("{first}, {second}", first=name, second=_HARDENED) for name in names]
    return replace(subject, rows=rows | {_KEY: np.append(thawing, ~thawing)}, combinations=(*names, *later))
