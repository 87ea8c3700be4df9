"""`member`: one member from a file, with no model."""

from argparse import Namespace

from ifc_masonry.cli.exits import Exit, exit_for
from ifc_masonry.cli.model_summary import limits
from ifc_masonry.cli.outputs import guard, save, text_stream
from ifc_masonry.cli.terminal import show
from ifc_masonry.reports import json
from ifc_masonry.reports.explanation import TextLine, element_lines
from ifc_masonry.reports.summary import verdict, verdict_sentence
from ifc_masonry.rules.member import check_member
from ifc_masonry.text.translation import Translator


def run(arguments: Namespace, t: Translator) -> Exit:
    guard([arguments.json], [arguments.file])
    result = check_member(arguments.file, arguments.norm)
    if arguments.json:
        save(arguments.json, json.render(result, t))
    lines = [TextLine(t(result.norm_title))]
    for element in result.elements:
        lines += element_lines(element, t, every_check=arguments.all)
    lines += limits(result.limits, t)
    lines.append(TextLine(t(verdict_sentence(result)), heading=True, status=verdict(result)))
    show(lines, text_stream(arguments.json))
    return exit_for(verdict(result))
