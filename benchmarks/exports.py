"""What becomes of every wall and column in real exports, as a Markdown table.

    python benchmarks/exports.py MODEL... [--reasons]

Each model gets the settings that `init` writes for it, with one set of grades and loads for all, so the
failures say nothing about the real buildings. Exits with 1 if under 95 % of the masonry walls yield members.
"""

import argparse
import sys
import tomllib
from collections import Counter
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from ifc_masonry import Result, Status, check
from ifc_masonry.ifc import open_model, read_building
from ifc_masonry.inputs.describe import describe
from ifc_masonry.inputs.settings.project import load_settings
from ifc_masonry.inputs.settings.template import settings_template
from ifc_masonry.model.building import Building
from ifc_masonry.progress import finish

AIM = 0.95
GIVEN = {
    "project": {"unit_kind": "clay_brick", "unit_grade": "M150", "mortar_grade": "M100"},
    "floors": {"kind": "precast", "span": "short", "finishes": "1.5 kPa", "live": "1.5 kPa"},
    "roof": {"finishes": "1 kPa", "snow": "0.7 kPa"},
    "wind": {"pressure": "0.38 kPa", "terrain": "B"},
}
ORDER = (Status.PASS, Status.FAIL, Status.INCOMPLETE, Status.OUT_OF_SCOPE, Status.SKIPPED)


def settings_for(building: Building) -> dict[str, Any]:
    return tomllib.loads(settings_template(building)) | GIVEN


def run(path: Path) -> tuple[Result, list[bool]]:
    """The result, and for each masonry wall whether it has members."""
    model = open_model(path)
    building = finish(read_building(model))
    settings = load_settings(settings_for(building))
    described, result = describe(building, settings, None), check(model, settings)
    walls = [e for e in result.elements if "Wall" in e.ifc_class and e.status != Status.SKIPPED]
    return result, [bool(wall.members) for wall in walls if described[wall.id].leaf.family == "masonry"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("models", nargs="+", type=Path)
    parser.add_argument("--reasons", action="store_true", help="also count why elements have no verdict")
    options = parser.parse_args()
    print(
        "| File | Pass | Fail | Incomplete | Out of scope | Skipped | Masonry walls with "
        "members | Unresolved load |"
    )
    print("|---" * 8 + "|")
    found = []
    for path in options.models:
        result, walls = run(path)
        found += walls
        counts = " | ".join(str(result.counts[status]) for status in ORDER)
        lost = 100 * result.permanent.unresolved / (result.permanent.applied or 1)
        print(f"| {path.stem} | {counts} | {sum(walls)} of {len(walls)} | {lost:.1f} % |")
        if options.reasons:
            open_ones = [e for e in result.elements if e.status in (Status.INCOMPLETE, Status.OUT_OF_SCOPE)]
            reasons = Counter(text for e in open_ones for text in {r.message.template for r in e.reasons})
            print(*(f"    {count} × {text}" for text, count in reasons.most_common()), sep="\n")
    print(f"\n{sum(found)} of {len(found)} masonry walls yield members")
    return int(sum(found) < AIM * len(found))


if __name__ == "__main__":
    sys.exit(main())
