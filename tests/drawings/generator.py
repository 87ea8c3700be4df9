"""Describes a building once, and draws it in the many ways in which offices do."""

import cmath
import math
import random
from dataclasses import dataclass, field, fields, replace
from typing import NamedTuple

import numpy as np

from ifc_masonry.ifc import read_building
from ifc_masonry.progress import finish
from sample_models.builder import Builder, rectangle

SLAB, SILL, HEAD, BEARING, CROSS = 0.22, 0.8, 2.3, 0.12, 0.38
PLASTER, WOOL, FACING = 0.02, 0.1, 0.12


@dataclass(frozen=True)
class House:
    """Planks span between two window walls, over a spine wall if there are two `spans`. Sizes are clear."""

    storeys: int
    storey_height: float
    thickness: float
    spans: tuple[float, ...]
    bays: int
    windows: int
    """In each bay."""
    window: float
    pier: float
    partitions: bool
    coats: bool
    """Plaster inside the window walls, and mineral wool outside."""
    faced: bool
    """A leaf of half a brick stands on the foundation, outside the wool."""
    grades: tuple[str, str]

    @property
    def bay(self):
        return self.windows * (self.window + self.pier) + self.pier

    @property
    def length(self):
        return self.bays * (self.bay + CROSS) - CROSS

    @property
    def width(self):
        return sum(self.spans) + CROSS * (len(self.spans) - 1)

    def window_starts(self):
        pitch = self.window + self.pier
        bays = (bay * (self.bay + CROSS) for bay in range(self.bays))
        return [start + self.pier + index * pitch for start in bays for index in range(self.windows)]

    def inner_piers(self):
        """The middle of each pier that stands between two windows of one bay."""
        return [at - self.pier / 2 for index, at in enumerate(self.window_starts()) if index % self.windows]


def describe_house(dice):
    coats = dice.random() < 0.6
    return House(
        storeys=dice.randint(1, 4),
        storey_height=dice.choice([2.8, 3.0, 3.3]),
        thickness=dice.choice([0.25, 0.38, 0.38, 0.51]),
        spans=tuple(dice.choice([4.2, 5.4, 6.0]) for _ in range(dice.randint(1, 2))),
        bays=dice.randint(1, 2),
        windows=dice.randint(2, 3),
        window=dice.choice([1.2, 1.5, 1.8, 2.1]),
        pier=dice.choice([0.51, 0.64, 0.9, 1.16]),
        partitions=dice.random() < 0.5,
        coats=coats,
        faced=coats and dice.random() < 0.4,
        grades=dice.choice([("M75", "M25"), ("M100", "M50"), ("M150", "M100")]),
    )


def _ways(*ways):
    return field(default=ways[0], metadata={"ways": ways})


@dataclass(frozen=True)
class Drawing:
    """The way in which a house is drawn. The defaults are the plainest."""

    walls: str = _ways("to the soffit", "floor to floor", "tall")
    piers: str = _ways("between openings", "as walls", "as columns")
    floors: str = _ways("one slab", "planks")
    bearing: float = _ways(BEARING, 0.0, -0.03, -0.1)
    finishes: str = _ways("as layers", "as walls")
    leaves: str = _ways("as layers", "apart")
    partition_gap: float = _ways(0.0, 0.03)
    meshes: bool = _ways(False, True)
    flags: str = _ways("right", "absent", "false", "true")
    turn: float = _ways(0.0, 90.0, 31.0, 212.5)
    mirror: bool = _ways(False, True)
    files: int = _ways(1, 2)


def choose_drawing(dice):
    """Each choice is left plain half of the time, so that a fault is not always hidden behind another."""
    changed = [one for one in fields(Drawing) if dice.random() < 0.5]
    return replace(Drawing(), **{one.name: dice.choice(one.metadata["ways"][1:]) for one in changed})


def mixture(seed):
    """A house and a way to draw it. Eight seeds in a row share their house."""
    return describe_house(random.Random(seed // 8)), choose_drawing(random.Random(f"drawing {seed}"))


class Pier(NamedTuple):
    point: complex
    level: float


def piers(house, drawing):
    """A world point inside each inner pier, in the same order for every drawing."""
    turn = cmath.rect(1, math.radians(drawing.turn))
    return [
        Pier(complex(x, -y if drawing.mirror else y) * turn, storey * house.storey_height + 1.5)
        for storey in range(house.storeys)
        for y in (-house.thickness / 2, house.width + house.thickness / 2)
        for x in house.inner_piers()
    ]


def settings_of(house):
    unit, mortar = house.grades
    brick = {"unit_kind": "clay_brick", "unit_grade": unit, "mortar_grade": mortar, "density": "1800 kg/m3"}
    return {
        "materials": [
            {"match": "*Brick", **brick},
            {"match": "Concrete", "density": "1500 kg/m3"},
            {"match": "Mineral wool", "density": "100 kg/m3"},
            {"match": "Plaster", "density": "1800 kg/m3"},
        ],
        "floors": {"kind": "precast", "finishes": "1.5 kPa", "live": "1.5 kPa"},
        "roof": {"finishes": "2 kPa", "snow": "0.7 kPa"},
        "wind": {"pressure": "0.38 kPa", "terrain": "B"},
    }


def draw(house, drawing):
    """The builders of its files: the walls' and, if they are apart, the floors'."""
    files = [
        Builder(name, turn=drawing.turn, mirror=drawing.mirror)
        for name in ("Walls", "Floors")[: drawing.files]
    ]
    for b in files:
        for storey in range(house.storeys):
            b.storey(f"Storey {storey + 1}", storey * house.storey_height)
    _Walls(files[0], house, drawing).draw()
    _draw_floors(files[-1], house, drawing)
    for b in files if drawing.meshes else ():
        _tessellate(b.file)
    return files


class _Walls:
    def __init__(self, builder, house, drawing):
        self.b, self.house, self.drawing = builder, house, drawing
        pitch, top = house.storey_height, house.storeys * house.storey_height - SLAB  # the roof lies on them
        self.levels = [storey * pitch for storey in range(house.storeys)]
        self.lifts = {
            "to the soffit": [(level, level + pitch - SLAB) for level in self.levels],
            "floor to floor": [(level, min(level + pitch, top)) for level in self.levels],
            "tall": [(0.0, top)],
        }[drawing.walls]

    def flags(self, bearing, external=False):
        value = {"right": bearing, "false": False, "true": True}.get(self.drawing.flags)
        outdoors = external if self.drawing.flags == "right" else value
        return {} if value is None else {"Pset_WallCommon": {"LoadBearing": value, "IsExternal": outdoors}}

    def draw(self):
        house, b = self.house, self.b
        for side in (0, 1):
            for inside, layers in self.skins():
                self.window_wall(side, inside, layers)
        crosses = [bay * (house.bay + CROSS) - CROSS / 2 for bay in range(house.bays + 1)]
        for low, high in self.lifts:
            for x in crosses:
                flags = self.flags(True, x in (crosses[0], crosses[-1]))
                b.wall("Cross", (x, 0), (x, house.width), CROSS, low, high - low, sets=flags)
            for x in crosses[:-1] if house.spans[1:] else ():
                ends = [(x + CROSS / 2 + at, house.spans[0] + CROSS / 2) for at in (0, house.bay)]
                b.wall("Spine", *ends, CROSS, low, high - low, sets=self.flags(True))
        height = house.storey_height - SLAB - self.drawing.partition_gap
        for level in self.levels if house.partitions else ():
            ends = [(x, house.spans[0] * 0.4) for x in (0, house.bay)]
            b.wall("Inner", *ends, 0.12, level, height, sets=self.flags(False))

    def skins(self):
        """The walls that a window wall is drawn as: how far out each starts, and its layers from inside."""
        house, drawing = self.house, self.drawing
        brick = ("Brick", house.thickness)
        if not house.coats:
            return [(0.0, [brick])]
        plaster, wool = ("Plaster", PLASTER), ("Mineral wool", WOOL)
        facing = [("Facing Brick", FACING)] * house.faced
        if drawing.finishes == "as walls":
            skins = [[plaster], [brick], [wool], facing]
        else:
            skins = (
                [[plaster, brick, wool], facing]
                if drawing.leaves == "apart"
                else [[plaster, brick, wool, *facing]]
            )
        found, inside = [], -PLASTER
        for layers in filter(None, skins):
            found.append((inside, layers))
            inside += sum(width for _, width in layers)
        return found

    def window_wall(self, side, inside, layers):
        house, b = self.house, self.b
        thickness = sum(width for _, width in layers)
        y = house.width + inside + thickness / 2 if side else -inside - thickness / 2
        names = [name for name, _ in layers]
        material = names[0] if len(layers) == 1 else layers if side else layers[::-1]
        flags = self.flags("Brick" in names, True)

        def wall(start, end, low, high, openings=()):
            b.wall(
                f"Facade {names}", (start, y), (end, y), thickness, low, high - low, openings, material, flags
            )

        starts, first, last = house.window_starts(), -CROSS, house.length + CROSS
        lifts = self.lifts
        if names == ["Plaster"]:
            first, last, lifts = 0.0, house.length, [(z, z + house.storey_height - SLAB) for z in self.levels]
        for low, high in lifts:
            levels = [level for level in self.levels if low <= level < high - 1]
            if self.drawing.piers == "between openings" or "Brick" not in names:
                holes = [
                    (x - first, house.window, z + SILL - low, HEAD - SILL) for z in levels for x in starts
                ]
                wall(first, last, low, high, holes)
                continue
            for start, end in zip([first, *(x + house.window for x in starts)], [*starts, last], strict=True):
                middle = (start + end) / 2
                inner = any(abs(middle - at) < 0.01 for at in house.inner_piers())
                if inner and self.drawing.piers == "as columns" and len(layers) == 1:
                    b.column("Pier", (middle, y), (end - start, thickness), low, high - low)
                else:
                    wall(start, end, low, high)
            edges = [low, *(level + rise for level in levels for rise in (SILL, HEAD)), high]
            for x in starts:
                for foot, top in zip(edges[::2], edges[1::2], strict=True):
                    wall(x, x + house.window, foot, top)


def _draw_floors(b, house, drawing):
    """A slab that stops short does so at the window walls alone. Floors lie only up to the gable walls."""
    into = drawing.bearing
    for storey in range(1, house.storeys + 1):
        top, kind = storey * house.storey_height, "ROOF" if storey == house.storeys else "FLOOR"
        if drawing.floors == "one slab":
            b.slab("Slab", rectangle(0, -into, house.length, house.width + into), top, SLAB, kind)
            continue
        rows = [(-into, house.width + into)]
        if house.spans[1:]:
            rows = [(-into, house.spans[0] + BEARING), (house.spans[0] + CROSS - BEARING, house.width + into)]
        count = round(house.bay / 1.2)
        for x in (
            bay * (house.bay + CROSS) + n * house.bay / count
            for bay in range(house.bays)
            for n in range(count)
        ):
            for near, far in rows:
                b.slab("Plank", rectangle(x, near, x + house.bay / count, far), top, SLAB, kind)


def _tessellate(file):
    """Puts each element's triangles in the place of its body, with its openings cut."""
    for element in finish(read_building(file)).elements:
        product, items = file.by_id(element.id), []
        inverse = np.linalg.inv(element.placement)
        for solid in element.solids:
            local = (solid.vertices @ inverse[:3, :3].T + inverse[:3, 3]) * 1e3
            points = file.create_entity("IfcCartesianPointList3D", local.round(6).tolist())
            items.append(
                file.create_entity(
                    "IfcTriangulatedFaceSet", points, None, True, (solid.triangles + 1).tolist()
                )
            )
        body = product.Representation.Representations[0]
        body.RepresentationType, body.Items = "Tessellation", items
    for relation in file.by_type("IfcRelVoidsElement"):
        opening = relation.RelatedOpeningElement
        file.remove(relation)
        file.remove(opening)
