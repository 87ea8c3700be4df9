"""IfcOpenShell's default kernel: slow, but it knows every shape. Results are in metres."""

from typing import Any

import ifcopenshell.geom
import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.mesh import Mesh
from ifc_masonry.ifc.entities import Entity
from ifc_masonry.ifc.solids.meshes import welded
from ifc_masonry.ifc.solids.trees import refuse_loops

# Radians. With the kernel's own 0.5, a round column loses 1 % of its section.
_ANGULAR_DEFLECTION = 0.2


def item_mesh(item: Entity) -> Mesh:
    """The mesh of a representation item, in its own coordinates."""
    return _mesh(_shape(item))


def product_mesh(product: Entity, body: Entity) -> Mesh:
    """The mesh of a product with its openings cut, in the coordinates of its placement."""
    shape = _shape(product, body)  # IfcOpenShell 0.8.1 frees the geometry with its shape
    return _mesh(shape.geometry)


def placement(entity: Entity) -> Floats:
    refuse_loops(entity, set())
    return np.array(_shape(entity).matrix, dtype=float).reshape(4, 4).T


def _shape(*entities: Entity) -> Any:
    settings = ifcopenshell.geom.settings()
    settings.set("reorient-shells", True)
    settings.set("mesher-angular-deflection", _ANGULAR_DEFLECTION)
    return ifcopenshell.geom.create_shape(settings, *entities)


def _mesh(geometry: Any) -> Mesh:
    if not geometry.faces:
        raise ValueError("the kernel made no faces")
    vertices = np.array(geometry.verts, dtype=float).reshape(-1, 3)
    return welded(vertices, np.array(geometry.faces, dtype=np.intp).reshape(-1, 3))
