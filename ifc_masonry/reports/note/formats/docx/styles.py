"""The note's Word styles. Everything is set through them, so that an office can restyle the whole file."""

from docx.oxml.ns import nsdecls
from docx.shared import Mm

from ifc_masonry.reports.note.document import PAGE_WIDTH
from ifc_masonry.reports.note.drawing import LABEL_SIZE

_KEEP = "<w:keepNext/>"
_CENTRE = '<w:jc w:val="center"/>'


def styles(lang: str, bullet: int) -> str:
    """The XML of all the styles. `bullet` is the number of the file's bulleted list."""
    right_tab = '<w:tabs><w:tab w:val="right" w:leader="{}" w:pos="' + f'{Mm(PAGE_WIDTH).twips}"/></w:tabs>'
    box = _borders(("top", "left", "bottom", "right"), "1A1A1A", size=8, space=4)
    inset = '<w:ind w:left="100" w:right="100"/>'
    listed = f'<w:numPr><w:numId w:val="{bullet}"/></w:numPr>'
    paragraphs = (
        _style("Title", 20, _spacing(0, 8), "<w:b/>"),
        _style("heading 1", 14, _KEEP + _spacing(14, 5) + '<w:outlineLvl w:val="0"/>', "<w:b/>"),
        _style("heading 2", 12, _KEEP + _spacing(12, 4) + '<w:outlineLvl w:val="1"/>', "<w:b/>"),
        _style("heading 3", 10.5, _KEEP + _spacing(10, 3) + '<w:outlineLvl w:val="2"/>', "<w:b/>"),
        _style("Body", 10.5, _spacing(4, 4)),
        _style("Lead", 10.5, _KEEP + _spacing(4, 4)),
        _style("Verdict", 13, f"<w:pBdr>{box}</w:pBdr>{_spacing(10, 10)}{inset}"),
        _style("List Bullet", 10.5, listed + _spacing(0, 1)),
        _style("Cell", 9, _spacing(1, 1)),
        _style("Cell Head", 8, _KEEP + _spacing(1, 1), "<w:b/>"),
        _style("Reference", 8, _spacing(1, 1)),
        _style("Equation", 10, _spacing(1, 1)),
        _style("Gap", 3, _spacing(0, 0)),
        _style("Picture", 10.5, _KEEP + _spacing(6, 2) + _CENTRE),
        _style("Label", LABEL_SIZE * 72 / 25.4, _spacing(0, 0) + _CENTRE, _font("Arial")),
        _style("caption", 9, _spacing(0, 6) + _CENTRE, "<w:i/>"),
        _style("toc 1", 10.5, right_tab.format("dot") + _spacing(3, 0)),
        _style("toc 2", 10.5, right_tab.format("dot") + _spacing(0, 0) + '<w:ind w:left="340"/>'),
        _style("footer", 8, right_tab.format("none"), '<w:color w:val="555555"/>'),
    )
    grid = _borders(("top", "left", "bottom", "right", "insideH", "insideV"), "9A9A9A")
    return (
        f"<w:styles {nsdecls('w')}><w:docDefaults><w:rPrDefault><w:rPr>{_font('Times New Roman')}"
        f'<w:sz w:val="21"/><w:lang w:val="{lang}"/></w:rPr></w:rPrDefault></w:docDefaults>'
        '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/></w:style>'
        + "".join(paragraphs)
        + _table_style("Grid", grid)
        + _table_style("Steps", _borders(("bottom", "insideH"), "DDDDDD", size=2))
        + "</w:styles>"
    )


def _style(name: str, points: float, paragraph: str, letters: str = "") -> str:
    return (
        f'<w:style w:type="paragraph" w:styleId="{name.title().replace(" ", "")}"><w:name w:val="{name}"/>'
        f'<w:basedOn w:val="Normal"/><w:qFormat/><w:pPr>{paragraph}</w:pPr>'
        f'<w:rPr>{letters}<w:sz w:val="{round(2 * points)}"/></w:rPr></w:style>'
    )


def _table_style(name: str, borders: str) -> str:
    margins = '<w:left w:w="68" w:type="dxa"/><w:right w:w="68" w:type="dxa"/>'
    return (
        f'<w:style w:type="table" w:styleId="{name}"><w:name w:val="{name}"/><w:tblPr>'
        f"<w:tblBorders>{borders}</w:tblBorders><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr></w:style>"
    )


def _borders(sides: tuple[str, ...], colour: str, size: int = 4, space: int = 0) -> str:
    line = f'w:val="single" w:sz="{size}" w:space="{space}" w:color="{colour}"'
    return "".join(f"<w:{side} {line}/>" for side in sides)


def _spacing(before: int, after: int) -> str:
    return f'<w:spacing w:before="{20 * before}" w:after="{20 * after}"/>'


def _font(name: str) -> str:
    return f'<w:rFonts w:ascii="{name}" w:hAnsi="{name}" w:cs="{name}"/>'
