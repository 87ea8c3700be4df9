"""The language of the add-on: Blender's own, unless the preferences name another."""

from typing import Annotated, cast

import bpy
from bpy.props import EnumProperty

from ifc_masonry.text.messages import Message
from ifc_masonry.text.translation import SOURCE_LANGUAGE, Translator, languages, translator

from .registry import registered

_AS_BLENDER = "AUTO"
_CODES = languages()
_ITEMS = [(_AS_BLENDER, "Blender", ""), *((lang, translator(lang).name, "") for lang in _CODES)]


@registered
class Preferences(bpy.types.AddonPreferences):
    bl_idname = __package__

    language: Annotated[str, EnumProperty(name="Language", items=_ITEMS)]

    def draw(self, context: bpy.types.Context) -> None:
        self.layout.prop(self, "language")


def preferences() -> Preferences:
    return cast(Preferences, bpy.context.preferences.addons[__package__].preferences)


def current() -> Translator:
    lang = preferences().language
    if lang == _AS_BLENDER and bpy.context.preferences.view.use_translate_interface:
        lang = bpy.app.translations.locale.partition("_")[0]
    return translator(lang if lang in _CODES else SOURCE_LANGUAGE)


def t(message: Message) -> str:
    return current()(message)


def heading(message: Message) -> str:
    text = t(message)
    return text[:1].upper() + text[1:]


def word(name: str) -> Message:
    """A choice or a key of the settings. The catalogues hold these with spaces: `clay brick`."""
    return Message(name.replace("_", " "))
