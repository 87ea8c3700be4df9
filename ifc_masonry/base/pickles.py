"""Pickles that are quick to load."""

import copyreg
import dataclasses
import pickle
from collections.abc import Callable, Mapping
from io import BytesIO
from operator import attrgetter
from typing import Any

Reducer = Callable[[Any], Any]


class _Reducers(dict[type, Reducer]):
    """Left alone, pickle runs Python code for each named tuple, and for each field of a frozen slot."""

    def __missing__(self, kind: type) -> Reducer:
        if issubclass(kind, type):
            raise KeyError(kind)
        if issubclass(kind, tuple) and hasattr(kind, "_fields"):
            self[kind] = lambda thing: (tuple.__new__, (kind, tuple(thing)))
        elif dataclasses.is_dataclass(kind) and len(getattr(kind, "__slots__", ())) > 1:
            values = attrgetter(*(field.name for field in dataclasses.fields(kind)))
            self[kind] = lambda thing: (kind, values(thing))
        else:
            self[kind] = lambda thing: thing.__reduce_ex__(pickle.HIGHEST_PROTOCOL)
        return self[kind]


class Pickler:
    """What it has pickled before it only refers to, so one `pickle.Unpickler` must load all that it makes."""

    def __init__(self, reducers: Mapping[type, Reducer] | None = None) -> None:
        self._data = BytesIO()
        self._pickler = pickle.Pickler(self._data, pickle.HIGHEST_PROTOCOL)
        self._pickler.dispatch_table = _Reducers({**copyreg.dispatch_table, **(reducers or {})})

    def __call__(self, value: object) -> bytes:
        self._data.seek(0)
        self._data.truncate()
        self._pickler.dump(value)
        return self._data.getvalue()
