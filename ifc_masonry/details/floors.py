"""Where floors meet a member: slab edges, balconies, support nodes and punching."""

from collections.abc import Iterator

import numpy as np
import shapely

from ifc_masonry.details.beam_spans import concrete_facts
from ifc_masonry.details.loaded_building import LoadedBuilding, remembered
from ifc_masonry.details.local_loads import LocalLoad, without_beam
from ifc_masonry.details.member_design import MemberDesign, total_of, under, within
from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.floors.supports import DRAWN
from ifc_masonry.loads.gravity.takedown import Takedown
from ifc_masonry.loads.horizontal.lateral import AXIAL
from ifc_masonry.loads.parts import DESIGN
from ifc_masonry.loads.resultants import Resultants
from ifc_masonry.loads.walls.wall_reactions import ABOVE, FROM_LEFT, FROM_RIGHT, OWN, LoadedPanel
from ifc_masonry.members.piers import Member
from ifc_masonry.model.subject import Fact, Subject
from ifc_masonry.structure.pieces import GAP, Beam, Bearing, Panel, Slab
from ifc_masonry.text.messages import msg

_STRIP = 1.0
"""A slab evens out its reaction over this length."""
_LEAST_STRIP = 0.3
_NODE = msg("floor node")


def _seat_depth(takedown: Takedown, slab: Slab, bearing: Bearing) -> float:
    """The depth to which a slab bears, on each side that it comes from."""
    loaded, sides = takedown.slabs[slab], max(sum(bearing.sides), 1)
    drawn = loaded.factors.depth if bearing.depth < DRAWN else bearing.depth / sides
    return min(loaded.depth or drawn, bearing.line.thickness / sides)


def add_slab_edges(takedown: Takedown, designs: list[MemberDesign]) -> None:
    """Adds to each member a bearing under the strip of slab that presses on it hardest."""
    building, panel = designs[0].building, designs[0].member.panel
    strips = _hardest_strips(building, takedown, panel)
    for design in (design for design in designs if design.member in strips):
        (slab, width, depth, load), cut = strips[design.member], design.member.cuts[0]
        facts: dict[str, Fact] = {
            "outline": cut.outline,
            "bearing_element": "slab",
            "bearing_width": width,
            "bearing_depth": depth,
            "edge_distance": 0.0,
            "length_under": width,
            "wall_thickness": panel.thickness,
        }
        values = without_beam(design.values)
        design.add_loaded(
            "bearing", under(slab), values, design.facts | facts, N_local=load, sigma_main=design.stress(cut)
        )


@remembered
def _hardest_strips(
    building: LoadedBuilding, takedown: Takedown, panel: Panel
) -> dict[Member, tuple[Slab, float, float, Floats]]:
    """For each member, the floor that presses hardest, with the strip's width, depth and load."""
    edges = [
        (slab, bearing, _seat_depth(takedown, slab, bearing))
        for slab, bearing in building.bearings[panel]
        # A slab that is cast over a wall presses on all of it, as the section's own check has it.
        if panel not in takedown.slabs[slab].fixed_in
        and not (takedown.slabs[slab].continuous and all(bearing.sides))
    ]
    if not edges or not panel.leg:
        return {}
    lines = _line_loads(takedown.panels[panel])
    totals = part.design_total(lines)
    pressures = np.zeros((len(edges), 2, len(panel.centres)))
    for index, (_, bearing, depth) in enumerate(edges):
        first, last = np.searchsorted(panel.centres, (bearing.start, bearing.end))
        pressures[index, :, first:last] = totals[:, first:last] * np.array(bearing.sides)[:, None] / depth
    worst = pressures.reshape(-1, len(panel.centres))
    which, peaks = worst.argmax(axis=0), worst.max(axis=0)
    strips = {}
    for member in building.gravity.members_of[panel]:
        first, last = np.searchsorted(panel.centres, member.zone)
        if first < last and peaks[cell := first + peaks[first:last].argmax()] > 0:
            (slab, _, depth), width = edges[which[cell] // 2], min(_STRIP, member.zone[1] - member.zone[0])
            strips[member] = slab, width, depth, np.maximum(lines[which[cell] % 2, cell], 0) * width
    return strips


def _line_loads(loaded: LoadedPanel) -> Floats:
    """The load in N/m from the edges of slabs, by side, cell and design part."""
    panel, loads = loaded.panel, loaded.stress[FROM_RIGHT : FROM_LEFT + 1]
    floors = [resultants for resultants in loaded.arrivals if resultants.from_floor]
    edges = [
        resultants for resultants in floors if isinstance(resultants.source, Slab) and resultants.widths[0]
    ]
    if not edges:
        return loads * 0
    if len(edges) < len(floors):
        along, across = panel.axes.stations(np.concatenate([resultants.points for resultants in edges]))
        shares = loaded.spreading.cover(along, np.concatenate([resultants.widths for resultants in edges]))
        left = (1 + np.sign(across.round(5))[:, None]) / 2
        loads = shares @ (np.array([1 - left, left]) * np.concatenate([p.loads[:, :DESIGN] for p in edges]))
    window = (np.abs(panel.centres - panel.centres[:, None]) <= _STRIP / 2).astype(float)
    lengths = (panel.widths * (loads[:, :, part.WEIGHT] > 1e-3)) @ window
    lines: Floats = window @ loads / np.maximum(lengths, _LEAST_STRIP)[:, :, None]
    return lines


def balcony_reactions(building: LoadedBuilding, takedown: Takedown, panel: Panel) -> Iterator[LocalLoad]:
    """The reaction of each balcony that the panel alone holds, taken as one wide cantilever."""
    for slab in dict.fromkeys(slab for slab, _ in building.bearings[panel]):
        if panel not in takedown.slabs[slab].fixed_in or not panel.leg:
            continue
        own = [bearing for other, bearing in building.bearings[panel] if other is slab]
        _, across, loads = _from(takedown.panels[panel], slab)
        weights = part.design_total(loads)
        arm = abs(float(weights @ across / weights.sum())) - panel.thickness / 2
        depth = min(_seat_depth(takedown, slab, bearing) * max(sum(bearing.sides), 1) for bearing in own)
        width = sum(bearing.end - bearing.start for bearing in own)
        for member in building.gravity.members_of[panel] if arm > 0 else ():
            if any(b.start < member.zone[1] - GAP and b.end > member.zone[0] + GAP for b in own):
                yield LocalLoad(
                    place=under(slab),
                    element="slab",
                    along=False,
                    station=member.middle,
                    level=slab.low,
                    width=width,
                    depth=depth,
                    load=loads.sum(axis=0),
                    facts={"load_arm": arm},
                    edge=0.0,
                )


def _from(loaded: LoadedPanel, slab: Slab) -> tuple[Floats, Floats, Floats]:
    """Where a slab's reactions act along and across the panel, and their design parts."""
    own: list[Resultants] = [resultants for resultants in loaded.arrivals if resultants.source is slab]
    points = np.concatenate([np.zeros(0, complex), *(resultants.points for resultants in own)])
    loads = np.concatenate([np.zeros((0, DESIGN)), *(resultants.loads[:, :DESIGN] for resultants in own)])
    return *loaded.panel.axes.stations(points), loads


def add_nodes(designs: list[MemberDesign]) -> None:
    """Adds a support node to each member on which concrete is built in under the next storey."""
    building, panel = designs[0].building, designs[0].member.panel
    seats = list(_node_seats(building, panel))
    for design in designs if seats else ():
        (start, end), cut = design.member.zone, design.member.cuts[0]
        shares = [
            (max(min(b, end) - max(a, start), 0.0) / (end - start) * share, both)
            for a, b, share, both in seats
        ]
        share = min(sum(share for share, _ in shares), 1.0)
        if share < 1e-3 or total_of(design.force[ABOVE]) < 0.05 * total_of(design.force[OWN]):
            continue
        facts = design.facts | {
            "outline": cut.outline,
            "seat_area": share * cut.outline.area,
            "seated_both_sides": sum(share for share, both in shares if both) >= 0.8 * share,
        }
        for forces in design.forces:
            axial = forces.values[0, AXIAL]
            row = int(axial.argmax())
            rows, names = {"N": axial[row : row + 1]}, forces.combinations[row : row + 1]
            design.add(Subject("support_node", _NODE, design.values, facts, rows=rows, combinations=names))


def _node_seats(building: LoadedBuilding, panel: Panel) -> Iterator[tuple[float, float, float, bool]]:
    """Each built-in slab or beam: its stretch, its share of the thickness, and whether on both sides."""
    takedown = building.gravity.takedown
    spanned = bool(building.bearings[panel]) and takedown.panels[panel].spanned
    for slab, bearing in building.bearings[panel]:
        if (
            slab in panel.slabs
            and building.family(slab) == "concrete"
            and (spanned or bearing.depth >= DRAWN)
        ):
            depth = _seat_depth(takedown, slab, bearing) * max(sum(bearing.sides), 1)
            yield bearing.start, bearing.end, depth / panel.thickness, all(bearing.sides)
    for beam in dict.fromkeys(panel.carries):
        at_top = isinstance(beam, Beam) and beam.high > panel.clear[1] - GAP
        if (
            at_top
            and building.family(beam) == "concrete"
            and (common := beam.plan.intersection(panel.plan)).area
        ):
            start, end = panel.stretch(common)
            yield start, end, common.area / (end - start) / panel.thickness, not panel.leg


def add_punching(takedown: Takedown, design: MemberDesign) -> None:
    """Adds the punching of the slabs that a column carries, and of the one that it stands on."""
    building, column = design.building, design.member.panel
    for slab in dict.fromkeys(slab for slab, _ in building.bearings[column]):
        along, across, loads = _from(takedown.panels[column], slab)
        if len(loads) and slab.flat:
            _punch(design, slab, N=loads.sum(axis=0), M_in=along @ loads, M_out=across @ loads)
    beneath = [seat.support for seat in column.seats]
    if beneath and all(isinstance(piece, Slab) for piece in beneath):
        slab = max((piece for piece in beneath if isinstance(piece, Slab)), key=lambda piece: piece.depth)
        # Under a pad, the soil inside the cone takes much of the load: that is the design of the foundation.
        if not slab.on_soil or slab.plan.area > 10 * column.plan.buffer(slab.depth).area:
            _punch(design, (slab.bases or [slab])[0], N=design.force.sum(axis=0))


def _punch(design: MemberDesign, slab: Slab, **loads: Floats) -> None:
    building, column = design.building, design.member.panel
    if building.family(slab) != "concrete" or not column.outline:
        return
    nearest = min(slicing.polygons(slab.plan), key=column.plan.distance)
    plan = shapely.transform(nearest, lambda points: np.column_stack(column.axes.local(points)))
    facts = concrete_facts(building, slab) | {"outline": column.outline, "slab": plan, "depth": slab.depth}
    place = within(slab)
    design.add_loaded("concrete_punching", place, building.description(slab).values, facts, **loads)
