import itertools

import numpy as np
import pytest

from ifc_masonry.geometry.mesh import Mesh
from ifc_masonry.model.building import Building, Element, Material, Stated
from ifc_masonry.text.messages import msg


def _box(thickness):
    corners = np.array(list(itertools.product((0, 4), (0, thickness), (0, 3))), dtype=float)
    quads = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
    return Mesh(corners, np.array([t for a, b, c, d in quads for t in ((a, b, c), (a, c, d))]))


def _stated(sets, origin):
    """A value is either bare, or a pair of an SI number and its dimension."""
    return {
        set_name: {
            name: Stated(*(value if isinstance(value, tuple) else (value, None)), msg(origin))
            for name, value in values.items()
        }
        for set_name, values in sets.items()
    }


@pytest.fixture
def material():
    def make(name, thickness=None, offset=None, category="", **sets):
        return Material(name, category, _stated(sets, "material"), thickness, offset)

    return make


@pytest.fixture
def element():
    ids = itertools.count(1)

    def make(*materials, kind="wall", name="", tag="", storey="", thickness=0.38, sets=None):
        number = next(ids)
        return Element(
            id=number,
            global_id=f"0Gid{number}",
            name=name,
            tag=tag,
            ifc_class=f"Ifc{kind.title()}",
            predefined_type="",
            type_name="Basic",
            kind=kind,
            storey=storey,
            placement=np.eye(4),
            solids=(_box(thickness),),
            materials=tuple(Material(m) if isinstance(m, str) else m for m in materials),
            properties=_stated(sets or {}, "element"),
        )

    return make


@pytest.fixture
def building():
    return lambda *elements: Building("test.ifc", "", "IFC4", (), elements)
