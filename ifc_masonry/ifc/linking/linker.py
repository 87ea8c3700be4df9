"""Reads the linked files, lines each up with the building, and merges it in."""

import hashlib
import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from ifc_masonry.errors import InputError
from ifc_masonry.geometry.arrays import Floats
from ifc_masonry.ifc.entities import File
from ifc_masonry.ifc.linking.fitting import GUESSES, NEAR, Fit, Outlines, best_fit
from ifc_masonry.ifc.linking.georeference import Georeference, alignments, read_georeference
from ifc_masonry.ifc.linking.merging import merged
from ifc_masonry.ifc.linking.moving import brought_in
from ifc_masonry.ifc.model_file import Model, open_model
from ifc_masonry.ifc.reading.reader import read_building
from ifc_masonry.ifc.solids.placements import IDENTITY
from ifc_masonry.model.building import Building
from ifc_masonry.model.links import Link
from ifc_masonry.progress import Job
from ifc_masonry.text.messages import msg


@dataclass(eq=False)
class _LinkedFile:
    building: Building
    georeference: Georeference
    _placed: tuple[object, Building] | None = None

    def placed(self, number: int, matrix: Floats) -> Building:
        """Its building in the main file's terms, with the very same solids for as long as those hold."""
        key = number, matrix.tobytes()
        if not self._placed or self._placed[0] != key:
            self._placed = key, brought_in(self.building, number, matrix)
        return self._placed[1]


class Linker:
    """Merges linked files into a building. Used again, it reads only the files whose content has changed."""

    def __init__(self) -> None:
        self._files: dict[Path, _LinkedFile] = {}

    def link(self, building: Building, model: Model | File, named: Sequence[Path]) -> Job[Building]:
        """The building with the `named` files, which must be of it, and with the model's own links."""
        model = model if isinstance(model, Model) else Model(model, "")
        paths = _distinct([*named, *model.links], model.path)
        self._files = {path: self._files[path] for path in paths if path in self._files}
        if not paths:
            return building
        for path in paths:
            yield from self._refresh(path)
        main, waiting = read_georeference(model.file), dict(enumerate(paths, 1))
        while waiting:  # a file may reach the main one only through another
            gaps = {}
            for number, path in waiting.items():
                file = self._files[path]
                fit = _fit(building, main, file, known_to_belong=path in named)
                if fit.gap <= NEAR:
                    building = merged(building, file.placed(number, fit.matrix), fit.alignment)
                else:
                    gaps[number] = fit.gap
            if len(gaps) == len(waiting):
                break
            waiting = {number: waiting[number] for number in gaps}
        for number, path in waiting.items():
            if path in named:
                raise _nowhere_near(path, gaps[number])
            far = self._files[path].building
            building = replace(building, links=(*building.links, Link(far.name, far.sha256, alignment=None)))
        return building

    def _refresh(self, path: Path) -> Job[None]:
        if path in self._files and self._files[path].building.sha256 == _digest(path):
            return
        model = open_model(path)
        try:
            self._files[path] = _LinkedFile((yield from read_building(model)), read_georeference(model.file))
        except InputError as error:
            raise InputError(
                msg("In the linked file {file}: {problem}", file=str(path), problem=error.message)
            ) from error


def _distinct(paths: Sequence[Path], main: Path | None) -> list[Path]:
    """Each file once, and not the main one, so that all files of a building can share their settings."""
    found: dict[str, Path | None] = {os.path.normcase(os.path.realpath(main)): None} if main else {}
    for path in paths:
        found.setdefault(os.path.normcase(os.path.realpath(path)), path)
    return [path for path in found.values() if path]


def _digest(path: Path) -> str | None:
    with suppress(OSError), path.open("rb") as stream:  # opening it as a model will say what is wrong
        return hashlib.file_digest(stream, "sha256").hexdigest()
    return None


def _fit(building: Building, main: Georeference, file: _LinkedFile, *, known_to_belong: bool) -> Fit:
    if not all(any(element.solids for element in one.elements) for one in (building, file.building)):
        return Fit("as_drawn", IDENTITY, gap=0.0)
    ways = (way for way in alignments(main, file.georeference) if known_to_belong or way[0] not in GUESSES)
    return best_fit(Outlines(building.elements), Outlines(file.building.elements), ways)


def _nowhere_near(path: Path, gap: float) -> InputError:
    return InputError(
        msg(
            "The linked file {file} lies nowhere near the main model: {gap:.0f} m away. "
            "Export both in the same coordinates, or remove the link.",
            file=str(path),
            gap=gap,
        )
    )
