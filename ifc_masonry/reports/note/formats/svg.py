"""A drawing as SVG, for the HTML page and for typst."""

from collections.abc import Container

from ifc_masonry.reports.note.drawing import INK, LABEL_SIZE, Drawing, Item, Label, Shape
from ifc_masonry.reports.note.formats.escaping import markup


def svg(drawing: Drawing, anchors: Container[str] = ()) -> str:
    """The drawing as an SVG element, in which items that point to one of `anchors` are links."""
    (left, top, _, _), (width, height) = drawing.box, drawing.size
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.2f}mm" height="{height:.2f}mm" '
        f'viewBox="{left:.2f} {top:.2f} {width:.2f} {height:.2f}" font-size="{LABEL_SIZE}" fill="{INK}" '
        'text-anchor="middle" fill-rule="evenodd" stroke-linejoin="round">'
        + "".join(_item(item, anchors) for item in drawing.items)
        + "</svg>"
    )


def _item(item: Item, anchors: Container[str]) -> str:
    drawn = _label(item) if isinstance(item, Label) else _shape(item)
    return f'<a href="#{item.link}">{drawn}</a>' if item.link and item.link in anchors else drawn


def _label(label: Label) -> str:
    (x, y), (left, _, right, _) = label.centre, label.box
    look = ' font-weight="bold"' if label.bold else ""
    look += f' fill="{label.colour}"' if label.colour != INK else ""
    if label.align != "middle":
        x, look = left if label.align == "start" else right, f'{look} text-anchor="{label.align}"'
    return f'<text x="{x:.2f}" y="{y + 0.35 * LABEL_SIZE:.2f}"{look}>{markup(label.text)}</text>'


def _shape(shape: Shape) -> str:
    end = "Z" if shape.fill else ""
    path = "".join("M" + " ".join(f"{x:.2f},{y:.2f}" for x, y in ring) + end for ring in shape.rings)
    hint = f"<title>{markup(shape.hint)}</title>" if shape.hint else ""
    return (
        f'<path d="{path}" fill="{shape.fill or "none"}" stroke="{shape.stroke or "none"}" '
        f'stroke-width="{shape.weight}">{hint}</path>'
    )
