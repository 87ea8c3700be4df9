"""The input requirements as IDS 1.0, from the catalogue of properties.

IDS sees neither the settings nor what an element inherits from its material, so most properties are optional:
it finds the values that are misspelt or incomplete, and `check` finds those that are missing.
"""

from collections.abc import Iterable, Sequence
from xml.etree.ElementTree import Element, SubElement

from ifc_masonry.inputs.catalogue import Property, sets
from ifc_masonry.model.building import CHECKED_KINDS
from ifc_masonry.reports import labels
from ifc_masonry.reports.xml_file import xml_bytes
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.translation import Translator
from ifc_masonry.version import __version__

_NAMESPACES = {
    "xmlns": "http://standards.buildingsmart.org/IDS",
    "xmlns:xs": "http://www.w3.org/2001/XMLSchema",
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:schemaLocation": "http://standards.buildingsmart.org/IDS "
    "http://standards.buildingsmart.org/IDS/1.0/ids.xsd",
}
# IDS does not follow subtypes.
_CLASSES = {
    "wall": ("IFCWALL", "IFCWALLSTANDARDCASE", "IFCWALLELEMENTEDCASE"),
    "column": ("IFCCOLUMN", "IFCCOLUMNSTANDARDCASE"),
    "slab": ("IFCSLAB", "IFCSLABSTANDARDCASE", "IFCSLABELEMENTEDCASE"),
    "roof": ("IFCROOF",),
    "stair": ("IFCSTAIR", "IFCSTAIRFLIGHT", "IFCRAMP", "IFCRAMPFLIGHT"),
    "beam": ("IFCBEAM", "IFCBEAMSTANDARDCASE", "IFCMEMBER", "IFCMEMBERSTANDARDCASE"),
    "footing": ("IFCFOOTING", "IFCPILE"),
    "space": ("IFCSPACE",),
    "attachment": ("IFCBUILDINGELEMENTPROXY", "IFCCOVERING", "IFCPLATE", "IFCFLOWSTORAGEDEVICE"),
}
# These may leave their materials to their parts, and IDS cannot ask whether an element has parts.
_WALLS_OF_PARTS = ("IFCWALL", "IFCWALLELEMENTEDCASE")
_DATA_TYPES = {"flag": "IFCBOOLEAN", "count": "IFCINTEGER", "ratio": "IFCRATIOMEASURE"}
_NUMBER_WITH_UNIT = ".*[0-9].*[^0-9 .,].*|0"
_CYRILLIC_TWINS = {"M": "М", "B": "В"}


def render(t: Translator) -> bytes:
    root = Element("ids", _NAMESPACES)
    info = SubElement(root, "info")
    SubElement(info, "title").text = t(msg("Inputs of ifc-masonry"))
    SubElement(info, "version").text = __version__
    listing = SubElement(root, "specifications")

    _materials(listing, t)

    for set_name, found in sets().items():
        classes = _classes(kind for prop in found for kind in prop.applies_to)
        if set_name.endswith("_Material"):
            classes.append("IFCMATERIAL")
        if plain := [prop for prop in found if prop.type != "quantity"]:
            name = t(msg("{name} holds valid values", name=set_name))
            _, needs = _specification(listing, set_name, name, classes)
            for prop in plain:
                _requirement(needs, prop, "optional", t)
        # A facet has one data type, and a quantity may be a measure or text. So this applies only to text.
        for prop in (prop for prop in found if prop.type == "quantity"):
            name = t(msg("{name} has a unit if it is text", name=prop.path))
            scope, needs = _specification(listing, prop.path, name, classes)
            _property(scope, prop)
            _requirement(needs, prop, "optional", t)
        required = [prop for prop in found if prop.required]
        if len(required) > 1:
            name = t(msg("{name} comes with its grades", name=required[0].path))
            scope, needs = _specification(listing, f"{set_name}.grades", name, classes)
            _property(scope, required[0])
            for prop in required[1:]:
                _requirement(needs, prop, "required", t)
    return xml_bytes(root)


def _materials(listing: Element, t: Translator) -> None:
    classes = [name for name in _classes(CHECKED_KINDS) if name not in _WALLS_OF_PARTS]
    _, needs = _specification(listing, "material", t(msg("Walls and columns have a material")), classes)
    SubElement(needs, "material", cardinality="required")
    name = t(msg("The parts of walls have a material"))
    for wall in _WALLS_OF_PARTS:
        scope, needs = _specification(listing, f"material.{wall}", name, ["IFCBUILDINGELEMENTPART"])
        whole = SubElement(SubElement(scope, "partOf", relation="IFCRELAGGREGATES"), "entity")
        SubElement(SubElement(whole, "name"), "simpleValue").text = wall
        SubElement(needs, "material", cardinality="required")


def _classes(kinds: Iterable[str]) -> list[str]:
    return [name for kind in dict.fromkeys(kinds) for name in _CLASSES[kind]]


def _specification(parent: Element, key: str, name: str, classes: Sequence[str]) -> tuple[Element, Element]:
    """Adds a specification, and returns its applicability and its requirements."""
    node = SubElement(
        parent, "specification", name=name, identifier=key, ifcVersion="IFC2X3 IFC4 IFC4X3_ADD2"
    )
    scope = SubElement(node, "applicability", minOccurs="0", maxOccurs="unbounded")
    _restrict(SubElement(SubElement(scope, "entity"), "name"), "enumeration", classes)
    return scope, SubElement(node, "requirements")


def _property(parent: Element, prop: Property) -> Element:
    node = SubElement(parent, "property", dataType=_DATA_TYPES.get(prop.type, "IFCLABEL"))
    SubElement(SubElement(node, "propertySet"), "simpleValue").text = prop.set
    SubElement(SubElement(node, "baseName"), "simpleValue").text = prop.name
    return node


def _requirement(parent: Element, prop: Property, cardinality: str, t: Translator) -> None:
    node = _property(parent, prop)
    advice = [Message(prop.help)]
    if prop.type == "quantity":
        advice.append(msg("Give a measure, or text with a unit such as {unit}.", unit=labels.unit(prop.unit)))
    node.set("cardinality", cardinality)
    node.set("instructions", " ".join(map(t, advice)))
    if prop.type == "choice":
        _restrict(SubElement(node, "value"), "enumeration", (*prop.choices, *prop.aliases))
    elif prop.type == "quantity":
        _restrict(SubElement(node, "value"), "pattern", [_NUMBER_WITH_UNIT])
    elif prop.type == "grade":
        letters = [*prop.letters, *filter(None, map(_CYRILLIC_TWINS.get, prop.letters))]
        _restrict(SubElement(node, "value"), "pattern", [f"({'|'.join(letters)}) ?[0-9]+([.,][0-9]+)?"])


def _restrict(parent: Element, facet: str, values: Iterable[str]) -> None:
    restriction = SubElement(parent, "xs:restriction", base="xs:string")
    for value in values:
        SubElement(restriction, f"xs:{facet}", value=value)
