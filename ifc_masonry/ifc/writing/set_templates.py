"""Property set templates, from which Bonsai offers our sets with the right types and choices."""

from pathlib import Path

import ifcopenshell

from ifc_masonry.ifc.entities import Entity, File
from ifc_masonry.ifc.products import KINDS, WEIGHED
from ifc_masonry.ifc.writing.assignment import ifc_type_of
from ifc_masonry.ifc.writing.edits import global_id
from ifc_masonry.inputs import catalogue
from ifc_masonry.storage.files import write_atomically

# A header of our own, because IfcOpenShell's carries the time.
_EMPTY = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('ViewDefinition [ReferenceView]'),'2;1');
FILE_NAME('ifc-masonry property set templates','2026-01-01T00:00:00',(''),(''),'','ifc-masonry','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
ENDSEC;
END-ISO-10303-21;
"""


def write_templates(path: str | Path) -> None:
    """Writes the templates as an IFC file, which Bonsai picks up from a folder `psets` beside the model."""
    file = ifcopenshell.file.from_string(_EMPTY)
    for name, properties in catalogue.sets().items():
        kinds = {kind for prop in properties for kind in prop.applies_to}
        classes = [ifc_class for ifc_class, kind in KINDS.items() if kind in kinds]
        classes += [f"{ifc_class}Type" for ifc_class in classes]
        classes += WEIGHED if "attachment" in kinds else ()
        if name.endswith("_Material"):
            classes.append("IfcMaterial")
        file.create_entity(
            "IfcPropertySetTemplate",
            GlobalId=global_id(name),
            Name=name,
            TemplateType="PSET_TYPEDRIVENOVERRIDE",
            ApplicableEntity=",".join(classes),
            HasPropertyTemplates=[_template(file, prop) for prop in properties],
        )
    write_atomically(path, file.to_string().encode())


def _template(file: File, prop: catalogue.Property) -> Entity:
    choices = None
    if prop.type == "choice":
        words = [file.create_entity("IfcLabel", word) for word in prop.choices]
        choices = file.create_entity("IfcPropertyEnumeration", prop.path, words)
    return file.create_entity(
        "IfcSimplePropertyTemplate",
        GlobalId=global_id(prop.path),
        Name=prop.name,
        Description=prop.help,
        TemplateType="P_SINGLEVALUE" if choices is None else "P_ENUMERATEDVALUE",
        PrimaryMeasureType=ifc_type_of(prop),
        Enumerators=choices,
    )
