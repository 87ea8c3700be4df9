"""Masonry and concrete that are drawn in a class other than their own, judged by their shapes."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from ifc_masonry.geometry.bulk import Bulk, bulk_of
from ifc_masonry.inputs.describe import describe
from ifc_masonry.inputs.layers import THINNEST_LEAF
from ifc_masonry.inputs.settings.project import Settings
from ifc_masonry.model.building import Building, Element, Kind
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.text.messages import msg
from ifc_masonry.text.spelling import fold

_NOT_A_WALL = Reason(
    Status.INCOMPLETE,
    msg("It is masonry, but cannot be read as a wall or column. Export it as an IfcWall or an IfcColumn."),
)
_LOWEST_WALL = 0.7
"""Lower masonry is a sill, a step, a coping or a single block."""
_JOINT = 0.03
_TANKS = ("IfcTank", "IfcFlowStorageDevice")
_TANK = re.compile(
    fold(r"\btank|cistern|\bpool\b|\bбак\b|резервуар|[еє]мкост|ємніст|бас+ейн|цистерн|behälter")
)


def is_tank(ifc_class: str, *names: str) -> bool:
    words = fold(" ".join(names).replace("_", " "))
    return ifc_class in _TANKS or (ifc_class == "IfcBuildingElementProxy" and bool(_TANK.search(words)))


def upright_kind(bulk: Bulk) -> Kind:
    return "column" if bulk.length <= 2.5 * bulk.width and bulk.length < bulk.height else "wall"


def stands_as_masonry(bulk: Bulk) -> bool:
    """Whether masonry of this shape is a wall or a column, as against a tile, a sill or a paving."""
    plan = bulk.volume / bulk.height if bulk.height else 0.0
    return bulk.height >= _LOWEST_WALL and _is_thick(bulk) and plan > 0.01


def with_stray_masonry(building: Building, settings: Settings) -> Building:
    """The building with the masonry that the reader took for mere weight made into incomplete walls.

    That is masonry which only the settings call so, and loose blocks that are laid on each other.
    """
    loose = tuple(one for one in building.elements if one.kind == "attachment" and one.solids)
    descriptions = describe(replace(building, elements=loose), settings)
    bulks = {one: bulk_of(one.solids) for one in loose if descriptions[one.id].leaf.family == "masonry"}
    blocks = [one for one, bulk in bulks.items() if _is_thick(bulk) and bulk.height < _LOWEST_WALL]
    stray = {*_laid(blocks), *(one for one, bulk in bulks.items() if stands_as_masonry(bulk))}
    if not stray:
        return building
    elements = (
        replace(one, kind=upright_kind(bulks[one]), problems=(*one.problems, _NOT_A_WALL))
        if one in stray
        else one
        for one in building.elements
    )
    return replace(building, elements=tuple(elements))


def _is_thick(bulk: Bulk) -> bool:
    # The edges of a small block count in its mean thickness, and make that less than its least side.
    return min(bulk.width, bulk.height, 1.5 * bulk.thickness) > THINNEST_LEAF


def _laid(blocks: Sequence[Element]) -> list[Element]:
    """The blocks that lie on another, or under one."""
    if len(blocks) < 2:
        return []
    corners = [np.concatenate([solid.vertices for solid in one.solids]) for one in blocks]
    least, greatest = (np.array([end(own, axis=0) for own in corners]) for end in (np.min, np.max))
    plans = np.asarray(shapely.box(*(least[:, :2] + 0.01).T, *(greatest[:, :2] - 0.01).T))
    upper, lower = shapely.STRtree(plans).query(plans)
    bedded = np.abs(least[upper, 2] - greatest[lower, 2]) < _JOINT
    return [blocks[index] for index in np.union1d(upper[bedded], lower[bedded]).tolist()]
