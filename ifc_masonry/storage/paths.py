"""Where the shipped rule folders are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent


def rules_root() -> Path:
    """The folder of the shipped editions: inside the package once installed, beside it in a checkout."""
    installed = _PACKAGE / "_rules"
    return installed if installed.is_dir() else _PACKAGE.parent / "rules"
