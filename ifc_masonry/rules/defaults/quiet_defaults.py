"""Lists in one assumption the defaults of properties that the rules take quietly."""

from collections.abc import Collection

from ifc_masonry.language.compiling.display import in_text
from ifc_masonry.language.compiling.nodes import Constant
from ifc_masonry.result.formula import Number, Word
from ifc_masonry.rules.edition import Edition
from ifc_masonry.text.messages import Message, msg


def quiet_defaults(edition: Edition, given: Collection[str] = ()) -> list[Message]:
    """The assumption about the properties that are not among `given`, unless there are none."""
    program = edition.program
    taken = sorted(
        (program.supply[name].rpartition(".")[2], _shown(constant))
        for name, constant in program.quiet_defaults.items()
        if name in program.supply and name not in given
    )
    template = "; ".join(f"{name} = {{{name}}}" for name, _ in taken)
    listed = Message(template, tuple(taken))
    return (
        [msg("Wherever they are not given or found, these are taken: {list}.", list=listed)] if taken else []
    )


def _shown(constant: Constant) -> Message | float:
    if isinstance(constant.value, str | bool):
        return in_text(
            Word(constant.value if isinstance(constant.value, str) else str(constant.value).lower())
        )
    return in_text(Number(constant.value, constant.unit))
