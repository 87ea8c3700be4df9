"""Small models written entity by entity, so that a test can state exactly what an exporter wrote."""

import ifcopenshell
import ifcopenshell.guid
import numpy as np
import pytest

from ifc_masonry.ifc import read_building
from ifc_masonry.progress import finish


class Sketch:
    """Lengths are given in metres and written in the project's unit."""

    def __init__(self, schema="IFC4", millimetres=False):
        self.file = ifcopenshell.file(schema=schema)
        self.new = self.file.create_entity
        self.scale = 1000.0 if millimetres else 1.0
        self._count = 0
        self.history = self._history() if schema == "IFC2X3" else None
        self.context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes())
        length = self.si("LENGTHUNIT", "METRE", "MILLI" if millimetres else None)
        self.units = self.new("IfcUnitAssignment", [length])
        self.root("IfcProject", RepresentationContexts=[self.context], UnitsInContext=self.units)

    def _history(self):
        firm = self.new("IfcOrganization", Name="Tests")
        user = self.new("IfcPersonAndOrganization", self.new("IfcPerson", FamilyName="Tests"), firm)
        program = self.new("IfcApplication", firm, "1", "Tests", "Tests")
        return self.new("IfcOwnerHistory", user, program, None, "NOCHANGE", CreationDate=0)

    def root(self, ifc_class, name="Thing", **attributes):
        self._count += 1
        guid = ifcopenshell.guid.compress(f"{self._count:032x}")
        return self.new(ifc_class, guid, self.history, name, **attributes)

    def si(self, unit_type, name, prefix=None):
        return self.new("IfcSIUnit", UnitType=unit_type, Prefix=prefix, Name=name)

    def derived(self, unit_type, *powers):
        return self.new("IfcDerivedUnit", [self.new("IfcDerivedUnitElement", *p) for p in powers], unit_type)

    def declare(self, *units):
        self.units.Units = (*self.units.Units, *units)

    def point(self, *metres):
        return self.new("IfcCartesianPoint", [value * self.scale for value in metres])

    def direction(self, ratios):
        return ratios and self.new("IfcDirection", [float(ratio) for ratio in ratios])

    def axes(self, at=(0, 0, 0), z=None, x=None):
        if z or x:
            z, x = z or (0, 0, 1), x or (1, 0, 0)
        return self.new("IfcAxis2Placement3D", self.point(*at), self.direction(z), self.direction(x))

    def flat_axes(self, x=0, y=0):
        return self.new("IfcAxis2Placement2D", self.point(x, y))

    def polyline(self, corners, closed=True):
        points = [self.point(*corner) for corner in corners]
        return self.new("IfcPolyline", points + points[:1] * closed)

    def extrude(self, profile, depth, direction=(0, 0, 1), **position):
        if profile.is_a("IfcCurve"):
            profile = self.new("IfcArbitraryClosedProfileDef", "AREA", None, profile)
        along = self.direction(direction)
        return self.new("IfcExtrudedAreaSolid", profile, self.axes(**position), along, depth * self.scale)

    def box(self, x=4.0, y=0.4, z=3.0, at=(0, 0, 0)):
        sizes = x * self.scale, y * self.scale
        profile = self.new("IfcRectangleProfileDef", "AREA", None, self.flat_axes(x / 2, y / 2), *sizes)
        return self.extrude(profile, z, at=at)

    def brep(self, corners, faces):
        points = [self.point(*corner) for corner in corners]
        loops = [self.new("IfcPolyLoop", [points[i] for i in face]) for face in faces]
        faces = [self.new("IfcFace", [self.new("IfcFaceOuterBound", loop, True)]) for loop in loops]
        return self.new("IfcFacetedBrep", self.new("IfcClosedShell", faces))

    def representation(self, items, identifier="Body", form="SweptSolid"):
        return self.new("IfcShapeRepresentation", self.context, identifier, form, items)

    def source(self, *items):
        return self.new("IfcRepresentationMap", self.axes(), self.representation(items))

    def mapped(self, source, at=(0, 0, 0), x=None, y=None, scale=None):
        target = (self.direction(x), self.direction(y), self.point(*at), scale)
        return self.new("IfcMappedItem", source, self.new("IfcCartesianTransformationOperator3D", *target))

    def product(self, ifc_class, *items, at=(0, 0, 0), x=None, on=None, form="SweptSolid", **attributes):
        placement = self.new("IfcLocalPlacement", on and on.ObjectPlacement, self.axes(at, x=x))
        product = self.root(ifc_class, ObjectPlacement=placement, **attributes)
        if items:
            body = self.representation(items, form=form)
            product.Representation = self.new("IfcProductDefinitionShape", None, None, [body])
        return product

    def wall(self, *items, **attributes):
        """4 x 0.4 x 3 unless given a body."""
        return self.product("IfcWall", *(items or [self.box()]), **attributes)

    def opening(self, host, *items, **attributes):
        opening = self.product("IfcOpeningElement", *items, on=host, **attributes)
        self.root("IfcRelVoidsElement", RelatingBuildingElement=host, RelatedOpeningElement=opening)
        return opening

    def aggregate(self, whole, *parts):
        self.root("IfcRelAggregates", RelatingObject=whole, RelatedObjects=parts)

    def property(self, name, value, unit=None):
        """A value is text, a flag, a bare number, or an IFC type with its value."""
        if not isinstance(value, tuple):
            value = {str: "IfcLabel", bool: "IfcBoolean", float: "IfcReal"}[type(value)], value
        return self.new("IfcPropertySingleValue", name, None, self.new(*value), unit)

    def pset(self, owners, name, *ready, **values):
        properties = [*ready, *(self.property(*item) for item in values.items())]
        definition = self.root("IfcPropertySet", name, HasProperties=properties)
        if owners[0].is_a("IfcTypeObject"):
            owners[0].HasPropertySets = (*(owners[0].HasPropertySets or ()), definition)
        else:
            self.root(
                "IfcRelDefinesByProperties", RelatedObjects=owners, RelatingPropertyDefinition=definition
            )
        return definition

    def wall_type(self, *walls, **attributes):
        wall_type = self.root("IfcWallType", "Type A", PredefinedType="STANDARD", **attributes)
        self.root("IfcRelDefinesByType", RelatedObjects=walls, RelatingType=wall_type)
        return wall_type

    def made_of(self, owner, material):
        material = self.new("IfcMaterial", material) if isinstance(material, str) else material
        self.root("IfcRelAssociatesMaterial", RelatedObjects=[owner], RelatingMaterial=material)
        return material

    def building(self, cache=None):
        return finish(read_building(self.file, cache))

    def read(self, product, cache=None):
        return next(one for one in self.building(cache).elements if one.id == product.id())


class Measure:
    """Independent of the package's own mesh arithmetic."""

    @staticmethod
    def _corners(element):
        corners = np.concatenate([solid.vertices[solid.triangles] for solid in element.solids])
        return corners - corners[0, 0]

    def volume(self, element):
        return np.linalg.det(self._corners(element)).sum() / 6

    def surface(self, element):
        a, b, c = self._corners(element).transpose(1, 0, 2)
        return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2

    @staticmethod
    def bounds(element):
        points = np.concatenate([solid.vertices for solid in element.solids])
        return [*points.min(axis=0), *points.max(axis=0)]

    @staticmethod
    def problems(element):
        return " ".join(f"{reason.status}: {reason.message}" for reason in element.problems)


@pytest.fixture
def sketch():
    return Sketch


@pytest.fixture
def model():
    return Sketch()


@pytest.fixture(params=[("IFC2X3", True), ("IFC4", False), ("IFC4X3", True)], ids=lambda case: case[0])
def any_model(request):
    return Sketch(*request.param)


@pytest.fixture
def measure():
    return Measure()
