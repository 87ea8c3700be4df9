"""The `ifc-masonry` command. Each command's module is imported only when it is run."""

import atexit
import gc
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

from ifc_masonry.base.errors import InputError
from ifc_masonry.base.i18n import translator
from ifc_masonry.cli.arguments import parser
from ifc_masonry.cli.exits import Exit, internal_error
from ifc_masonry.cli.streams import complain, open_streams


def start() -> NoReturn:
    """The program. It has the process to itself, and so may do what would be rude in `main`."""
    # Our matrices are too small for threads, which take time to start and do not survive a fork.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    # A run builds millions of objects that live to its end: neither scan them nor free them one by one.
    gc.set_threshold(2_000_000)
    status = main(own_process=True)
    atexit._run_exitfuncs()
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError):
            stream.flush()
    os._exit(status)


def main(argv: Sequence[str] | None = None, *, own_process: bool = False) -> int:
    open_streams()
    t = translator()
    try:
        arguments = parser().parse_args(argv, Namespace(own_process=own_process))
        t = translator(arguments.lang)
        return int(import_module(f"ifc_masonry.cli.commands.{arguments.command}").run(arguments, t))
    except SystemExit as stop:  # from argparse, after help or a usage error
        return Exit.UNUSABLE if stop.code else Exit.PASS
    except InputError as error:
        complain(t(error.message))
        return Exit.UNUSABLE
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except Exception as error:  # Python would exit with 1, which means that a wall fails
        complain(t(internal_error(error)))
        return Exit.INTERNAL
