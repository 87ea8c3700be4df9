"""`clean`: a copy of a model without our results and colours."""

import os
from argparse import Namespace

from ifc_masonry.cli.exits import Exit
from ifc_masonry.cli.outputs import guard, make_folder
from ifc_masonry.cli.terminal import show
from ifc_masonry.errors import InputError
from ifc_masonry.ifc import clean, open_model, save_model
from ifc_masonry.reports.explanation import TextLine
from ifc_masonry.text.messages import msg
from ifc_masonry.text.translation import Translator


def run(arguments: Namespace, t: Translator) -> Exit:
    source = arguments.model
    suffix = ".ifczip" if source.suffix.lower() == ".ifczip" else ".ifc"
    path = arguments.output or source.parent / f"{source.stem}-clean{suffix}"
    guard([], [source], models=[path])
    if not arguments.output and os.path.lexists(path):
        raise InputError(msg("{file} exists. Name the output with --output.", file=str(path)))
    model = open_model(source)
    count = clean(model.file)
    make_folder(path)
    save_model(model, path)
    show([TextLine(t(msg("Wrote {file}. Elements cleaned: {count}.", file=str(path), count=count)))])
    return Exit.PASS
