"""The spreader plates that fit under a member's beams."""

from collections.abc import Iterator, Mapping, Sequence
from math import floor
from typing import Any, NamedTuple

from ifc_masonry.model.subject import Subject
from ifc_masonry.rules import Edition, values_of

_ROUND = 10
"""A plate that is cut to fit is a multiple of this, in millimetres."""


class Plate(NamedTuple):
    """Sizes in millimetres. With a `pad`, that is the distance to it from the plate's front."""

    width: int
    depth: int
    thickness: int
    pad: int | None = None


def takes_plate(subject: Subject) -> bool:
    """Whether a plate that is stated on the member would lie under this subject."""
    return subject.kind == "bearing" and bool(subject.facts.get("takes_plate"))


def fitting_plates(edition: Edition, subjects: Sequence[Subject], options: Mapping[str, Any]) -> list[Plate]:
    """The listed plates cut down to the masonry, if they still hold every seat; then the same with pads."""
    seats = [subject for subject in subjects if takes_plate(subject)]
    sizes = [
        [value * 1e3 for value in values_of(edition, seats, name) if isinstance(value, float)]
        for name in ("widest_plate", "depth_room", "b_seat", "a_seat")
    ]
    if not all(sizes):
        return []
    widest, deepest = (floor(min(room) / _ROUND + 1e-3) * _ROUND for room in sizes[:2])
    cut = (Plate(min(width, widest), min(depth, deepest), high) for width, depth, high in options["options"])
    held = [one for one in cut if one.width + 1 > max(sizes[2]) and one.depth + 1 > max(sizes[3])]
    # A plate that is cut down needs no more thickness than the first of its size.
    plates = list({plate[:2]: plate for plate in reversed(held)}.values())
    plates.sort()
    return [*plates, *_with_pads(plates, min(sizes[3]), options)]


def _with_pads(plates: Sequence[Plate], seat: float, options: Mapping[str, Any]) -> Iterator[Plate]:
    for plate in plates:
        for offset in options["pad_offsets"]:
            if offset + options["pad_length"] < seat + 1:
                yield plate._replace(pad=offset)
