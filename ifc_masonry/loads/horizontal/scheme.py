"""What the edition says of each member's masonry: how stiff it is, and how far apart cross walls may be."""

from statistics import median
from typing import NamedTuple

from ifc_masonry.loads.gravity.load_paths import LoadPaths
from ifc_masonry.model.description import Descriptions
from ifc_masonry.model.subject import Fact, Subject
from ifc_masonry.rules import Edition, values_of
from ifc_masonry.structure.pieces import Panel
from ifc_masonry.text.messages import msg


class Scheme(NamedTuple):
    """The edition's figures that decide how horizontal load is shared."""

    moduli: dict[int, float]
    """Each element's modulus as a share of the median, by its id; 1 where grades are missing."""
    limits: dict[Panel, float]
    """The greatest spacing of cross walls for a rigid floor, in metres. Absent for unknown masonry."""


def find_scheme(paths: LoadPaths, descriptions: Descriptions, edition: Edition) -> Scheme:
    """Asks the edition for the modulus and the spacing of cross walls, once for each kind of panel."""
    settings = paths.intensities.settings
    subjects: dict[object, Subject] = {}
    keys: dict[Panel, object] = {}
    for compartment in paths.compartments:
        width = float(
            min(high - low for low, high in compartment.extent(compartment.ground + compartment.height / 2))
        )
        for panel in compartment.panels:
            description = descriptions[panel.element.id]
            family, members = description.leaf.family, paths.members[panel]
            if family not in ("masonry", "concrete") or not members:
                continue
            facts: dict[str, Fact] = {
                "floor_kind": paths.floor_kind(panel) or "precast",
                "wind_pressure": settings.wind.pressure if settings.wind else 0.0,
                "H_building": max(compartment.height, 0.1),
                "building_width": max(width, 0.1),
                "H": round(members[0].storey_height, 1) or 0.1,
            }
            keys[panel] = key = (
                *((k, v.value) for k, v in description.values.items()),
                *facts.values(),
                family,
                round(panel.thickness, 4),
            )
            if key not in subjects:
                facts |= {"shape": "wall", "outline": members[0].cuts[0].outline, "support": "pinned"}
                kind = "member" if family == "masonry" else "concrete_member"
                subjects[key] = Subject(kind, msg("member"), description.values, facts)

    def values(kind: str, name: str) -> dict[object, float]:
        own = {key: subject for key, subject in subjects.items() if subject.kind == kind}
        found = values_of(edition.for_kind(kind), list(own.values()), name) if own else []
        return {key: value for key, value in zip(own, found, strict=True) if isinstance(value, float)}

    stiffness = values("member", "E") | values("concrete_member", "E_b")
    spacing = values("member", "cross_wall_limit")
    usual = median(stiffness.values() or [1.0])
    moduli = {p.element.id: stiffness.get(keys.get(p), usual) / usual for p in paths.members}
    known = {panel: key for panel, key in keys.items() if key in stiffness and subjects[key].kind == "member"}
    # Where the masonry is known and the table has a dash, no floor is a rigid support.
    limits = {panel: spacing.get(key, 0.0) for panel, key in known.items()}
    return Scheme(moduli, limits)
