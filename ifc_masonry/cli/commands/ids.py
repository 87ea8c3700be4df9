"""`ids`: the input requirements, for checking a model before it is handed over."""

from argparse import Namespace

from ifc_masonry.cli.exits import Exit
from ifc_masonry.cli.outputs import STDOUT, guard, save
from ifc_masonry.reports import ids
from ifc_masonry.text.translation import Translator


def run(arguments: Namespace, t: Translator) -> Exit:
    guard([arguments.output], [])
    save(arguments.output or STDOUT, ids.render(t))
    return Exit.PASS
