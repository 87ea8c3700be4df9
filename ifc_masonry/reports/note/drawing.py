"""Pictures as a few shapes, in millimetres on paper, with y downward."""

from dataclasses import dataclass
from typing import Literal

from ifc_masonry.result.checks import Point

INK = "#1a1a1a"
GREY = "#8a8a8a"
LABEL_SIZE = 2.5

Box = tuple[float, float, float, float]


def text_width(text: str) -> float:
    """A text's width in ems: no less than Arial or Times needs, as the reader's font is unknown."""

    def width(letter: str) -> float:
        if letter in " .,:;'|!ijl()[]-/":
            return 0.34
        if letter in "WMmwЖШЩЮФЫжшщюфы%—@" or letter > "\u2e80":
            return 1.0
        return 0.78 if letter.isupper() else 0.58

    return sum(map(width, text))


@dataclass(frozen=True, slots=True)
class Shape:
    """Rings of points that are filled even-odd, or open lines where there is no fill."""

    rings: tuple[tuple[Point, ...], ...]
    fill: str = ""
    stroke: str = INK
    weight: float = 0.15
    link: str = ""
    hint: str = ""

    @property
    def box(self) -> Box:
        xs, ys = zip(*(point for ring in self.rings for point in ring), strict=True)
        return min(xs), min(ys), max(xs), max(ys)


@dataclass(frozen=True, slots=True)
class Label:
    text: str
    centre: Point
    bold: bool = False
    link: str = ""
    colour: str = INK
    align: Literal["start", "middle", "end"] = "middle"
    """Where the text stands in its box, which is a little too wide."""

    @property
    def box(self) -> Box:
        x, y = self.centre
        half_width = text_width(self.text) * LABEL_SIZE * (0.54 if self.bold else 0.5) + 0.2
        return x - half_width, y - 0.6 * LABEL_SIZE, x + half_width, y + 0.6 * LABEL_SIZE


Item = Shape | Label


@dataclass(frozen=True, slots=True)
class Drawing:
    """A picture as large as its items, wherever they lie. Later items cover earlier ones."""

    items: tuple[Item, ...]

    @property
    def box(self) -> Box:
        left, top, right, bottom = zip(*(item.box for item in self.items), strict=True)
        return min(left) - 0.5, min(top) - 0.5, max(right) + 0.5, max(bottom) + 0.5

    @property
    def size(self) -> Point:
        left, top, right, bottom = self.box
        return right - left, bottom - top
