"""Turning pydantic's complaint about a TOML file into one message that names the file, line and key."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ifc_masonry.errors import InputError
from ifc_masonry.inputs.settings.fields import Invalid
from ifc_masonry.inputs.values import shown
from ifc_masonry.text.messages import Message, msg

Model = TypeVar("Model", bound=BaseModel)
Place = tuple[str | int, ...]

_HEADER = re.compile(r"\s*(\[\[?)([^\[\]=]+)\]\]?\s*(?:#.*)?")
_KEY = re.compile(r"""\s*((?:[\w\-. ]|"[^"]*"|'[^']*')+)=""")


def validate(model: type[Model], data: Mapping[str, Any], file: str = "", text: str = "") -> Model:
    """The data as a `model`, or an InputError that names the line in `text`, the TOML that it came from."""
    try:
        return model.model_validate(data)
    except ValidationError as failure:
        place, problem = min(map(_explain, failure.errors()), key=lambda fault: line_of(fault[0], text))
    key = ".".join(part for part in place if isinstance(part, str))
    if not text:
        raise InputError(msg("Setting {key}: {problem}", key=key, problem=problem))
    line = line_of(place, text)
    raise InputError(
        msg("{file}, line {line}, {key}: {problem}", file=file, line=line, key=key, problem=problem)
    )


def line_of(place: Sequence[str | int], text: str) -> int:
    """The line of the key, or of the nearest table around it: tomllib keeps no positions."""
    lines: dict[Place, int] = {(): 1}
    counts: dict[Place, int] = {}
    table: Place = ()
    for number, line in enumerate(text.split("\n"), 1):
        if header := _HEADER.fullmatch(line):
            table = ()
            *parents, last = _parts(header[2])
            for part in parents:
                table = (*table, part, counts[*table, part]) if (*table, part) in counts else (*table, part)
            table = (*table, last)
            if header[1] == "[[":
                counts[table] = counts.get(table, -1) + 1
                table = (*table, counts[table])
            path = table
        elif key := _KEY.match(line):
            path = (*table, *_parts(key[1]))
        else:
            continue
        for length in range(1, len(path) + 1):
            lines.setdefault(path[:length], number)
    return next(lines[outer] for n in range(len(place), -1, -1) if (outer := tuple(place[:n])) in lines)


def _parts(dotted: str) -> list[str]:
    return [part.strip().strip("\"'") for part in dotted.split(".")]


def _explain(error: ErrorDetails) -> tuple[Place, Message]:
    place = error["loc"]
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, Invalid):
        return (*place, *cause.place), cause.message
    key = ".".join(part for part in place if isinstance(part, str))
    if error["type"] == "missing":
        return place, msg("This key is required.")
    if error["type"] in ("model_type", "dict_type"):
        return place, msg("This must be a table, headed {header}.", header=f"[{key}]")
    if error["type"] in ("tuple_type", "list_type") and isinstance(error["input"], dict):
        return place, msg("This must be a table, headed {header}.", header=f"[[{key}]]")
    return place, msg('"{text}" does not fit here ({cause}).', text=shown(error["input"]), cause=error["msg"])
