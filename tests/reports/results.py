"""Small results, written out by hand."""

from ifc_masonry.model.status import Reason, Status, worst
from ifc_masonry.result.checks import Check, Fix, Working
from ifc_masonry.result.elements import Balance, ElementResult, LoadSource, MemberLoads, MemberResult, Result
from ifc_masonry.result.formula import Apply, Calculation, Number, Step, Symbol
from ifc_masonry.text.messages import msg

NO_GRADE = Reason(Status.INCOMPLETE, msg("The unit grade is missing."), "Masonry_Material.UnitGrade")
NO_LIVE = Reason(Status.INCOMPLETE, msg("The live load is missing."), "floors.live")
TIMBER = Reason(Status.SKIPPED, msg("It is timber."))
MORTAR = Fix(msg("Use mortar M100."), 0.93, {"Masonry_Material.MortarGrade": "M100"})
THICKER = Fix(msg("Make it 640 mm thick."), 0.8, {})
SEISMIC = msg("Seismic design is not checked.")


def check(utilisation, id="compression.central"):
    demand, capacity = Number(500 * utilisation, "kN"), Number(500, "kN")
    steps = (
        Step("R", Number(1.25, "MPa"), clause="Table 6.1", source=msg("the table")),
        Step(
            "N_u",
            capacity,
            Apply("*", (Symbol("phi"), Symbol("R"), Symbol("A"))),
            Apply("*", (Number(0.8), Number(1.25, "MPa"), Number(0.5, "m2"))),
            clause="(7.1)",
            caveat=msg("The formula is restored."),
        ),
    )
    working = Working(
        Calculation(steps, Apply("<=", (Symbol("N"), Symbol("N_u"))), Apply("<=", (demand, capacity)))
    )
    return Check(
        id=id,
        title=msg("Central compression"),
        clause="7.1",
        demand=demand.value,
        capacity=capacity.value,
        unit="kN",
        utilisation=utilisation,
        status=Status.FAIL if utilisation > 1 else Status.PASS,
        place=msg("middle"),
        combination=msg("full load"),
        working=lambda: working,
    )


def member(*checks, mark="P1", storey="Ground", fixes=(), reasons=()):
    checks = tuple(check(one) if isinstance(one, float) else one for one in checks)
    return MemberResult(
        mark=mark,
        kind="pier",
        role="load_bearing",
        support="precast",
        storey=storey,
        width=1.16,
        thickness=0.51,
        height=2.78,
        plan=((10, 20), (10.51, 20), (10.51, 21.16), (10, 21.16)),
        levels=(0, 2.78),
        span=(0, 1.16),
        status=worst(part.status for part in (*checks, *reasons)),
        utilisation=max((one.utilisation for one in checks), default=None),
        checks=checks,
        reasons=reasons,
        loads=MemberLoads(410_200, 40_500, (LoadSource("Ground", 300_000, 110_200, 30_000, 10_500, 20.04),)),
        fixes=fixes,
    )


def element(id, *members, name="Wall", global_id=None, reasons=()):
    members = tuple(member(one, mark=f"P{id}") if isinstance(one, float) else one for one in members)
    return ElementResult(
        id=id,
        global_id=global_id or f"{id:022}",
        name=name,
        ifc_class="IfcWall",
        storey="Ground",
        material="Brick",
        status=worst(part.status for part in (*members, *reasons)),
        utilisation=max((one.utilisation for one in members if one.checks), default=None),
        reasons=reasons,
        members=members,
        bounds=(10, 20, 0, 10.51, 26, 3),
    )


def result(*elements):
    return Result(
        norm="sn-kr-51-01",
        norm_title=msg("SN KR 51-01"),
        model="model.ifc",
        sha256="0" * 64,
        version="1",
        elements=elements,
        permanent=Balance(1_000_000, 990_000, 10_000),
        live=Balance(100_000, 100_000, -1e-9),
        storeys=("Ground", "First"),
        limits=(SEISMIC,),
    )


def mixed(name="Wall"):
    """One element that fails, one that passes, one incomplete and one skipped."""
    return result(
        element(1, member(1.2, fixes=(THICKER, MORTAR)), name=name),
        element(2, 0.82),
        element(3, reasons=(NO_GRADE,)),
        element(4, reasons=(TIMBER,)),
    )
