"""Sorts every element of a file: what it is read as, or why it is left out."""

from collections.abc import Iterator

import numpy as np

from ifc_masonry.geometry.bulk import bulk_of
from ifc_masonry.ifc.entities import Entity, File, instances, linked, text
from ifc_masonry.ifc.products import WEIGHED, Products
from ifc_masonry.ifc.reading.materials import MaterialReader
from ifc_masonry.ifc.reading.properties import PropertyReader
from ifc_masonry.ifc.solids.meshes import box_of, volume
from ifc_masonry.ifc.solids.shapes import ProductShape, ShapeReader
from ifc_masonry.inputs.material_names import recognise
from ifc_masonry.inputs.misclassed import is_tank, stands_as_masonry, upright_kind
from ifc_masonry.model import left_out
from ifc_masonry.model.building import CHECKED_KINDS, Element, Kind, Material
from ifc_masonry.model.left_out import Omission, Why

_NOT_THINGS = ("IfcFeatureElementSubtraction", "IfcVirtualElement", "IfcSurfaceFeature")
_SCREENS = ("IfcCurtainWall", "IfcRailing", "IfcShadingDevice")
"""The classes that are left out unless they are of masonry."""
_JOINERY = ("IfcDoor", "IfcWindow", *_SCREENS)
_BY_CLASS = (
    (_NOT_THINGS, None),
    (WEIGHED, "attachment"),
    (_JOINERY, left_out.JOINERY),
    (("IfcEnergyConversionDevice", "IfcTransportElement"), left_out.PLANT),
    (("IfcFurnishingElement", "IfcDistributionElement", "IfcEquipmentElement"), left_out.CONTENTS),
    (("IfcReinforcingElement", "IfcElementComponent"), left_out.FIXINGS),
)
_LOWEST_POST = 1.5
"""A masonry beam or slab that is higher than this, in metres, is a wall or column in the wrong class."""
_TOLERANCE = 0.005
_LEAST_FLOOR, _THICKEST_FLOOR, _NARROWEST_FLOOR = 4.0, 0.6, 0.9


class Sorter:
    """Decides what each element is. It reads no shape of one that is left out for its class."""

    def __init__(
        self,
        file: File,
        products: Products,
        shapes: ShapeReader,
        materials: MaterialReader,
        properties: PropertyReader,
    ) -> None:
        self._file, self._products, self._shapes = file, products, shapes
        self._materials, self._properties = materials, properties
        self._walls_of = linked(file, "IfcRelProjectsElement", 5, 4)
        self._measured: dict[int, ProductShape] = {}
        self._classes: dict[str, str | Why | None] = {}
        self.omissions: list[Omission] = []

    def sorted(self) -> Iterator[tuple[Entity, Kind]]:
        """The products to read, each with its kind. All others that have a shape join `omissions`."""
        products, counted = self._products, set[int]()
        for product, kind in products.elements():
            counted.update(one.id() for one in (product, *products.pieces(product)))
            yield from self._kept(product, kind if kind in CHECKED_KINDS else self._structural(product, kind))
        for product in instances(self._file, "IfcElement"):
            if product.id() not in counted and (verdict := self._other(product)):
                yield from self._kept(product, verdict)

    def shape(self, product: Entity) -> ProductShape:
        if product.id() not in self._measured:
            with np.errstate(all="ignore"):
                self._measured[product.id()] = self._shapes.of(product)
        return self._measured[product.id()]

    def lent_materials(self, product: Entity) -> tuple[Material, ...]:
        """The materials of the wall that a projection is on, or of the assembly that a part is in."""
        assemblies = (one for one in self._products.wholes(product) if one.is_a("IfcElementAssembly"))
        lenders = () if self._products.is_structural(product) else assemblies
        for lender in (*self._walls_of.get(product.id(), ()), *lenders):
            if materials := self._materials.of(lender, self._products.type_of(lender))[0]:
                return tuple(Material(one.name, one.category, one.properties) for one in materials)
        return ()

    def _kept(self, product: Entity, verdict: Kind | Why) -> Iterator[tuple[Entity, Kind]]:
        if not isinstance(verdict, Why):
            yield product, verdict
            return
        named = verdict.named
        self.omissions.append(
            Omission(
                why=verdict,
                id=product.id(),
                global_id=text(product, "GlobalId") if named else "",
                name=text(product, "Name") if named else "",
                ifc_class=product.is_a(),
                storey=self._products.storey(product) if named else "",
            )
        )

    def _has_loads(self, product: Entity) -> bool:
        return self._properties.has_loads(product, self._products.type_of(product))

    def _families(self, product: Entity) -> set[str]:
        own = self._materials.of(product, self._products.type_of(product))[0]
        return {recognise(one.name, one.category).family for one in own or self.lent_materials(product)}

    def _structural(self, product: Entity, kind: Kind) -> Kind | Why:
        """The kind of its class, unless it is not there, or is a masonry wall or column by its shape."""
        if kind == "space":
            return kind
        if self._products.is_absent(product):
            return left_out.ABSENT
        families = self._families(product)
        if not families and self._products.is_empty_container(product):
            return left_out.EMPTY
        if "masonry" not in families:
            return kind
        solids, loaded = self.shape(product).solids, self._has_loads(product)
        if not solids:
            return "wall" if loaded else kind
        bulk = bulk_of(solids)
        tall = bulk.height > max(_LOWEST_POST, 2 * bulk.width)
        upright = tall and bulk.volume > bulk.length * bulk.width * bulk.height / 2
        misclassed = upright and kind in ("beam", "slab") and not product.is_a("IfcChimney")
        return upright_kind(bulk) if loaded or misclassed else kind

    def _by_class(self, product: Entity) -> str | Why | None:
        if (ifc_class := product.is_a()) not in self._classes:
            found = (verdict for classes, verdict in _BY_CLASS if any(map(product.is_a, classes)))
            self._classes[ifc_class] = next(found, left_out.OTHER_CLASS)
        return self._classes[ifc_class]

    def _other(self, product: Entity) -> Kind | Why | None:
        """What an element that is no piece of structure is read as; None if it is nothing solid."""
        products, by_class = self._products, self._by_class(product)
        loaded = not products.is_structural(product) and self._has_loads(product)
        if by_class is None or (product[6] is None and not loaded):
            return None
        if products.is_absent(product):
            return left_out.ABSENT
        if loaded:
            solids = self.shape(product).solids
            return upright_kind(bulk_of(solids)) if solids else "wall"
        if isinstance(by_class, Why) and by_class != left_out.OTHER_CLASS:
            screen = by_class == left_out.JOINERY and any(map(product.is_a, _SCREENS))
            return (self._as_masonry(product) if screen else None) or by_class
        if products.body(product) is None:
            return None
        if products.is_structural(product):  # it is trim, or its whole has a body
            return left_out.JOINERY if product.is_a("IfcMember") else left_out.REPEAT
        if self._repeats(product):
            return left_out.REPEAT
        if kind := self._as_masonry(product):
            return kind
        if products.is_in(product, _JOINERY):
            return left_out.JOINERY
        return by_class if isinstance(by_class, Why) else self._as_weight(product)

    def _repeats(self, product: Entity) -> bool:
        """Whether its parts count in its place, or it is a layer or block within the body of its whole."""
        products = self._products
        parts = (one for one in products.descendants(product) if products.body(one) is not None)
        if any(products.is_structural(one) or self._by_class(one) == "attachment" for one in parts):
            return True
        whole = products.whole(product)
        return (
            whole is not None
            and products.body(whole) is not None
            and lies_within(self.shape(product), self.shape(whole))
        )

    def _as_masonry(self, product: Entity) -> Kind | None:
        if "masonry" not in self._families(product) or self._products.body(product) is None:
            return None
        if not (solids := self.shape(product).solids):
            return None if product.is_a("IfcCovering") else "wall"
        bulk = bulk_of(solids)
        return upright_kind(bulk) if stands_as_masonry(bulk) else None

    def _as_weight(self, product: Entity) -> Kind:
        """An attachment, unless it is a floor or a concrete lintel that was given no class."""
        families = set() if product.is_a("IfcCovering") else self._families(product)
        if families & {"masonry", "concrete"} and _is_floor(self.shape(product)):
            return "slab"
        cast = "concrete" in families and product.is_a("IfcBuildingElementProxy")
        return "beam" if cast and not self._holds_water(product) else "attachment"

    def _holds_water(self, product: Entity) -> bool:
        """Whether a proxy is named as a tank, and is too wide for a beam or a wall of one."""
        product_type = self._products.type_of(product)
        type_name = text(product, "ObjectType") if product_type is None else text(product_type, "Name")
        if not is_tank(product.is_a(), text(product, "Name"), type_name):
            return False
        solids = self.shape(product).solids
        return bool(solids) and bulk_of(solids).width >= _NARROWEST_FLOOR


def lies_within(part: ProductShape | Element, whole: ProductShape | Element) -> bool:
    if not (part.solids and whole.solids):
        return False
    (low, high), (least, greatest) = (box_of(one.solids, whole.placement) for one in (part, whole))
    return bool((low > least - _TOLERANCE).all() and (high < greatest + _TOLERANCE).all())


def _is_floor(shape: ProductShape) -> bool:
    """Whether a shape is level, wide, thin and fills a third of its box, as hollow-core slabs do."""
    if not shape.solids:
        return False
    low, high = box_of(shape.solids, shape.placement)
    depth, width, length = np.sort(high - low)
    height = np.ptp(np.concatenate([solid.vertices[:, 2] for solid in shape.solids]))
    filled = sum(abs(volume(solid)) for solid in shape.solids) > depth * width * length / 3
    wide = width >= _NARROWEST_FLOOR and width * length >= _LEAST_FLOOR
    return bool(filled and wide and height <= _THICKEST_FLOOR)
