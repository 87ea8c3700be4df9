"""The calculation note and BCF."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import bpy
from bpy.props import BoolProperty, EnumProperty, StringProperty

from ifc_masonry.storage.files import write_atomically
from ifc_masonry.text.messages import Message, msg

from .. import bridge, language
from ..registry import registered
from .base import Command, Outcome, fresh_result, without_fresh_result

FORMATS = ("html", "docx", "xlsx", *(["pdf"] if find_spec("typst") else []), "bcf")


@registered
class Export(Command):
    bl_idname = "masonry.export"
    title = msg("Export")
    about = msg("Write the calculation note, or the failures and questions as BCF topics.")

    format: Annotated[str, EnumProperty(name="Format", items=[(one, one.upper(), "") for one in FORMATS])]
    filepath: Annotated[str, StringProperty(subtype="FILE_PATH")]
    check_existing: Annotated[bool, BoolProperty(default=True, options={"HIDDEN"})]

    @classmethod
    def obstacle(cls) -> Message | None:
        return without_fresh_result()

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> Outcome:
        self.filepath = str((bridge.path() or Path("masonry")).with_suffix(f".{self.format}"))
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def check(self, context: bpy.types.Context) -> bool:
        """Ends the name in the format, so that a click on the model in the browser cannot replace it."""
        before = self.filepath
        self.filepath = str(self._path())
        return self.filepath != before

    def run(self) -> None:
        result, path, t = fresh_result(), self._path(), language.current()
        if self.format == "bcf":
            from ifc_masonry.reports import bcf

            write_atomically(path, bcf.render(result, t))
        else:
            from ifc_masonry.reports.note import write_report

            write_report(result, path, t.lang)
        self.report({"INFO"}, t(msg("Wrote {file}.", file=str(path))))

    def _path(self) -> Path:
        path = Path(bpy.path.abspath(self.filepath))
        if path.is_dir():
            path /= "masonry"
        stem = path.stem if path.suffix[1:].lower() in (*FORMATS, "ifc") else path.name
        return path.with_name(f"{stem}.{self.format}")
