"""The real program, in a process of its own."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from sample_models.builder import Builder, rectangle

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
# Says when the model is opened, and when any other process is started.
WATCHED = """
import signal, sys
from ifc_masonry.cli import start
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
def watch(event, arguments):
    if event == "open" and str(arguments[0]).endswith("block.ifc"):
        print("reading", file=sys.stderr, flush=True)
    elif event in ("os.fork", "os.posix_spawn", "subprocess.Popen"):
        print("process", file=sys.stderr, flush=True)
sys.addaudithook(watch)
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
    (folder / "masonry.toml").write_text(SETTINGS)
    return b.write(folder / "block.ifc")


def check(block, folder, *options):
    folder.mkdir(exist_ok=True)
    return subprocess.Popen(
        [sys.executable, "-c", WATCHED, "check", block, "--output", "r.ifc", *options],
        cwd=folder,
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
    )


def test_one_model_is_checked_in_one_process_whatever_the_jobs(block, tmp_path):
    with check(block, tmp_path, "--jobs", "2") as run:
        said, events = run.communicate()
    assert set(events.split()) == {b"reading"}
    assert run.returncode == 1 and b"Fix: " in said


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no process groups to signal")
def test_ctrl_c_stops_quietly_and_keeps_the_earlier_file(block, tmp_path):
    (tmp_path / "r.ifc").write_text("earlier")
    with check(block, tmp_path) as run:
        assert run.stderr.readline() == b"reading\n"
        os.killpg(run.pid, signal.SIGINT)
        said, events = run.communicate(timeout=60)
    assert (said, events.replace(b"reading\n", b""), run.returncode) == (b"", b"", 130)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("r.ifc", "earlier")]
