"""Keeps what is slow to make from our own files beside our compiled Python."""

import os
import pickle
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from glob import glob
from hashlib import sha256
from importlib.util import cache_from_source
from pathlib import Path
from typing import Any, TypeVar

from ifc_masonry.errors import InputError
from ifc_masonry.storage.files import read_toml, write_atomically
from ifc_masonry.storage.pickles import pack

T = TypeVar("T")

# Whoever can write here can already change the code that runs, so a pickle adds no risk.
FOLDER = Path(cache_from_source(__file__)).parent


def stamp_of(folder: str, patterns: Iterable[str]) -> bytes:
    """Changes with any of these files."""
    stamp = sha256(ascii(folder).encode())
    for name in sorted(name for pattern in patterns for name in glob(pattern, root_dir=folder)):
        with open(os.path.join(folder, name), "rb", buffering=0) as file:
            stamp.update(ascii(name).encode() + file.read())
    return stamp.digest()


def kept(name: str, stamp: bytes, make: Callable[[], T]) -> T:
    """Made anew when the stamp changes, and each time if there is no folder to write in."""
    path = FOLDER / f"{sha256(ascii((name, sys.implementation.cache_tag)).encode()).hexdigest()[:16]}.pickle"
    # Whatever is wrong with an old one, such as that another numpy wrote it, a new one is the cure.
    with suppress(Exception):
        data = path.read_bytes()
        if data[:32] == sha256(stamp + data[32:]).digest():
            found: T = pickle.loads(data[32:])
            return found
    found = make()
    with suppress(InputError, RecursionError):
        data = pack(found)
        write_atomically(path, sha256(stamp + data).digest() + data)
    return found


def own_toml(path: Path) -> dict[str, Any]:
    return kept(str(path), path.read_bytes(), lambda: read_toml(path))
