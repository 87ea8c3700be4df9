"""`compare`: one model under several editions."""

from argparse import Namespace
from collections.abc import Iterator, Sequence

from ifc_masonry.cli.exits import Exit, exit_for, gravest
from ifc_masonry.cli.input_files import named_files, open_with_settings, settings_path
from ifc_masonry.cli.model_summary import Summary, limits_of
from ifc_masonry.cli.outputs import guard, save, text_stream
from ifc_masonry.cli.terminal import Block, TextTable, progress_bar, show
from ifc_masonry.model.status import Status
from ifc_masonry.reports import labels
from ifc_masonry.reports.explanation import TextLine, link_lines
from ifc_masonry.reports.json import comparison, to_bytes
from ifc_masonry.reports.summary import title, verdict
from ifc_masonry.result.elements import ElementResult, Result
from ifc_masonry.rules import masonry_editions
from ifc_masonry.text.messages import msg
from ifc_masonry.text.translation import Translator

_ROWS = 20


def run(arguments: Namespace, t: Translator) -> Exit:
    config = settings_path(arguments.model, arguments.config)
    guard(
        [arguments.json], [arguments.model, config, *arguments.forces, *arguments.link, *named_files(config)]
    )
    project = open_with_settings(arguments.model, config, arguments.forces, arguments.link)
    norms = [norm.strip() for given in arguments.norm or () for norm in given.split(",")]
    if len(norms) < 2:
        norms = [project.settings.norm, *(norms or masonry_editions())]
    with progress_bar(t) as watch:
        results = [project.check(norm, watch) for norm in dict.fromkeys(norms)]
    if arguments.json:
        save(arguments.json, to_bytes(comparison(results, t)))
    show(_blocks(results, Summary(t, None if arguments.all else _ROWS)), text_stream(arguments.json))
    return gravest(exit_for(verdict(result)) for result in results)


def _blocks(results: Sequence[Result], summary: Summary) -> Iterator[Block]:
    t, norms = summary.t, [result.norm for result in results]
    yield TextLine(results[0].model, heading=True)
    yield from link_lines(results[0], t)
    yield from (TextLine(f"{result.norm}: {t(result.norm_title)}", 1) for result in results)
    yield TextLine(t(msg("Elements by status")), heading=True)
    counts = [[t(labels.status(one)), *(str(result.counts[one]) for result in results)] for one in Status]
    yield TextTable(["", *norms], counts, figures=len(norms))
    rows = sorted(zip(*(result.elements for result in results), strict=True), key=_interest)
    if rows:
        yield TextLine(t(msg("Utilisation, with the differing verdicts first")), heading=True)
        yield TextTable(
            [t(msg("Element")), "GlobalId", *norms],
            [
                [
                    title(row[0]),
                    row[0].global_id,
                    *(summary.outcome(one.status, one.utilisation) for one in row),
                ]
                for row in rows[: summary.rows]
            ],
        )
        yield from summary.more(rows)
    yield from limits_of({result.norm: result.limits for result in results}, t)


def _interest(row: Sequence[ElementResult]) -> tuple[bool, float]:
    return len({one.status for one in row}) == 1, -max(one.utilisation or 0 for one in row)
