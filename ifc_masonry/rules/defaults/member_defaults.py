"""What a member file leaves unsaid, but a model would have shown."""

from collections.abc import Mapping

from shapely import Polygon

from ifc_masonry.concrete.notation import read_notation
from ifc_masonry.inputs import values as reading
from ifc_masonry.language.evaluation.findings import RivalValue
from ifc_masonry.model.description import Given, Value
from ifc_masonry.model.roles import CARRIED, OVERLOADED, outweighs
from ifc_masonry.model.subject import Fact
from ifc_masonry.text import terms
from ifc_masonry.text.messages import Message, msg

_DEFAULT = msg("default")
_LONGEST_COLUMN = 4
"""In thicknesses: a longer section is hardly a column."""
_SHORTEST_STRIP = 1.0
"""In metres: a shorter wall may well be all there is, and no strip of a longer one."""
_CONCRETE_FLOOR = 0.3
"""In metres, with its finishes."""
_MANY_OPENINGS = 0.3
"""The net ratio of a wall that is mostly windows."""
_LONG_WALL = 4
"""In storey heights."""


class MemberDefaults:
    """Adds to `values`, and keeps what it assumed and, for masonry, what else is plausible."""

    def __init__(self, values: dict[str, Given], masonry: bool) -> None:
        self.values = values
        self.masonry = masonry
        self.assumptions: list[Message] = []
        self.rivals: list[RivalValue] = []
        self._given = set(values)

    def add_exposure(self) -> None:
        if not self.masonry:
            # The rules then ask for the exposure wherever it decides.
            if "exposure" not in self._given and self._value("role") != "partition":
                self._assume("external", True)
            self.values.setdefault("external", Given(False, _DEFAULT))
            return
        self._assume("external", self._value("location") == "plinth")
        if not self._value("external") and self._value("role") != "partition":
            self._rival("external", terms.word("true"), {"external": True})

    def add_member(self, outline: Polygon, round: bool) -> None:
        left, front, right, back = outline.bounds
        width, height = right - left, float(self.values["H"].value)
        self._add_shape(width, back - front, round)
        self._assume("role", "load_bearing")
        if self.masonry:
            self._add_heights(height)
        if self._value("shape") != "column":
            self._add_wall(width, height)
        if round:
            self.values["round"] = Given(True, _DEFAULT)
        plain: dict[str, Value] = {
            "H_storey": height,
            "H_opening": height,
            "z": height / 2,
            "held_ends": 0.0,
            "net_ratio": 1.0,
            **dict.fromkeys(("round", "bonded", "own_weight_only"), False),
        }
        for name, value in plain.items():
            self.values.setdefault(name, Given(value, _DEFAULT))

    def weigh_role(self, force: float, outline: Fact, carries_a_seat: bool) -> None:
        """Makes a wall load-bearing if its greatest axial force, or a seat on it, belies its role."""
        assert isinstance(outline, Polygon)
        role = self.values["role"]
        height, net_ratio = (float(self.values[name].value) for name in ("H_storey", "net_ratio"))
        too_heavy = role.value in CARRIED and outweighs(force, outline.area * height / net_ratio)
        if too_heavy or (carries_a_seat and role.value != "load_bearing"):
            self.values["role"] = Given("load_bearing", role.source)
            self.values["role_overruled"] = Given(role.value in CARRIED, role.source)
            self.assumptions.append(OVERLOADED)

    def _add_shape(self, width: float, thickness: float, round: bool) -> None:
        bars = read_notation(str(self._value("bars") or ""))
        laid_like_a_wall = self.masonry or bool(bars and bars.pitch)
        long = laid_like_a_wall and width > _LONGEST_COLUMN * thickness
        self._assume("shape", "wall" if "l_free" in self._given or long else "column")
        if not round:
            pier: dict[str, Fact] = {"shape": "pier", "bonded": bool(self._value("bonded"))}
            self._rival("shape", terms.word("pier"), pier | {"l_free": self._value("l_free") or width})

    def _add_heights(self, height: float) -> None:
        self._assume("H_storey", height, f"{height:g} m")
        if self._value("support") in ("precast", "cast"):
            storey = height + _CONCRETE_FLOOR
            self._rival("H_storey", _metres(storey), {"H_storey": storey})
        if self._value("shape") == "pier":
            self._assume("H_opening", height, f"{height:g} m")

    def _add_wall(self, width: float, height: float) -> None:
        shape = self._value("shape")
        if shape == "pier":
            self._assume("net_ratio", 1.0)
            self._rival("net_ratio", _MANY_OPENINGS, {"net_ratio": _MANY_OPENINGS})
        self._assume("held_ends", 2.0 if "l_free" in self._given else 0.0)
        self._assume("bonded", shape == "wall")
        if "l_free" not in self._given:
            self._add_length(width, height)
        if "jacket_bar_area" in self._given:
            self._assume("jacket_bar_spacing", width, f"{width:g} m")

    def _add_length(self, width: float, height: float) -> None:
        self.values["l_free"] = Given(width, _DEFAULT)
        if self._value("held_ends"):
            self._assume("free_length", width, f"{width:g} m")
            self._rival("free_length", _metres(_LONG_WALL * height), {"l_free": _LONG_WALL * height})
        elif self._value("shape") == "wall" and "shape" in self._given and width < _SHORTEST_STRIP:
            self._rival("bonded", terms.word("false"), {"bonded": False})

    def _value(self, name: str) -> Value | None:
        return self.values[name].value if name in self.values else None

    def _assume(self, name: str, value: Value, shown: str = "") -> None:
        if name not in self.values:
            self.values[name] = Given(value, _DEFAULT)
            text = msg(
                "{name} is not given, and is taken as {value}.",
                name=name,
                value=shown or reading.shown(value),
            )
            self.assumptions.append(text)

    def _rival(self, name: str, shown: Message | float, facts: Mapping[str, Fact]) -> None:
        if self.masonry and name not in self._given:
            self.rivals.append(RivalValue(name, shown, tuple(facts.items())))


def _metres(length: float) -> Message:
    return msg("{number} {unit}", number=round(length, 3), unit=Message("m"))
