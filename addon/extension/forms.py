"""Forms, generated from the property catalogue and from the schema of the settings."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from typing import Annotated, Any

import bpy
from bpy.props import EnumProperty, StringProperty

from ifc_masonry.errors import InputError
from ifc_masonry.inputs import catalogue, values
from ifc_masonry.text.messages import Message
from ifc_masonry.text.translation import Translator
from ifc_masonry.units.dimensions import UNITS

from . import language
from .registry import registered

_FLAG = ("true", "false")
_BARE_NUMBER = re.compile(r"[-+−]?[\d\s.,]+")


@dataclass(frozen=True)
class Spec:
    """How one field looks and what it accepts."""

    label: Message
    help: Message
    unit: str
    choices: tuple[str, ...]
    closed: bool
    """Whether nothing but the choices will do."""
    read: Callable[[str], object]
    listed: bool = False
    """Whether it takes several names, with semicolons between them."""

    def setting(self, text: str | None) -> str | list[str] | None:
        """What the settings hold for the typed text."""
        if not text or not self.listed:
            return text
        separator = r"[;,\s]" if re.fullmatch(r"[\d;,\s]+", text) else ";"
        return [name.strip() for name in re.split(separator, text) if name.strip()] or None

    def complete(self, text: str) -> str:
        """The typed text, with the field's unit added to a bare number."""
        text = text.strip()
        return f"{text} {self.unit}" if self.unit and _BARE_NUMBER.fullmatch(text) else text


@cache
def specs() -> Mapping[str, Mapping[str, Spec]]:
    """Every field's spec: by property set or table of the settings, then by path, as `floors.live`."""
    sets = {name: {one.path: _of_property(one) for one in found} for name, found in catalogue.sets().items()}
    return sets | settings_specs()


@cache
def settings_specs() -> dict[str, dict[str, Spec]]:
    """The specs of the settings' plain fields and lists. Inner tables, such as zones, have no form."""
    from ifc_masonry.inputs.settings.project import settings_schema

    schema = settings_schema()
    tables = {
        name: schema["$defs"][field["$ref"].rpartition("/")[2]]["properties"]
        for name, field in schema["properties"].items()
        if "$ref" in field and name != "project"
    }
    return {
        name: {f"{name}.{key}": _of_setting(key, field) for key, field in table.items() if _is_plain(field)}
        for name, table in tables.items()
    }


def spec_of(path: str) -> Spec:
    found = specs().get(path.rpartition(".")[0], {}).get(path)
    if found is None:
        raise InputError(values.unknown_name(path, [one for form in specs().values() for one in form]))
    return found


def _of_property(prop: catalogue.Property) -> Spec:
    choices = _FLAG if prop.type == "flag" else prop.choices
    closed = prop.type in ("flag", "choice")
    return Spec(
        label=Message(prop.label),
        help=Message(prop.help),
        unit=prop.unit,
        choices=choices,
        closed=closed,
        read=prop.read,
    )


def _is_plain(field: Mapping[str, Any]) -> bool:
    kinds = field.get("type", "enum" if "enum" in field else "object")
    return _is_listed(field) or not {"array", "object"} & {*([kinds] if isinstance(kinds, str) else kinds)}


def _is_listed(field: Mapping[str, Any]) -> bool:
    kinds = field.get("type")
    return isinstance(kinds, list) and "string" in kinds and "array" in kinds


def _of_setting(key: str, field: Mapping[str, Any]) -> Spec:
    unit = str(field.get("examples", [""])[0]).partition(" ")[2]
    unit = unit if unit in UNITS else ""
    choices = _FLAG if field.get("type") == "boolean" else tuple(field.get("enum", ()))
    read: Callable[[str], object] = partial(values.read_number, unit=unit) if unit else str
    return Spec(
        label=language.word(key),
        help=Message(field.get("description", "")),
        unit=unit,
        choices=choices,
        closed=bool(choices),
        read=read,
        listed=_is_listed(field),
    )


def as_text(value: object) -> str:
    if isinstance(value, list):
        return "; ".join(map(as_text, value))
    return str(value).lower() if isinstance(value, bool) else values.shown(value)


@cache  # Blender keeps no reference to the strings of a drop-down
def _items(path: str, initial: str, inherited: str, t: Translator) -> list[tuple[str, str, str]]:
    choices = spec_of(path).choices
    items = [(word, t(language.word(word)), word) for word in choices]
    unlisted = [(initial, initial, "")] if initial and initial not in choices else []
    return [("-", f"({t(language.word(inherited))})" if inherited else "—", ""), *items, *unlisted]


def _choices(self: "Field", _context: object = None) -> list[tuple[str, str, str]]:
    return _items(self.name, self.initial, self.inherited, language.current())


def _get_choice(self: "Field") -> int:
    return next((index for index, item in enumerate(_choices(self)) if item[0] == self.text), 0)


def _set_choice(self: "Field", index: int) -> None:
    self.text = _choices(self)[index][0] if index else ""


@registered
class Field(bpy.types.PropertyGroup):
    """One input of a form, whose name is the path of a property or setting."""

    text: Annotated[str, StringProperty(name="")]
    initial: Annotated[str, StringProperty()]
    inherited: Annotated[str, StringProperty()]
    """What holds while the field is empty, where that is known."""
    choice: Annotated[str, EnumProperty(name="", items=_choices, get=_get_choice, set=_set_choice)]


def fill(fields: Any, found: Mapping[str, str]) -> None:
    """Show what is stored, and keep whatever has been typed already."""
    for path, text in found.items():
        if (field := fields.get(path)) is None:
            field = fields.add()
            field.name = path
        if field.text == field.initial:
            field.text = text
        field.initial = text


def changes(fields: Iterable[Field]) -> dict[str, str | None]:
    """The edited fields' texts by path; None where a field was cleared."""
    edited = (field for field in fields if field.text != field.initial)
    return {field.name: spec_of(field.name).complete(field.text) or None for field in edited}


def problem(field: Field) -> Message | None:
    spec = spec_of(field.name)
    try:
        if field.text != field.initial and (text := spec.complete(field.text)):
            spec.read(text)
    except InputError as error:
        return error.message
    return None
