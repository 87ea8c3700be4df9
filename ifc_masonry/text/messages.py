"""Text for people, kept apart from its values so that an output can choose the language."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Message:
    """An English `str.format` template, which is also the gettext id, and the values that fill it."""

    template: str
    values: tuple[tuple[str, "str | float | Message"], ...] = ()

    def render(self, translate: Callable[[str], str] = str) -> str:
        if not self.values:
            return translate(self.template)
        values = {k: v.render(translate) if isinstance(v, Message) else v for k, v in self.values}
        return translate(self.template).format(**values)

    def __str__(self) -> str:
        return self.render()


@dataclass(frozen=True, slots=True)
class Term(Message):
    """A rule's word or name. In English it stands as it is; a catalogue has it under one of `keys`."""

    keys: tuple[str, ...] = ()


def msg(template: str, /, **values: "str | float | Message") -> Message:
    """Pass a literal template, so that it can be extracted; users' text goes in `values`."""
    return Message(template, tuple(values.items()))
