"""The shortest `[[elements]]` entry that picks given elements out of a model."""

from collections.abc import Iterator, Sequence

from ifc_masonry.inputs.matching import exactly
from ifc_masonry.model.building import Element
from ifc_masonry.text.spelling import fold

Conditions = tuple[tuple[str, tuple[str, ...]], ...]
"""An entry's keys, each with its patterns."""

_KEYS = (("name",), ("type_name",), ("name", "storey"), ("type_name", "storey"))


def conditions_for(chosen: Sequence[Element], others: Sequence[Element]) -> Conditions:
    """Conditions that all of `chosen` meet and none of `others`: names where they will do, else GlobalIds."""
    by_id = (("global_id", tuple(dict.fromkeys(element.global_id for element in chosen))),)
    return min((*_by_names(chosen, others), by_id), key=lambda conditions: len(str(conditions)))


def _by_names(chosen: Sequence[Element], others: Sequence[Element]) -> Iterator[Conditions]:
    for keys in _KEYS:
        names = {key: {fold(getattr(one, key)): getattr(one, key) for one in chosen} for key in keys}
        if any("" in found for found in names.values()):
            continue
        if not any(all(fold(getattr(one, key)) in names[key] for key in keys) for one in others):
            yield tuple((key, tuple(map(exactly, names[key].values()))) for key in keys)
