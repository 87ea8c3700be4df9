"""The whole building, storey by storey: its plans, and the table of all its members."""

from collections.abc import Iterator
from itertools import pairwise

from shapely import MultiPoint, Polygon

from ifc_masonry.model.status import Status
from ifc_masonry.reports import labels, summary
from ifc_masonry.reports.note import words
from ifc_masonry.reports.note.content.writer import NUMERIC, Cell, Writer
from ifc_masonry.reports.note.document import NoteBlock, Picture, Run
from ifc_masonry.reports.note.pictures import plan_view
from ifc_masonry.reports.note.pictures.elevation_view import elevation, faces_in_plane
from ifc_masonry.reports.note.pictures.paper import rectangle
from ifc_masonry.result.elements import ElementResult, MemberResult, Result
from ifc_masonry.result.palette import swatch
from ifc_masonry.text import terms
from ifc_masonry.text.messages import msg

Entry = tuple[ElementResult, MemberResult | None]
_MOST_ELEVATIONS = 4
_THICKEST_BOX = 1.0
"""The thickest box drawn, in metres. That of a diagonal or curved wall would hide its neighbours."""


def _by_storey(result: Result) -> dict[str, list[Entry]]:
    """The members of each storey, from the bottom up. An element with none is an entry of its own."""
    found: dict[str, list[Entry]] = {storey: [] for storey in result.storeys}
    for element in result.elements:
        for member in element.members or (None,):
            found.setdefault(member.storey if member else element.storey, []).append((element, member))
    return {storey: entries for storey, entries in found.items() if entries}


def _storey_name(storey: str, w: Writer) -> str:
    return storey or w.t(msg("No storey"))


def plans(w: Writer) -> Iterator[NoteBlock]:
    if len(w.members) < 2:
        return
    angle = plan_view.grid_angle(member.plan for _, member in w.members)
    yield w.paragraph(msg("Members with a bold mark are calculated in this note."), lead=True)
    for storey, entries in _by_storey(w.result).items():
        footprints = [found for entry in entries if (found := _footprint(entry, w))]
        footprints += [gap for pair in pairwise(entries) if (gap := _opening(*pair))]
        sheets = plan_view.plans(footprints, angle, w.t) if footprints else []
        for number, sheet in enumerate(sheets):
            part = f" ({number}/{len(sheets) - 1})" if number else ""
            yield w.heading(_storey_name(storey, w) + part)
            yield Picture(sheet)
    yield from _elevations(w)


def _elevations(w: Writer) -> Iterator[NoteBlock]:
    """The full height of the walls whose piers are the most heavily used."""
    drawn: set[int] = set()
    left = _MOST_ELEVATIONS
    for group in w.groups:
        wall = group.element
        if not left or id(wall) in drawn or len(wall.members) < 3:
            continue
        faces = faces_in_plane(wall, w.result.elements)
        drawn.update(id(face.element) for face in faces)
        if len({face.element.storey for face in faces}) > 1:
            left -= 1
            yield w.heading(msg("Walls in the plane of {mark}", mark=group.members[0].mark))
            yield Picture(elevation(faces, w.anchors, w.t))


def _footprint(entry: Entry, w: Writer) -> plan_view.Footprint | None:
    element, member = entry
    if member and len(member.plan) > 2:
        facts = (labels.status(member.status), labels.utilisation(member.utilisation))
        return plan_view.Footprint(
            outline=member.plan,
            swatch=swatch(member.status, member.utilisation),
            mark="" if member.status is Status.SKIPPED else member.mark,
            link=w.anchors[member.mark],
            hint=f"{member.mark}: {summary.title(element)}; {'; '.join(map(w.t, facts))}",
            bold=member.mark in w.worked,
        )
    if not member and element.bounds:
        x0, y0, _, x1, y1, _ = element.bounds
        if min(x1 - x0, y1 - y0) <= _THICKEST_BOX:
            hint = f"{summary.title(element)}; {w.t(labels.status(element.status))}"
            return plan_view.Footprint(rectangle(x0, y0, x1, y1), swatch(element.status, None), hint=hint)
    return None


def _opening(first: Entry, second: Entry) -> plan_view.Footprint | None:
    """What joins two neighbouring piers of a straight wall, so that the plan reads as walls."""
    (element, one), (same, other) = first, second
    if element is not same or not one or not other or other.span[0] <= one.span[1]:
        return None
    hull = MultiPoint([*one.plan, *other.plan]).convex_hull
    strip = (other.span[1] - one.span[0]) * max(one.thickness, other.thickness)
    if not isinstance(hull, Polygon) or hull.area > 1.05 * strip:
        return None
    return plan_view.Footprint(tuple((x, y) for x, y in hull.exterior.coords), None)


def annex(w: Writer) -> Iterator[NoteBlock]:
    if len(w.members) == len(w.result.elements) == len(w.groups) < 2 or not w.result.elements:
        return
    heads = (
        (words.MARK, 16),
        (words.ELEMENT, 42),
        (words.in_unit(words.SECTION, "mm"), 20, NUMERIC),
        (words.in_unit(words.HEIGHT, "mm"), 14, NUMERIC),
        (words.CLAUSE, 30),
        (words.UTILISATION_SHORT, 14, NUMERIC),
        (words.STATUS, 25),
        (words.GROUP, 14, NUMERIC),
    )
    for storey, entries in _by_storey(w.result).items():
        yield w.heading(_storey_name(storey, w))
        yield w.table(heads, [_row(entry, w) for entry in entries])


def _row(entry: Entry, w: Writer) -> tuple[Cell, ...]:
    element, member = entry
    if not member:
        return labels.DASH, summary.title(element), "", "", "", "", w.status(element.status), ""
    group = w.group_of.get(member.mark)
    return (
        w.mark(member),
        summary.title(element),
        labels.section(member),
        labels.number(member.height * 1e3, 0),
        terms.clause(member.checks[0].clause) if member.checks else "",
        labels.utilisation(member.utilisation),
        w.status(member.status),
        Run(str(group.number), link=group.anchor) if group else "",
    )
