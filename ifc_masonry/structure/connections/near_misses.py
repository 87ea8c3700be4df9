"""Draws each floor up to the walls that it all but reaches, so that the strip between has its load."""

import shapely
from shapely.affinity import translate

from ifc_masonry.structure.pieces import NEAR_MISS, Slab


def close_near_misses(slabs: list[Slab]) -> None:
    for slab in slabs:
        for bearing in (one for one in slab.bearings if one.missed and not one.line.axes.curvature):
            wall, side = bearing.line, 1 if bearing.sides[1] else -1
            face, gap = wall.faces[side > 0], min(slab.plan.distance(wall.hull), NEAR_MISS)
            if gap > 1e-3:
                shift = -side * gap * 1j * wall.axes.heading
                # The strip laps the slab by a hair, so that the two become one polygon.
                strip = wall.axes.strip(
                    wall.stations[0], wall.stations[-1], *sorted((face, face + side * (gap + 1e-4)))
                )
                plan = slab.plan.union(translate(slab.plan, shift.real, shift.imag).intersection(strip))
                plan = shapely.union_all([one for one in shapely.get_parts(plan) if one.area]).simplify(1e-6)
                slab.plan, slab.volume = plan, slab.volume * plan.area / slab.plan.area
                shapely.prepare(slab.plan)
