"""XML with users' text in it, as a file's content."""

from xml.etree.ElementTree import Element, indent, tostring

from ifc_masonry.reports.safe_text import printable


def xml_bytes(root: Element) -> bytes:
    indent(root)
    return printable(f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n').encode()
