"""Pickles that are quick to load, and that can leave out what the reader has already."""

import copyreg
import dataclasses
import pickle
from collections.abc import Callable, Sequence
from io import BytesIO
from operator import attrgetter
from typing import IO, Any

_Reducer = Callable[[Any], Any]


class _Reducers(dict[type, _Reducer]):
    """Left alone, pickle runs Python code for each named tuple, and for each field of a frozen slot."""

    def __missing__(self, kind: type) -> _Reducer:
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
    """What it has pickled before it only refers to, so one `Unpickler` must load all that it makes."""

    def __init__(self, shared: Sequence[object] = ()) -> None:
        """`shared` go by their places in it. It must hold every object of their classes that is met."""
        places = {id(thing): place for place, thing in enumerate(shared)}
        by_place = dict.fromkeys(map(type, shared), lambda thing: (_shared, (places[id(thing)],)))
        self._data = BytesIO()
        self._pickler = pickle.Pickler(self._data, pickle.HIGHEST_PROTOCOL)
        self._pickler.dispatch_table = _Reducers({**copyreg.dispatch_table, **by_place})

    def __call__(self, value: object) -> bytes:
        self._data.seek(0)
        self._data.truncate()
        self._pickler.dump(value)
        return self._data.getvalue()


class Unpickler(pickle.Unpickler):
    def __init__(self, file: IO[bytes], shared: Sequence[object] = ()) -> None:
        super().__init__(file)
        self._shared = shared

    def find_class(self, module: str, name: str) -> Any:
        is_shared = (module, name) == (__name__, _shared.__name__)
        return self._shared.__getitem__ if is_shared else super().find_class(module, name)


def _shared(place: int) -> object:
    raise pickle.UnpicklingError(f"only the Unpickler of this module knows what number {place} is")


def pack(value: object, shared: Sequence[object] = ()) -> bytes:
    return Pickler(shared)(value)


def unpack(data: bytes, shared: Sequence[object] = ()) -> Any:
    return Unpickler(BytesIO(data), shared).load()
