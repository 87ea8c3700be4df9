"""How a question is answered, in words and as the lines to put in the settings."""

import json
from collections.abc import Iterator, Sequence

from ifc_masonry.inputs.settings.entries import settable_at
from ifc_masonry.model.questions import Question, Reading
from ifc_masonry.model.status import ask
from ifc_masonry.reports.summary import remedy
from ifc_masonry.result.questions import OpenQuestion
from ifc_masonry.text.messages import Message, msg

_WIDTH = 68
"""The longest line of an entry. A terminal that wrapped one would break a name in two."""


def instruction(one: OpenQuestion) -> Message | None:
    """Where the answer goes. The lines of `entry` follow it."""
    if not one.conditions or not one.question.setting:
        return remedy(ask(one.question))
    return msg(
        "To answer, set {property} on these elements, or complete this entry in masonry.toml:",
        property=one.question.setting,
    )


def assignment(question: Question, reading: Reading) -> str:
    """What says so in the settings, such as `role = "partition"`; empty if no value does."""
    if reading.answer is None or not question.setting:
        return ""
    if found := settable_at(question.setting):
        return f"{found.key} = {_toml(found.write(found.read(reading.answer)))}"
    value = reading.answer if reading.answer in ("true", "false") else _toml(reading.answer)
    return f"{question.setting} = {value}"


def entry(one: OpenQuestion) -> Iterator[str]:
    """The `[[elements]]` entry, with its value left open so that pasting it chooses nothing."""
    found = settable_at(one.question.setting)
    if not found or not one.conditions:
        return
    yield "[[elements]]"
    for key, patterns in one.conditions:
        yield from _listed(key, [_toml(pattern) for pattern in patterns])
    offered = [assignment(one.question, reading).partition(" = ")[2] for reading in one.question.readings]
    if not any(offered):
        offered = [*map(_toml, found.choices)] if found.type == "choice" else [found.unit]
    hint = " | ".join(filter(None, offered))
    yield f"{found.key} = ...  # {hint}" if hint else f"{found.key} = ..."


def _listed(key: str, values: Sequence[str]) -> list[str]:
    whole = f"{key} = {values[0]}" if len(values) == 1 else f"{key} = [{', '.join(values)}]"
    if len(whole) <= _WIDTH or len(values) == 1:
        return [whole]
    lines = [""]
    for value in values:
        if lines[-1] and len(lines[-1]) + len(value) >= _WIDTH:
            lines.append("")
        lines[-1] += f" {value},"
    return [f"{key} = [", *(f" {line}" for line in lines), "]"]


def _toml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
