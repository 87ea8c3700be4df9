"""What things weigh, and what stands on each part of a floor."""

import re
from collections import defaultdict
from collections.abc import Container
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.inputs.settings.load_settings import LoadSettings
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.parts import Layout, design_total
from ifc_masonry.model.description import Layer
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.structure.pieces import Panel, Piece, Slab
from ifc_masonry.structure.whole import Structure
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.spelling import fold
from ifc_masonry.units.dimensions import GRAVITY

_PROPERTIES = {
    "kind": "floor_kind",
    "span": "span_direction",
    "finishes": "finishes",
    "live": "live_load",
    "snow": "snow_load",
    "use": "floor_use",
    "bearing_depth": "bearing_depth",
}
_BALCONY = re.compile(
    "|".join(fold(word) for word in ("балкон", "лоджи", "лоджі", "balcon", "balkon", "loggia"))
)
_LIVE_PARTS = {"none": part.LIVE, "rooms": part.LIVE_ROOMS, "halls": part.LIVE_HALLS}


class Imposed(NamedTuple):
    """The finishes, live load and snow on a floor, and the reasons to doubt them."""

    load: Floats
    """The load on a square metre of plan, by part."""
    doubts: frozenset[Reason] = frozenset()


@dataclass(eq=False, repr=False)
class Intensities:
    """Turns densities and the settings' loads into load vectors, and records what it used."""

    structure: Structure
    settings: LoadSettings
    layout: Layout
    applied: dict[tuple[bool, float, float, float], dict[str, None]] = field(
        default_factory=lambda: defaultdict(dict)
    )
    """The storeys that have each set of loads: whether on a roof, and finishes, live load and snow in kPa."""
    assumptions: dict[Message, None] = field(default_factory=dict)
    _kinds: dict[Slab, str | None] = field(default_factory=dict)

    def kind(self, slab: Slab) -> str | None:
        if slab not in self._kinds:
            self._kinds[slab] = self.given(slab).get("kind")
        return self._kinds[slab]

    def storey(self, piece: Piece) -> int:
        """The index of a piece's storey. A floor counts with the storey that it covers."""
        if isinstance(piece, Panel):
            return self.structure.storey_at(piece.clear[0], piece.high)
        levels = [storey.level for storey in self.structure.storeys]
        return max((index for index, level in enumerate(levels) if level < piece.high - 0.7), default=0)

    def weight(self, piece: Piece, without: Container[int] = ()) -> Floats:
        """A piece's own weight in N, by part, without the layers of these indices."""
        layers = piece.description.layers
        widths = [layer.thickness or 0.0 for layer in layers] if len(layers) > 1 else [1.0]
        volume = piece.volume
        if isinstance(piece, Panel) and piece.leg and len(layers) > 1:
            # A cavity between separate leaves is in the layers' thickness but not in their solids.
            volume = max(volume, piece.elevation.area * (piece.faces[1] - piece.faces[0]))
        weights = [
            GRAVITY * volume * w / sum(widths) * layer.density * (index not in without)
            for index, (w, layer) in enumerate(zip(widths, layers, strict=True))
        ]
        design = sum(weight * self._factor(layer) for weight, layer in zip(weights, layers, strict=True))
        traced = part.FLOORS if isinstance(piece, Slab) and piece.element.kind != "beam" else part.WALLS
        bare = sum(weights)
        return self.layout.vector(
            self.storey(piece), {part.WEIGHT: design, part.BARE_WEIGHT: bare}, {traced: bare}
        )

    def _factor(self, layer: Layer) -> float:
        factors = self.settings.load_norm.weight
        if layer.family == "steel":
            return factors.steel
        heavy = layer.family in ("concrete", "unknown") and layer.density > factors.light_below
        return factors.structure if heavy or layer.family in ("masonry", "timber") else factors.finishes

    def unit(self, piece: Piece, nature: str) -> Floats:
        """One newton of a load that is stated on an element, by part."""
        norm, storey = self.settings.load_norm, self.storey(piece)
        if nature == "permanent":
            design = {part.WEIGHT: norm.weight.finishes, part.BARE_WEIGHT: 1.0}
            return self.layout.vector(storey, design, {part.FLOORS: 1.0})
        if nature == "snow":
            design = {part.SNOW: norm.snow.factor, part.SNOW_LONG: norm.snow.factor * norm.snow.long_term}
            return self.layout.vector(storey, design, {part.TRACED_SNOW: 1.0})
        factor = norm.wind.factor if nature == "wind" else norm.live.light_factor
        design = {part.LIVE: factor, part.LIVE_LONG: 0.0 if nature == "wind" else factor}
        return self.layout.vector(storey, design, {part.TRACED_LIVE: 1.0})

    def given(self, slab: Slab, space: Slab | None = None, roof: bool | None = None) -> dict[str, Any]:
        """A floor's inputs: from the space's properties, else the slab's, the zones or the settings."""
        floors, element = self.settings.floors, slab.element
        roof = element.kind == "roof" if roof is None else roof
        sources: list[dict[str, Any]] = []
        for piece in (space, slab):
            if piece:
                sources.append({name: piece.description.get(key) for name, key in _PROPERTIES.items()})
        storey = self.structure.storeys[self.structure.storey_at(slab.high, slab.high + 2)].name
        rooms = (space.element.name, space.element.type_name) if space else ()
        sources += [
            vars(zone)
            for zone in floors.zones
            if _matches(zone.storey, storey)
            and _matches(zone.slab, element.name, element.type_name, element.global_id)
            and _matches(zone.space, *rooms)
            and (zone.slab or not roof)
        ]
        sources += [{"own_span": source.get("span")} for source in sources]
        if roof:
            structural = {"kind": floors.kind, "bearing_depth": floors.bearing_depth, "span": floors.span}
            sources += [vars(self.settings.roof), structural]
        else:
            sources += [self._by_nature(slab), vars(floors)]
        found: dict[str, Any] = {}
        for source in sources:
            settled = ("live", "use") if found.keys() & {"live", "use"} else ()
            found |= {
                k: v for k, v in source.items() if v is not None and k not in found and k not in settled
            }
        if slab.description.leaf.family not in ("concrete", "unknown") and not slab.description.get(
            "floor_kind"
        ):
            found["kind"] = "timber"
        return found

    def _by_nature(self, slab: Slab) -> dict[str, Any]:
        """The `use` of a stair or balcony, if that gives more live load than the rooms have."""
        element, floors = slab.element, self.settings.floors
        if element.kind == "stair" or element.predefined_type == "LANDING":
            use = "stairs"
        elif _BALCONY.search(fold(f"{element.name} {element.type_name}")):
            use = "balcony"
        else:
            return {}
        uses = self.settings.load_norm.uses
        rooms = floors.live if floors.live is not None else uses[floors.use].live if floors.use else None
        if rooms is None or rooms >= uses[use].live:
            return {}
        self.assumptions[
            msg("Stairs, landings and balconies carry at least the norm's live load for them.")
        ] = None
        return {"use": use}

    def imposed(self, slab: Slab, space: Slab | None, open_to_sky: bool, topmost: bool) -> Imposed:
        """The load on the part of a slab that is in one space, or open to the sky."""
        if slab.element.kind == "roof":
            return self._noted(slab, self.given(slab), roof=True)
        floor = self.given(slab, space)
        if not open_to_sky or slab.element.kind == "stair":
            return self._noted(slab, floor, roof=False)
        roof = self.given(slab, roof=True)
        ordinary = all(floor.get(key) == getattr(self.settings.floors, key) for key in ("live", "use"))
        if topmost and ordinary:
            return self._as_roof(slab, floor, roof)
        options = [
            (self._load(slab, given, is_roof), given, is_roof)
            for given, is_roof in ((floor, False), (roof, True))
        ]
        _, given, is_roof = max(options, key=lambda o: (not o[0].doubts, float(design_total(o[0].load))))
        message = msg(
            "A floor that is open to the sky carries the floor's or the roof's loads, whichever is more."
        )
        self.assumptions[message] = None
        return self._noted(slab, given, is_roof)

    def roof_load(self, slab: Slab) -> Floats:
        """The load on a square metre of a slab if it is a roof, by part."""
        return self._load(slab, self.given(slab, roof=True), roof=True).load

    def _as_roof(self, slab: Slab, floor: dict[str, Any], roof: dict[str, Any]) -> Imposed:
        """A roof's load for a topmost slab, and no less than a floor's if its type says FLOOR."""
        self.assumptions[msg("A slab with nothing over it is taken as a roof.")] = None
        as_floor, as_roof = self._load(slab, floor, roof=False), self._noted(slab, roof, roof=True)
        if as_roof.doubts:
            return as_floor._replace(doubts=as_roof.doubts)
        if slab.element.predefined_type == "FLOOR":
            as_roof.load[part.EXTRA] = max(
                float(design_total(as_floor.load) - design_total(as_roof.load)), 0.0
            )
        return as_roof

    def _noted(self, slab: Slab, given: dict[str, Any], roof: bool) -> Imposed:
        found = self._load(slab, given, roof)
        if slab.grounded:
            return found._replace(doubts=frozenset())
        traced = part.by_storey(found.load).sum(axis=0) / 1e3
        finishes, live, snow = (float(traced[i]) for i in (part.FLOORS, part.TRACED_LIVE, part.TRACED_SNOW))
        if not found.doubts:
            place = self.structure.storeys[self.structure.storey_at(slab.high, slab.high + 2)].name
            self.applied[roof, finishes, live, snow][place] = None
        return found

    def _load(self, slab: Slab, given: dict[str, Any], roof: bool) -> Imposed:
        norm = self.settings.load_norm
        use = norm.uses[given["use"]] if "use" in given else None
        values = {"live": use.live} | given if use else given
        table, needed = ("roof", ("finishes", "snow")) if roof else ("floors", ("finishes", "live"))
        doubts = frozenset(_missing(f"{table}.{key}") for key in needed if key not in values)
        finishes, live, snow = (values.get(key, 0.0) for key in ("finishes", "live", "snow"))
        usual = 1.0 if live >= norm.live.storage_from else norm.live.long_term
        long_term = use.long_term / use.live if use else usual
        live_factor = norm.live.light_factor if live < norm.live.light_below else norm.live.factor
        own = float(self.weight(slab)[part.BARE_WEIGHT]) / slab.plan.area if snow else 0.0
        light = own + finishes < norm.snow.light_roof_below * snow
        snow_factor = norm.snow.light_roof_factor if light else norm.snow.factor
        reduction = use.reduction if use else "none"
        design = {
            part.WEIGHT: finishes * norm.weight.finishes,
            part.BARE_WEIGHT: finishes,
            _LIVE_PARTS[reduction]: live * live_factor,
            part.LIVE_LONG: live * live_factor * long_term,
            part.SNOW: snow * snow_factor,
            part.SNOW_LONG: snow * snow_factor * norm.snow.long_term,
        }
        traced = {part.FLOORS: finishes, part.TRACED_LIVE: live, part.TRACED_SNOW: snow, part.AREA: 1.0}
        traced[part.REDUCIBLE_AREA] = float(reduction != "none")
        return Imposed(self.layout.vector(self.storey(slab), design, traced), doubts)


def _matches(pattern: str | None, *names: str) -> bool:
    return pattern is None or any(fnmatchcase(fold(name), fold(pattern)) for name in names)


def _missing(setting: str) -> Reason:
    return Reason(Status.INCOMPLETE, msg("A load is not given."), setting)
