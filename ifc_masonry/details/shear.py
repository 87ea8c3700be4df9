"""The flanges and spandrels of shear walls."""

from itertools import pairwise

import numpy as np

from ifc_masonry.details.member_design import MemberDesign
from ifc_masonry.loads.horizontal.lateral import SHEAR_IN, Lateral
from ifc_masonry.model.subject import Fact, Subject
from ifc_masonry.sections.outlines import rectangle
from ifc_masonry.structure.pieces import Panel
from ifc_masonry.text.messages import msg

_JUNCTION, _SPANDREL = msg("junction with a flange"), msg("over an opening")


def end_flanges(lateral: Lateral) -> int:
    """How many ends of a shear wall have a flange. A wall that joins it midway does not count."""
    if not lateral.in_plane:
        return 0
    wall = lateral.in_plane.wall
    stations = [(flange.arm - wall.arm) / wall.member.width for flange in wall.flanges]
    return any(at < -0.4 for at in stations) + any(at > 0.4 for at in stations)


def add_junction(design: MemberDesign) -> None:
    """Adds the junction of a shear wall with its main flange, under the greatest shear."""
    in_plane, forces = design.lateral.in_plane, design.forces[-1]
    if not in_plane or not in_plane.wall.flanges:
        return
    wall = in_plane.wall
    shears = forces.values[len(forces.cuts) // 2, SHEAR_IN] * (
        in_plane.coupling / in_plane.shear if in_plane.coupling else 1
    )
    row = int(np.abs(shears).argmax())
    flange = max(wall.flanges, key=lambda flange: flange.area * abs(flange.arm))
    facts = design.facts | {
        "outline": rectangle(round(design.member.width, 5), round(design.member.panel.thickness, 5)),
        "flange_area": flange.area,
        "flange_arm": abs(flange.arm),
        "wall_inertia": wall.inertia,
    }
    if shears[row]:
        rows, names = {"Q_wall": shears[row : row + 1]}, forces.combinations[row : row + 1]
        design.add(Subject("junction", _JUNCTION, design.values, facts, rows=rows, combinations=names))


def add_spandrels(designs: list[MemberDesign]) -> None:
    """Adds a panel's spandrels, where a stated moment or the wind needs its piers to act as one wall."""
    stated = designs[0].loaded.stated_on(designs[0].member.panel)
    shears = [one.shear_in_plane for one in stated if one.member is None and one.moment_in_plane]
    shears += [
        design.lateral.in_plane.coupling for design in designs if design.derived and design.lateral.in_plane
    ]
    panel, shear = designs[0].member.panel, max(shears, key=abs, default=0.0)
    if not shear:
        return
    for design, following in pairwise(designs):
        start, end = design.member.end, following.member.start
        cell = panel.cell_at((start + end) / 2)
        sill, head = panel.gap_at(cell)
        if end > start and head > sill:
            # The sill wall of the storey above is taken to be as tall as this one's.
            above = (sill - panel.low) * any(isinstance(up, Panel) for up in panel.carries)
            facts: dict[str, Fact] = {
                "outline": rectangle(round(end - start, 5), round(panel.thickness, 5)),
                "spandrel_depth": max(panel.cells[cell][-1][1] - head + above, 0.01),
                "clear_span": end - start,
                "wall_length": designs[-1].member.end - designs[0].member.start,
                "Q_wall": shear,
            }
            design.add(Subject("spandrel", _SPANDREL, design.values, design.facts | facts))
