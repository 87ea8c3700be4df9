"""The `ifc-masonry` command: arguments come in; text, files and an exit status go out.

Read `arguments.py` first, then `task.py`. Only the command that is run is imported, so `--help` is instant.
"""

import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from ifc_masonry.cli.arguments import parser
from ifc_masonry.cli.exits import Exit, stopped_by
from ifc_masonry.cli.streams import complain, open_streams
from ifc_masonry.progress import collector_paused
from ifc_masonry.text.translation import translator


def start() -> NoReturn:
    """The program, as the `ifc-masonry` command runs it."""
    # A speed-up, worth 10 % of a run's processor time: numpy's threads only spin on our small matrices.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with collector_paused(until_exit=True):
        sys.exit(main())


def main(argv: Sequence[str] | None = None) -> int:
    """Runs one command and returns its exit status. Errors are printed, never raised."""
    open_streams()
    t = translator()
    try:
        arguments = parser().parse_args(argv)
        t = translator(arguments.lang)
        return int(import_module(f"ifc_masonry.cli.commands.{arguments.command}").run(arguments, t))
    except SystemExit as stop:  # from argparse, after help or a usage error
        return Exit.UNUSABLE if stop.code else Exit.PASS
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except Exception as error:  # Python would exit with 1, which means that a wall fails
        status, message = stopped_by(error)
        complain(t(message))
        return status
