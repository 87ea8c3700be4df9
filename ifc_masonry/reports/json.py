"""The result as JSON. Numbers are rounded, so that the last bits of a sum do not change the file."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from math import isfinite

from ifc_masonry.inputs.settings.entries import settable_at
from ifc_masonry.reports import json_format as out
from ifc_masonry.reports.questions import wording
from ifc_masonry.reports.safe_text import encodable
from ifc_masonry.reports.summary import causes, reason_text, verdict
from ifc_masonry.result.checks import Check, Fix
from ifc_masonry.result.elements import Balance, ElementResult, MemberLoads, MemberResult, Result
from ifc_masonry.result.left_out import LeftOut
from ifc_masonry.result.questions import NamedElement, OpenQuestion, Undecided
from ifc_masonry.text.messages import Message
from ifc_masonry.text.translation import Translator

Say = Callable[[Message], str]


def render(result: Result, t: Translator) -> bytes:
    return to_bytes(document(result, t))


def to_bytes(record: out.Record) -> bytes:
    return record.model_dump_json(indent=2).encode() + b"\n"


def document(result: Result, t: Translator) -> out.Result:
    say = _speaker(t)
    return out.Result(
        format=out.FORMAT,
        norm=result.norm,
        model=encodable(result.model),
        sha256=result.sha256,
        version=result.version,
        lang=t.lang,
        status=verdict(result),
        counts=result.counts,
        limits=_texts(result.limits, say),
        causes=[
            out.Cause(
                status=cause.reason.status,
                text=say(cause.reason.message),
                supply=cause.reason.supply,
                elements=len(cause.elements),
            )
            for cause in causes(result.elements)
        ],
        notes=_texts(result.notes, say),
        storeys=list(result.storeys),
        elements=[_element(element, say) for element in result.elements],
        load_balance=out.LoadBalance(permanent=_balance(result.permanent), live=_balance(result.live)),
        loads=_texts(result.loads, say),
        assumptions=_texts(wording.assumptions(result), say),
        links=_links(result),
        questions=[_question(one, say) for one in result.questions],
        left_out=[_left_out(group, say) for group in result.left_out],
    )


def comparison(results: Sequence[Result], t: Translator) -> out.Comparison:
    """The results of one model under several editions, element by element."""
    say = _speaker(t)
    return out.Comparison(
        format=out.FORMAT,
        model=encodable(results[0].model),
        sha256=results[0].sha256,
        links=_links(results[0]),
        editions={
            result.norm: out.ComparedEdition(
                status=verdict(result), counts=result.counts, limits=_texts(result.limits, say)
            )
            for result in results
        },
        elements=[
            out.ComparedElement(
                global_id=row[0].global_id,
                name=row[0].name,
                storey=row[0].storey,
                editions={result.norm: _verdict(one, say) for result, one in zip(results, row, strict=True)},
            )
            for row in zip(*(result.elements for result in results), strict=True)
        ],
    )


def _left_out(group: LeftOut, say: Say) -> out.LeftOut:
    elements = list(map(_named, group.elements))
    return out.LeftOut(reason=say(group.reason), classes=dict(group.classes), elements=elements)


def _links(result: Result) -> list[out.Link]:
    return [
        out.Link(
            model=encodable(link.name),
            sha256=link.sha256,
            alignment=link.alignment,
            elements=link.elements,
            repeated=link.repeated,
        )
        for link in result.links
    ]


def _verdict(element: ElementResult, say: Say) -> out.Verdict:
    check = governing[1] if (governing := element.governing) else None
    return out.Verdict(
        status=element.status,
        utilisation=_highest(element),
        check=check.id if check else None,
        clause=check.clause if check else None,
        reasons=_texts(map(reason_text, element.reasons), say),
    )


def _element(element: ElementResult, say: Say) -> out.Element:
    return out.Element(
        global_id=element.global_id,
        name=element.name,
        ifc_class=element.ifc_class,
        storey=element.storey,
        material=element.material,
        status=element.status,
        utilisation=_highest(element),
        reasons=_texts(map(reason_text, element.reasons), say),
        members=[_member(member, say) for member in element.members],
        notes=_texts(element.notes, say),
        requirements=[
            out.Requirement(clause=one.clause, text=say(one.message)) for one in element.requirements
        ],
        assumptions=_texts(element.assumptions, say),
    )


def _member(member: MemberResult, say: Say) -> out.Member:
    return out.Member(
        mark=member.mark,
        kind=member.kind,
        role=member.role,
        support=member.support,
        storey=member.storey,
        status=member.status,
        utilisation=_highest(member),
        width_mm=round(member.width * 1e3),
        thickness_mm=round(member.thickness * 1e3),
        height_mm=round(member.height * 1e3),
        reasons=_texts(map(reason_text, member.reasons), say),
        loads=_loads(member.loads) if member.loads else None,
        checks=[_check(check, say) for check in member.checks],
        fixes=[_fix(fix, say) for fix in member.fixes],
        readings=_texts(member.readings, say),
    )


def _question(one: OpenQuestion, say: Say) -> out.Question:
    question, answer = one.question, settable_at(one.question.setting)
    return out.Question(
        topic=question.topic.value,
        text=say(question.text),
        needs_answer=bool(one.undecided),
        elements=list(map(_named, one.elements)),
        readings=[out.Reading(text=say(text), answer=value) for text, value in question.readings],
        setting=question.setting,
        settings_key=answer.key if answer else None,
        conditions={key: list(patterns) for key, patterns in one.conditions},
        members=[_waiting(member) for member in wording.waiting(one)],
    )


def _named(element: NamedElement) -> out.NamedElement:
    return out.NamedElement(
        global_id=element.global_id,
        name=element.name,
        ifc_class=element.ifc_class,
        storey=element.storey,
        link=encodable(element.link) or None,
    )


def _waiting(member: Undecided) -> out.WaitingMember:
    return out.WaitingMember(
        mark=member.mark or None,
        storey=member.storey,
        global_id=member.element.global_id,
        name=member.element.name,
        readings=[
            out.Outcome(status=status, utilisation=None if value is None else _utilisation(value))
            for status, value in zip(member.statuses, member.utilisations, strict=True)
        ],
    )


def _check(check: Check, say: Say) -> out.Check:
    return out.Check(
        id=check.id,
        title=say(check.title),
        clause=check.clause,
        demand=_significant(check.demand),
        capacity=_significant(check.capacity),
        unit=check.unit,
        utilisation=_utilisation(check.utilisation),
        status=check.status,
        place=say(check.place),
        combination=say(check.combination) if check.combination else None,
        condition=not check.measured,
    )


def _fix(fix: Fix, say: Say) -> out.Fix:
    properties = dict(sorted(fix.properties.items()))
    return out.Fix(text=say(fix.message), utilisation=_utilisation(fix.utilisation), properties=properties)


def _loads(loads: MemberLoads) -> out.Loads:
    sources = [
        out.LoadSource(
            storey=source.storey,
            walls_kn=_kn(source.walls),
            floors_kn=_kn(source.floors),
            live_kn=_kn(source.live),
            snow_kn=_kn(source.snow),
            area_m2=_rounded(source.area, 3),
        )
        for source in loads.sources
    ]
    return out.Loads(permanent_kn=_kn(loads.permanent), live_kn=_kn(loads.live), sources=sources)


def _balance(balance: Balance) -> out.Balance:
    return out.Balance(
        applied_kn=_kn(balance.applied),
        grounded_kn=_kn(balance.grounded),
        unresolved_kn=_kn(balance.unresolved),
    )


def _speaker(t: Translator) -> Say:
    """A translator to encodable text that remembers, as thousands of checks share a few titles."""
    return cache(lambda message: encodable(t(message)))


def _texts(messages: Iterable[Message], say: Say) -> list[str]:
    return [say(message) for message in messages]


def _rounded(value: float, decimals: int) -> float:
    return round(float(value), decimals) + 0.0  # never -0.0


def _kn(newtons: float) -> float:
    return _rounded(newtons / 1e3, 3)


def _significant(value: float) -> float | None:
    return _rounded(float(f"{value:.6g}"), 9) if isfinite(value) else None


def _highest(part: ElementResult | MemberResult) -> float | None:
    return None if part.utilisation is None else _utilisation(part.utilisation)


def _utilisation(value: float) -> float:
    """A utilisation to four decimals, with a failure never rounded down to 1."""
    return _rounded(max(value, 1.0001) if value > 1 else value, 4)
