"""The deformation model against `structuralcodes`, on the same seeded sections.

    python benchmarks/deformation_model.py [--sections 40]

The library finds the capacity at a given force and angle of the neutral axis, with its exact (`marin`)
integrator. We are given those forces, and must find that they are the capacity. The library lacks (8.53), so
that rule is turned off here. Times are processor time, and neither includes building the section.
"""

import argparse
import sys
from pathlib import Path
from time import process_time
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import numpy as np
from shapely import Point, Polygon, affinity, box
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import UserDefined
from structuralcodes.sections import BeamSection

from ifc_masonry.concrete.deformation import Problem, load_factors
from ifc_masonry.concrete.diagrams import Concrete, Steel
from ifc_masonry.concrete.reinforced_section import ConcreteSection, with_bars
from ifc_masonry.language.functions import Objects

SPEED_AIM = 5
ACCURACY_AIM = 0.005
EDGE_LIMIT = 0.0035
STEEL_LIMIT = 0.025


class Sample(NamedTuple):
    section: ConcreteSection
    concrete: Concrete
    steel: Steel
    force: float
    angle: float


def samples(count: int, seed: int = 1) -> list[Sample]:
    """Rectangles, tees, angles and rings, with unequal bars, from tension to high compression."""
    random = np.random.default_rng(seed)
    found = []
    for index in range(count):
        b, h = random.uniform(0.35, 0.8, 2)
        outline = [
            box(0, 0, b, h),
            box(-b, 0, b, 0.2) | box(-0.12, 0, 0.12, h),
            box(0, 0, b, 0.22) | box(0, 0, 0.22, h),
            Point(0, 0).buffer(b, 3) - Point(0, 0).buffer(0.6 * b, 3),
        ][index % 4]
        places = Polygon(outline.exterior).buffer(-0.045, join_style="mitre").exterior.coords[:-1]
        section = with_bars(outline, tuple((x, y, random.choice([0.012, 0.02, 0.028])) for x, y in places))
        strength, yielding = random.uniform(8e6, 30e6), random.choice([210e6, 340e6, 435e6])
        first = (0.6 * strength / 3e10, 0.6 * strength, 0.002) if index % 3 else (0.0015, strength, 0.0015)
        concrete = Concrete.through(*first, strength, EDGE_LIMIT, EDGE_LIMIT)
        steel = Steel.yielding(2e11, yielding, min(yielding, 400e6), STEEL_LIMIT)
        share = random.uniform(-0.3, 0.75)
        force = share * (strength * outline.area if share > 0 else yielding * section.areas.sum())
        found.append(Sample(section, concrete, steel, force, random.uniform(0, 2 * np.pi)))
    return found


def library_section(sample: Sample) -> BeamSection:
    """In mm and MPa, with compression negative."""

    def material(points: list[tuple[float, float]]) -> GenericMaterial:
        strains, stresses = -np.array(sorted(points, reverse=True)).T
        return GenericMaterial(1, UserDefined(strains, stresses / 1e6))

    concrete, steel, shape = list(sample.concrete.points), list(sample.steel.points), sample.section.shape
    outline = affinity.translate(shape.outline, *-shape.centroid)
    geometry = SurfaceGeometry(
        affinity.scale(outline, 1000, 1000, origin=(0, 0)),
        material([(-1, 0), *concrete, (EDGE_LIMIT, concrete[-1][1])]),
    )
    bars = material([(-STEEL_LIMIT, steel[0][1]), (0, 0), *steel, (STEEL_LIMIT, steel[-1][1])])
    for point, diameter in zip(sample.section.points, sample.section.diameters, strict=True):
        geometry = add_reinforcement(geometry, tuple(point * 1000), diameter * 1000, bars)
    return BeamSection(geometry, integrator="marin")


def library_capacity(section: BeamSection, sample: Sample) -> tuple[float, float, float]:
    found = section.section_calculator.calculate_bending_strength(theta=sample.angle, n=-sample.force)
    return -found.n, found.m_z / 1000, -found.m_y / 1000


def our_factors(cases: list[Sample], forces: list[tuple[float, float, float]]) -> np.ndarray:
    parts = (Objects([case[k] for case in cases], np.arange(len(cases))) for k in range(3))
    return load_factors(Problem(*parts, np.array(forces).T))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--sections", type=int, default=40)
    cases = samples(parser.parse_args().sections)
    sections = [library_section(case) for case in cases]
    marks = [process_time()]
    forces = [library_capacity(section, case) for section, case in zip(sections, cases, strict=True)]
    marks.append(process_time())
    single = [our_factors([case], [force])[0] for case, force in zip(cases, forces, strict=True)]
    marks.append(process_time())
    together = our_factors(cases, forces)
    marks.append(process_time())
    theirs, one_by_one, at_once = np.diff(marks) / len(cases) * 1000
    difference = np.abs(np.array([single, together]) - 1).max()
    print(f"structuralcodes   {theirs:7.2f} ms a section")
    print(f"ours, one by one  {one_by_one:7.2f} ms a section, {theirs / one_by_one:.0f} times as fast")
    print(f"ours, all at once {at_once:7.2f} ms a section, {theirs / at_once:.0f} times as fast")
    print(f"largest difference in capacity {difference:.4%}")
    return int(theirs / one_by_one < SPEED_AIM or difference > ACCURACY_AIM)


if __name__ == "__main__":
    sys.exit(main())
