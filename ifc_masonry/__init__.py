"""Check every wall and column of an IFC model against the masonry norm."""

from typing import TYPE_CHECKING

from ifc_masonry.base.lazy import lazily
from ifc_masonry.base.version import __version__

if TYPE_CHECKING:
    from ifc_masonry.base.errors import InputError
    from ifc_masonry.base.status import Status
    from ifc_masonry.ifc import write_back
    from ifc_masonry.inputs.settings import load_settings
    from ifc_masonry.pipeline import check
    from ifc_masonry.result.elements import Result

__all__ = ["InputError", "Result", "Status", "__version__", "check", "load_settings", "write_back"]

# Imported on first use, so that `--help` and Blender's start-up do not wait for IfcOpenShell.
_HOMES = {
    "InputError": "base.errors",
    "Result": "result.elements",
    "Status": "base.status",
    "check": "pipeline",
    "load_settings": "inputs.settings",
    "write_back": "ifc",
}


__getattr__ = lazily(__name__, _HOMES)
