"""The tables of the settings that give properties: `[project]`, `[[materials]]` and `[[elements]]`."""

from collections.abc import Mapping
from functools import cache
from typing import Any, Self

from pydantic import ConfigDict, Field, model_validator

from ifc_masonry.errors import InputError
from ifc_masonry.inputs import catalogue
from ifc_masonry.inputs.catalogue import Property
from ifc_masonry.inputs.matching import Patterns, Specificity, matches, specificity_of
from ifc_masonry.inputs.settings.fields import Invalid, SettingsTable, quantity_schema
from ifc_masonry.model.building import Element
from ifc_masonry.model.description import Value
from ifc_masonry.text.messages import msg


@cache
def settable() -> Mapping[str, Property]:
    """The properties that the settings may give: all but forces, which belong to one element."""
    return {key: found for key, found in catalogue.by_key().items() if not found.set.endswith("_Loads")}


def settable_at(path: str | None) -> Property | None:
    """The property at a path such as `Masonry_Member.Role`, if the settings may give it."""
    return next((one for one in catalogue.properties() if one.path == path and one.key in settable()), None)


def _property_schema(found: Property) -> dict[str, Any]:
    by_type: dict[str, dict[str, Any]] = {
        "quantity": quantity_schema(found.unit),
        "ratio": {"type": ["number", "string"]},
        "count": {"type": "integer"},
        "flag": {"type": "boolean"},
        "choice": {"enum": [*found.choices, *found.aliases]},
        "grade": {"type": ["string", "number"], "examples": list(found.choices)},
        "text": {"type": "string"},
    }
    return {"title": found.label, "description": found.help, **by_type[found.type]}


def _add_properties(schema: dict[str, Any]) -> None:
    schema["properties"] |= {key: _property_schema(found) for key, found in settable().items()}
    schema["additionalProperties"] = False


class PropertyTable(SettingsTable):
    """Any property, by its name in snake case."""

    model_config = ConfigDict(extra="allow", json_schema_extra=_add_properties)

    @classmethod
    def known_keys(cls) -> list[str]:
        return [*super().known_keys(), *settable()]

    @property
    def values(self) -> Mapping[str, Value]:
        return self.model_extra or {}

    @model_validator(mode="after")
    def _read_properties(self) -> Self:
        given = self.model_extra or {}
        # pydantic runs this again on a table that is passed in ready-made, whose values are SI by then.
        if not self._read:
            for key, value in given.items():
                try:
                    given[key] = settable()[key].read(value)
                except InputError as error:
                    raise Invalid(error.message, key) from None
            self._read = True
        return self

    _read: bool = False


class MaterialEntry(PropertyTable):
    """Properties of a material. The first entry that matches is the only one used."""

    match: Patterns = Field(
        description='IFC material name: a glob in any case. "" is an element with no material.'
    )


class ElementEntry(PropertyTable):
    """Properties of the elements that meet every condition given. For each property the first entry wins."""

    name: Patterns = Field((), description="The element's Name: a glob in any case.")
    type_name: Patterns = Field((), description="The name of the element's type: a glob in any case.")
    global_id: Patterns = Field((), description="The element's GlobalId, exactly.")
    tag: Patterns = Field((), description="The element's Tag: a glob in any case.")
    storey: Patterns = Field((), description="The name of the storey it is filed under: a glob in any case.")

    @model_validator(mode="after")
    def _need_a_condition(self) -> Self:
        if not self.conditions:
            keys = ", ".join(ElementEntry.model_fields)
            raise Invalid(msg("Say which elements this is for, with one of: {keys}.", keys=keys))
        return self

    @property
    def conditions(self) -> list[str]:
        return [*self.global_id, *self.tag, *self.name, *self.type_name, *self.storey]

    @property
    def specificity(self) -> Specificity:
        """How narrowly the entry picks its elements. A storey alone takes in all that stands in it."""
        return specificity_of((*self.global_id, *self.tag, *self.name, *self.type_name))

    def covers(self, element: Element) -> bool:
        if self.global_id and element.global_id not in map(str.strip, self.global_id):
            return False
        globs = (
            (element.name, self.name),
            (element.type_name, self.type_name),
            (element.tag, self.tag),
            (element.storey, self.storey),
        )
        return all(matches(text, patterns) for text, patterns in globs if patterns)
