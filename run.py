"""Sets up `.venv` on first use, then runs ifc-masonry or its tests.

python run.py check MODEL.ifc ...     any ifc-masonry command
python run.py test [pytest options]
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extras: str) -> None:
    stamp, project = HOME / f"installed-{extras}", (ROOT / "pyproject.toml").read_bytes()
    if stamp.is_file() and stamp.read_bytes() == project:
        return
    if not PYTHON.exists():
        venv.create(HOME, with_pip=True)
    print("Installing into .venv ...", file=sys.stderr)
    command = [PYTHON, "-P", "-m", "pip", "install", "--quiet", "--editable", f"{ROOT}[{extras}]"]
    if subprocess.call(command, stdout=sys.stderr):
        sys.exit(2)
    stamp.write_bytes(project)


if __name__ == "__main__":
    if sys.argv[1:2] == ["test"]:
        install("test")
        sys.exit(subprocess.call([PYTHON, "-m", "pytest", "-q", "-n", "auto", *sys.argv[2:]], cwd=ROOT))
    install("pdf")
    # With -P, Python imports nothing from the working folder.
    sys.exit(subprocess.call([PYTHON, "-P", "-m", "ifc_masonry", *sys.argv[1:]]))
