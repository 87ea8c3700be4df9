"""A drawing as a group of Word's own shapes: sharp at any zoom, editable, and needing no image library."""

from collections.abc import Iterator

from ifc_masonry.reports.note.drawing import Drawing, Item, Label, Shape
from ifc_masonry.reports.note.formats.escaping import markup

_GROUP = "http://schemas.microsoft.com/office/word/2010/wordprocessingGroup"
_SHAPE = "http://schemas.microsoft.com/office/word/2010/wordprocessingShape"
_ALIGN = {"start": "left", "middle": "center", "end": "right"}


def picture(drawing: Drawing, description: str, ids: Iterator[int]) -> str:
    left, top, _, _ = drawing.box
    extent = _extent(*drawing.size)
    # LibreOffice stretches a group's contents to its extent, so a blank shape holds the margins.
    width, height = drawing.size
    margins = Shape((((left, top), (left + width, top + height)),), stroke="")
    shapes = "".join(_item(item, left, top, next(ids)) for item in (margins, *drawing.items))
    number = next(ids)
    return (
        f'<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent {extent}/>'
        f'<wp:docPr id="{number}" name="Picture {number}" descr="{markup(description)}"/>'
        f'<a:graphic><a:graphicData uri="{_GROUP}"><wpg:wgp xmlns:wpg="{_GROUP}" xmlns:wps="{_SHAPE}">'
        f'<wpg:cNvGrpSpPr/><wpg:grpSpPr><a:xfrm><a:off x="0" y="0"/><a:ext {extent}/>'
        f'<a:chOff x="0" y="0"/><a:chExt {extent}/></a:xfrm></wpg:grpSpPr>{shapes}</wpg:wgp>'
        "</a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )


def _item(item: Item, left: float, top: float, number: int) -> str:
    x0, y0, x1, y1 = item.box
    offset = f'<a:off x="{_emu(x0 - left)}" y="{_emu(y0 - top)}"/>'
    place = f"<a:xfrm>{offset}<a:ext {_extent(x1 - x0, y1 - y0)}/></a:xfrm>"
    body = _label(item, place) if isinstance(item, Label) else _shape(item, place)
    return f'<wps:wsp><wps:cNvPr id="{number}" name="Shape {number}"/>{body}</wps:wsp>'


def _label(label: Label, place: str) -> str:
    look = ("<w:b/>" if label.bold else "") + f'<w:color w:val="{label.colour[1:].upper()}"/>'
    return (
        f'<wps:cNvSpPr txBox="1"/><wps:spPr>{place}<a:prstGeom prst="rect"><a:avLst/></a:prstGeom>'
        "<a:noFill/><a:ln><a:noFill/></a:ln></wps:spPr><wps:txbx><w:txbxContent>"
        f'<w:p><w:pPr><w:pStyle w:val="Label"/><w:jc w:val="{_ALIGN[label.align]}"/></w:pPr>'
        f"<w:r><w:rPr>{look}</w:rPr><w:t>{markup(label.text)}</w:t></w:r></w:p>"
        '</w:txbxContent></wps:txbx><wps:bodyPr lIns="0" tIns="0" rIns="0" bIns="0" anchor="ctr"/>'
    )


def _shape(shape: Shape, place: str) -> str:
    x0, y0, x1, y1 = shape.box
    path = ""
    for ring in shape.rings:
        first, *rest = (f'<a:pt x="{_emu(x - x0)}" y="{_emu(y - y0)}"/>' for x, y in ring)
        path += f"<a:moveTo>{first}</a:moveTo>" + "".join(f"<a:lnTo>{point}</a:lnTo>" for point in rest)
        path += "<a:close/>" if shape.fill else ""
    size = f'w="{_emu(x1 - x0) or 1}" h="{_emu(y1 - y0) or 1}"'
    return (
        f"<wps:cNvSpPr/><wps:spPr>{place}<a:custGeom><a:pathLst><a:path {size}>{path}</a:path></a:pathLst>"
        f'</a:custGeom>{_paint(shape.fill)}<a:ln w="{_emu(shape.weight)}">{_paint(shape.stroke)}</a:ln>'
        "</wps:spPr><wps:bodyPr/>"
    )


def _paint(colour: str) -> str:
    return f'<a:solidFill><a:srgbClr val="{colour[1:].upper()}"/></a:solidFill>' if colour else "<a:noFill/>"


def _extent(width: float, height: float) -> str:
    return f'cx="{_emu(width) or 1}" cy="{_emu(height) or 1}"'


def _emu(millimetres: float) -> int:
    return round(millimetres * 36000)
