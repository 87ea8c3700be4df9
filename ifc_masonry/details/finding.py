"""Finds the details of a panel's members, and tells what they depend on."""

from ifc_masonry.details import beams, floors, hanging, lintels, plates, shear, shortening
from ifc_masonry.details.loaded_building import LoadedBuilding
from ifc_masonry.details.local_loads import LocalLoad, add_local_loads, merged
from ifc_masonry.details.member_design import MemberDesign, name_of
from ifc_masonry.loads.gravity.takedown import Takedown
from ifc_masonry.members.piers import Member
from ifc_masonry.model.roles import CARRIED
from ifc_masonry.structure.pieces import Beam, Panel, Piece, Slab
from ifc_masonry.text.messages import msg


def find_details(designs: list[MemberDesign]) -> None:
    """Adds a subject for each detail to the members of one panel, which are in order along it."""
    building, panel = designs[0].building, designs[0].member.panel
    derived = [design for design in designs if design.derived]
    bearing = [design for design in derived if design.loaded.role not in CARRIED]
    local_loads = {design: list(beams.stated_reactions(design)) for design in designs}
    takedown = building.gravity.takedown
    own = lintels.find_lintels(building, takedown, panel)
    openings = [(design, lintel) for lintel in own if (design := _design_at(designs, lintel.start - 1e-3))]
    for local in _local_loads(takedown, designs, own):
        if design := _design_at(designs, local.station):
            local_loads[design] += _taken(design, local)
    if loaded := [design for design in bearing if design.masonry and design.loaded.role == "load_bearing"]:
        floors.add_slab_edges(takedown, loaded)
    if bearing and panel.leg:
        hanging.add_hanging(takedown, bearing)
    elif bearing:
        floors.add_punching(takedown, bearing[0])
    lintels.add_lintels([(design, lintel) for design, lintel in openings if design.derived])
    for design in designs:
        add_local_loads(design, local_loads[design])
    if designs[0].masonry:
        if nodes := [design for design in designs if design.loaded.role not in CARRIED]:
            floors.add_nodes(nodes)
        shear.add_spandrels(designs)
        for design in derived if panel.leg else ():
            shear.add_junction(design)
            shortening.add_shortening(design)


def _design_at(designs: list[MemberDesign], station: float) -> MemberDesign | None:
    member = designs[0].building.member_at(designs[0].member.panel, station)
    return next((design for design in designs if design.member is member), None)


def _local_loads(
    takedown: Takedown, designs: list[MemberDesign], own: list[lintels.Lintel]
) -> list[LocalLoad]:
    building, panel = designs[0].building, designs[0].member.panel
    found: list[LocalLoad] = []
    spans = [
        *own,
        *(
            one
            for wall in building.hung_on[panel]
            if wall in takedown.active
            for one in lintels.find_lintels(building, takedown, wall)
        ),
    ]
    if designs[0].masonry and designs[0].loaded.role not in CARRIED:
        found += [local for lintel in spans for local in lintels.lintel_reactions(building, lintel, panel)]
        found += lintels.gap_reactions(building, takedown, panel)
        found += floors.balcony_reactions(building, takedown, panel)
    modelled = {beam for lintel in spans for beam in lintel.beams}
    found += merged(list(beams.beam_reactions(building, takedown, panel, designs[0].values, modelled)), panel)
    return [*found, *beams.post_reactions(takedown, panel)]


def _taken(design: MemberDesign, local: LocalLoad) -> list[LocalLoad]:
    """Adds any plate or corbel, and returns the load if it is left to be checked as a plain bearing."""
    source = local.source
    if not design.derived and "reaction" not in local.values:
        if source:
            text = msg(
                "Stated forces do not give the reaction of {name}, so its bearing is not checked.",
                name=name_of(source),
            )
            design.notes.append(text)
        return []
    plates.add_plate(design, local)
    if design.masonry:
        return [local]
    # Concrete that is drawn up to concrete is cast with it.
    cast = source and local.assumption and design.building.family(source) == "concrete"
    return [] if plates.add_corbel(design, local) or cast else [local]


def dependencies(building: LoadedBuilding, members: list[Member]) -> list[object]:
    """All that the details of these members read of other elements, beyond what the takedown reads."""
    pieces = [
        piece
        for panel in dict.fromkeys(member.panel for member in members)
        for piece in (panel, *_near(building, panel))
    ]
    for member in members:
        pieces += [m.panel for pair in shortening.partners(building, member) for walls in pair for m in walls]
    ids = dict.fromkeys(piece.element.id for piece in pieces)
    return [(building.descriptions[number], building.elements[number].properties) for number in ids]


def _near(building: LoadedBuilding, panel: Panel) -> list[Piece]:
    """The beams, plates and slabs that touch it, and the walls that hang on it."""
    touching = [
        *panel.carries,
        *(seat.support for seat in panel.seats),
        *(slab for slab, _ in building.bearings[panel]),
    ]
    touching += [p.source for p in building.gravity.takedown.panels[panel].arrivals]
    found: list[Piece] = [*building.hung_on[panel]]
    for piece in dict.fromkeys(touching):
        if isinstance(piece, Beam | Slab):
            found += [piece, *(piece.bases if isinstance(piece, Slab) else ())]
            found += (
                building.resting[piece] if piece in building.resting and plates.is_plate(piece, panel) else []
            )
    return found
