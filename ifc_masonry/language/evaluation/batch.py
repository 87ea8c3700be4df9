"""Subjects laid side by side as arrays.

An array has no axis if it is the same for all, an entry per subject if no row affects it, or one per row.
Where every subject has one row the last two are alike, so its length always tells which it is.
"""

from collections import defaultdict
from collections.abc import Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ifc_masonry.geometry.arrays import Bools, Floats, Ints
from ifc_masonry.language.compiling.nodes import DeclaredInput
from ifc_masonry.language.compiling.operators import Array
from ifc_masonry.language.functions import FLAG, OBJECT, WORD
from ifc_masonry.model.subject import Rows, Subject

_TIE = 1e-12
_NUMBERS = {float, int, np.float64, type(None)}


class Supplied(NamedTuple):
    """What the subjects give for one input, in SI, and where they give it."""

    values: Floats
    """NaN where the input is missing or unusable."""
    given: Bools

    @classmethod
    def of(cls, read: Floats) -> "Supplied":
        """Reads values that are NaN where missing, and infinite where unusable."""
        read = collapsed(read)
        return cls(np.where(np.isinf(read), np.nan, read), np.asarray(collapsed(read == read)))


_ABSENT = Supplied(np.array(np.nan), np.array(False))


def collapsed(values: Array) -> Array:
    """The values, with no axis if all are the same, so that what depends on them is worked out once."""
    data = values.tobytes()  # as bytes, NaN equals NaN
    return values.reshape(-1)[:1].reshape(()) if data == data[: values.itemsize] * values.size else values


class Pool:
    """Words and objects, which arrays hold by their places here."""

    def __init__(self) -> None:
        self.items: list[Any] = []
        self._places: dict[Any, int] = {}

    def place(self, item: Any) -> int:
        try:
            place = self._places.setdefault(item, len(self.items))
        except TypeError:  # a function may return what cannot be hashed
            place = len(self.items)
        if place == len(self.items):
            self.items.append(item)
        return place


class Batch:
    """Subjects of one kind, with their rows end to end. `owners` gives the subject of each row."""

    def __init__(self, subjects: Sequence[Subject]) -> None:
        self.subjects = subjects
        self.pool = Pool()
        self.counts: Ints = np.array([len(subject.combinations) or 1 for subject in subjects], dtype=np.intp)
        self.starts: Ints = np.cumsum(self.counts) - self.counts
        self.owners: Ints = np.repeat(np.arange(len(subjects)), self.counts)
        self.size = len(self.owners)
        self._rows = self._gather_rows()
        self.row_names = set(self._rows)
        self.steady_names = {name for name, (values, _) in self._rows.items() if self._is_steady(values)}
        """Those of `row_names` that are the same in all the rows of each subject."""
        self._facts = [subject.facts for subject in subjects]
        self._fact_names: set[str] = set().union(*self._facts)
        shared = {id(subject.values): subject.values for subject in subjects}
        places = {key: place for place, key in enumerate(shared)}
        self._shared = list(shared.values())
        self._sharing = np.array([places[id(subject.values)] for subject in subjects], dtype=np.intp)
        self._value_names: set[str] = set().union(*self._shared)
        self._supplied: dict[str, Supplied] = {}

    def _gather_rows(self) -> dict[str, tuple[Floats, Bools]]:
        """For each name, its value in each row and the subjects that have it."""
        groups: dict[tuple[str, ...], tuple[list[int], list[Floats]]] = defaultdict(lambda: ([], []))
        for place, (subject, count) in enumerate(zip(self.subjects, self.counts.tolist(), strict=True)):
            rows = subject.rows
            if type(rows) is not Rows:
                if not rows:
                    continue
                rows = Rows(tuple(rows), np.array(list(rows.values()), np.float64))
            if rows.block.shape[1] != count:
                raise ValueError(f"the rows of {rows.names} are not as many as the subject's combinations")
            places, blocks = groups[rows.names]
            places.append(place)
            blocks.append(rows.block)
        found: dict[str, tuple[Floats, Bools]] = {}
        for names, (places, blocks) in groups.items():
            own = np.zeros(len(self.subjects), bool)
            own[places] = True
            columns = own.repeat(self.counts)
            for name, values in zip(names, np.concatenate(blocks, axis=1), strict=True):
                merged, others = found.get(name) or (np.full(self.size, np.nan), own)
                merged[columns] = values
                found[name] = merged, own | others
        return found

    def _is_steady(self, values: Floats) -> bool:
        return not np.count_nonzero(values != values[self.starts].repeat(self.counts))

    def widen(self, values: Array, size: int) -> Array:
        """The values with an entry for each subject, or for each row, whichever `size` is."""
        if values.ndim == 0:
            return np.full(size, values)
        return values if len(values) == size else values.repeat(self.counts)

    def aligned(self, arrays: list[Array]) -> list[Array]:
        """The arrays in shapes that broadcast together."""
        size = max(values.size for values in arrays)
        return [self.widen(values, size) if values.ndim else values for values in arrays]

    def narrow(self, mask: Bools) -> Bools:
        """The subjects that have any of these rows."""
        return mask if len(mask) == len(self.subjects) else np.logical_or.reduceat(mask, self.starts)

    def having(self, mask: Bools) -> list[int]:
        """The places of the subjects that have any of these rows."""
        return np.flatnonzero(self.narrow(mask)).tolist()

    def greatest(self, places: Ints, scores: Floats, size: int) -> tuple[Ints, Ints]:
        """The subjects that own these of `size` entries, and which of the scores is each one's worst."""
        if size == len(self.subjects) or not len(places):
            return places, np.arange(len(places))
        owners = self.owners[places]
        firsts = np.flatnonzero(np.concatenate([[True], owners[1:] != owners[:-1]]))
        best = np.maximum.reduceat(scores, firsts)
        # Rounding must not choose between rows that are as bad as each other, but a failure beats a pass.
        least = np.empty(len(self.subjects))
        least[owners[firsts]] = np.maximum(
            best - np.abs(best) * _TIE, np.where(best > 1, np.nextafter(1, 2), -np.inf)
        )
        worst = np.flatnonzero(scores >= least[owners])
        return owners[firsts], worst[worst.searchsorted(firsts)]

    def raw(self, subject: Subject, name: str) -> object:
        found = subject.facts.get(name)
        if found is None and (given := subject.values.get(name)):
            return given.value
        return found

    def supplied(self, source: DeclaredInput) -> Supplied:
        if source.name not in self._supplied:
            read = self._by_row(source) if source.name in self.row_names else self._by_subject(source)
            self._supplied[source.name] = _ABSENT if read is None else Supplied.of(read)
        return self._supplied[source.name]

    def _by_subject(self, source: DeclaredInput) -> Floats | None:
        name = source.name
        if name in self._fact_names:
            if name in self._value_names:
                return self._read_all([self.raw(subject, name) for subject in self.subjects], source)
            return self._read_all([facts.get(name) for facts in self._facts], source)
        if name in self._value_names:
            given = (values.get(name) for values in self._shared)
            return self._read_all([one and one.value for one in given], source)[self._sharing]
        return None

    def _read_all(self, raws: Sequence[object], source: DeclaredInput) -> Floats:
        if source.type not in (WORD, OBJECT, FLAG) and set(map(type, raws)) <= _NUMBERS:
            return np.array(raws, dtype=np.float64)
        keys = list(map(id, raws))
        read = {key: self._read(raw, source) for key, raw in dict(zip(keys, raws, strict=True)).items()}
        return np.fromiter(map(read.__getitem__, keys), np.float64, len(keys))

    def _read(self, raw: Any, source: DeclaredInput) -> float:
        """One value as a float: NaN if it is missing, and infinite if it is there but of no use."""
        if raw is None or (isinstance(raw, float) and raw != raw):
            return np.nan
        if source.type is OBJECT:
            return self.pool.place(raw)
        if source.type is WORD:
            usable = isinstance(raw, str) and (source.words is None or raw in source.words)
            return self.pool.place(raw) if usable else np.inf
        is_flag = isinstance(raw, bool | np.bool_)
        usable = is_flag if source.type is FLAG else isinstance(raw, Real) and not is_flag
        return float(raw) if usable else np.inf

    def _by_row(self, source: DeclaredInput) -> Floats:
        values, own = self._rows[source.name]
        values = values[self.starts] if source.name in self.steady_names else values
        if source.type in (WORD, OBJECT):
            values = np.where(np.isnan(values), np.nan, np.inf)
        if own.all() or (fallback := self._by_subject(source)) is None:
            return values
        return np.where(self.widen(own, len(values)), values, self.widen(fallback, len(values)))
