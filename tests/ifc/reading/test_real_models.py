import tomllib

import ifcopenshell.geom
import numpy as np
import pytest
from pytest import approx

from ifc_masonry.ifc import open_model, read_building
from ifc_masonry.progress import finish


def read(shared, name):
    model = open_model(shared / "models" / name)
    return model, finish(read_building(model)).elements


def test_walls_measured_independently(shared, measure):
    truth = tomllib.loads((shared / "models" / "truth.toml").read_text(encoding="utf-8"))["wall"]
    for name in {wall["file"] for wall in truth}:
        elements = {element.global_id: element for element in read(shared, name)[1]}
        for wall in (wall for wall in truth if wall["file"] == name):
            element = elements[wall["global_id"]]
            assert measure.volume(element) == approx(wall["net_volume"], 1e-3)
            assert element.placement[:3, 3] == approx(wall["origin"], abs=0.002)
            assert (element.name, element.storey) == (wall["name"], wall["storey"])


@pytest.mark.parametrize(
    "name", ["aalseth_feet", "bonsai_simple", "renga_curved", "revit_tess", "tekla_wall"]
)
def test_volumes_agree_with_the_default_kernel(shared, measure, name):
    model, elements = read(shared, f"{name}.ifc")
    walls = [element for element in elements if element.kind == "wall"]
    assert walls
    for wall in walls:
        shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), model.file.by_id(wall.id))
        corners = np.reshape(shape.geometry.verts, (-1, 3))[np.reshape(shape.geometry.faces, (-1, 3))]
        assert measure.volume(wall) == approx(np.linalg.det(corners).sum() / 6, 0.005)
        assert not wall.problems


def test_renga_layers_get_their_offsets(shared):
    layered = [wall for wall in read(shared, "renga8_brick.ifc")[1] if wall.kind == "wall" and wall.materials]
    assert len(layered) == 4
    for wall in layered:
        assert [layer.thickness for layer in wall.materials] == approx([0.25, 0.15, 0.04, 0.12])
        assert None not in [layer.offset for layer in wall.materials]
