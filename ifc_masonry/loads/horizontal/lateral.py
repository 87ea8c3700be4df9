"""Wind and earth on each member, and whether its floors are rigid or elastic supports."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from statistics import median

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.axes import cosine
from ifc_masonry.inputs.settings.load_settings import LoadSettings
from ifc_masonry.loads.compartments import Compartment, wind_pressure
from ifc_masonry.loads.gravity.loaded_members import Gravity, LoadedMember
from ifc_masonry.loads.horizontal import earth, pier_forces, portal_frames, unstated
from ifc_masonry.loads.horizontal.bending import Ends, even_pressure
from ifc_masonry.loads.horizontal.bracing import Bracing, ShearWall, braces, shear_wall
from ifc_masonry.loads.horizontal.pier_forces import PierForces
from ifc_masonry.loads.horizontal.pushes import push_forces
from ifc_masonry.loads.horizontal.scheme import Scheme
from ifc_masonry.loads.horizontal.thrust import find_thrusts
from ifc_masonry.loads.parts import BARE_WEIGHT, DESIGN
from ifc_masonry.loads.walls.wall_reactions import ABOVE, OWN
from ifc_masonry.members.piers import Member
from ifc_masonry.model.roles import CARRIED
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.progress import Job, Progress
from ifc_masonry.structure.pieces import Panel
from ifc_masonry.text.messages import Message, msg

AXIAL, MOMENT_OUT, MOMENT_IN, SHEAR_OUT, SHEAR_IN = range(5)
_OUT = slice(MOMENT_OUT, SHEAR_OUT + 1, 2)
_IN = slice(MOMENT_IN, SHEAR_IN + 1, 2)
_KERN = 1 / 6
_ELASTIC = ("elastic_single", "elastic_multi")


@dataclass(eq=False, repr=False)
class Lateral:
    """The design forces on a member from wind and earth, in N and N·m, and its kind of support."""

    support: str
    levels: Floats
    """The levels of its cuts above the foot of its clear height."""
    directions: tuple[complex, ...]
    """The four plan directions in which the wind blows."""
    wind: Floats
    """The forces from wind, by direction, force and cut."""
    earth: Floats | None = None
    """The forces from soil and other lasting pressures, by force and cut."""
    sway: Floats | None = None
    """The sideways force that gravity puts on its top, by design part, as its frame sways."""
    thrust: Floats | None = None
    """The moments from a roof's thrust, by plane (out, in), end (top, foot) and design part."""
    in_plane: PierForces | None = None
    moment_frame: bool = False
    buried: bool = False
    reasons: list[Reason] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)

    @cached_property
    def fingerprint(self) -> tuple[object, ...]:
        """A value that is equal while the forces are unchanged. It is cached, so they must be final."""
        arrays = (self.wind, self.earth, self.sway, self.thrust)
        return self.support, *(None if a is None else a.round(3).tobytes() for a in arrays), *self.reasons


@dataclass(eq=False, repr=False)
class _Solver:
    """Works out the horizontal forces on the members of one compartment."""

    gravity: Gravity
    compartment: Compartment
    scheme: Scheme
    settings: LoadSettings
    found: dict[Member, Lateral] = field(default_factory=dict)

    def run(self) -> dict[Member, Lateral]:
        gravity, compartment = self.gravity, self.compartment
        members = [gravity.members[m] for panel in compartment.panels for m in gravity.members_of[panel]]
        directions = (*compartment.directions, -compartment.directions[0], -compartment.directions[1])
        for loaded in members:
            member = loaded.member
            scale = member.height / max(member.restraint.top - member.restraint.foot, 0.01)
            levels = np.array(
                [
                    min(max((cut.level - member.restraint.foot) * scale, 0.0), member.height)
                    for cut in member.cuts
                ]
            )
            self.found[member] = Lateral(loaded.support, levels, directions, np.zeros((4, 5, len(levels))))
        self.precompression = {loaded.member: _precompression(loaded) for loaded in members}
        norm = self.settings.load_norm
        walls = [
            shear_wall(m.member, gravity, compartment, self.scheme.moduli)
            for m in members
            if braces(m, gravity, norm)
        ]
        self.edges, self.shears, self.moments = compartment.wind_above(self.settings)
        storeys: dict[float, list[LoadedMember]] = defaultdict(list)
        for loaded in members:
            storeys[round(sum(loaded.member.levels) / 2, 2)].append(loaded)

        @cache
        def bracings_at(level: float) -> list[Bracing]:
            cut = [wall for wall in walls if wall.member.panel.low <= level < wall.member.panel.high]
            return [Bracing.of(compartment, axis, level, cut) for axis in (0, 1)]

        for level, own in storeys.items():
            bracings = bracings_at(level)
            for loaded in own:
                self._classify(loaded, bracings_at(_bracing_level(loaded.member.panel, level)))
            for bracing, other in zip(bracings, bracings[::-1], strict=True):
                self._share(bracing, other, own)
        for loaded in members:
            self._face(loaded)
        self._frames([m for m in members if self.found[m.member].support in _ELASTIC])
        return self.found

    def _across(self, member: Member) -> tuple[int, float]:
        """The compartment's axis that is across the member, and its cosine with the member's left."""
        left = 1j * member.panel.axes.tangent(member.middle)
        first, second = (cosine(axis, left) for axis in self.compartment.directions)
        return (0, first) if abs(first) >= abs(second) else (1, second)

    def _classify(self, loaded: LoadedMember, bracings: list[Bracing]) -> None:
        member, panel, lateral = loaded.member, loaded.member.panel, self.found[loaded.member]
        ends = panel.axes.point(member.start), panel.axes.point(member.end)
        axes = [self._across(member)[0]] if panel.leg else [0, 1]
        spacing = max(
            bracings[axis].spacing(
                *sorted(cosine(end, self.compartment.directions[1 - axis]) for end in ends)
            )
            for axis in axes
        )
        elastic = spacing > self.scheme.limits.get(panel, 1e9)
        lateral.moment_frame = elastic and not panel.leg and not loaded.own_weight_only
        carried = loaded.role in CARRIED or panel.facing
        # A floor that is not in the file holds it as the answer to that question would.
        settled = loaded.support == "free" or loaded.under_absent_floor or panel.description.get("support")
        if elastic and not carried and not settled:
            lateral.support = "elastic_single"

    def _at(self, table: Floats, axis: int, levels: Floats) -> Floats:
        values: Floats = np.interp(levels, self.edges, table[axis])
        return values

    def _share(self, bracing: Bracing, other: Bracing, own: list[LoadedMember]) -> None:
        members, axis = {loaded.member for loaded in own}, bracing.axis
        if not self.settings.wind or not any(wall.member in members for wall in bracing.walls):
            return
        kinds = Counter(loaded.floor_kind for loaded in own if loaded.floor_kind).most_common(1)
        by_stiffness = self.settings.load_norm.bracing.by_stiffness[kinds[0][0] if kinds else "precast"]
        panels: dict[Panel, list[tuple[ShearWall, float]]] = defaultdict(list)
        for wall, share in zip(
            bracing.walls, bracing.shares(by_stiffness, other.polar).tolist(), strict=True
        ):
            panels[wall.member.panel].append((wall, share))
        shear = float(self._at(self.shears, axis, np.array([bracing.level]))[0])
        moved = self._moved_moments(panels, axis)
        for panel, piers in panels.items():
            if any(wall.member in members for wall, _ in piers):
                overturning = partial(self._overturning, axis, moved.get(panel, 0.0))
                for in_plane in self._pier_forces(piers, overturning, shear):
                    if in_plane.wall.member in members:
                        self._apply(in_plane, axis, overturning)

    def _overturning(self, axis: int, moved: float, levels: Floats) -> Floats:
        return np.maximum(self._at(self.moments, axis, levels) + moved, 0.0)

    def _moved_moments(
        self, panels: dict[Panel, list[tuple[ShearWall, float]]], axis: int
    ) -> dict[Panel, float]:
        """The change in each wall's overturning, as those that end under a lower roof pass theirs on."""
        shares, ending = {}, {}
        for panel, piers in panels.items():
            shares[panel] = sum(
                share * cosine(wall.direction, self.compartment.directions[axis]) for wall, share in piers
            )
            if sum(self.precompression[wall.member] for wall, _ in piers) <= 0:
                ending[panel] = float(self._at(self.moments, axis, np.array([panel.high]))[0])
        going_on = sum(share for panel, share in shares.items() if panel not in ending)
        if going_on < 0.5:
            return {}
        added = sum(shares[panel] * moment for panel, moment in ending.items()) / going_on
        return {panel: -ending[panel] if panel in ending else added for panel in panels}

    def _pier_forces(
        self, piers: list[tuple[ShearWall, float]], overturning: Callable[[Floats], Floats], shear: float
    ) -> list[PierForces]:
        """The forces in one wall's piers, coupled by spandrels only where they would lift without."""
        walls, shares = [wall for wall, _ in piers], [share for _, share in piers]
        apart = [pier_forces.separate(wall, share, overturning, shear) for wall, share in piers]
        if not pier_forces.can_couple(walls):
            return apart
        weights = []
        for wall in walls:
            bare = self.gravity.members[wall.member].loadings[0].force[:, BARE_WEIGHT]
            weights.append(
                bare[:OWN].sum() + bare[OWN] * np.array([cut.weight_above for cut in wall.member.cuts])
            )
        eccentricity = pier_forces.worst_eccentricity(apart, weights)
        if eccentricity <= _KERN:
            return apart
        together = pier_forces.coupled(walls, shares, overturning, shear)
        return together if pier_forces.worst_eccentricity(together, weights) < eccentricity else apart

    def _apply(self, in_plane: PierForces, axis: int, overturning: Callable[[Floats], Floats]) -> None:
        wall = in_plane.wall
        lateral = self.found[wall.member]
        lateral.in_plane = in_plane
        forces = np.zeros(lateral.wind.shape[1:])
        forces[AXIAL], forces[MOMENT_IN], forces[SHEAR_IN] = in_plane.axial, in_plane.moment, in_plane.shear
        lateral.wind[axis] += forces
        lateral.wind[axis + 2] -= forces
        for side, _, arm in wall.flanges:
            factor = in_plane.share / wall.inertia * arm * side.width * side.panel.thickness
            push, wind = overturning(pier_forces.levels_of(side)) * factor, self.found[side].wind
            # A long wall is a flange of several, each in a place of its own: the greatest counts.
            if np.abs(push).max() > np.abs(wind[axis, AXIAL]).max():
                wind[axis, AXIAL], wind[axis + 2, AXIAL] = push, -push

    def _line_loads(self, loaded: LoadedMember, on_ends: bool = False) -> list[float]:
        """The wind on each metre of a member's height, in N/m by direction, toward its left or its end."""
        member, exposure, norm = loaded.member, loaded.exposure, self.settings.load_norm.wind
        height = member.restraint.top - self.compartment.ground
        (right, left), width = (
            (exposure.ends, exposure.end_width) if on_ends else (exposure.faces, exposure.width)
        )
        if not self.settings.wind or height <= 0 or not width:
            return [0.0] * 4
        normal = member.panel.axes.tangent(member.middle) * (1 if on_ends else 1j)
        toward = [cosine(direction, normal) for direction in self.found[member].directions]
        square = [(share > 0.5) - (share < -0.5) for share in toward]
        if right and left:
            factors = [norm.free_standing * sign for sign in square]
        elif right or left:
            inward = 1 if right else -1
            factors = [inward * (norm.windward if sign == inward else -norm.leeward) for sign in square]
        elif loaded.role == "partition" and norm.partition and not member.panel.facing:
            factors = [norm.partition * sign for sign in square]
        else:
            return [0.0] * 4
        load = float(wind_pressure(self.settings, np.array(height))) * width
        return [factor * load for factor in factors]

    def _face(self, loaded: LoadedMember) -> None:
        member, lateral = loaded.member, self.found[loaded.member]
        free = lateral.support == "free"
        ends: Ends = "fixed" if self.precompression[member] > 0 else "propped"
        # A frame's post is a cantilever, on which the floor's force comes later.
        ends = "free" if free or lateral.support in _ELASTIC else ends
        loads, lasting = self._line_loads(loaded), np.zeros((2, len(lateral.levels)))
        for action in member.panel.element.actions:
            if action.spread == "area" and member.panel.leg:
                pressure = float(member.panel.axes.normal @ action.force[:2]) / _area(action.points, member)
                load = pressure * (member.zone[1] - member.zone[0]) * self.settings.load_norm.wind.factor
                if action.nature == "wind":
                    loads = [known + load for known in loads]
                else:
                    lasting += load * np.array(
                        even_pressure("free" if free else "pinned", member.height, lateral.levels)
                    )
        if any(loads):
            moments, shears = even_pressure(ends, member.height, lateral.levels)
            lateral.wind[:, _OUT] += np.multiply.outer(loads, (moments, shears))
        if any(loads := self._line_loads(loaded, on_ends=True)):
            lateral.wind[:, _IN] += np.multiply.outer(
                loads, even_pressure(ends, member.height, lateral.levels)
            )
        if not self.settings.wind and unstated.needs_wind(loaded, self.compartment.ground):
            lateral.reasons.append(unstated.NO_WIND)
        depth = earth.buried_depth(loaded, self.compartment.ground)
        lateral.buried = depth > 1.0
        if depth and self.settings.soil.level is not None:
            missing = earth.missing_soil(self.settings)
            lateral.reasons += missing
            if not missing:
                lasting += earth.earth_forces(loaded, depth, self.settings, lateral.levels, free)
        elif self.settings.soil.level is None and unstated.needs_soil(
            loaded, lateral.buried, self.gravity.structure
        ):
            lateral.reasons.append(unstated.NO_SOIL)
        elif lateral.buried:
            lateral.notes.append(
                msg("It is below the project's zero, but soil.level is not set: no earth pressure.")
            )
        if lasting.any():
            lateral.earth = np.zeros_like(lateral.wind[0])
            lateral.earth[_OUT] = lasting

    def _frames(self, posts: list[LoadedMember]) -> None:
        groups: dict[tuple[int, int], list[LoadedMember]] = defaultdict(list)
        for loaded in posts:
            member = loaded.member
            storey = self.gravity.structure.storey_at(member.restraint.foot, member.restraint.top)
            groups[storey, self._across(member)[0]].append(loaded)
        for (_, axis), own in groups.items():
            self._frame(axis, own)
            if sum(other == axis for _, other in groups) > 1:
                self._refuse_storeys(own)

    def _frame(self, axis: int, posts: list[LoadedMember]) -> None:
        members = [loaded.member for loaded in posts]
        heights = np.array([member.height for member in members])
        signs = np.sign([self._across(member)[1] for member in members])
        inertias = np.array([member.width * member.panel.thickness**3 / 12 for member in members])
        moduli = np.array([self.scheme.moduli[member.panel.element.id] for member in members])
        stiffness = portal_frames.post_stiffness(moduli, inertias, heights)
        line_loads = np.array([self._line_loads(loaded) for loaded in posts]) * signs[:, None]
        propped = portal_frames.propped_by_pressure(line_loads, heights[:, None])
        # The floor also gets the wind on what stands above it, and on walls that only lean on it.
        top, foot = (np.array([median(m.levels[end] for m in members)]) for end in (1, 0))
        above, whole = (float(self._at(self.shears, axis, level)[0]) for level in (top, foot))
        at_floor = np.zeros(4)
        at_floor[axis] = above + max(whole - above - float(line_loads[:, axis] @ heights), 0.0) / 2
        at_floor[axis + 2] = -at_floor[axis]
        wind = portal_frames.top_forces(stiffness, propped, at_floor) * signs[:, None]
        moments = np.array([loaded.loadings[0].moment.sum(axis=0) for loaded in posts]).reshape(-1, DESIGN)
        sway = portal_frames.top_forces(
            stiffness, portal_frames.propped_by_moment(moments * signs[:, None], heights[:, None]), 0.0
        )
        stations = [
            cosine(member.panel.axes.point(member.middle), self.compartment.directions[axis])
            for member in members
        ]
        several = np.count_nonzero(np.diff(np.sort(stations)) > 1.0) > 1
        for index, member in enumerate(members):
            lateral = self.found[member]
            lateral.wind[:, MOMENT_OUT] += np.outer(wind[index], member.height - lateral.levels)
            lateral.wind[:, SHEAR_OUT] += wind[index, :, None]
            lateral.sway = sway[index] * signs[index]
            if several and not member.panel.description.get("support"):
                lateral.support = "elastic_multi"

    def _refuse_storeys(self, posts: list[LoadedMember]) -> None:
        message = msg(
            "Several storeys lack cross walls, and the norm's frame has only one. State the forces."
        )
        for loaded in posts:
            lateral = self.found[loaded.member]
            if lateral.moment_frame and loaded.member.panel.description.leaf.family == "concrete":
                continue  # its own norm asks for stated forces
            if self.settings.wind and self.settings.wind.pressure:
                lateral.reasons.append(Reason(Status.OUT_OF_SCOPE, message, "Masonry_Loads.AxialForce"))
            else:
                lateral.notes.append(message)


def _precompression(loaded: LoadedMember) -> float:
    """The weight on a member from above, in N, less half its own: positive for a wall that goes on."""
    force, panel = loaded.loadings[0].force, loaded.member.panel
    pressing = force.item(ABOVE, BARE_WEIGHT) - force.item(OWN, BARE_WEIGHT) / 2
    # Spandrels that are drawn apart load a pier from above, but are no storey on it.
    hung = pressing > 0 and any(panel in joint.other.hangers for joint in panel.joints)
    return 0.0 if hung and not any(isinstance(up, Panel) for up in panel.carries) else pressing


def _bracing_level(panel: Panel, level: float) -> float:
    """The level of the walls that brace a panel: for a gable, of those under the roof's eaves."""
    if not panel.slabs or any(slab.flat for slab in panel.slabs):
        return level
    walls = [b.line for slab in panel.slabs for b in slab.supports if isinstance(b.line, Panel)]
    return min([level, *(round((wall.low + wall.high) / 2, 2) for wall in walls)])


def _area(points: tuple[tuple[float, float, float], ...], member: Member) -> float:
    """The area, in m², that an action on a wall's face covers."""
    if len(points) < 3:
        return float(member.panel.leg.elevation.area) if member.panel.leg else 1.0
    corners = np.array(points) - points[0]
    return max(float(np.linalg.norm(np.cross(corners[:-1], corners[1:]).sum(axis=0))) / 2, 1e-3)


Horizontal = dict[Member, Lateral]
"""The horizontal actions on every member."""


def share_horizontal(gravity: Gravity, scheme: Scheme) -> Job[Horizontal]:
    """Applies wind and earth to each compartment, and shares them among its members."""
    found: Horizontal = {}
    for done, compartment in enumerate(gravity.compartments):
        yield Progress(msg("Taking loads down"), done, len(gravity.compartments))
        found |= _Solver(gravity, compartment, scheme, gravity.settings).run()
    for member, thrust in push_forces(find_thrusts(gravity), gravity.members_of).items():
        found[member].thrust = thrust
    return found
