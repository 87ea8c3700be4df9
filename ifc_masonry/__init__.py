"""Checks every wall and column of an IFC model against the masonry norm.

A model and its settings come in, and a `Result` goes out. Read `pipeline/stages.py` first.
"""

import os
import sys

# `python -m` looks for modules in the working folder first, where a `typing.py` may lie beside the models.
# So this comes before any import that Python has not made yet. A checkout's own folder has to stay.
if (
    sys.argv[:1] == ["-m"]
    and __name__ in sys.orig_argv[-len(sys.argv)]
    and not sys.flags.safe_path
    and sys.path[0] != os.path.dirname(__path__[0])
):
    del sys.path[0]

from importlib import import_module
from typing import TYPE_CHECKING

from ifc_masonry.version import __version__

if TYPE_CHECKING:
    from ifc_masonry.errors import InputError
    from ifc_masonry.ifc import write_back
    from ifc_masonry.inputs.settings.project import load_settings
    from ifc_masonry.model.status import Status
    from ifc_masonry.pipeline import check
    from ifc_masonry.result.elements import Result

__all__ = ["InputError", "Result", "Status", "__version__", "check", "load_settings", "write_back"]

# Imported on first use, so that `--help` and Blender's start-up do not wait for IfcOpenShell.
_HOMES = {
    "InputError": "errors",
    "Result": "result.elements",
    "Status": "model.status",
    "check": "pipeline",
    "load_settings": "inputs.settings.project",
    "write_back": "ifc",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
