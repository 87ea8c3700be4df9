"""One page with no script and nothing to fetch: MathML, inline SVG, and cards that open by their anchor."""

from collections.abc import Iterable
from pathlib import Path

from ifc_masonry.reports.note.document import (
    Bullets,
    Card,
    Contents,
    Document,
    Heading,
    Inline,
    NoteBlock,
    NoteTable,
    Paragraph,
    Picture,
    Run,
)
from ifc_masonry.reports.note.formats.escaping import HYPHENATED_NUMBERS, markup, one_line
from ifc_masonry.reports.note.formats.svg import svg
from ifc_masonry.reports.note.maths import Atom, Fenced, Fraction, Maths, Node, Root, Row, Script


def render(document: Document) -> bytes:
    page = _Page(document)
    style = Path(__file__).with_name("note.css").read_text(encoding="utf-8")
    footer = "".join(c if c.isalnum() else f"\\{ord(c):06x}" for c in one_line(document.title))
    return (
        f'<!DOCTYPE html>\n<html lang="{markup(document.lang)}">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<link rel="icon" href="data:,">\n<title>{markup(document.title)}</title>\n'
        f'<style>\n{style}@page {{ @bottom-left {{ content: "{footer}"; }} }}\n</style>\n</head>\n<body>\n'
        f"<main>\n{page.blocks(document.blocks)}\n</main>\n"
        + "".join(map(page.card, document.cards))
        + "</body>\n</html>\n"
    ).encode()


class _Page:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.anchors = {h.anchor for h in document.outline} | {card.anchor for card in document.cards}

    def card(self, card: Card) -> str:
        # No element has this id, so following it closes the card and leaves the page where it was.
        close = f'<a class="close" href="#closed">{markup(self.document.close)}</a>'
        return (
            f'<aside id="{card.anchor}"><a class="shade" href="#closed" tabindex="-1" aria-hidden="true"></a>'
            f"<section>{close}<h2>{markup(card.title)}</h2>{self.blocks(card.blocks)}</section></aside>\n"
        )

    def blocks(self, blocks: Iterable[NoteBlock]) -> str:
        return "\n".join(map(self._block, blocks))

    def _block(self, block: NoteBlock) -> str:
        match block:
            case Heading(level, text, anchor, new_page):
                attributes = (f' id="{anchor}"' if anchor else "") + (' class="page"' if new_page else "")
                return f"<h{level + 1}{attributes}>{markup(text)}</h{level + 1}>"
            case Paragraph(parts, style):
                return f'<p class="{style}">{"".join(map(_inline, parts))}</p>'
            case Bullets(items):
                return "<ul>" + "".join(f"<li>{_inline(item)}</li>" for item in items) + "</ul>"
            case NoteTable():
                return _table(block)
            case Picture(drawing, caption):
                drawn = svg(drawing, self.anchors)
                return f"<figure>{drawn}<figcaption>{markup(caption)}</figcaption></figure>"
            case Contents():
                entries = (
                    f'<a class="level{heading.level}" href="#{heading.anchor}">{markup(heading.text)}</a>'
                    for heading in self.document.outline
                )
                return f"<nav>{''.join(entries)}</nav>"


def _table(table: NoteTable) -> str:
    def row(cells: Iterable[Inline], tag: str) -> str:
        pairs = zip(cells, table.columns, strict=True)
        opening = {True: f'<{tag} class="n">', False: f"<{tag}>"}
        return "<tr>" + "".join(f"{opening[c.numeric]}{_inline(cell)}</{tag}>" for cell, c in pairs) + "</tr>"

    columns = "".join(f'<col style="width:{w / sum(table.widths):.1%}">' for w in table.widths)
    head = f"<thead>{row((column.title for column in table.columns), 'th')}</thead>" if table.headed else ""
    body = "\n".join(row(cells, "td") for cells in table.rows)
    look = table.style + (" whole" if table.whole else "")
    return f'<table class="{look}"><colgroup>{columns}</colgroup>{head}<tbody>{body}</tbody></table>'


def _inline(inline: Inline) -> str:
    match inline:
        case str():
            return HYPHENATED_NUMBERS.sub(r'<span class="mark">\g<0></span>', markup(inline))
        case Maths(lines):
            return "".join(f'<math displaystyle="true">{_row(line)}</math>' for line in lines)
        case Run(text, bold, link, colour):
            text = f"<b>{markup(text)}</b>" if bold else markup(text)
            text = f'<span style="color:{colour}">{text}</span>' if colour else text
            return f'<a href="#{link}">{text}</a>' if link else text


def _row(row: Row) -> str:
    return f"<mrow>{''.join(map(_node, row))}</mrow>"


def _node(node: Node) -> str:
    match node:
        case Atom("letter", text):
            return f"<mi>{markup(text)}</mi>"
        case Atom("number", text):
            return f"<mn>{markup(text)}</mn>"
        case Atom("operator", text):
            return f'<mo form="infix">{markup(text)}</mo>'
        case Atom(_, text):
            # Not mtext: between two of those an operator loses its spacing.
            return f'<mi mathvariant="normal">{markup(text)}</mi>'
        case Fraction(above, below):
            return f"<mfrac>{_row(above)}{_row(below)}</mfrac>"
        case Script(base, script, raised):
            tag = "msup" if raised else "msub"
            return f"<{tag}>{_row(base)}{_row(script)}</{tag}>"
        case Root(body, degree):
            return (
                f"<mroot>{_row(body)}<mn>{degree}</mn></mroot>" if degree else f"<msqrt>{_row(body)}</msqrt>"
            )
        case Fenced(body, left, right):
            return f"<mrow><mo>{left}</mo>{_row(body)}<mo>{right}</mo></mrow>"
