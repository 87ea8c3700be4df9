"""Takes Bonsai's place where it is not installed: the few calls of `bridge.py`, with the same traps.

As in Bonsai, a move stays in Blender until it is asked for, an exception keeps the edits made before it,
and Blender's undo takes back only what went through `execute_ifc_operator`.
"""

import sys
from types import SimpleNamespace
from typing import ClassVar
from unittest.mock import Mock

import bpy
import ifcopenshell
import ifcopenshell.api.geometry
import ifcopenshell.geom
import ifcopenshell.util.pset
import numpy as np
from mathutils import Matrix


class Store:
    file = None
    path = ""
    id_map: ClassVar = {}

    @staticmethod
    def execute_ifc_operator(operator, context):
        Store.file.begin_transaction()
        try:
            return operator._execute(context)
        finally:
            Store.file.end_transaction()
            context.scene.BIMProperties.steps = len(Store.file.history)


class Ifc:
    @staticmethod
    def get():
        return Store.file

    @staticmethod
    def get_path():
        return Store.path

    @staticmethod
    def get_entity(obj):
        return Store.file.by_id(obj["step_id"]) if "step_id" in obj else None

    @staticmethod
    def get_object(entity):
        return bpy.data.objects.get(f"#{entity.id()}")

    @staticmethod
    def is_edited(obj):
        return False

    @staticmethod
    def is_moved(obj):
        return not np.allclose(np.ravel(obj.matrix_world), obj["placed"], atol=1e-4)


class BIMProperties(bpy.types.PropertyGroup):
    steps: bpy.props.IntProperty()


class Link(bpy.types.PropertyGroup):
    """Its name is the file's path."""

    has_transformation: bpy.props.BoolProperty()


class BIMProjectProperties(bpy.types.PropertyGroup):
    links: bpy.props.CollectionProperty(type=Link)


class LoadProject(bpy.types.Operator):
    bl_idname = "bim.load_project"
    bl_label = "Load"
    filepath: bpy.props.StringProperty()

    def execute(self, context):
        bpy.data.batch_remove([*bpy.data.objects, *bpy.data.meshes])
        context.scene.property_unset("masonry")
        context.scene.BIMProperties.steps = 0
        context.scene.BIMProjectProperties.links.clear()
        Store.file, Store.path = ifcopenshell.open(self.filepath), self.filepath
        for product in Store.file.by_type("IfcBuildingElement"):
            if product.Representation:
                _add_object(product)
        context.view_layer.update()
        return {"FINISHED"}


class SaveProject(bpy.types.Operator):
    bl_idname = "bim.save_project"
    bl_label = "Save"
    filepath: bpy.props.StringProperty()
    should_save_as: bpy.props.BoolProperty()

    def execute(self, context):
        Store.file.write(self.filepath)
        Store.path = self.filepath
        return {"FINISHED"}


class EditPlacement(bpy.types.Operator):
    bl_idname = "bim.edit_object_placement"
    bl_label = "Place"
    obj: bpy.props.StringProperty()

    def execute(self, context):
        obj = bpy.data.objects[self.obj]
        matrix = np.array(obj.matrix_world, dtype=float)
        ifcopenshell.api.geometry.edit_object_placement(Store.file, Ifc.get_entity(obj), matrix)
        obj["placed"] = matrix.ravel().tolist()
        return {"FINISHED"}


def _add_object(product):
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), product)
    mesh = bpy.data.meshes.new("")
    vertices, faces = (
        np.reshape(one, (-1, 3)).tolist() for one in (shape.geometry.verts, shape.geometry.faces)
    )
    mesh.from_pydata(vertices, [], faces)
    obj = bpy.data.objects.new(f"#{product.id()}", mesh)
    obj.matrix_world = Matrix(np.reshape(shape.transformation.matrix, (4, 4)).T)
    obj["step_id"], obj["placed"] = product.id(), np.ravel(obj.matrix_world).astype(float).tolist()
    bpy.context.scene.collection.objects.link(obj)


@bpy.app.handlers.persistent
def _follow_undo(*_):
    steps = bpy.context.scene.BIMProperties.steps
    for _ in range(len(Store.file.history) - steps):
        Store.file.undo()
    for _ in range(steps - len(Store.file.history)):
        Store.file.redo()


def enable():
    for cls in (BIMProperties, Link, BIMProjectProperties, LoadProject, SaveProject, EditPlacement):
        bpy.utils.register_class(cls)
    bpy.types.Scene.BIMProperties = bpy.props.PointerProperty(type=BIMProperties)
    bpy.types.Scene.BIMProjectProperties = bpy.props.PointerProperty(type=BIMProjectProperties)
    bpy.app.handlers.undo_post.append(_follow_undo)
    bpy.app.handlers.redo_post.append(_follow_undo)
    templates = SimpleNamespace(psetqto=ifcopenshell.util.pset.get_template("IFC4"))
    sys.modules.update(
        {
            "bonsai.tool": SimpleNamespace(Ifc=Ifc, Geometry=Mock()),
            "bonsai.bim.import_ifc": Mock(),  # these two only bring meshes and materials up to date
            "bonsai.bim.ifc": SimpleNamespace(IfcStore=Store),
            "bonsai.bim.schema": SimpleNamespace(ifc=templates),
            "bonsai.bim.handler": SimpleNamespace(refresh_ui_data=lambda: None),
        }
    )
