"""From an IFC model to the building that the engine works on."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ifc_masonry.errors import InputError
from ifc_masonry.ifc.entities import MALFORMED, Entity, File, instances, text
from ifc_masonry.ifc.model_file import Model
from ifc_masonry.ifc.products import Products
from ifc_masonry.ifc.reading.actions import ActionReader
from ifc_masonry.ifc.reading.apertures import read_apertures
from ifc_masonry.ifc.reading.bars import BarReader
from ifc_masonry.ifc.reading.damage import affected_by
from ifc_masonry.ifc.reading.make_up import MakeUpReader
from ifc_masonry.ifc.reading.materials import MaterialReader
from ifc_masonry.ifc.reading.phases import absent_ids
from ifc_masonry.ifc.reading.project_units import Units
from ifc_masonry.ifc.reading.properties import PropertyReader, inherit, is_loads
from ifc_masonry.ifc.reading.sorting import Sorter, lies_within
from ifc_masonry.ifc.solids.curves import Curves
from ifc_masonry.ifc.solids.placements import IDENTITY
from ifc_masonry.ifc.solids.shapes import ProductShape, ShapeCache, ShapeReader
from ifc_masonry.model.building import CHECKED_KINDS, Building, Element, Kind, Storey
from ifc_masonry.model.status import Reason, Status
from ifc_masonry.progress import Job, Progress
from ifc_masonry.text.messages import Message, msg

_ASSEMBLY = Reason(
    Status.SKIPPED, msg("It is an assembly of other elements, which are checked on their own.")
)
_LOADED_ASSEMBLY = Reason(
    Status.INCOMPLETE, msg("Forces are stated for an assembly. State them for each of its parts instead.")
)
_REPEATED = Reason(Status.SKIPPED, msg("It is a part of another element, which is checked as a whole."))
_ABSENT = Reason(Status.SKIPPED, msg("It is demolished or temporary, so it weighs and carries nothing."))
_NO_SHAPE = ProductShape(IDENTITY, ())
_UNREADABLE = Reason(Status.INCOMPLETE, msg("Its data in the file are malformed. Export the model again."))
_MALFORMED_MODEL = msg("The units or relations of the model are malformed. Export it again.")


def read_building(model: Model | File, cache: ShapeCache | None = None) -> Job[Building]:
    """Reads the elements, changing nothing. What cannot be read of one becomes a problem on that element."""
    if not isinstance(model, Model):
        model = Model(model, "")
    try:
        reader = _Reader(model, cache)
        found = list(reader.sorter.sorted())
    except MALFORMED as error:
        raise InputError(_MALFORMED_MODEL) from error
    stage = msg("Reading the model")
    elements: dict[int, Element] = {}
    for product, kind in found:
        with np.errstate(all="ignore"):  # what is not finite is refused, so a warning would add nothing
            elements[product.id()] = reader.element(product, kind)
        yield Progress(stage, len(elements), len(found))
    for product, kind in found:
        whole = reader.products.whole(product) if kind in CHECKED_KINDS else None
        if whole is None or reader.products.body(whole) is None:
            continue
        if _repeats(elements[product.id()], elements.get(whole.id())):
            elements[product.id()] = replace(elements[product.id()], solids=(), problems=(_REPEATED,))
    apertures, fillings = read_apertures(
        model.file, reader.products, reader.shapes, reader.walls, reader.metres
    )
    reader.shapes.forget_all_but({*elements, *fillings})
    notes = (*model.notes, *reader.notes())
    return Building(
        name=model.name,
        sha256=model.sha256,
        schema=model.file.schema,
        storeys=reader.storeys(),
        elements=tuple(elements.values()),
        notes=notes,
        apertures=apertures,
        omissions=tuple(reader.sorter.omissions),
    )


class _Reader:
    def __init__(self, model: Model, cache: ShapeCache | None) -> None:
        file = model.file
        units = Units(file)
        metres = units.factor("LENGTHUNIT")
        if metres is None:
            raise InputError(_MALFORMED_MODEL)
        curves = Curves(metres, units.factor("PLANEANGLEUNIT") or 1.0)
        self._file = file
        self.metres = metres
        self._units = units
        self.products = Products(file, absent_ids(file))
        self.shapes = ShapeReader(file, self.products, curves, cache)
        self._properties = PropertyReader(file, units)
        self._materials = MaterialReader(file, self._properties, metres)
        self._make_up = MakeUpReader(file, self.products, self.shapes, self._materials)
        self.walls: dict[int, ProductShape] = {}
        self._bars = BarReader(file, self.products, self.shapes.placements, curves, self._materials)
        self._actions = ActionReader(file, units, self.shapes.placements, metres)
        self._affected = affected_by(file, model.damaged)
        self.sorter = Sorter(file, self.products, self.shapes, self._materials, self._properties)

    def element(self, product: Entity, kind: Kind) -> Element:
        product_type = self.products.type_of(product)
        absent = self.products.is_absent(product)
        shape = _NO_SHAPE if absent else self.sorter.shape(product)
        problems = list(shape.problems)
        if kind == "wall":
            self.walls[product.id()] = shape
        try:
            if not shape.solids and self.products.is_assembly(product):
                problems = [_ASSEMBLY]
            properties, unclear = self._properties.of_element(product, product_type)
            materials, other_accounts, unread = self._make_up.of(product, kind, shape)
            materials = materials or self.sorter.lent_materials(product)
            if _ASSEMBLY in problems and any(map(is_loads, properties)):
                problems = [_LOADED_ASSEMBLY]
            whole = self.products.whole(product) if kind in CHECKED_KINDS else None
            if whole is not None and self.products.is_assembly(whole):
                whole_type = self.products.type_of(whole)
                properties = inherit(self._properties.of_element(whole, whole_type)[0], properties)
                if not materials:  # its layers' offsets are not in the part's axes
                    materials = tuple(
                        replace(one, offset=None) for one in self._materials.of(whole, whole_type)[0]
                    )
            problems += [*unclear, *unread]
        except MALFORMED:
            properties, materials, other_accounts = {}, (), ()
            problems.append(_UNREADABLE)
        if self._affected & {product.id(), *shape.sources}:
            problems.append(_UNREADABLE)
        actions, unread_actions = self._actions.of(product, kind, shape)
        problems += unread_actions
        if absent:
            problems = [_ABSENT]
        if kind == "space":
            problems = []  # a space only says what a floor is used for
            type_name = text(product, "LongName")
        else:
            type_name = text(product, "ObjectType") if product_type is None else text(product_type, "Name")
        return Element(
            id=product.id(),
            global_id=text(product, "GlobalId"),
            name=text(product, "Name"),
            tag=text(product, "Tag"),
            ifc_class=product.is_a(),
            predefined_type=self.products.predefined_type(product),
            type_name=type_name,
            kind=kind,
            storey=self.products.storey(product),
            placement=shape.placement,
            solids=shape.solids,
            materials=materials,
            properties=properties,
            problems=tuple(dict.fromkeys(problems)),
            bars=self._bars.inside(shape) if kind in (*CHECKED_KINDS, "beam") else (),
            actions=actions,
            other_accounts=other_accounts,
        )

    def notes(self) -> Iterator[Message]:
        if self._units.declared("IfcLengthMeasure") is None:
            yield msg("The model declares no unit of length; metres were assumed.")
        if count := self._bars.unreadable:
            yield msg("Reinforcing bars left out, as their shape cannot be read: {count}.", count=count)
        if count := len(self._actions.unused):
            yield msg(
                "Structural actions left out, as they are on no wall, column, beam or slab: {count}.",
                count=count,
            )

    def storeys(self) -> tuple[Storey, ...]:
        storeys = []
        for storey in instances(self._file, "IfcBuildingStorey"):
            level = elevation = None
            with suppress(*MALFORMED):
                elevation = storey.Elevation * self.metres
            with suppress(*MALFORMED):
                level = None if storey[5] is None else float(self.shapes.placements.of(storey)[2, 3])
            level = (elevation or 0.0) if level is None else level
            storeys.append(
                Storey(text(storey, "Name"), level=level, elevation=level if elevation is None else elevation)
            )
        return tuple(sorted(storeys, key=lambda storey: storey.level))


def _repeats(part: Element, whole: Element | None) -> bool:
    """Whether a part lies within its whole. A column in a wall is a core, and no repeat of it."""
    return whole is not None and whole.kind == part.kind and lies_within(part, whole)
