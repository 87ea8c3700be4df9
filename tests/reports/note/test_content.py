"""What the note says, read from the document that every format is made from."""

import re
from collections import Counter
from dataclasses import replace
from itertools import combinations

import pytest
from shapely import box

from ifc_masonry.model.status import Status
from ifc_masonry.reports.note.content import compose
from ifc_masonry.reports.note.content.groups import groups
from ifc_masonry.reports.note.document import PAGE_WIDTH, Bullets, Heading, NoteTable, Paragraph, Picture, Run
from ifc_masonry.reports.note.drawing import Label, Shape
from ifc_masonry.reports.note.maths import Atom, Fraction, Maths, Script
from ifc_masonry.result.checks import Fix
from ifc_masonry.text.messages import msg
from ifc_masonry.text.translation import Translator

T = Translator()
COLUMN = """
shape = "column"
width = "400 mm"
thickness = "400 mm"
height = "3.8 m"
support = "pinned"
concrete_class = "B25"
steel_class = "A400"
bars = "4Ø18"
ties = "Ø8/200"
cover = "30 mm"

[[forces]]
axial_force = "1500 kN"
moment_out_of_plane = "60 kNm"
"""


def said(thing):
    match thing:
        case str():
            return thing.replace("\u00a0", " ")
        case Run() | Heading() | Atom():
            return said(thing.text)
        case Paragraph(parts):
            return said(parts)
        case Maths(lines) | Bullets(lines):
            return "\n".join(map(said, lines))
        case NoteTable(_, rows):
            return "\n".join(" | ".join(map(said, row)) for row in rows)
        case Fraction(above, below):
            return f"{said(above)}/{said(below)}"
        case Script(base, script):
            return f"{said(base)}_{said(script)}"
        case tuple():
            return "".join(map(said, thing))
        case list():
            return "\n".join(map(said, thing))
    return said(getattr(thing, "body", ""))


def under(document, title):
    """The blocks from the last heading that ends so, up to the next heading of its rank."""
    blocks = document.blocks
    start = max(i for i, b in enumerate(blocks) if isinstance(b, Heading) and b.text.endswith(title))
    ends = (i for i, b in enumerate(blocks) if i > start and getattr(b, "level", 9) <= blocks[start].level)
    return list(blocks[start + 1 : next(ends, None)])


def first_page(document):
    return said(list(document.blocks[: [getattr(b, "new_page", 0) for b in document.blocks].index(True)]))


def marks_in(text):
    runs = re.findall(r"(\w+-)(\d+)(?:…\1(\d+))?", text)
    return [f"{floor}{n}" for floor, first, last in runs for n in range(int(first), int(last or first) + 1)]


def members(result):
    return [member for element in result.elements for member in element.members]


@pytest.fixture(scope="module")
def note(block):
    return compose(block, T)


def test_the_first_page_has_the_verdict_the_counts_and_what_was_not_checked(block, note):
    page, counts = first_page(note), Counter(element.status for element in block.elements)
    assert "Some elements fail" in page and block.sha256 in page
    assert " | ".join(["Walls and columns", *(str(counts[s]) for s in Status), str(counts.total())]) in page
    assert f"\n{max(members(block), key=lambda m: m.utilisation or 0).mark} | " in page
    assert "Seismic" in page and all(str(limit) in page for limit in block.limits)


def test_every_assumption_load_requirement_and_reason_is_stated(block, note):
    text = said(list(note.blocks))
    stated = [*block.assumptions, *block.loads, *block.notes]
    stated += [found.message for e in block.elements for found in (*e.requirements, *e.reasons)]
    assert len(stated) > 10 and [message for message in stated if said(str(message)) not in text] == []


def test_the_annex_lists_each_member_once_with_its_status(block, note):
    tables = [b for b in under(note, "All members") if isinstance(b, NoteTable)]
    listed = [(said(row[0]), said(row[6])) for table in tables for row in table.rows if said(row[0]) != "—"]
    assert sorted(listed) == sorted((m.mark, m.status.replace("_", " ")) for m in members(block))


def test_the_schedule_names_exactly_the_failing_members(block, note):
    table = under(note, "Changes needed")[-1]
    assert "mesh" in said(table).lower()
    failing = [member.mark for member in members(block) if member.status is Status.FAIL]
    assert failing and sorted(mark for row in table.rows for mark in marks_in(row[-1])) == sorted(failing)


def test_each_member_is_in_a_group_whose_worst_is_calculated_for_all_that_it_fails(block, note):
    found = groups(block)
    assert sorted(m.mark for g in found for m in g.members) == sorted(
        m.mark for m in members(block) if m.checks
    )
    assert len(found) < len(members(block)) / 8
    for group in found:
        pages = under(note, next(h.text for h in note.outline if h.anchor == group.anchor))
        headings = said([b for b in pages if isinstance(b, Heading)])
        for member in group.members:
            assert member.utilisation <= group.members[0].utilisation
            assert all(str(c.title) in headings for c in member.checks if c.status is Status.FAIL)
        if len(group.members) > 1:
            assert sorted(marks_in(said(pages[-1]))) == sorted(m.mark for m in group.members[1:])


def test_the_most_compressed_member_of_each_group_is_calculated(block, note):
    for group in groups(block):
        worst = max(
            (c for m in group.members for c in m.checks if c.id.startswith("compression.")),
            key=lambda check: check.utilisation,
        )
        text = said(under(note, next(h.text for h in note.outline if h.anchor == group.anchor)))
        assert re.search(rf"Demand \S+ {worst.unit}, limit .*, utilisation {worst.utilisation:.2f}", text)


def test_a_member_shows_its_loads_by_storey_and_its_governing_combination(block, note):
    group = next(group for group in groups(block) if group.members[0].checks[0].combination)
    member = group.members[0]
    text = said(under(note, next(h.text for h in note.outline if h.anchor == group.anchor)))
    assert len(member.loads.sources) > 1
    for source in member.loads.sources:
        assert f"{source.storey} | {source.area:.1f} | {source.walls / 1000:.1f} | " in text
    assert f"Governing combination: {member.checks[0].combination}" in said(text)


def test_pictures_fit_the_page_mark_every_member_and_have_no_overlapping_labels(block, note):
    drawings = [b.drawing for b in note.blocks if isinstance(b, Picture)]
    labels = [[item for item in drawing.items if isinstance(item, Label)] for drawing in drawings]
    assert {label.text for some in labels for label in some if label.link} == {m.mark for m in members(block)}
    for drawing, some in zip(drawings, labels, strict=True):
        assert drawing.size[0] <= PAGE_WIDTH and drawing.size[1] <= 245
        assert not any(a.intersects(b) for a, b in combinations([box(*label.box) for label in some], 2))


def test_a_single_member_is_calculated_with_no_plan_or_annex(member):
    note = compose(member(), T)
    text = said(list(note.blocks))
    assert not re.search("Plans|Annex", text)
    # 45 kNm / 900 kN, R from Table 6.1 for M100 on M50, and 1160 × (510 − 2 × 50) mm.
    assert "45 kNm/900 kN=50 mm" in text and "=1.5 MPa" in text and "=0.4756 m²" in text
    assert re.search(r"N≤.*\n900 kN>", text) and "The condition fails." in text


def test_numbers_take_a_decimal_comma_and_clauses_do_not(member):
    text = said(list(compose(member(), Translator("ru", "Русский", ",")).blocks))
    assert "=0,4756 m²" in text and "Table 6.1" in text
    assert not re.search(r"\d\.\d+ (MPa|kN|mm|m²)", text)


def test_a_concrete_column_is_drawn_with_its_bars_and_diagram(member):
    note = compose(member(COLUMN), T)
    items = next(b for b in note.blocks if isinstance(b, Picture)).drawing.items
    assert sum(isinstance(item, Shape) and item.fill == "#1a1a1a" for item in items) == 4
    assert {"N, kN", "M, kNm"} <= {item.text for item in items if isinstance(item, Label)}


def test_caveats_and_fixes_are_printed(member):
    result = member()
    (element,) = result.elements
    (pier,) = element.members
    working = pier.checks[0].working()
    steps = tuple(
        replace(s, caveat=msg("Restored.")) if s.symbol == "R" else s for s in working.calculation.steps
    )
    working = replace(working, calculation=replace(working.calculation, steps=steps))
    checks = (replace(pier.checks[0], working=lambda: working),)
    pier = replace(pier, checks=checks, fixes=(Fix(msg("Use mortar M150"), 0.9, {}),))
    note = compose(replace(result, elements=(replace(element, members=(pier,)),)), T)
    text = said(list(note.blocks))
    assert re.search(r"=1.5 MPa \| .* \[1\]\n", text) and "\n[1] Restored." in text
    assert said(under(note, "or interpreted")).startswith("Restored. | Eccentric compression")
    assert said(under(note, "Suggested fixes for 1")) == "Use mortar M150 (utilisation 0.90)"


def test_a_model_with_missing_inputs_says_so_first_and_names_the_cure(hut):
    note = compose(hut("ABCD", material="Ziegel"), T)
    assert "could not be checked in full" in first_page(note)
    assert "missing or unusable input: 4." in first_page(note)
    assert "Masonry_Material.Unit" in said(under(note, "\u2002Not checked"))


def test_a_model_with_no_walls_is_not_a_pass(hut):
    assert "Nothing was checked" in first_page(compose(hut([]), T))


def test_only_the_concrete_columns_of_the_block_are_marked_as_concrete(block):
    columns = {(e.name, m.concrete) for e in block.elements for m in e.members if m.kind == "column"}
    assert columns == {("Shop column", False), ("Porch column", True)}
