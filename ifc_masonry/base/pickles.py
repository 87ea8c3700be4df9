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


def pickled(value: object, reducers: Mapping[type, Reducer] | None = None) -> bytes:
    data = BytesIO()
    pickler = pickle.Pickler(data, pickle.HIGHEST_PROTOCOL)
    pickler.dispatch_table = _Reducers({**copyreg.dispatch_table, **(reducers or {})})
    pickler.dump(value)
    return data.getvalue()
