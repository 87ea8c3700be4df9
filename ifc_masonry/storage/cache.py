"""Keeps the shipped rules, parsed and compiled, in the package's own `__pycache__`.

This is a speed-up. Compiled editions save 0.25 s of a 2.5 s run; parsed files save 0.14 s of a run with an
office's rules, which is compiled afresh. Nothing of a user's is kept, and no other folder is read.
"""

import pickle
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from hashlib import sha256
from importlib.util import cache_from_source
from pathlib import Path
from typing import TypeVar

from ifc_masonry.errors import InputError
from ifc_masonry.storage.files import write_atomically

T = TypeVar("T")

# Whoever can write here can already change the code that runs, so a pickle adds no risk.
FOLDER = Path(cache_from_source(__file__)).parent


def stamp_of(folder: Path, patterns: Iterable[str]) -> bytes:
    """A digest that changes with any file in `folder` that these patterns match."""
    stamp = sha256()
    for path in sorted(path for pattern in patterns for path in folder.glob(pattern) if path.is_file()):
        stamp.update(ascii(path).encode() + path.read_bytes())
    return stamp.digest()


def kept(name: str, stamp: bytes, make: Callable[[], T]) -> T:
    """What `make` gives, made anew when the stamp changes, and each time if it cannot be stored."""
    path = FOLDER / f"{sha256(ascii((name, sys.implementation.cache_tag)).encode()).hexdigest()[:16]}.pickle"
    # Whatever is wrong with an old one, such as that another numpy wrote it, a new one is the cure.
    with suppress(Exception):
        data = path.read_bytes()
        if data[:32] == sha256(stamp + data[32:]).digest():
            found: T = pickle.loads(data[32:])
            return found
    found = make()
    with suppress(InputError, RecursionError):
        data = pickle.dumps(found, pickle.HIGHEST_PROTOCOL)
        write_atomically(path, sha256(stamp + data).digest() + data)
    return found
