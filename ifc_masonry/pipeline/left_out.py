"""Accounts for the elements that were neither checked nor weighed."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from ifc_masonry.loads.gravity.loaded_members import Gravity
from ifc_masonry.model import left_out
from ifc_masonry.model.building import CHECKED_KINDS, Building, Element
from ifc_masonry.model.left_out import Omission, Why
from ifc_masonry.result.left_out import LeftOut
from ifc_masonry.result.questions import NamedElement


def find_left_out(building: Building, gravity: Gravity) -> tuple[LeftOut, ...]:
    """What was left out, by reason; first what could matter."""
    groups: dict[Why, list[Omission | Element]] = defaultdict(list)
    for omission in building.omissions:
        groups[omission.why].append(omission)
    for element, why in _unweighed(gravity):
        groups[why].append(element)
    return tuple(
        LeftOut(
            reason=why.text,
            classes=tuple(Counter(one.ifc_class for one in own).most_common()),
            elements=tuple(map(_named, own)) if why.named else (),
        )
        for why, own in sorted(groups.items(), key=lambda group: not group[0].named)
    )


def _unweighed(gravity: Gravity) -> Iterator[tuple[Element, Why]]:
    shapeless = (*gravity.structure.shapeless, *gravity.structure.unmeasured)
    yield from ((one, left_out.UNREADABLE) for one in shapeless if one.kind not in CHECKED_KINDS)
    yield from gravity.takedown.paths.attached.unweighed


def _named(one: Omission | Element) -> NamedElement:
    return NamedElement(
        id=one.id,
        global_id=one.global_id,
        name=one.name,
        ifc_class=one.ifc_class,
        storey=one.storey,
        link=one.link,
    )
