"""Drops the checks' workings, for a run that prints no calculation."""

from dataclasses import replace

from ifc_masonry.pipeline.checking import Batch
from ifc_masonry.pipeline.stages import Stages
from ifc_masonry.result.checks import Working
from ifc_masonry.result.elements import ElementResult


class WithoutWorkings(Stages):
    """The stages, with results that let go of their forces. These are a third of a large run's memory."""

    def rules(self, batch: Batch) -> list[list[ElementResult]]:
        return [list(map(_lean, results)) for results in super().rules(batch)]


def _lean(element: ElementResult) -> ElementResult:
    members = (
        replace(member, checks=tuple(replace(check, working=_dropped) for check in member.checks))
        for member in element.members
    )
    return replace(element, members=tuple(members))


def _dropped() -> Working:
    raise LookupError("this run keeps no workings")
