"""`ifc-masonry check --output` with wind and all checks, as a whole process.

    python benchmarks/whole_check.py speed MODEL...   against the default kernel's open, mesh and save
    python benchmarks/whole_check.py growth           a building of 500 walls against one of 5,000

Each exits with 1 if its aim is missed. `speed` runs the two in turns, and takes the median of 15 ratios
after a pair that warms the caches. `growth` takes the best of three times, and needs Linux for the memory.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

SPEED_AIM, GROWTH_AIM, MEMORY_AIM_MB = 0.8, 12, 1500
PAIRS, RUNS = 15, 3

SETTINGS = """
[[materials]]
match = ["*Kalksandstein*", "*kalkzandsteen*"]
unit_kind = "silicate_brick"
unit_grade = "M150"
mortar_grade = "M100"

[[materials]]
match = ["Brick", "metselwerk"]
unit_kind = "clay_brick"
unit_grade = "M150"
mortar_grade = "M100"

[floors]
kind = "precast"
finishes = "1.5 kPa"
live = "1.5 kPa"

[roof]
finishes = "2 kPa"
snow = "0.7 kPa"

[wind]
pressure = "0.38 kPa"
terrain = "B"
"""

KERNEL = """
import sys, ifcopenshell, ifcopenshell.geom as geom
file = ifcopenshell.open(sys.argv[1])
products = [one for name in ("IfcWall", "IfcColumn", "IfcSlab", "IfcBeam") for one in file.by_type(name)]
for _ in geom.iterate(geom.settings(), file, 2, include=products):
    pass
file.write(sys.argv[2])
"""


def start(*arguments: object) -> subprocess.Popen[bytes]:
    # An installed program has its byte code.
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.Popen(command, cwd=ROOT, env=environment, stdout=subprocess.DEVNULL)


def seconds(*arguments: object) -> float:
    began = perf_counter()
    if start(*arguments).wait() not in (0, 1, 3):
        sys.exit(f"No verdict from {arguments}")
    return perf_counter() - began


def megabytes(*arguments: object) -> float:
    """The most memory that the process holds."""
    return os.wait4(start(*arguments).pid, 0)[2].ru_maxrss / 1024


def check(model: Path, folder: Path) -> list[object]:
    settings = folder / "masonry.toml"
    settings.write_text(SETTINGS, encoding="utf-8")
    return ["-m", "ifc_masonry", "check", model, "--config", settings, "--output", folder / "out.ifc"]


def speed(models: list[Path], folder: Path) -> bool:
    ratios = []
    for model in map(Path.resolve, models):
        commands = check(model, folder), ["-c", KERNEL, model, folder / "out.ifc"]
        runs = [[seconds(*command) for command in commands] for _ in range(1 + PAIRS)][1:]
        ours, kernel = map(median, zip(*runs, strict=True))
        least, *_, greatest = pairs = sorted(own / other for own, other in runs)
        ratios.append(median(pairs))
        print(f"{model.name}: {ours:.2f} s against the kernel's {kernel:.2f} s;", end=" ")
        print(f"a ratio of {ratios[-1]:.2f}, from {least:.2f} to {greatest:.2f}")
    return max(ratios) <= SPEED_AIM


def write_building(path: Path, rows: int, columns: int) -> int:
    """Five storeys of rooms in a grid, each floor one slab. Returns the number of walls."""
    from sample_models.builder import Builder, rectangle

    b = Builder()
    for storey in range(5):
        level = 3.0 * storey
        b.storey(f"Storey {storey + 1}", level)
        for row in range(rows + 1):
            for column in range(columns):
                opening = (1.5, 1.5, 0.9, 1.5) if row in (0, rows) else (0.8 + column % 3, 0.9, 0, 2.1)
                b.wall("Long", (6 * column, 5 * row), (6 * column + 6, 5 * row), 0.38, level, 2.8, [opening])
        for row in range(rows):
            for column in range(columns + 1):
                b.wall("Cross", (6 * column, 5 * row + 0.19), (6 * column, 5 * row + 4.81), 0.38, level, 2.8)
        outline = rectangle(-0.19, -0.19, 6 * columns + 0.19, 5 * rows + 0.19)
        b.slab("Slab", outline, level + 3, 0.2, "ROOF" if storey == 4 else "FLOOR")
    b.write(path)
    return len(b.file.by_type("IfcWall"))


def growth(folder: Path) -> bool:
    figures = []
    for rows, columns in ((2, 20), (14, 34)):
        walls = write_building(folder / "grid.ifc", rows, columns)
        command = check(folder / "grid.ifc", folder)
        time, memory = min(seconds(*command) for _ in range(RUNS)), megabytes(*command)
        figures.append((walls, time, memory))
        print(f"{walls} walls: {time:.1f} s, {memory:.0f} MB")
    walls, time, memory = (large / small for small, large in zip(*figures, strict=True))
    print(f"{walls:.1f} times the walls take {time:.1f} times the time and {memory:.1f} times the memory")
    return max(time, memory) * 10 / walls <= GROWTH_AIM and figures[1][2] < MEMORY_AIM_MB


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    tasks = parser.add_subparsers(dest="task", required=True)
    timing = tasks.add_parser("speed")
    timing.add_argument("models", nargs="+", type=Path)
    tasks.add_parser("growth")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if arguments.task == "growth":
            return int(not growth(Path(folder)))
        met = speed(arguments.models, Path(folder))
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
