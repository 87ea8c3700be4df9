"""Tells each bearing of a member file about the member's force and about the other bearings."""

from collections.abc import Sequence
from dataclasses import replace

from shapely import Polygon

from ifc_masonry.model.description import Values
from ifc_masonry.model.subject import Fact, Subject
from ifc_masonry.text.messages import Message, msg

_KINDS = ("bearing", "cantilever")
_INPUT_OF = {"reaction": "N_local", "seat_width": "bearing_width", "seat_depth": "bearing_depth"}
"""The properties of a beam that is not modelled, and the inputs of the rules that they stand for."""
_ON_CONCRETE = {"reaction": "N", "seat_width": "a_1", "seat_depth": "a_2", "edge_distance": "edge_1"}
_TOUCHING = 1e-6
_ALONE = msg("beam_spacing is not given, so no other beam is taken to bear nearby, unless it is listed.")


def with_bearings(subjects: Sequence[Subject], values: Values, facts: dict[str, Fact]) -> list[Subject]:
    """A masonry member's subjects, with a bearing for a `reaction` among its own `values`."""
    found = list(subjects)
    if "reaction" in values and all("N_local" in one.values for one in found if one.kind in _KINDS):
        own = {key: given for key, given in values.items() if key != "N_local"}
        found.append(Subject("bearing", msg("under the stated reaction"), own, facts))
    found = [_in_the_rules_words(one) if one.kind in _KINDS else one for one in found]
    bearings = [one for one in found if one.kind in _KINDS]
    shared: dict[str, Fact] = {"N_seats": sum(max(_number(one, "N_local"), 0.0) for one in bearings)}
    if forces := [float(one.rows["N"].max()) for one in found if one.kind == "section" and "N" in one.rows]:
        shared["N_member"] = max(forces)
    return [_among(one, bearings, shared) if one.kind in _KINDS else one for one in found]


def on_concrete(values: Values, facts: dict[str, Fact]) -> Subject:
    """The bearing under the `reaction` among a concrete member's `values`."""
    stated = {name: values[key] for key, name in _ON_CONCRETE.items() if key in values}
    return Subject("concrete_bearing", msg("under the stated reaction"), {**values, **stated}, facts)


def bearing_assumptions(subjects: Sequence[Subject]) -> list[Message]:
    """What is taken for granted where a beam's spacing would limit the spread of its load."""
    beams = (one for one in subjects if one.kind in _KINDS and _word(one, "bearing_element") in ("", "beam"))
    alone = ("beam_spacing" not in one.values and _number(one, "edge_distance") > 0 for one in beams)
    return [_ALONE] if any(alone) else []


def _in_the_rules_words(subject: Subject) -> Subject:
    values = subject.values
    stated = {name: values[key] for key, name in _INPUT_OF.items() if key in values}
    kind = "cantilever" if "load_arm" in values else subject.kind
    return replace(subject, kind=kind, values={**stated, **values})


def _among(subject: Subject, bearings: Sequence[Subject], shared: dict[str, Fact]) -> Subject:
    found = dict(shared)
    if gaps := [gap for other in bearings if other is not subject for gap in _gaps(subject, other)]:
        found["nearest_seat"] = _length(subject) + min(gaps)
    own = {name: fact for name, fact in found.items() if name not in subject.values}
    return replace(subject, facts={**subject.facts, **own})


def _gaps(subject: Subject, other: Subject) -> list[float]:
    """The clear distances that two seats may be apart, since either may be measured from either end."""
    outline = subject.facts.get("outline")
    if not isinstance(outline, Polygon) or "slab" in (
        _word(one, "bearing_element") for one in (subject, other)
    ):
        return []
    first, second = (_number(one, "edge_distance") + _length(one) / 2 for one in (subject, other))
    width, halves = outline.bounds[2] - outline.bounds[0], (_length(subject) + _length(other)) / 2
    gaps = (abs(first - middle) - halves for middle in (second, width - second))
    return [max(gap, 0.0) for gap in gaps if gap > -_TOUCHING]


def _length(subject: Subject) -> float:
    """The size of a seat along the wall."""
    usual = "along" if _word(subject, "bearing_element") == "lintel" else "across"
    along = (_word(subject, "bearing_direction") or usual) == "along"
    return _number(subject, "bearing_depth" if along else "bearing_width")


def _number(subject: Subject, name: str) -> float:
    return float(subject.values[name].value) if name in subject.values else 0.0


def _word(subject: Subject, name: str) -> str:
    return str(subject.values[name].value) if name in subject.values else ""
