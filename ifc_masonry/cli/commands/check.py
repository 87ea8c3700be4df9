"""`check`: one model or several, with every output."""

import os
from argparse import Namespace
from pathlib import Path

from ifc_masonry.cli.exits import Exit
from ifc_masonry.cli.several_models import check_all
from ifc_masonry.text.translation import Translator


def run(arguments: Namespace, t: Translator) -> Exit:
    models = list(dict.fromkeys(found for pattern in arguments.models for found in _expand(pattern)))
    return check_all(models, arguments, t)


def _expand(pattern: Path) -> list[Path]:
    """The files that a pattern such as `*.ifc` names, as the shells of Windows do not expand it."""
    if "*" not in pattern.name or os.path.exists(pattern):
        return [pattern]
    return sorted(pattern.parent.glob(pattern.name)) or [pattern]
