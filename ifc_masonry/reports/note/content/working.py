"""A member's checks, step by step: symbol = formula = numbers = result, each with its clause."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ifc_masonry.model.status import Status
from ifc_masonry.reports import labels
from ifc_masonry.reports.formulas import plain
from ifc_masonry.reports.note import words
from ifc_masonry.reports.note.content.writer import Head, Writer
from ifc_masonry.reports.note.document import PAGE_WIDTH, Inline, NoteBlock, Picture
from ifc_masonry.reports.note.maths import Maths, formula_maths, row_width, step_maths
from ifc_masonry.reports.note.pictures.section_view import is_stretched, section
from ifc_masonry.result.checks import Check, Figure
from ifc_masonry.result.formula import Apply, Calculation, Number, Step, Word
from ifc_masonry.text import terms
from ifc_masonry.text.messages import Message, msg

_REFERENCE, _GIVEN, _PADDING = 27.0, 50.0, 3.0
_FORMULA = PAGE_WIDTH - _REFERENCE - _PADDING
_COMPUTED = msg("computed")
_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}


class Workings:
    """Prints the checks of one member, leaving out what an earlier one has shown."""

    def __init__(self, w: Writer) -> None:
        self.w = w
        self.figures: set[Figure] = set()
        self.steps: dict[str, Step] = {}

    def blocks(self, check: Check) -> Iterator[NoteBlock]:
        w, working = self.w, check.working()
        calculation, figure = working.calculation, working.figure
        steps = [step for step in calculation.steps if step.caveat or self.steps.get(step.symbol) != step]
        self.steps |= {step.symbol: step for step in steps}

        yield w.heading(words.cited(check))
        where = [msg("Place: {place}", place=check.place)]
        if check.combination:
            where.append(msg("Governing combination: {name}", name=check.combination))
        if len(steps) < len(calculation.steps):
            where.append(msg("Values found above are not repeated"))
        yield w.paragraph(". ".join(map(w.t, where)) + ".", lead=True)
        if figure and len(figure.outline) > 2 and figure not in self.figures:
            self.figures.add(figure)
            yield Picture(section(figure, w.t), " ".join(map(w.t, _caption(figure))))
        caveats = list(dict.fromkeys(step.caveat for step in steps if step.caveat))
        yield from self._tables(steps, caveats, _condition(calculation, check, w))
        for number, caveat in enumerate(caveats, 1):
            yield w.paragraph(f"[{number}] ", caveat)
        yield w.paragraph(w.status(check.status, _verdict(check)))

    def _tables(
        self, steps: Sequence[Step], caveats: list[Message], last: tuple[Inline, str]
    ) -> Iterator[NoteBlock]:
        """What is given, two to a row, and then what follows from it."""
        w = self.w
        given: list[tuple[Inline, str]] = []
        derived: list[tuple[Inline, str]] = []
        for step in steps:
            clause, source = w.t(terms.clause(step.clause)), w.text(step.source or "")
            reference = "; ".join(filter(None, (clause, source)))
            reference += f" [{caveats.index(step.caveat) + 1}]" if step.caveat else ""
            if short := _given(step, w):
                given.append((short, reference))
            else:
                derived.append((step_maths(step, w.t, _FORMULA), reference))
        if given:
            half = (len(given) + 1) // 2
            pairs = zip(given[:half], [*given[half:], ("", "")], strict=False)
            heads: tuple[Head, ...] = (("", _GIVEN), ("", PAGE_WIDTH / 2 - _GIVEN)) * 2
            yield replace(w.table(heads, [(*left, *right) for left, right in pairs]), style="steps")
        heads = (("", PAGE_WIDTH - _REFERENCE), ("", _REFERENCE))
        yield replace(w.table(heads, [*derived, last]), style="steps")


def _given(step: Step, w: Writer) -> Inline | None:
    """An input or a constant in its short form. None for a step that rests on others."""
    if isinstance(step.value, Word) and step.source:
        step = replace(step, formula=None, substituted=None)  # the logic behind a default word reads as code
    if step.source == _COMPUTED or not isinstance(step.formula, Number | Word | None):
        return None
    if label := words.property_label(step.symbol):
        return f"{w.t(label)}: {plain(step.value, w.t)}"
    maths = step_maths(step, w.t, _FORMULA)
    return maths if row_width(maths.lines[0]) <= _GIVEN - _PADDING else None


def _condition(calculation: Calculation, check: Check, w: Writer) -> tuple[Maths, str]:
    """The condition, and under it the numbers with the sign that is true of them."""
    numbers = calculation.substituted
    if check.status is not Status.PASS and isinstance(numbers, Apply) and numbers.operator in _OPPOSITE:
        numbers = Apply(_OPPOSITE[numbers.operator], numbers.operands)
    required, found = (formula_maths(one, w.t, _FORMULA) for one in (calculation.condition, numbers))
    return Maths(required.lines + found.lines), w.t(terms.clause(check.clause))


def _caption(figure: Figure) -> Iterator[Message]:
    yield msg("The section, in millimetres.")
    if is_stretched(figure):
        yield msg("Its thickness is not to scale.")
    if figure.force:
        yield msg("The red dot is the force.")
    if figure.compressed_zone:
        yield msg("The compressed zone is shaded.")
    if figure.interaction:
        yield msg("The diagram shows its capacity and the loads of each combination.")


def _verdict(check: Check) -> Message:
    outcome = msg("The condition holds.") if check.status is Status.PASS else msg("The condition fails.")
    if check.status is Status.INCOMPLETE:
        outcome = msg("The condition fails under this reading of the model.")
    if not check.measured:
        return outcome
    return msg(
        "{outcome} Demand {demand}, limit {limit}, utilisation {value}.",
        outcome=outcome,
        demand=labels.amount(check.demand, check.unit),
        limit=labels.amount(check.capacity, check.unit),
        value=labels.utilisation(check.utilisation),
    )
