"""A storey's members in plan, coloured by utilisation. A crowded storey is drawn in several parts."""

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import atan2, cos, dist, hypot, pi, sin

from shapely import Polygon, box

from ifc_masonry.model.status import Status
from ifc_masonry.reports import labels
from ifc_masonry.reports.note.drawing import GREY, Drawing, Item, Label, Shape
from ifc_masonry.reports.note.pictures.marks import place_marks
from ifc_masonry.reports.note.pictures.paper import (
    View,
    beside,
    bounds,
    line,
    moved,
    rectangle,
    round_step,
    width_mark,
)
from ifc_masonry.result.checks import Point
from ifc_masonry.result.palette import LEGEND, Swatch, swatch
from ifc_masonry.text.translation import Translator

_WIDTH, _HEIGHT, _MARGIN = 146.0, 185.0, 13.5
_THINNEST = 0.9
_LARGEST_SCALE = 12.5
_FEW = 20
_LEAST_SCALE = 2.0
"""The least scale, in millimetres to the metre, at which a wall is thick enough to show its colour."""


@dataclass(frozen=True, slots=True)
class Footprint:
    """What a plan shows of one member: its outline in world metres, its colour and its mark."""

    outline: tuple[Point, ...]
    swatch: Swatch | None
    """None for what is only outlined, such as an opening."""
    mark: str = ""
    link: str = ""
    hint: str = ""
    bold: bool = False


def grid_angle(outlines: Iterable[Sequence[Point]]) -> float:
    """How far the walls are turned from the world's axes: the direction that most of their length has."""
    lengths: dict[float, float] = {}
    for outline in outlines:
        for (x0, y0), (x1, y1) in zip(outline, [*outline[1:], *outline[:1]], strict=True):
            angle = round((atan2(y1 - y0, x1 - x0) + pi / 4) % (pi / 2) - pi / 4, 3)
            lengths[angle] = lengths.get(angle, 0) + hypot(x1 - x0, y1 - y0)
    return max(lengths, key=lambda angle: lengths[angle], default=0.0)


def plans(footprints: Sequence[Footprint], angle: float, t: Translator) -> list[Drawing]:
    """The plan is turned back by `angle`, so that its walls run along the page.

    Of several sheets the first is the whole storey, with few marks or none.
    """
    c, s = cos(angle), sin(angle)
    turned = [
        replace(f, outline=tuple((c * x + s * y, c * y - s * x) for x, y in f.outline)) for f in footprints
    ]
    if whole := _sheet(turned, angle, t):
        return [whole]
    key_plans = (
        _sheet([f if f.bold and named else replace(f, mark="") for f in turned], angle, t)
        for named in (True, False)
    )
    return [next(filter(None, key_plans)), *_parts([f for f in turned if f.mark], turned, angle, t)]


def _parts(
    marked: Sequence[Footprint], storey: Sequence[Footprint], angle: float, t: Translator
) -> Iterator[Drawing]:
    """Sheets of halves of the storey, and of halves of those, until each has room for its marks."""
    x0, y0, x1, y1 = bounds(point for one in marked for point in one.outline)
    axis, sense = (0, 1) if (x1 - x0) / _WIDTH >= (y1 - y0) / _HEIGHT else (1, -1)
    ordered = sorted(marked, key=lambda one: sense * sum(bounds(one.outline)[axis::2]))
    for half in filter(None, (ordered[: len(ordered) // 2], ordered[len(ordered) // 2 :])):
        if sheet := _sheet([*_surroundings(half, storey), *half], angle, t):
            yield sheet
        elif len(half) > 1:
            yield from _parts(half, storey, angle, t)


def _surroundings(part: Sequence[Footprint], storey: Sequence[Footprint]) -> Iterator[Footprint]:
    """The other walls within its bounds, in outline, for the reader to find their way by."""
    window, own = box(*bounds(point for one in part for point in one.outline)), set(part)
    for other in storey:
        outline = Polygon(other.outline)
        if other not in own and outline.is_valid:
            seen = outline.intersection(window)
            if isinstance(seen, Polygon) and seen.area:
                yield Footprint(tuple((x, y) for x, y in seen.exterior.coords), None)


def _sheet(footprints: Sequence[Footprint], angle: float, t: Translator) -> Drawing | None:
    """One plan with its marks and legend; None if it is too crowded to be read."""
    view = View.fitting((point for one in footprints for point in one.outline), _WIDTH, _HEIGHT)
    view = replace(view, scale=min(view.scale, _LARGEST_SCALE))
    width, height = view.size
    shapes = [_shape(one, view) for one in footprints]
    pairs = [
        (shape, Label(one.mark, (0, 0), bold=one.bold, link=one.link) if one.mark else None)
        for shape, one in zip(shapes, footprints, strict=True)
    ]
    marked = [pair for pair in pairs if pair[1]]
    if view.scale < _LEAST_SCALE and len(marked) > _FEW:
        return None
    spare = (_WIDTH - width) / 2 + _MARGIN
    border = (-spare, -_MARGIN, width + spare, height + _MARGIN)
    marks = place_marks(marked, border, [shape for shape, label in pairs if not label])
    if marks is None:
        return None
    # A failure is never hidden, and a column inside a wall stays in sight.
    failed = swatch(Status.FAIL, None).hex
    shapes.sort(key=lambda s: (bool(s.link), s.fill == failed, -dist(s.box[:2], s.box[2:])))
    drawn = Drawing((*shapes, *marks))
    below = drawn.box[3]
    key = _axes_and_scale(view.scale, angle, below + 10, t)
    key += _legend({one.swatch for one in footprints}, 62, below + 4, t)
    left, _, right, _ = Drawing(tuple(key)).box
    return Drawing((*drawn.items, *moved(key, (width - left - right) / 2, 0)))


def _shape(footprint: Footprint, view: View) -> Shape:
    ring = view.ring(footprint.outline)
    if footprint.swatch is None:
        return Shape((ring,), fill="#ffffff", stroke=GREY, weight=0.1)
    shape = Shape((ring,), footprint.swatch.hex, weight=0.1, link=footprint.link, hint=footprint.hint)
    lacks = _THINNEST - Polygon(ring).area / max(dist(shape.box[:2], shape.box[2:]), 1e-6)
    # A thin wall would be all outline, and its colour lost.
    return replace(shape, stroke=shape.fill, weight=round(max(lacks, 0.1), 2)) if lacks > 0 else shape


def _axes_and_scale(scale: float, angle: float, y: float, t: Translator) -> list[Item]:
    """The model's axes, and a scale bar."""
    items: list[Item] = []
    for name, (dx, dy) in (("X", (cos(angle), sin(angle))), ("Y", (sin(angle), -cos(angle)))):
        items += [line((0, y), (4 * dx, y + 4 * dy)), Label(name, (5.7 * dx, y + 5.7 * dy))]
    length = round_step(40 / scale)
    return items + width_mark(14, 14 + length * scale, y - 2, t(labels.amount(length, "m")))


def _legend(used: Container[Swatch | None], x: float, y: float, t: Translator) -> list[Item]:
    items: list[Item] = []
    for row, entry in enumerate(one for one in LEGEND if one in used):
        level = y + 3.6 * row
        items.append(Shape((rectangle(x, level - 1.1, x + 6, level + 1.1),), entry.hex, GREY))
        items.append(beside(t(entry.label), x + 7, level, 1))
    return items
