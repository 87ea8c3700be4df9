"""A row of a table of forces, between reading it and matching it to an element."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ifc_masonry.errors import InputError
from ifc_masonry.model.description import Forces
from ifc_masonry.text.messages import Message, msg


class ForceRow(NamedTuple):
    """One row of the table: where it stands, the element that it names, and its forces."""

    place: Message
    keys: tuple[tuple[str, str], ...]
    """The attributes and values that name the element, the surest first."""
    forces: Forces | None
    """None for a row of words alone, which is a caption unless it names an element."""
    section: tuple[str, str] = ("", "")
    """The bar of the analysis model, and the section along it."""
    load_case: str = ""
    """The load case that the forces come from; empty for a combination."""
    partial: bool = False
    """Whether the forces are only normative or long-term ones."""


@contextmanager
def at(place: Message | str) -> Iterator[None]:
    """Puts the place before the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(msg("{place}: {problem}", place=place, problem=error.message)) from None
