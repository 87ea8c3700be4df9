"""Checks a model again after an edit, repeating only the stages and elements that the edit touches."""

from typing import Any, TypeVar

from ifc_masonry.details.finding import dependencies
from ifc_masonry.details.loaded_building import LoadedBuilding
from ifc_masonry.ifc import Linker, ShapeCache, read_building
from ifc_masonry.inputs.catalogue import sets
from ifc_masonry.inputs.forces.force_table import ForceTable
from ifc_masonry.inputs.settings.load_settings import LoadSettings
from ifc_masonry.inputs.settings.project import Settings
from ifc_masonry.loads.gravity import stated_reactions
from ifc_masonry.loads.gravity.load_paths import LoadPaths
from ifc_masonry.loads.gravity.loaded_members import Gravity
from ifc_masonry.loads.horizontal.lateral import Horizontal
from ifc_masonry.loads.horizontal.scheme import Scheme
from ifc_masonry.loads.readings import Topics
from ifc_masonry.members.division import Members
from ifc_masonry.model.building import CHECKED_KINDS, Building, Element
from ifc_masonry.model.description import Description, Descriptions
from ifc_masonry.pipeline.checking import Batch
from ifc_masonry.pipeline.stages import Stages, run_stages
from ifc_masonry.progress import Job
from ifc_masonry.result.elements import ElementResult, Result
from ifc_masonry.structure.whole import Structure

T = TypeVar("T")


class Checker(Stages):
    """The stages, each remembering its last output and what that depended on.

    A remembered structure holds the elements and descriptions of the run that built it, so later stages
    read grades and bars from the `LoadedBuilding`, never from a piece.
    """

    def __init__(self) -> None:
        self._shapes = ShapeCache()
        self._linker = Linker()
        self._outputs: dict[object, tuple[object, Any]] = {}
        self._paths: LoadPaths | None = None
        self._results: dict[tuple[Topics, int], tuple[object, ElementResult]] = {}

    def run(self, model: Any, settings: Settings, *, forces: ForceTable | None = None) -> Job[Result]:
        return run_stages(model, settings, forces, self)

    def read(self, model: Any) -> Job[Building]:
        return read_building(model, self._shapes)

    def link(self, building: Building, model: Any, settings: Settings) -> Job[Building]:
        return self._linker.link(building, model, settings.links)

    def structure(self, building: Building, descriptions: Descriptions, settings: Settings) -> Job[Structure]:
        key = _structure_key(building, descriptions, settings)
        return self._recall("structure", key, super().structure(building, descriptions, settings))

    def members(self, structure: Structure) -> Job[Members]:
        return self._recall("members", structure, super().members(structure))

    def paths(self, structure: Structure, members: Members, settings: Settings) -> LoadPaths:
        if not self._paths or self._paths.members is not members:
            self._paths, self._results = super().paths(structure, members, settings), {}
        return self._paths

    def gravity(self, paths: LoadPaths, topics: Topics, first: Gravity | None) -> Job[Gravity]:
        return self._recall(("gravity", topics), paths, super().gravity(paths, topics, first))

    def horizontal(self, gravity: Gravity, scheme: Scheme) -> Job[Horizontal]:
        stage = "horizontal", gravity.readings.topics
        return self._recall(stage, (gravity, scheme), super().horizontal(gravity, scheme))

    def rules(self, batch: Batch) -> list[list[ElementResult]]:
        known, changed, keys = self._results, [], dict[object, object]()
        for loaded, elements in batch:
            topics = loaded.gravity.readings.topics
            keys |= {(topics, one.id): _result_key(one, loaded) for one in elements}
            stale = [
                one for one in elements if known.get((topics, one.id), (None,))[0] != keys[topics, one.id]
            ]
            changed.append((loaded, stale))
        for (loaded, _), results in zip(batch, super().rules(changed), strict=True):
            for result in results:
                place = loaded.gravity.readings.topics, result.id
                known[place] = keys[place], result
        return [[known[loaded.gravity.readings.topics, one.id][1] for one in own] for loaded, own in batch]

    def _recall(self, stage: object, key: object, job: Job[T]) -> Job[T]:
        """The stage's last output if its key is unchanged; only otherwise is the job started."""
        if stage not in self._outputs or self._outputs[stage][0] != key:
            self._outputs[stage] = key, (yield from job)
        output: T = self._outputs[stage][1]
        return output


def _structure_key(building: Building, descriptions: Descriptions, settings: LoadSettings) -> object:
    """All that the structure, its members and the takedown read."""
    keys = [found.key for name in ("Masonry_Member", "Masonry_Floor") for found in sets()[name]] + [
        "leaf_ties"
    ]
    keys.append("facing_side")
    keys += stated_reactions.KEYS
    return (
        building.storeys,
        [(one.points.tobytes(), one.wall_id, one.filled, one.heading) for one in building.apertures],
        [getattr(settings, name) for name in LoadSettings.model_fields],
        [_piece_key(element, descriptions[element.id], keys) for element in building.elements],
    )


def _piece_key(element: Element, description: Description, keys: list[str]) -> object:
    """All that the structure reads of one element. Meshes compare by identity, which `ShapeCache` keeps."""
    return (
        (element.id, element.global_id, element.name, element.type_name, element.kind),
        (element.predefined_type, element.solids, element.placement.tobytes()),
        (element.problems, element.actions, [material.thickness for material in element.materials]),
        (element.ifc_class, "density" in description.leaf.values) if element.kind == "attachment" else (),
        [(layer.family, layer.density, layer.thickness, layer.offset) for layer in description.layers],
        (description.bearing, description.load_bearing, description.external, description.forces),
        description.problems if element.kind not in CHECKED_KINDS else (),
        [(key, description.get(key)) for key in keys if key in description.values],
    )


def _result_key(element: Element, loaded: LoadedBuilding) -> object:
    """All that an element's result depends on."""
    members = loaded.gravity.schedule.by_element.get(element.id, [])
    return (
        (loaded.gravity, loaded.edition, loaded.descriptions[element.id]),
        (element.storey, element.ifc_class, element.bars, element.properties),
        [loaded.horizontal[member].fingerprint for member in members],
        dependencies(loaded, members),
    )
