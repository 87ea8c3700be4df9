"""PDF through typst. The document goes to a fixed template as data, so no text is ever read as markup."""

import json
from dataclasses import fields, is_dataclass
from pathlib import Path

import typst

from ifc_masonry.reports.note.document import Document, NoteTable
from ifc_masonry.reports.note.drawing import Drawing
from ifc_masonry.reports.note.formats.escaping import one_line
from ifc_masonry.reports.note.formats.svg import svg


def render(document: Document) -> bytes:
    data = {
        "title": _data(document.title),
        "lang": document.lang[:2],
        "blocks": _data(document.blocks),
        "anchors": [heading.anchor for heading in document.outline],
    }
    template = Path(__file__).with_name("note.typ").read_bytes()
    pdf: bytes = typst.compile(template, sys_inputs={"note": json.dumps(data)})
    return pdf


def _data(value: object) -> object:
    if isinstance(value, str):
        return one_line(value)
    if isinstance(value, tuple):
        return [_data(item) for item in value]
    if isinstance(value, Drawing):
        return {"svg": svg(value), "width": value.size[0]}
    if is_dataclass(value):
        names = [field.name for field in fields(value)] + (
            ["headed", "whole"] if isinstance(value, NoteTable) else []
        )
        return {"is": type(value).__name__} | {name: _data(getattr(value, name)) for name in names}
    return value
