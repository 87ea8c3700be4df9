"""Which products are structure, what each is made of, and where it is filed."""

from collections.abc import Collection, Iterator

from ifc_masonry.ifc.entities import (
    Entity,
    File,
    entities,
    instances,
    is_entity,
    linked,
    optional,
    text,
)
from ifc_masonry.model.building import CHECKED_KINDS, Kind

KINDS: dict[str, Kind] = {
    "IfcWall": "wall",
    "IfcColumn": "column",
    "IfcSlab": "slab",
    "IfcRoof": "roof",
    "IfcStair": "stair",
    "IfcStairFlight": "stair",
    "IfcRamp": "stair",
    "IfcRampFlight": "stair",
    "IfcBeam": "beam",
    "IfcMember": "beam",
    "IfcChimney": "beam",
    "IfcFooting": "footing",
    "IfcPile": "footing",
    "IfcSpace": "space",
}
WEIGHED = (
    "IfcCovering",
    "IfcPlate",
    "IfcBuildingElementProxy",
    "IfcBuildingElementPart",
    "IfcProjectionElement",
    "IfcElementAssembly",
    "IfcFlowStorageDevice",
)
"""The classes that are attachments, unless they are a part of a piece of structure."""
_CONTAINERS = ("IfcRoof", "IfcStair", "IfcRamp")
# An IfcMember inside one of these is trim, and carries nothing of the building.
_TRIMMED = ("IfcCurtainWall", "IfcRailing", "IfcStair", "IfcRamp", "IfcWindow", "IfcDoor")
_PARTS = ("IfcBuildingElementPart", "IfcBuildingElementProxy", "IfcPlate")
_NOT_BODIES = ("axis", "box", "footprint", "annotation", "profile", "clearance", "cog", "surface", "lighting")
_NOT_SOLIDS = ("curve", "point", "boundingbox", "annotation", "geometriccurveset", "geometricset")


def body_of(product: Entity) -> Entity:
    """The representation that holds the solid: `Body` by preference, and never the axis."""
    shape = product[6]
    other = None
    for representation in entities(optional(shape, "Representations")) if is_entity(shape) else ():
        if representation.is_a() != "IfcShapeRepresentation":
            continue
        identifier = str(representation[1]).lower()
        if identifier in _NOT_BODIES or str(representation[2]).lower().startswith(_NOT_SOLIDS):
            continue
        if identifier == "body":
            return representation
        other = representation if other is None else other
    return other


class Products:
    """An index of a file's structural products, with their parts, openings, types and storeys."""

    def __init__(self, file: File, absent: Collection[int] = ()) -> None:
        """`absent` are the ids of what is demolished or temporary."""
        self._absent = absent
        self._children = linked(file, "IfcRelAggregates", 4, 5)
        self._parents = linked(file, "IfcRelAggregates", 5, 4)
        self._containers = linked(file, "IfcRelContainedInSpatialStructure", 4, 5)
        self._types = linked(file, "IfcRelDefinesByType", 4, 5)
        self._openings = linked(file, "IfcRelVoidsElement", 4, 5)
        self._storeys: dict[int, list[str]] = {}
        self._bodies: dict[int, Entity | None] = {}
        found = [(product, kind) for name, kind in KINDS.items() for product in instances(file, name)]
        self._products = sorted(found, key=lambda pair: pair[0].id())
        self._kinds = {product.id(): kind for product, kind in found}

    def elements(self) -> Iterator[tuple[Entity, Kind]]:
        """Every wall and column, and each other piece of structure once: as a whole or as its parts."""
        for product, kind in self._products:
            if kind in CHECKED_KINDS or kind == "space":
                yield product, kind
            elif self._counts(product):
                on_roof = self.predefined_type(product) == "ROOF" or self.is_in(product, ("IfcRoof",))
                yield product, "roof" if kind == "slab" and on_roof else kind

    def is_structural(self, product: Entity) -> bool:
        return product.id() in self._kinds

    def is_absent(self, product: Entity) -> bool:
        """Whether it is demolished or temporary, or a part of something that is."""
        return bool(self._absent) and any(
            one.id() in self._absent for one in (product, *self.wholes(product))
        )

    def wholes(self, product: Entity) -> list[Entity]:
        """The elements that it is a part of, the nearest first."""
        return [one for one in self._ancestors(product) if one.is_a("IfcElement")]

    def is_empty_container(self, product: Entity) -> bool:
        """Whether it is of a class that groups others, and neither it nor they have any shape."""
        shapeless = (one[6] is None for one in (product, *self.descendants(product)))
        return any(map(product.is_a, _CONTAINERS)) and all(shapeless)

    def body(self, product: Entity) -> Entity:
        if product.id() not in self._bodies:
            self._bodies[product.id()] = body_of(product)
        return self._bodies[product.id()]

    def pieces(self, element: Entity) -> list[Entity]:
        """The products whose bodies make up an element: itself, or else its parts."""
        if self.body(element) is not None:
            return [element]
        checked = self._kinds.get(element.id()) in CHECKED_KINDS
        pieces = []
        for part in self.descendants(element):
            kind = self._kinds.get(part.id())
            # A lintel among a wall's blocks belongs to the wall; a roof may be nothing but its covering.
            own = kind == "beam" if checked else part.is_a("IfcCovering")
            if (own or any(part.is_a(name) for name in _PARTS)) and self.body(part) is not None:
                whole = self.whole(part)
                if whole is not None and whole.id() == element.id() and not self.is_absent(part):
                    pieces.append(part)
        return pieces

    def whole(self, part: Entity) -> Entity | None:
        """The nearest piece of structure that a product is part of."""
        return next(
            (one for one in self._ancestors(part) if self._kinds.get(one.id(), "space") != "space"), None
        )

    def is_assembly(self, element: Entity) -> bool:
        """Whether it is nothing but other pieces of structure, which count on their own."""
        kinds = [self._kinds.get(part.id()) for part in self.descendants(element)]
        if self._kinds.get(element.id()) in CHECKED_KINDS:
            kinds = [kind for kind in kinds if kind in CHECKED_KINDS]
        return any(kinds) and not self.pieces(element)

    def descendants(self, product: Entity) -> list[Entity]:
        return _reach(product, self._children)

    def openings(self, piece: Entity) -> list[Entity]:
        """The openings of a piece and of what it is part of: exporters cut the whole and forget the parts."""
        wholes = [piece, *self._ancestors(piece)]
        return [opening for whole in wholes for opening in self._openings.get(whole.id(), ())]

    def type_of(self, product: Entity) -> Entity | None:
        return self._types.get(product.id(), [None])[0]

    def predefined_type(self, product: Entity) -> str:
        own = text(product, "PredefinedType")
        product_type = self.type_of(product)
        if own in ("", "NOTDEFINED") and product_type is not None:
            return text(product_type, "PredefinedType") or own
        return own

    def storey(self, product: Entity) -> str:
        for one in (product, *self._ancestors(product)):
            for place in (*self._containers.get(one.id(), ()), one):
                if place.id() not in self._storeys:
                    around = (place, *self._ancestors(place))
                    self._storeys[place.id()] = [
                        text(s, "Name") for s in around if s.is_a("IfcBuildingStorey")
                    ]
                if names := self._storeys[place.id()]:
                    return names[0]
        return ""

    def _counts(self, product: Entity) -> bool:
        whole = self.whole(product)
        if whole is not None:
            if self._kinds[whole.id()] in CHECKED_KINDS:
                if any(piece.id() == product.id() for piece in self.pieces(whole)):
                    return False
            elif self.body(whole) is not None and self._kinds[product.id()] != "beam":
                return False
        if product.is_a("IfcMember") and (
            self.predefined_type(product) == "MULLION" or self.is_in(product, _TRIMMED)
        ):
            return False
        return not self.is_assembly(product)

    def is_in(self, product: Entity, classes: tuple[str, ...]) -> bool:
        return any(one.is_a(name) for one in self._ancestors(product) for name in classes)

    def _ancestors(self, product: Entity) -> list[Entity]:
        return _reach(product, self._parents) if product.id() in self._parents else []


def _reach(start: Entity, links: dict[int, list[Entity]]) -> list[Entity]:
    """All that the links lead to from `start`, nearest first, and each once even if they run in a circle."""
    found, seen = [start], {start.id()}
    for one in found:
        for other in links.get(one.id(), ()):
            if other.id() not in seen:
                seen.add(other.id())
                found.append(other)
    return found[1:]
