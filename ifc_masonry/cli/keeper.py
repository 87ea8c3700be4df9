"""A model's file, from reading it to saving the checked copy.

In a process of its own, it reads while the engine is being loaded, and writes while fixes are looked for.
"""

import os
import sys
from functools import partial
from io import StringIO
from pathlib import Path

from ifc_masonry.base.arrays import make_room  # and so numpy, once for both processes
from ifc_masonry.base.helpers import Helper, Work


def keep(model: Path, *, writes: bool, apart: bool) -> Helper:
    """Answers with the building. Then, asked with entries and a path, it answers once they are saved."""
    return Helper(partial(_work, model, writes, os.getpid()), apart=apart)


def _work(path: Path, writes: bool, parent: int) -> Work:
    if apart := os.getpid() != parent:
        # IfcOpenShell does without lark, but if it finds it, builds a parser that is of no use here.
        sys.modules.setdefault("lark", None)  # type: ignore[arg-type]
        sys.stdout = sys.stderr = StringIO()  # where it says so; only the parent speaks to the user
        from ifc_masonry.ifc.geometry.booleans import keep_to_one_thread

        keep_to_one_thread()
    from ifc_masonry.ifc import open_model, read_building, save_model

    make_room()
    model = open_model(path)
    building = yield from read_building(model, step=16)  # each report is a message to the parent
    yield building
    if writes:
        if apart and sys.platform == "linux":
            os.nice(8)  # nobody waits for this yet
        from ifc_masonry.ifc.files import Draft
        from ifc_masonry.ifc.results import Writer
        from ifc_masonry.ifc.structure import CHECKED

        checked = [one for one in building.elements if one.kind in CHECKED]
        writer, draft = Writer(model.file, [(one.id, one.global_id) for one in checked]), Draft(model.file)
        entries, output = yield None
        writer.write(entries)
        save_model(model, output, draft)
        yield output
