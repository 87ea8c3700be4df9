"""An edition's test cases: inputs, and what is expected of formulas and checks."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import isclose
from pathlib import Path
from typing import Any, NamedTuple

from ifc_masonry.errors import InputError
from ifc_masonry.language.compiling.display import shown
from ifc_masonry.language.compiling.program import Program
from ifc_masonry.language.compiling.scope import not_known
from ifc_masonry.language.functions import FLAG, WORD
from ifc_masonry.model.subject import Fact
from ifc_masonry.rules.datafile import flattened, within
from ifc_masonry.rules.probe import NOT_APPLICABLE, Probe, Query, Seen, query
from ifc_masonry.rules.typed import read_fact, read_facts
from ifc_masonry.storage.files import read_toml
from ifc_masonry.text.messages import msg
from ifc_masonry.units.dimensions import Dimension

TOLERANCE = 1e-3
ABSENT = "-"
_STATUSES = ("incomplete", "out_of_scope")
_VERDICTS = ("pass", "fail", "boundary", NOT_APPLICABLE)


class Expected(NamedTuple):
    written: Any
    value: Fact | None
    """The expected value in SI; None where a status is expected."""


@dataclass(frozen=True)
class RuleCase:
    """One test of the rules: the facts of a subject, and what is expected of formulas and checks."""

    name: str
    facts: Mapping[str, Fact]
    expected: Mapping[str, Expected]


def read_cases(program: Program, folder: Path) -> list[RuleCase]:
    cases: list[RuleCase] = []
    for path in sorted(folder.glob("cases/*.toml")):
        tables = read_toml(path)
        inputs = {"base": tables.pop("base", {})}
        for name, table in tables.items():
            with within(f"{path.name}, {name}"):
                if not isinstance(table, dict) or not isinstance(table.get("expect"), dict):
                    raise InputError(msg("{name} is not given.", name="expect"))
                like, expected = table.pop("like", "base"), flattened(table.pop("expect"))
                if like not in inputs:
                    raise InputError(not_known(like, list(inputs)))
                inputs[name] = inputs[like] | table
                cases += _side_by_side(program, f"{path.name}, {name}", inputs[name], expected)
    return cases


def _side_by_side(
    program: Program, name: str, inputs: dict[str, Any], expected: dict[str, Any]
) -> Iterator[RuleCase]:
    lengths = {len(value) for value in (*inputs.values(), *expected.values()) if isinstance(value, list)}
    if len(lengths) > 1 or 0 in lengths:
        raise InputError(msg("The lists of one case must be equally long."))
    for index in range(max(lengths, default=1)):
        typed, wanted = (
            {
                key: one
                for key, value in table.items()
                if (one := value[index] if isinstance(value, list) else value) != ABSENT
            }
            for table in (inputs, expected)
        )
        kind = typed.pop("kind", None)
        read = {}
        for key, written in wanted.items():
            with within(key):
                read[key] = _expected(query(program, key), written, kind)
        yield RuleCase(f"{name} #{index + 1}" if lengths else name, read_facts(program, typed), read)


def _expected(asked: Query, written: Any, kind: str | None) -> Expected:
    if asked.rule and kind and kind not in asked.rule.kinds:
        raise InputError(not_known(kind, asked.rule.kinds))
    if written in _STATUSES or (asked.rule and written in _VERDICTS):
        return Expected(written, None)
    if not (isinstance(asked.type, Dimension) or asked.type is WORD or asked.type is FLAG):
        raise InputError(msg("{text} is not expected here.", text=str(written)))
    return Expected(written, read_fact(written, asked.type))


class Trial:
    """Runs cases. It can run them again on an amended program, working out only what has changed."""

    def __init__(self, program: Program, cases: Sequence[RuleCase]) -> None:
        self.program = program
        self.cases = cases
        self.probe = Probe(program, [case.facts for case in cases])
        self.keys: dict[str, list[int]] = {}
        for index, case in enumerate(cases):
            for key in case.expected:
                self.keys.setdefault(key, []).append(index)

    def faults(self, queries: Iterable[tuple[str, Query]] | None = None) -> Iterator[str]:
        if queries is None:
            queries = ((key, query(self.program, key)) for key in self.keys)
        for key, asked in queries:
            for index, seen in zip(self.keys[key], self.probe.ask(asked, self.keys[key]), strict=True):
                case = self.cases[index]
                if not _agrees(case.expected[key], seen):
                    yield f"{case.name}: {key} is {describe(asked, seen)}, not {case.expected[key].written}"

    def gaps(self) -> Iterator[str]:
        """The edition's own checks that lack a passing, a failing or a boundary case."""
        for rule in self.program.rules.values():
            if rule.verb == "check" and not rule.inherited:
                found = {
                    _verdict(self.cases[index].expected[rule.name]) for index in self.keys.get(rule.name, ())
                }
                for verdict in ("fail",) if rule.forbids else _VERDICTS[: 3 if rule.graded else 2]:
                    if verdict not in found:
                        yield f"{rule.name} has no {verdict} case"


def _verdict(expected: Expected) -> str:
    if not isinstance(expected.value, float):
        return str(expected.written)
    return "boundary" if abs(expected.value - 1) <= TOLERANCE else "pass" if expected.value < 1 else "fail"


def _agrees(expected: Expected, seen: Seen) -> bool:
    wanted = 1.0 if expected.written == "boundary" and expected.value is None else expected.value
    if wanted is None:
        return bool(seen.status == expected.written)
    if isinstance(wanted, float) and isinstance(seen.value, float):
        return (
            isclose(seen.value, wanted, rel_tol=TOLERANCE, abs_tol=0 if wanted else 1e-9) and not seen.reasons
        )
    return seen.value == wanted


def describe(asked: Query, seen: Seen) -> str:
    value = "" if seen.value is None else str(seen.value)
    if isinstance(seen.value, float) and isinstance(asked.type, Dimension):
        number = shown(seen.value, asked.type, None)
        value = f"{number.value:.6g} {number.unit}".strip()
    reasons = " ".join(str(reason.message) for reason in seen.reasons)
    return " ".join(filter(None, (value, seen.status, reasons and f"({reasons})")))
