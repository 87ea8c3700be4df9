"""Finds the keys of a member file that nothing would read."""

from collections.abc import Collection, Iterable

from ifc_masonry.language.compiling.program import Program

_OF_ANY_MEMBER = (
    *("family", "role", "height", "free_length", "l_free", "held_ends", "H_storey", "H_opening"),
    *("reaction", "seat_width", "seat_depth"),
)
"""They describe the member whatever it is made of, or are read before the rules run."""


def foreign_keys(keys: Collection[str], own: Iterable[Program], other: Program) -> list[str]:
    """The keys that only the rules for another material read."""
    read = {name for program in own for name in program.inputs}
    read.update(_OF_ANY_MEMBER, ["edge_distance"] * ("reaction" in keys))
    return [key for key in keys if key in other.inputs and key not in read]
