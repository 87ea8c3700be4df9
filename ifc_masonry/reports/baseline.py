"""What has changed since an earlier JSON result."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path, PurePosixPath
from typing import Literal

from pydantic import BaseModel, TypeAdapter, ValidationError

from ifc_masonry.errors import InputError
from ifc_masonry.model.status import Status
from ifc_masonry.result.elements import ElementResult, Result
from ifc_masonry.storage.files import read_text
from ifc_masonry.text.messages import msg

_NOTICEABLE = 0.01
"""The least rise in utilisation that is reported."""
_UNCHECKED = (Status.INCOMPLETE, Status.OUT_OF_SCOPE)


# Only the keys that are compared, so that the files of other versions can be read.
class _Check(BaseModel):
    id: str
    status: Status


class _Member(BaseModel):
    checks: list[_Check]


class BaselineElement(BaseModel):
    """An element as the earlier result had it."""

    global_id: str
    name: str
    status: Status
    utilisation: float | None
    members: list[_Member]


class _Result(BaseModel):
    format: Literal[1]
    elements: list[BaselineElement]


class _Entry(BaseModel):
    path: str
    result: _Result | None


class _Batch(BaseModel):
    format: Literal[1]
    models: list[_Entry]


class ChangeKind(Enum):
    NEW_FAILURE = auto()
    NEWLY_UNCHECKED = auto()
    WORSE = auto()
    FIXED = auto()
    GONE = auto()
    """A finding whose element has been deleted or is now skipped, which is no proof of a fix."""


@dataclass(frozen=True, slots=True)
class BaselineChange:
    """How one element differs from the baseline. A side on which it is absent is None."""

    kind: ChangeKind
    before: BaselineElement | None
    after: ElementResult | None


def read_baseline(path: Path, model: Path) -> list[BaselineElement]:
    """A model's elements in an earlier result; none if a file of several models lacks it."""
    try:
        found = TypeAdapter[_Result | _Batch](_Result | _Batch).validate_json(read_text(path))
    except ValidationError:
        raise InputError(
            msg("{file} is not a result. Write a baseline with check --json.", file=str(path))
        ) from None
    if isinstance(found, _Result):
        return found.elements
    entries = [entry for entry in found.models if entry.path == model.as_posix()]
    entries = entries or [entry for entry in found.models if PurePosixPath(entry.path).name == model.name]
    return entries[0].result.elements if len(entries) == 1 and entries[0].result else []


def changes(baseline: Sequence[BaselineElement], result: Result) -> list[BaselineChange]:
    """The elements that differ from the baseline: by kind of change, then the worst first."""
    found = [
        BaselineChange(kind, before, after)
        for before, after in _pairs(baseline, result.elements)
        if (kind := _kind(before, after))
    ]
    return sorted(found, key=lambda one: (one.kind.value, -((one.after and one.after.utilisation) or 0)))


def new_findings(found: Iterable[BaselineChange]) -> dict[int, Status]:
    """The status of each element that newly fails or is newly unchecked, by its id."""
    new = (ChangeKind.NEW_FAILURE, ChangeKind.NEWLY_UNCHECKED)
    return {one.after.id: one.after.status for one in found if one.after and one.kind in new}


def _pairs(
    baseline: Sequence[BaselineElement], elements: Sequence[ElementResult]
) -> Iterator[tuple[BaselineElement | None, ElementResult | None]]:
    """Each element as it was and is. Those that share a GlobalId are paired in the file's order."""
    waiting: dict[str, list[BaselineElement]] = defaultdict(list)
    for before in baseline:
        waiting[before.global_id].append(before)
    for after in elements:
        queue = waiting[after.global_id]
        yield (queue.pop(0) if queue else None), after
    yield from ((before, None) for queue in waiting.values() for before in queue)


def _kind(before: BaselineElement | None, after: ElementResult | None) -> ChangeKind | None:
    was = before.status if before else None
    was_finding = was is Status.FAIL or was in _UNCHECKED
    if after is None or after.status is Status.SKIPPED:
        return ChangeKind.GONE if was_finding else None
    if after.status is Status.FAIL and (was is not Status.FAIL or _failures(after) - _failures(before)):
        return ChangeKind.NEW_FAILURE
    if after.status in _UNCHECKED and was not in _UNCHECKED:
        return ChangeKind.NEWLY_UNCHECKED
    if after.status is Status.PASS and was_finding:
        return ChangeKind.FIXED
    if before and before.utilisation is not None and after.utilisation is not None:
        return ChangeKind.WORSE if after.utilisation - before.utilisation >= _NOTICEABLE else None
    return None


def _failures(element: BaselineElement | ElementResult | None) -> Counter[str]:
    """How many members fail each check. Marks would not do: they shift when a wall is added."""
    members = element.members if element else ()
    return Counter(check.id for member in members for check in member.checks if check.status is Status.FAIL)
