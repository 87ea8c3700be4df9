"""Where a wall's layers lie, when only its solids tell."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.mesh import Mesh
from ifc_masonry.ifc.reading.materials import AIR, Constituent, stack
from ifc_masonry.ifc.solids.meshes import volume
from ifc_masonry.inputs.material_names import recognise
from ifc_masonry.model.building import Account, Material

_TOLERANCE = 0.002
_LEAST_FACE = 0.15
"""A material that covers less of the wall's face than this share is a lintel, a pad or a joint."""
_THINNEST_BY_WIDTH = 0.03
"""Insulation that its fraction makes thinner than this, in metres, has its fraction by weight."""

Span = tuple[float, float]
"""Where something starts and ends along a wall's local Y, in metres."""


class Share(NamedTuple):
    """A solid of a wall, with the material that its part or shape aspect gives it."""

    material: Material
    solid: Mesh
    span: Span


def span_of(solids: Sequence[Mesh], placement: Floats) -> Span:
    across = [(solid.vertices - placement[:3, 3]) @ placement[:3, 1] for solid in solids]
    return float(min(y.min() for y in across)), float(max(y.max() for y in across))


def is_layered(account: Account) -> bool:
    return bool(account) and all(material.thickness is not None for material in account)


def fills(layers: Account, span: Span) -> bool:
    """Whether the materials are layers that add up to the span."""
    return is_layered(layers) and _is_near(sum(one.thickness or 0.0 for one in layers), span[1] - span[0])


def placed_by_solids(layers: Account, solids: Sequence[Mesh], placement: Floats) -> Account:
    """The layers at the offsets of the solids that fit them: Renga and Revit give a solid and no offset."""
    if not is_layered(layers) or any(layer.offset is not None for layer in layers):
        return layers
    spans = [span_of([solid], placement) for solid in solids]
    low, high = min(span[0] for span in spans), max(span[1] for span in spans)
    if layers[0].unordered:
        return _placed_by_width(layers, spans) or layers
    if not fills(layers, (low, high)):
        return layers
    fitting = []
    for stacked in (stack(layers, low, 1), stack(layers, high, -1)):
        own = [(one.offset or 0.0, (one.offset or 0.0) + one.thickness) for one in stacked if one.thickness]
        if len(own) == len(spans) and all(map(_are_alike, own, spans)):
            return tuple(stacked)
        if all(any(_are_alike(span, layer) for layer in own) for span in spans):
            fitting.append(tuple(stacked))
    return fitting[0] if len(fitting) == 1 else layers


def _placed_by_width(constituents: Account, spans: list[Span]) -> Account:
    """The constituents in the order of their solids, if each solid's width tells its material; else none."""
    placed = []
    for low, high in spans:
        fitting = [one for one in constituents if _is_near(one.thickness or 0.0, high - low)]
        if len({one.name for one in fitting}) != 1:
            return ()
        placed.append((fitting[0], (low, high)))
    solid = {one.name for one in constituents if one.thickness and recognise(one.name, one.category).density}
    return _side_by_side(placed) if solid <= {material.name for material, _ in placed} else ()


def layers_of(shares: Sequence[Share]) -> Account:
    """Layers if the solids lie side by side; else none."""
    return _side_by_side([(one.material, one.span) for one in shares])


def main_shares(shares: Sequence[Share]) -> list[Share]:
    """The solids of the materials that cover a fair share of the wall's face."""
    if len({share.material.name for share in shares}) < 2:
        return list(shares)
    faces: dict[str, float] = defaultdict(float)
    for material, solid, (low, high) in shares:
        faces[material.name] += abs(volume(solid)) / max(high - low, _TOLERANCE)
    least = _LEAST_FACE * max(faces.values(), default=0.0)
    return [share for share in shares if faces[share.material.name] >= least]


def listed(materials: Sequence[Material]) -> Account:
    """Each named material once, with no share of the section."""
    named = {material.name: material for material in materials if material.name}
    return tuple(replace(one, thickness=None, offset=None) for one in named.values())


def layers_by_fraction(constituents: Sequence[Constituent], span: Span) -> Account:
    """The constituents as layers, if their fractions are plausibly shares of the thickness; else none."""
    fractions = [one.fraction for one in constituents if one.fraction is not None]
    if len(constituents) < 2 or len(fractions) < len(constituents) or abs(sum(fractions) - 1) > 0.02:
        return ()
    layers = []
    for constituent, fraction in zip(constituents, fractions, strict=True):
        thickness = fraction / sum(fractions) * (span[1] - span[0])
        named = recognise(constituent.material.name, constituent.material.category)
        if named.role == "joint" or (not named.role and thickness < _THINNEST_BY_WIDTH):
            return ()
        layers.append(replace(constituent.material, thickness=thickness))
    return tuple(layers)


def _side_by_side(placed: Sequence[tuple[Material, Span]]) -> Account:
    """The materials as layers, with air in the gaps between them; none if any two overlap."""
    layers: list[Material] = []
    for material, (low, high) in sorted(placed, key=lambda pair: pair[1]):
        if layers:
            last = layers[-1]
            start = last.offset or 0.0
            end = start + (last.thickness or 0.0)
            if last.name == material.name and _are_alike((start, end), (low, high)):
                continue
            if low < end - _TOLERANCE:
                return ()
            if low > end + _TOLERANCE:
                layers.append(Material(AIR, thickness=low - end, offset=end))
        layers.append(replace(material, thickness=high - low, offset=low))
    return tuple(layers)


def _is_near(one: float, other: float) -> bool:
    return abs(one - other) <= _TOLERANCE


def _are_alike(one: Span, other: Span) -> bool:
    return all(map(_is_near, one, other))
