"""What becomes of each numbered clause of a norm."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

from ifc_masonry.language.compiling.nodes import Node
from ifc_masonry.rules.clauses import clauses_in, expand
from ifc_masonry.rules.datafile import expect_keys, within
from ifc_masonry.rules.edition import Edition
from ifc_masonry.storage.files import read_toml
from ifc_masonry.text.messages import Message

_KEYS = {
    "clauses": list[str],
    "checked": list[str],
    "input_only": dict[str, str],
    "not_checked": dict[str, str],
    "readings": dict[str, str],
    "jumps": dict[str, str],
}


class State(StrEnum):
    CHECKED = "checked"
    DRAWING = "for_the_drawings"
    """Its rules only give a requirement for the drawings."""
    INPUT_ONLY = "input_only"
    NOT_CHECKED = "not_checked"


@dataclass(frozen=True)
class Clause:
    """A numbered clause of a norm, and whether the edition checks it."""

    clause: str
    state: State
    reason: Message | None
    """Why it is not checked."""
    rules: tuple[str, ...]
    """The statements that cite it, or else those that use a formula or table that does."""


class _Behind(NamedTuple):
    named: tuple[str, ...]
    checked: bool
    """Whether any statement that rests on the clause can change a status."""


def coverage(edition: Edition) -> list[Clause]:
    """Every clause that `coverage.toml` lists, in the order of the norm."""
    data = _read(edition)
    behind = _rules_by_clause(edition)
    listed = {}
    for clause, state, reason in _entries(data):
        named, checked = behind.get(clause, _Behind((), False))
        shown = State.DRAWING if state is State.CHECKED and named and not checked else state
        listed[clause] = Clause(clause=clause, state=shown, reason=reason, rules=named)
    return [listed[clause] for clause in _declared(data) if clause in listed]


def readings(edition: Edition) -> dict[str, str]:
    """What was adopted where the source is damaged or unclear, by place."""
    return dict(_read(edition).get("readings", {}))


def jumps(edition: Edition) -> dict[str, str]:
    """Where the norm's own result leaps under a negligible change, by place."""
    return dict(_read(edition).get("jumps", {}))


def faults(edition: Edition) -> Iterator[str]:
    """Where `coverage.toml` disagrees with itself or with the rules."""
    data = _read(edition)
    declared = _declared(data)
    counts = Counter(clause for clause, _, _ in _entries(data))
    for clause in dict.fromkeys([*declared, *counts]):
        if clause not in declared:
            yield f"coverage.toml: {clause} is not among the norm's clauses"
        elif counts[clause] != 1:
            yield f"coverage.toml: {clause} is {'listed twice' if counts[clause] else 'missing'}"
    for found in coverage(edition):
        if found.state is State.CHECKED and not found.rules:
            yield f"coverage.toml: {found.clause} is called checked, but no rule cites it"
        if found.reason and not found.reason.template.strip():
            yield f"coverage.toml: {found.clause} needs a reason"


def _read(edition: Edition) -> dict[str, Any]:
    path = edition.folder / "coverage.toml"
    data = read_toml(path)
    with within(path):
        expect_keys(data, _KEYS, ("clauses",))
    return data


def _declared(data: dict[str, Any]) -> list[str]:
    return [clause for text in data["clauses"] for clause in expand(text)]


def _entries(data: dict[str, Any]) -> Iterator[tuple[str, State, Message | None]]:
    for text in data.get(State.CHECKED, ()):
        yield from ((clause, State.CHECKED, None) for clause in expand(text))
    for state in (State.INPUT_ONLY, State.NOT_CHECKED):
        for text, reason in data.get(state, {}).items():
            yield from ((clause, state, Message(reason)) for clause in expand(text))


def _rules_by_clause(edition: Edition) -> dict[str, _Behind]:
    program = edition.program
    cited = {node: clauses_in(text) for node in program.reachable() if (text := _citation(node))}
    direct: dict[str, list[str]] = {}
    indirect: dict[str, list[str]] = {}
    for rule in program.rules.values():
        for clause in dict.fromkeys(clauses_in(rule.note.clause)):
            direct.setdefault(clause, []).append(rule.name)
        for clause in {clause for node in program.reachable([rule]) for clause in cited.get(node, ())}:
            indirect.setdefault(clause, []).append(rule.name)
    binding = {rule.name for rule in program.rules.values() if rule.verb != "drawing"}
    return {
        clause: _Behind(tuple(names), not binding.isdisjoint([*names, *indirect.get(clause, ())]))
        for clause, names in (indirect | direct).items()
    }


def _citation(node: Node) -> str:
    if node.op in ("step", "input"):
        return str(node.data.note.clause)
    if node.op == "table":
        return str(node.data.source.clause)
    return str(node.data.clause) if node.op in ("noted", "refuse") else ""
