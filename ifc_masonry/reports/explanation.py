"""One element's calculation as lines of plain text, for the terminal and the add-on."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from ifc_masonry.model.status import Reason, Status
from ifc_masonry.reports import labels
from ifc_masonry.reports.formulas import plain, plain_step
from ifc_masonry.reports.questions import wording
from ifc_masonry.reports.summary import reason_text, title
from ifc_masonry.result.checks import Check, Fix, Requirement
from ifc_masonry.result.elements import ElementResult, MemberLoads, MemberResult, Result
from ifc_masonry.result.formula import Step
from ifc_masonry.text import terms
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.translation import Translator


@dataclass(frozen=True, slots=True)
class TextLine:
    """One line of translated text, indented by `depth` steps and coloured by its status."""

    text: str
    depth: int = 0
    heading: bool = False
    status: Status | None = None
    aside: str = ""
    """The clause or the source of a step, to be shown beside it."""


def element_lines(
    element: ElementResult,
    t: Translator,
    members: Sequence[MemberResult] | None = None,
    *,
    every_check: bool = False,
) -> Iterator[TextLine]:
    """The lines that explain an element with all its members, or with the given ones."""
    names = (title(element), element.ifc_class, element.global_id, element.storey, element.material)
    yield TextLine(", ".join(dict.fromkeys(filter(None, names))), heading=True)
    if [member.status for member in element.members] != [element.status]:  # or its one member says it
        yield TextLine(t(_outcome(element.status, element.utilisation)), status=element.status)
    of_members = {reason for member in element.members for reason in member.reasons}
    yield from _reasons((reason for reason in element.reasons if reason not in of_members), t)
    for member in element.members if members is None else members:
        yield from member_lines(member, t, every_check=every_check)
    yield from listed(msg("Notes"), element.notes, t)
    yield from listed(msg("The drawings must show"), map(requirement_text, element.requirements), t)
    yield from listed(msg("Assumptions"), (labels.assumption(one, t) for one in element.assumptions), t)


def member_lines(member: MemberResult, t: Translator, *, every_check: bool = False) -> Iterator[TextLine]:
    """A member's loads, checks and fixes, with the steps of its governing and failing checks, or of all."""
    yield TextLine(t(member_text(member)), heading=True)
    yield TextLine(t(_outcome(member.status, member.utilisation)), 1, status=member.status)
    yield from (TextLine(t(reading), 1) for reading in wording.figures_for(member))
    yield from _indent(_reasons(member.reasons, t))
    if member.loads:
        yield from _indent(load_lines(member.loads, t))
    if member.checks:
        yield TextLine(t(msg("Checks")), 1, heading=True)
    for check in member.checks:
        yield TextLine(t(check_text(check)), 2, status=check.status)
    shown: dict[str, Step] = {}
    for rank, check in enumerate(member.checks):
        if every_check or rank == 0 or check.status is not Status.PASS:
            yield from _indent(check_lines(check, t, shown))
    yield from _indent(listed(msg("Suggested fixes"), map(fix_text, member.fixes), t))


def load_lines(loads: MemberLoads, t: Translator) -> Iterator[TextLine]:
    yield TextLine(t(msg("Loads at the foot, unfactored")), heading=True)
    for source in loads.sources:
        text = msg(
            "{storey}: walls {walls}, floors {floors}, live {live}, snow {snow}, area {area}",
            storey=source.storey or labels.DASH,
            walls=_force(source.walls),
            floors=_force(source.floors),
            live=_force(source.live),
            snow=_force(source.snow),
            area=labels.quantity(source.area, "m2", 1),
        )
        yield TextLine(t(text), 1)
    permanent, live = _force(loads.permanent), _force(loads.live)
    yield TextLine(t(msg("In all: permanent {permanent}, live {live}", permanent=permanent, live=live)), 1)


def check_lines(check: Check, t: Translator, shown: dict[str, Step] | None = None) -> Iterator[TextLine]:
    """The place and the governing combination, each step, and the condition with its numbers.

    `shown` holds the last step printed for each symbol, and is kept up to date; these are not repeated.
    """
    yield TextLine(f"{t(check.title)}, {t(terms.clause(check.clause))}", heading=True)
    yield TextLine(t(msg("Place: {place}", place=check.place)), 1)
    if check.combination:
        yield TextLine(t(msg("Governing combination: {name}", name=check.combination)), 1)
    calculation = check.working().calculation
    shown = {} if shown is None else shown
    steps = [step for step in calculation.steps if shown.get(step.symbol) != step]
    shown.update((step.symbol, step) for step in steps)
    if len(steps) < len(calculation.steps):
        yield TextLine(t(msg("Values that are not listed here are as above.")), 1)
    for step in steps:
        aside = "; ".join(filter(None, (t(terms.clause(step.clause)), t(step.source) if step.source else "")))
        yield TextLine(plain_step(step, t), 1, aside=aside)
        if step.caveat:
            yield TextLine(t(step.caveat), 2)
    yield TextLine(t(msg("Required: {condition}", condition=plain(calculation.condition, t))), 1)
    yield TextLine(plain(calculation.substituted, t), 2)
    yield TextLine(t(check_text(check)), 1, status=check.status)


def link_lines(result: Result, t: Translator) -> list[TextLine]:
    return [TextLine(f"{t(labels.LINK)}: {t(labels.link(one))}", 1) for one in result.links]


def member_text(member: MemberResult) -> Message:
    kind, section = labels.kind(member), labels.section(member)
    # A member file that checks only a detail need not describe the member.
    if not (member.height and member.role and member.support):
        return Message("{mark}: {kind}", (("mark", member.mark), ("kind", kind)))
    return msg(
        "{mark}: {kind} {section} mm, height {height}, {role}, {support}",
        mark=member.mark,
        kind=kind,
        section=section,
        height=labels.quantity(member.height, "mm", 0),
        role=labels.role(member.role),
        support=labels.support(member.support),
    )


def comparison_text(check: Check) -> Message:
    if not check.has_figures:
        return msg("{title}, {clause}", title=check.title, clause=terms.clause(check.clause))
    return msg(
        "{title}, {clause}: {demand} against {capacity}",
        title=check.title,
        clause=terms.clause(check.clause),
        demand=labels.amount(check.demand, check.unit),
        capacity=labels.amount(check.capacity, check.unit),
    )


def check_text(check: Check) -> Message:
    if not check.measured:
        return Message(
            "{what}; {status}", (("what", comparison_text(check)), ("status", labels.outcome(check)))
        )
    return msg(
        "{comparison}; utilisation {utilisation}, {status}",
        comparison=comparison_text(check),
        utilisation=labels.utilisation(check.utilisation),
        status=labels.status(check.status),
    )


def fix_text(fix: Fix) -> Message:
    return msg("{fix} (utilisation {value})", fix=fix.message, value=labels.utilisation(fix.utilisation))


def requirement_text(requirement: Requirement) -> Message:
    clause = terms.clause(requirement.clause)
    return Message("{text} [{clause}]", (("text", requirement.message), ("clause", clause)))


def as_text(lines: Iterable[TextLine]) -> str:
    return "\n".join("  " * line.depth + line.text + bracketed(line.aside) for line in lines)


def bracketed(aside: str) -> str:
    """An aside in square brackets, or in round ones if it has its own, as `[[materials]]` does."""
    return aside and (f"  ({aside})" if "[" in aside else f"  [{aside}]")


def _outcome(status: Status, utilisation: float | None) -> Message:
    label = labels.status(status)
    if utilisation is None:
        return msg("Status: {status}", status=label)
    return msg("Status: {status}, utilisation {value}", status=label, value=labels.utilisation(utilisation))


def _force(newtons: float) -> Message:
    return labels.quantity(newtons, "kN", 1)


def _reasons(reasons: Iterable[Reason], t: Translator) -> Iterator[TextLine]:
    """The reasons besides questions, which `explain` prints once, after the elements."""
    return (TextLine(t(reason_text(one)), status=one.status) for one in reasons if not one.question)


def listed(heading: Message, items: Iterable[Message], t: Translator) -> list[TextLine]:
    lines = [TextLine(t(item), 1) for item in items]
    return [TextLine(t(heading), heading=True), *lines] if lines else []


def _indent(lines: Iterable[TextLine]) -> Iterator[TextLine]:
    return (replace(line, depth=line.depth + 1) for line in lines)
