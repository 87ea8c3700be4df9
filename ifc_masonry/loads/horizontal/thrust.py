"""The thrust of a pitched roof that has no support under its ridge and no tie.

Two slopes that lean on each other are a three-hinged arch. Under a load W that is even over their plan,
with gradients s1 and s2, moments about the ridge give H = W / (2 (s1 + s2)).
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ifc_masonry.geometry.arrays import Floats, as_pairs
from ifc_masonry.geometry.axes import Axes, cosine
from ifc_masonry.geometry.elevations import Stretch
from ifc_masonry.loads.floors.doubtful_supports import firm_levels
from ifc_masonry.loads.gravity.loaded_members import Gravity
from ifc_masonry.loads.horizontal.pushes import Push
from ifc_masonry.loads.parts import DESIGN
from ifc_masonry.members.piers import Member
from ifc_masonry.model.questions import Question, Reading, Topic
from ifc_masonry.structure.pieces import Beam, CarriesFloor, Line, Panel, Piece, Slab
from ifc_masonry.text.messages import msg

_QUESTION = Question(
    topic=Topic.THRUST,
    text=msg(
        "Do these roofs push their walls apart? The model shows no tie, and no support under the ridge. "
        "The setting roof.tied answers for all roofs."
    ),
    readings=(
        Reading(msg("they thrust on the tops of their walls"), "false"),
        Reading(msg("they are tied, trussed or propped"), "true"),
    ),
    setting="Masonry_Floor.Tied",
)
_FLATTEST = 0.1
"""A lesser gradient is a fall for the rain, on something that spans as a beam."""
_STEP = 0.05
_WIDEST = 30.0
_PROPPED = 0.2
"""A support that is further in than this share of the span is a purlin or a ridge."""
_EAVES = 0.5
"""What is this close to a wall's top is at the eaves."""
_KERB = 0.3
"""A wall that rises no further over a floor or a tie is only a bed for the wall plate."""
_HIGHEST_TIE = 0.4
"""The share of the rise above which a tie is a collar, which leaves the feet free to spread."""
_TIE_SPACING = 6.0
_RIDGE = 0.4
"""Rafters whose heads are this close lean on each other."""


class _Arch(NamedTuple):
    """A section through two slopes. Its axes start at one foot and point to the other."""

    axes: Axes
    span: float
    eaves: float
    ridge: float
    sloping: float
    """The length of the span that slopes."""
    gradients: float
    """The sum of the two gradients."""

    @property
    def thrust(self) -> float:
        """The thrust on each metre of wall, in N, under 1 N on each square metre of plan."""
        return self.sloping / (2 * self.gradients)


class _Rafter(NamedTuple):
    """A sloping beam. Its axes start at its foot, and point uphill."""

    beam: Beam
    axes: Axes
    gradient: float

    @property
    def head(self) -> complex:
        return self.axes.point(self.beam.length)


class _Abutment(NamedTuple):
    """A member that takes the thrust on a stretch of the eaves: of its own wall, or of a beam on it."""

    member: Member
    line: Line
    zone: Stretch


def find_thrusts(gravity: Gravity) -> Iterator[Push]:
    """The forces with which roofs push the tops of walls and columns."""
    roofs = _Roofs(gravity)
    for source, push in (*roofs.of_slabs(), *roofs.of_rafters()):
        if not push.force.any() or not any(
            panel.mineral for panel in (push.member.panel, *push.member.restraint.others)
        ):
            continue
        answers = (one.description.get("tied") for one in (source, *roofs.parts_with(source)))
        tied = next((answer for answer in answers if answer is not None), gravity.settings.roof.tied)
        if not (gravity.readings.second(_QUESTION, source.element) if tied is None else tied):
            yield push


@dataclass(eq=False, repr=False)
class _Roofs:
    """Finds the arches among a building's pitches and rafters."""

    gravity: Gravity

    @cached_property
    def rafters(self) -> dict[Line, _Rafter]:
        return {beam: one for beam in self.gravity.structure.beams if (one := _as_rafter(beam))}

    def parts_with(self, source: Piece) -> list[Slab]:
        """The pitches of the same roof, on any of which the user may answer for it."""
        if isinstance(source, Slab):
            return source.roof
        slabs = self.gravity.structure.slabs
        return [one for slab in slabs if slab.roof and source in slab.bearings_on for one in slab.roof]

    def of_slabs(self) -> Iterator[tuple[Piece, Push]]:
        for slab in self.gravity.structure.slabs:
            if not slab.roof or slab is not slab.representative or slab.bases:
                continue
            lines = list(dict.fromkeys(bearing.line for bearing in slab.supports))
            # Where rafters carry it, they are the arches.
            if sum(line in self.rafters for line in lines) < 4:
                yield from self._of_roof([one for one in slab.roof if not one.bases], lines)

    def _of_roof(self, pitches: list[Slab], lines: list[Line]) -> Iterator[tuple[Piece, Push]]:
        gravity, takedown = self.gravity, self.gravity.takedown
        load = np.zeros(DESIGN)
        for line in lines:
            arrivals = takedown.panels[line].arrivals if isinstance(line, Panel) else []
            for one in takedown.beam_loads.get(line, []) if isinstance(line, Beam) else arrivals:
                if one.source in pitches:
                    load += one.loads[:, :DESIGN].sum(axis=0)
        load /= sum(pitch.plan.area for pitch in pitches)
        props = [line for line in lines if self._stands(line)]
        known: dict[object, _Arch | None] = takedown.paths.worked_out
        props_key = frozenset(props)  # which differ from one reading to another
        for abutment in dict.fromkeys(own for line in lines for own in self._abutments(line)):
            member, _, (start, end) = abutment
            width = gravity.members[member].exposure.width if member.panel.leg else end - start
            for side in (1, -1) if width else ():
                if (key := (abutment, side, pitches[0], props_key)) not in known:
                    known[key] = self._worst_arch(abutment, side, pitches, props)
                if arch := known[key]:
                    push = Push(member, arch.axes.anchor, -arch.axes.heading, load * width * arch.thrust)
                    yield _over(pitches, arch.axes.anchor), push

    def _abutments(self, line: Line) -> list[_Abutment]:
        """The members of a wall, or those under a wall plate or an eaves beam."""
        members = self.gravity.members_of
        found = [_Abutment(one, wall, one.zone) for wall in _walls_under(line) for one in members[wall]]
        if isinstance(line, Panel) or line in self.rafters or not line.seats or _lies_on_wall(line):
            return found
        seats = sorted(line.seats, key=lambda seat: seat.start)
        middles = ((before.end + after.start) / 2 for before, after in pairwise(seats))
        zones = pairwise([line.elevation.start, *middles, line.elevation.end])
        for seat, zone in zip(seats, zones, strict=True):
            if isinstance(seat.support, Panel) and not seat.support.leg:
                found += [_Abutment(one, line, zone) for one in members.get(seat.support, ())]
        return found

    def _worst_arch(self, one: _Abutment, side: int, pitches: list[Slab], props: list[Line]) -> _Arch | None:
        """The untied arch that pushes hardest on an abutment, from its left (1) or its right (-1)."""
        member, axes, found = one.member, one.line.axes, []
        start, end = (member.start, member.end) if member.panel.leg else one.zone
        top = member.levels[1] if member.panel.leg else one.line.high
        for share in (0.5, 0.2, 0.8) if end - start > _TIE_SPACING else (0.5,):
            along = start + share * (end - start)
            arch = _arch_of(pitches, props, Axes(axes.point(along), side * 1j * axes.tangent(along)))
            if arch and arch.eaves - top < 2 * _EAVES and not self._is_tied(arch, min(arch.eaves, top)):
                found.append(arch)
        return max(found, key=lambda arch: arch.thrust, default=None)

    def of_rafters(self) -> Iterator[tuple[Piece, Push]]:
        rafters = list(self.rafters.values())
        heads, headings = np.array([one.head for one in rafters]), np.array([r.axes.heading for r in rafters])
        tops = np.array([one.beam.high for one in rafters])
        for rafter in rafters:
            apart = np.abs(heads - rafter.head) + np.abs(tops - rafter.beam.high)
            apart[(headings.conj() * rafter.axes.heading).real > -0.9] = np.inf
            other = rafters[int(apart.argmin())]
            if apart.min() > _RIDGE or self._is_propped(rafter) or self._is_propped(other):
                continue
            span = rafter.beam.length + other.beam.length
            for member, foot in self._feet(rafter):
                arch = _Arch(
                    axes=rafter.axes,
                    span=span,
                    eaves=member.levels[1],
                    ridge=rafter.beam.high,
                    sloping=span,
                    gradients=rafter.gradient + other.gradient,
                )
                if not self._is_tied(arch, arch.eaves):
                    load = self._load_on(rafter.beam) + self._load_on(other.beam)
                    yield rafter.beam, Push(member, foot, -rafter.axes.heading, load / (2 * arch.gradients))

    def _load_on(self, beam: Beam) -> Floats:
        arrivals = self.gravity.takedown.beam_loads.get(beam, [])
        return sum((one.loads[:, :DESIGN].sum(axis=0) for one in arrivals), np.zeros(DESIGN))

    def _supports(self, rafter: _Rafter) -> list[tuple[float, Line]]:
        """What a rafter rests or hangs on, other than rafters, each with its distance from the foot."""
        beam = rafter.beam
        found = [((seat.start + seat.end) / 2, seat.support) for seat in beam.seats]
        found += zip((beam.elevation.start, beam.elevation.end), beam.hangers, strict=True)
        return [
            (rafter.axes.station(beam.axes.point(at))[0], line)
            for at, line in found
            if isinstance(line, Line) and line not in self.rafters
        ]

    def _is_propped(self, rafter: _Rafter) -> bool:
        least = 2 * _PROPPED * rafter.beam.length
        return any(at > least and self._stands(line) for at, line in self._supports(rafter))

    def _feet(self, rafter: _Rafter) -> list[tuple[Member, complex]]:
        """The one member under a rafter's foot, if there is one, with the foot's plan point."""
        for at, line in sorted(self._supports(rafter), key=lambda found: found[0]):
            foot = rafter.axes.point(at)
            for member, eaves, (start, end) in self._abutments(line):
                station = eaves.axes.station(foot)[0]
                across = abs(cosine(eaves.axes.tangent(station), rafter.axes.heading)) < 0.5
                if across and start <= station <= end:
                    return [(member, foot)]
        return []

    def _stands(self, line: Line) -> bool:
        """Whether a wall, post or beam can prop a roof. A ridge board that only rafters hold cannot."""
        if isinstance(line, Panel):
            firm = line.carries_floor in firm_levels(self.gravity.readings)
            return firm or (not line.leg and line.carries_floor > CarriesFloor.NEVER)
        beneath = (*(seat.support for seat in line.seats), *line.hangers)
        if line.carries_floor not in firm_levels(self.gravity.readings):
            return False
        return line not in self.rafters and any(
            piece and piece not in self.rafters and not (isinstance(piece, Slab) and piece.roof)
            for piece in beneath
        )

    @cached_property
    def _ties(self) -> list[Piece]:
        structure = self.gravity.structure
        floors = [slab for slab in structure.slabs if slab.flat and slab.element.kind == "slab"]
        return [
            *(slab for slab in floors if not slab.bases),
            *(b for b in structure.beams if b not in self.rafters),
        ]

    def _is_tied(self, arch: _Arch, top: float) -> bool:
        """Whether floors or beams at about the `top` of the wall reach over most of the span."""
        highest = arch.eaves + _HIGHEST_TIE * (arch.ridge - arch.eaves)
        stations = np.linspace(0.0, arch.span, 20)
        x, y = arch.axes.world(stations).T
        reached: dict[bool, Floats] = defaultdict(lambda: np.zeros(len(stations)))
        for tie in self._ties:
            if tie.high < top - _KERB or tie.low > highest:
                continue
            if not isinstance(tie, Line):
                reached[False] += shapely.intersects_xy(tie.plan, x, y)
            elif abs(cosine(tie.axes.heading, arch.axes.heading)) > 0.95 and not _lies_on_wall(tie):
                along, aside = arch.axes.stations(tie.axes.points(tie.edges[[0, -1]]))
                if abs(aside.mean()) <= _TIE_SPACING / 2:
                    reached[True] += (along.min() <= stations) & (stations <= along.max())
        return any((counts > 0).mean() >= 0.55 for counts in reached.values())


def _as_rafter(beam: Beam) -> _Rafter | None:
    if beam.elevation.rectangular or beam.length < 1.0:
        return None
    start, end = beam.elevation.start, beam.elevation.end
    first, second = (beam.elevation.levels_at(start + share * beam.length) for share in (0.25, 0.75))
    # A beam with a level soffit is tapered, and spans.
    gradient = min((second[0] - first[0], second[1] - first[1]), key=abs) / (beam.length / 2)
    if not _FLATTEST <= abs(gradient) < np.inf:
        return None
    foot, uphill = (start, 1) if gradient > 0 else (end, -1)
    return _Rafter(beam, Axes(beam.axes.point(foot), uphill * beam.axes.heading), abs(gradient))


def _walls_under(line: Line) -> list[Panel]:
    """A wall itself, or the walls that a wall plate lies along."""
    if isinstance(line, Panel):
        return [line] if line.leg else []
    walls = [(seat.support, seat.start) for seat in line.seats if isinstance(seat.support, Panel)]
    return [wall for wall, at in walls if wall.leg and line.parallel_to(wall, at)]


def _lies_on_wall(line: Line) -> bool:
    """Whether a beam is a lintel or a belt, which ties only its own wall."""
    walls = _walls_under(line)
    return sum(seat.end - seat.start for seat in line.seats if seat.support in walls) > line.length / 2


def _over(pitches: list[Slab], point: complex) -> Slab:
    return min(pitches, key=lambda pitch: pitch.plan.distance(shapely.Point(point.real, point.imag)))


def _arch_of(pitches: list[Slab], props: list[Line], axes: Axes) -> _Arch | None:
    """The arch that springs from a point of a wall; None where the roof is propped, or has one slope."""
    stations = np.arange(0.0, _WIDEST, _STEP)
    points, under = as_pairs(axes.points(stations)), np.full(len(stations), np.inf)
    for pitch in pitches:
        inside = shapely.intersects_xy(pitch.plan, *points.T)
        if inside.any():
            under[inside] = np.minimum(under[inside], pitch.under_at(points[inside]))
    stations, under = stations[np.isfinite(under)], under[np.isfinite(under)]
    if len(stations) < 20 or stations[0] > _EAVES or under[5] <= under[0]:
        return None
    # The arch ends where the roof rises again, at a valley.
    fallen = under < np.maximum.accumulate(under) - _KERB
    trough = np.minimum.accumulate(np.where(fallen, under, np.inf))
    rising = np.flatnonzero(under > trough + _KERB)
    reach = float(stations[trough[: rising[0]].argmin() if len(rising) else -1])
    crossings = [at for prop in props if (at := _crossing(prop, axes)) is not None and at <= reach + _EAVES]
    span = max(crossings, default=0.0)
    span = span if span > (1 - _PROPPED) * reach - 1.0 else reach
    if any(-0.9 * span < at < -_EAVES or _PROPPED < at / span < 1 - _PROPPED for at in crossings):
        return None
    stations, under = stations[stations <= span], under[stations <= span]
    if len(stations) < 20:
        return None
    crown = np.flatnonzero(under >= under.max() - 1e-3)
    runs = np.array([stations[crown[0]] - stations[0], stations[-1] - stations[crown[-1]]])
    rises = under.max() - under[[0, -1]]
    if runs.min() < _PROPPED * span / 2 or (rises < _FLATTEST * runs).any():
        return None
    return _Arch(
        axes=axes,
        span=span,
        eaves=float(under[0]),
        ridge=float(under.max()),
        sloping=float(runs.sum()),
        gradients=float((rises / runs).sum()),
    )


def _crossing(prop: Line, axes: Axes) -> float | None:
    """Where a section crosses a support, passes a post, or runs along a ridge beam."""
    along, aside = axes.stations(prop.axes.points(prop.edges[[0, -1]]))
    if isinstance(prop, Panel) and not prop.leg:
        return float(along.mean()) if abs(aside.mean()) <= _TIE_SPACING / 2 else None
    if abs(aside[1] - aside[0]) < prop.length / 2:
        beneath = isinstance(prop, Beam) and abs(aside.mean()) <= _TIE_SPACING / 2 and not _lies_on_wall(prop)
        return float(along.mean()) if beneath else None
    if aside.min() > _EAVES or aside.max() < -_EAVES:
        return None
    return float(along[0] - aside[0] * (along[1] - along[0]) / (aside[1] - aside[0]))
