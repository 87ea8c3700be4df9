"""Refusing a bad output path before a long run, and writing to a good one."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TextIO

from ifc_masonry.cli.streams import write_bytes
from ifc_masonry.errors import InputError
from ifc_masonry.storage.files import write_atomically
from ifc_masonry.text.messages import msg

STDOUT = Path("-")
_MODELS = (".ifc", ".ifczip")


def guard(
    outputs: Iterable[Path | None], inputs: Iterable[Path | None], *, models: Iterable[Path | None] = ()
) -> None:
    """No output may replace an input or another output. `models` are the outputs that are IFC files."""
    read = {_identity(path) for path in inputs if path}
    written: set[object] = set()
    for path, is_model in (*((path, False) for path in outputs), *((path, True) for path in models)):
        if path is None:
            continue
        name, identity = str(path), None if path == STDOUT else _identity(path)
        if identity in read:
            raise InputError(msg("{file} is an input. Choose another name for the output.", file=name))
        if identity in written:
            raise InputError(msg("Two outputs are named {file}. Give each its own name.", file=name))
        if os.path.isdir(path):
            raise InputError(msg("{file} is a folder. Name a file for the output.", file=name))
        # In `check --json a.ifc b.ifc` the first model has become the output.
        if (path.suffix.lower() in _MODELS) != is_model:
            if is_model:
                raise InputError(msg("The name of the model {file} must end in .ifc or .ifczip.", file=name))
            raise InputError(msg("{file} is named like a model, but this output is not one.", file=name))
        written.add(identity)


def make_folder(path: Path) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = error.strerror or str(error)
        raise InputError(msg("Cannot write {file}: {cause}.", file=str(path), cause=cause)) from None


def save(path: Path, data: bytes) -> None:
    if path == STDOUT:
        write_bytes(data)
    else:
        make_folder(path)
        write_atomically(path, data)


def text_stream(*outputs: Path | None) -> TextIO:
    """Where text for people goes: standard error if one of the files takes standard output."""
    return sys.stderr if STDOUT in outputs else sys.stdout


def _identity(path: Path) -> object:
    """A key for a file that is the same through links, and through a change of case that the disk ignores."""
    real = os.path.realpath(path)  # `new/../model.ifc` leads to the model once the folder has been made
    try:
        found = os.stat(real)
        if found.st_ino:
            return found.st_dev, found.st_ino
    except OSError:
        pass
    return os.path.normcase(real)
