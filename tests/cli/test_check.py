import json
import os
import subprocess
import sys
from pathlib import Path
from xml.etree.ElementTree import parse

import ifcopenshell
import jsonschema
import pytest
from ifcopenshell.util.element import get_pset

from ifc_masonry.cli import several_models, workers
from scripts.schemas import FOLDER
from tests.cli.conftest import SETTINGS

ROOT = Path(__file__).resolve().parents[2]


def valid(path, schema):
    document = json.loads(Path(path).read_bytes())
    jsonschema.validate(document, json.loads((FOLDER / f"{schema}.schema.json").read_bytes()))
    return document


def process(*arguments, env=(), **options):
    environment = {**os.environ, "PYTHONPATH": str(ROOT), **dict(env)}
    return subprocess.Popen([sys.executable, *arguments], env=environment, **options)


@pytest.mark.parametrize(("forces", "status"), [((300,), 0), ((300, 700), 1), ((), 3)])
def test_exit_status_and_what_was_not_checked(cli, columns, forces, status):
    run = cli("check", columns(*forces))
    assert (run.status, run.err) == (status, "")
    assert "seismic" in run.out.lower()


def test_missing_grades_give_3_and_point_to_init(cli, columns):
    run = cli("check", columns(300, settings=None))
    assert run.status == 3
    assert "ifc-masonry init model.ifc" in run.out


def test_config_replaces_the_settings_beside_the_model(cli, columns):
    model = columns(400)
    Path("weak.toml").write_text(Path("masonry.toml").read_text().replace("M50", "M4"))
    assert [cli("check", model).status, cli("check", model, "--config", "weak.toml").status] == [0, 1]


def test_a_table_of_forces_is_used(cli, columns):
    Path("forces.csv").write_text("Name;AxialForce, тс\nColumn 1;90,5\n", encoding="cp1251")
    assert cli("check", columns(300), "--forces", "forces.csv").status == 1


@pytest.mark.parametrize("command", ["check", "compare"])
def test_the_forces_that_the_settings_name_are_an_input_too(cli, columns, command):
    table = "Name;AxialForce, kN\nColumn 1;900\n"
    Path("forces.csv").write_text(table)
    model = columns(300, settings=SETTINGS + '[forces]\nfile = "forces.csv"')
    assert cli(command, model, "--json", "forces.csv").status == 2
    assert Path("forces.csv").read_text() == table


def test_every_output_is_written_with_the_same_bytes_by_another_process(cli, columns):
    model = columns(300, 700, name="[/b] <i>=Стена")
    before = Path(model).read_bytes()
    names = {
        "--json": "r.json",
        "--junit": "r.xml",
        "--bcf": "r.bcf",
        "--report": "r.html",
        "--output": "r.ifc",
    }

    def options(folder):
        return [part for option, name in names.items() for part in (option, f"{folder}/{name}")]

    assert "[/b] <i>=Стена 2" in cli("check", model, *options("a")).out
    # Nobody reads this pipe, and its console has no Cyrillic.
    environment = {"PYTHONIOENCODING": "ascii", "PYTHONHASHSEED": "7"}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with process("-m", "ifc_masonry", "check", model, *options("b"), env=environment, **pipes) as other:
        other.stdout.close()
        assert (other.stderr.read(), other.wait()) == (b"", 1)
    assert [
        name for name in names.values() if Path("a", name).read_bytes() != Path("b", name).read_bytes()
    ] == []
    assert Path(model).read_bytes() == before
    assert [one["status"] for one in valid("a/r.json", "result")["elements"]] == ["pass", "fail"]
    written = ifcopenshell.open("a/r.ifc")
    assert [get_pset(one, "Masonry_Result", "Status") for one in written.by_type("IfcColumn")] == [
        "pass",
        "fail",
    ]


def test_json_on_standard_output_stands_alone(cli, columns):
    run = cli("check", columns(300), "--json", "-", "--lang", "ru")
    assert json.loads(run.out)["lang"] == "ru"
    assert " кН" in run.err


@pytest.mark.parametrize(
    "options",
    [
        "--output model.ifc",
        "--output sub/../model.ifc",
        "--json model.ifc",
        "--json link.json",
        "--junit masonry.toml",
        "--junit new/../masonry.toml",
        "--json other.ifc",
        "--output notes.txt",
        "--json notes.txt --baseline notes.txt",
        "--bcf notes.txt --forces notes.txt",
        "--json new.txt --junit ./new.txt",
        "--json - --junit -",
        "--json .",
        "--report note.odt",
        "other.ifc --output out.ifc",
        "--config absent.toml",
        "--baseline notes.txt",
        "--norm sn-kr-51",
        "--norm sn-kr-99",
        "--lang de",
        "--jobs 0",
        "--js new.txt",
    ],
)
def test_bad_usage_gives_2_and_changes_no_file(cli, columns, options):
    columns(300, file="other.ifc")
    os.link(columns(300), "link.json")
    Path("notes.txt").write_text("mine")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    run = cli("check", "model.ifc", *options.split())
    assert (run.status, run.out) == (2, "")
    assert run.err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize("content", [None, b"", b"\xff\x00 no model"])
def test_an_unreadable_model_is_named_in_one_line(cli, content):
    if content is not None:
        Path("bad.ifc").write_bytes(content)
    run = cli("check", "bad.ifc")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert "bad.ifc" in run.err


@pytest.mark.parametrize("command", [["check"], ["compare"]])
@pytest.mark.parametrize(("error", "status"), [(ZeroDivisionError, 4), (KeyboardInterrupt, 130)])
def test_a_crash_is_never_taken_for_a_verdict(cli, columns, monkeypatch, command, error, status):
    def crash(*_):
        raise error

    monkeypatch.setattr("ifc_masonry.ifc.model_file.parse", crash)
    run = cli(*command, columns(300))
    assert run.status == status
    assert "Traceback" not in run.err


def test_a_baseline_fails_only_on_new_findings(cli, columns):
    assert cli("check", columns(700, 300, 700), "--json", "before.json").status == 1
    run = cli("check", columns(800, 300, 300), "--baseline", "before.json", "--junit", "r.xml")
    assert run.status == 0
    assert "Got worse: 1" in run.out
    assert "Fixed: 1" in run.out
    assert parse("r.xml").getroot().get("failures") == "0"
    run = cli("check", columns(700, 700, 700), "--baseline", "before.json")
    assert run.status == 1
    assert "Newly failing: 1" in run.out
    assert cli("check", columns(), "--baseline", "before.json").status == 3


def test_one_bad_model_does_not_stop_the_rest(cli, columns):
    columns(300, file="a.ifc")
    columns(700, file="c.ifc")
    Path("b.ifc").write_text("broken")
    run = cli("check", "*.ifc", "--json", "all.json", "--junit", "all.xml", "--bcf", "{model}.bcf")
    assert run.status == 2
    assert "b.ifc" in run.err
    models = valid("all.json", "batch")["models"]
    assert [(one["path"], one["result"] and one["result"]["status"]) for one in models] == [
        ("a.ifc", "pass"),
        ("b.ifc", None),
        ("c.ifc", "fail"),
    ]
    suites = parse("all.xml").getroot()
    assert [(one.get("failures"), one.get("errors")) for one in suites] == [
        ("0", "0"),
        ("0", "1"),
        ("1", "0"),
    ]
    assert sorted(path.name for path in Path().glob("*.bcf")) == ["a.bcf", "c.bcf"]
    assert cli("check", "c.ifc", "--baseline", "all.json").status == 0
    assert cli("check", columns(700, file="d.ifc"), "--baseline", "all.json").status == 1


class Fatal:
    """Ends the process that unpickles it, as a crash in the geometry kernel would."""

    def __reduce__(self):
        return os._exit, (9,)


def test_a_process_that_dies_takes_only_its_own_model(cli, columns, monkeypatch):
    perform_all = workers.perform_all

    def sabotaged(tasks, *rest):
        object.__setattr__(tasks[0], "norm", Fatal())
        return perform_all(tasks, *rest)

    monkeypatch.setattr(several_models, "perform_all", sabotaged)
    run = cli(
        "check",
        columns(300, file="a.ifc"),
        columns(700, file="b.ifc"),
        "--jobs",
        "1",
        "--json",
        "{model}.json",
    )
    assert run.status == 4
    assert [path.name for path in Path().glob("*.json")] == ["b.json"]


def test_help_loads_no_heavy_library():
    code = "import sys; from ifc_masonry.cli import main; main(['--help']); print(*sys.modules)"
    with process("-c", code, stdout=subprocess.PIPE, text=True) as run:
        words = set(run.stdout.read().split())
    assert "explain" in words
    assert not words & {"ifcopenshell", "numpy", "pydantic", "rich", "lark", "shapely"}


def test_the_verdict_needs_no_console(cli, columns, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        patch.setattr(sys, "stderr", None)
        assert cli("check", columns(700)).status == 1
