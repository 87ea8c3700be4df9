"""The real program, which on Linux shares one model out among copies of itself."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from ifc_masonry.pipeline import analysis, sharing
from sample_models.builder import Builder, rectangle

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")

ROOT = Path(__file__).resolve().parents[2]
SETTINGS = """
[[materials]]
match = "Brick"
unit_kind = "clay_brick"
unit_grade = "M100"
mortar_grade = "M50"

[floors]
kind = "precast"
finishes = "1 kPa"
live = "2 kPa"

[roof]
finishes = "2 kPa"
snow = "1 kPa"

[wind]
pressure = "0.4 kPa"
terrain = "B"
"""
# `fork` is an audit event, so this counts the copies without changing how they are made.
COUNTING = """
import sys
from ifc_masonry.cli import start
sys.addaudithook(lambda event, _: event == "os.fork" and print("fork", file=sys.stderr, flush=True))
start()
"""


@pytest.fixture(scope="module")
def block(tmp_path_factory):
    """Five storeys of ten rooms, with one thin pier that fails at the bottom."""
    b, folder = Builder(), tmp_path_factory.mktemp("block")
    for storey in range(5):
        level = 3.0 * storey
        b.storey(f"Storey {storey + 1}", level)
        for x in range(0, 50, 5):
            thin = [(0.6, 1.7, 0.9, 1.5), (2.55, 1.8, 0.9, 1.5)]
            b.wall("South", (x, 0), (x + 5, 0), 0.38, level, 2.8, thin if x == 20 else [(2, 1, 0.9, 1.5)])
            b.wall("North", (x, 4), (x + 5, 4), 0.38, level, 2.8)
        for x in range(0, 55, 5):
            b.wall("Cross", (x, 0.19), (x, 3.81), 0.38, level, 2.8)
        b.slab(
            "Slab", rectangle(-0.19, -0.19, 50.19, 4.19), level + 3, 0.2, "ROOF" if storey == 4 else "FLOOR"
        )
    walls = len(b.file.by_type("IfcWall"))
    assert walls >= analysis._LEAST_APART and walls + 50 >= 2 * sharing.LEAST_SHARE
    (folder / "masonry.toml").write_text(SETTINGS)
    return b.write(folder / "block.ifc")


def check(block, folder, *options):
    folder.mkdir(exist_ok=True)
    return subprocess.Popen(
        [sys.executable, "-c", COUNTING, "check", block, "--output", "r.ifc", *options],
        cwd=folder,
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
    )


@pytest.mark.parametrize("report", [(), ("--report", "r.html")])
def test_one_process_and_several_give_the_same_bytes(block, tmp_path, report):
    options = "--all", "--json", "r.json", "--bcf", "r.bcf", "--junit", "r.xml", *report
    runs = {jobs: check(block, tmp_path / jobs, "--jobs", jobs, *options) for jobs in "12"}
    (alone, no_forks), (shared, forks) = (run.communicate() for run in runs.values())
    assert (no_forks, forks) == (b"", b"fork\n" * 3)
    assert [run.returncode for run in runs.values()] == [1, 1]
    assert shared == alone and b"Fix: " in alone
    for name in ("r.ifc", "r.json", "r.bcf", "r.xml", *report[1:]):
        assert (tmp_path / "1" / name).read_bytes() == (tmp_path / "2" / name).read_bytes(), name


@pytest.mark.parametrize("forks", [1, 3], ids=["while reading", "while checking"])
def test_ctrl_c_stops_every_process_and_keeps_the_earlier_file(block, tmp_path, forks):
    (tmp_path / "r.ifc").write_text("earlier")
    with check(block, tmp_path, "--jobs", "2") as run:
        for _ in range(forks):
            assert run.stderr.readline() == b"fork\n"
        os.killpg(run.pid, signal.SIGINT)
        # The pipes end only once no copy holds them.
        assert run.communicate(timeout=60) == (b"", b"")
    assert run.returncode == 130
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("r.ifc", "earlier")]
