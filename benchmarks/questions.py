"""The questions that real buildings need answered, and the verdicts once they are.

    python benchmarks/questions.py MODEL...

The settings are those of `exports.py`. Each question gets the first of its answers, on the elements
that it is about, until none that a setting can answer is left.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from benchmarks.exports import settings_for
from ifc_masonry import Result, Status, check, load_settings
from ifc_masonry.ifc import open_model, read_building
from ifc_masonry.inputs.describe import describe
from ifc_masonry.inputs.settings.entries import settable
from ifc_masonry.progress import finish


def answers(result: Result) -> list[dict[str, object]]:
    """An `[[elements]]` entry for each question that holds back a verdict and has an answer."""
    keys = {found.path: key for key, found in settable().items()}
    return [
        {"global_id": [element.global_id for element in one.elements], keys[one.question.setting]: values[0]}
        for one in result.questions
        if one.undecided and one.question.setting in keys
        if (values := [reading.answer for reading in one.question.readings if reading.answer])
    ]


def main(paths: list[Path]) -> None:
    for path in paths:
        model = open_model(path)
        building = finish(read_building(model))
        settings, asked, counts = settings_for(building) | {"elements": []}, {}, []
        described = describe(building, load_settings(settings))
        for _ in range(5):
            result = check(model, settings)
            asked |= {
                one.question: one for one in result.questions if one.undecided and one.question not in asked
            }
            walls = [
                e
                for e in result.elements
                if "Wall" in e.ifc_class and described[e.id].leaf.family == "masonry"
            ]
            counts.append(sum(wall.status in (Status.PASS, Status.FAIL) for wall in walls))
            if not (new := [one for one in answers(result) if one not in settings["elements"]]):
                break
            settings["elements"] += new
        print(f"{path.stem}: {len(walls)} masonry walls, {counts[0]} verdicts, {counts[-1]} once answered")
        for one in asked.values():
            print(f"  {len({member.element.id for member in one.undecided})} wait: {one.question.text}")


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]])
