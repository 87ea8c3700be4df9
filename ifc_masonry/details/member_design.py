"""A member while its details are gathered."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from ifc_masonry.details.loaded_building import LoadedBuilding
from ifc_masonry.geometry.arrays import Bools, Floats
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.combinations.design_forces import DesignForces
from ifc_masonry.loads.combinations.factors import LIVE_PARTS, Cases, Present, select
from ifc_masonry.loads.gravity.loaded_members import LoadedMember
from ifc_masonry.loads.horizontal.lateral import AXIAL, Lateral
from ifc_masonry.loads.walls.wall_reactions import ABOVE, OWN
from ifc_masonry.members.cuts import Cut
from ifc_masonry.members.piers import Member
from ifc_masonry.model.description import Description, Values
from ifc_masonry.model.status import Reason
from ifc_masonry.model.subject import Fact, Rows, Subject
from ifc_masonry.structure.pieces import Piece
from ifc_masonry.text.messages import Message, msg


@dataclass(eq=False, repr=False)
class MemberDesign:
    """A member with its forces and the subjects to check. A load here is a vector of design parts."""

    building: LoadedBuilding
    loaded: LoadedMember
    lateral: Lateral
    description: Description
    forces: list[DesignForces]
    derived: bool
    """Some of its forces come from the takedown."""
    values: Values
    facts: dict[str, Fact] = field(default_factory=dict)
    subjects: list[Subject] = field(default_factory=list)
    longest_seats: dict[Subject, float] = field(default_factory=dict)
    """For each seat that is only assumed, the longest that would fit."""
    reasons: list[Reason] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    assumptions: list[Message] = field(default_factory=list)

    @property
    def member(self) -> Member:
        return self.loaded.member

    @property
    def masonry(self) -> bool:
        return self.description.leaf.family == "masonry"

    @cached_property
    def force(self) -> Floats:
        """The load of its heaviest loading in N, with live load reduced, by origin and design part."""
        loading = max(self.loaded.loadings, key=lambda one: one.total)
        force = loading.force.copy()
        force[:, part.LIVE_ROOMS : part.LIVE_HALLS + 1] *= loading.reductions
        return force

    @property
    def stated_force(self) -> float:
        """The greatest axial force at its top, if its forces are stated."""
        return float(self.forces[0].values[0, AXIAL].max())

    def cut_at(self, level: float) -> Cut:
        return min(self.member.cuts, key=lambda cut: abs(cut.level - level))

    def stress(self, cut: Cut, floors: Floats | float = 0.0) -> Floats:
        """The stress on a cut in Pa, by design part: from above, its own weight and `floors`."""
        if self.derived:
            load = self.force[ABOVE] + self.force[OWN] * cut.weight_above + floors
        else:
            load = as_load(self.stated_force)
        stress: Floats = np.maximum(load, 0) / cut.outline.area
        return stress

    def add(self, subject: Subject) -> None:
        if self.building.edition.checks(subject.kind):
            self.subjects.append(subject)

    def add_loaded(
        self, kind: str, place: Message, values: Values, facts: Mapping[str, Fact], **loads: Floats
    ) -> Subject:
        """Adds a subject with a row for each gravity combination. Concrete also gets long-term parts."""
        vectors = np.array(list(loads.values()))
        live, snow = bool(vectors[:, LIVE_PARTS].any()), bool(vectors[:, part.SNOW].any())
        whole, lasting, special, names = _combinations(self.building.gravity.cases, live, snow)
        keys, arrays = ("special", *loads), [special[None], vectors @ whole]
        if kind.startswith("concrete_"):
            keys, arrays = (*keys, *(f"{name}_g" for name in loads)), [*arrays, vectors @ lasting]
        rows = Rows(keys, np.concatenate(arrays))
        self.add(subject := Subject(kind, place, values, facts, rows=rows, combinations=names))
        return subject

    def greatest(self, load: Floats) -> float:
        """A load's greatest design value in any gravity combination."""
        return float((load @ _combinations(self.building.gravity.cases, True, True)[0]).max())


@lru_cache(maxsize=64)
def _combinations(cases: Cases, live: bool, snow: bool) -> tuple[Floats, Floats, Bools, tuple[Message, ...]]:
    """The whole and the long-term factors by design part and row; which rows are special; their names."""
    none = (False,) * OWN
    rows, names = select(cases, Present((live, *none), (snow, *none), (False,) * 4, (0,) * 4))
    return cases.whole[rows, ABOVE].T, cases.lasting[rows, ABOVE].T, cases.special[rows], names


def as_load(force: float) -> Floats:
    """A design value as a load that no combination reduces or adds to."""
    load = np.zeros(part.DESIGN)
    load[part.EXTRA] = force
    return load


def total_of(load: Floats) -> float:
    """A load's design total, by which like loads are ranked."""
    return float(part.design_total(load))


def unless_stated(facts: Mapping[str, Fact], values: Values) -> dict[str, Fact]:
    """The facts that the user has not stated, since a fact would hide the property of its name."""
    return {name: fact for name, fact in facts.items() if name not in values}


def under(piece: Piece) -> Message:
    return msg("under {name}", name=name_of(piece))


def within(piece: Piece) -> Message:
    return msg("in {name}", name=name_of(piece))


def name_of(piece: Piece) -> str:
    return piece.element.name or piece.element.global_id
