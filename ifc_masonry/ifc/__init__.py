"""IFC files come in and a `Building` in SI goes out; a `Result` goes back into the file.

Read `model_file.py` first, then `reading/reader.py`. No other package imports ifcopenshell.
"""

from ifc_masonry.ifc.linking.linker import Linker
from ifc_masonry.ifc.model_file import Model, open_model, save_model
from ifc_masonry.ifc.reading.reader import read_building
from ifc_masonry.ifc.solids.shapes import ShapeCache
from ifc_masonry.ifc.writing.assignment import assign_properties
from ifc_masonry.ifc.writing.results import clean, stored_results, write_back
from ifc_masonry.ifc.writing.set_templates import write_templates

__all__ = [
    "Linker",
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
