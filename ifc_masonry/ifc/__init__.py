"""Reading IFC and writing results back. No other package imports ifcopenshell."""

from typing import TYPE_CHECKING

from ifc_masonry.base.lazy import lazily

if TYPE_CHECKING:
    from ifc_masonry.ifc.assignment import assign_properties
    from ifc_masonry.ifc.files import Model, open_model, save_model
    from ifc_masonry.ifc.geometry.shapes import ShapeCache
    from ifc_masonry.ifc.reader import read_building
    from ifc_masonry.ifc.results import clean, stored_results, write_back
    from ifc_masonry.ifc.templates import write_templates

__all__ = [
    "Model",
    "ShapeCache",
    "assign_properties",
    "clean",
    "open_model",
    "read_building",
    "save_model",
    "stored_results",
    "write_back",
    "write_templates",
]

# Reading does not wait for what writing needs.
_HOMES = {
    "assign_properties": "assignment",
    **dict.fromkeys(("Model", "open_model", "save_model"), "files"),
    "ShapeCache": "geometry.shapes",
    "read_building": "reader",
    **dict.fromkeys(("clean", "stored_results", "write_back"), "results"),
    "write_templates": "templates",
}
__getattr__ = lazily(__name__, _HOMES)
