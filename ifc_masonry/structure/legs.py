"""The straight or curved legs of a wall's solid, each with its bearing leaf and elevation."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifc_masonry.geometry import slicing
from ifc_masonry.geometry.arrays import Floats, as_points
from ifc_masonry.geometry.axes import Axes, agreeing, axis_of, cosine, horizontal, long_direction
from ifc_masonry.geometry.elevations import Elevation, Stretch
from ifc_masonry.inputs.layers import LAYER_SLACK
from ifc_masonry.model.building import Element
from ifc_masonry.model.description import Description
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.structure.measuring.leaves import find_leaf, find_strips
from ifc_masonry.text.messages import Message, msg

_THINNEST = 0.045
_THICKEST = 2.0
_WIDEST_CAVITY = 0.6
"""Two runs of one solid that are further apart have room between them, and are walls of their own."""
_MOST_LEGS = 64


@dataclass(eq=False, repr=False)
class Leg:
    """One straight or circular run of a wall, over the wall's whole height. Sizes are in metres."""

    axes: Axes
    """The axes along the middle of the bearing leaf."""
    thickness: float
    """The thickness of the bearing leaf."""
    faces: tuple[float, float]
    """The offsets of the whole wall's faces."""
    elevation: Elevation
    """The cut along the middle of the leaf, as distance along it and world Z."""
    solids: list[Floats]
    """The wall's triangles in `axes`; none for a box."""
    plain: bool
    """It has no recess, rebate or projection: every section is as thick as the leaf."""
    reasons: list[Reason] = field(default_factory=list)
    questions: list[Reason] = field(default_factory=list)
    """Why its leaf may be thinner. Unlike `reasons`, they leave it to be checked, as it may fail anyway."""
    assumptions: list[Message] = field(default_factory=list)
    pieces: dict[Element, Elevation] = field(default_factory=dict)
    """The elevation of each element, where the wall is drawn as piers, sills and spandrels."""
    _sections: dict[int, BaseGeometry] = field(default_factory=dict)

    @cached_property
    def _levels(self) -> list[float]:
        return sorted(set(np.concatenate(self.solids)[..., 2].ravel().tolist()))

    def section(self, level: float) -> BaseGeometry | None:
        """The plan at a level, unless the wall is plain. Between two levels of corners it is cut once."""
        if self.plain:
            return None
        band = bisect_left(self._levels, level)
        if band not in self._sections:
            self._sections[band] = slicing.section(self.solids, 2, level)
        return self._sections[band]


class _Band(NamedTuple):
    """A pair of parallel faces of a solid, at offsets `right` and `left` from the axes."""

    axes: Axes
    right: float
    left: float
    area: float
    """The area of the smaller face."""
    extent: tuple[float, float] | None = None
    plain: bool = False
    """Every corner of the solid lies on one of the two faces."""


def find_legs(element: Element, description: Description) -> tuple[list[Leg], float]:
    """A wall's legs, and the volume of the whole wall in m³."""
    if plain := _plain(element, description):
        return plain
    solids = slicing.corners(element.solids)
    triangles, volume = np.concatenate(solids), slicing.volume(solids)
    axes = _own_axes(element, description, triangles)
    bands = [band] if (band := _band(axes, triangles, solids=len(solids))) else []
    if not _accounts_for(bands, volume, triangles):
        options = [_curved(element, triangles), list(_straight(element, triangles))]
        bands = next((option for option in options if _accounts_for(option, volume)), [])
    if bands:
        return [_leg(band, solids, element, description) for band in bands], volume
    across = axes.local(triangles)[1]
    leg = _leg(_Band(axes, float(across.min()), float(across.max()), 0), solids, element, description)
    # It cannot be checked, but it still passes its load on.
    leg.elevation = Elevation.of(slicing.hull(np.concatenate(leg.solids)[..., ::2]))
    leg.reasons = [Reason(Status.OUT_OF_SCOPE, msg("The solid is not an upright wall with parallel faces."))]
    return [leg], volume


def _plain(element: Element, description: Description) -> tuple[list[Leg], float] | None:
    """The one leg of a wall whose corners all lie on two faces along its X; None for any other.

    The general search also finds such a leg, but rounds differently, which changes results.
    """
    heading, (solid, *others) = horizontal(element.placement), element.solids
    if heading is None or others:
        return None
    axes = Axes(complex(*solid.vertices[solid.triangles.item(0), :2].tolist()), heading)
    local = axes.unrolled(solid.vertices)
    (along, levels), across = local.T[::2].round(7).tolist(), local[:, 1].tolist()
    start, end, right, left = min(along), max(along), min(across), max(across)
    if not 0.01 < left - right < min(_THICKEST, 2 * (end - start)):
        return None
    if any(right + 1e-6 < offset < left - 1e-6 for offset in across):
        return None
    if len(along) == 8 and len({*zip(along, levels, strict=True)}) == 4 == len({*along}) * len({*levels}):
        box = Elevation((start, min(levels), end, max(levels)))
        if box.area >= 1e-4:
            leg = _leg(_Band(axes, right, left, box.area), box, element, description)
            return [leg], box.area * (left - right)
    triangles = solid.vertices[solid.triangles]
    normals = slicing.area_vectors(triangles)
    volume = abs(float(np.vdot(triangles[:, 0] - triangles[0, 0], normals))) / 3
    on_left = (np.array(across) > (right + left) / 2)[solid.triangles].sum(axis=1)
    facing = np.bincount(on_left, (as_points(normals) * heading.conjugate()).imag, 4).tolist()
    band = _Band(axes, right, left, min(-facing[0], facing[3]), plain=True)
    return (
        ([_leg(band, [triangles], element, description)], volume) if _accounts_for([band], volume) else None
    )


def _own_axes(element: Element, description: Description, triangles: Floats) -> Axes:
    """Axes along the element's X, unless the solid plainly runs another way."""
    points = triangles[..., :2].reshape(-1, 2)
    anchor, own = complex(*points[0]), horizontal(element.placement)
    if own is not None:
        axes = Axes(anchor, own)
        length, width = (float(np.ptp(values)) for values in axes.local(points))
        layers = sum(layer.thickness or 0 for layer in description.layers)
        normals = as_points(slicing.area_vectors(triangles)) * own.conjugate()
        faces_across = np.abs(normals.real) < 1e-3 * np.abs(normals.imag)
        if faces_across.any() and (width < 2 * length or abs(width - layers) < LAYER_SLACK):
            return axes
    return Axes(anchor, agreeing(long_direction(points), element.placement))


def _band(axes: Axes, triangles: Floats, slack: float = 0.002, solids: int = 1) -> _Band | None:
    """The two main faces along the axes. Where layers are separate solids, they are the outermost."""
    local = axes.unrolled(triangles)
    across, facing = local[:, :, 1], slicing.area_vectors(local)[:, 1]
    flat = np.ptp(across, axis=1) < slack
    if not all((flat & (side * facing > 1e-9)).any() for side in (-1, 1)):
        return None
    (right, first), (left, second) = (
        _main_face(
            side * across[chosen].mean(axis=1),
            side * facing[chosen],
            local[chosen][..., 2],
            slack,
            solids == 1,
        )
        for side in (-1, 1)
        for chosen in [flat & (side * facing > 1e-9)]
    )
    if solids == 1 and -_WIDEST_CAVITY <= left + right <= slack:  # they face each other across a cavity
        return _band(axes, triangles, slack, solids=2)
    return _Band(axes, -right, left, min(first, second)) if 0 < left + right <= _THICKEST else None


def _main_face(
    offsets: Floats, areas: Floats, levels: Floats, slack: float, one_solid: bool
) -> tuple[float, float]:
    """The offset and the area of the main one among the faces that look one way."""
    order = np.argsort(offsets)
    offsets, areas, levels = offsets[order], areas[order], levels[order]
    group = np.concatenate([[0], np.cumsum(np.diff(offsets) > slack)])
    totals = np.bincount(group, areas)
    main = int(np.flatnonzero(totals >= 0.7 * totals.max())[-1])
    area = float(totals[main])
    # On a short wall a pilaster can be wider than the flanges beside it.
    for inner in range(main if one_solid else 0):
        tall = np.ptp(levels[group == inner]) > 0.95 * np.ptp(levels)
        if tall and 0.25 * area < totals[inner]:
            main, area = inner, area + float(totals[inner])
            break
    return float(np.average(offsets[group == main], weights=areas[group == main])), area


def _accounts_for(bands: list[_Band], volume: float, triangles: Floats | None = None) -> bool:
    """Whether the bands hold enough of the volume and, given `triangles`, the first has no further leg."""
    if bands and triangles is not None:
        across, band = bands[0].axes.local(triangles)[1], bands[0]
        if np.ptp(across) > band.left - band.right + 0.8:
            return False
    return sum(band.area * (band.left - band.right) for band in bands) > 0.45 * volume


def _upright_faces(triangles: Floats) -> tuple[Floats, Floats]:
    normals = slicing.area_vectors(triangles)
    upright = np.abs(normals[:, 2]) < 1e-3 * np.hypot(normals[:, 0], normals[:, 1])
    return triangles[upright], normals[upright, :2]


def _curved(element: Element, triangles: Floats) -> list[_Band]:
    """The band of a circular wall, whose faces all look at one centre; none for another wall."""
    faces, normals = _upright_faces(triangles)
    if len(faces) < 12:
        return []
    anchor = faces[0, 0, :2]
    areas = np.hypot(*normals.T)
    tangents = normals[:, ::-1] * [-1, 1] / areas[:, None]
    stations = np.einsum("tcx,tx->tc", faces[..., :2] - anchor, tangents)
    middles, weights = (stations.min(axis=1) + stations.max(axis=1)) / 2, np.sqrt(areas)
    for _ in range(12):
        centre = np.linalg.lstsq(tangents * weights[:, None], middles * weights, rcond=None)[0]
        # Ends and jambs look elsewhere; this fades them out.
        weights = np.sqrt(areas / np.maximum(np.abs(tangents @ centre - middles), 1e-3))
    spokes = faces[..., :2].reshape(-1, 2) - anchor - centre
    radius = float(np.hypot(*spokes.T).mean())
    angles = np.sort(np.arctan2(spokes[:, 1], spokes[:, 0]))
    gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
    if radius > 500 or gaps.max() < 0.3:
        return []
    middle = angles[gaps.argmax()] + gaps.max() / 2 + np.pi
    spoke = complex(np.cos(middle), np.sin(middle))
    heading = agreeing(1j * spoke, element.placement)
    axes = Axes(complex(*(anchor + centre)) + radius * spoke, heading, cosine(heading, 1j * spoke) / radius)
    band = _band(axes, triangles, 0.02)
    return [band] if band else []


def _straight(element: Element, triangles: Floats) -> Iterator[_Band]:
    """The legs of a wall that turns corners: each takes the largest face left and the one behind it."""
    faces, normals = _upright_faces(triangles)
    areas = np.hypot(*normals.T)
    for _ in range(_MOST_LEGS):
        if not len(faces):
            return
        largest = int(areas.argmax())
        heading = agreeing(1j * complex(*(normals[largest] / areas[largest])), element.placement)
        axes = Axes(complex(*faces[largest, 0, :2]), heading)
        along, across = axes.local(faces)
        outward = float(np.sign(normals[largest] @ axes.normal))
        flat, depth = np.ptp(across, axis=1) < 0.002, -outward * across.mean(axis=1)
        front = flat & (np.abs(depth) < 0.002) & (outward * (normals @ axes.normal) > 0)
        opposite = (along.max(axis=1) > along[largest].min()) & (along.min(axis=1) < along[largest].max())
        behind = flat & opposite & (depth > 0.002) & (outward * (normals @ axes.normal) < 0)
        used = front
        if behind.any():
            thickness = float(depth[behind].min())
            back = flat & (np.abs(depth - thickness) < 0.002)
            used = front | back
            if thickness < min(_THICKEST, np.ptp(along[used])):
                right, left = sorted((0.0, -outward * thickness))
                extent = (
                    float(along[front].min() + along[back].min()) / 2,
                    float(along[front].max() + along[back].max()) / 2,
                )
                area = min(areas[front].sum(), areas[back].sum())
                yield _Band(axes, right, left, area, extent=extent)
        used[largest] = True
        faces, normals, areas = faces[~used], normals[~used], areas[~used]


def _leg(band: _Band, shape: list[Floats] | Elevation, element: Element, description: Description) -> Leg:
    """The leg within a band. `shape` is the wall's solids, or the face of a plain box."""
    outer = band.right, band.left
    flipped = cosine(1j * band.axes.heading, axis_of(element.placement, 1)) < 0
    declared = sum(material.thickness is not None for material in element.materials)
    leaf = find_leaf(description, outer, _strips(band, shape), declared=declared, flipped=flipped)
    right, left, reasons = leaf.right, leaf.left, leaf.reasons
    axis = (right + left) / 2
    axes, faces = band.axes.shifted(axis), (band.right - axis, band.left - axis)
    if isinstance(shape, Elevation):
        elevation, local, plain = shape, [], True
    else:
        local = [axes.unrolled(triangles) for triangles in shape]
        face = slicing.section(local, 1, 0.0)
        if band.extent:
            face = face.intersection(shapely.box(band.extent[0], -1e5, band.extent[1], 1e5))
        elevation, across = Elevation.of(face), np.concatenate(local)[:, :, 1]
        plain = bool((np.minimum(np.abs(across - faces[0]), np.abs(across - faces[1])) < 0.002).all())
    if left - right < _THINNEST:
        reasons.append(
            Reason(Status.OUT_OF_SCOPE, msg("It is thinner than any masonry unit: a finish or a board."))
        )
    elif elevation.high - elevation.low < _THINNEST:
        reasons.append(Reason(Status.OUT_OF_SCOPE, msg("It is lower than one course: a sill or a board.")))
    return Leg(
        axes=axes,
        thickness=left - right,
        faces=faces,
        elevation=elevation,
        solids=local,
        plain=plain,
        reasons=reasons,
        questions=leaf.questions,
        assumptions=leaf.assumptions,
    )


def _strips(band: _Band, shape: list[Floats] | Elevation) -> list[Stretch]:
    """The stretches across a band that cavities, or seams between solids, set apart."""
    faces = band.right, band.left
    if isinstance(shape, Elevation) or band.extent or band.plain:
        return [faces]
    return find_strips(
        band.axes.unrolled(np.concatenate(shape)), faces, 0.02 if band.axes.curvature else 0.002
    )
