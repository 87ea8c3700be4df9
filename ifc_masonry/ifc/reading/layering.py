"""Where a wall's layers lie, when only its solids tell."""

from collections.abc import Sequence
from dataclasses import replace

from ifc_masonry.ifc.reading.materials import stack
from ifc_masonry.ifc.solids.shapes import ProductShape
from ifc_masonry.model.building import Material

_TOLERANCE = 0.002


def placed_by_solids(layers: tuple[Material, ...], shape: ProductShape) -> tuple[Material, ...]:
    """The layers at the offsets of the solids that fit them: Renga and Revit give a solid and no offset."""
    if not layers or any(layer.thickness is None or layer.offset is not None for layer in layers):
        return layers
    spans = _spans(shape)
    low, high = min(span[0] for span in spans), max(span[1] for span in spans)
    if not _is_near(sum(layer.thickness or 0.0 for layer in layers), high - low):
        return layers
    fitting = []
    for placed in (stack(layers, low, 1), stack(layers, high, -1)):
        own = [(one.offset or 0.0, (one.offset or 0.0) + one.thickness) for one in placed if one.thickness]
        if len(own) == len(spans) and all(map(_are_alike, own, spans)):
            return tuple(placed)
        if all(any(_are_alike(span, layer) for layer in own) for span in spans):
            fitting.append(tuple(placed))
    return fitting[0] if len(fitting) == 1 else layers


def layers_of_parts(materials: Sequence[Material | None], shape: ProductShape) -> tuple[Material, ...]:
    """Layers from the material of each solid if the solids lie side by side, else a plain list."""
    layers: list[Material] = []
    for (low, high), material in sorted(zip(_spans(shape), materials, strict=True), key=lambda pair: pair[0]):
        layer = replace(material or Material(""), thickness=high - low, offset=low)
        if layers:
            last = layers[-1]
            start = last.offset or 0.0
            end = start + (last.thickness or 0.0)
            if last.name == layer.name and _are_alike((start, end), (low, high)):
                continue
            if low < end - _TOLERANCE:
                named = {one.name: one for one in materials if one}
                return tuple(replace(one, thickness=None, offset=None) for one in named.values())
            if low > end + _TOLERANCE:
                layers.append(Material("Air", thickness=low - end, offset=end))
        layers.append(layer)
    return tuple(layers)


def _spans(shape: ProductShape) -> list[tuple[float, float]]:
    """Where each solid starts and ends along local Y, in metres."""
    across = [(solid.vertices - shape.placement[:3, 3]) @ shape.placement[:3, 1] for solid in shape.solids]
    return [(float(y.min()), float(y.max())) for y in across]


def _is_near(one: float, other: float) -> bool:
    return abs(one - other) <= _TOLERANCE


def _are_alike(one: tuple[float, float], other: tuple[float, float]) -> bool:
    return all(map(_is_near, one, other))
