"""Elements that are neither checked nor weighed, and the reasons why."""

from typing import NamedTuple

from ifc_masonry.text.messages import Message, msg


class Why(NamedTuple):
    """A reason to leave elements out, and whether they could matter enough to be named."""

    text: Message
    named: bool = False


CONTENTS = Why(msg("Furniture and services are taken to be within the finishes and the live load."))
PLANT = Why(msg("Plant and lifts are not weighed. State a heavy one as a point load on its slab."), True)
JOINERY = Why(msg("Doors, windows, curtain walls and railings are not weighed."))
FIXINGS = Why(msg("Bars and fixings are within the weight of what holds them."))
OTHER_CLASS = Why(msg("Elements of this class are not read as part of a building."), True)
REPEAT = Why(msg("They repeat a whole or its parts, which count in their place."))
ABSENT = Why(msg("They are demolished or temporary, so they weigh and carry nothing."), True)
EMPTY = Why(msg("They are empty containers, with no shape of their own or in their parts."), True)
UNREADABLE = Why(msg("Their shape cannot be read, so their weight is missing."), True)
SMALL = Why(msg("Their weight is unknown, but they are small enough to be within the live load."))
APART = Why(msg("They stand on the ground, or touch nothing that carries load."), True)


class Omission(NamedTuple):
    """An element that is left out."""

    why: Why
    id: int
    global_id: str
    name: str
    ifc_class: str
    storey: str
    link: str = ""
