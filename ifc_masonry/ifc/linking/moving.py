"""Takes a linked file's building into the main file's coordinates and ids."""

from dataclasses import replace

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.ifc.solids.meshes import moved
from ifc_masonry.ifc.solids.placements import vector
from ifc_masonry.model.building import Action, Aperture, Building, Element, Vector

_IDS = 2**32
"""The ids kept for each file. IfcOpenShell holds a STEP id in 32 bits."""


def brought_in(link: Building, number: int, matrix: Floats) -> Building:
    """The `number`th link, counted from 1, moved by a matrix that turns it about the vertical."""
    offset, rise = number * _IDS, float(matrix[2, 3])
    return replace(
        link,
        storeys=tuple(storey._replace(level=storey.level + rise) for storey in link.storeys),
        elements=tuple(_element(element, link.name, offset, matrix) for element in link.elements),
        apertures=tuple(_aperture(aperture, offset, matrix) for aperture in link.apertures),
        omissions=tuple(one._replace(id=one.id + offset, link=link.name) for one in link.omissions),
    )


def _element(element: Element, link: str, offset: int, matrix: Floats) -> Element:
    return replace(
        element,
        id=element.id + offset,
        link=link,
        placement=matrix @ element.placement,
        solids=tuple(moved(solid, matrix) for solid in element.solids),
        bars=tuple(
            bar._replace(start=_point(bar.start, matrix), end=_point(bar.end, matrix)) for bar in element.bars
        ),
        actions=tuple(_action(action, matrix) for action in element.actions),
    )


def _action(action: Action, matrix: Floats) -> Action:
    return action._replace(
        force=vector(matrix[:3, :3] @ np.array(action.force)),
        moment=vector(matrix[:3, :3] @ np.array(action.moment)),
        points=tuple(_point(point, matrix) for point in action.points),
    )


def _aperture(aperture: Aperture, offset: int, matrix: Floats) -> Aperture:
    return replace(
        aperture,
        points=aperture.points @ matrix[:3, :3].T + matrix[:3, 3],
        wall_id=None if aperture.wall_id is None else aperture.wall_id + offset,
        heading=aperture.heading * complex(*matrix[:2, 0]),
    )


def _point(point: Vector, matrix: Floats) -> Vector:
    return vector(matrix[:3, :3] @ np.array(point) + matrix[:3, 3])
