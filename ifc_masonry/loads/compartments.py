"""The separate buildings of a model, and the wind on each as a whole."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ifc_masonry.geometry.arrays import Floats, as_pairs, as_points
from ifc_masonry.inputs.settings.load_settings import LoadSettings
from ifc_masonry.loads.floors.supports import main_direction
from ifc_masonry.structure.pieces import Panel, Piece, Slab
from ifc_masonry.structure.whole import Structure

_BAND = 1.0


def wind_pressure(settings: LoadSettings, heights: Floats) -> Floats:
    """The design wind pressure in Pa at heights above the ground, before any shape factor."""
    if not settings.wind:
        return heights * 0
    norm = settings.load_norm.wind
    factors: Floats = np.interp(heights, norm.heights, norm.terrain[settings.wind.terrain])
    return norm.factor * settings.wind.pressure * factors


@dataclass(eq=False, repr=False)
class Compartment:
    """A separate building, or a part that movement joints set apart, with its ground's level."""

    pieces: list[Piece]
    ground: float

    @cached_property
    def panels(self) -> list[Panel]:
        return [piece for piece in self.pieces if isinstance(piece, Panel)]

    @cached_property
    def directions(self) -> tuple[complex, complex]:
        """Two plan directions at right angles, along most of its walls."""
        longest = max(self.panels, key=lambda panel: round(panel.length, 3))
        sides = (panel.axes.heading * panel.length for panel in self.panels)
        first = main_direction(sides, longest.axes.heading)
        return first, first * 1j

    @cached_property
    def height(self) -> float:
        return max(piece.high for piece in self.pieces) - self.ground

    @cached_property
    def _outlines(self) -> tuple[Floats, Floats, Floats]:
        """Each piece's levels, and its least and greatest station on both axes."""
        shapes = [piece.hull if isinstance(piece, Panel) else piece.plan for piece in self.pieces]
        points, owner = shapely.get_coordinates(shapes, return_index=True)
        starts = np.flatnonzero(np.diff(owner, prepend=-1))
        stations = as_pairs(as_points(points) * self.directions[0].conjugate())
        levels = np.array([(piece.low, piece.high) for piece in self.pieces])
        return levels, np.minimum.reduceat(stations, starts), np.maximum.reduceat(stations, starts)

    def extent(self, level: float) -> Floats:
        """The least and the greatest station of the building at a level, by axis and then end."""
        levels, least, greatest = self._outlines
        cut = (levels[:, 0] <= level) & (level <= levels[:, 1])
        return (
            np.array([least[cut].min(axis=0), greatest[cut].max(axis=0)]).T if cut.any() else np.zeros((2, 2))
        )

    def wind_above(self, settings: LoadSettings) -> tuple[Floats, Floats, Floats]:
        """Levels, and the wind's shear (N) and overturning moment (N·m), each by axis and level."""
        levels = self._outlines[0].ravel().clip(self.ground)
        edges = np.concatenate([levels, np.arange(self.ground, levels.max(), _BAND)])
        edges = np.unique(edges.round(3))
        middles = (edges[:-1] + edges[1:]) / 2
        extents = np.array([self.extent(level) for level in middles.tolist()]).reshape(-1, 2, 2)
        widths = (extents[:, ::-1, 1] - extents[:, ::-1, 0]).T
        norm = settings.load_norm.wind
        pressures = wind_pressure(settings, middles - self.ground)
        forces = widths * np.diff(edges) * pressures * (norm.windward + norm.leeward)
        shears, first_moments = (
            np.pad(np.cumsum(values[:, ::-1], axis=1)[:, ::-1], ((0, 0), (0, 1)))
            for values in (forces, forces * middles)
        )
        return edges, shears, first_moments - shears * edges


def find_compartments(structure: Structure) -> list[Compartment]:
    """The groups of pieces that touch above the foundations, and so move together."""
    leaders: dict[Piece, Piece] = {}

    def leader(piece: Piece) -> Piece:
        while (parent := leaders.setdefault(piece, piece)) is not piece:
            leaders[piece] = leaders[parent]
            piece = parent
        return piece

    def unite(piece: Piece, others: list[Piece | None]) -> None:
        for other in others:
            if other and not (isinstance(other, Slab) and other.grounded):
                leaders[leader(other)] = leader(piece)

    for line in [*structure.panels, *structure.beams]:
        joints = [joint.other for joint in line.joints] if isinstance(line, Panel) else []
        unite(line, [*(seat.support for seat in line.seats), *line.hangers, *joints])
    slabs = [slab for slab in structure.slabs if not slab.grounded]
    for slab in slabs:
        neighbours = [other for other, _ in slab.neighbours]
        unite(slab, [*(bearing.line for bearing in slab.bearings), *slab.bases, *neighbours])
    groups = defaultdict(list)
    for piece in [*structure.panels, *slabs]:
        groups[leader(piece)].append(piece)
    compartments = (Compartment(pieces, structure.ground) for pieces in groups.values())
    return [compartment for compartment in compartments if compartment.panels]
