"""Panels that stand side by side, or inside each other."""

import numpy as np
import shapely

from ifc_masonry.base.messages import msg
from ifc_masonry.base.status import Reason, Status
from ifc_masonry.members.carriers import GAP, LAYERS, Duty, Joint, Panel
from ifc_masonry.members.cells import Cells
from ifc_masonry.members.pieces import perhaps_near
from ifc_masonry.members.profiles import is_solid


def join(panels: list[Panel], cells: Cells) -> None:
    """The panels are the first of the lines of `cells`."""
    first, second = perhaps_near(panels, panels, LAYERS, -0.1, -0.1)
    hulls = np.array([panel.hull for panel in panels], object)
    grown = shapely.buffer(hulls, GAP, join_style="mitre")
    areas, starts, ends = cells.common(first, grown[first], hulls[second])
    for a, b, start, end in zip(
        *(c[areas >= 1e-4].tolist() for c in (first, second, starts, ends)), strict=True
    ):
        panel, other = panels[a], panels[b]
        parallel = bool(panel.leg and other.leg) and panel.parallel_to(other, (start + end) / 2)
        if parallel and end - start > panel.thickness + 2 * GAP:
            _report_double(panel, other)
        else:
            panel.joints.append(Joint(other, start, end, parallel))


def _report_double(panel: Panel, other: Panel) -> None:
    """Two walls in one place would each take half the load, and both pass."""
    if other.double or not (panel.mineral and other.mineral) or not panel.plan.intersects(other.plan):
        return
    height = min(panel.high, other.high) - max(panel.low, other.low)
    if panel.plan.intersection(other.plan).area * height > 0.6 * panel.plan.area * (panel.high - panel.low):
        # An infill drawn in the other wall's opening shares its outline but not its solid.
        along, level = (
            other.frame.stations(panel.frame.points(panel.centres))[0],
            (panel.low + panel.high) / 2,
        )
        if sum(is_solid(other.profile.at(at), level) for at in along.tolist()) > len(along) / 2:
            panel.double, panel.duty = True, Duty.NEVER
            message = msg("It is drawn inside another wall. Remove one of the two.")
            panel.reasons.append(Reason(Status.INCOMPLETE, message))
