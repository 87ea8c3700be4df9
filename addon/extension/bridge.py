"""All contact with Bonsai. It is imported on use, as it may be absent, or enabled after us."""

import logging
from collections.abc import Callable, Iterable
from functools import cache
from importlib import import_module
from math import atan2, cos, sin
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

import bpy
import numpy as np

from ifc_masonry.geometry.arrays import Floats

File: TypeAlias = Any
Entity: TypeAlias = Any


def is_enabled() -> bool:
    # `bpy.ops.bim` has every attribute, and `bonsai.tool` stays imported after Bonsai is disabled.
    return hasattr(bpy.types.Scene, "BIMProperties")


def file() -> File:
    """The live model, or None without a project."""
    return _ifc().get() if is_enabled() else None


def path() -> Path | None:
    """The project's file; None until it has been saved."""
    saved = Path(_ifc().get_path() or "")
    return saved if saved.is_file() else None


def links() -> dict[Path, bool]:
    """The IFC files that Bonsai lists as linked, loaded or not, each with whether the user has moved it."""
    found = {}
    for link in getattr(getattr(bpy.context.scene, "BIMProjectProperties", None), "links", ()):
        # A relative path counts from the IFC file in later versions, and from the .blend in earlier ones.
        stored = getattr(link, "filepath", "") or link.name
        folders = [Path(saved).parent for saved in (path(), bpy.data.filepath) if saved]
        places = [folder / stored.removeprefix("//") for folder in folders]
        places = [Path(stored), *places] if Path(stored).is_absolute() else [*places, Path(stored)]
        if places[0].suffix.lower() in (".ifc", ".ifczip"):
            found[next(filter(Path.is_file, places), places[0])] = getattr(link, "has_transformation", False)
    return found


def id_of(obj: bpy.types.Object) -> int | None:
    entity = _ifc().get_entity(obj)
    return None if entity is None else int(entity.id())


def object_of(step_id: int) -> bpy.types.Object | None:
    """An entity's object, or None, as for parts of a large model. Never keep it: undo destroys it."""
    try:
        obj: bpy.types.Object | None = _ifc().get_object(_ifc().get().by_id(step_id))
        return obj if obj and obj.users else None
    except (RuntimeError, ReferenceError):  # deleted since the check
        return None


def is_editing() -> bool:
    """Whether a shape is open for editing, so that it is not yet in the model."""
    geometry = getattr(bpy.context.scene, "BIMGeometryProperties", None)
    return bpy.context.mode != "OBJECT" or getattr(geometry, "mode", "") == "ITEM"


def last_edit() -> object:
    """A token that differs after any edit of the model, and is the same again once that is undone."""
    return next((step for step in reversed(_ifc().get().history) if step.operations), None)


def is_pending(obj: bpy.types.Object) -> bool:
    """Whether an object has a move or a change of shape that Bonsai has not yet put into the model."""
    entity = _ifc().get_entity(obj)
    if (
        entity is None
        or obj.library
        or not (entity.is_a("IfcElement") or entity.is_a("IfcSpatialStructureElement"))
    ):
        return False
    return bool(_ifc().is_edited(obj) or _ifc().is_moved(obj))


def flush(objects: Iterable[bpy.types.Object]) -> None:
    """Put pending changes into the model, as saving would."""
    for obj in objects:
        if _ifc().is_edited(obj):
            bpy.ops.bim.update_representation(obj=obj.name)
        if _ifc().is_moved(obj):
            bpy.ops.bim.edit_object_placement(obj=obj.name)


def transact(operator: Any, change: Callable[[], object]) -> None:
    """Run `change` so that Blender's undo takes it back and Bonsai's panels show it."""
    operator.transaction_key = ""
    operator._execute = lambda _context: change()
    _store().execute_ifc_operator(operator, bpy.context)


def edit(operator: Any, change: Callable[[File], object]) -> None:
    """Runs `change` as `transact` does, but all or nothing: Bonsai keeps edits made before an exception."""
    model = _ifc().get()

    def guarded() -> None:
        try:
            change(model)
        except BaseException:
            model.discard_transaction()
            model.begin_transaction()
            raise

    transact(operator, guarded)


def restyle(gone: Iterable[int], added: Iterable[Entity], shapes: Iterable[tuple[Entity, Entity]]) -> None:
    """Show styles that changed behind Bonsai's back. Otherwise it takes the difference for the user's own
    edit, and on saving rebuilds the shapes from their meshes. `shapes` pairs products with their bodies.
    """
    loading = import_module("bonsai.bim.import_ifc")
    logger = logging.getLogger("ImportIFC")
    importer = loading.IfcImporter(loading.IfcImportSettings.factory(bpy.context, None, logger))
    importer.file = _ifc().get()
    for style in added:
        importer.create_style(style)
    for product, body in shapes:
        if (obj := object_of(product.id())) and obj.data:
            import_module("bonsai.tool").Geometry.reimport_element_representations(obj, body)
    for style_id in gone:
        if material := _store().id_map.pop(style_id, None):
            bpy.data.materials.remove(material)


def offer_templates() -> None:
    """Adds our property set templates to Bonsai's, which forgets them whenever it reloads its own."""
    known, templates = import_module("bonsai.bim.schema").ifc.psetqto, _templates()
    if not any(one is templates for one in known.templates):
        known.templates.append(templates)
        for cached in (known.get_applicable, known.get_applicable_names, known.get_by_name):
            cached.cache_clear()
        import_module("bonsai.bim.handler").refresh_ui_data()


@cache
def _templates() -> File:
    from ifc_masonry.ifc import write_templates

    with TemporaryDirectory() as folder:
        written = Path(folder, "masonry.ifc")
        write_templates(written)
        return import_module("ifcopenshell").open(written)


def to_blender(points: Floats, metres: float) -> Floats:
    """World points of the model in the scene. Bonsai shifts and turns a model that lies far away."""
    shift = getattr(bpy.context.scene, "BIMGeoreferenceProperties", None)
    if shift is None or not shift.has_blender_offset:
        return points
    origin = [float(getattr(shift, f"blender_offset_{axis}")) * metres for axis in "xyz"]
    angle = atan2(float(shift.blender_x_axis_ordinate), float(shift.blender_x_axis_abscissa))
    axes = np.array([[cos(angle), -sin(angle), 0], [sin(angle), cos(angle), 0], [0, 0, 1]])
    return np.asarray((points - origin) @ axes)


def _store() -> Any:
    return import_module("bonsai.bim.ifc").IfcStore


def _ifc() -> Any:
    return import_module("bonsai.tool").Ifc
