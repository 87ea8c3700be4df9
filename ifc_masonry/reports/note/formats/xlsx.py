"""Every member and every check as a workbook, with numbers as numbers and names as text."""

from collections.abc import Iterable, Iterator, Sequence
from io import BytesIO
from math import isfinite
from zipfile import ZipFile

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from ifc_masonry.reports import labels, summary
from ifc_masonry.reports.explanation import fix_text, requirement_text
from ifc_masonry.reports.note import words
from ifc_masonry.reports.note.formats.archive import EPOCH, timeless
from ifc_masonry.reports.note.formats.escaping import one_line
from ifc_masonry.reports.questions import wording
from ifc_masonry.reports.questions.answers import assignment
from ifc_masonry.result.elements import ElementResult, MemberResult, Result
from ifc_masonry.text import terms
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.translation import Translator

Value = Message | str | float | None

_ELEMENT = (words.STOREY, words.ELEMENT, "GlobalId", words.MATERIAL)
_READINGS = msg("Figures are for the reading")
_MEMBERS = (
    words.MARK,
    *_ELEMENT,
    words.STATUS,
    words.UTILISATION,
    words.GOVERNING,
    words.CLAUSE,
    words.KIND,
    msg("Role"),
    words.in_unit(msg("Width"), "mm"),
    words.in_unit(words.THICKNESS, "mm"),
    words.in_unit(words.HEIGHT, "mm"),
    words.in_unit(words.PERMANENT, "kN"),
    words.in_unit(words.LIVE_AND_SNOW, "kN"),
    words.REASON,
    msg("Suggested fixes"),
    words.REQUIREMENTS,
    _READINGS,
)
_CHECKS = (
    words.MARK,
    *_ELEMENT,
    words.STATUS,
    words.UTILISATION,
    words.CHECK,
    words.CLAUSE,
    words.DEMAND,
    words.LIMIT,
    msg("Unit"),
    words.PLACE,
    msg("Combination"),
    _READINGS,
)
_QUESTIONS: tuple[Value, ...] = (
    msg("Question"),
    words.MARK,
    *_ELEMENT[:3],
    *(
        head
        for letter in wording.LETTERS
        for head in (words.reading(letter), words.STATUS, words.UTILISATION)
    ),
    words.ANSWERED_BY,
    words.ELEMENTS,
)
_WIDEST, _NARROWEST, _LONGEST_TITLE = 50, 12, 31


def render(result: Result, t: Translator) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    _sheet(book, words.MEMBERS, _MEMBERS, _members(result, t), t)
    _sheet(book, msg("Checks"), _CHECKS, _checks(result, t), t)
    if wording.pressing(result):
        _sheet(book, msg("Questions"), _QUESTIONS, _questions(result, t), t)
    _sheet(book, words.SUMMARY, (), _summary(result), t)
    book.properties.creator = None
    book.properties.created = book.properties.modified = EPOCH
    archive = BytesIO()
    # Workbook.save would stamp the time.
    ExcelWriter(book, ZipFile(archive, "w")).save()
    return timeless(archive)


def _members(result: Result, t: Translator) -> Iterator[Sequence[Value]]:
    for element in result.elements:
        if not element.members:
            reasons = " ".join(t(summary.reason_text(reason)) for reason in element.reasons)
            yield (*_identity(element, None), labels.status(element.status), *[None] * 10, reasons)
        for member in element.members:
            check, loads = next(iter(member.checks), None), member.loads
            yield (
                *_identity(element, member),
                labels.status(member.status),
                member.utilisation,
                *((check.title, terms.clause(check.clause)) if check else (None, None)),
                labels.kind(member),
                labels.role(member.role),
                *(round(size * 1e3) for size in (member.width, member.thickness, member.height)),
                *((loads.permanent / 1e3, loads.live / 1e3) if loads else (None, None)),
                " ".join(t(summary.reason_text(reason)) for reason in words.reasons(element, member)),
                "; ".join(t(fix_text(fix)) for fix in member.fixes),
                " ".join(t(requirement_text(requirement)) for requirement in element.requirements),
                "; ".join(map(t, member.readings)),
            )


def _checks(result: Result, t: Translator) -> Iterator[Sequence[Value]]:
    for element in result.elements:
        for member in element.members:
            for check in member.checks:
                verdict = (
                    labels.outcome(check),
                    check.utilisation if check.measured else None,
                    check.title,
                    terms.clause(check.clause),
                )
                sides = (
                    (check.demand, check.capacity, labels.unit(check.unit))
                    if check.has_figures
                    else (None,) * 3
                )
                case = (check.place, check.combination, "; ".join(map(t, member.readings)))
                yield (*_identity(element, member), *verdict, *sides, *case)


def _questions(result: Result, t: Translator) -> Iterator[Sequence[Value]]:
    """A row for each question, and under it one for each member that waits for it."""
    for number, one in wording.pressing(result).items():
        question, storeys = one.question, wording.by_storey(one, result).items()
        readings = [
            ": ".join(filter(None, (t(reading.text), assignment(question, reading))))
            for reading in question.readings
        ]
        yield (
            wording.numbered(number, question),
            *[None] * 4,
            *(cell for reading in readings for cell in (reading, None, None)),
            question.setting,
            "; ".join(f"{storey}: {', '.join(names)}" for storey, names in storeys),
        )
        for member in wording.waiting(one):
            name, outcomes = (
                wording.element_name(member.element),
                zip(member.statuses, member.utilisations, strict=True),
            )
            cells = (cell for status, value in outcomes for cell in (None, labels.status(status), value))
            yield number, member.mark, member.storey, name, member.element.global_id, *cells


def _identity(element: ElementResult, member: MemberResult | None) -> tuple[Value, ...]:
    mark, storey = (member.mark, member.storey) if member else (None, element.storey)
    return mark, storey, summary.title(element), element.global_id, element.material


def _summary(result: Result) -> Iterator[Sequence[Value]]:
    yield from words.provenance(result)
    yield words.STATUS, summary.verdict_sentence(result)
    yield from ((labels.status(status), count) for status, count in result.counts.items())
    yield from ((words.NOT_CHECKED, limit) for limit in result.limits)
    yield from ((msg("Assumption"), wording.left_open(one)) for one in result.questions if not one.undecided)


def _sheet(
    book: Workbook, title: Message, head: Sequence[Value], rows: Iterable[Sequence[Value]], t: Translator
) -> None:
    sheet = book.create_sheet(t(title)[:_LONGEST_TITLE])
    widths: dict[int, int] = {}
    for number, row in enumerate([head, *rows] if head else rows, 1):
        for column, value in enumerate(row, 1):
            value = t(value) if isinstance(value, Message) else value
            if isinstance(value, str) and value:
                cell = sheet.cell(number, column, one_line(value))
                if cell.data_type != "s":  # it would be a formula or an error value
                    cell.data_type, cell.quotePrefix = "s", True
                widths[column] = max(widths.get(column, 0), len(value) + 2)
            elif isinstance(value, int):
                sheet.cell(number, column, value)
            elif isinstance(value, float) and isfinite(value):
                sheet.cell(number, column, value).number_format = "0.000"
    for column, width in widths.items():
        sheet.column_dimensions[get_column_letter(column)].width = min(max(width, _NARROWEST), _WIDEST)
    if head:
        sheet.freeze_panes, sheet.auto_filter.ref = "B2", sheet.dimensions
        for cell in sheet[1]:
            cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="EEEEEE")
            cell.alignment = Alignment(wrap_text=True, vertical="top")
