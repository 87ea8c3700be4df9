"""Slabs that lie on slabs, slabs that meet edge on, and balconies."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.structure.nearby import near
from ifc_masonry.structure.pieces import FOOT_GAP, GAP, HAIR, LAYERS, NEAR_MISS, Line, Slab


def stack_slabs(slabs: list[Slab]) -> None:
    """Gives each screed or covering its bases, and every other slab the neighbours that it meets."""
    pairs = near(slabs, slabs, 2 * GAP, FOOT_GAP, FOOT_GAP)
    covered: dict[Slab, float] = dict.fromkeys(slabs, 0.0)
    for slab, base in pairs:
        common = slab.plan.intersection(base.plan)
        if common.area < 0.05 * slab.plan.area or slab.element.kind == "stair":
            continue
        point = shapely.get_coordinates(common.representative_point())
        rise = float(slab.under_at(point)[0] - base.under_at(point)[0])
        later = (round(base.plan.area, 3), base.element.id) > (round(slab.plan.area, 3), slab.element.id)
        if (rise > 0.01 or (rise > -0.01 and later)) and rise <= base.depth + FOOT_GAP:
            slab.bases.append(base)
            covered[slab] += common.area
    for slab in slabs:
        if covered[slab] < 0.7 * slab.plan.area:
            slab.bases.clear()
    beside: dict[Slab, list[Slab]] = defaultdict(list)
    for slab, other in pairs:
        if not slab.bases and not other.bases:
            beside[slab].append(other)
    for slab, others in beside.items():
        seams = zip(others, _seams(slab, others), strict=True)
        slab.neighbours = [(other, seam) for other, seam in seams if len(seam)]


def _seams(slab: Slab, others: list[Slab]) -> list[Floats]:
    """For each of the others, the plan points round the slab's edge at which they meet."""
    points = shapely.get_coordinates(shapely.segmentize(slab.plan.boundary, 0.25 + HAIR))
    plans = np.array([other.plan for other in others], object)
    close = shapely.dwithin(plans[:, None], shapely.points(points), 2 * GAP)
    wanted = close.any(axis=0)
    points, close = points[wanted], close[:, wanted]
    under = slab.under_at(points)
    seams = []
    for other, own in zip(others, close, strict=True):
        beneath = other.under_at(points[own])
        meets = (under[own] <= other.top_over(beneath) + FOOT_GAP) & (
            slab.top_over(under[own]) + 2 * FOOT_GAP >= beneath
        )
        seams.append(points[own][meets])
    return seams


def find_balconies(slabs: list[Slab], lines: Sequence[Line]) -> None:
    """Clears `holds` on each slab that hangs on one wall alone, and so cannot restrain it."""
    alone = [
        slab for slab in slabs if not slab.neighbours and not slab.bases and slab.element.kind != "footing"
    ]
    touched: dict[Slab, list[Line]] = defaultdict(list)
    for slab, line in near(alone, lines, LAYERS, 2 * GAP, -0.01):
        if line.low < slab.low - GAP:
            touched[slab].append(line)
    for slab, own in touched.items():
        first = max(own, key=lambda line: line.length)
        centres = shapely.get_coordinates(shapely.centroid([line.plan for line in own]))
        far = np.abs(first.axes.local(centres)[1]) > LAYERS
        # Cross walls that only end behind the wall are no second support.
        slab.holds = any(
            off and line.plan.buffer(GAP).intersection(slab.plan).length > min(1.0, line.plan.length)
            for line, off in zip(own, far, strict=True)
        ) or any(_all_but_reaches(slab, line, first) for line, off in zip(own, far, strict=True) if off)


def _all_but_reaches(slab: Slab, line: Line, opposite: Line) -> bool:
    """Whether a slab stops just short of a second wall that runs along the first."""
    return line.parallel_to(opposite, line.elevation.middle) and slab.plan.distance(line.hull) <= NEAR_MISS
