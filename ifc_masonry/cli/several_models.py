"""The models of a `check` command, with the outputs that they share."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ifc_masonry.cli.exits import Exit, gravest
from ifc_masonry.cli.input_files import named_files, settings_path
from ifc_masonry.cli.model_summary import ROWS, Summary, limits_of
from ifc_masonry.cli.outputs import guard, save, text_stream
from ifc_masonry.cli.streams import complain
from ifc_masonry.cli.task import Task, TaskOutcome, perform
from ifc_masonry.cli.terminal import Block, TextTable, progress_bar, show
from ifc_masonry.cli.workers import perform_all
from ifc_masonry.errors import InputError
from ifc_masonry.model.status import Status
from ifc_masonry.reports import junit, labels
from ifc_masonry.reports.explanation import TextLine
from ifc_masonry.reports.note import check_report_path
from ifc_masonry.reports.safe_text import encodable
from ifc_masonry.text.messages import msg
from ifc_masonry.text.translation import Translator

_PLACEHOLDER = "{model}"
_PATHS = ("config", "baseline", "output", "bcf", "json", "junit")
_REPEATABLE = ("forces", "link", "report")
_ROWS_OF_SEVERAL = 3


def check_all(models: list[Path], arguments: Namespace, t: Translator) -> Exit:
    """Checks the models, writes their shared files, prints the summary and returns the gravest status."""
    tasks = _tasks(models, arguments)
    _guard(tasks, arguments)
    with progress_bar(t) as watch:
        runs = [perform(tasks[0], watch)] if len(tasks) == 1 else perform_all(tasks, arguments.jobs, watch)
    if arguments.json:
        _save_json(runs, arguments.json, t)
    for path in dict.fromkeys(task.junit for task in tasks if task.junit):
        suites = [one.suite for one in runs if one.task.junit == path and one.suite is not None]
        save(path, junit.render(suites))
    show(_blocks(runs, t), text_stream(arguments.json, arguments.junit, arguments.bcf))
    for one in runs:
        if one.error:
            complain(t(one.error) if len(runs) == 1 else f"{one.task.model}: {t(one.error)}")
    return gravest(one.exit for one in runs)


def _tasks(models: list[Path], arguments: Namespace) -> list[Task]:
    rows = None if arguments.all else ROWS if len(models) == 1 else _ROWS_OF_SEVERAL
    tasks = []
    for model in models:
        paths: dict[str, Any] = {
            name: (path := getattr(arguments, name)) and _for_model(path, model) for name in _PATHS
        }
        paths |= {
            name: tuple(_for_model(path, model) for path in getattr(arguments, name)) for name in _REPEATABLE
        }
        paths["config"] = settings_path(model, paths["config"])
        tasks.append(Task(model=model, norm=arguments.norm, lang=arguments.lang, rows=rows, **paths))
    return tasks


def _for_model(path: Path, model: Path) -> Path:
    return Path(str(path).replace(_PLACEHOLDER, model.stem))


def _is_shared(path: Path | None) -> bool:
    return path is not None and _PLACEHOLDER not in str(path)


def _guard(tasks: Sequence[Task], arguments: Namespace) -> None:
    own = {"output": [arguments.output], "report": arguments.report, "bcf": [arguments.bcf]}
    for option, paths in own.items():
        if len(tasks) > 1 and any(map(_is_shared, paths)):
            problem = msg(
                "With several models, put {mark} in the name given to {option}.",
                mark=_PLACEHOLDER,
                option=f"--{option}",
            )
            raise InputError(problem)
    outputs = [path for task in tasks for path in (*task.report, task.bcf)]
    for option in ("json", "junit"):
        outputs += [
            getattr(task, option) for task in (tasks[:1] if _is_shared(getattr(arguments, option)) else tasks)
        ]
    inputs = [
        path for task in tasks for path in (task.model, task.config, *task.forces, *task.link, task.baseline)
    ]
    inputs += [path for config in {task.config for task in tasks} for path in named_files(config)]
    guard(outputs, inputs, models=[task.output for task in tasks])
    for report in arguments.report:
        check_report_path(report)


def _save_json(runs: Sequence[TaskOutcome], path: Path, t: Translator) -> None:
    from ifc_masonry.reports import json, json_format  # loaded on demand: see `reports`

    if len(runs) > 1 and _is_shared(path):
        entries = [
            json_format.Entry(
                path=encodable(one.task.model.as_posix()),
                result=one.document,
                error=encodable(t(one.error)) if one.error else None,
            )
            for one in runs
        ]
        save(path, json.to_bytes(json_format.Batch(format=json_format.FORMAT, models=entries)))
        return
    for one in runs:
        if one.task.json and one.document:
            save(one.task.json, json.to_bytes(one.document))


def _blocks(runs: Sequence[TaskOutcome], t: Translator) -> Iterator[Block]:
    for one in runs:
        yield from one.blocks
        yield from one.ending if len(runs) > 1 else ()
    yield from limits_of({one.task.model.as_posix(): one.limits for one in runs if not one.error}, t)
    if len(runs) > 1:
        yield TextLine(t(msg("All models")), heading=True)
        headings = [t(msg("Model")), t(msg("Result")), *(t(labels.status(status)) for status in Status)]
        yield TextTable(headings, [_row(one, t) for one in runs], figures=len(Status))
    else:
        yield from runs[0].ending


def _row(one: TaskOutcome, t: Translator) -> list[str | TextLine]:
    name = one.task.model.as_posix()
    if one.error:
        return [name, TextLine(t(msg("not checked")), status=Status.FAIL)]
    return [name, Summary(t, None).outcome(one.status, one.utilisation), *map(str, one.counts.values())]
