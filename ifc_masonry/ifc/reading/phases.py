"""Finds the elements that are not in the finished building: demolished ones and temporary ones."""

import re
from collections.abc import Iterator
from functools import lru_cache

from ifc_masonry.ifc.entities import Entity, File, entities, linked, optional
from ifc_masonry.ifc.reading.properties import definitions_of
from ifc_masonry.text.spelling import fold, squeeze

# IFC and Bonsai write Status, and ArchiCAD a renovation status. Renga's users name a property themselves.
_STATUS = re.compile(
    fold(
        "(element|renovation|umbau|renovatie)?status|phase|стади[яи]|стадія|состояние|стан"
        "|статус(элемента|елемента|реконструкции|реконструкції)?"
    )
)
# Revit names the phase in which an element goes. A flag of these names says the same.
_DEMOLITION = re.compile(
    fold("phasedemolished|demolished|phaseabgebrochen|стадиясноса|стадіязнесення|демонтаж|снос")
)
_GONE = re.compile(
    fold(
        r"(tobe|под|під|подлеж\w+|підлягає|к|на)?(demoli|демонт|снос|снес|знес|abbruch|teslopen).*"
        r"|temporary|временн\w+|тимчасов\w+"
    )
)
_NEVER = re.compile(fold(r"|none|no|n/a|false|keine?r?|ohne|нет|ні|немає|не\w+|[01]|<.*>"))


def absent_ids(file: File) -> set[int]:
    """The ids of the elements that are marked as demolished or temporary, or whose type is."""
    marks = [one for one in _phase_properties(file) if _says_gone(one)]
    absent: set[int] = set()
    types = []
    for definition in {held.id(): held for mark in marks for held in file.get_inverse(mark)}.values():
        for user in file.get_inverse(definition):
            owners = entities(user[4]) if user.is_a("IfcRelDefinesByProperties") else [user]
            types += [one for one in owners if one.is_a("IfcTypeObject")]
            absent.update(one.id() for one in owners)
    occurrences = linked(file, "IfcRelDefinesByType", 5, 4) if types else {}
    typed = (one for own_type in types for one in occurrences.get(own_type.id(), ()))
    return absent | {one.id() for one in typed if not _has_status(one, file)}


def _phase_properties(file: File) -> Iterator[Entity]:
    for ifc_class in ("IfcPropertySingleValue", "IfcPropertyEnumeratedValue"):
        yield from (one for one in file.by_type(ifc_class) if _is_phase(one[0]))


@lru_cache(maxsize=4096)
def _is_phase(name: object) -> bool:
    return isinstance(name, str) and any(one.fullmatch(squeeze(name)) for one in (_STATUS, _DEMOLITION))


def _says_gone(prop: Entity) -> bool:
    values = [one[0] for one in entities(prop[2]) if not one.id()]
    if len(values) != 1:
        return False
    (value,) = values
    if _DEMOLITION.fullmatch(squeeze(prop[0])):
        named = isinstance(value, str) and value != "UNKNOWN" and not _NEVER.fullmatch(squeeze(value))
        return value is True or named
    return isinstance(value, str) and bool(_GONE.fullmatch(squeeze(value)))


def _has_status(element: Entity, file: File) -> bool:
    relations = (one for one in file.get_inverse(element) if one.is_a("IfcRelDefinesByProperties"))
    sets = (definition for relation in relations for definition in definitions_of(relation))
    members = (prop for one in sets for prop in entities(optional(one, "HasProperties")))
    return any(_is_phase(prop[0]) and prop[2] for prop in members)
