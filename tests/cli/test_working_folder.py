"""Python files that lie beside the models are never run."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SCRIPT = f"""
import sys
sys.path.insert(0, {str(ROOT)!r})
from ifc_masonry.cli import start
if __name__ == "__main__":
    start()
"""


@pytest.mark.parametrize("way", ["script", "module"])
def test_no_module_is_taken_from_the_working_folder(way, columns, tmp_path, tmp_path_factory):
    models = [columns(300, file="a.ifc"), columns(700, file="b.ifc")]
    for name in ("socket", "typing", "signal", "argparse", "multiprocessing", "numpy"):
        (tmp_path / f"{name}.py").write_text(f"open({str(tmp_path / name)!r} + '.ran', 'w').close()")
    script = tmp_path_factory.mktemp("bin") / "ifc-masonry"
    script.write_text(SCRIPT)
    # Some installers give their scripts -E, which the workers inherit.
    program = ["-E", script] if way == "script" else ["-m", "ifc_masonry"]
    run = subprocess.run(
        [sys.executable, *program, "check", *models, "--jobs", "1", "--json", "{model}.json"],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        capture_output=True,
    )
    assert not list(tmp_path.glob("*.ran"))
    assert (run.returncode, run.stderr) == (1, b"")
    assert sorted(path.name for path in tmp_path.glob("*.json")) == ["a.json", "b.json"]
