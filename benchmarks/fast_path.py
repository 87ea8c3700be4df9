"""The reader's volumes against IfcOpenShell's default kernel: python benchmarks/fast_path.py MODEL...

Exits with 1 if any wall or column differs by over 0.5 %.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import ifcopenshell
import ifcopenshell.geom
import numpy as np

VOLUME_AIM = 0.005


def volume(corners) -> float:
    return float(np.linalg.det(corners - corners[0, 0]).sum()) / 6


def volumes(paths: list[Path]) -> bool:
    from ifc_masonry.ifc import open_model, read_building
    from ifc_masonry.ifc.products import Products
    from ifc_masonry.progress import finish

    settings = ifcopenshell.geom.settings()
    # Otherwise the reference is the one that errs: it takes 0.6 % off a round column, and trusts face order.
    settings.set("mesher-angular-deflection", 0.1)
    settings.set("reorient-shells", True)
    everywhere = []
    for path in paths:
        model = open_model(path)
        structure = Products(model.file)
        differences = []
        for element in finish(read_building(model)).elements:
            if element.kind in ("wall", "column") and element.solids:
                reference = 0.0
                for piece in structure.pieces(model.file.by_id(element.id)):
                    shape = ifcopenshell.geom.create_shape(settings, piece, structure.body(piece))
                    points = np.reshape(shape.geometry.verts, (-1, 3))
                    # Its sweeps can come inside out.
                    reference += abs(volume(points[np.reshape(shape.geometry.faces, (-1, 3))]))
                ours = sum(volume(solid.vertices[solid.triangles]) for solid in element.solids)
                differences.append(abs(ours / reference - 1))
        print(f"{path.name:24}{len(differences):5} elements, worst {max(differences, default=0):.3%}")
        everywhere += differences
    print(f"{'all':24}{len(everywhere):5} elements, worst {max(everywhere):.3%}")
    return max(everywhere) <= VOLUME_AIM


if __name__ == "__main__":
    if not sys.argv[1:]:
        sys.exit(__doc__)
    sys.exit(not volumes([Path(name) for name in sys.argv[1:]]))
