"""The load that a stated `Reaction` adds to what the takedown finds."""

from collections.abc import Iterator, Sequence

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.elevations import Stretch
from ifc_masonry.inputs.settings.load_norm import BearingFactors
from ifc_masonry.loads import parts as part
from ifc_masonry.loads.floors.beam_reactions import LoadedBeam
from ifc_masonry.loads.floors.supports import inset
from ifc_masonry.loads.resultants import Resultants, Transfer
from ifc_masonry.loads.walls.wall_reactions import LoadedPanel
from ifc_masonry.members.piers import Member
from ifc_masonry.structure.pieces import GAP, Beam, Panel

KEYS = ("reaction", "seat_width", "seat_depth", "edge_distance", "beam_spacing", "load_arm", "pad_offset")
"""The properties of a bearing that the takedown reads."""


def beam_excess(loaded: LoadedBeam, transfers: Sequence[Transfer]) -> list[Transfer]:
    """What raises each support of a beam to its stated reaction. A lintel's is left to its wall."""
    if not loaded.beam.description.get("reaction") or _is_lintel(loaded):
        return []
    return list(_excess(loaded, transfers, 0.0))


def panel_excess(
    loaded: LoadedPanel, beams: dict[Beam, LoadedBeam], factors: BearingFactors
) -> list[Resultants]:
    """The reactions stated on a panel that has its other load, and the excess of those of its lintels."""
    panel, found = loaded.panel, []
    if panel.description.get("reaction"):
        found += [_unmodelled(loaded, member, factors) for member in loaded.members]
    for column in panel.columns:
        if force := column.description.get("reaction"):
            loads = _extra(np.array([float(force)]), loaded.force.shape[1])
            found.append(
                Resultants(panel, np.array([column.axes.anchor]), loads, np.zeros(1), from_floor=True)
            )
    for beam in dict.fromkeys(one.source for one in loaded.arrivals):
        if isinstance(beam, Beam) and beam.description.get("reaction") and _is_lintel(beams[beam]):
            # The wall itself takes what lies over an opening round into its piers.
            supports, along = _supports(beams[beam]), beam.axes.stations(panel.axes.points(panel.centres))[0]
            over = (supports[0][1] < along) & (along < supports[-1][0])
            carried = _least_total(loaded.force[over].sum(axis=0)) / len(supports)
            transfers = [(panel, one) for one in loaded.arrivals if one.source is beam]
            found += [resultants for _, resultants in _excess(beams[beam], transfers, carried)]
    return found


def _is_lintel(loaded: LoadedBeam) -> bool:
    beam = loaded.beam
    return all(
        isinstance(wall := seat.support, Panel)
        and wall.leg
        and wall.high > beam.high - GAP
        and beam.parallel_to(wall, seat.start)
        for seat in loaded.seats
    )


def _supports(loaded: LoadedBeam) -> list[Stretch]:
    """The stretches of a beam that rest on something, with seats that adjoin as one."""
    found: list[Stretch] = []
    for seat in loaded.seats:
        if found and seat.start - found[-1][1] <= GAP:
            found[-1] = found[-1][0], max(seat.end, found[-1][1])
        else:
            found.append((seat.start, seat.end))
    return found


def _excess(loaded: LoadedBeam, transfers: Sequence[Transfer], carried: float) -> Iterator[Transfer]:
    """Each support's excess, placed as its own reactions are. `carried` reaches it by another way."""
    if not transfers:
        return
    beam, (starts, ends) = loaded.beam, np.array(_supports(loaded)).T
    along = beam.axes.stations(np.concatenate([one.points for _, one in transfers]))[0][:, None]
    nearest = np.maximum(starts - along, along - ends).argmin(axis=1)
    loads = np.concatenate([one.loads for _, one in transfers])
    lying = np.concatenate([one.widths for _, one in transfers]) > 0
    sizes, forces = np.abs(part.design_total(loads)), np.zeros(len(loads))
    for support in np.unique(nearest):
        own = nearest == support
        # What only lies on a long seat is no part of the reaction, if anything else is.
        own = own & ~lying if sizes[own & ~lying].any() else own
        excess = float(beam.description.get("reaction") or 0) - carried - _least_total(loads[own].sum(axis=0))
        if excess > 0 and sizes[own].any():
            forces[own] = excess * sizes[own] / sizes[own].sum()
    breaks = np.cumsum([len(one.points) for _, one in transfers])[:-1]
    for (piece, one), added in zip(transfers, np.split(forces, breaks), strict=True):
        if added.any():
            yield (
                piece,
                Resultants(beam, one.points, _extra(added, loads.shape[1]), one.widths, from_floor=True),
            )


def _least_total(load: Floats) -> float:
    """The design total without the lesser of live load and snow, since no combination has both in full."""
    snow = float(load[part.SNOW])
    live = float(load[part.LIVE : part.LIVE_HALLS + 1].sum())
    return float(part.design_total(load)) - min(snow, live)


def _unmodelled(loaded: LoadedPanel, member: Member, factors: BearingFactors) -> Resultants:
    """A beam that is not modelled. It may be on any member, and on the face where it adds to the moment."""
    panel = loaded.panel
    force, width, depth, edge, spacing, arm, pad = (float(panel.description.get(key) or 0) for key in KEYS)
    # A seat that is not given is asked for, and must not fail the member meanwhile.
    depth = depth or panel.thickness
    along = np.array([min(member.start + edge + width / 2, member.middle) if panel.leg else 0.0])
    if spacing and panel.leg:
        steps = (np.array(member.zone) - along[0]) / spacing
        along = along[0] + spacing * np.arange(np.ceil(steps[0]), max(np.ceil(steps[1]), 1))
    side = 1 if part.design_total(loaded.effects[1, :, member.cells]).sum() >= 0 else -1
    inward = min(pad + inset(min(depth, panel.thickness), factors), panel.thickness / 2)
    past_face = arm if "load_arm" in panel.description.values else -inward
    points = [panel.axes.point(at, panel.sides_at(at)[side > 0] + side * past_face) for at in along.tolist()]
    loads = _extra(np.full(len(along), force), loaded.force.shape[1])
    return Resultants(panel, np.array(points), loads, np.zeros(len(along)), from_floor=True)


def _extra(forces: Floats, parts: int) -> Floats:
    loads = np.zeros((len(forces), parts))
    loads[:, part.EXTRA] = forces
    return loads
