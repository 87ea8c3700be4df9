"""Worked examples: the published values beside ours."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ifc_masonry.errors import InputError
from ifc_masonry.rules.cases import describe
from ifc_masonry.rules.datafile import expect_keys, flattened, within
from ifc_masonry.rules.edition import Edition
from ifc_masonry.rules.probe import Probe, query
from ifc_masonry.rules.typed import read_facts, read_number
from ifc_masonry.storage.files import read_toml
from ifc_masonry.text.messages import msg
from ifc_masonry.units.dimensions import NUMBER, Dimension
from ifc_masonry.units.quantities import parse_unit, split_quantity

_KEYS = {"title": str, "source": str, "tolerance": str, "notes": list[str], "inputs": dict, "values": dict}
_FIGURES = ("published", "recomputed")


@dataclass(frozen=True)
class ComparedValue:
    """One value of a worked example: as published, as recomputed and as we find it."""

    key: str
    published: str
    recomputed: str
    ours: str
    from_published: float | None = None
    """Ours over the published value, less one."""
    from_reference: float | None = None
    """The same for the recomputed value, if there is one. None if we have no value."""


@dataclass(frozen=True)
class Example:
    """A published worked example, with our values beside its own."""

    file: str
    title: str
    source: str
    tolerance: float
    notes: tuple[str, ...]
    comparisons: tuple[ComparedValue, ...]

    def faults(self) -> Iterator[str]:
        for found in self.comparisons:
            if found.from_reference is None or not abs(found.from_reference) <= self.tolerance:
                yield f"{self.file}: {found.key} is {found.ours}, not {found.recomputed or found.published}"


def examples(edition: Edition) -> list[Example]:
    return [_example(edition, path) for path in sorted(edition.folder.glob("verification/*.toml"))]


def _example(edition: Edition, path: Path) -> Example:
    data = read_toml(path)
    with within(path):
        expect_keys(data, _KEYS, ("title", "source", "tolerance", "inputs", "values"))
        data["inputs"].pop("kind", None)
        probe = Probe(edition.program, [read_facts(edition.program, data["inputs"])])
        if not (values := flattened(data["values"], _FIGURES)):
            raise InputError(msg("{name} is not given.", name="values"))
        comparisons = tuple(_compare(probe, key, figures) for key, figures in values.items())
        tolerance = read_number(data["tolerance"], NUMBER)
    return Example(
        file=path.name,
        title=data["title"],
        source=data["source"],
        tolerance=tolerance,
        notes=tuple(data.get("notes", ())),
        comparisons=comparisons,
    )


def _compare(probe: Probe, key: str, figures: Any) -> ComparedValue:
    with within(key):
        asked = query(probe.evaluator.program, key)
        if not isinstance(figures, dict) or not isinstance(asked.type, Dimension):
            raise InputError(msg("{text} is not expected here.", text=str(figures)))
        expect_keys(figures, dict.fromkeys(_FIGURES, object))
        numbers = {name: read_number(value, asked.type) for name, value in figures.items()}
    published, recomputed = (str(figures.get(name, "")) for name in _FIGURES)
    (seen,) = probe.ask(asked, [0])
    if not isinstance(seen.value, float):
        return ComparedValue(key=key, published=published, recomputed=recomputed, ours=describe(asked, seen))
    off = {name: seen.value / number - 1 if number else seen.value for name, number in numbers.items()}
    unit = split_quantity(published or recomputed)[1]
    ours = f"{seen.value / (parse_unit(unit, asked.type) if unit else 1):.5g}"
    return ComparedValue(
        key=key,
        published=published,
        recomputed=recomputed,
        ours=f"{float(ours):.10g} {unit}".strip(),
        from_published=off.get("published"),
        from_reference=off.get("recomputed", off.get("published")),
    )
