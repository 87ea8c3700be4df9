"""How a Python function is declared for rules to call."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from pkgutil import resolve_name
from types import ModuleType
from typing import Any, Generic, NamedTuple, ParamSpec, TypeVar

import numpy as np

from ifc_masonry.geometry.arrays import Bools, Floats, Ints
from ifc_masonry.model.status import Status
from ifc_masonry.text.messages import Message
from ifc_masonry.units.dimensions import Dimension

T = TypeVar("T")
P = ParamSpec("P")


class Sort(Enum):
    """The types that are not numbers."""

    FLAG = "flag"
    WORD = "word"
    OBJECT = "object"
    FIGURE = "figure"


FLAG, WORD, OBJECT, FIGURE = Sort.FLAG, Sort.WORD, Sort.OBJECT, Sort.FIGURE
Type = Dimension | Sort


@dataclass(frozen=True, eq=False)
class Objects(Generic[T]):
    """A word or an object for each row. Rows share them, so each distinct one is held once."""

    items: Sequence[T]
    index: Ints
    """For each row, the place of its word or object in `items`."""

    def __len__(self) -> int:
        return len(self.index)

    def __getitem__(self, row: int) -> T:
        return self.items[int(self.index[row])]

    def map(self, measure: Callable[[T], float]) -> Floats:
        """A number for each row, worked out once for each distinct item."""
        return np.array([measure(item) for item in self.items], dtype=np.float64)[self.index]

    def groups(self) -> Iterator[tuple[T, Ints]]:
        """Each distinct item with the rows that have it."""
        order = np.argsort(self.index, kind="stable")
        ends = np.cumsum(np.bincount(self.index, minlength=len(self.items)))
        return zip(self.items, np.split(order, ends[:-1]), strict=False)


Column = Floats | Bools | Objects[Any]


def once_each(make: Callable[..., T], *columns: Column) -> Objects[T]:
    """What `make` gives for each row of the columns. It is called once for each distinct row."""
    keys = zip(*((c.index if isinstance(c, Objects) else c).tolist() for c in columns), strict=True)
    places: dict[tuple[Any, ...], int] = {}
    index = np.array([places.setdefault(key, len(places)) for key in keys], dtype=np.intp)
    made = [
        make(*(c.items[k] if isinstance(c, Objects) else k for c, k in zip(columns, key, strict=True)))
        for key in places
    ]
    return Objects(made, index)


class Partial(NamedTuple):
    """A function's result, with the rows for which it has no answer and the reason."""

    value: Column | Mapping[str, Column]
    refused: Bools
    message: Message
    status: Status = Status.OUT_OF_SCOPE


@dataclass(frozen=True, eq=False)
class Function(Generic[P, T]):
    """A Python function that rules can call, with the types of its arguments and of its result."""

    run: Callable[P, T]
    takes: tuple[Type, ...]
    returns: Type | Mapping[str, Type]

    @property
    def name(self) -> str:
        return self.run.__name__

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickles it by name, since its module holds this under that name, and not `run`."""
        return resolve_name, (f"{self.run.__module__}:{self.name}",)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> T:
        return self.run(*args, **kwargs)


AnyFunction = Function[..., Any]


def function(*takes: Type, returns: Type | Mapping[str, Type]) -> Callable[[Callable[P, T]], Function[P, T]]:
    """Declare the types of a function's arguments, and of its result or its named results."""
    return lambda run: Function(run, takes, returns)


def declared_in(module: ModuleType) -> tuple[AnyFunction, ...]:
    """Everything in a module that is declared with `@function`."""
    return tuple(found for found in vars(module).values() if isinstance(found, Function))
