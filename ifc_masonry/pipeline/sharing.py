"""Shares the elements out among copies of this process, and takes their results as its own."""

from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from typing import Any

from ifc_masonry.base.helpers import Helper, Reducers, Work, can_fork
from ifc_masonry.base.progress import Job
from ifc_masonry.details.site import Site
from ifc_masonry.fixes.search import Failing, Search
from ifc_masonry.language.program import Program
from ifc_masonry.loads.gravity import Loaded
from ifc_masonry.model.building import Element
from ifc_masonry.model.description import Description
from ifc_masonry.pipeline.analysis import Analysis
from ifc_masonry.result.elements import ElementResult

LEAST_SHARE = 100
"""Fewer members than this are checked sooner than a process is started."""

Checking = Callable[[list[Element]], Job[list[ElementResult]]]

_shared: dict[int, Any] = {}
"""By address, which is the same in a copy: what results refer to, and need not bring back."""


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
    reducers: Reducers = dict.fromkeys((Program, Search, Description, Loaded), _by_address)
    own, *others = _dealt(elements, analysis, count)
    with ExitStack() as stack:
        _shared.update((id(one), one) for one in known)
        stack.callback(_shared.clear)
        helpers = []
        for share in others:
            helpers.append(Helper(partial(_work, check, share), apart=True, reducers=reducers))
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
        sizes[least] += len(analysis.members.get(element.id, ())) * (1.2 if least else 1.0)
    return shares


def _work(check: Checking, elements: list[Element]) -> Work:
    yield (yield from check(elements))


def _by_address(thing: object) -> tuple[Any, ...]:
    return _known, (id(_shared[id(thing)]),)


def _known(address: int) -> Any:
    return _shared[address]
