"""What rules call. Forces are N, N·e_x and N·e_y, compression positive."""

from typing import Any

import numpy as np
import shapely
from shapely import Polygon

from ifc_masonry.concrete import measures
from ifc_masonry.concrete.deformation import Problem, load_factors
from ifc_masonry.concrete.diagrams import Concrete, Steel
from ifc_masonry.concrete.elastic import cracked_state, uncracked_state
from ifc_masonry.concrete.figure import figure_of
from ifc_masonry.concrete.layout import core_of, lay_out, lay_out_beam, with_ring_turned
from ifc_masonry.concrete.notation import read_notation
from ifc_masonry.concrete.punching import Contour, contour
from ifc_masonry.concrete.reinforced_section import Bars, ConcreteSection, with_bars
from ifc_masonry.concrete.sizing import Buckling, needed_ratio, trial_section
from ifc_masonry.geometry.arrays import Bools, Floats
from ifc_masonry.language.functions import (
    FIGURE,
    FLAG,
    OBJECT,
    WORD,
    Column,
    Objects,
    Partial,
    Type,
    function,
    once_each,
)
from ifc_masonry.model.status import Status
from ifc_masonry.result.checks import Figure
from ifc_masonry.text.messages import msg
from ifc_masonry.units.dimensions import (
    AREA,
    FORCE,
    INERTIA,
    LENGTH,
    MOMENT,
    NUMBER,
    PRESSURE,
    VOLUME,
    Dimension,
)

Sections = Objects[ConcreteSection]
_FORCES = FORCE, MOMENT, MOMENT
_MODEL = OBJECT, OBJECT, OBJECT


def _fields(records: Objects[Any]) -> dict[str, Column]:
    """A column for each field of named tuples."""
    columns = map(np.array, zip(*records.items, strict=True))
    return {
        name: (column if column.dtype == bool else column.astype(float))[records.index]
        for name, column in zip(records.items[0]._fields, columns, strict=True)
    }


def _lengths(fields: tuple[str, ...], **others: Type) -> dict[str, Type]:
    return {name: others.get(name, LENGTH) for name in fields}


def _placed(sections: Objects[ConcreteSection | None]) -> Partial:
    message = msg("These bars cannot be laid out in the section. Check their number and the cover.")
    return Partial(sections, sections.map(lambda s: s is None) > 0, message, Status.INCOMPLETE)


@function(WORD, returns={"count": NUMBER, "diameter": LENGTH, "area": AREA, "pitch": LENGTH, "steel": WORD})
def bar_text(text: Objects[str]) -> dict[str, Column]:
    """The bars that a text describes. What is not written is 0 or empty, as is all of an unreadable text."""
    read = once_each(read_notation, text)
    return {
        "count": read.map(lambda bars: len(bars.diameters) if bars and bars.counted else 0),
        "diameter": read.map(lambda bars: bars.diameters[0] if bars else 0),
        "area": read.map(lambda bars: bars.area if bars else 0),
        "pitch": read.map(lambda bars: bars.pitch if bars else 0),
        "steel": once_each(lambda bars: bars.steel if bars else "", read),
    }


@function(OBJECT, returns=OBJECT)
def bare_section(outline: Objects[Polygon]) -> Sections:
    return once_each(with_bars, outline)


@function(OBJECT, OBJECT, returns=OBJECT)
def placed_section(outline: Objects[Polygon], bars: Objects[Bars]) -> Partial:
    def place(outline: Polygon, bars: Bars) -> ConcreteSection | None:
        usable = bars and all(len(bar) == 3 and bar[2] > 0 for bar in bars)
        inside = usable and shapely.contains_xy(outline, *np.array(bars)[:, :2].T).all()
        return with_bars(outline, bars) if inside else None

    return _placed(once_each(place, outline, bars))


@function(OBJECT, WORD, LENGTH, FLAG, returns=OBJECT)
def laid_section(outline: Objects[Polygon], text: Objects[str], cover: Floats, wall: Bools) -> Partial:
    return _placed(once_each(lay_out, outline, once_each(read_notation, text), cover, wall))


@function(LENGTH, LENGTH, WORD, LENGTH, returns=OBJECT)
def beam_section(width: Floats, depth: Floats, text: Objects[str], cover: Floats) -> Partial:
    return _placed(once_each(lay_out_beam, width, depth, once_each(read_notation, text), cover))


@function(LENGTH, LENGTH, AREA, LENGTH, returns=OBJECT)
def strip_section(width: Floats, depth: Floats, steel: Floats, inset: Floats) -> Sections:
    """A piece of a wall, with `steel` at each face."""

    def strip(width: float, depth: float, steel: float, inset: float) -> ConcreteSection:
        bars = tuple((width / 2, y, 2 * (steel / np.pi) ** 0.5) for y in (inset, depth - inset) if steel)
        return with_bars(shapely.box(0, 0, width, depth), bars)

    return once_each(strip, width, depth, steel, inset)


@function(OBJECT, returns=OBJECT)
def turned_ring(sections: Sections) -> Sections:
    """The sections, each even ring of bars turned until a bar lies toward -y."""
    return once_each(with_ring_turned, sections)


@function(OBJECT, returns={"section": OBJECT, "x": LENGTH, "y": LENGTH})
def confined_core(sections: Sections) -> dict[str, Column]:
    """The concrete within the centres of the outermost bars, and where its centroid lies in the section."""
    cores = once_each(core_of, sections)
    return {
        "section": cores,
        "x": cores.map(lambda s: s.shape.centroid[0]),
        "y": cores.map(lambda s: s.shape.centroid[1]),
    }


@function(
    OBJECT,
    returns=_lengths(
        measures.Whole._fields, area=AREA, steel=AREA, number=NUMBER, rectangular=FLAG, symmetric=FLAG
    ),
)
def whole(sections: Sections) -> dict[str, Column]:
    return _fields(once_each(measures.whole, sections))


@function(
    OBJECT,
    FLAG,
    returns=_lengths(measures.Bending._fields, steel_inertia=INERTIA, face_steel=AREA, two_rows=FLAG),
)
def bent(sections: Sections, along_x: Bools) -> dict[str, Column]:
    return _fields(once_each(lambda section, x: measures.plane(section, 0 if x else 1), sections, along_x))


@function(OBJECT, returns=_lengths(measures.Spacing._fields))
def bar_spacing(sections: Sections) -> dict[str, Column]:
    return _fields(once_each(measures.spacing, sections))


@function(NUMBER, PRESSURE, NUMBER, PRESSURE, NUMBER, NUMBER, returns=OBJECT)
def concrete_law(*figures: Floats) -> Objects[Concrete]:
    return once_each(Concrete.through, *figures)


@function(PRESSURE, PRESSURE, PRESSURE, NUMBER, returns=OBJECT)
def yielding_steel(*figures: Floats) -> Objects[Steel]:
    return once_each(Steel.yielding, *figures)


@function(PRESSURE, PRESSURE, PRESSURE, NUMBER, NUMBER, NUMBER, NUMBER, returns=OBJECT)
def hardening_steel(*figures: Floats) -> Objects[Steel]:
    return once_each(Steel.hardening, *figures)


@function(OBJECT, returns=OBJECT)
def no_steel(sections: Sections) -> Objects[Steel]:
    """A diagram that carries nothing, for a section that has no bars."""
    return Objects([Steel(((0, 0),), 1)], np.zeros_like(sections.index))


@function(*_MODEL, *_FORCES, returns=NUMBER)
def load_factor(
    sections: Sections, concrete: Objects[Concrete], steel: Objects[Steel], *forces: Floats
) -> Floats:
    """By how much the forces can grow together, by the nonlinear deformation model."""
    return load_factors(Problem(sections, concrete, steel, np.array(forces)))


@function(*_MODEL, *_FORCES, returns=FIGURE)
def capacity_figure(
    sections: Sections, concrete: Objects[Concrete], steel: Objects[Steel], *forces: Floats, row: int
) -> Figure:
    return figure_of(Problem(sections, concrete, steel, np.array(forces)), row)


@function(OBJECT, LENGTH, LENGTH, FLAG, returns=OBJECT)
def trial_bars(sections: Sections, diameter: Floats, cover: Floats, wall: Bools) -> Sections:
    return once_each(trial_section, sections, diameter, cover, wall)


@function(*_MODEL, *_FORCES, NUMBER, *[FORCE] * 4, Dimension(length=-4, force=1), returns=NUMBER)
def needed_steel(
    trial: Sections, concrete: Objects[Concrete], steel: Objects[Steel], *numbers: Floats
) -> Floats:
    """The share of steel that is needed, 1 if none will do. `numbers`: forces, least share, `Buckling`."""
    table = np.array(numbers)
    buckling = Buckling(force=table[4:6], critical=table[6:8], gain=table[8])
    return np.minimum(needed_ratio(Problem(trial, concrete, steel, table[:3]), table[3], buckling), 1)


@function(OBJECT, NUMBER, *_FORCES, returns={"area": AREA, "moment": MOMENT, "modulus": VOLUME})
def uncracked(sections: Sections, ratio: Floats, *forces: Floats) -> dict[str, Floats]:
    return uncracked_state(sections, ratio, np.array(forces))._asdict()


@function(OBJECT, NUMBER, *_FORCES, returns={"stress": PRESSURE, "steel": AREA})
def cracked(sections: Sections, ratio: Floats, *forces: Floats) -> dict[str, Floats]:
    return cracked_state(sections, ratio, np.array(forces))._asdict()


@function(NUMBER, NUMBER, returns=NUMBER)
def sine_root(a: Floats, b: Floats) -> Floats:
    """The root of x = a + b·sin(2πx)/(2π). There is just one while 0 ≤ b ≤ 1."""
    x, step = a, b
    for _ in range(48):
        step = step / 2
        x = x + step * np.sign(a + b * np.sin(2 * np.pi * x) / (2 * np.pi) - x)
    return x


@function(
    OBJECT,
    OBJECT,
    LENGTH,
    LENGTH,
    FLAG,
    returns=_lengths(Contour._fields, modulus_x=AREA, modulus_y=AREA, circle=FLAG),
)
def punching_contour(
    column: Objects[Polygon], slab: Objects[Polygon], offset: Floats, reach: Floats, to_edges: Bools
) -> dict[str, Column]:
    return _fields(once_each(contour, column, slab, offset, reach, to_edges))
