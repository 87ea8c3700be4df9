"""A section with its force, compressed zone and bars, and beside it the N-M diagram if there is one."""

from dataclasses import replace
from math import ceil, floor, isfinite

from shapely import Polygon

from ifc_masonry.reports import labels
from ifc_masonry.reports.note import words
from ifc_masonry.reports.note.drawing import GREY, INK, Drawing, Item, Label, Shape
from ifc_masonry.reports.note.maths import numeral
from ifc_masonry.reports.note.pictures.paper import (
    STONE,
    View,
    beside,
    bounds,
    dots,
    height_mark,
    line,
    millimetres,
    moved,
    round_step,
    width_mark,
)
from ifc_masonry.result.checks import Figure, Point
from ifc_masonry.text.translation import Translator

_ZONE, _FORCE, _GRID = "#c3d6e8", "#b3261e", "#dddddd"
_SLIMMEST = 7.0
_CHART_WIDTH, _CHART_HEIGHT = 62.0, 44.0


def section(figure: Figure, t: Translator) -> Drawing:
    if not figure.interaction:
        return Drawing(tuple(_section(figure, 80, 24, t)))
    items, chart = _section(figure, 56, 36, t), _diagram(figure, t)
    (_, top, right, bottom), (left, *_) = Drawing(tuple(items)).box, Drawing(tuple(chart)).box
    return Drawing((*items, *moved(chart, right + 8 - left, (top + bottom - _CHART_HEIGHT) / 2)))


def is_stretched(figure: Figure) -> bool:
    """Whether it is drawn thicker than it is, as a long wall would be a line."""
    x0, y0, x1, y1 = bounds(figure.outline)
    return x1 - x0 > _SLIMMEST * (y1 - y0) > 0


def _section(figure: Figure, width: float, height: float, t: Translator) -> list[Item]:
    x0, y0, x1, y1 = bounds(figure.outline)
    force = figure.force
    # A force far outside would shrink the section to a speck; the steps give its eccentricity anyway.
    if force and not (2 * x0 - x1 <= force[0] <= 2 * x1 - x0 and 2 * y0 - y1 <= force[1] <= 2 * y1 - y0):
        force = None
    view = View.fitting([*figure.outline, *([force] if force else [])], width, height)
    if is_stretched(figure):
        view = replace(view, stretch=(x1 - x0) / (y1 - y0) / _SLIMMEST)
    (left, top), (right, bottom), (across, down) = view((x0, y1)), view((x1, y0)), view.size
    outline = view.ring(figure.outline)
    items: list[Item] = [Shape((outline,), STONE, "")]
    if figure.compressed_zone:
        items.append(Shape((view.ring(figure.compressed_zone),), _ZONE, GREY))
    items.append(line(*outline, outline[0], colour=INK, weight=0.35))
    cx, cy = view(_centroid(figure.outline))
    items += [line((left - 1.5, cy), (across + 3, cy)), Label("x", (across + 4.5, cy))]
    items += [line((cx, bottom + 1.5), (cx, -3)), Label("y", (cx, -4.7))]
    items += [dots([view((x, y))], max(diameter * view.scale / 2, 0.35)) for x, y, diameter in figure.bars]
    if force:
        items.append(dots([view(force)], 0.8, _FORCE))
    items += width_mark(left, right, down + 4, millimetres(x1 - x0, t))
    return items + height_mark(-4, top, bottom, millimetres(y1 - y0, t))


def _centroid(outline: tuple[Point, ...]) -> Point:
    centre = Polygon(outline).centroid
    return centre.x, centre.y


def _diagram(figure: Figure, t: Translator) -> list[Item]:
    """The N-M diagram with its load points, in kN and kNm."""
    curve, loads = ([(m / 1e3, n / 1e3) for m, n in ps] for ps in (figure.interaction, figure.load_points))
    loads = [(m, n) for m, n in loads if isfinite(m) and isfinite(n)]
    m0, n0, m1, n1 = bounds([*curve, *loads, (0.0, 0.0)])
    moments, forces = _ticks(m0, m1), _ticks(n0, n1)

    def at(m: float, n: float) -> Point:
        x = (m - moments[0]) / (moments[-1] - moments[0])
        return _CHART_WIDTH * x, _CHART_HEIGHT * (forces[-1] - n) / (forces[-1] - forces[0])

    items: list[Item] = []
    for m in moments:
        x = at(m, 0)[0]
        items.append(line((x, 0), (x, _CHART_HEIGHT), colour=_GRID if m else GREY))
        items.append(Label(numeral(m, t), (x, _CHART_HEIGHT + 3.1)))
    for n in forces:
        y = at(0, n)[1]
        items.append(line((0, y), (_CHART_WIDTH, y), colour=_GRID if n else GREY))
        items.append(beside(numeral(n, t), -1, y, -1))
    items.append(line(*(at(*point) for point in (*curve, curve[0])), colour=INK, weight=0.4))
    items.append(beside(t(words.in_unit(labels.verbatim("N"), "kN")), -4, -3.5, 1))
    items.append(
        Label(t(words.in_unit(labels.verbatim("M"), "kNm")), (_CHART_WIDTH / 2, _CHART_HEIGHT + 6.5))
    )
    # Points that coincide would cancel each other out in one even-odd shape.
    spots = dict.fromkeys((round(x, 1), round(y, 1)) for x, y in (at(*point) for point in loads))
    return items + [dots([spot], 0.55, _FORCE) for spot in spots]


def _ticks(low: float, high: float) -> list[float]:
    """At most seven round values that cover the range."""
    step = round_step(max(high - low, 1e-3) / 2)
    while ceil(high / step) - floor(low / step) > 6:
        step = round_step(2.6 * step)
    first = floor(low / step)
    return [k * step for k in range(first, max(ceil(high / step), first + 1) + 1)]
