"""Shares the elements out among copies of this process, and takes their results as its own."""

from collections.abc import Callable
from contextlib import ExitStack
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


def in_shares(
    check: Checking, elements: list[Element], analysis: Analysis, site: Site, processes: int
) -> Job[list[ElementResult]]:
    members = sum(len(analysis.members.get(element.id, ())) for element in elements)
    count = min(processes, members // LEAST_SHARE)
    if count < 2 or not can_fork():
        return (yield from check(elements))
    edition = site.edition
    concrete = any(description.leaf.family == "concrete" for description in site.descriptions.values())
    programs = [edition.program, *([edition.concrete.program] if concrete and edition.concrete else [])]
    known = [*programs, analysis.search, *site.descriptions.values(), *analysis.gravity.members.values()]
    own, *others = _dealt(elements, analysis, count)
    with ExitStack() as stack:
        helpers = []
        for share in others:
            helpers.append(Helper(partial(answering, check, share), apart=True, shared=known))
            stack.callback(helpers[-1].close)
        results = yield from check(own)
        for helper in helpers:
            results += yield from helper.answer()
    order = {element.id: place for place, element in enumerate(elements)}
    results.sort(key=lambda result: order[result.id])
    fixes = (member.fixes for result in results for member in result.members)
    analysis.search.waiting = [one for one in fixes if isinstance(one, Failing)]
    return results


def _dealt(elements: list[Element], analysis: Analysis, count: int) -> list[list[Element]]:
    """In turns, as neighbours in a file are alike, and so about as hard."""
    shares: list[list[Element]] = [[] for _ in range(count)]
    sizes = [0.0] * count
    for element in elements:
        least = sizes.index(min(sizes))
        shares[least].append(element)
        sizes[least] += len(analysis.members.get(element.id, ())) * (
            1.1 if least else 1.0
        )  # a copy has to send its results back
    return shares
