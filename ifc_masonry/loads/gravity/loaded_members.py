"""The takedown's outcome for each member: its loads, its role and what is in doubt."""

from copy import copy
from dataclasses import dataclass, field
from typing import Any

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.inputs.settings.load_settings import LoadSettings
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.combinations.bar_axes import are_turned
from ifc_masonry.loads.combinations.factors import Cases
from ifc_masonry.loads.compartments import Compartment
from ifc_masonry.loads.floors.supports import DRAWN
from ifc_masonry.loads.gravity.doubts import BARE, FLOATING, LOST, OFF_AXIS, SOME_LOST, is_bare
from ifc_masonry.loads.gravity.load_paths import LoadPaths
from ifc_masonry.loads.gravity.loadings import WITH_LOST, Loading, find_loadings, foot_loads, with_lost_load
from ifc_masonry.loads.gravity.outdoors import read_surroundings
from ifc_masonry.loads.gravity.takedown import Takedown
from ifc_masonry.loads.parts import design_total
from ifc_masonry.loads.readings import FIRST_READINGS, Readings, Topics
from ifc_masonry.loads.walls.wall_reactions import ABOVE, OWN
from ifc_masonry.members.division import Members
from ifc_masonry.members.exposure import Exposure
from ifc_masonry.members.piers import Member
from ifc_masonry.members.schedule import Schedule
from ifc_masonry.model.description import Forces
from ifc_masonry.model.roles import CARRIED, OVERLOADED, outweighs
from ifc_masonry.model.status import Reason
from ifc_masonry.progress import Job
from ifc_masonry.structure.pieces import CarriesFloor, Panel
from ifc_masonry.structure.whole import Structure
from ifc_masonry.text.messages import Message, msg

_TRIFLE = 0.01
"""Lost load below this share of a member's own cannot change its verdict by more than that."""
_MOST_LOST = 0.5
"""More lost load than this share of its own means that the model is too broken to bound it."""
_BESIDE = 0.3


@dataclass(eq=False, repr=False)
class LoadedMember:
    """A member with its gravity loads. `foot` is the load that it passes on, by part."""

    member: Member
    role: str
    support: str
    """The norm's kind of support that its floors give, if they are rigid."""
    floor_kind: str | None
    exposure: Exposure
    under_absent_floor: bool
    foot: Floats
    loadings: tuple[Loading, ...]
    doubts: frozenset[Reason]
    assumptions: tuple[Message, ...]
    turned: bool = False
    """Whether stated forces in a bar's axes are read with Mz out of plane."""

    def stated_on(self, panel: Panel) -> list[Forces]:
        """The stated forces of its panel or of a pilaster's column, under this reading."""
        return [one.turned() if one.bar_axes and self.turned else one for one in panel.description.forces]

    @property
    def own_weight_only(self) -> bool:
        totals = design_total(self.loadings[0].force).tolist()
        return bool(sum(totals[:OWN]) <= 0.01 * totals[OWN])


@dataclass(eq=False, repr=False)
class Gravity:
    """The outcome of the gravity takedown for the whole structure."""

    structure: Structure
    members_of: Members
    takedown: Takedown
    members: dict[Member, LoadedMember]
    notes: dict[Panel, list[Message]]
    """Where the LoadBearing flag and the geometry disagree, or walls do not line up."""
    load_topics: Topics
    """The topics whose questions move a vertical load."""
    worked_out: dict[object, Any] = field(default_factory=dict)
    """Whatever later stages derive from the takedown alone, so that they derive it once."""

    @property
    def readings(self) -> Readings:
        return self.takedown.readings

    @property
    def settings(self) -> LoadSettings:
        return self.takedown.intensities.settings

    @property
    def compartments(self) -> list[Compartment]:
        return self.takedown.paths.compartments

    @property
    def cases(self) -> Cases:
        return self.takedown.paths.cases

    @property
    def schedule(self) -> Schedule:
        return self.takedown.paths.schedule


def take_down(
    paths: LoadPaths, topics: Topics = FIRST_READINGS, first: Gravity | None = None
) -> Job[Gravity]:
    """Takes the gravity loads to the ground, and finds each member's loadings, role and support.

    `first` is the outcome under the first readings, whose loads serve again if the topics move none.
    """
    structure, by_panel = paths.intensities.structure, paths.members
    if first and topics.isdisjoint(first.load_topics):
        takedown = copy(first.takedown)
        takedown.readings = Readings(topics)
        feet = {member: loaded.foot for member, loaded in first.members.items()}
        loadings = {
            member: [one for one in loaded.loadings if WITH_LOST not in one.labels]
            for member, loaded in first.members.items()
        }
    else:
        takedown = yield from Takedown(paths, Readings(topics)).run()
        feet = foot_loads(takedown)
        loadings = find_loadings(takedown, feet)
    load_topics = frozenset(question.topic for question in takedown.readings.met)
    bears = {panel: _bears(panel, takedown) for panel in structure.panels}
    doubted = {panel: _doubts(panel, takedown) for panel in structure.panels}
    members = {}
    for member, foot in feet.items():
        panel = member.panel
        exposure, under_absent_floor = read_surroundings(member, paths.outlooks[member], takedown.readings)
        role = _role(member, bears[panel], loadings[member][0], exposure.outdoors, takedown)
        doubts, lost = doubted[panel], foot[part.LOST]
        if lost and (share := lost / max(sum(part.permanent_and_live(foot)), 1.0)) > _TRIFLE:
            if share > _MOST_LOST:
                doubts |= {LOST}
            elif not takedown.readings.second(SOME_LOST, panel.element):
                direct = any(one.source in takedown.lost for one in takedown.panels[panel].arrivals)
                norm = paths.intensities.settings.load_norm
                loadings[member].append(with_lost_load(loadings[member][0], member, lost, direct, norm))
        support = _support(member, role, under_absent_floor, takedown)
        members[member] = LoadedMember(
            member=member,
            role=role,
            support=support,
            floor_kind=paths.floor_kind(panel),
            exposure=exposure,
            under_absent_floor=under_absent_floor,
            foot=foot,
            loadings=tuple(loadings[member]),
            doubts=doubts,
            assumptions=_assumptions(member, support, takedown) + (OVERLOADED,) * _is_overloaded(panel),
            turned=are_turned(panel, takedown.readings),
        )
    notes = {panel: _notes(panel, bears[panel], takedown) for panel in structure.panels}
    return Gravity(
        structure=structure,
        members_of=by_panel,
        takedown=takedown,
        members=members,
        notes=notes,
        load_topics=load_topics,
    )


def _doubts(panel: Panel, takedown: Takedown) -> frozenset[Reason]:
    stated = panel.description.forces
    applies = (
        (FLOATING, not panel.seats and not any(panel.hangers)),
        # Forces for some of its piers say nothing of the others.
        (BARE, bool(stated) and all(one.member for one in stated) and is_bare(panel)),
        (OFF_AXIS, any(_misses(upper, panel, takedown) for upper in _on_jointed_floors(panel, takedown))),
    )
    return takedown.panels[panel].doubts | {doubt for doubt, found in applies if found}


def _on_jointed_floors(panel: Panel, takedown: Takedown) -> list[Panel]:
    floors = [takedown.slabs[slab] for slab in panel.slabs if slab in takedown.slabs]
    standing = [upper for loaded in floors if not loaded.continuous for upper in loaded.standing]
    return [upper for upper in standing if upper.leg and takedown.panels[upper].on_slab > 0.5]


def _misses(upper: Panel, panel: Panel, takedown: Takedown) -> bool:
    """Whether a bearing wall stands just off the one beneath, which only a cast floor could allow."""
    along = panel.station_of(upper, upper.elevation.middle)
    return (
        bool(panel.leg)
        and panel.elevation.start < along < panel.elevation.end
        and panel.parallel_to(upper, along)
        and upper.plan.distance(panel.plan) <= _BESIDE
        and _bears(upper, takedown)
    )


def _bears(panel: Panel, takedown: Takedown) -> bool:
    """Whether a panel carries a floor or a stated load."""
    loaded = takedown.panels[panel]
    return (
        loaded.spanned
        or any(resultants.source is panel for resultants in loaded.arrivals)
        or sum(loaded.force[:, part.EXTRA].tolist()) > 1e3 * panel.length
    )


def _is_overloaded(panel: Panel) -> bool:
    """Whether a panel's stated forces belie its stated role."""
    forces = panel.description.forces
    if not forces or panel.description.get("role") not in CARRIED:
        return False
    return outweighs(max(one.axial for one in forces), panel.plan.area * (panel.high - panel.low))


def _role(member: Member, bears: bool, loading: Loading, external: bool, takedown: Takedown) -> str:
    panel = member.panel
    if stated := panel.description.get("role"):
        return "load_bearing" if _is_overloaded(panel) else str(stated)
    if bears or panel.description.forces or not panel.leg:
        return "load_bearing"
    totals = loading.force[:, part.BARE_WEIGHT]
    tall = member.height > takedown.intensities.settings.load_norm.walls.storey_height
    stacked = any(isinstance(seat.support, Panel) and seat.support in takedown.active for seat in panel.seats)
    if (
        tall
        or totals[ABOVE] > 0.2 * totals[OWN]
        or (panel in takedown.active and (stacked or panel.carries_floor == CarriesFloor.ALWAYS))
    ):
        return "self_supporting"
    return "non_bearing" if external else "partition"


def _support(member: Member, role: str, under_absent_floor: bool, takedown: Takedown) -> str:
    panel = member.panel
    if stated := panel.description.get("support"):
        return str(stated)
    if under_absent_floor:
        return "pinned"
    if member.restraint.free_top:
        # A floor that is taken to bear across a gap holds the top too.
        return "pinned" if panel.short_of_floor and takedown.panels[panel].spanned else "free"
    direct = (
        max(abs(member.levels[0] - member.restraint.foot), abs(member.levels[1] - member.restraint.top))
        <= 0.0201
    )
    if not panel.leg or not direct or role in CARRIED:
        return "pinned"
    kinds = set()
    for slab in panel.slabs:
        own = [b for b in slab.bearings_on[panel] if b.end > member.zone[0] and b.start < member.zone[1]]
        loaded, kind = takedown.slabs.get(slab), takedown.intensities.kind(slab)
        if own and loaded:
            built_in = slab.flat and (loaded.depth or all(bearing.depth >= DRAWN for bearing in own))
            rigid = kind in ("precast", "cast") and built_in
            kinds.add(
                "pinned"
                if not rigid
                else "cast"
                if kind == "cast" and loaded.tributaries.two_way
                else "precast"
            )
    return next((kind for kind in ("pinned", "precast", "cast") if kind in kinds), "pinned")


def _assumptions(member: Member, support: str, takedown: Takedown) -> tuple[Message, ...]:
    panel, found = member.panel, []
    if panel.facing:
        found.append(msg("A thin leaf in front of a thicker wall is taken to be tied to it."))
    if panel.short_of_floor and takedown.panels[panel].spanned:
        found.append(msg("A wall that stops up to 300 mm under its floor is taken to reach it."))
    if not panel.seats and all(panel.hangers):
        found.append(
            msg("A wall with nothing beneath it is taken to stand on a lintel between its neighbours.")
        )
    if support == "free" and not panel.description.get("support"):
        found.append(msg("Nothing in the model holds its top, so it is taken as free-standing."))
    for slab in panel.slabs:
        loaded = takedown.slabs.get(slab)
        if loaded and not loaded.depth and any(bearing.depth < DRAWN for bearing in slab.bearings_on[panel]):
            depth = loaded.factors.depth * 1e3
            found.append(
                msg("A slab that is drawn up to a wall's face bears {depth:.0f} mm on it.", depth=depth)
            )
    return tuple(dict.fromkeys(found))


def _notes(panel: Panel, bears: bool, takedown: Takedown) -> list[Message]:
    description, notes = panel.description, []
    if panel.flag is False and bears and not description.get("role"):
        notes.append(msg("LoadBearing is false, but a floor rests on it, so it is checked as load-bearing."))
    elif panel.flag and not bears and not description.forces and panel.high - panel.low > 1.8:
        notes.append(msg("LoadBearing is true, but no floor spans on to it."))
    stated = max((one.axial for one in description.forces if not one.special and not one.member), default=0)
    if 0 < stated < design_total(takedown.panels[panel].force).sum() / 2:
        notes.append(
            msg("The stated force is under half of what the takedown gives. Is it a force per metre?")
        )
    if bears and takedown.panels[panel].on_slab > 0.5:
        notes.append(
            msg("It bears a floor but does not stand on a wall: design the slab beneath it to carry it.")
        )
    if any(slab in takedown.slabs and panel in takedown.slabs[slab].fixed_in for slab in panel.slabs):
        notes.append(
            msg("A balcony is held by this wall alone. If it is cast with the floor, set its FloorKind.")
        )
    return notes
