"""The words, names and citations of the rules, in the reader's language.

Their keys in a catalogue are marked, so that none is taken for an ordinary text: `"short"` is a word,
`$slope` a name, `_mortar` a subscript and `ramp()` a function.
"""

import re
from functools import cache

from ifc_masonry.text.messages import Message, Term, msg

_TRUTH = {"true": "yes", "false": "no"}
_CITED = {
    "Table": msg("Table"),
    "Appendix": msg("Appendix"),
    "note": msg("note"),
    "notes": msg("notes"),
    "SN KR": msg("SN KR"),
    "KMK": msg("KMK"),
    "SNiP": msg("SNiP"),
    "SP": msg("SP"),
    "NiTU": msg("NiTU"),
}
_CITATION = re.compile(rf"\b({'|'.join(_CITED)})\b")


def word(text: str) -> Term:
    """A rule's own word, or else a property's choice. A grade has a capital, and is never translated."""
    return Term(text, keys=(f'"{text}"', _TRUTH.get(text) or text.replace("_", " ")) * text.islower())


def name(text: str) -> Term:
    return Term(text, keys=(f"${text.replace(' ', '_')}",))


def subscript(text: str) -> Term:
    return Term(text, keys=(f"_{text}",))


def function(text: str) -> Term:
    return Term(text, keys=(f"{text}()",))


@cache
def clause(citation: str) -> Message:
    """A citation such as `SN KR 52-02 Table 7.2, note 2`, as a message whose words can be translated."""
    if found := re.fullmatch(r"(.*\d) to (\d.*)", citation):
        return msg("{first} to {last}", first=clause(found[1]), last=clause(found[2]))
    parts = _CITATION.split(citation)
    values = tuple((f"part{index}", _CITED.get(part, part)) for index, part in enumerate(parts))
    return Message("".join(f"{{{key}}}" for key, _ in values), values)
