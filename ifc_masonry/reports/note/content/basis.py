"""What the calculation rests on: materials, loads, and every assumption and default."""

from collections.abc import Iterator

from ifc_masonry.inputs import catalogue
from ifc_masonry.model.description import Layer, Value
from ifc_masonry.reports import formulas, labels
from ifc_masonry.reports.note import words
from ifc_masonry.reports.note.content.questions import subjects
from ifc_masonry.reports.note.content.writer import NUMERIC, Cell, Writer
from ifc_masonry.reports.note.document import NoteBlock, Run
from ifc_masonry.reports.questions.wording import left_open
from ifc_masonry.reports.summary import left_out_text
from ifc_masonry.result.elements import ElementResult
from ifc_masonry.result.formula import Word
from ifc_masonry.text.messages import Message, msg

_MOST_NAMED = 20
_ASSUMPTIONS = msg("Assumptions and defaults")


def chapter(w: Writer) -> Iterator[NoteBlock]:
    result = w.result
    rows = dict.fromkeys(tuple(_material(layer, w)) for layer in result.materials)
    if rows:
        yield w.heading(msg("Materials"))
        heads = ((words.MATERIAL, 40), (msg("Values"), 85), (msg("Source"), 50))
        yield w.table(heads, [row for material in rows for row in material])
    yield from w.listed(msg("Loads"), result.loads)
    yield from _balance(w)
    yield from _assumptions(w)
    yield from _caveats(w)
    yield from w.listed(labels.LEFT_OUT, (left_out_text(one, _MOST_NAMED) for one in result.left_out))
    yield from w.listed(msg("Notes"), [*result.notes, *_element_notes(w)])


def _material(layer: Layer, w: Writer) -> Iterator[tuple[Cell, ...]]:
    """The table's rows for one material, one for each source of its values."""
    by_source: dict[Message, list[str]] = {}
    for key, given in layer.values.items():
        by_source.setdefault(given.source, []).append(_value(key, given.value, w))
    if "density" not in layer.values and layer.density:
        by_source[msg("default")] = [_value("density", layer.density, w)]
    for index, (source, values) in enumerate(by_source.items()):
        yield "" if index else Run(layer.name or w.t(labels.DASH), bold=True), "; ".join(values), source


def _value(key: str, value: Value, w: Writer) -> str:
    known = catalogue.by_key().get(key)
    if isinstance(value, bool | str):
        shown = formulas.word(Word(str(value)))
    else:
        shown = labels.quantity(value, known.unit) if known and known.unit else labels.number(value)
    return f"{w.text(words.property_label(key) or key)}: {w.t(shown)}"


def _balance(w: Writer) -> Iterator[NoteBlock]:
    balances = ((words.PERMANENT, w.result.permanent), (words.LIVE_AND_SNOW, w.result.live))
    if any(balance.applied for _, balance in balances):
        titles = (msg("Applied"), msg("Reaches the ground"), msg("Finds no support"))
        yield w.heading(msg("Balance of loads, unfactored"))
        yield w.table(
            (("", 1), *((words.in_unit(title, "kN"), 1, NUMERIC) for title in titles)),
            [(name, *map(w.kilonewtons, (b.applied, b.grounded, b.unresolved))) for name, b in balances],
        )


def _assumptions(w: Writer) -> Iterator[NoteBlock]:
    made_for: dict[Message, list[ElementResult]] = {assumption: [] for assumption in w.result.assumptions}
    for element in w.result.elements:
        for assumption in element.assumptions:
            made_for.setdefault(assumption, []).append(element)
    made_for = {labels.assumption(text, w.t): elements for text, elements in made_for.items()}
    left = {left_open(one): subjects(one, w, 10) for one in w.result.questions if not one.undecided}
    if len(w.result.elements) == 1:
        yield from w.listed(_ASSUMPTIONS, [*left, *made_for])
    elif left or made_for:
        yield w.heading(_ASSUMPTIONS)
        rows = [
            (assumption, w.marks_of(elements, 10) or labels.DASH) for assumption, elements in made_for.items()
        ]
        yield w.table(((msg("Assumption"), 120), (words.MEMBERS, 55)), [*left.items(), *rows])


def _caveats(w: Writer) -> Iterator[NoteBlock]:
    """The table of caveats, gathered from the worst case of every check in each group."""
    found: dict[Message, dict[str, None]] = {}
    for group in w.groups:
        checks = sorted((c for member in group.members for c in member.checks), key=lambda c: c.utilisation)
        for check in {check.id: check for check in checks}.values():
            for step in check.working().calculation.steps:
                if step.caveat:
                    found.setdefault(step.caveat, {})[w.t(words.cited(check))] = None
    if found:
        yield w.heading(msg("Where the norm's text was restored, borrowed or interpreted"))
        rows = [(caveat, "; ".join(titles)) for caveat, titles in found.items()]
        yield w.table(((msg("Caveat"), 1), (msg("Checks"), 1)), rows)


def _element_notes(w: Writer) -> Iterator[Message]:
    about: dict[Message, list[ElementResult]] = {}
    for element in w.result.elements:
        for note in element.notes:
            about.setdefault(note, []).append(element)
    for note, elements in about.items():
        yield Message("{names}: {note}", (("names", w.marks_of(elements)), ("note", note)))
