"""A member's pages: what it is, where its load comes from, its checks, and how to mend it."""

from collections.abc import Iterator

from ifc_masonry.model.status import Status
from ifc_masonry.reports import labels, summary
from ifc_masonry.reports.explanation import fix_text
from ifc_masonry.reports.note import words
from ifc_masonry.reports.note.content import questions
from ifc_masonry.reports.note.content.groups import Group
from ifc_masonry.reports.note.content.working import Workings
from ifc_masonry.reports.note.content.writer import NUMERIC, Cell, Writer
from ifc_masonry.reports.note.document import Bullets, Card, Heading, NoteBlock, Picture, Run
from ifc_masonry.reports.note.pictures.elevation_view import Face, elevation
from ifc_masonry.reports.questions.wording import figures_for
from ifc_masonry.result.checks import Check
from ifc_masonry.result.elements import ElementResult, MemberResult
from ifc_masonry.text import terms
from ifc_masonry.text.messages import Message, msg

_NOTATION = msg(
    "The x axis runs along a wall and y through it; the indices out and in are out of plane and in plane. "
    "f(…) is a value from the table or clause cited. ramp(x, x₁, y₁, x₂, y₂) is y₁ up to x₁, y₂ from x₂, "
    "and linear between them."
)


def calculations(w: Writer) -> Iterator[NoteBlock]:
    if len(w.group_of) > 1:
        yield from _overview(w)
    if w.groups:
        yield w.paragraph(_NOTATION)
    for group in w.groups:
        yield from _group(group, w)


def _overview(w: Writer) -> Iterator[NoteBlock]:
    yield w.paragraph(
        msg(
            "Walls or columns of one material, thickness and outcome form a group. Every member was checked; "
            "the calculation is printed for the worst in each group, and for the worst in compression."
        ),
        lead=True,
    )
    heads = (
        (words.GROUP, 14, NUMERIC),
        (words.MATERIAL, 56),
        (words.in_unit(words.THICKNESS, "mm"), 24, NUMERIC),
        (words.MEMBERS, 20, NUMERIC),
        (words.MARK, 17),
        (words.UTILISATION_SHORT, 17, NUMERIC),
        (words.STATUS, 25),
    )
    yield w.table(heads, [_overview_row(group, w) for group in w.groups])


def _overview_row(group: Group, w: Writer) -> tuple[Cell, ...]:
    member = group.members[0]
    return (
        str(group.number),
        group.element.material,
        labels.number(member.thickness * 1e3, 0),
        str(len(group.members)),
        w.mark(member),
        labels.utilisation(member.utilisation),
        w.status(member.status),
    )


def _group(group: Group, w: Writer) -> Iterator[NoteBlock]:
    element, (member, *others) = group.element, group.members
    yield Heading(2, f"{w.chapter}.{group.number}\u2002{_title(member, w)}", group.anchor)
    yield _identity(element, member, w)
    if element.elevation and (len(element.members) > 1 or len(element.elevation) > 1):
        caption = w.t(msg("Elevation: {element}", element=summary.title(element)))
        yield Picture(elevation([Face.of(element)], w.anchors, w.t, member), caption)
    yield from _results(element, member, w)
    for worked, checks in group.worked:
        if worked is not member:
            yield w.heading(msg("Worst in compression in this group: {member}", member=_title(worked, w)))
            yield _identity(w.element_of[worked.mark], worked, w)
            yield from map(w.paragraph, figures_for(worked))
            yield from _loads(worked, w)
        workings = Workings(w)
        for check in checks:
            yield from workings.blocks(check)
        yield from _fixes(worked, w)
    if others:
        names = w.names(other.mark for other in others)
        yield w.paragraph(msg("Also in this group: {names}.", names=names))


def cards(w: Writer) -> Iterator[Card]:
    """A card for each member that has no pages of its own."""
    for element, member in w.members:
        group = w.group_of.get(member.mark)
        if group and group.members[0] is member:
            continue
        blocks = [_identity(element, member, w), *_results(element, member, w), *_fixes(member, w)]
        if group:
            text = msg("See the calculation of {mark}, which governs its group.", mark=group.members[0].mark)
            blocks.insert(1, w.paragraph(Run(w.t(text), link=group.anchor)))
        yield Card(w.anchors[member.mark], _title(member, w), tuple(blocks))


def _title(member: MemberResult, w: Writer) -> str:
    kind = w.capitalised(labels.kind(member))
    name = f"{kind} {member.mark}" if len(w.members) > 1 else kind
    size = f"{w.t(labels.section(member))}\u00a0{w.t(labels.unit('mm'))}"
    return ", ".join(filter(None, (name, size, member.storey)))


def _identity(element: ElementResult, member: MemberResult, w: Writer) -> NoteBlock:
    names = (summary.title(element), element.ifc_class, element.global_id)
    scheme = (labels.role(member.role), labels.support(member.support))
    return w.table(
        (("", 20), ("", 88), ("", 20), ("", 47)),
        [
            (words.ELEMENT, ", ".join(dict.fromkeys(filter(None, names))), words.MATERIAL, element.material),
            (
                msg("Scheme"),
                ", ".join(map(w.t, scheme)),
                words.HEIGHT,
                labels.quantity(member.height, "mm", 0),
            ),
            (
                words.STATUS,
                w.status(member.status),
                words.UTILISATION_SHORT,
                labels.utilisation(member.utilisation),
            ),
        ],
    )


def _results(element: ElementResult, member: MemberResult, w: Writer) -> Iterator[NoteBlock]:
    yield from w.listed(words.NOT_CHECKED, questions.reasons(element, member, w))
    yield from map(w.paragraph, figures_for(member))
    yield from _loads(member, w)
    if not member.checks:
        return
    # A clause of another norm carries that norm's name.
    clauses = 29 if any(len(check.clause) > 16 for check in member.checks) else 19
    yield w.heading(msg("Checks"))
    yield w.table(
        (
            (words.CHECK, 70 - clauses),
            (words.PLACE, 31),
            (words.CLAUSE, clauses),
            (words.DEMAND, 20, NUMERIC),
            (words.LIMIT, 20, NUMERIC),
            (words.UTILISATION_SHORT, 12, NUMERIC),
            (words.STATUS, 22),
        ),
        [
            (
                check.title,
                check.place,
                terms.clause(check.clause),
                *_figures(check),
                w.status(check.status, labels.outcome(check)),
            )
            for check in member.checks
        ],
    )


def _figures(check: Check) -> tuple[Message, ...]:
    if not check.has_figures:
        return (labels.DASH,) * 3
    sides = (labels.amount(side, check.unit) for side in (check.demand, check.capacity))
    return *sides, labels.utilisation(check.utilisation) if check.measured else labels.DASH


def _loads(member: MemberResult, w: Writer) -> Iterator[NoteBlock]:
    loads = member.loads
    if not loads or not loads.sources:
        return
    titles = (msg("Walls"), msg("Floors"), msg("Live"), msg("Snow"))
    heads = [(words.in_unit(title, "kN"), 1, NUMERIC) for title in titles]
    yield w.heading(msg("Loads at the foot, unfactored"))
    yield w.table(
        ((words.STOREY, 1.6), (words.in_unit(msg("Area"), "m2"), 1, NUMERIC), *heads),
        [
            (
                source.storey or labels.DASH,
                labels.number(source.area, 1),
                *map(w.kilonewtons, (source.walls, source.floors, source.live, source.snow)),
            )
            for source in loads.sources
        ],
    )
    permanent, live = (labels.quantity(total, "kN", 1) for total in (loads.permanent, loads.live))
    yield w.paragraph(msg("In all: permanent {permanent}, live {live}", permanent=permanent, live=live))


def _fixes(member: MemberResult, w: Writer) -> Iterator[NoteBlock]:
    if member.status is Status.FAIL:
        yield w.heading(msg("Suggested fixes for {mark}", mark=member.mark))
        if len(member.fixes) > 1:
            yield w.paragraph(msg("Any one of these is enough."), lead=True)
        yield Bullets(tuple(map(w.capitalised, [*map(fix_text, member.fixes)] or [words.NO_FIX])))
