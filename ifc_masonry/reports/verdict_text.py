"""An element's verdict in a few lines, for issue trackers and test reports."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ifc_masonry.model.status import Status
from ifc_masonry.reports import labels
from ifc_masonry.reports.explanation import check_text, fix_text, link_lines, member_text
from ifc_masonry.reports.questions.wording import figures_for
from ifc_masonry.reports.summary import headline_check, reason_text
from ifc_masonry.result.elements import ElementResult, Result
from ifc_masonry.text.messages import msg
from ifc_masonry.text.translation import Translator


def stable_keys(elements: Sequence[ElementResult]) -> list[str]:
    """A key for each element that survives a new export: its GlobalId, with a number after a repeat."""
    seen: Counter[str] = Counter()
    keys = []
    for element in elements:
        seen[element.global_id] += 1
        repeat = seen[element.global_id]
        keys.append(element.global_id if repeat == 1 else f"{element.global_id}#{repeat}")
    return keys


def headline(element: ElementResult, t: Translator) -> str:
    if element.status in (Status.FAIL, Status.PASS) and (check := headline_check(element)):
        return t(check_text(check))
    reasons = (reason_text(reason) for reason in element.reasons if reason.status is element.status)
    return t(next(reasons, labels.status(element.status)))


def details(element: ElementResult, t: Translator) -> Iterator[str]:
    for member in element.members:
        if member.status is Status.FAIL:
            yield t(member_text(member))
            yield from (f"  {t(reading)}" for reading in figures_for(member))
            yield from (f"  {t(check_text(check))}" for check in member.checks if check.status is Status.FAIL)
            yield from (f"  {t(msg('Fix: {fix}', fix=fix_text(fix)))}" for fix in member.fixes)
    yield from (t(reason_text(reason)) for reason in element.reasons)


def scope(result: Result, t: Translator) -> list[str]:
    """The edition, the linked files, and what was not checked."""
    return [t(result.norm_title), *(line.text for line in link_lines(result, t)), *map(t, result.limits)]
