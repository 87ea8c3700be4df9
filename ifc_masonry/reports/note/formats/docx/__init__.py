"""A `Document` comes in, and an editable Word file goes out. Read `body.py` first."""

from io import BytesIO

import docx
from docx.document import Document as WordFile
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm

from ifc_masonry.reports.note.document import PAGE_WIDTH, Document
from ifc_masonry.reports.note.formats.archive import EPOCH, timeless
from ifc_masonry.reports.note.formats.docx.body import Body, field, run
from ifc_masonry.reports.note.formats.docx.styles import styles
from ifc_masonry.reports.note.formats.escaping import one_line

_LONGEST_PROPERTY = 255


def render(document: Document) -> bytes:
    file = docx.Document()
    _set_up(file, document)
    # python-docx has no equations or shapes, and takes minutes over a long table, so the body goes in as XML.
    file.element.body[:0] = parse_xml(f"<w:body {nsdecls('w', 'm', 'wp', 'a')}>{Body(document)}</w:body>")
    archive = BytesIO()
    file.save(archive)
    return timeless(archive)


def _set_up(file: WordFile, document: Document) -> None:
    properties = file.core_properties
    properties.title = one_line(document.title)[:_LONGEST_PROPERTY]
    properties.author = properties.comments = ""
    properties.created = properties.modified = EPOCH

    bullet = file.styles["List Bullet"].element.pPr.numPr.numId.val
    file.styles.element[:] = parse_xml(styles(document.lang, bullet))

    # Word 2013 and later: in an older mode it turns the shapes into fixed pictures.
    compatibility = file.settings.element.find(qn("w:compat"))
    compatibility[:] = [
        parse_xml(
            f'<w:compatSetting {nsdecls("w")} w:name="compatibilityMode" '
            'w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>'
        )
    ]
    # Only Word knows the page numbers of the contents.
    compatibility.addprevious(parse_xml(f'<w:updateFields {nsdecls("w")} w:val="true"/>'))

    page = file.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin, page.right_margin = Mm(20), Mm(210 - 20 - PAGE_WIDTH)
    page.top_margin, page.bottom_margin, page.footer_distance = Mm(15), Mm(18), Mm(8)
    numbers = field("PAGE") + run(" / ") + field("NUMPAGES")
    footer = (
        f'<w:p {nsdecls("w")}><w:pPr><w:pStyle w:val="Footer"/></w:pPr>'
        f"{run(document.title)}<w:r><w:tab/></w:r>{numbers}</w:p>"
    )
    page.footer.is_linked_to_previous = False
    page.footer.part.element[:] = [parse_xml(footer)]
