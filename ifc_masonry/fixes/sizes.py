"""A member's subjects as they would be with a larger section about the same axis."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from shapely import Polygon

from ifc_masonry.loads import parts as part
from ifc_masonry.loads.gravity.loaded_members import LoadedMember
from ifc_masonry.loads.walls.wall_reactions import OWN
from ifc_masonry.model.subject import Subject
from ifc_masonry.sections.outlines import rectangle


def thickened(loaded: LoadedMember, thicker: float, wider: float = 0.0) -> Callable[[Subject], Subject]:
    """A function that makes a member's subject thicker and wider by so many metres, with its weight."""
    member = loaded.member
    growth = (1 + thicker / member.panel.thickness) * (1 + wider / member.width) - 1
    weight = growth * loaded.loadings[0].force[OWN, part.WEIGHT]
    return lambda subject: _resized(subject, thicker, lambda width: width + wider, weight)


def widened(loaded: LoadedMember, wider: float) -> Callable[[Subject], Subject]:
    """A function that widens a pier's subject into its openings, so that it carries the same wall."""
    member = loaded.member
    weight = wider / member.width * loaded.loadings[0].force[OWN, part.WEIGHT]
    return lambda subject: _resized(subject, 0.0, lambda width: max(width, member.width + wider), weight)


def _resized(subject: Subject, thicker: float, new_width: Callable[[float], float], weight: float) -> Subject:
    facts = dict(subject.facts)
    for name in ("outline", "buckling_outline"):
        if isinstance(outline := facts.get(name), Polygon):
            start, right, end, left = outline.bounds
            facts[name] = rectangle(round(new_width(end - start), 5), round(left - right + thicker, 5))
    rows: dict[str, Any] = dict(subject.rows)
    before, after = subject.facts.get("outline"), facts.get("outline")
    if isinstance(before, Polygon) and isinstance(after, Polygon):
        # A seat keeps its place, and gains what is added on one side of it.
        gained = (after.bounds[2] - after.bounds[0] - before.bounds[2] + before.bounds[0]) / 2
        for name in (
            ("length_under", "edge_distance") if facts.get("shape") == "column" else ("length_under",)
        ):
            if isinstance(size := facts.get(name), float):
                facts[name] = size + gained
    if "sigma_main" in rows and isinstance(before, Polygon) and isinstance(after, Polygon):
        rows["sigma_main"] = (rows["sigma_main"] * before.area + weight) / after.area
    level, height = facts.get("z"), facts.get("H")
    if "N_floor" in rows and isinstance(level, float) and isinstance(height, float):
        derived = rows["stated"] == 0
        added = weight * np.where(derived, 1 - level / height, 1.0)
        # The floor bears as deep as before, on a face that is now further from the axis.
        lever = np.sign(rows["M_out"]) * rows["N_floor"] * thicker / 2 * level / height * derived
        rows |= {name: rows[name] + added for name in ("N", "N_g")}
        rows |= {name: rows[name] + lever for name in ("M_out", "M_out_g")}
    return replace(subject, facts=facts, rows=rows)
