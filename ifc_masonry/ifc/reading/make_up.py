"""Every account that a file gives of what an element is made of, the fullest first."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ifc_masonry.geometry.mesh import Mesh
from ifc_masonry.ifc.entities import MALFORMED, Entity, File, entities, instances, text
from ifc_masonry.ifc.products import Products
from ifc_masonry.ifc.reading import layering
from ifc_masonry.ifc.reading.layering import Share, is_layered, listed, span_of
from ifc_masonry.ifc.reading.materials import AIR, Declared, MaterialReader
from ifc_masonry.ifc.solids.shapes import ProductShape, ShapeReader
from ifc_masonry.ifc.solids.trees import UncommonShapeError
from ifc_masonry.inputs.material_names import recognise
from ifc_masonry.model.building import CHECKED_KINDS, Account, Kind, Material
from ifc_masonry.model.status import Reason

_NONE = Material("")
_LAYER_CLASSES = ("IfcBuildingElementPart", "IfcBuildingElementProxy", "IfcCovering", "IfcPlate", "IfcWall")


class MakeUp(NamedTuple):
    """An element's materials by the fullest account, and the accounts that they must agree with."""

    materials: Account
    others: tuple[Account, ...]
    problems: tuple[Reason, ...]


class MakeUpReader:
    """Gathers what the occurrence, the type, the parts and the shape aspects say of an element."""

    def __init__(
        self, file: File, products: Products, shapes: ShapeReader, materials: MaterialReader
    ) -> None:
        self._file = file
        self._products = products
        self._shapes = shapes
        self._materials = materials
        self._parts: dict[int, tuple[Account, tuple[Reason, ...]]] = {}
        self._aspects: dict[int, list[Entity]] | None = None

    def of(self, product: Entity, kind: Kind, shape: ProductShape) -> MakeUp:
        declared = self._materials.declared(product, self._products.type_of(product))
        own, problems, _ = declared[0] if declared else Declared(())
        in_parts = bool(shape.solids) and shape.sources[0] != product.id()
        of_parts: Account = ()
        if in_parts and (kind == "column" or not own):
            parts = [self._of_part(self._file.by_id(source)) for source in shape.sources]
            problems += tuple(problem for _, unread in parts for problem in unread)
            of_parts = listed([material for materials, _ in parts for material in materials])
        own = own or of_parts
        if kind not in CHECKED_KINDS or not shape.solids:
            return MakeUp(own, (), problems)
        accounts = [own, *(one.materials for one in declared[1:]), of_parts]
        measured: Account = ()
        if kind == "wall":
            measured, more = self._by_solids(product, shape, declared, own, in_parts)
            accounts += more
        fullest = measured or _fullest(accounts)
        others = [account for account in accounts if _adds_to(account, fullest)]
        if kind == "wall":
            fullest = layering.placed_by_solids(fullest, shape.solids, shape.placement)
        return MakeUp(fullest, (*others, *_with_air_gaps(fullest)), problems)

    def _by_solids(
        self, wall: Entity, shape: ProductShape, declared: list[Declared], own: Account, in_parts: bool
    ) -> tuple[Account, list[Account]]:
        """The layers as measured on a wall's parts or aspects, if they can be, and any further accounts."""
        accounts = [
            layering.layers_by_fraction(one.constituents, span_of(shape.solids, shape.placement))
            for one in declared
            if one.constituents[1:]
        ]
        parts = [one for one in self._products.descendants(wall) if any(map(one.is_a, _LAYER_CLASSES))]
        bare = [one for one in parts if not self._products.pieces(one)]
        if unshaped := [material for part in bare for material in self._of_part(part)[0]]:
            accounts.append(listed([*own, *unshaped]))
        if in_parts:
            found = [
                (self._file.by_id(one), [solid])
                for one, solid in zip(shape.sources, shape.solids, strict=True)
            ]
            shares = self._shares_of_parts(found, shape)
        else:
            shares = self._shares_of_aspects(wall, shape, declared) or self._inner_parts(parts, shape, own)
        if not any(share.material.name for share in shares):
            return (), accounts
        if not (layers := layering.layers_of(shares)):
            shares = layering.main_shares(shares)
            layers = layering.layers_of(shares)
        # Parts that are all alike say nothing of the layers that the wall itself declares.
        telling = all(one.name for one in layers) and (layers[1:] or not is_layered(own))
        if layering.fills(layers, span_of(shape.solids, shape.placement)) and (telling or not declared):
            return layers, accounts
        named = [share.material for share in (layering.main_shares(shares) if layers else shares)]
        whole = in_parts and all(material.name for material in named)
        present = [material for material in own if material.thickness != 0]
        return (), [*accounts, listed(named if whole else [*present, *named])]

    def _of_part(self, part: Entity) -> tuple[Account, tuple[Reason, ...]]:
        if part.id() not in self._parts:
            self._parts[part.id()] = self._materials.of(part, self._products.type_of(part))
        return self._parts[part.id()]

    def _shares_of_parts(
        self, parts: Sequence[tuple[Entity, Sequence[Mesh]]], shape: ProductShape
    ) -> list[Share]:
        """A share for each solid and material, so that a part of several materials overlaps itself."""
        return [
            Share(material, solid, span_of([solid], shape.placement))
            for part, solids in parts
            for material in listed(self._of_part(part)[0]) or (_NONE,)
            for solid in solids
        ]

    def _inner_parts(self, parts: list[Entity], shape: ProductShape, own: Account) -> list[Share]:
        """The parts within a wall's own body. They are measured only if they may add to its materials."""
        names = {material.name for part in parts for material in self._of_part(part)[0]}
        if not names or (names <= {material.name for material in own} and (is_layered(own) or not own[1:])):
            return []
        low, high = span_of(shape.solids, shape.placement)
        shares = self._shares_of_parts([(part, self._shapes.of(part).solids) for part in parts], shape)
        return [share for share in shares if low < sum(share.span) / 2 < high]

    def _shares_of_aspects(self, wall: Entity, shape: ProductShape, declared: list[Declared]) -> list[Share]:
        """The solids of the shape aspects that are named after the wall's constituents."""
        constituents = next((one.constituents for one in declared if one.constituents[1:]), ())
        if sum(one.material.thickness != 0 for one in constituents) < 2:
            return []
        by_name = {one.material.name: one.material for one in constituents}
        by_name |= {one.name: one.material for one in constituents}
        shares = []
        with suppress(*MALFORMED, UncommonShapeError):  # the other accounts then speak alone
            for aspect, mapping in self._aspects_of(wall):
                if material := by_name.get(text(aspect, "Name")):
                    shares += [
                        Share(material, solid, span_of([solid], shape.placement))
                        for representation in entities(aspect.ShapeRepresentations)
                        for solid in self._shapes.uncut(wall, representation, mapping)
                    ]
            return shares
        return []

    def _aspects_of(self, wall: Entity) -> Iterator[tuple[Entity, Entity | None]]:
        """Each shape aspect, with the mapped item that places it if it is the type's."""
        if self._aspects is None:
            self._aspects = {}
            for aspect in instances(self._file, "IfcShapeAspect"):
                for owner in entities(aspect.PartOfProductDefinitionShape):
                    self._aspects.setdefault(owner.id(), []).append(aspect)
        yield from ((aspect, None) for aspect in self._aspects.get(wall.Representation.id(), ()))
        for item in entities(self._products.body(wall).Items):
            if item.is_a("IfcMappedItem"):
                yield from ((aspect, item) for aspect in self._aspects.get(item.MappingSource.id(), ()))


def _fullest(accounts: list[Account]) -> Account:
    """The first account, unless it has no thicknesses and another says the same and more."""
    fullest = accounts[0]
    for account in accounts[1:]:
        names = {material.name for material in account}
        says_more = is_layered(account) or len(account) > len(fullest)
        if not is_layered(fullest) and says_more and all(material.name in names for material in fullest):
            fullest = account
    return fullest


def _adds_to(account: Account, fullest: Account) -> bool:
    """Whether an account gives thicknesses of its own, or a material that the fullest lacks."""
    if account is fullest or not account:
        return False
    return is_layered(account) or not {one.name for one in account} <= {one.name for one in fullest}


def _with_air_gaps(layers: Account) -> Iterator[Account]:
    """The layers as their flags have them, if one is flagged as an air gap and yet named as masonry."""
    if any(one.category == AIR and recognise(one.name).family in ("masonry", "concrete") for one in layers):
        yield tuple(replace(one, name=AIR, properties={}) if one.category == AIR else one for one in layers)
