"""What the pictures share: the way from metres to paper, and drafting marks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import cos, floor, log10, pi, sin

from ifc_masonry.reports import labels
from ifc_masonry.reports.note.drawing import GREY, INK, Box, Item, Label, Shape
from ifc_masonry.result.checks import Point
from ifc_masonry.text.translation import Translator

STONE = "#efece6"


@dataclass(frozen=True, slots=True)
class View:
    """Puts the top left corner of `extent` at the paper's origin, with y turned downward."""

    extent: Box
    scale: float
    stretch: float = 1.0
    """How many times greater the scale is down the page."""

    @classmethod
    def fitting(cls, points: Iterable[Point], width: float, height: float) -> "View":
        x0, y0, x1, y1 = extent = bounds(points)
        return cls(extent, min(width / max(x1 - x0, 1e-6), height / max(y1 - y0, 1e-6)))

    def __call__(self, point: Point) -> Point:
        left, _, _, top = self.extent
        return (point[0] - left) * self.scale, (top - point[1]) * self.scale * self.stretch

    def ring(self, points: Iterable[Point]) -> tuple[Point, ...]:
        return tuple(map(self, points))

    @property
    def size(self) -> Point:
        return self((self.extent[2], self.extent[1]))


def bounds(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def rectangle(x0: float, y0: float, x1: float, y1: float) -> tuple[Point, ...]:
    return (x0, y0), (x1, y0), (x1, y1), (x0, y1)


def line(*points: Point, colour: str = GREY, weight: float = 0.15) -> Shape:
    return Shape((points,), stroke=colour, weight=weight)


def dots(centres: Iterable[Point], radius: float, fill: str = INK) -> Shape:
    turn = [(radius * cos(k * pi / 8), radius * sin(k * pi / 8)) for k in range(16)]
    return Shape(
        tuple(tuple((x + dx, y + dy) for dx, dy in turn) for x, y in centres),
        fill=fill,
        stroke=fill,
        weight=0.1,
    )


def beside(text: str, x: float, y: float, side: int) -> Label:
    """A label that starts at x when `side` is 1, and ends there when it is -1."""
    return Label(text, (x + side * Label(text, (0, 0)).box[2], y), align="start" if side > 0 else "end")


def width_mark(x0: float, x1: float, y: float, text: str) -> list[Item]:
    """A dimension line with its figure under it."""
    return [line((x0, y), (x1, y)), _tick(x0, y), _tick(x1, y), Label(text, ((x0 + x1) / 2, y + 2.4))]


def height_mark(x: float, y0: float, y1: float, text: str) -> list[Item]:
    """A dimension line with its figure to the left."""
    return [line((x, y0), (x, y1)), _tick(x, y0), _tick(x, y1), beside(text, x - 0.8, (y0 + y1) / 2, -1)]


def _tick(x: float, y: float) -> Shape:
    return line((x - 0.7, y + 0.7), (x + 0.7, y - 0.7), colour=INK, weight=0.25)


def millimetres(metres: float, t: Translator) -> str:
    return t(labels.number(metres * 1e3, 0))


def round_step(at_most: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that does not exceed `at_most`."""
    power = 10.0 ** floor(log10(at_most))
    return next((k * power for k in (5, 2) if k * power <= at_most), power)


def moved(items: Sequence[Item], dx: float, dy: float) -> list[Item]:
    def shift(item: Item) -> Item:
        if isinstance(item, Label):
            return replace(item, centre=(item.centre[0] + dx, item.centre[1] + dy))
        return replace(item, rings=tuple(tuple((x + dx, y + dy) for x, y in ring) for ring in item.rings))

    return [shift(item) for item in items]
