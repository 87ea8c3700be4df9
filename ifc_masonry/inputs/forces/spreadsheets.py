"""The cells of a CSV file or an Excel workbook, however it was saved."""

import csv
import io
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ifc_masonry.errors import InputError
from ifc_masonry.storage.files import LARGEST_FILE_MB, read_bytes, read_text
from ifc_masonry.text.messages import msg
from ifc_masonry.text.spelling import tidy

Cell = str | float
Rows = list[tuple[int, list[Cell]]]
"""Rows that are not empty, each with its number in the file."""

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_HEADING_ROWS = 200


class Sheet(NamedTuple):
    name: str
    rows: Rows
    delimiter: str = ""


def read_sheets(path: Path, has_header: Callable[[Rows], bool]) -> list[Sheet]:
    """The sheets of a file, whatever its suffix. A CSV's delimiter is the one that yields a header."""
    data = read_bytes(path)
    if data.startswith(_OLD_EXCEL):
        raise _unreadable(path)
    if data.startswith(b"PK\x03\x04"):
        return _workbook(path, data)
    text = read_text(path)
    try:
        heading = "\n".join(text.split("\n", _HEADING_ROWS)[:_HEADING_ROWS])
        delimiter = next((d for d in "\t;|," if has_header(list(_csv(heading, d)))), ",")
        return [Sheet("", list(_csv(text, delimiter)), delimiter)]
    except csv.Error:
        raise _unreadable(path) from None


def _csv(text: str, delimiter: str) -> Iterator[tuple[int, list[Cell]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    for row in reader:
        cells = [_cell(value) for value in row]
        if any(cells):
            yield reader.line_num, cells


def _workbook(path: Path, data: bytes) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(item.file_size for item in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise _unreadable(path) from None
    if size > LARGEST_FILE_MB * 2**20:
        raise InputError(
            msg("{file} is larger than the limit of {size} MB.", file=str(path), size=LARGEST_FILE_MB)
        )
    try:
        sheets = _grids(data, computed=False)
        if any(str(v).startswith("=") for grid in sheets.values() for row in grid for v in row if v):
            # A formula that was never computed has no value. It stays as text, so as not to pass for zero.
            for name, grid in _grids(data, computed=True).items():
                sheets[name] = [
                    [formula if value is None else value for formula, value in zip(*rows, strict=True)]
                    for rows in zip(sheets[name], grid, strict=True)
                ]
    except Exception:  # openpyxl lets through whatever its parsers raise
        raise _unreadable(path) from None
    return [
        Sheet(
            name,
            [(n, list(map(_cell, row))) for n, row in enumerate(grid, 1) if any(_cell(v) != "" for v in row)],
        )
        for name, grid in sheets.items()
    ]


def _grids(data: bytes, *, computed: bool) -> dict[str, list[Sequence[object]]]:
    import openpyxl  # loaded on demand: see `reports`

    grids: dict[str, list[Sequence[object]]] = {}
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which we do not read
        for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed).worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # exporters understate them
                grids[sheet.title] = list(sheet.iter_rows(values_only=True))
    return grids


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else tidy(str(value))


def _unreadable(path: Path) -> InputError:
    return InputError(msg("{file} is not a table that can be read. Save it as CSV or XLSX.", file=str(path)))
