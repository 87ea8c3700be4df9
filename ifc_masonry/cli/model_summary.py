"""What `check` prints about one model."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ifc_masonry.cli.terminal import Block, TextTable
from ifc_masonry.fixes.search import look_for
from ifc_masonry.model.status import Status
from ifc_masonry.reports import labels
from ifc_masonry.reports.baseline import BaselineChange, ChangeKind
from ifc_masonry.reports.explanation import (
    TextLine,
    comparison_text,
    fix_text,
    link_lines,
    listed,
    requirement_text,
)
from ifc_masonry.reports.questions import wording
from ifc_masonry.reports.questions.lines import question_lines
from ifc_masonry.reports.summary import (
    Cause,
    is_about_material,
    left_out_text,
    plain_causes,
    ranked_members,
    reason_text,
    schedule,
    title,
    verdict,
    verdict_sentence,
)
from ifc_masonry.result.elements import Balance, ElementResult, MemberResult, Result
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.translation import Translator

ROWS = 10
_NAMES = 3
_MARKS = 8
_WAITING = 5
_QUICK_FIXES = 12
"""How many of the worst members get fixes in a short summary; the search for all takes seconds."""
_CAUSES = {
    Status.FAIL: msg("Other failures"),
    Status.INCOMPLETE: msg("Missing or unreadable inputs"),
    Status.OUT_OF_SCOPE: msg("Outside the norm's methods"),
    Status.SKIPPED: msg("Skipped"),
}
_CHANGES = {
    ChangeKind.NEW_FAILURE: msg("Newly failing"),
    ChangeKind.NEWLY_UNCHECKED: msg("Newly incomplete or out of scope"),
    ChangeKind.WORSE: msg("Got worse"),
    ChangeKind.FIXED: msg("Fixed"),
    ChangeKind.GONE: msg("Deleted or now skipped"),
}


class Summary(NamedTuple):
    """Turns a result into the lines and tables that `check` prints."""

    t: Translator
    rows: int | None
    """The most items that a list shows; None for no limit."""

    def model(self, name: str, result: Result) -> Iterator[Block]:
        t = self.t
        yield TextLine(f"{name}: {t(result.norm_title)}", heading=True)
        yield from link_lines(result, t)
        yield from self._members(result)
        yield from self._schedule(result)
        yield from self._questions(result)
        yield from self._causes(plain_causes(result))
        yield from self._balance(result)
        yield from self._notes(result)
        yield from self._left_out(result)
        needs = dict.fromkeys(need for element in result.elements for need in element.requirements)
        yield from self._list(msg("The drawings must show"), [requirement_text(need) for need in needs])
        assumptions = wording.assumptions(result)
        if self.rows is None:
            yield from listed(msg("Assumptions"), (labels.assumption(a, t) for a in assumptions), t)
        elif assumptions:
            defaults = msg("Assumptions made: {count}. --all lists them.", count=len(assumptions))
            yield TextLine(t(defaults), heading=True)

    def verdict(self, result: Result) -> Iterator[TextLine]:
        yield TextLine(self.t(verdict_sentence(result)), heading=True, status=verdict(result))
        counts = ", ".join(f"{self.t(labels.status(status))} {n}" for status, n in result.counts.items())
        yield TextLine(self.t(msg("Walls and columns: {counts}", counts=counts)))
        if asked := wording.pressing(result):
            yield TextLine(f"{self.t(wording.HEADING)}: {len(asked)}")

    def changes(self, changes: Sequence[BaselineChange]) -> Iterator[Block]:
        t = self.t
        for kind, heading in _CHANGES.items():
            if found := [change for change in changes if change.kind is kind]:
                yield TextLine(f"{t(heading)}: {len(found)}", heading=True)
                headings = (t(msg("Element")), "GlobalId", t(msg("Baseline")), t(msg("Now")))
                yield TextTable(headings, [self._change(change) for change in found[: self.rows]])
                yield from self.more(found)

    def outcome(self, status: Status, utilisation: float | None) -> TextLine:
        figure = "" if utilisation is None else self.t(labels.utilisation(utilisation))
        return TextLine(f"{figure} {self.t(labels.status(status))}".strip(), status=status)

    def more(self, items: Sequence[object]) -> Iterator[TextLine]:
        """A line that says how many items the list left out, if any."""
        if self.rows is not None and len(items) > self.rows:
            yield TextLine(
                self.t(msg("… and {count} more; --all lists them.", count=len(items) - self.rows)), 1
            )

    def _change(self, change: BaselineChange) -> list[str | TextLine]:
        element = change.after or change.before
        assert element
        sides = (change.before, change.after)
        outcomes = (self.outcome(one.status, one.utilisation) if one else "—" for one in sides)
        return [element.name, element.global_id, *outcomes]

    def _members(self, result: Result) -> Iterator[Block]:
        """The worst members with their fixes. A short list has one of each element, or a facade fills it."""
        worst: dict[object, tuple[ElementResult, MemberResult]] = {}
        # A member that waits for an answer may be over 1, and must not push a failure off the list.
        members = sorted(ranked_members(result), key=lambda pair: pair[1].status is not Status.FAIL)
        for element, member in members:
            worst.setdefault(element.id if self.rows else member.mark, (element, member))
        ranked = list(worst.values())
        failing = [pair for pair in ranked if pair[1].status is Status.FAIL]
        quick = {member.mark for _, member in members[:_QUICK_FIXES]}
        shown = ranked[: self.rows and (min(len(failing), self.rows) or _NAMES)]
        if self.rows and _failing(result) > _QUICK_FIXES:
            look_for(member.fixes for _, member in shown if member.mark in quick)
        if ranked:
            yield TextLine(self.t(msg("Worst members")), heading=True)
        for element, member in shown:
            yield from self._member(element, member)
            for fix in member.fixes[: self.rows and 2] if not self.rows or member.mark in quick else ():
                yield TextLine(self.t(msg("Fix: {fix}", fix=fix_text(fix))), 3)
            marks = [one.mark for one in element.members if one.status is Status.FAIL and one is not member]
            if marks and self.rows:
                also = msg("Also failing in this element: {marks}", marks=self._few(marks, _MARKS))
                yield TextLine(self.t(also), 3)
        yield from self.more(failing)

    def _member(self, element: ElementResult, member: MemberResult) -> Iterator[TextLine]:
        t, check = self.t, member.checks[0]
        place = ", ".join(filter(None, (title(element), member.storey)))
        what = f"{t(labels.kind(member))} {t(labels.section(member))}"
        outcome = self.outcome(member.status, member.utilisation).text
        yield TextLine(
            f"{outcome}  {member.mark}  {what}, {place}", 1, status=member.status, aside=element.global_id
        )
        yield TextLine(t(comparison_text(check)), 3)
        yield from (TextLine(t(reading), 3) for reading in wording.figures_for(member))

    def _schedule(self, result: Result) -> Iterator[Block]:
        t = self.t
        count = _failing(result)
        if self.rows and count > _QUICK_FIXES:
            offer = msg(
                "Failing members: {count}. --all finds a fix for each, with a schedule by storey.",
                count=count,
            )
            yield TextLine(t(offer), heading=True)
            return
        rows = schedule(result)
        if not any(row.fix for row in rows):
            return
        yield TextLine(t(msg("Changes needed, by storey")), heading=True)
        none = msg("No simple change makes it pass.")
        yield TextTable(
            [t(heading) for heading in (msg("Storey"), msg("Material"), msg("Change"), msg("Members"))],
            [
                (
                    row.storey,
                    row.material,
                    t(row.fix.message if row.fix else none),
                    self._few(row.marks, _MARKS),
                )
                for row in rows[: self.rows]
            ],
        )
        yield from self.more(rows)

    def _questions(self, result: Result) -> Iterator[TextLine]:
        asked = list(wording.pressing(result).items())
        if asked:
            yield TextLine(self.t(wording.HEADING), heading=True)
        for number, one in asked[: self.rows]:
            yield from question_lines(number, one, result, self.t, self.rows and min(self.rows, _WAITING))
        yield from self.more(asked)

    def _causes(self, found: Sequence[Cause]) -> Iterator[TextLine]:
        t = self.t
        for status, heading in _CAUSES.items():
            group = [cause for cause in found if cause.reason.status is status]
            if group:
                yield TextLine(t(heading), heading=True)
            for cause in group[: self.rows]:
                yield TextLine(t(reason_text(cause.reason)), 1, status=status)
                yield self._elements(cause.elements)
                if cause.materials and is_about_material(cause.reason):
                    yield TextLine(t(msg("Materials: {names}", names=self._few(cause.materials))), 3)
            yield from self.more(group)

    def _balance(self, result: Result) -> Iterator[Block]:
        if not result.permanent.applied and not result.live.applied:
            return
        t = self.t

        def row(name: Message, balance: Balance) -> list[str]:
            forces = (balance.applied, balance.grounded, balance.unresolved)
            return [t(name), *(t(labels.number(force / 1e3, 1)) for force in forces)]

        yield TextLine(t(msg("Load balance, kN")), heading=True)
        headings = ["", t(msg("Applied")), t(msg("Reaches the ground")), t(msg("Unresolved"))]
        rows = [row(msg("Permanent"), result.permanent), row(msg("Live"), result.live)]
        yield TextTable(headings, rows, figures=3)

    def _notes(self, result: Result) -> Iterator[TextLine]:
        notes: dict[Message, list[ElementResult]] = {note: [] for note in result.notes}
        for element in result.elements:
            for note in element.notes:
                notes.setdefault(note, []).append(element)
        if notes:
            yield TextLine(self.t(msg("Notes")), heading=True)
        for note in list(notes)[: self.rows]:
            yield TextLine(self.t(note), 1)
            if notes[note]:
                yield self._elements(notes[note])
        yield from self.more(list(notes))

    def _left_out(self, result: Result) -> Iterator[TextLine]:
        brief = self.rows is not None
        texts = [
            left_out_text(one, _NAMES if brief else None)
            for one in result.left_out
            if one.elements or not brief
        ]
        if brief and (rest := sum(one.count for one in result.left_out if not one.elements)):
            texts.append(
                msg("Furniture, services, doors and the like: {count}. --all lists them.", count=rest)
            )
        yield from listed(labels.LEFT_OUT, texts, self.t)

    def _list(self, heading: Message, items: Sequence[Message]) -> Iterator[TextLine]:
        yield from listed(heading, items[: self.rows], self.t)
        yield from self.more(items)

    def _elements(self, elements: Sequence[ElementResult]) -> TextLine:
        names = self._few([f"{title(element)} [{element.global_id}]" for element in elements], 2)
        return TextLine(self.t(msg("Elements ({count}): {names}", count=len(elements), names=names)), 3)

    def _few(self, names: Sequence[str], most: int = _NAMES) -> str:
        hidden = 0 if self.rows is None else len(names) - most
        return f"{', '.join(names[:most])} +{hidden}" if hidden > 0 else ", ".join(names)


def _failing(result: Result) -> int:
    return sum(one.status is Status.FAIL for element in result.elements for one in element.members)


def limits(found: Iterable[Message], t: Translator) -> list[TextLine]:
    """The list of what was not checked, which is never shortened."""
    return listed(msg("Not checked"), dict.fromkeys(found), t)


def limits_of(runs: Mapping[str, Sequence[Message]], t: Translator) -> list[TextLine]:
    """What several models or editions left unchecked: each once, naming those that have it unless all do."""

    def named(limit: Message) -> Message:
        names = [name for name, found in runs.items() if limit in found]
        if len(names) == len(runs):
            return limit
        return Message("{limit} [{names}]", (("limit", limit), ("names", ", ".join(names))))

    return limits((named(limit) for found in runs.values() for limit in found), t)
