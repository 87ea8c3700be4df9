"""The members of a building with their design forces, kept for as long as nothing that they rest on
changes.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

from ifc_masonry.base.helpers import Helper, answering
from ifc_masonry.base.progress import Job
from ifc_masonry.fixes.search import Search
from ifc_masonry.inputs.catalogue import sets
from ifc_masonry.inputs.load_settings import LoadSettings
from ifc_masonry.loads.blocks import Block, find_blocks
from ifc_masonry.loads.combinations import Cases, expand
from ifc_masonry.loads.forces import DesignForces, combine
from ifc_masonry.loads.gravity import Gravity, Loaded, take_down
from ifc_masonry.loads.groundwork import Groundwork
from ifc_masonry.loads.lateral import Lateral, find_lateral
from ifc_masonry.loads.scheme import Scheme, find_scheme
from ifc_masonry.members.finding import adopt, find_all
from ifc_masonry.members.frames import axis_of, cosine
from ifc_masonry.members.piers import Member
from ifc_masonry.members.structure import Made, Structure, build_structure
from ifc_masonry.model.building import Building, Element
from ifc_masonry.model.description import Description
from ifc_masonry.rules import Edition

_LEAST_APART = 150
"""Fewer panels than this have their members sooner than a process is started."""


@dataclass(eq=False, repr=False)
class Analysis:
    """Its pieces hold the elements and descriptions of the run that made it: read grades from the
    current ones.
    """

    key: object
    settings: LoadSettings
    gravity: Gravity
    blocks: list[Block]
    cases: Cases
    search: Search
    scheme: Scheme | None = None
    lateral: dict[Member, Lateral] | None = None
    memory: dict[object, Any] = field(default_factory=dict)
    """For the finders of details."""
    explains: bool = True
    """Whether each check keeps its subject, to show its working."""
    _forces: dict[Member, tuple[Lateral, DesignForces]] = field(default_factory=dict)

    def forces(self, members: Sequence[Loaded]) -> dict[Member, DesignForces]:
        """New grades leave them as they were, unless they shift the wind between the walls."""
        laterals, stale = self.lateral or {}, []
        if self.key is None:  # there will be no next run
            self._forces.clear()
        for loaded in dict.fromkeys(members):
            lateral, known = laterals[loaded.member], self._forces.get(loaded.member)
            if not known or (known[0] is not lateral and known[0].fingerprint != lateral.fingerprint):
                stale.append((loaded, lateral))
        for (loaded, lateral), forces in zip(stale, combine(stale, self.cases), strict=True):
            self._forces[loaded.member] = lateral, forces
        return {loaded.member: self._forces[loaded.member][1] for loaded in members}

    @cached_property
    def members(self) -> dict[int, list[Loaded]]:
        """By element; by level, then along it."""
        found = defaultdict(list)
        for loaded in self.gravity.members.values():
            columns = [rib.column for rib in loaded.member.ribs if rib.column]
            # A column that is a pilaster shares the tee with its wall, and checks it with its own grades.
            for panel in (loaded.member.panel, *columns):
                found[panel.element.id].append(loaded)
        for own in found.values():
            own.sort(key=_order)
        return found

    @cached_property
    def storeys(self) -> dict[Member, int]:
        structure = self.gravity.structure
        return {member: structure.storey_at(*member.levels) for member in self.gravity.members}

    @cached_property
    def marks(self) -> dict[Member, str]:
        """The storey's number, and a count within it. B1 is the first storey under the project's zero."""
        structure = self.gravity.structure
        elevations = [abs(storey.level - structure.entrance) for storey in structure.storeys]
        first = elevations.index(min(elevations))
        counts: dict[int, int] = defaultdict(int)
        marks = {}
        for member in dict.fromkeys(loaded.member for own in self.members.values() for loaded in own):
            above = self.storeys[member] - first
            counts[above] += 1
            marks[member] = f"{above + 1 if above >= 0 else f'B{-above}'}-{counts[above]}"
        return marks


def _order(loaded: Loaded) -> tuple[int, float, float]:
    member, panel = loaded.member, loaded.member.panel
    along = cosine(panel.frame.point(member.middle), axis_of(panel.element.placement, 0))
    return panel.tier, round(panel.low, 1), round(along, 3)


def analyse(
    building: Building,
    descriptions: Mapping[int, Description],
    settings: LoadSettings,
    edition: Edition,
    earlier: Analysis | None,
    key: object = None,
    made: Made | None = None,
    forks: bool = False,
) -> Job[Analysis]:
    """`earlier` is used again if it was made with the same `analysis_key`."""
    analysis = earlier
    if not analysis or key is None or analysis.key != key:
        structure = yield from build_structure(building, descriptions, settings, made or {})
        gravity = yield from take_down((yield from _lay_groundwork(structure, settings, forks)))
        analysis = Analysis(
            key, settings, gravity, find_blocks(structure), expand(settings.load_norm), Search(edition)
        )
    else:
        analysis.search = Search(edition)
    scheme = find_scheme(analysis.gravity, analysis.blocks, descriptions, edition, settings)
    if analysis.scheme != scheme:
        analysis.lateral, analysis.scheme = (
            find_lateral(analysis.gravity, analysis.blocks, scheme, settings),
            scheme,
        )
    return analysis


def _lay_groundwork(structure: Structure, settings: LoadSettings, forks: bool) -> Job[Groundwork]:
    """The members are found meanwhile."""
    panels = structure.panels
    work = partial(answering, find_all, panels, settings.load_norm.walls.cross_thickness)
    with closing(Helper(work, apart=forks and len(panels) >= _LEAST_APART, shared=panels)) as helper:
        groundwork = Groundwork(structure, settings)
        yield from groundwork.prepare_decks()
        adopt(structure, (yield from helper.answer()))
    return groundwork


def analysis_key(
    building: Building, descriptions: Mapping[int, Description], settings: LoadSettings
) -> object:
    keys = [found.key for name in ("Masonry_Member", "Masonry_Floor") for found in sets()[name]]
    return (
        building.storeys,
        [getattr(settings, name) for name in LoadSettings.model_fields],
        [_bearing_on_loads(element, descriptions[element.id], keys) for element in building.elements],
    )


def _bearing_on_loads(element: Element, description: Description, keys: list[str]) -> tuple[object, ...]:
    """All of an element that the members and the takedown read. Meshes compare by identity."""
    return (
        *(
            element.id,
            element.global_id,
            element.name,
            element.type_name,
            element.kind,
            element.predefined_type,
        ),
        *(element.solids, element.placement.tobytes(), element.problems, element.actions),
        [(layer.family, layer.density, layer.thickness, layer.offset) for layer in description.layers],
        *(description.bearing, description.load_bearing, description.external, description.forces),
        description.problems if element.kind not in ("wall", "column") else (),
        [(key, description.get(key)) for key in keys if key in description.values],
    )
