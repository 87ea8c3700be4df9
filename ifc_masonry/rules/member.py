"""Checks one member from a file, with no model."""

from collections.abc import Sequence
from hashlib import sha256
from pathlib import Path

from shapely import Polygon

from ifc_masonry.language.evaluation.findings import Outcome, governing
from ifc_masonry.model.description import Layer
from ifc_masonry.model.status import worst
from ifc_masonry.result.elements import Balance, ElementResult, MemberResult, Result
from ifc_masonry.rules.defaults.quiet_defaults import quiet_defaults
from ifc_masonry.rules.member_file import MemberFile
from ifc_masonry.rules.running import evaluate
from ifc_masonry.storage.files import read_bytes
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.version import __version__


def check_member(path: str | Path, norm: str | None = None) -> Result:
    """The result of checking a member file, which has one element. `norm` overrides the file's own."""
    file = MemberFile(Path(path), norm)
    edition, subjects = file.edition, file.subjects()
    outcomes = evaluate(edition, subjects, file.defaults.rivals)
    member = _member(file, outcomes)
    assumed = [*file.defaults.assumptions, *(text for outcome in outcomes for text in outcome.assumptions)]
    assumed += quiet_defaults(edition.for_kind(file.prefix), file.inputs.values)
    assumptions = tuple(dict.fromkeys(assumed))
    element = ElementResult(
        id=0,
        global_id="",
        name=file.name,
        ifc_class="IfcColumn" if member.kind == "column" else "IfcWall",
        storey="",
        material=file.material,
        status=member.status,
        utilisation=member.utilisation,
        reasons=member.reasons,
        members=(member,),
        notes=tuple(file.notes),
        requirements=tuple(dict.fromkeys(r for outcome in outcomes for r in outcome.requirements)),
        assumptions=assumptions,
    )
    limits: list[Message] = [limit for subject in subjects for limit in edition.for_kind(subject.kind).limits]
    limits.append(
        msg("Only the stated forces are checked. Details such as bearings are checked only if listed.")
        if file.whole
        else msg("Only the listed subjects are checked, and not the member as a whole.")
    )
    layer = Layer(
        file.material, file.family, file.properties, file.number("density"), thickness=None, offset=None
    )
    no_takedown = Balance(0.0, 0.0, 0.0)
    return Result(
        norm=edition.id,
        norm_title=edition.title,
        model=file.path.name,
        sha256=sha256(read_bytes(path)).hexdigest(),
        version=__version__,
        elements=(element,),
        permanent=no_takedown,
        live=no_takedown,
        materials=(layer,),
        assumptions=assumptions,
        limits=tuple(dict.fromkeys(limits)),
    )


def _member(file: MemberFile, outcomes: Sequence[Outcome]) -> MemberResult:
    checks = governing(outcomes)
    reasons = tuple(
        dict.fromkeys([*file.reasons, *(reason for outcome in outcomes for reason in outcome.reasons)])
    )
    outline = file.inputs.facts.get("outline")
    plan = tuple((x, y) for x, y in outline.exterior.coords[:-1]) if isinstance(outline, Polygon) else ()
    left, front, right, back = outline.bounds if isinstance(outline, Polygon) else (0.0,) * 4
    return MemberResult(
        mark="1",
        kind=file.word("shape") or "wall",
        role=file.word("role"),
        support=file.word("support"),
        storey="",
        width=right - left,
        thickness=back - front,
        height=file.number("H"),
        plan=plan,
        levels=(0.0, file.number("H")),
        span=(0.0, right - left),
        status=worst([check.status for check in checks] + [reason.status for reason in reasons]),
        utilisation=max((check.utilisation for check in checks), default=None),
        checks=checks,
        reasons=reasons,
        concrete=file.family == "concrete",
    )
