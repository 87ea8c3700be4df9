"""A re-check after a change of property, against the first check of the same open model.

    python benchmarks/recheck.py MODEL [--config F]

As in the add-on, each check writes its results into the model within a transaction. The default settings suit
the ArchiCAD "Institute" test model. Times are processor time, the best of three, and leave out imports.
"""

import argparse
import sys
from pathlib import Path
from time import process_time

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from ifc_masonry.ifc import Model, assign_properties, open_model, write_back
from ifc_masonry.inputs.settings.project import Settings, load_settings
from ifc_masonry.pipeline import Checker
from ifc_masonry.progress import finish
from ifc_masonry.result.elements import Result

AIM = 0.2
RUNS = 3
CHANGE = {"Masonry_Material.MortarGrade": "M75"}
INSTITUTE = {
    "materials": [
        {
            "match": "*Kalksandstein*",
            "unit_kind": "silicate_brick",
            "unit_grade": "M150",
            "mortar_grade": "M100",
            "density": "1800 kg/m3",
        },
        {"match": "Stahlbeton*", "density": "2500 kg/m3"},
    ],
    "floors": {"kind": "precast", "span": "short", "finishes": "1.5 kPa", "live": "1.5 kPa"},
    "roof": {"finishes": "2 kPa", "snow": "0.7 kPa"},
}


def timed(checker: Checker, model: Model, settings: Settings) -> tuple[float, Result]:
    start = process_time()
    result = finish(checker.run(model, settings))
    model.file.begin_transaction()
    write_back(model.file, result, colours=False)
    model.file.end_transaction()
    return process_time() - start, result


def measure(path: Path, settings: Settings) -> tuple[float, float, float]:
    """The first check; then after a new grade for the worst element; then for every element."""
    model, checker = open_model(path), Checker()
    first, before = timed(checker, model, settings)
    worst = max(before.elements, key=lambda element: element.utilisation or 0)
    assign_properties(model.file, [model.file.by_id(worst.id)], CHANGE)
    one, _ = timed(checker, model, settings)
    assign_properties(model.file, [model.file.by_id(element.id) for element in before.elements], CHANGE)
    every, after = timed(checker, model, settings)
    if after == before or after != finish(Checker().run(model, settings)):
        raise SystemExit("The change had no effect, or the re-check differs from a new check.")
    return first, one, every


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("model", type=Path)
    parser.add_argument("--config", type=Path)
    options = parser.parse_args()
    settings = load_settings(options.config or INSTITUTE)
    runs = [measure(options.model, settings) for _ in range(RUNS)]
    first, one, every = map(min, zip(*runs, strict=True))
    print(f"first check              {first:6.2f} s")
    print(f"one element changed      {one:6.2f} s  {one / first:.2f} of the first")
    print(f"every element changed    {every:6.2f} s  {every / first:.2f} of the first")
    return int(one / first > AIM)


if __name__ == "__main__":
    sys.exit(main())
