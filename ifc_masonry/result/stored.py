"""A result as it is stored in the model: plain values, in the reader's language."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from ifc_masonry.result.elements import ElementResult, Result
from ifc_masonry.result.palette import Swatch, swatch
from ifc_masonry.text import terms
from ifc_masonry.text.messages import Message
from ifc_masonry.text.translation import translator

FORMAT = 1

Stored = dict[str, str | float | int]


class Entry(NamedTuple):
    id: int
    global_id: str
    values: Stored
    swatch: Swatch


def entries(result: Result, lang: str) -> list[Entry]:
    translate = cache(translator(lang))
    common: Stored = {
        "Norm": result.norm,
        "NotChecked": "\n".join(map(translate, result.limits)),
        "Version": result.version,
        "Format": FORMAT,
    }
    return [
        Entry(
            one.id, one.global_id, common | dict(_values(one, translate)), swatch(one.status, one.utilisation)
        )
        for one in result.elements
    ]


def _values(element: ElementResult, translate: Callable[[Message], str]) -> Iterator[tuple[str, str | float]]:
    yield "Status", element.status.value
    if (utilisation := element.utilisation) is not None:
        # Rounding must not bring a failure down to 1.
        yield "Utilisation", max(round(float(utilisation), 4), 1.0001 if utilisation > 1 else 0.0)
    if governing := element.governing:
        member, check = governing
        yield from {
            "GoverningCheck": check.id,
            "Clause": check.clause,
            "GoverningMember": member.mark,
        }.items()
        yield "MemberType", member.kind
    elif element.members:
        yield "MemberType", element.members[0].kind
    yield "Reasons", "\n".join(translate(reason.message) for reason in element.reasons)
    asked = ((terms.clause(one.clause), one.message) for one in element.requirements)
    yield "Requirements", "\n".join(": ".join(map(translate, parts)) for parts in asked)
