"""What an edition's TOML files have in common."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, get_args, get_origin

from ifc_masonry.errors import InputError
from ifc_masonry.language.compiling.scope import not_known
from ifc_masonry.text.messages import msg


@contextmanager
def within(place: object) -> Iterator[None]:
    """Adds the file or key to any error."""
    try:
        yield
    except InputError as error:
        raise InputError(msg("{place}: {problem}", place=str(place), problem=error.message)) from None


def expect_keys(data: Mapping[str, Any], types: Mapping[str, Any], needed: tuple[str, ...] = ()) -> None:
    """Refuses a table with an unknown key, a value of the wrong type, or a `needed` key missing."""
    for key, value in data.items():
        if key not in types:
            raise InputError(not_known(key, list(types)))
        if not _is(value, types[key]):
            raise InputError(msg("{text} is not expected here.", text=f"{key} = {value}"[:60]))
    for key in needed:
        if key not in data:
            raise InputError(msg("{name} is not given.", name=key))


def _is(value: Any, type: Any) -> bool:
    if not isinstance(value, get_origin(type) or type):
        return False
    items = value.values() if isinstance(value, dict) else value
    return not get_args(type) or all(_is(item, get_args(type)[-1]) for item in items)


def flattened(table: Mapping[str, Any], leaves: tuple[str, ...] = ()) -> dict[str, Any]:
    """A nested table with dotted keys, as they were typed. A table that has one of `leaves` is a value."""
    found: dict[str, Any] = {}
    for key, value in table.items():
        if isinstance(value, dict) and not any(leaf in value for leaf in leaves):
            found |= {f"{key}.{inner}": item for inner, item in flattened(value, leaves).items()}
        else:
            found[key] = value
    return found
