"""What a file says of where it stands, and the ways in which that can line two files up."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from math import atan2, cos, sin
from typing import Any, NamedTuple

import numpy as np

from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.ifc.entities import MALFORMED, File, instances, optional, text
from ifc_masonry.ifc.reading.project_units import Units
from ifc_masonry.ifc.solids.placements import FARTHEST, IDENTITY, Placements
from ifc_masonry.model.links import Alignment


class Georeference(NamedTuple):
    """A file's place on earth, as 4 × 4 matrices in metres. What the file does not say is None."""

    to_map: Floats | None
    site: Floats | None
    """From the site's own coordinates to the file's."""
    north: Floats | None
    """The turn that takes the Y axis to true north."""


def read_georeference(file: File) -> Georeference:
    units = Units(file)
    return Georeference(*(_usable(read, file, units) for read in (_to_map, _site, _north)))


def alignments(main: Georeference, link: Georeference) -> Iterator[tuple[Alignment, Floats]]:
    """Each matrix that may take a link's coordinates to the main file's, the best founded first."""
    own, other = (IDENTITY if one.to_map is None else one.to_map for one in (main, link))
    ways: list[tuple[Alignment, Floats]] = [("as_drawn", IDENTITY), ("map", np.linalg.inv(own) @ other)]
    yield from ways if main.to_map is None or link.to_map is None else reversed(ways)
    if main.site is not None and link.site is not None:
        yield "site", main.site @ np.linalg.inv(link.site)
    own, other = (IDENTITY if one.north is None else one.north for one in (main, link))
    yield "north", own @ other.T


def _usable(read: Callable[[File, Units], Floats | None], file: File, units: Units) -> Floats | None:
    with suppress(*MALFORMED):
        matrix = read(file, units)
        if matrix is not None and (np.abs(matrix) < FARTHEST).all():
            return matrix
    return None


def _to_map(file: File, units: Units) -> Floats | None:
    """The map conversion without its scale, as a grid's distortion is no change in the building's size."""
    stated, map_unit = _conversion(file)
    if not stated:
        return None
    if map_unit is not None:
        metres = units.to_si(1.0, "IfcLengthMeasure", map_unit)[0]
    else:  # a scale far from 1 takes the project's unit to a map in metres
        metres = 1.0 if abs((stated.get("Scale") or 1.0) - 1) > 0.01 else units.factor("LENGTHUNIT") or 1.0
    matrix = _turn(atan2(stated.get("XAxisOrdinate") or 0.0, stated.get("XAxisAbscissa") or 0.0))
    matrix[:3, 3] = [
        (stated.get(key) or 0.0) * metres for key in ("Eastings", "Northings", "OrthogonalHeight")
    ]
    return matrix


def _conversion(file: File) -> tuple[dict[str, Any], Any]:
    """The values of the map conversion and the map's unit. IFC2X3 keeps them in a property set."""
    for conversion in instances(file, "IfcMapConversion"):
        return conversion.get_info(), optional(conversion.TargetCRS, "MapUnit")
    for found in instances(file, "IfcPropertySet") if file.schema == "IFC2X3" else ():
        if text(found, "Name").lower() == "epset_mapconversion":
            values = {one.Name: optional(one, "NominalValue") for one in found.HasProperties}
            return {name: value[0] for name, value in values.items() if value is not None}, None
    return {}, None


def _site(file: File, units: Units) -> Floats | None:
    sites = instances(file, "IfcSite")
    return Placements(units.factor("LENGTHUNIT") or 1.0).of(sites[0]) if sites else None


def _north(file: File, _units: Units) -> Floats | None:
    for context in instances(file, "IfcGeometricRepresentationContext"):
        if context.is_a() == "IfcGeometricRepresentationContext" and context.TrueNorth:
            x, y = context.TrueNorth.DirectionRatios[:2]
            return _turn(atan2(-x, y))
    return None


def _turn(angle: float) -> Floats:
    matrix = np.eye(4)
    matrix[:2, :2] = [[cos(angle), -sin(angle)], [sin(angle), cos(angle)]]
    return matrix
