"""Whether a wall that is said to carry only itself can be believed."""

from ifc_masonry.text.messages import msg

CARRIED = ("partition", "non_bearing")
"""The roles of walls that bear nothing but one storey of themselves."""
OVERLOADED = msg("It carries more than its stated role allows, so it is checked as load-bearing.")
_HEAVIEST = 50e3
"""In N/m3: twice the weight of concrete, which leaves room for plaster, a facing and load factors."""


def outweighs(force: float, volume: float) -> bool:
    """Whether a force in newtons is more than so many cubic metres of any wall can weigh."""
    return force > _HEAVIEST * volume
