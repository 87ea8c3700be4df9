"""Where floors meet a member: slab edges, balconies, support nodes and punching."""

from collections.abc import Iterator

import numpy as np
import shapely

from ifc_masonry.base.arrays import Floats
from ifc_masonry.base.messages import msg
from ifc_masonry.details.host import Host, under, weight_of, within
from ifc_masonry.details.seats import Rest, without_beam
from ifc_masonry.details.site import Site, remembered
from ifc_masonry.details.spans import concrete_facts
from ifc_masonry.loads import parcels as part
from ifc_masonry.loads.lateral import AXIAL
from ifc_masonry.loads.parcels import DESIGN, Parcels
from ifc_masonry.loads.supports import DRAWN
from ifc_masonry.loads.takedown import Takedown
from ifc_masonry.loads.walls import ABOVE, FROM_LEFT, FROM_RIGHT, OWN, PanelFlow
from ifc_masonry.members import slicing
from ifc_masonry.members.carriers import GAP, Beam, Bearing, Deck, Panel
from ifc_masonry.members.piers import Member
from ifc_masonry.model.subject import Fact, Subject

_STRIP = 1.0
"""A slab evens out its reaction over this length."""
_LEAST_STRIP = 0.3
_NODE = msg("floor node")


def _seat_depth(takedown: Takedown, deck: Deck, bearing: Bearing) -> float:
    """On each side that the deck comes from."""
    flow, sides = takedown.decks[deck], max(sum(bearing.sides), 1)
    drawn = flow.factors.depth if bearing.depth < DRAWN else bearing.depth / sides
    return min(flow.depth or drawn, bearing.line.thickness / sides)


def add_slab_edges(takedown: Takedown, hosts: list[Host]) -> None:
    site, panel = hosts[0].site, hosts[0].member.panel
    strips = _hardest_strips(site, takedown, panel)
    for host in (host for host in hosts if host.member in strips):
        (deck, width, depth, load), cut = strips[host.member], host.member.cuts[0]
        facts: dict[str, Fact] = {
            "outline": cut.outline,
            "bearing_element": "slab",
            "bearing_width": width,
            "bearing_depth": depth,
            "edge_distance": 0.0,
            "wall_thickness": panel.thickness,
        }
        values = without_beam(host.values)
        host.add_loaded(
            "bearing", under(deck), values, host.facts | facts, N_local=load, sigma_main=host.stress(cut)
        )


@remembered
def _hardest_strips(
    site: Site, takedown: Takedown, panel: Panel
) -> dict[Member, tuple[Deck, float, float, Floats]]:
    """For each member, the floor that presses hardest, with the strip's width, depth and load."""
    edges = [
        (deck, bearing, _seat_depth(takedown, deck, bearing))
        for deck, bearing in site.bearings[panel]
        # A slab that is cast over a wall presses on all of it, as the section's own check has it.
        if panel not in takedown.decks[deck].fixed_in
        and not (takedown.decks[deck].continuous and all(bearing.sides))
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
    for member in site.gravity.structure.members[panel]:
        first, last = np.searchsorted(panel.centres, member.zone)
        if first < last and peaks[cell := first + peaks[first:last].argmax()] > 0:
            (deck, _, depth), width = edges[which[cell] // 2], min(_STRIP, member.zone[1] - member.zone[0])
            strips[member] = deck, width, depth, np.maximum(lines[which[cell] % 2, cell], 0) * width
    return strips


def _line_loads(flow: PanelFlow) -> Floats:
    """By side, cell and design part: what the edges of slabs put on each metre."""
    panel, loads = flow.panel, flow.stress[FROM_RIGHT : FROM_LEFT + 1]
    floors = [parcels for parcels in flow.arrivals if parcels.from_floor]
    edges = [parcels for parcels in floors if isinstance(parcels.source, Deck) and parcels.widths[0]]
    if not edges:
        return loads * 0
    if len(edges) < len(floors):
        along, across = panel.frame.stations(np.concatenate([parcels.points for parcels in edges]))
        shares = flow.spreading.cover(along, np.concatenate([parcels.widths for parcels in edges]))
        left = (1 + np.sign(across.round(5))[:, None]) / 2
        loads = shares @ (np.array([1 - left, left]) * np.concatenate([p.loads[:, :DESIGN] for p in edges]))
    window = (np.abs(panel.centres - panel.centres[:, None]) <= _STRIP / 2).astype(float)
    lengths = (panel.widths * (loads[:, :, part.WEIGHT] > 1e-3)) @ window
    lines: Floats = window @ loads / np.maximum(lengths, _LEAST_STRIP)[:, :, None]
    return lines


def balcony_rests(site: Site, takedown: Takedown, panel: Panel) -> Iterator[Rest]:
    """Each balcony as one wide cantilever."""
    for deck in dict.fromkeys(deck for deck, _ in site.bearings[panel]):
        if panel not in takedown.decks[deck].fixed_in or not panel.leg:
            continue
        own = [bearing for other, bearing in site.bearings[panel] if other is deck]
        _, across, loads = _from(takedown.panels[panel], deck)
        weights = part.design_total(loads)
        arm = abs(float(weights @ across / weights.sum())) - panel.thickness / 2
        depth = min(_seat_depth(takedown, deck, bearing) * max(sum(bearing.sides), 1) for bearing in own)
        width = sum(bearing.end - bearing.start for bearing in own)
        for member in site.gravity.structure.members[panel] if arm > 0 else ():
            if any(b.start < member.zone[1] - GAP and b.end > member.zone[0] + GAP for b in own):
                yield Rest(
                    *(under(deck), "slab", False, member.middle, deck.low, width, depth),
                    load=loads.sum(axis=0),
                    facts={"load_arm": arm},
                    edge=0.0,
                )


def _from(flow: PanelFlow, deck: Deck) -> tuple[Floats, Floats, Floats]:
    """Where its reactions act along and across the panel, and their design parts."""
    own: list[Parcels] = [parcels for parcels in flow.arrivals if parcels.source is deck]
    points = np.concatenate([np.zeros(0, complex), *(parcels.points for parcels in own)])
    loads = np.concatenate([np.zeros((0, DESIGN)), *(parcels.loads[:, :DESIGN] for parcels in own)])
    return *flow.panel.frame.stations(points), loads


def add_nodes(hosts: list[Host]) -> None:
    """Where concrete is built in between this storey and the next."""
    site, panel = hosts[0].site, hosts[0].member.panel
    seats = list(_node_seats(site, panel))
    for host in hosts if seats else ():
        (start, end), cut = host.member.zone, host.member.cuts[0]
        shares = [
            (max(min(b, end) - max(a, start), 0.0) / (end - start) * share, both)
            for a, b, share, both in seats
        ]
        share = min(sum(share for share, _ in shares), 1.0)
        if share < 1e-3 or weight_of(host.force[ABOVE]) < 0.05 * weight_of(host.force[OWN]):
            continue
        facts: dict[str, Fact] = {
            "outline": cut.outline,
            "seat_area": share * cut.outline.area,
            "seated_both_sides": sum(share for share, both in shares if both) >= 0.8 * share,
        }
        for forces in host.forces:
            axial = forces.values[0, AXIAL]
            row = int(axial.argmax())
            rows = {"N": axial[row : row + 1]}
            host.add(
                Subject(
                    "support_node",
                    _NODE,
                    host.values,
                    host.facts | facts,
                    rows,
                    forces.combinations[row : row + 1],
                )
            )


def _node_seats(site: Site, panel: Panel) -> Iterator[tuple[float, float, float, bool]]:
    """From and to along the panel, the share of its thickness, and whether it comes from both sides."""
    takedown = site.gravity.takedown
    spanned = bool(site.bearings[panel]) and takedown.panels[panel].spanned
    for deck, bearing in site.bearings[panel]:
        if deck in panel.decks and site.family(deck) == "concrete" and (spanned or bearing.depth >= DRAWN):
            depth = _seat_depth(takedown, deck, bearing) * max(sum(bearing.sides), 1)
            yield bearing.start, bearing.end, depth / panel.thickness, all(bearing.sides)
    for beam in dict.fromkeys(panel.carries):
        at_top = isinstance(beam, Beam) and beam.high > panel.clear[1] - GAP
        if at_top and site.family(beam) == "concrete" and (common := beam.plan.intersection(panel.plan)).area:
            start, end = panel.stretch(common)
            yield start, end, common.area / (end - start) / panel.thickness, not panel.leg


def add_punching(takedown: Takedown, host: Host) -> None:
    """Of the slabs that a column carries, and of the one that it stands on."""
    site, column = host.site, host.member.panel
    for deck in dict.fromkeys(deck for deck, _ in site.bearings[column]):
        along, across, loads = _from(takedown.panels[column], deck)
        if len(loads) and deck.flat:
            _punch(host, deck, N=loads.sum(axis=0), M_in=along @ loads, M_out=across @ loads)
    beneath = [seat.carrier for seat in column.seats]
    if beneath and all(isinstance(piece, Deck) for piece in beneath):
        deck = max((piece for piece in beneath if isinstance(piece, Deck)), key=lambda piece: piece.depth)
        # Under a pad, the soil inside the cone takes much of the load: that is the design of the foundation.
        if not deck.on_soil or deck.plan.area > 10 * column.plan.buffer(deck.depth).area:
            _punch(host, (deck.bases or [deck])[0], N=host.force.sum(axis=0))


def _punch(host: Host, deck: Deck, **loads: Floats) -> None:
    site, column = host.site, host.member.panel
    if site.family(deck) != "concrete" or not column.outline:
        return
    nearest = min(slicing.polygons(deck.plan), key=column.plan.distance)
    slab = shapely.transform(nearest, lambda points: np.column_stack(column.frame.local(points)))
    facts = concrete_facts(site, deck) | {"outline": column.outline, "slab": slab, "depth": deck.depth}
    place = within(deck)
    host.add_loaded("concrete_punching", place, site.description(deck).values, facts, **loads)
