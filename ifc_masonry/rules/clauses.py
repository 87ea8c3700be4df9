"""Citations, and their renumbering from one edition to the next."""

import re
from collections.abc import Iterable, Mapping

from ifc_masonry.errors import InputError
from ifc_masonry.language.parsing.syntax import Note, Place
from ifc_masonry.text.messages import msg

LONGEST_RANGE = 1000

_NUMBER = r"(?:[^\W\d_]\.|\d+\.)*\d+"
# A reference that follows the name of another norm, as in `SN KR 51-01 7.5`, is that norm's.
_FOREIGN = r"\b[A-Z][A-Za-z]*[A-Z]\b[^,;]*"
_REFERENCE = re.compile(
    rf"""(?P<kept>{_FOREIGN}|\b(?:notes?|rows?|items?|columns?)\ \d+(?:(?:,\ |\ and\ |[-–])\d+(?![.\d]))*)
    | Table\ {_NUMBER} | Figure\ {_NUMBER} | [Aa]ppendix\ \w+ | \({_NUMBER}\w?\)
    | (?P<clause>{_NUMBER})(?:\ [^\W\d_](?![\w.]))?""",
    re.VERBOSE,
)
_PREFIX = re.compile(r"(?:(?:Table|Figure) |\()?(?:\w+\.)*")
_RANGE = re.compile(r"(.*?)(\d+)(\)?)\s*[-–]\s*(.*?)(\d+)\3")


def expand(text: str) -> list[str]:
    """`5.1, 6.1-6.3` as single references. `Table 7.1-7.4` and `(7.4)-(7.7)` are ranges too."""
    found = []
    for part in re.split(r",\s*(?!\s|notes?\b|rows?\b|items?\b)", text.strip()):
        ends = _RANGE.fullmatch(part)
        if (
            ends
            and _PREFIX.fullmatch(ends[1])
            and ends[1].endswith(ends[4])
            and (ends[4] or "." not in ends[1])
        ):
            first, last = int(ends[2]), int(ends[5])
            if not 0 < last - first < LONGEST_RANGE:
                raise InputError(msg("{text} is not a range of clauses.", text=part))
            found += [f"{ends[1]}{number}{ends[3]}" for number in range(first, last + 1)]
        else:
            found.append(part)
    return found


def clauses_in(citation: str) -> list[str]:
    """The numbered clauses that a citation names, without its tables and formulas."""
    own = re.sub(_FOREIGN, "", citation)
    spelt = re.sub(
        rf"(?<![\w.])(?:Table )?{_NUMBER}[-–]{_NUMBER}", lambda ends: "; ".join(expand(ends[0])), own
    )
    return [found["clause"] for found in _REFERENCE.finditer(spelt) if found["clause"]]


class Renumbering:
    """Turns a base edition's citations into those of one that extends it."""

    def __init__(self, clauses: Mapping[str, str], borrowed: Iterable[str], base: str, file: str) -> None:
        self.base = base
        self.file = file
        self.borrowed = {reference for text in borrowed for reference in expand(text)}
        self.unmapped: dict[str, Place] = {}
        self.numbers: dict[str, str] = {}
        for old, new in clauses.items():
            olds, news = expand(old), expand(new)
            if len(olds) == 1 or len(news) == 1:
                news = [new] * len(olds)
            if len(olds) != len(news):
                raise InputError(msg("{old} and {new} differ in their number of clauses.", old=old, new=new))
            self.numbers.update(zip(olds, news, strict=True))
        self.numbers.update({old: new for old, new in clauses.items() if old not in self.numbers})

    def check(self) -> None:
        """Refuses a loaded edition that left references unmapped, naming all of them together."""
        if self.unmapped:
            clauses = ", ".join(self.unmapped)
            problem = msg(
                "Give this edition's number for {clauses} in {file}.", clauses=clauses, file=self.file
            )
            raise next(iter(self.unmapped.values())).error(problem)

    def __call__(self, note: Note, place: Place) -> Note:
        if note.clause in self.numbers:
            return note._replace(clause=self.numbers[note.clause])
        lent = []

        def renumber(found: re.Match[str]) -> str:
            whole, clause = found[0], found["clause"] or found[0]
            if found["kept"]:
                return whole
            for key in (whole, clause, whole.capitalize()):
                if key in self.borrowed:
                    lent.append(whole)
                    return f"{self.base} {whole}"
                if key in self.numbers:
                    return self.numbers[key] + whole[len(key) :]
            self.unmapped.setdefault(clause, place)
            return f"{self.base} {whole}"

        clause = _REFERENCE.sub(renumber, note.clause)
        if not lent:
            return note._replace(clause=clause)
        caveat = msg("Borrowed from {norm}.", norm=self.base)
        return Note(
            clause, msg("{first} {second}", first=caveat, second=note.caveat) if note.caveat else caveat
        )
