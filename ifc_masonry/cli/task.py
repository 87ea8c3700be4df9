"""Checking one model of a `check` command and writing its own files, perhaps in another process."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element

from ifc_masonry.cli.exits import Exit, exit_for, gravest, stopped_by
from ifc_masonry.cli.input_files import Watch, read_inputs, with_norm
from ifc_masonry.cli.model_summary import Summary
from ifc_masonry.cli.outputs import make_folder, save
from ifc_masonry.cli.terminal import Block
from ifc_masonry.ifc import Model, open_model, save_model, write_back
from ifc_masonry.model.status import Status
from ifc_masonry.pipeline import WithoutWorkings, run_stages
from ifc_masonry.progress import finish
from ifc_masonry.reports import baseline, junit
from ifc_masonry.reports.explanation import TextLine
from ifc_masonry.reports.note import write_report
from ifc_masonry.reports.summary import nothing_checked, verdict
from ifc_masonry.result.elements import Result
from ifc_masonry.text.messages import Message, msg
from ifc_masonry.text.translation import Translator, translator

if TYPE_CHECKING:
    from ifc_masonry.reports import json_format


@dataclass(frozen=True, kw_only=True)
class Task:
    """One model to check, with the files to read and write for it, named after their options."""

    model: Path
    config: Path | None
    forces: tuple[Path, ...]
    link: tuple[Path, ...]
    baseline: Path | None
    output: Path | None
    report: tuple[Path, ...]
    bcf: Path | None
    json: Path | None
    junit: Path | None
    norm: str | None
    lang: str
    rows: int | None


@dataclass(frozen=True)
class TaskOutcome:
    """What a task hands back to be printed and merged: plain data, as a `Result` cannot leave its process."""

    task: Task
    exit: Exit
    suite: Element | None
    error: Message | None = None
    document: "json_format.Result | None" = None
    blocks: tuple[Block, ...] = ()
    limits: tuple[Message, ...] = ()
    ending: tuple[TextLine, ...] = ()
    """The verdict, which comes last so that it is still on the screen."""
    status: Status = Status.INCOMPLETE
    utilisation: float | None = None
    counts: dict[Status, int] = field(default_factory=dict)


def perform(task: Task, watch: Watch = None) -> TaskOutcome:
    """Checks one model and writes its files. An error becomes the outcome, so that other models go on."""
    try:
        return _perform(task, translator(task.lang), watch)
    except Exception as error:
        return abandoned(task, *stopped_by(error))


def abandoned(task: Task, status: Exit, error: Message) -> TaskOutcome:
    suite = junit.unreadable_suite(task.model.as_posix(), error, translator(task.lang))
    return TaskOutcome(task=task, exit=status, suite=suite, error=error)


def _perform(task: Task, t: Translator, watch: Watch) -> TaskOutcome:
    earlier = baseline.read_baseline(task.baseline, task.model) if task.baseline else []
    settings, forces = read_inputs(task.model, task.config, task.forces, task.link)
    model = open_model(task.model)
    stages = None if task.report else WithoutWorkings()
    result = finish(run_stages(model, with_norm(task.norm, settings), forces, stages), watch)
    name, summary = task.model.as_posix(), Summary(t, task.rows)
    status, new, blocks = exit_for(verdict(result)), None, list(summary.model(name, result))
    ending = list(summary.verdict(result))
    if not task.config and result.counts[Status.INCOMPLETE]:
        ending.append(
            TextLine(t(msg("There is no masonry.toml. Start one with: ifc-masonry init {model}", model=name)))
        )
    if task.baseline:
        changes = baseline.changes(earlier, result)
        new = baseline.new_findings(changes)
        blocks += summary.changes(changes)
        ending.append(TextLine(t(msg("New findings since the baseline: {count}", count=len(new)))))
        if not nothing_checked(result):
            status = gravest(map(exit_for, new.values()))
    _write(task, model, result, t)
    utilisations = (one.utilisation for one in result.elements if one.utilisation is not None)
    return TaskOutcome(
        task=task,
        exit=status,
        suite=junit.suite(name, result, t, new) if task.junit else None,
        document=_document(result, t) if task.json else None,
        blocks=tuple(blocks),
        limits=result.limits,
        ending=tuple(ending),
        status=verdict(result),
        utilisation=max(utilisations, default=None),
        counts=result.counts,
    )


def _document(result: Result, t: Translator) -> "json_format.Result":
    from ifc_masonry.reports.json import document  # loaded on demand: see `reports`

    return document(result, t)


def _write(task: Task, model: Model, result: Result, t: Translator) -> None:
    if task.bcf:
        from ifc_masonry.reports import bcf  # loaded on demand: see `reports`

        save(task.bcf, bcf.render(result, t))
    for report in task.report:
        make_folder(report)
        write_report(result, report, t.lang)
    if task.output:
        make_folder(task.output)
        write_back(model.file, result, lang=t.lang)
        save_model(model, task.output)
