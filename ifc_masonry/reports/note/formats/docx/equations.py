"""Formulas as Office Math, which Word edits and LibreOffice converts to its own."""

from collections.abc import Iterator
from itertools import groupby

from ifc_masonry.reports.note.formats.escaping import markup
from ifc_masonry.reports.note.maths import Atom, Fenced, Fraction, Node, Root, Row, Script

_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
# LibreOffice marks an operator with nothing on its left as an error.
_NOTHING = Atom("text", "\u200b")
_INVISIBLE = Atom("letter", "\u2062")


def equation(line: Row) -> str:
    first = line[0]
    if isinstance(first, Atom) and first.kind == "operator":
        line = (_NOTHING, *line)
    return (
        '<m:oMathPara><m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
        f"{_part('oMath', line)}</m:oMathPara>"
    )


def _part(tag: str, row: Row) -> str:
    # LibreOffice sets a part of a fraction flush left if it starts with plain text.
    lead = _node(_INVISIBLE) if tag in ("num", "den") and _is_plain(row[0]) else ""
    return f"<m:{tag}>{lead}{''.join(map(_node, _merged(row)))}</m:{tag}>"


def _is_plain(node: Node) -> bool:
    return isinstance(node, Atom) and node.kind not in ("letter", "operator")


def _merged(row: Row) -> Iterator[Node]:
    """The nodes with neighbouring plain text joined, as LibreOffice puts a space between runs."""
    for plain, nodes in groupby(row, _is_plain):
        if plain:
            yield Atom("text", "".join(node.text for node in nodes if isinstance(node, Atom)))
        else:
            yield from nodes


def _node(node: Node) -> str:
    match node:
        case Atom("letter" | "operator", text):
            return f"<m:r>{_FONT}<m:t>{markup(text)}</m:t></m:r>"
        case Atom(_, text):
            # As plain text, or a decimal comma would be spaced like a list.
            text = text.replace('"', "”")  # a straight one ends the text in LibreOffice
            return f'<m:r><m:rPr><m:nor/></m:rPr>{_FONT}<m:t xml:space="preserve">{markup(text)}</m:t></m:r>'
        case Fraction(above, below):
            return f"<m:f>{_part('num', above)}{_part('den', below)}</m:f>"
        case Script(base, script, raised=True):
            return f"<m:sSup>{_part('e', base)}{_part('sup', script)}</m:sSup>"
        case Script(base, script):
            return f"<m:sSub>{_part('e', base)}{_part('sub', script)}</m:sSub>"
        case Root(body, degree) if degree:
            return f"<m:rad>{_part('deg', (Atom('number', degree),))}{_part('e', body)}</m:rad>"
        case Root(body):
            return f'<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>{_part("e", body)}</m:rad>'
        case Fenced(body, left, right):
            fences = f'<m:dPr><m:begChr m:val="{left}"/><m:endChr m:val="{right}"/></m:dPr>'
            return f"<m:d>{fences}{_part('e', body)}</m:d>"
