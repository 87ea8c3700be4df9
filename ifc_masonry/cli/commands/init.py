"""`init`: the first settings of a model."""

import os
from argparse import Namespace
from pathlib import Path

from ifc_masonry.cli.exits import Exit
from ifc_masonry.cli.outputs import STDOUT, guard, save
from ifc_masonry.cli.terminal import progress_bar, show
from ifc_masonry.errors import InputError
from ifc_masonry.ifc import Linker, open_model, read_building
from ifc_masonry.inputs.settings.project import FILE_NAME
from ifc_masonry.inputs.settings.template import settings_template
from ifc_masonry.progress import finish
from ifc_masonry.reports.explanation import TextLine
from ifc_masonry.text.messages import msg
from ifc_masonry.text.translation import Translator


def run(arguments: Namespace, t: Translator) -> Exit:
    path = arguments.output or arguments.model.parent / FILE_NAME
    guard([path], [arguments.model, *arguments.link])
    if os.path.isfile(path) and not arguments.force:
        raise InputError(msg("{file} exists. Add --force to replace it.", file=str(path)))
    model = open_model(arguments.model)
    with progress_bar(t) as watch:
        building = finish(read_building(model, None), watch)
        building = finish(Linker().link(building, model, arguments.link), watch)
    folder = (arguments.model if path == STDOUT else path).parent
    save(path, settings_template(building, t, [_relative(link, folder) for link in arguments.link]).encode())
    if path != STDOUT:
        show(
            [TextLine(t(msg("Wrote {file}. Fill in its grades and loads, then run check.", file=str(path))))]
        )
    return Exit.PASS


def _relative(link: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(link.resolve(), folder.resolve())).as_posix()
    except ValueError:  # it is on another drive
        return link.resolve().as_posix()
