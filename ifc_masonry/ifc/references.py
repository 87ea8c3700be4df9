"""Proves from a file's text that no entity contains itself, which is far quicker than asking each."""

import numpy as np

from ifc_masonry.geometry.arrays import Ints

_LONGEST_NUMBER = 9
_DEEPEST = 100


def has_no_loops(step: str) -> bool:
    """False also where the text is not plain enough to be sure of."""
    found = _references(step[step.find("DATA;") :])
    if found is None:
        return False
    owners, targets, count = found
    # What refers to nothing is in no loop, and once it is gone the same holds for the next.
    for _ in range(_DEEPEST):
        refers = np.zeros(count, bool)
        refers[owners] = True
        left = refers[targets]
        if left.all():
            break
        owners, targets = owners[left], targets[left]
    return not len(owners)


def _references(text: str) -> tuple[Ints, Ints, int] | None:
    """Who refers to whom, by id, and a number above every id."""
    if "/*" in text or "\\S\\'" in text:  # these may hold a quote that opens no string
        return None
    data = np.frombuffer(f"{text}{';' * _LONGEST_NUMBER};;".encode(), np.uint8)
    quotes, ends = np.flatnonzero(data == ord("'")), np.flatnonzero(data == ord("#"))
    ends = ends[quotes.searchsorted(ends) % 2 == 0] + 1
    numbers = np.zeros(len(ends), np.int32)
    for _ in range(_LONGEST_NUMBER):
        digits = data[ends] - np.uint8(ord("0"))
        if not (going := digits < 10).any():
            break
        numbers, ends = np.where(going, numbers * 10 + digits, numbers), ends + going
    following = data[ends + (data[ends] == ord(" "))]
    defines = following == ord("=")
    plain = defines | (following == ord(",")) | (following == ord(")"))
    if len(quotes) % 2 or not defines[:1].any() or not plain.all():
        return None
    ids = numbers[defines]
    owners, targets = ids[defines.cumsum() - 1][~defines], numbers[~defines]
    if (count := int(numbers.max()) + 1) > len(data):  # too sparse for a table
        return None
    return owners.astype(np.intp), targets.astype(np.intp), count
