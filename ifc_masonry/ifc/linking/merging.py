"""Adds a linked file's elements to the building, each once and in the building's own storeys."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median

from ifc_masonry.ifc.linking.twins import find_twins
from ifc_masonry.model.building import Building, Element, Storey
from ifc_masonry.model.left_out import ABSENT
from ifc_masonry.model.links import Alignment, Link
from ifc_masonry.text.messages import Message, msg

_SAME_LEVEL = 0.6
"""Metres. An engineer's level is that of the slab or its soffit, and an architect's that of the finish."""
_MOST_NAMED = 3


def merged(building: Building, link: Building, alignment: Alignment) -> Building:
    """The building with a link that is in its coordinates. An element in both is the building's."""
    twins = find_twins(building.elements, link.elements)
    gone = {(one.global_id, one.name) for one in building.omissions if one.why == ABSENT}
    kept = [one for one in link.elements if one.id not in twins.of and (one.global_id, one.name) not in gone]
    names, storeys = _storeys(building.storeys, link, {element.storey for element in kept})
    apertures = (
        replace(one, wall_id=one.wall_id and twins.of.get(one.wall_id, one.wall_id)) for one in link.apertures
    )
    listed = {(one.global_id, one.name) for own in (building.elements, building.omissions) for one in own}
    omissions = (
        one._replace(storey=names.get(one.storey, one.storey))
        for one in link.omissions
        if (one.global_id, one.name) not in listed
    )
    return replace(
        building,
        storeys=storeys,
        elements=(*building.elements, *(replace(e, storey=names.get(e.storey, e.storey)) for e in kept)),
        apertures=(*building.apertures, *apertures),
        omissions=(*building.omissions, *omissions),
        notes=(*building.notes, *_notes(link, twins.overlapping)),
        links=(
            *building.links,
            Link(
                link.name, link.sha256, alignment, elements=len(kept), repeated=len(link.elements) - len(kept)
            ),
        ),
    )


def _storeys(
    known: Sequence[Storey], link: Building, used: set[str]
) -> tuple[dict[str, str], tuple[Storey, ...]]:
    """The name that each of the link's storeys takes, and all storeys with those that it adds."""
    names, storeys = {}, list(known)
    zero = median([storey.level - storey.elevation for storey in known or link.storeys] or [0.0])
    for storey in link.storeys:
        same = min(storeys, key=lambda other: abs(other.level - storey.level), default=None)
        if same and abs(same.level - storey.level) <= _SAME_LEVEL:
            names[storey.name] = same.name
        elif storey.name in used:
            taken = any(other.name == storey.name for other in storeys)
            names[storey.name] = f"{storey.name} ({link.name})" if taken else storey.name
            storeys.append(Storey(names[storey.name], level=storey.level, elevation=storey.level - zero))
    return names, tuple(sorted(storeys, key=lambda storey: storey.level))


def _notes(link: Building, overlapping: Sequence[Element]) -> Iterator[Message]:
    yield from (Message("{file}: {note}", (("file", link.name), ("note", note))) for note in link.notes)
    if overlapping:
        yield msg(
            "Elements of {file} that overlap those of another file only in part, so that both weigh: "
            "{count}, such as {names}.",
            file=link.name,
            count=len(overlapping),
            names=", ".join(f"{one.name} ({one.global_id})" for one in overlapping[:_MOST_NAMED]),
        )
