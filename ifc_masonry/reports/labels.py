"""Words and numbers as every output prints them. All are messages, so the language is chosen last."""

from collections.abc import Mapping
from dataclasses import replace
from math import floor, isfinite, log10

from ifc_masonry.inputs import catalogue
from ifc_masonry.model.links import Alignment, Link
from ifc_masonry.model.status import Status
from ifc_masonry.result.checks import Check
from ifc_masonry.result.elements import MemberResult
from ifc_masonry.text.messages import Message, Term, msg
from ifc_masonry.text.translation import Translator
from ifc_masonry.units.dimensions import UNITS

STATUSES: Mapping[Status, Message] = {
    Status.FAIL: msg("fail"),
    Status.INCOMPLETE: msg("incomplete"),
    Status.OUT_OF_SCOPE: msg("out of scope"),
    Status.PASS: msg("pass"),
    Status.SKIPPED: msg("skipped"),
}
LEFT_OUT = msg("Neither checked nor weighed")
_KINDS = {"pier": msg("pier"), "wall": msg("wall"), "column": msg("column")}
CONCRETE_COLUMN = Term("column", keys=("concrete column",))
"""The word for a concrete column, which other languages tell from one of masonry."""
_ROLES = {
    "load_bearing": msg("load-bearing"),
    "self_supporting": msg("self-supporting"),
    "non_bearing": msg("non-bearing"),
    "partition": msg("partition"),
}
_SUPPORTS = {
    "pinned": msg("pinned at both ends"),
    "precast": msg("held by precast floors"),
    "cast": msg("held by cast floors"),
    "elastic_single": msg("elastic top, single span"),
    "elastic_multi": msg("elastic top, several spans"),
    "free": msg("free-standing"),
}
LINK = msg("Linked file")
_ALIGNMENTS: Mapping[Alignment | None, Message] = {
    "as_drawn": msg("in the same coordinates"),
    "map": msg("moved by the map conversion"),
    "site": msg("moved so that the two sites coincide"),
    "north": msg("turned to the same true north"),
    None: msg("left out"),
}
_POWERS = str.maketrans("234", "²³⁴")
_SIGNIFICANT = 4
_CAP = 99
"""The utilisation that the rules give where no capacity is left."""


def verbatim(text: str) -> Message:
    """Text that no language changes, such as a user's name for something."""
    return Message("{text}", (("text", text),))


DASH = verbatim("—")


def status(value: Status) -> Message:
    return STATUSES[value]


def outcome(check: Check) -> Message:
    """A plain condition has no utilisation, so it is met rather than passed."""
    if check.measured:
        return status(check.status)
    return msg("condition met") if check.status is Status.PASS else msg("condition not met")


def kind(member: MemberResult) -> Message:
    if member.concrete and member.kind == "column":
        return CONCRETE_COLUMN
    return _KINDS.get(member.kind) or verbatim(member.kind)


def role(value: str) -> Message:
    return _ROLES.get(value) or verbatim(value)


def support(value: str) -> Message:
    return _SUPPORTS.get(value) or verbatim(value)


def assumption(text: Message, t: Translator) -> Message:
    """An assumption with each property's translated label put before its English name."""

    def labelled(value: str | float | Message) -> str | float | Message:
        if isinstance(value, Message):
            return assumption(value, t)
        label = next(
            (t.catalogue.get(one.label) for one in catalogue.properties() if one.path == value), None
        )
        return f"{label} ({value})" if label else value

    return replace(text, values=tuple((key, labelled(value)) for key, value in text.values))


def link(one: Link) -> Message:
    """A linked file with its hash, what it adds, and how it was lined up."""
    return msg(
        "{file}, SHA-256 {hash}: {alignment}. Elements added: {added}; counted in another file: {repeated}.",
        file=one.name,
        hash=one.sha256,
        alignment=_ALIGNMENTS[one.alignment],
        added=one.elements,
        repeated=one.repeated,
    )


def unit(spelling: str) -> Message:
    return Message(spelling.translate(_POWERS))


def number(value: float, decimals: int | None = None) -> Message:
    """A number to the given decimals, or to four significant digits with no trailing zeros or exponent."""
    if not isfinite(value):
        return verbatim("∞") if value > 0 else verbatim("-∞") if value < 0 else DASH
    if decimals is None:
        decimals = min(max(_SIGNIFICANT - 1 - floor(log10(abs(value) or 1)), 0), 9)
        decimals = len(f"{value:.{decimals}f}".partition(".")[2].rstrip("0"))
    return Message(f"{{value:z.{decimals}f}}", (("value", float(value)),))


def amount(value: float, spelling: str, decimals: int | None = None) -> Message:
    """A value that is already in the given unit, with that unit."""
    if not spelling:
        return number(value, decimals)
    return Message("{value} {unit}", (("value", number(value, decimals)), ("unit", unit(spelling))))


def quantity(si: float, spelling: str, decimals: int | None = None) -> Message:
    """An SI value, converted to the given unit."""
    return amount(si / UNITS[spelling][0], spelling, decimals)


def utilisation(value: float | None) -> Message:
    """A utilisation to two decimals, except that a failure never prints as 1.00."""
    if value is None:
        return DASH
    if value >= _CAP:
        return verbatim(f"≥{_CAP}")
    return number(max(value, 1.01) if value > 1 else value, 2)


def section(member: MemberResult) -> Message:
    """Width by thickness, in millimetres."""
    sizes = (("width", number(member.width * 1e3, 0)), ("thickness", number(member.thickness * 1e3, 0)))
    return Message("{width}×{thickness}", sizes)
