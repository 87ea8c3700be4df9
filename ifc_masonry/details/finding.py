"""Finds the details of a panel's members, and tells what they depend on."""

from ifc_masonry.base.messages import msg
from ifc_masonry.details import beams, floors, hanging, lintels, plates, shear, shortening
from ifc_masonry.details.host import Host, name_of
from ifc_masonry.details.seats import Rest, add_rests, merged
from ifc_masonry.details.site import Site
from ifc_masonry.loads.gravity import CARRIED
from ifc_masonry.loads.parcels import WEIGHT
from ifc_masonry.loads.takedown import Takedown
from ifc_masonry.loads.walls import ABOVE, FROM_RIGHT, OWN
from ifc_masonry.members.carriers import Beam, Carrier, Deck, Panel
from ifc_masonry.members.piers import Member


def find_details(hosts: list[Host]) -> None:
    """`hosts` are members of one panel, in order along it."""
    site, panel = hosts[0].site, hosts[0].member.panel
    derived = [host for host in hosts if host.derived]
    bearing = [host for host in derived if host.loaded.role not in CARRIED]
    rests = {host: list(beams.stated_rests(host)) for host in hosts}
    openings = []
    for takedown in _takedowns(site, panel):
        own = lintels.find_lintels(site, takedown, panel)
        openings += [(host, lintel) for lintel in own if (host := _host_at(hosts, lintel.start - 1e-3))]
        for rest in _rests(takedown, hosts, own):
            if host := _host_at(hosts, rest.station):
                rests[host] += _taken(host, rest)
        if loaded := [host for host in bearing if host.masonry and host.loaded.role == "load_bearing"]:
            floors.add_slab_edges(takedown, loaded)
        if bearing and panel.leg:
            hanging.add_hanging(takedown, bearing)
        elif bearing:
            floors.add_punching(takedown, bearing[0])
    lintels.add_lintels([(host, lintel) for host, lintel in openings if host.derived])
    for host in hosts:
        add_rests(host, rests[host])
    if hosts[0].masonry:
        if nodes := [host for host in hosts if host.loaded.role not in CARRIED]:
            floors.add_nodes(nodes)
        shear.add_spandrels(hosts)
        for host in derived if panel.leg else ():
            shear.add_junction(host)
            shortening.add_shortening(host)


def _takedowns(site: Site, panel: Panel) -> list[Takedown]:
    """The second counts only where it puts more on the panel's details."""
    first, *others = site.gravity.takedowns
    if not others:
        return [first]
    posts = any(isinstance(piece, Panel) and not piece.leg for piece in (panel, *panel.carries))
    hangs = any(isinstance(seat.carrier, Beam) for seat in panel.seats)
    origins = slice(ABOVE if posts or hangs else FROM_RIGHT, OWN)
    known = 1.01 * first.panels[panel].stress[origins, :, WEIGHT] + 1
    return [first, *(t for t in others if (t.panels[panel].stress[origins, :, WEIGHT] > known).any())]


def _host_at(hosts: list[Host], station: float) -> Host | None:
    member = hosts[0].site.member_at(hosts[0].member.panel, station)
    return next((host for host in hosts if host.member is member), None)


def _rests(takedown: Takedown, hosts: list[Host], own: list[lintels.Lintel]) -> list[Rest]:
    site, panel = hosts[0].site, hosts[0].member.panel
    found: list[Rest] = []
    spans = [
        *own,
        *(
            one
            for wall in site.hung_on[panel]
            if wall in takedown.active
            for one in lintels.find_lintels(site, takedown, wall)
        ),
    ]
    if hosts[0].masonry and hosts[0].loaded.role not in CARRIED:
        found += [rest for lintel in spans for rest in lintels.lintel_rests(site, lintel, panel)]
        found += lintels.gap_rests(site, takedown, panel)
        found += floors.balcony_rests(site, takedown, panel)
    modelled = {beam for lintel in spans for beam in lintel.beams}
    found += merged(list(beams.beam_rests(site, takedown, panel, hosts[0].values, modelled)), panel)
    return [*found, *beams.post_rests(takedown, panel)]


def _taken(host: Host, rest: Rest) -> list[Rest]:
    """Those that are left for the checks of a plain bearing."""
    source = rest.source
    if not host.derived and "reaction" not in rest.values:
        if source:
            text = msg(
                "Stated forces do not give the reaction of {name}, so its bearing is not checked.",
                name=name_of(source),
            )
            host.notes.append(text)
        return []
    plates.add_plate(host, rest)
    if host.masonry:
        return [rest]
    # Concrete that is drawn up to concrete is cast with it.
    cast = source and rest.assumption and host.site.family(source) == "concrete"
    return [] if plates.add_corbel(host, rest) or cast else [rest]


def dependencies(site: Site, members: list[Member]) -> list[object]:
    """All that the details of these members read of other elements, beyond what the takedown reads."""
    pieces = [
        piece for panel in dict.fromkeys(member.panel for member in members) for piece in _near(site, panel)
    ]
    for member in members:
        pieces += [m.panel for pair in shortening.partners(site, member) for walls in pair for m in walls]
    ids = dict.fromkeys(piece.element.id for piece in pieces)
    return [(site.descriptions[number], site.elements[number].properties) for number in ids]


def _near(site: Site, panel: Panel) -> list[Carrier]:
    """The beams, plates and slabs that touch it, and the walls that hang on it."""
    touching = [
        *panel.carries,
        *(seat.carrier for seat in panel.seats),
        *(deck for deck, _ in site.bearings[panel]),
    ]
    touching += [p.source for takedown in site.gravity.takedowns for p in takedown.panels[panel].arrivals]
    found: list[Carrier] = [*site.hung_on[panel]]
    for piece in dict.fromkeys(touching):
        if isinstance(piece, Beam | Deck):
            found += [piece, *(piece.bases if isinstance(piece, Deck) else ())]
            found += site.resting[piece] if piece in site.resting and plates.is_plate(piece, panel) else []
    return found
