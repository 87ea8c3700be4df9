"""The solids of an element in the world, with its openings cut, remembered from one read to the next."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.geometry.mesh import Mesh
from ifc_masonry.ifc.entities import MALFORMED, Entity, File, text
from ifc_masonry.ifc.products import Products
from ifc_masonry.ifc.solids import kernel
from ifc_masonry.ifc.solids.curves import Curves
from ifc_masonry.ifc.solids.items import Items, cut
from ifc_masonry.ifc.solids.meshes import contains, is_closed, moved, normals, volume
from ifc_masonry.ifc.solids.placements import IDENTITY, Placements, apply
from ifc_masonry.ifc.solids.trees import Node, UncommonShapeError, node_of
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.text.messages import Message, msg

NO_BODY = msg("It has no 3D body. Export it with its geometry.")
BAD_PLACEMENT = msg("Its placement is malformed or refers to itself. Place it again.")
BAD_SHAPE = msg("Its shape is malformed, or has a size that is not above zero. Model it again.")
NOT_CLOSED = msg("Its shape is not a closed solid. Model it again.")
UNCUT = msg("One of its openings could not be cut. Model the opening again.")

_LEAST_VOLUME = 1e-9


class ProductShape(NamedTuple):
    """A product's placement (4 × 4) and solids in world metres, with what was wrong in reading them."""

    placement: Floats
    solids: tuple[Mesh, ...]
    problems: tuple[Reason, ...] = ()
    sources: tuple[int, ...] = ()
    """For each solid, the id of the product whose body it is."""
    openings: tuple[tuple[int, Floats], ...] = ()
    """For each solid of its openings, the opening's id and the solid's corners."""


class _Body(NamedTuple):
    """All that a product's solids depend on."""

    id: int
    placement: list[list[float]]
    items: list[Node]


_Bodies = list[tuple[_Body, list[_Body | None]]]
"""Each piece of an element with its openings; None for one that cannot be read."""


@dataclass
class ShapeCache:
    """The shapes of a live model's last read. Given it again, an unchanged element keeps its `solids`."""

    file: File = None
    curves: Curves | None = None
    shapes: dict[int, tuple[_Bodies, ProductShape]] = field(default_factory=dict)


class ShapeReader:
    """Reads each element's `ProductShape`. A malformed one becomes a problem, never an error."""

    def __init__(self, file: File, products: Products, curves: Curves, cache: ShapeCache | None) -> None:
        self.placements = Placements(curves.metres)
        self._file = file
        self._products = products
        self._items = Items(file, curves)
        self._loop_free: set[int] = set()
        self._cache = cache
        if cache is not None:
            if cache.curves != curves:
                cache.shapes.clear()
            elif cache.file is not file:  # equal shapes are still kept, but nothing is taken on trust
                cache.shapes = {key: ([], shape) for key, (_, shape) in cache.shapes.items()}
            cache.file, cache.curves = file, curves

    def of(self, element: Entity) -> ProductShape:
        try:
            placement = self.placements.of(element)
        except MALFORMED:
            return _failed(IDENTITY, BAD_PLACEMENT)
        known, earlier = self._cache.shapes.get(element.id(), ([], None)) if self._cache else ([], None)
        try:
            bodies = [self._piece(piece, bool(known)) for piece in self._products.pieces(element)]
            if not bodies:
                return _failed(placement, NO_BODY)
            if earlier and bodies == known:
                return earlier._replace(placement=placement)
            shape = self._build(bodies, placement)
        except (*MALFORMED, UncommonShapeError):
            return _failed(placement, BAD_SHAPE)
        if earlier and _are_equal(earlier.solids, shape.solids):
            shape = shape._replace(solids=earlier.solids)
        if self._cache:
            self._cache.shapes[element.id()] = bodies, shape
        return shape

    def uncut(self, product: Entity, representation: Entity, mapping: Entity | None) -> list[Mesh]:
        """The world solids of another of a product's representations, placed by a mapped item if given."""
        items = [node_of(item, self._loop_free) for item in representation.Items]
        if mapping is not None:
            node = node_of(mapping, self._loop_free)
            swapped = {"id": representation.id(), "MappedRepresentation": {"Items": items}}
            items = [node | {"MappingSource": node["MappingSource"] | swapped}]
        return [moved(solid.mesh, self.placements.of(product)) for solid in self._items.solids(items)]

    def forget_all_but(self, ids: set[int]) -> None:
        if self._cache:
            self._cache.shapes = {key: kept for key, kept in self._cache.shapes.items() if key in ids}

    def _piece(self, piece: Entity, read_before: bool) -> tuple[_Body, list[_Body | None]]:
        openings: list[_Body | None] = []
        for opening in self._products.openings(piece):
            try:
                openings.append(self._body(opening, read_before))
            except MALFORMED:
                # A body given face by face has its holes already, and its openings need no shape.
                form = text(self._products.body(piece), "RepresentationType")
                if opening[6] is not None or form not in ("Brep", "Tessellation"):
                    openings.append(None)
        return self._body(piece, read_before), openings

    def _body(self, product: Entity, read_before: bool) -> _Body:
        items = self._products.body(product)[3]
        nodes = [node_of(item, self._loop_free, read_before=read_before) for item in items]
        return _Body(product.id(), self.placements.of(product).tolist(), nodes)

    def _build(self, bodies: _Bodies, placement: Floats) -> ProductShape:
        solids, sources = [], []
        problems: list[Message] = []
        voids: dict[int, list[Floats]] = {}
        for piece, openings in bodies:
            to_world = np.array(piece.placement)
            cutters = [self._cutters(opening, to_world) for opening in openings]
            if not all(cutters):
                problems.append(UNCUT)
            for opening, meshes in zip(openings, cutters, strict=True):
                if opening and opening.id not in voids:
                    voids[opening.id] = [apply(to_world, mesh.vertices) for mesh in meshes]
            for mesh in self._cut(piece, [mesh for meshes in cutters for mesh in meshes], problems):
                faces = normals(mesh)
                if abs(volume(mesh, faces)) > _LEAST_VOLUME:  # a loose sheet neither weighs nor carries
                    solids.append(moved(mesh, to_world))
                    sources.append(piece.id)
                    if not is_closed(faces):
                        problems.append(NOT_CLOSED)
        if not solids:
            return _failed(placement, BAD_SHAPE)
        reasons = tuple(Reason(Status.INCOMPLETE, problem) for problem in dict.fromkeys(problems))
        return ProductShape(
            placement,
            solids=tuple(solids),
            problems=reasons,
            sources=tuple(sources),
            openings=tuple((number, corners) for number, own in voids.items() for corners in own),
        )

    def _cutters(self, opening: _Body | None, to_world: Floats) -> list[Mesh]:
        """An opening's meshes in the coordinates of the piece that it cuts; none if it is unreadable."""
        if opening is None:
            return []
        relative = np.array(opening.placement)
        relative[:3, 3] -= to_world[:3, 3]
        relative[:3] = to_world[:3, :3].T @ relative[:3]
        try:
            return [moved(mesh, relative) for mesh in cut(self._items.solids(opening.items))]
        except (*MALFORMED, UncommonShapeError):
            return []

    def _cut(self, piece: _Body, cutters: list[Mesh], problems: list[Message]) -> list[Mesh]:
        solids = []
        for item in piece.items:
            try:
                solids += self._items.solids([item])
            except MALFORMED:
                problems.append(BAD_SHAPE)
        try:
            return cut(solids, cutters)
        except UncommonShapeError:
            product = self._file.by_id(piece.id)
            mesh = kernel.product_mesh(product, self._products.body(product))
        # When a subtraction fails, the kernel returns the uncut solid without a word.
        cutters = cutters + [cutter for solid in solids for cutter in solid.cutters]
        if any(_still_fills(mesh, cutter) for cutter in cutters):
            problems.append(UNCUT)
        return [mesh]


def _still_fills(mesh: Mesh, cutter: Mesh) -> bool:
    low = np.maximum(mesh.vertices.min(axis=0), cutter.vertices.min(axis=0))
    high = np.minimum(mesh.vertices.max(axis=0), cutter.vertices.max(axis=0))
    probes = [low + share * (high - low) for share in (0.23, 0.51, 0.79)]
    return any(contains(cutter, probe) and contains(mesh, probe) for probe in probes)


def _failed(placement: Floats, problem: Message) -> ProductShape:
    return ProductShape(placement, (), (Reason(Status.INCOMPLETE, problem),))


def _are_equal(old: tuple[Mesh, ...], new: tuple[Mesh, ...]) -> bool:
    return len(old) == len(new) and all(
        np.array_equal(one.vertices, other.vertices) and np.array_equal(one.triangles, other.triangles)
        for one, other in zip(old, new, strict=True)
    )
