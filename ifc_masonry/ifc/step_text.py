"""Parsing STEP text and finding what was lost: at a bad token, IfcOpenShell drops the rest and carries on."""

import re
from collections import Counter
from contextlib import suppress
from typing import NamedTuple

import ifcopenshell

from ifc_masonry.errors import InputError
from ifc_masonry.ifc.entities import File
from ifc_masonry.text.messages import msg

_TROUBLE = re.compile(r"error|overwriting|not found", re.IGNORECASE)
_DANGLING = re.compile(r"used by instance #(\d+) at attribute index (\d+)")
_NOT_A_NUMBER = (
    r"[-+]?(?:nan(?:\(\w*\))?|inf(?:inity)?|1\.#[a-z]+0*|\d+\.?\d*e\+?(?:309|3[1-9]\d|[4-9]\d\d|\d{4,}))\.?"
)
_TOKEN = re.compile(
    rf"'[^'\n]*'|/\*.*?\*/|#(?P<id>\d+)\s*=\s*(?P<class>\w*)"
    rf"|(?P<measure>IFC\w+\(\s*{_NOT_A_NUMBER}\s*\))|(?<=[(,\s])(?P<number>{_NOT_A_NUMBER})(?=\s*[,)])",
    re.IGNORECASE | re.DOTALL,
)
_LAST_DEFINITION = re.compile(r".*;\s*#(\d+)\s*=", re.DOTALL)
_STRUCTURE = re.compile(r"IFC(WALL|COLUMN|SLAB|BEAM|OPENING)", re.IGNORECASE)
_OWNER_HISTORY = 1


class Parsed(NamedTuple):
    file: File
    damaged: frozenset[int] = frozenset()
    """Entities that refer to a missing one, or held something that is not a number."""


def parse(step: str, path: str) -> Parsed:
    """The file that STEP text holds, or None. Raises an InputError where entities would be lost."""
    file, log = _load(step)
    if _is_whole(file, log, step):
        return Parsed(file)
    mended, definitions, damaged = _scan(step)
    if mended != step:
        file, log = _load(mended)
    if file is None:
        return Parsed(None)
    repeated = Counter(number for number, _, _ in definitions)
    schema = ifcopenshell.ifcopenshell_wrapper.schema_by_name(file.schema_identifier)
    known = {declaration.name().upper() for declaration in schema.declarations()}
    for number, ifc_class, position in definitions:
        matters = ifc_class in known or _STRUCTURE.match(ifc_class)
        if repeated[number] > 1 or (matters and not _has(file, number)):
            line = step.count("\n", 0, position) + 1
            raise InputError(
                msg("{path} is damaged near line {line}. Export it again.", path=path, line=line)
            )
    for number, attribute in _DANGLING.findall(log):
        with suppress(RuntimeError):
            if not (int(attribute) == _OWNER_HISTORY and file.by_id(int(number)).is_a("IfcRoot")):
                damaged.add(int(number))
    return Parsed(file, frozenset(damaged))


def _is_whole(file: File, log: str, step: str) -> bool:
    last = _LAST_DEFINITION.match(step[-4096:])
    return file is not None and not _TROUBLE.search(log) and (not last or _has(file, int(last[1])))


def _load(step: str) -> tuple[File, str]:
    ifcopenshell.get_log()  # which empties it
    try:
        file = ifcopenshell.file.from_string(step)
        file.by_type("IfcProject")  # which fails if the header was unreadable
    except (ifcopenshell.Error, OSError, RuntimeError, TypeError):
        file = None
    return file, ifcopenshell.get_log()


def _has(file: File, number: int) -> bool:
    try:
        return file.by_id(number) is not None
    except (RuntimeError, OverflowError, TypeError):
        return False


def _scan(step: str) -> tuple[str, list[tuple[int, str, int]], set[int]]:
    """The text with NaN and infinity replaced; each definition's id, class and place; the ids changed.

    What replaces them is refused in its turn, so a saved copy cannot pass where the original did not.
    """
    definitions: list[tuple[int, str, int]] = []
    changed = set()

    def mend(found: re.Match[str]) -> str:
        if found["id"]:
            definitions.append((int(found["id"][:18]), found["class"].upper(), found.start()))
        elif found["measure"]:
            return "IFCLABEL('NaN')"
        elif found["number"] and definitions:
            changed.add(definitions[-1][0])
            return "1.E300"
        return found[0]

    return _TOKEN.sub(mend, step), definitions, changed
