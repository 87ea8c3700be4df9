"""Text for people, kept apart from its values so that an output can choose the language."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Message:
    """An English `str.format` template, which is also the gettext id, and the values that fill it."""

    template: str
    values: tuple[tuple[str, "str | float | Message"], ...] = ()

    def __str__(self) -> str:
        """The message in English."""
        return self.template.format(**dict(self.values)) if self.values else self.template


@dataclass(frozen=True, slots=True)
class Term(Message):
    """A rule's word or name. In English it stands as it is; a catalogue has it under one of `keys`."""

    keys: tuple[str, ...] = ()


def msg(template: str, /, **values: "str | float | Message") -> Message:
    """A message. Pass a literal template, so that it can be extracted; users' text goes in `values`."""
    return Message(template, tuple(values.items()))
