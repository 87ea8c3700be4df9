"""`check`: one model or several, with every output."""

import os
from argparse import Namespace
from pathlib import Path

from ifc_masonry.base.helpers import cores
from ifc_masonry.base.i18n import Translator
from ifc_masonry.cli.exits import Exit
from ifc_masonry.cli.keeper import keep


def run(arguments: Namespace, t: Translator) -> Exit:
    models = list(dict.fromkeys(found for pattern in arguments.models for found in _expand(pattern)))
    arguments.forks = arguments.own_process and (arguments.jobs or cores()) > 1
    keeper = None
    if len(models) == 1:
        keeper = keep(models[0], writes=bool(arguments.output), apart=arguments.forks)
    try:
        # Only now, as loading the engine takes as long as reading.
        from ifc_masonry.cli.batch import check_all

        return check_all(models, arguments, t, keeper)
    finally:
        if keeper:
            keeper.close()


def _expand(pattern: Path) -> list[Path]:
    """The shells of Windows leave `*.ifc` to the program."""
    if "*" not in pattern.name or os.path.exists(pattern):
        return [pattern]
    return sorted(pattern.parent.glob(pattern.name)) or [pattern]
