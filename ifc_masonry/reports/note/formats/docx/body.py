"""The blocks of the note as WordprocessingML."""

from collections.abc import Iterable
from itertools import count, cycle

from docx.shared import Mm

from ifc_masonry.reports.note.document import (
    Bullets,
    Contents,
    Document,
    Heading,
    Inline,
    NoteBlock,
    NoteTable,
    Paragraph,
    Picture,
    Run,
    TableColumn,
)
from ifc_masonry.reports.note.formats.docx.drawings import picture
from ifc_masonry.reports.note.formats.docx.equations import equation
from ifc_masonry.reports.note.formats.escaping import HYPHENATED_NUMBERS, markup
from ifc_masonry.reports.note.maths import Maths

_HYPHEN = '</w:t><w:noBreakHyphen/><w:t xml:space="preserve">'


def run(text: str, properties: str = "") -> str:
    properties = properties and f"<w:rPr>{properties}</w:rPr>"
    text = HYPHENATED_NUMBERS.sub(lambda mark: mark[0].replace("-", _HYPHEN), markup(text))
    return f'<w:r>{properties}<w:t xml:space="preserve">{text}</w:t></w:r>'


def field(instruction: str) -> str:
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
        '<w:r><w:fldChar w:fldCharType="end"/></w:r>'
    )


def _paragraph(style: str, content: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


class Body:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.anchors = {heading.anchor for heading in document.outline}
        self.ids = count(1)

    def __str__(self) -> str:
        return "".join(map(self._block, self.document.blocks))

    def _block(self, block: NoteBlock) -> str:
        match block:
            case Heading():
                return self._heading(block)
            case Paragraph(parts, style):
                return _paragraph(style.title(), "".join(map(self._inline, parts)))
            case Bullets(items):
                return "".join(_paragraph("ListBullet", run(item)) for item in items)
            case NoteTable():
                # Word joins two tables that have no paragraph between them.
                return self._table(block) + _paragraph("Gap", "")
            case Picture(drawing, caption):
                drawn = picture(drawing, caption, self.ids)
                if not caption:
                    return _paragraph("Picture", drawn, '<w:keepNext w:val="0"/>')
                return _paragraph("Picture", drawn) + _paragraph("Caption", run(caption))
            case Contents():
                return self._contents()

    def _heading(self, heading: Heading) -> str:
        text = run(heading.text)
        if heading.anchor:
            number = next(self.ids)
            start = f'<w:bookmarkStart w:id="{number}" w:name="{heading.anchor}"/>'
            text = f'{start}{text}<w:bookmarkEnd w:id="{number}"/>'
        style = f"Heading{heading.level}" if heading.level else "Title"
        return _paragraph(style, text, "<w:pageBreakBefore/>" if heading.new_page else "")

    def _contents(self) -> str:
        """The contents, as page references: LibreOffice would leave a TOC field's numbers blank."""
        return "".join(
            _paragraph(
                f"Toc{heading.level}",
                self._inline(Run(heading.text, link=heading.anchor))
                + "<w:r><w:tab/></w:r>"
                + field(rf"PAGEREF {heading.anchor} \h"),
            )
            for heading in self.document.outline
        )

    def _table(self, table: NoteTable) -> str:
        widths = [Mm(width).twips for width in table.widths]
        styles = ("Cell",) if table.style == "grid" else ("Equation", "Reference")

        def row(cells: Iterable[Inline], head: bool = False) -> str:
            keep = table.whole and cells is not table.rows[-1]
            look = '<w:shd w:val="clear" w:color="auto" w:fill="EEEEEE"/>' if head else ""
            look += '<w:vAlign w:val="center"/>' if table.style == "steps" else ""
            content = "".join(
                f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{look}</w:tcPr>'
                f"{self._cell(cell, column, 'CellHead' if head else style, keep)}</w:tc>"
                for cell, column, width, style in zip(cells, table.columns, widths, cycle(styles))
            )
            return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' if head else ''}</w:trPr>{content}</w:tr>"

        grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        return (
            f'<w:tbl><w:tblPr><w:tblStyle w:val="{table.style.title()}"/>'
            f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblLayout w:type="fixed"/></w:tblPr>'
            f"<w:tblGrid>{grid}</w:tblGrid>"
            + (row((column.title for column in table.columns), head=True) if table.headed else "")
            + "".join(map(row, table.rows))
            + "</w:tbl>"
        )

    def _cell(self, cell: Inline, column: TableColumn, style: str, keep: bool) -> str:
        if isinstance(cell, Maths):
            return "".join(_paragraph("Equation", equation(line)) for line in cell.lines)
        look = ("<w:keepNext/>" if keep else "") + ('<w:jc w:val="right"/>' if column.numeric else "")
        return _paragraph(style, self._inline(cell), look)

    def _inline(self, inline: Inline) -> str:
        match inline:
            case str():
                return run(inline)
            case Maths(lines):
                return "".join(map(equation, lines))
            case Run(text, bold, link, colour):
                paint = f'<w:color w:val="{colour[1:].upper()}"/>' if colour else ""
                text = run(text, ("<w:b/>" if bold else "") + paint)
                return (
                    f'<w:hyperlink w:anchor="{link}">{text}</w:hyperlink>' if link in self.anchors else text
                )
