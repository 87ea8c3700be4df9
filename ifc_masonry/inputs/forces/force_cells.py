"""The numbers in a table's cells, whichever decimal mark it uses."""

import re
from collections.abc import Sequence
from contextlib import suppress

from ifc_masonry.errors import InputError
from ifc_masonry.inputs.forces.spreadsheets import Cell, Sheet
from ifc_masonry.inputs.values import shown
from ifc_masonry.text.messages import msg
from ifc_masonry.units.quantities import ambiguous_number, number_readings, split_quantity

_THREE_DECIMALS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_DECIMAL = re.compile(r"[0-9]([.,])[0-9]+(?![0-9.,])")


def read_cell(cell: Cell, marks: set[str], decimal: str | None) -> tuple[float, str]:
    """A cell's number, and its own unit if it has one. `marks` are the sheet's, `decimal` the settings'."""
    if not isinstance(cell, str):
        return cell, ""
    number, unit = split_quantity(cell)
    readings = number_readings(number)
    if either := _THREE_DECIMALS.fullmatch(number):
        if decimal and either[1] != {"point": ".", "comma": ","}[decimal]:
            readings = [readings[0] * 1000]
        elif not decimal and marks != {either[1]} and (marks or len(readings) > 1):
            raise InputError(
                msg(
                    '{problem} Or set decimal = "comma" or "point" in [forces].',
                    problem=ambiguous_number(cell).message,
                )
            )
    if not readings:
        raise InputError(msg('"{text}" is not a number.', text=shown(cell)))
    return readings[0], unit


def decimal_marks(sheet: Sheet, indices: Sequence[int]) -> set[str]:
    """The decimal marks of the numbers that leave no doubt; failing these, the delimiter's usual one."""
    texts = {cells[index] for _, cells in sheet.rows for index in indices if index < len(cells)}
    marks = set()
    for text in texts:
        with suppress(InputError):
            number = split_quantity(text)[0] if isinstance(text, str) else ""
            found = _DECIMAL.search(number)
            if found and number.count(found[1]) == 1 and not _THREE_DECIMALS.fullmatch(number):
                marks.add(found[1])
    return marks or {";": {","}, ",": {"."}}.get(sheet.delimiter, set())
