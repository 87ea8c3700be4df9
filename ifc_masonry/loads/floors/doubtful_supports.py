"""The questions on what carries a floor, and which supports are firm under their readings."""

from collections.abc import Iterable, Set

from ifc_masonry.loads.readings import Readings
from ifc_masonry.model.questions import Question, Reading, Topic
from ifc_masonry.structure.pieces import Beam, CarriesFloor, Line, Panel, Slab
from ifc_masonry.text.messages import msg

_NEAR_MISS = Question(
    topic=Topic.FLOOR_SUPPORT,
    text=msg(
        "These floors stop up to 250 mm short of a wall. Do they bear on it? If so, draw them up to it."
    ),
    readings=(Reading(msg("the floors bear on those walls")), Reading(msg("the floors span clear of them"))),
    setting="Masonry_Floor.SpanDirection",
)


def firm_levels(readings: Readings) -> frozenset[CarriesFloor]:
    """The supports that take a floor even where something else could."""
    taken = {
        CarriesFloor.ALWAYS: True,
        CarriesFloor.LIKELY: Topic.FLOOR_SUPPORT not in readings.topics,
        CarriesFloor.UNLIKELY: Topic.SLIGHT_SUPPORT in readings.topics,
    }
    return frozenset(level for level, firm in taken.items() if firm)


def raise_supports(floors: Iterable[Slab], spanned: Set[Line], readings: Readings) -> None:
    """Raises a question for each doubtful support that its other reading could load or relieve."""
    for slab in floors:
        for bearing in slab.bearings:
            panel = bearing.line
            if bearing.missed and panel in spanned and not slab.description.get("span_direction"):
                readings.second(_NEAR_MISS, slab.element)
            supports = (seat.support for seat in panel.seats) if isinstance(panel, Beam) else [panel]
            for one in supports:
                if (
                    isinstance(one, Panel)
                    and one.doubt
                    and (one in spanned or one.carries_floor < CarriesFloor.LIKELY)
                ):
                    for element in one.elements:
                        readings.second(_question(one), element)


def _question(panel: Panel) -> Question:
    text = (
        msg("Do these walls carry the floor over them?")
        if panel.leg
        else msg("Do these columns carry the floor over them?")
    )
    readings = (
        Reading(msg("they carry the floor"), "load_bearing"),
        Reading(msg("they carry no floor"), "partition" if panel.leg else "self_supporting"),
    )
    likely = panel.carries_floor == CarriesFloor.LIKELY
    return Question(
        topic=Topic.FLOOR_SUPPORT if likely else Topic.SLIGHT_SUPPORT,
        text=msg("{question} It is in doubt because {why}.", question=text, why=panel.doubt or ""),
        readings=readings if likely else readings[::-1],
        setting="Masonry_Member.Role",
    )
