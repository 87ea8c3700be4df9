"""From a model and its settings to the result."""

from collections.abc import Mapping
from functools import cache
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ifc_masonry.base.arrays import make_room
from ifc_masonry.base.progress import Job, finish, meanwhile, uncollected
from ifc_masonry.base.version import __version__
from ifc_masonry.inputs.describe import describe, describer, unused_entries
from ifc_masonry.inputs.force_table import ForceTable, read_forces
from ifc_masonry.inputs.settings import DEFAULT_NORM, FILE_NAME, Settings, load_settings
from ifc_masonry.members.structure import pieces_of
from ifc_masonry.model.building import Building, Element
from ifc_masonry.pipeline import basis
from ifc_masonry.pipeline.analysis import Analysis, analyse, analysis_key
from ifc_masonry.pipeline.assembly import once
from ifc_masonry.pipeline.checking import Known, check_elements
from ifc_masonry.result.elements import Result
from ifc_masonry.rules import edition_ids, load_edition, masonry_editions
from ifc_masonry.rules.edition import CONCRETE_PREFIX

if TYPE_CHECKING:
    from ifc_masonry.ifc import ShapeCache

_shipped_edition = cache(load_edition)


class Checker:
    """Remembers its last run, and does again only what a change has touched."""

    def __init__(self, *, remembers: bool = True, explains: bool = True, forks: bool = False) -> None:
        """Without `explains` a result has no workings, and takes a fraction of the memory.

        Only a program that owns its process may let it fork.
        """
        self._remembers, self._explains, self._forks = remembers, explains, forks
        self._shapes: ShapeCache | None = None
        self._analysis: Analysis | None = None
        self._results: Known | None = {} if remembers else None

    def run(self, model: Any, settings: Settings, *, forces: ForceTable | None = None) -> Job[Result]:
        """`model` is an `ifc.Model` or an open file."""
        from ifc_masonry.ifc import ShapeCache, read_building  # not needed where another process reads

        self._shapes = self._shapes or (ShapeCache() if self._remembers else None)
        return self.run_on(read_building(model, self._shapes), settings, forces)

    def run_on(self, reading: Job[Building], settings: Settings, forces: ForceTable | None) -> Job[Result]:
        return uncollected(self._run(reading, settings, forces))

    def _run(self, reading: Job[Building], settings: Settings, forces: ForceTable | None) -> Job[Result]:
        make_room()
        folders, norm = settings.rule_folders, settings.norm
        if norm in edition_ids() and norm not in masonry_editions():
            norm = DEFAULT_NORM  # the concrete norm runs beside it
        # An office's rules are read afresh, as they may be being edited.
        edition = load_edition(norm, folders) if folders else _shipped_edition(norm)
        if forces is None and settings.forces.file:
            forces = read_forces(settings.forces.file, settings)
        if self._forks and not folders:
            edition.for_kind(CONCRETE_PREFIX)  # loaded in case, while another process is still reading
        describe_one, made = describer(settings), {}

        def make_a_start(element: Element) -> None:
            made[element] = describe_one(element), pieces_of(element, describe_one(element), settings)

        building = yield from (meanwhile(reading, make_a_start) if self._forks else reading)
        descriptions = describe(building, settings, forces, describe_one)
        key = analysis_key(building, descriptions, settings) if self._remembers else None
        self._analysis = analysis = yield from analyse(
            building, descriptions, settings, edition, self._analysis, key, made, self._forks
        )
        analysis.explains = self._explains
        results = yield from check_elements(
            building, descriptions, analysis, edition, self._results, self._forks
        )
        self._results = results if self._remembers else None
        elements = tuple(result for _, result in results.values())
        weighed = {e.id: descriptions[e.id] for e in building.elements if e.kind != "space"}
        assumptions = [text for element in elements for text in element.assumptions]
        assumptions += [text for description in weighed.values() for text in description.assumptions]
        concrete = any(descriptions[e.id].leaf.family == "concrete" and e.members for e in elements)
        return Result(
            *(
                edition.id,
                basis.title(edition, concrete),
                building.name,
                building.sha256,
                __version__,
                elements,
            ),
            *basis.balances(analysis),
            storeys=tuple(storey.name for storey in analysis.gravity.structure.storeys),
            materials=basis.materials(weighed),
            loads=once(basis.loads(analysis)),
            assumptions=once([*basis.assumptions(analysis), *assumptions]),
            notes=once([*building.notes, *unused_entries(building, settings), *basis.notes(analysis)]),
            limits=once(basis.limits(analysis, edition, elements, concrete)),
        )


def check(model: Any, settings: Settings | Mapping[str, Any] | str | PathLike[str] | None = None) -> Result:
    """Check a model, given as a path or an open `ifcopenshell.file`. It is not changed.

    `settings` is a path, a mapping laid out like the file, or what `load_settings` returned.
    By default it is the `masonry.toml` beside the model, if there is one.
    """
    if isinstance(model, str | PathLike):
        from ifc_masonry.ifc import open_model

        beside = Path(model).with_name(FILE_NAME)
        settings = beside if settings is None and beside.is_file() else settings
        model = open_model(model)
    return finish(Checker(remembers=False).run(model, load_settings(settings)))
