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
    """A wall that joins it midway does not make a tee of it."""
    if not lateral.racked:
        return 0
    wall = lateral.racked.wall
    stations = [(flange.arm - wall.arm) / wall.member.width for flange in wall.flanges]
    return any(at < -0.4 for at in stations) + any(at > 0.4 for at in stations)


def add_junction(design: MemberDesign) -> None:
    racked, forces = design.lateral.racked, design.forces[-1]
    if not racked or not racked.wall.flanges:
        return
    wall = racked.wall
    shears = forces.values[len(forces.cuts) // 2, SHEAR_IN] * (
        racked.coupling / racked.shear if racked.coupling else 1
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
    """Only spandrels can make piers act as one wall, as a stated moment takes them to, and the wind may."""
    stated = designs[0].description.forces
    shears = [one.shear_in_plane for one in stated if one.member is None and one.moment_in_plane]
    shears += [
        design.lateral.racked.coupling for design in designs if design.derived and design.lateral.racked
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
