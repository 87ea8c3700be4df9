"""The face of a wall, or of walls that stand in one plane, with piers coloured as on the plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from shapely import MultiPoint

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.reports.note.drawing import GREY, INK, Drawing, Item, Label, Shape
from ifc_masonry.reports.note.maths import numeral
from ifc_masonry.reports.note.pictures.marks import place_marks
from ifc_masonry.reports.note.pictures.paper import STONE, View, beside, rectangle
from ifc_masonry.result.checks import Point
from ifc_masonry.result.elements import ElementResult, MemberResult
from ifc_masonry.result.palette import swatch
from ifc_masonry.text.translation import Translator

_WIDTH, _STOREY_HEIGHT, _TALLEST, _MARGIN = 140.0, 24.0, 200.0, 9.5
_OFF_PLANE = 0.3
"""Metres by which the middle of a wall may miss that of the wall below."""


@dataclass(frozen=True, slots=True)
class Face:
    """An element as seen from the front: distances along the picture, and world Z."""

    element: ElementResult
    rings: Sequence[Sequence[Point]]
    spans: Sequence[tuple[float, float]]
    """Where each of its members starts and ends along the picture."""

    @classmethod
    def of(cls, element: ElementResult, start: float = 0.0, sense: float = 1.0) -> "Face":
        rings = [[(start + sense * along, z) for along, z in ring] for ring in element.elevation]
        return cls(
            element, rings, [(start + sense * m.span[0], start + sense * m.span[1]) for m in element.members]
        )


def faces_in_plane(wall: ElementResult, elements: Sequence[ElementResult]) -> list[Face]:
    """The walls and columns that stand in the plane of a straight wall, itself among them."""
    if (own := _axis(wall)) is None:
        return []
    origin, along = own
    faces = []
    for element in elements:
        plans = [np.array(member.plan) - origin for member in element.members if member.plan]
        if not plans or len(plans) < len(element.members):
            continue
        reach = _OFF_PLANE + max(member.thickness for member in element.members) / 2
        if np.abs(np.vstack(plans) @ (-along[1], along[0])).max() > reach:
            continue
        if other := _axis(element):
            faces.append(
                Face.of(element, float((other[0] - origin) @ along), float(np.sign(other[1] @ along)))
            )
        else:
            faces.append(Face(element, (), [(min(plan @ along), max(plan @ along)) for plan in plans]))
    return faces


def _middle(member: MemberResult) -> Floats:
    return np.array(MultiPoint(member.plan).convex_hull.centroid.coords[0])


def _axis(element: ElementResult) -> tuple[Floats, Floats] | None:
    """Where its elevation starts in plan, and the way it runs, as told by its first and last piers."""
    members = sorted((m for m in element.members if m.plan), key=lambda m: sum(m.span))
    if not element.elevation or len(members) < 2 or len(members) < len(element.members):
        return None
    first, last = (sum(member.span) / 2 for member in (members[0], members[-1]))
    chord = _middle(members[-1]) - _middle(members[0])
    length = float(np.hypot(*chord))
    if last - first < _OFF_PLANE or abs(length / (last - first) - 1) > 0.02:
        return None
    return _middle(members[0]) - first * chord / length, chord / length


def elevation(
    faces: Sequence[Face], links: Mapping[str, str], t: Translator, shown: MemberResult | None = None
) -> Drawing:
    """The faces as one drawing. `links` are anchors by mark; `shown` is the member that the page is about."""
    members = [
        (member, rectangle(start, member.levels[0], end, member.levels[1]))
        for face in faces
        for member, (start, end) in zip(face.element.members, face.spans, strict=True)
    ]
    points = [point for face in faces for ring in face.rings for point in ring]
    points += [point for _, ring in members for point in ring]
    feet = sorted({round(member.levels[0], 3) for member, _ in members})
    storeys = len({round(foot) for foot in feet})
    view = View.fitting(points, _WIDTH, min(_STOREY_HEIGHT * storeys, _TALLEST))
    width, height = view.size
    walls = [Shape(tuple(map(view.ring, face.rings)), STONE, GREY) for face in faces if face.rings]

    piers = [_pier(member, view.ring(ring), links[member.mark], member is shown) for member, ring in members]
    names = [
        Label(member.mark, (0, 0), bold=member is shown, link=links[member.mark]) for member, _ in members
    ]
    ends = {face.element.members[index].mark for face in faces for index in (0, -1)}
    border = (-_MARGIN, -_MARGIN, width + _MARGIN, height + _MARGIN)
    # Marks run in order along a wall, so where there is no room for all, those at its ends tell the rest.
    for wanted in (links, ends, ()):
        chosen = [name if name.bold or name.text in wanted else None for name in names]
        if marks := place_marks(list(zip(piers, chosen, strict=True)), border):
            break
    piers.sort(key=lambda pier: pier.weight)
    drawn = Drawing((*walls, *piers, *(marks or ())))
    levels = [*feet, max(member.levels[1] for member, _ in members)]
    return Drawing((*drawn.items, *_levels(levels, view, drawn.box[2], t)))


def _pier(member: MemberResult, ring: tuple[Point, ...], link: str, shown: bool) -> Shape:
    shape = Shape((ring,), swatch(member.status, member.utilisation).hex, GREY, link=link, hint=member.mark)
    return replace(shape, stroke=INK, weight=0.6) if shown else shape


def _levels(levels: Sequence[float], view: View, x: float, t: Translator) -> list[Item]:
    """The level marks from the bottom up, without any that would touch the one before."""
    items: list[Item] = []
    last = float("inf")
    for level in levels:
        y = view((0, level))[1]
        if last - y > 3.2:
            text = ("+" if level >= 0.0005 else "") + numeral(level, t, 3)
            items += [
                Shape((((x + 1, y), (x + 2.2, y - 0.6), (x + 2.2, y + 0.6)),), INK),
                beside(text, x + 3, y, 1),
            ]
            last = y
    return items
