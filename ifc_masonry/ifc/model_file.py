"""Opening and saving model files."""

import hashlib
import io
import re
import zipfile
import zlib
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import ifcopenshell

from ifc_masonry.errors import InputError
from ifc_masonry.ifc.encoding import to_ascii
from ifc_masonry.ifc.entities import File
from ifc_masonry.ifc.step_text import parse
from ifc_masonry.storage.files import write_atomically
from ifc_masonry.text.messages import Message, msg

MAX_BYTES = 1000 * 2**20
"""The largest file that is read, and the largest model inside an archive."""

_SCHEMA = re.compile(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
_CURRENT = ("IFC2X3", "IFC4", "IFC4X3_ADD2")
# Labels of earlier and interim releases -> the release that reads them.
_SUCCESSORS = (("IFC4X", "IFC4X3_ADD2"), ("IFC4", "IFC4"), ("IFC2X4", "IFC4"), ("IFC2X", "IFC2X3"))


class Model(NamedTuple):
    """An open IFC file, with where it came from and notes on what was mended in reading it."""

    file: File
    name: str
    sha256: str = ""
    notes: tuple[Message, ...] = ()
    path: Path | None = None
    damaged: frozenset[int] = frozenset()
    """The ids of the entities that were read only in part."""
    links: tuple[Path, ...] = ()
    """The files that an editor shows beside it, which may be of other buildings."""


def open_model(path: str | PathLike[str]) -> Model:
    """Open an .ifc or .ifczip file, mending in memory what IfcOpenShell would refuse or silently lose."""
    path = Path(path)
    data = _read(path)
    sha256 = hashlib.sha256(data).hexdigest()
    if data.startswith(b"PK"):
        data = _unzip(data, path)
    step, notes = to_ascii(data)
    schema = _SCHEMA.search(step)
    if "ISO-10303-21" not in step[:4096] or not schema:
        raise _not_ifc(path)
    if step.rfind("END-ISO-10303-21") < 0:
        raise InputError(msg("{path} is cut short. Export or copy it again.", path=str(path)))
    label = schema[1].strip().upper()
    if label not in _CURRENT:
        successor = next((new for old, new in _SUCCESSORS if label.startswith(old)), None)
        if successor is None:
            raise _not_ifc(path)
        if label not in ("IFC4X3", "IFC4X3_ADD1", "IFC4X3_TC1") or not _is_built_in(label):
            step = step[: schema.start(1)] + successor + step[schema.end(1) :]
            notes += (msg("The file is labelled {old}; it was read as {new}.", old=label, new=successor),)
    file, damaged = parse(step, str(path))
    if file is None or not (file.by_type("IfcProject") or file.by_type("IfcProduct")):
        raise _not_ifc(path)
    if damaged:
        notes += (msg("Damaged entities in the file: {count}.", count=len(damaged)),)
    return Model(file=file, name=path.name, sha256=sha256, notes=notes, path=path.resolve(), damaged=damaged)


def save_model(model: Model, path: str | PathLike[str]) -> None:
    """Write whole or not at all, zipped if the name ends in .ifczip, and never over the input."""
    path = Path(path)
    if model.path and model.path.exists() and path.exists() and path.samefile(model.path):
        raise InputError(
            msg("{path} is the input model. Choose another name for the output.", path=str(path))
        )
    data = model.file.to_string().encode()
    if path.suffix.lower() == ".ifczip":
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            # A bare ZipInfo has a fixed date, so the same model gives the same bytes.
            archive.writestr(zipfile.ZipInfo(f"{path.stem}.ifc"), data, zipfile.ZIP_DEFLATED)
        data = buffer.getvalue()
    write_atomically(path, data)


def _read(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise _too_large(path)
        return path.read_bytes()
    except OSError as error:
        cause = error.strerror or str(error)
        raise InputError(msg("Cannot read {file}: {cause}.", file=str(path), cause=cause)) from error


def _unzip(data: bytes, path: Path) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            models = [
                entry
                for entry in archive.infolist()
                if entry.filename.lower().endswith(".ifc") and not entry.filename.startswith("__MACOSX/")
            ]
            if len(models) != 1:
                raise InputError(msg("The archive {path} must hold exactly one .ifc file.", path=str(path)))
            if models[0].file_size > MAX_BYTES:
                raise _too_large(path)
            with archive.open(models[0]) as stream:
                return stream.read(models[0].file_size + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError) as error:
        raise _not_ifc(path) from error


def _is_built_in(schema: str) -> bool:
    return schema in {name.upper() for name in ifcopenshell.ifcopenshell_wrapper.schema_names()}


def _not_ifc(path: Path) -> InputError:
    return InputError(
        msg("{path} is not a readable IFC model. Export it as IFC2X3, IFC4 or IFC4X3.", path=str(path))
    )


def _too_large(path: Path) -> InputError:
    return InputError(
        msg(
            "The model in {path} is larger than {limit} MB. Export the structure alone.",
            path=str(path),
            limit=MAX_BYTES // 2**20,
        )
    )
