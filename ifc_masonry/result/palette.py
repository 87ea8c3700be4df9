"""The colours of results, the same in the model, the note and the viewport.

Passes run from light to dark blue and failures are vermilion, which colour-blind readers tell apart.
"""

from typing import NamedTuple

from ifc_masonry.model.status import Status
from ifc_masonry.text.messages import Message, msg


class Swatch(NamedTuple):
    """One colour of the legend, and the status and utilisations that it stands for."""

    key: str
    """The name that models store, as part of a style's name."""
    label: Message
    hex: str
    status: Status
    up_to: float = float("inf")
    """The greatest utilisation that it stands for."""

    @property
    def rgb(self) -> tuple[float, float, float]:
        """The red, green and blue in sRGB, from 0 to 1."""
        red, green, blue = bytes.fromhex(self.hex[1:])
        return red / 255, green / 255, blue / 255


LEGEND = (
    Swatch("pass_low", msg("Passes, utilisation up to 0.5"), "#a6d8f5", Status.PASS, 0.5),
    Swatch("pass_medium", msg("Passes, utilisation 0.5 to 0.85"), "#4a9fd8", Status.PASS, 0.85),
    Swatch("pass_high", msg("Passes, utilisation over 0.85"), "#08519c", Status.PASS),
    Swatch("fail", msg("Fails"), "#d14900", Status.FAIL),
    Swatch("incomplete", msg("Incomplete"), "#f0e442", Status.INCOMPLETE),
    Swatch("out_of_scope", msg("Out of scope"), "#404040", Status.OUT_OF_SCOPE),
    Swatch("skipped", msg("Skipped"), "#b8b0a8", Status.SKIPPED),
)


def swatch(status: Status, utilisation: float | None) -> Swatch:
    return next(one for one in LEGEND if one.status == status and not (utilisation or 0.0) > one.up_to)
