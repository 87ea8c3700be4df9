"""The default edition on arrays against the same rules row by row.

    python benchmarks/rules.py [--rows 100000] [--sample 300]

Row by row is timed on a sample and scaled, as its cost per row is constant. Times are processor time.
"""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from time import process_time

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import numpy as np

from ifc_masonry.model.description import Given
from ifc_masonry.model.subject import Subject
from ifc_masonry.rules import evaluate, load_edition
from ifc_masonry.sections.outlines import rectangle
from ifc_masonry.text.messages import msg

LEAST_RATIO = 50
COMBINATIONS = [msg("{name}", name=str(number)) for number in range(13)]


def piers(count: int) -> list[Subject]:
    random = np.random.default_rng(1)
    materials = [
        {
            key: Given(value, msg("settings"))
            for key, value in {"unit_kind": "clay_brick", "unit_grade": unit, "mortar_grade": mortar}.items()
        }
        for unit, mortar in (("M100", "M50"), ("M150", "M100"))
    ]
    subjects = []
    for index in range(count):
        width, thickness = 0.13 * random.integers(5, 40), random.choice([0.25, 0.38, 0.51])
        axial = width * thickness * random.uniform(2e5, 1.5e6, len(COMBINATIONS))
        moment = axial * thickness * random.uniform(-0.4, 0.4, len(COMBINATIONS))
        facts = {"outline": rectangle(width, thickness), "shape": "pier", "role": "load_bearing"}
        facts |= {"support": "precast", "H": 2.8, "z": 1.4, "bonded": False}
        rows = {
            "N": axial,
            "N_g": 0.8 * axial,
            "M_out": moment,
            "M_in": moment * (index % 2),
            "Q_in": axial / 20,
        }
        subjects.append(
            Subject(
                kind="section",
                place=msg("middle"),
                values=materials[index % 2],
                facts=facts,
                rows=rows,
                combinations=COMBINATIONS,
            )
        )
    return subjects


def single_rows(subject: Subject) -> list[Subject]:
    return [
        replace(
            subject,
            rows={name: rows[at : at + 1] for name, rows in subject.rows.items()},
            combinations=[name],
        )
        for at, name in enumerate(subject.combinations)
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--sample", type=int, default=300)
    args = parser.parse_args()
    subjects = piers(-(-args.rows // len(COMBINATIONS)))
    rows = len(subjects) * len(COMBINATIONS)

    start = process_time()
    edition = load_edition("sn-kr-51-01")
    loaded = process_time()
    outcomes = evaluate(edition, subjects)
    on_arrays = process_time() - loaded

    sample = [single_rows(subject) for subject in subjects[: max(args.sample // len(COMBINATIONS), 1)]]
    again = process_time()
    alone = [[check for row in each for check in evaluate(edition, [row])[0].checks] for each in sample]
    by_row = (process_time() - again) * len(subjects) / len(sample)
    for outcome, checks in zip(outcomes, alone, strict=False):
        assert np.isclose(max(c.utilisation for c in outcome.checks), max(c.utilisation for c in checks))

    print(f"loading:    {loaded - start:8.2f} s")
    print(f"on arrays:  {on_arrays:8.2f} s for {len(subjects)} subjects, {rows} rows")
    print(f"row by row: {by_row:8.2f} s, scaled from {len(sample) * len(COMBINATIONS)} rows")
    print(f"ratio:      {by_row / on_arrays:8.0f}")
    return int(by_row < LEAST_RATIO * on_arrays)


if __name__ == "__main__":
    sys.exit(main())
