"""The pieces that carry load, and how they touch. Lengths and levels are in metres."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.axes import Axes, cosine
from ifc_masonry.geometry.elevations import Elevation, Stretch, Vertical, gap
from ifc_masonry.model.building import Element
from ifc_masonry.model.description import Description
from ifc_masonry.model.status import Reason
from ifc_masonry.structure.legs import Leg
from ifc_masonry.text.messages import Message

HAIR = 1e-5
"""A margin on round limits, so that rounding does not decide for a model drawn in round figures."""
GAP = 0.06
"""Solids this close are touching."""
NEAR_MISS = 0.255
"""A slab whose free edge stops this far from a wall may be meant to bear on it."""
FOOT_GAP = 0.16
"""A wall may start this far above its slab, on a screed that is not modelled."""
LAYERS = 0.5
"""The most that a wall's other layers add on one side of its leaf."""
LINTEL_SPAN = 3.5 + HAIR
"""The widest gap in a line of support that is taken to have a lintel over it."""


class CarriesFloor(IntEnum):
    """How sure it is that floors rest on a wall that they touch."""

    NEVER = 0
    LAST_RESORT = 1
    """A partition: only where the floor has nothing else."""
    UNLIKELY = 2
    """A question: it is too slight to be meant for it, but nothing says that it is a partition."""
    LIKELY = 3
    """A question: it is stout enough, but something in the model speaks against it."""
    ALWAYS = 4


@dataclass(eq=False, repr=False)
class Piece:
    """Anything that weighs and carries, between the world levels `low` and `high`. `volume` is in m³."""

    element: Element
    description: Description
    plan: BaseGeometry
    """The plan of the part that bears."""
    low: float
    high: float
    volume: float


class Seat(NamedTuple):
    """A stretch of a wall or beam, between two of its stations, that rests on something."""

    support: Piece | None
    """What it rests on; None for the ground."""
    start: float
    end: float
    width: float


class Joint(NamedTuple):
    """Another panel that touches this one, and the stretch of this one where it does."""

    other: "Panel"
    start: float
    end: float
    parallel: bool


class Bay(NamedTuple):
    """A length of wall between cross walls. `net_ratio` is the share of it that openings leave."""

    start: float
    end: float
    held_ends: int
    net_ratio: float

    @property
    def length(self) -> float:
        return self.end - self.start


class Pilaster(NamedTuple):
    """A projection that works with its wall, outlined in the wall's axes."""

    outline: Polygon
    column: "Panel | None"
    """The column that it is drawn as, if it is not part of the wall's solid."""


@dataclass(eq=False, repr=False)
class Line(Piece):
    """A piece with an axis, a beam or a panel, divided along its length into cells."""

    axes: Axes
    thickness: float
    elevation: Elevation
    carries_floor: CarriesFloor = CarriesFloor.ALWAYS
    seats: list[Seat] = field(default_factory=list)
    carries: list["Line"] = field(default_factory=list)
    hangers: tuple["Piece | None", "Piece | None"] = (None, None)
    """What its start and its end hang on, where nothing is beneath them."""

    @cached_property
    def stations(self) -> list[float]:
        """The stations of the edges of its cells. `edges` is the same as an array."""
        return self.elevation.cell_edges()

    @cached_property
    def edges(self) -> Floats:
        return np.array(self.stations)

    @cached_property
    def centres(self) -> Floats:
        return (self.edges[:-1] + self.edges[1:]) / 2

    @cached_property
    def widths(self) -> Floats:
        return np.diff(self.edges)

    @cached_property
    def cells(self) -> list[Vertical]:
        """What is solid in the middle of each cell."""
        at, nothing = self.elevation.at, ((self.low, self.low),)
        return [at((start + end) / 2) or nothing for start, end in pairwise(self.stations)]

    @property
    def length(self) -> float:
        return self.elevation.end - self.elevation.start

    @cached_property
    def hull(self) -> BaseGeometry:
        """The plan of its whole thickness."""
        return self.plan

    @property
    def faces(self) -> tuple[float, float]:
        """The offsets of its right and left faces from its axis."""
        return -self.thickness / 2, self.thickness / 2

    def cell_at(self, along: float) -> int:
        return bisect_left(self.stations, along, 1, len(self.stations) - 1) - 1

    def middle_of(self, cell: int) -> complex:
        return self.axes.point((self.stations[cell] + self.stations[cell + 1]) / 2)

    def within(self, start: float, end: float, least: float = 1e-3) -> range:
        """The cells that have more than `least` between two stations."""
        if end - start <= least:
            return range(0)
        stations = self.stations
        first = bisect_right(stations, start + least, 1) - 1
        return range(first, bisect_left(stations, end - least, first, len(stations) - 1))

    def seated(self) -> list[bool]:
        """For each cell, whether it rests on something."""
        cells = [False] * (len(self.stations) - 1)
        for seat in self.seats:
            own = self.within(seat.start, seat.end)
            cells[own.start : own.stop] = [True] * len(own)
        return cells

    def overlap(self, start: float, end: float) -> Floats:
        """The length of each cell that lies between two stations."""
        return np.diff(self.edges.clip(start, end))

    def stretch(self, shape: BaseGeometry) -> Stretch:
        """The stations between which a plan shape lies."""
        return self.stretch_of([complex(x, y) for x, y in shapely.get_coordinates(shape).tolist()])

    def stretch_of(self, points: list[complex]) -> Stretch:
        along = [self.axes.station(point)[0] for point in points]
        return min(along), max(along)

    def station_of(self, other: "Line", along: float) -> float:
        """Where a station of the other lies along this one."""
        return self.axes.station(other.axes.point(along))[0]

    def parallel_to(self, other: "Line", along: float) -> bool:
        own, theirs = self.axes, other.axes
        there = theirs.tangent(other.station_of(self, along)) if theirs.curvature else theirs.heading
        return abs(cosine(own.tangent(along), there)) > 0.96

    def levels_at(self, point: complex) -> Stretch:
        """The levels of its bottom and its top abreast of a plan point."""
        return self.elevation.levels_at(self.axes.station(point)[0])


@dataclass(eq=False, repr=False)
class Beam(Line):
    """A straight beam or lintel, whose `thickness` is its width in plan."""

    braced: bool = False
    """A floor rests on it, directly or through other beams."""


@dataclass(eq=False, repr=False)
class Panel(Line):
    """One storey of a wall's leg or of a column."""

    leg: Leg | None = None
    outline: Polygon | None = None
    """A column's section, in its own axes. A wall has a `leg` instead."""
    round: bool = False
    tier: int = 0
    """Its storey among the element's own, from 0 at the bottom."""
    backing: float = 0.0
    """The thickness of the wall that it is a facing to, and is taken to be tied to; otherwise 0."""
    duplicate: bool = False
    """It is drawn inside another wall, which takes all the load."""
    pilasters: list[Pilaster] = field(default_factory=list)
    tees: list[tuple[float, float]] = field(default_factory=list)
    """The stretch of wall that works with each pilaster."""
    joints: list[Joint] = field(default_factory=list)
    slabs: list["Slab"] = field(default_factory=list)
    """The slabs that hold its top."""
    reasons: list[Reason] = field(default_factory=list)
    assumptions: list[Message] = field(default_factory=list)
    floor: list[float] = field(init=False)
    """The level at which the clear height starts. It and the lists down to `void` are by cell."""
    ceiling: list[float] = field(init=False)
    held: list[bool] = field(init=False)
    """The cell's top cannot move sideways."""
    held_foot: list[bool] = field(init=False)
    covered: list[bool] = field(init=False)
    """Something rests on the cell."""
    filled: list[float] = field(init=False)
    """The height of a lintel, beam end or landing that is let into the cell."""
    void: list[bool] = field(init=False)
    """An opening passes through the cell."""
    bays: list[Bay] = field(default_factory=list)
    flag: bool | None = None
    """Its `LoadBearing`, unless that is the same on all its fellows and so says nothing."""
    doubt: Message | None = None
    """Why it is a question whether it carries the floor."""
    short_of_floor: bool = False
    """Nothing touches its top, but a floor passes a little over it."""

    def __post_init__(self) -> None:
        self.floor, self.ceiling = [self.low], [self.high]  # until its contacts are found

    @property
    def clear(self) -> Stretch:
        """The levels of its lowest floor and its highest ceiling."""
        return min(self.floor), max(self.ceiling)

    def add_pilasters(self, pilasters: list[Pilaster], flange: float) -> None:
        """Adds pilasters with flanges up to `flange` long. It changes the cells, so contacts come later."""
        self.pilasters = sorted(pilasters, key=lambda pilaster: pilaster.outline.bounds[0])
        starts, _, ends, _ = shapely.bounds([pilaster.outline for pilaster in self.pilasters]).T
        limits = np.concatenate([[self.elevation.start], (ends[:-1] + starts[1:]) / 2, [self.elevation.end]])
        firsts, lasts = np.maximum(starts - flange, limits[:-1]), np.minimum(ends + flange, limits[1:])
        self.tees = list(zip(firsts.tolist(), lasts.tolist(), strict=True))
        self.plan = shapely.union_all(
            [self.plan, *(self.axes.placed(pilaster.outline) for pilaster in pilasters)]
        )
        for cached in ("stations", "edges", "centres", "widths", "cells", "hull"):
            vars(self).pop(cached, None)

    def sides_at(self, along: float) -> Stretch:
        """The offsets of the bearing section's right and left faces, pilasters included."""
        right, left = -self.thickness / 2, self.thickness / 2
        for pilaster in self.pilasters:
            start, low, end, high = pilaster.outline.bounds
            if start - GAP <= along <= end + GAP:
                right, left = min(right, low), max(left, high)
        return right, left

    def gap_at(self, cell: int) -> Stretch:
        """The levels of the sill and the head of the opening in a cell's clear height."""
        return gap(self.cells[cell], self.floor[cell], self.ceiling[cell])

    @cached_property
    def stations(self) -> list[float]:
        if not self.leg:
            return [self.elevation.start, self.elevation.end]
        return self.elevation.cell_edges([station for tee in self.tees for station in tee])

    @property
    def faces(self) -> tuple[float, float]:
        return self.leg.faces if self.leg else super().faces

    @cached_property
    def hull(self) -> BaseGeometry:
        right, left = self.faces
        if not self.leg or (left - right < self.thickness + 1e-9 and not self.pilasters):
            return self.plan
        return self.axes.strip(self.elevation.start, self.elevation.end, right, left)

    @property
    def columns(self) -> list["Panel"]:
        """The columns that are its pilasters."""
        return [pilaster.column for pilaster in self.pilasters if pilaster.column]

    @property
    def elements(self) -> list[Element]:
        """The elements that its wall is drawn as."""
        return list(self.leg.pieces) if self.leg and self.leg.pieces else [self.element]

    @property
    def facing(self) -> bool:
        return self.backing > 0

    @cached_property
    def mineral(self) -> bool:
        """Whether its leaf is masonry or concrete, or may be."""
        return self.description.leaf.family in ("masonry", "concrete", "unknown")


class Bearing(NamedTuple):
    """A stretch of a wall, column or beam that a slab could rest on."""

    line: Line
    start: float
    end: float
    depth: float
    """How much of the leaf's thickness the slab covers."""
    sides: tuple[bool, bool]
    """Whether the slab goes on beyond the right face and the left."""
    gap: float = 0.0
    """The clear height between the line's top and the slab."""
    missed: bool = False
    """The slab's edge stops a little short of the wall's face."""

    @property
    def carries_floor(self) -> CarriesFloor:
        return min(self.line.carries_floor, CarriesFloor.LIKELY) if self.missed else self.line.carries_floor


class Facets(NamedTuple):
    """Planes, the largest first. Each has a plan, a point (x, y, z) and slopes along x and y."""

    plans: list[BaseGeometry]
    points: Floats
    slopes: Floats


@dataclass(eq=False, repr=False)
class Slab(Piece):
    """A slab, roof, stair or footing."""

    facets: Facets
    """The planes of its underside."""
    depth: float
    """Its thickness, measured vertically."""
    slope: float
    bearings: list[Bearing] = field(default_factory=list)
    bases: list["Slab"] = field(default_factory=list)
    """The slabs that it lies on, if it is a screed or a covering."""
    neighbours: list[tuple["Slab", Floats]] = field(default_factory=list)
    """The slabs that it meets edge on, each with plan points along the seam."""
    hung_on: list[tuple["Slab", Floats]] = field(default_factory=list)
    """The neighbours that carry it."""
    roof: list["Slab"] = field(default_factory=list)
    """The pitches that span as one with it, itself among them; empty for a flat slab."""
    holds: bool = True
    """False for a balcony or a coping, which has no hold but the one wall that it hangs on."""
    grounded: bool = False
    at_ground: bool = False
    """It is low enough for what reaches far beyond its walls to lie on the soil."""

    @cached_property
    def bearings_on(self) -> dict[Line, list[Bearing]]:
        """Its bearings by the line that each is on. It is cached, so the structure must be complete."""
        found = defaultdict(list)
        for bearing in self.bearings:
            found[bearing.line].append(bearing)
        return found

    @property
    def representative(self) -> "Slab":
        """The slab that stands for all the pitches of its roof; itself if it is alone."""
        return self.roof[0] if self.roof else self

    @property
    def supports(self) -> list[Bearing]:
        return [bearing for slab in self.roof or [self] for bearing in slab.bearings]

    @property
    def on_soil(self) -> bool:
        return self.grounded or any(base.grounded for base in self.bases)

    @property
    def flat(self) -> bool:
        return self.slope < 0.06 and self.element.kind != "stair"

    def under_at(self, points: Floats) -> Floats:
        """The level of its underside at plan points, which are by point and then x and y."""
        plans, corners, slopes = self.facets
        levels: Floats = corners[:, 2:] + ((points - corners[:, None, :2]) @ slopes[:, :, None])[..., 0]
        if len(plans) == 1:
            return levels.ravel()
        nearest = slicing.nearest_shapes(plans, points, 1e-3)
        under: Floats = np.where(nearest, levels, np.inf).min(axis=0).clip(self.low, self.high)
        return under

    def top_over(self, under: Floats) -> Floats:
        return np.minimum(under + self.depth, self.high)
