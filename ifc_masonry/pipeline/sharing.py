"""Gives half of the elements to a copy of this process, and takes its results as its own.

One copy only: each would add a fifth to the memory, as Python writes to the pages that it reads.
"""

from collections.abc import Callable
from contextlib import closing
from functools import partial

from ifc_masonry.base.helpers import Helper, answering, can_fork
from ifc_masonry.base.progress import Job
from ifc_masonry.details.site import Site
from ifc_masonry.fixes.search import Failing
from ifc_masonry.model.building import Element
from ifc_masonry.pipeline.analysis import Analysis
from ifc_masonry.result.elements import ElementResult

LEAST_SHARE = 100
"""Fewer members than this are checked sooner than a process is started."""

Checking = Callable[[list[Element]], Job[list[ElementResult]]]


def in_halves(
    check: Checking, elements: list[Element], analysis: Analysis, site: Site
) -> Job[list[ElementResult]]:
    sizes = [len(analysis.members.get(element.id, ())) for element in elements]
    if sum(sizes) < 2 * LEAST_SHARE or not can_fork():
        return (yield from check(elements))
    edition = site.edition
    concrete = any(description.leaf.family == "concrete" for description in site.descriptions.values())
    programs = [edition.program, *([edition.concrete.program] if concrete and edition.concrete else [])]
    known = [*programs, analysis.search, *site.descriptions.values(), *analysis.gravity.members.values()]
    own, other = _dealt(elements, sizes)
    with closing(Helper(partial(answering, check, other), apart=True, shared=known)) as helper:
        results = yield from check(own)
        results += yield from helper.answer()
    order = {element.id: place for place, element in enumerate(elements)}
    results.sort(key=lambda result: order[result.id])
    fixes = (member.fixes for result in results for member in result.members)
    analysis.search.waiting = [one for one in fixes if isinstance(one, Failing)]
    return results


def _dealt(elements: list[Element], sizes: list[int]) -> tuple[list[Element], list[Element]]:
    """In turns, as neighbours in a file are alike, and so about as hard."""
    own, other, lead = [], [], 0.0
    for element, size in zip(elements, sizes, strict=True):
        if lead <= 0:
            own.append(element)
            lead += size
        else:
            other.append(element)
            lead -= 1.1 * size  # the copy has to send its results back
    return own, other
