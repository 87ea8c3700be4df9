"""Colouring elements so that it can be undone from the file alone.

A style belongs to a representation item, which elements may share. So whatever is shared on the way from
an element to its items is first copied, and a journal lists the copies. An item's own style is set aside,
under a name that ties it to ours. No shape changes, and a copy that the user has edited since is kept.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress

from ifc_masonry.ifc.entities import MALFORMED, Entity, File, entities, instances, is_entity
from ifc_masonry.ifc.products import body_of
from ifc_masonry.ifc.reading.properties import RESULT_SET
from ifc_masonry.ifc.solids.trees import NOT_NESTING, refuse_loops
from ifc_masonry.ifc.writing.edits import remove_unused, repoint, single_value, users
from ifc_masonry.result.palette import LEGEND, Swatch

_JOURNAL = f"{RESULT_SET} copies"
_OURS = re.compile(rf"{RESULT_SET} (\d+)")
_SET_ASIDE = re.compile(rf"{RESULT_SET} (\d+) replaced(?::(.*))?", re.DOTALL)
_STYLE_NAMES = {f"{RESULT_SET} {swatch.key}" for swatch in LEGEND}
# These describe an item or a shape without showing it anywhere else.
_NOT_SHARERS = (
    "IfcStyledItem",
    "IfcPresentationLayerAssignment",
    "IfcPresentationLayerWithStyle",
    "IfcShapeAspect",
)


def unpaint(file: File) -> None:
    """Takes our colours out, and gives back the styles and the shared shapes that they replaced."""
    styles = [style for style in instances(file, "IfcSurfaceStyle") if style[0] in _STYLE_NAMES]
    if styles:
        _restore_styles(file, styles)
    for journal in instances(file, "IfcPropertySingleValue"):
        if journal[0] == _JOURNAL:
            for copy, original in reversed(re.findall(r"(\d+)=(\d+)", str(journal[2]))):
                with suppress(RuntimeError):  # one of the two has been deleted since
                    _share_again(file, file.by_id(int(copy)), file.by_id(int(original)))
            file.remove(journal)


class Painter:
    """Colours products. Creating it gives each its own items, and lists the copies made in the journal."""

    def __init__(self, file: File, products: Iterable[Entity]) -> None:
        self._copies: list[tuple[int, int]] = []
        self._to_paint: dict[int, list[tuple[Entity, str]]] = defaultdict(list)
        """By product: each item that is to get a style, and the name for it."""
        self._file = file
        self._styles: dict[str, Entity] = {}
        self._loop_free: set[int] = set()
        self._count = 0
        for product in products:
            with suppress(*MALFORMED):  # a malformed shape has no colour to show
                self._prepare(product)
        if self._copies:
            single_value(file, _JOURNAL, "IfcText", " ".join(f"{copy}={old}" for copy, old in self._copies))

    def paint(self, product: Entity, swatch: Swatch) -> None:
        for item, name in self._to_paint.pop(product.id(), ()):
            self._file.create_entity("IfcStyledItem", item, (self._style(swatch),), name)

    def _prepare(self, product: Entity) -> None:
        body = body_of(product)
        for item in body.Items:
            refuse_loops(item, self._loop_free, NOT_NESTING)
        shared = product.Representation
        shape = self._unshared(product, shared)
        if shape.id() != shared.id():  # a representation may belong to one shape only
            for representation in shape.Representations:
                self._unshared(shape, representation)
            body = body_of(product)
        self._set_styles_aside(self._unshared(shape, body), self._to_paint[product.id()])

    def _set_styles_aside(self, representation: Entity, items: list[tuple[Entity, str]]) -> None:
        for shared in representation.Items:
            item = self._unshared(representation, shared)
            mapped = item.is_a("IfcMappedItem")
            if mapped:
                source = self._unshared(item, item.MappingSource)
                self._set_styles_aside(self._unshared(source, source.MappedRepresentation), items)
            earlier = item.StyledByItem
            if earlier or not mapped:
                self._count += 1
                name = f"{RESULT_SET} {self._count}"
                for styled in earlier:
                    styled.Item = None
                    styled.Name = f"{name} replaced" + ("" if styled.Name is None else f":{styled.Name}")
                items.append((item, name))

    def _unshared(self, owner: Entity, entity: Entity) -> Entity:
        """The entity if only its owner uses it, else a copy that takes its place there."""
        file = self._file
        if file.get_total_inverses(entity) == 1:
            return entity
        # Counting first spares a type with thousands of occurrences from listing them for each.
        if file.get_total_inverses(entity) < 16:
            sharers = [user for user in users(file, entity) if user.is_a() not in _NOT_SHARERS]
            if len(sharers) == 1:
                return entity
        copy = file.create_entity(entity.is_a())
        for position, value in enumerate(entity):
            if value is not None:
                copy[position] = value
        self._copies.append((copy.id(), entity.id()))
        for styled in _styled_items(entity):
            file.create_entity("IfcStyledItem", copy, styled.Styles, styled.Name)
        repoint(owner, entity, copy)
        return copy

    def _style(self, swatch: Swatch) -> Entity:
        if swatch.key not in self._styles:
            create = self._file.create_entity
            colour = create("IfcColourRgb", None, *(round(share, 4) for share in swatch.rgb))
            shading = create("IfcSurfaceStyleShading", colour)
            style = create("IfcSurfaceStyle", f"{RESULT_SET} {swatch.key}", "BOTH", (shading,))
            if self._file.schema == "IFC2X3":
                style = create("IfcPresentationStyleAssignment", (style,))
            self._styles[swatch.key] = style
        return self._styles[swatch.key]


def _restore_styles(file: File, styles: list[Entity]) -> None:
    assignments = [
        user for style in styles for user in users(file, style) if user.is_a().endswith("Assignment")
    ]
    ours = {style.id() for style in (*styles, *assignments)}
    items, set_aside = {}, []
    for styled in instances(file, "IfcStyledItem"):
        item, name = styled[0], str(styled[2])
        if found := _SET_ASIDE.fullmatch(name):
            set_aside.append((styled, found))
        elif item is not None and {style.id() for style in entities(styled[1])} <= ours and styled[1]:
            if found := _OURS.fullmatch(name):
                items[found[1]] = item
            file.remove(styled)
    for styled, found in set_aside:
        styled.Name = found[2]
        if found[1] in items:
            styled.Item = items[found[1]]
    remove_unused(file, assignments)
    for style in styles:
        shadings = entities(style.Styles)
        colours = [shading[0] for shading in shadings if is_entity(shading[0])]
        for level in ([style], shadings, colours):
            remove_unused(file, level)


def _share_again(file: File, copy: Entity, original: Entity) -> None:
    styled = _styled_items(copy)
    looks = [[one.Styles for one in items] for items in (styled, _styled_items(original))]
    if (
        copy.is_a() != original.is_a()
        or tuple(copy) != tuple(original)
        or looks[0] != looks[1]
        or copy == original
    ):
        return
    for one in styled:
        file.remove(one)
    for owner in users(file, copy):
        repoint(owner, copy, original)
    file.remove(copy)


def _styled_items(entity: Entity) -> tuple[Entity, ...]:
    return tuple(entity.StyledByItem) if entity.is_a("IfcRepresentationItem") else ()
